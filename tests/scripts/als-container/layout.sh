#!/bin/sh
# Both demuxers take the channel layout from the ALS header.
. "$MODULE/tests/scripts/als-container/common.sh"

# silence FILE CHANNELS CHAN_CONFIG_INFO HEADER: one frame; 0 leaves chan_config_info out
silence() {
    {
        printf 'ALS\000'
        be32 8000
        be32 256
        bytes 0 $(($2 - 1)) 36 0 255 0 0 0 $(($3 ? 2 : 0)) 0
        [ $(($3)) = 0 ] || bytes $(($3 >> 8)) "$3"
        be32 "$(size_of "$4")"
        be32 0
        cat "$4"
        zeros "$2"
    } > "$1.als"
    ffmpeg -guess_layout_max 0 -i "$1.als" -c copy "$1.mp4"
    echo "$1: $(probe "$1.als" stream=channel_layout), $(probe "$1.mp4" stream=channel_layout)"
}

: > nothing
ffmpeg -f lavfi -i 'anullsrc=r=8000:cl=quad(side)' -t 0 -bitexact quad.wav

silence stereo 2 0 nothing
silence unknown 4 0 nothing
silence mask 4 0 quad.wav
silence mask-misfit 3 0 quad.wav
silence info 4 0xC300 nothing
silence info-misfit 3 0xC000 nothing

for layout in 5.1 '5.1(side)' 22.2 'ambisonic 1'; do
    for file in out.als out.mp4 out.mov; do
        ffmpeg -f lavfi -i "anullsrc=r=8000:cl=$layout" -t 0.1 -c:a als $file
        same $file "$layout" "$(probe $file stream=channel_layout)"
    done
done
