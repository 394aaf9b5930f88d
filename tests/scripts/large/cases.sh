#!/bin/sh
# Whole runs on sparse files, which have music only at their ends.
# usage: cases.sh TEST
. "$MODULE/tests/scripts/alsarchive/common.sh"

# finish FILE: add the music, and 4 GiB of zeros
finish() {
    cat music >> "$1"
    extend "$1" 4096
    cat music >> "$1"
}

# restores ORIGINAL ARCHIVE
restores() {
    alsarchive pack -q -l 0 "$1" "$2"
    alsarchive unpack -q "$2" - | cmp - "$1"
    echo "$1: $(summary "$2")"
}

test_archive() {
    siggen -raw -b 32 -n 1000 music music
    { wave 16036 2 8 32; chunk data 16000; } > wrapped.wav
    finish wrapped.wav
    { chunk LIST 4; printf INFO; } >> wrapped.wav
    restores wrapped.wav out.als

    {
        printf 'RF64\377\377\377\377WAVE'
        chunk ds64 28; le 4 16072; le 4 1; le 4 16000; le 4 1; le 4 $(((1 << 29) + 2000)); le 4 0; le 4 0
        wave 0 2 8 32 | tail -c +13
        printf 'data\377\377\377\377'
    } > rf64.wav
    finish rf64.wav
    restores rf64.wav out.m4a
}

# More samples than the header can count.
test_encode() {
    siggen -raw -b 8 -c 1 -n 1000 music music
    finish long.raw
    logs count run ffmpeg -nostdin -v warning -f s8 -i long.raw -c:a als -compression_level 0 -frame_length 65536 long.als
    ffmpeg -i long.als -c copy long.mp4
    for file in long.als long.mp4; do
        ffprobe -show_entries stream=duration_ts -of csv=p=0 $file
        ffmpeg -sseof -1 -i $file -f s8 - | tail -c 1000 | cmp - music
    done
    alsarchive verify long.als
}

"test_$1"
