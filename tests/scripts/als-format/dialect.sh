#!/bin/sh
# Streams with opt_order as wide as the standard's text has it, which is how
# FFmpeg's own decoder reads them.
# shellcheck source=tests/scripts/lib.sh
. "$MODULE/tests/scripts/lib.sh"

for seed in 1 2 3; do
    run tests/tools/alsgen -text $seed in.als > /dev/null
    ffmpeg -i in.als -c copy in.mp4
    stock=$(audio_md5 pcm_s16le -c:a als_stock -i in.mp4)
    same "raw $seed" "$(audio_md5 pcm_s16le -err_detect explode -i in.als)" "$stock"
    same "MP4 $seed" "$(audio_md5 pcm_s16le -err_detect explode -threads 2 -i in.mp4)" "$stock"
done
