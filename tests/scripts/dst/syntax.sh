#!/bin/sh
# Streams of random syntax give the generator's DSD, and FFmpeg's own PCM for
# that DSD, at each CPU level and thread count.
. "$MODULE/tests/scripts/dst/common.sh"

# check CHANNELS RATE FRAMES SEED
check() {
    run tests/tools/dstgen "$@" in.dff in.raw
    ffmpeg -i in.dff -c copy -bsf:a dst_to_dsd plain.dff
    dsd=$(file_md5 in.raw)
    decodes in.dff "$dsd" "$(pcm_md5 -i plain.dff)"
    echo "$1 x $2: $dsd"
}

check 1  64 40 1
check 2  64 32 2
check 3  64  7 3
check 4  64  5 4
check 5  64  4 5
check 6  64  8 6
check 2 128  7 7
check 1 256  8 8
check 6 256  1 9
check 2  16  9 10
check 2 512  2 11
check 1 1024 2 12
