#!/bin/sh
# Every ID3 frame passes through a copy, and -metadata touches only its own.
. "$MODULE/tests/scripts/dsd-container/common.sh"

dsdgen -n 4704 -f raw - | chunk 'DSD ' > sound
cover red cover.jpg

# frame ID FORMAT [FLAGS]: one whose data printf gives. Below 128 bytes, versions 2.3 and 2.4 agree.
flagged_header() { printf %s "$1"; be 4 "$3"; be 2 "$2"; }
old_header()     { printf %s "$1"; be 3 "$2"; }
# shellcheck disable=SC2059
frame()          { printf "$2" | sized flagged_header "$1" "${3:-0}"; }
# shellcheck disable=SC2059
old_frame()      { printf "$2" | sized old_header "$1"; }

# tagged VERSION [FLAGS]: make in.dff with the frames on standard input
tagged() {
    sized id3_header > tag
    be 1 "$1" 0 "${2:-0}" | poke tag 3
    { cat sound; chunk 'ID3 ' < tag; } | form 'DSD ' 2822400 SLFTSRGT > in.dff
}

tags() {
    ffprobe -of default=nw=1 -show_entries format_tags:stream_tags:chapter_tags "$1" 2>&1 | sed 's/^TAG://' | sort
}
flat()    { hex | tr -d '\n'; }
version() { echo "version $(bytes "$1" $(($(offset_of "$1" ID3) + 3)) 1 | flat)"; }
copy()    { ffmpeg -i in.dff -fflags +bitexact "$@" 2>&1; }

# holds FILE: it has the bytes on standard input
holds() { case $(flat < "$1") in *"$(flat)"*) ;; *) die "$1 lacks a frame" ;; esac; }

# through: take in.dff to out.dsf by way of each format; the tags must stay the same
through() {
    copy a.dsf
    remux a.dsf b.dst
    remux b.dst c.dff
    remux c.dff out.dsf
    tags out.dsf
    same tags "$(tags out.dsf)" "$(tags in.dff)"
    version out.dsf
}

# change OPTIONS...: the tags that differ after a copy
change() {
    echo "$*"
    copy "$@" out.dsf
    tags in.dff > before
    tags out.dsf > after
    comm -23 before after | sed 's/^/  - /'
    comm -13 before after | sed 's/^/  + /'
}

echo '# Version 2.4'
mkdir kept
frame TPE1 '\3Zo\303\253\0AC/DC; live'  > kept/1
frame TXXX '\0PERFORMER\0Soloist'       > kept/2
frame COMM '\0deu\0Kommentar'           > kept/3
frame COMM '\0frasource\0Bande'         > kept/4
frame TCON '\00017'                     > kept/5
frame TDEN '\0002020-01-02'             > kept/6
frame POPM 'a@example.org\0\304\0\0\0\1' > kept/7
frame UFID 'example.org\0\0\377\\x41'   > kept/8
frame PRIV 'one\0\1'                    > kept/9
frame PRIV 'two\0\2'                    > kept/a
frame WOAR 'http://example.org/'        > kept/b
frame XYZW '\0'                         > kept/c
frame TIT3 '\200secret' 4               > kept/d
frame APIC '\0-->\0\3\0cover.jpg'       > kept/e
frame TDRC '\0002004-10'                > kept/f
{
    cat kept/*
    frame TIT2 '\3Title'
    frame TPE3 '\3Conductor'
    frame COMM '\3eng\0Comment'
    frame USLT '\3itaaria\0Riga'
} | tagged 4
through
for file in kept/*; do
    holds out.dsf < "$file"
done
change -metadata title=X
change -metadata TIT2=X
change -metadata artist=X
change -metadata performer=
change -metadata comment=X
change -metadata comment-eng=
change -metadata date=1999
change -metadata id3v2.4.POPM= -metadata id3v2.4.WOAR=http://example.com/
change -metadata 'id3v2_priv.three=\x03'
fails 'hex digits' ffmpeg -i in.dff -metadata 'id3v2.4.PRIV=\xZ' out.dsf
copy -map_metadata -1 out.dsf
echo "-map_metadata -1: $(count_of out.dsf ID3) tags"
logs unreadable ffmpeg -v warning -i in.dff -id3v2_version 3 out.dsf
tags out.dsf | grep -e ^artist -e ^date

echo '# Other formats get the text alone'
copy out.flac
tags out.flac

echo "# sacd_extract's mixture, with the month first"
{ frame TYER '\0002004\0'; frame TDAT '\0000307\0'; } > dates
{ cat dates; frame TIT2 '\3Title\0'; } | tagged 4
through
holds out.dsf < dates
change -metadata date=1999-01-02

echo '# Version 2.3: unsynchronised, with an extended header, and a compressed frame'
{
    be 4 6 0; be 2 0
    flagged_header TIT2 0 5; printf '\1\377\0\376a\0'
    frame TYER '\0002004'; frame TDAT '\0000307'; frame TIME '\0001230'
    frame IPLS '\0producer\0Ann\0'
    frame TALB '\0\0\0\2\170\234\143\110\004\000\000\143\000\142' 128
} | tagged 3 192
through

echo '# Version 2.2'
{
    old_frame TT2 '\0Pr\351lude'; old_frame TCM '\0Faur\351'; old_frame TYE '\0002004'
    old_frame COM '\0deu\0Kommentar'; old_frame UFI 'example.org\0id'; old_frame QQQ x
    { printf '\0JPG\4back\0'; cat cover.jpg; } | sized old_header PIC
} | tagged 2
through
{ printf '\0image/jpeg\0\4back\0'; cat cover.jpg; } | id3_frame APIC | holds out.dsf

echo '# Pictures with their types; chapters with their names and their table'
frame CTOC 'root\0\3\2one\0two\0' > toc
{ printf '\0image/jpg\0\6disc \0'; cat cover.jpg; } | id3_frame APIC > picture
{
    cat toc picture
    { printf '\0image/jpeg\0\3\0'; cat cover.jpg; } | id3_frame APIC
    { printf 'one\0'; be 4 0 5 -1 -1; frame TIT2 '\0One'; frame WXXX '\0\0http://example.org/'; } | id3_frame CHAP
    { printf 'two\0'; be 4 5 10 -1 -1; } | id3_frame CHAP
} | tagged 3
through
holds out.dsf < toc
holds out.dsf < picture
copy -map_chapters -1 out.dsf
echo "without chapters: $(count_of out.dsf CTOC) tables"

echo '# Two tags in a row'
{ frame TIT2 '\0One' | sized id3_header; frame TALB '\0Two' | sized id3_header; } | chunk 'ID3 ' > two
cat sound two | form 'DSD ' 2822400 SLFTSRGT > in.dff
tags in.dff
