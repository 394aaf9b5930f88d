#!/bin/sh
# Tags, pictures and chapters survive the way from DSDIFF to DSF and back.
. "$MODULE/tests/scripts/dsd-container/common.sh"

tags() { describe "$@" | grep -e '^format\.' -e '^chapter' -e '^stream\.[12]' | grep -v -e format_name -e id3v2 | sort; }

dsdgen -n 37632 plain.dff
cover red front.jpg
cover blue back.jpg
cat > tags.txt <<'END'
;FFMETADATA1
title=Déjà vu
artist=Квартет 𝄞
album=Album
album_artist=Various
track=3/12
disc=1/2
date=2024-05-17
genre=Jazz
compilation=1
artist-sort=Quartet
TSO2=Various, The
comment=Two\
lines
lyrics-fra=La la
lyrics-second-verse-eng=Tra la
operator_name=Somebody
edited_master_id=M-1
REPLAYGAIN_TRACK_GAIN=-1.5 dB
[CHAPTER]
TIMEBASE=1/1000
START=10
END=40
title=Ωne
artist=Guest
[CHAPTER]
TIMEBASE=1/1000
START=50
END=100
END
ffmpeg -i plain.dff -i front.jpg -i back.jpg -i tags.txt -map 0 -map 1 -map 2 -map_metadata 3 \
    -metadata:s:1 comment='Cover (front)' -metadata:s:1 title=Vörn -metadata:s:2 comment='Cover (back)' \
    -c copy -fflags +bitexact a.dff
tags a.dff

remux a.dff -map 0 b.dsf
remux b.dsf -map 0 c.dst
remux c.dst -map 0 -id3v2_version 4 d.dsf
remux d.dsf -map 0 -f dsdiff - | cat > e.dff
for file in b.dsf c.dst d.dsf e.dff; do
    same $file "$(tags $file)" "$(tags a.dff)"
    ffmpeg -i $file -map 0:v:1 -c copy -f image2 -update 1 out.jpg
    cmp back.jpg out.jpg
done
same 'pipe to pipe' "$(piped e.dff tags -)" "$(tags a.dff)"

echo '# Pictures keep the order of their streams, though the first comes last'
ffmpeg -itsoffset 0.08 -i front.jpg -i back.jpg -map 0 -map 1 -c copy pictures.nut
for file in late.dff late.dsf; do
    ffmpeg -i plain.dff -i pictures.nut -map 0 -map 1 -c copy $file
    ffmpeg -i $file -map 0:v:1 -c copy -f image2 -update 1 out.jpg
    cmp back.jpg out.jpg
done

echo '# Without -map the cover is taken along, and comes before the audio'
for input in a.dff b.dsf c.dst; do
    for file in out.dff out.dsf out.dst; do
        remux "$input" $file
        [ "$(dsd_md5 -i $file)" = "$(dsd_md5 -i plain.dff)" ] || die "$input to $file: other audio"
        describe $file | grep -q mjpeg || die "$input to $file: no cover"
    done
done

echo '# Frames that players look for'
for id in COMM USLT TYER TCMP TSOP TSO2 CHAP; do
    echo "$id $(count_of b.dsf $id)"
done

echo '# The fields of DSDIFF alone; its markers are exact'
printf ';FFMETADATA1\n[CHAPTER]\nTIMEBASE=1/2822400\nSTART=37633\nEND=75265\ntitle=Ωne\n' > exact.txt
ffmpeg -i a.dff -i exact.txt -map 0:a -map_chapters 1 -c copy -fflags +bitexact \
    -metadata:s absolute_start_time=01h:59m:59s:2822000 native.dff
ffprobe -show_entries chapter=time_base,start,end -of csv=p=0 native.dff
printf MANF | poke native.dff "$(offset_of native.dff 'ID3 ')"
tags native.dff
bytes native.dff $(($(offset_of native.dff DITI) + 12)) 11 | hex

echo '# A date that ID3v2.3 cannot hold'
remux plain.dff -metadata date=2024-05-17T09:30:00 out.dsf
tags out.dsf

echo '# Any bytes stay text'
raw_tag() { ffprobe -of default=nk=1:nw=1:sv=fail -show_entries "format_tags=$1" "$2"; }
for text in 'caf\0351' '\0303\0251\0377\0303' '\0355\0240\0200 \0300\0257 \0364\0220\0200\0200' \
    '\0303\0203\0302\0251' '\01\033\r DSTF\0377\0376'; do
    # Through files, as no argument on Windows could hold these bytes.
    printf %b "title=$text" > title
    printf %b "comment=$text" > comment
    printf %b "$text=value" > key
    for file in out.dff out.dsf; do
        remux plain.dff -/metadata title -/metadata comment -/metadata key $file
        [ "$(dsd_md5 -i $file 2>&1)" = "$(dsd_md5 -i plain.dff)" ] || die "$file is broken"
        ffprobe -of default=sv=fail -show_format $file > /dev/null
        [ "$(raw_tag comment $file)" = "$(raw_tag title out.dff)" ] || die "$file has other text"
    done
    title=$(raw_tag title out.dff)
    printf %s "$title" | hex
    printf MANF | poke out.dff "$(offset_of out.dff 'ID3 ')"
    raw_tag title out.dff | hex
done

echo '# Several values in a frame of ID3v2.4, in each encoding; the id may be in lower case'
{
    printf '\0A\351\0B\0' | id3_frame TPE1
    printf '\1\377\376A\0\0\0\377\376\0\1\0\0' | id3_frame TPE2
    printf '\2\0A\0\0\0B\0\0\0C' | id3_frame TCOM
    printf '\3key\0A\0\0\303\251' | id3_frame TXXX
    printf '\1\376\377\0k\0\0\376\377\0A\0\0\376\377\0B' | id3_frame TXXX
} | sized id3_header > tag
be 1 4 | poke tag 3
{ dsdgen -n 8 -f raw - | chunk 'DSD '; chunk 'id3 ' < tag; } | form 'DSD ' 2822400 SLFTSRGT > values.dff
tags values.dff

echo '# From a pipe, tags after the sound are missed with a warning'
for file in a.dff b.dsf; do
    logs 'tags follow' piped $file ffmpeg -v warning -i - -c copy out.dff
done

echo '# ID3 text that is not what its encoding claims'
{
    dsdgen -n 8 -f raw - | chunk 'DSD '
    {
        printf '\3a\377\303' | id3_frame TIT2
        printf '\1\377\376a\0\0\330b\0' | id3_frame TALB
        printf '\3k\351y\0v\351' | id3_frame TXXX
    } | id3_chunk
} | form 'DSD ' 2822400 SLFTSRGT > bad.dff
ffprobe -of default=nw=1:sv=fail -show_entries format_tags bad.dff

echo '# The same in a tag that precedes the file'
remux plain.dff plain.dsf
for file in plain.dff plain.dsf; do
    { printf '\3a\377\303' | id3_frame TIT2 | sized id3_header; cat $file; } > led
    raw_tag title led
done
