#!/bin/sh
# What the demuxer makes of files that are put together here, byte by byte.
. "$MODULE/tests/scripts/dsd-container/common.sh"

dsdgen -n 35280 -f raw sound.raw
chunk 'DSD ' < sound.raw > sound
cover red cover.jpg
picture() { { printf '\0image/jpeg\0\3Front\0'; cat cover.jpg; } | id3_frame APIC; }

echo '# Edited master'
{ be 2 0; be 1 0 7; be 4 100; } | chunk ABSS > start
{
    printf x | chunk 'odd?'
    {
        be 2 5
        comment 0 0 'Premi\0350re'
        comment 0 0 'Second'
        comment 1 2 'Hums'
        comment 2 1 'Tape'
        comment 3 1 'Bj\0303\0266rk'
    } | chunk COMT
    cat sound
    : | chunk 'nil '
    {
        printf M-1 | chunk EMID
        marker 2 7 100    0      ''
        marker 0 7 200000 -58780 'Deuxi\0350me'
        marker 0 7 28324  0      'First'
        marker 4 7 50000  0      'An index'
        marker 1 7 84772  0      ''
        counted 'Caf\0351' | chunk DIAR
        { counted '\0357\0273\0277Title'; printf junk; } | chunk DITI
    } | chunk DIIN
} | form 'DSD ' 2822400 SLFTSRGT start > master.dff
describe master.dff
duration master.dff
same audio "$(dsd_md5 -i master.dff)" "MD5=$(md5sum < sound.raw | cut -c-32)"
cp master.dff master.wav
same 'any name' "$(describe master.wav)" "$(describe master.dff)"

echo '# From a pipe, the chunks after the sound come with its end'
same audio "$(piped master.dff dsd_md5 -i -)" "$(dsd_md5 -i master.dff)"
piped master.dff duration -
same tags "$(piped master.dff describe -count_packets - | sort)" "$(describe master.dff | sort)"

echo '# ID3 in PROP or after the sound; it goes before DIIN'
{ id3_text TIT2 'D\0351j\0340'; picture; } | id3_chunk > tag
{ cat sound; { counted Old | chunk DITI; counted Kept | chunk DIAR; } | chunk DIIN; } > rest
form 'DSD ' 2822400 SLFTSRGT tag < rest > inside.dff
cat rest tag | form 'DSD ' 2822400 SLFTSRGT > after.dff
describe after.dff
same tags "$(describe inside.dff)" "$(describe after.dff)"
ffmpeg -i inside.dff -map 0:v -c copy -f image2 -update 1 out.jpg
cmp cover.jpg out.jpg
echo '# Appended by a tagger that left the size of FRM8 alone'
{ form 'DSD ' 2822400 SLFTSRGT < rest; cat tag; } > appended.dff
same tags "$(describe appended.dff)" "$(describe after.dff)"

echo '# An album with a tag for each track'
{
    cat sound
    { marker 0 0 0 0 ''; marker 0 0 141120 0 ''; counted Album | chunk DITI; } | chunk DIIN
    for title in One Two; do
        { id3_text TIT2 $title; id3_text TPE1 Band; picture; } | id3_chunk
    done
} | form 'DSD ' 2822400 SLFTSRGT > album.dff
describe album.dff

echo '# Plain sound may hold the bytes of a chunk header'
{ cat sound.raw; chunk_header COMT 20; head -c 100 sound.raw; } > tricky.raw
for after in /dev/null tag; do
    { chunk 'DSD ' < tricky.raw; cat $after; } | form 'DSD ' 2822400 SLFTSRGT > tricky.dff
    same audio "$(dsd_md5 -i tricky.dff 2>&1)" "MD5=$(md5sum < tricky.raw | cut -c-32)"
done

echo '# The pad byte after the sound is missing'
{ chunk_header 'DSD ' 3; printf abc; cat tag; } | form 'DSD ' 2822400 'C   ' > unpadded.dff
describe unpadded.dff 2> /dev/null | grep format.title

echo '# Between frames, an unknown chunk; a frame larger than DST allows'
{
    { be 4 2; be 2 75; } | chunk FRTE
    head -c 4705 sound.raw | chunk DSTF
    printf 'not a frame' | chunk DSTX
    head -c 5000 sound.raw | chunk DSTF
} | chunk 'DST ' | form 'DST ' 2822400 'C   ' > frames.dff
ffmpeg -v fatal -i frames.dff -c copy copy.dff
frames() { ffprobe -nofind_stream_info -show_entries packet=pts,size -of csv=p=0 "$@" 2>&1; }
frames frames.dff
same pipe "$(piped frames.dff frames -)" "$(frames frames.dff)"
same copy "$(frames copy.dff)" "$(frames frames.dff)"

echo '# Channels'
layout() {
    printf '%s: ' "$1"
    form 'DSD ' 2822400 "$@" < sound > layout.dff
    ffprobe -show_entries stream=channels,channel_layout -of csv=p=0 layout.dff
    ffmpeg -i layout.dff -c:a pcm_s16le -f null -
}
for ids in 'C   ' C000 MLFTMRGT SRGTSLFT SLFTSLFT 'MLFTMRGTC   ' 'MLFTMRGTLS  RS  ' \
    'MLFTMRGTC   LS  RS  ' 'MLFTMRGTC   LFE LS  RS  ' C000C001C002C003C004C005C006C007; do
    layout "$ids"
done
be 2 3 | chunk LSCO > speakers
layout C000C001C002C003C004 speakers
layout C000C001 speakers

echo '# Refusals'
{ be 4 0; be 2 75; } | chunk FRTE | chunk 'DST ' > no-frames
form 'DST ' 2822400 SLFTSRGT < no-frames > empty.dff
duration empty.dff
form 'DST ' 3072000 SLFTSRGT < no-frames > bad.dff
fails 3072000 ffprobe bad.dff
form 'DST ' 2822400 C000C001C002C003C004C005C006 < no-frames > bad.dff
fails '7 channels' ffprobe bad.dff
form ABCD 2822400 SLFTSRGT < sound > bad.dff
fails compression ffprobe bad.dff
fails 'Not a DSDIFF' ffprobe -f dsdiff sound.raw
