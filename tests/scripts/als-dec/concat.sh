#!/bin/sh
# The concat demuxer sends only the first file's configuration. Its sample count
# and CRC must not be held against the files that follow.
# shellcheck source=tests/scripts/lib.sh
. "$MODULE/tests/scripts/lib.sh"

for lengths in '4096 50000 4096' '30001 30001 70000'; do
    : > list
    : > source.raw
    index=0
    for samples in $lengths; do
        index=$((index + 1))
        run tests/tools/siggen -raw -s $index -n "$samples" music part.raw
        ffmpeg -f s16le -ac 2 -i part.raw -c:a als -frame_length 1024 -ra_distance 3 $index.mp4
        echo "file $index.mp4" >> list
        cat part.raw >> source.raw
    done
    for threads in 1 3; do
        logs 'More audio' ffmpeg -v warning -err_detect explode -threads $threads -f concat -i list -f s16le joined.raw
        cmp source.raw joined.raw
    done
done
