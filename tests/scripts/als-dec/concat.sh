#!/bin/sh
# Each file of the concat demuxer is decoded under its own header, and checked against its own CRC.
# shellcheck source=tests/scripts/lib.sh
. "$MODULE/tests/scripts/lib.sh"

for lengths in '4096 50000 4096' '30001 30001 70000'; do
    : > list
    : > source.raw
    index=0
    for samples in $lengths; do
        index=$((index + 1))
        run tests/tools/siggen -raw -s $index -n "$samples" music part.raw
        ffmpeg -f s16le -ac 2 -i part.raw -c:a als -frame_length 1024 -ra_distance $index -compression_level $((index * 2)) $index.mp4
        echo "file $index.mp4" >> list
        cat part.raw >> source.raw
    done
    for threads in 1 3; do
        ffmpeg -v warning -err_detect explode -threads $threads -guess_layout_max 0 -f concat -i list -f s16le joined.raw 2>&1
        cmp source.raw joined.raw
        echo "$lengths, $threads threads: joined"
    done
done

# join FILE FILE
join() {
    printf 'file %s\n' "$@" > list
    ffmpeg -f concat -i list -c:a pcm_s32le -f s32le joined.raw
}

run tests/tools/siggen -b 24 -n 5000 music deep.wav
ffmpeg -i deep.wav -c:a als deep.mp4
join deep.mp4 1.mp4
{ ffmpeg -i deep.wav -f s32le -; ffmpeg -i 1.mp4 -f s32le -; } | cmp - joined.raw
echo '16 bits after 24: joined'

fails 'greater depth' join 1.mp4 deep.mp4
ffmpeg -i 2.mp4 -ar 48000 -c:a als rate.mp4
fails 'sample rate' join 1.mp4 rate.mp4
ffmpeg -i 2.mp4 -ac 1 -c:a als mono.mp4
fails 'other channels' join 1.mp4 mono.mp4
ffmpeg -i 2.mp4 other.flac
fails 'another codec' join 1.mp4 other.flac
fails 'another codec' join other.flac 1.mp4

# Where a file is left early, the next does not build on it.
ffmpeg -i 3.mp4 -c:a als -frame_length 1024 -ra_distance 0 whole.mp4
printf 'file whole.mp4\noutpoint 0.02\nfile whole.mp4\n' > list
ffmpeg -err_detect explode -f concat -i list -f s16le joined.raw
{ head -c 4096 part.raw; cat part.raw; } | cmp - joined.raw
echo 'after an outpoint: joined'

ffmpeg -i 1.mp4 shallow.wav
fails 'sample format' join shallow.wav deep.wav
join shallow.wav shallow.wav
