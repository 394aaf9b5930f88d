#!/bin/sh
# Input at each limit is read, and input past it refused by name.
. "$MODULE/tests/scripts/dsd-container/common.sh"

dsdgen -n 8 -f raw - | chunk 'DSD ' > sound
with() { cat sound - | form 'DSD ' 2822400 SLFTSRGT > in.dff; }

# at_and_past LOG2 COMMAND...: the command wraps 2^LOG2 copies of the file "one", then one more
at_and_past() {
    log2=$1
    shift
    cp one many
    repeat "$log2" many
    "$@" < many | with
    ffprobe in.dff 2>&1
    cat many one | "$@" | with
    fails limit ffprobe in.dff
    ffprobe -read_tags 0 in.dff 2>&1
}

marker 4 0 0 0 '' > one
at_and_past 15 chunk DIIN

{ be 2 1; comment 0 0 ab; } | chunk COMT > one
at_and_past 10 cat

id3_text TIT2 a | id3_chunk > one
at_and_past 8 cat

id3_text TIT2 a > one
at_and_past 13 id3_chunk

printf '\0image/jpeg\0\3\0x' | id3_frame APIC > one
repeat 6 one
id3_chunk < one | with
ffprobe -nofind_stream_info -show_entries format=nb_streams -of csv=p=0 in.dff
cat one one | id3_chunk | with
fails limit ffprobe in.dff
{ printf '\0image/jpeg\0\3\0y' | id3_frame APIC | id3_chunk; id3_chunk < one; } > tags
with < tags
fails limit ffprobe in.dff

head -c 1048576 /dev/zero | tr '\0' a | sized be 4 | chunk DITI > one
at_and_past 2 chunk DIIN

echo '# Frames in a chapter count too'
id3_text TIT2 a > one
repeat 13 one
{ printf 'c\0'; be 4 0 1 0 0; cat one; } | id3_frame CHAP | id3_chunk | with
fails limit ffprobe in.dff

echo '# Nothing is allocated because a field says so'
small() { ffprobe -max_alloc 4000000 "$@"; }
{ printf TIT2; be 4 8; be 2 128; be 4 3000000 0; } | id3_chunk > one
cat one one | with
fails limit small in.dff
{ id3_header 200000000; frame_header APIC 100000000; printf '\0image/png\0\3\0x'; } > tag
chunk 'ID3 ' < tag | with
logs damaged small in.dff
{ chunk_header 'ID3 ' 200000010; cat tag; } | with
fails limit piped in.dff ffmpeg -err_detect explode -i - -c copy -f null -
be 4 -1 0 | chunk DITI | chunk DIIN | with
logs damaged small in.dff

echo '# Channels'
printf C000 > ids
repeat 9 ids
form 'DSD ' 2822400 "$(cat ids)" < sound > in.dff
ffprobe -show_entries stream=channels -of csv=p=0 in.dff
form 'DSD ' 2822400 "$(cat ids)C000" < sound > in.dff
fails limit ffprobe in.dff

echo '# DSF'
: | with
remux in.dff in.dsf
cp in.dsf bad.dsf
printf '\0\0\0\100' | poke bad.dsf 72
fails limit small bad.dsf
cp in.dsf bad.dsf
printf '\0\0\0\0\1\2\0\0' | poke bad.dsf 48
fails limit small bad.dsf

echo '# Nothing but false frame headers'
chunk_header DSTF 9000 > one
be 1 1 2 3 4 5 >> one
repeat 14 one
chunk 'DST ' < one | form 'DST ' 2822400 SLFTSRGT > bad.dff
logs limit ffmpeg -i bad.dff -c copy -f null -

echo '# The muxers write no more than can be read'
chapters() {
    echo ';FFMETADATA1'
    seq "$1" | sed 's/.*/[CHAPTER]\nTIMEBASE=1\/75\nSTART=&\nEND=&\ntitle=&/'
}
count_chapters() { ffprobe -show_chapters "$1" | grep -c 'TAG:title'; }
for test in 255:dsf 16384:dff; do
    chapters ${test%:*} > chapters.txt
    ffmpeg -i in.dff -i chapters.txt -c copy out.${test#*:}
    count_chapters out.${test#*:}
    chapters $((${test%:*} + 1)) > chapters.txt
    fails limit ffmpeg -i in.dff -i chapters.txt -c copy out.${test#*:}
done
