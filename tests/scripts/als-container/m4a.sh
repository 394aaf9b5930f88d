#!/bin/sh
# FLAC to .m4a and back keeps the audio, the tags and the cover.
. "$MODULE/tests/scripts/als-container/common.sh"

describe() {
    ffprobe -show_entries format_tags=title,artist,album,date,track,disc,genre,comment,ISRC,REPLAYGAIN_TRACK_GAIN \
        -of flat "$1" | LC_ALL=C sort
    ffprobe -select_streams v -show_entries stream=codec_name:stream_disposition=attached_pic -of csv=p=0 "$1"
}

ffmpeg -f lavfi -i color=s=16x16 -frames:v 1 -pix_fmt yuvj420p cover.jpg
ffmpeg -i in.wav -i cover.jpg -map 0 -map 1 -c:v copy -disposition:v attached_pic \
    -metadata title='Für Elise' -metadata artist=Artist -metadata album=Album -metadata date=1999 \
    -metadata track=3 -metadata genre=Classical -metadata comment='a = b' \
    -metadata disc=B -metadata ISRC=XX0009900001 -metadata REPLAYGAIN_TRACK_GAIN='-1.5 dB' in.flac
ffmpeg -i in.flac -c:a als out.m4a
ffmpeg -i out.m4a back.flac
ffmpeg -i in.flac out.als

probe out.m4a stream=codec_name
describe in.flac
for file in out.m4a back.flac out.als; do
    exact $file
    same "tags" "$(describe in.flac)" "$(describe $file)"
    ffmpeg -i $file -map 0:v -c copy -f image2 back.jpg
    cmp cover.jpg back.jpg
done

# What told of a lossy source's delay must not cut the audio.
encode -metadata iTunSMPB=' 00000000 00000840 00000000 0000000000001000' delay.m4a
exact delay.m4a

# Bytes that are not UTF-8 are taken for ISO 8859-1, in both directions.
text_of() { ffprobe -show_entries format_tags=title,MOOD -of default=nw=1:nk=1:sv=fail "$1"; }
printf 'title=F\374r' > title # no argument on Windows could hold these
printf 'MOOD=gr\374n \342\202\254' > mood
encode -/metadata title -/metadata mood text.m4a
grep -aq 'Für' text.m4a || die "the title was not mended"
text_of text.m4a
printf '\344\366' | poke text.m4a $(($(box_at text.m4a 'Für') + 1))
text_of text.m4a
