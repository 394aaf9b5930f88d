#!/bin/sh
# FLAC to .m4a and back keeps the audio, the tags and the cover.
. "$MODULE/tests/scripts/als-container/common.sh"

describe() {
    ffprobe -show_entries format_tags=title,artist,album,date,track,genre,comment -of flat "$1" | sort
    ffprobe -select_streams v -show_entries stream=codec_name:stream_disposition=attached_pic -of csv=p=0 "$1"
}

ffmpeg -f lavfi -i color=s=16x16 -frames:v 1 -pix_fmt yuvj420p cover.jpg
ffmpeg -i in.wav -i cover.jpg -map 0 -map 1 -c:v copy -disposition:v attached_pic \
    -metadata title='Für Elise' -metadata artist=Artist -metadata album=Album -metadata date=1999 \
    -metadata track=3 -metadata genre=Classical -metadata comment='a = b' in.flac
ffmpeg -i in.flac -c:a als -c:v copy out.m4a
ffmpeg -i out.m4a -c:v copy back.flac

probe out.m4a stream=codec_name
describe in.flac
for file in out.m4a back.flac; do
    exact $file
    same "tags" "$(describe in.flac)" "$(describe $file)"
    ffmpeg -i $file -map 0:v -c copy -f image2 back.jpg
    cmp cover.jpg back.jpg
done

# A raw file has no place for them, and takes the audio.
ffmpeg -i in.flac out.als
exact out.als
