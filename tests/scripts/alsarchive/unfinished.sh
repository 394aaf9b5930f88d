#!/bin/sh
# What a failed or interrupted run of ffmpeg leaves does not pass for whole.
. "$MODULE/tests/scripts/alsarchive/common.sh"

# each_container FUNCTION: call it with a file name and the options for that file
each_container() {
    fragments='-movflags empty_moov -frag_duration 100000'
    $1 plain.als plain.als
    $1 piped.als -f als -
    $1 plain.m4a plain.m4a
    $1 plain.mov plain.mov
    # shellcheck disable=SC2086 # several words
    $1 fragments.mp4 $fragments fragments.mp4
    # shellcheck disable=SC2086
    $1 piped.mp4 $fragments -f mp4 -
}

# What is left fails verify, yet plays, and can be made a file that passes.
check_unfinished() {
    [ -e "$1" ] || mv stdout "$1"
    refused verify "$1"
    ffmpeg -i "$1" -f s16le played
    [ -s played ] && head -c "$(size played)" in.raw | cmp - played
    ffmpeg -i "$1" -c copy kept.als
    alsarchive verify -q kept.als
    rm "$1"
}

fail_midway() {
    file=$1
    shift
    { ffmpeg -xerror -err_detect crccheck+explode -i cut.flac -c:a als "$@" 2> /dev/null || echo failed > status; } | cat > stdout
    rm status
    check_unfinished "$file"
}

interrupt_midway() {
    file=$1
    shift
    cat < from-ffmpeg > stdout &
    $TARGET_EXEC "$tree/ffmpeg" -nostdin -v quiet -probesize 32 -f s16le -ar 44100 -ac 2 -i - -c:a als "$@" \
        < to-ffmpeg > from-ffmpeg &
    # This is far more than the pipe and ffmpeg's queues hold.
    { cat in.raw; kill $!; } > to-ffmpeg
    wait
    check_unfinished "$file"
}

siggen -raw -n 1000000 quiet in.raw
ffmpeg -f s16le -ar 44100 -ac 2 -i in.raw -t 2 -compression_level 0 in.flac
patch in.flac $(($(size in.flac) * 3 / 4)) "$(printf %04000d 0)" > cut.flac
each_container fail_midway
mkfifo to-ffmpeg from-ffmpeg
each_container interrupt_midway

# A full disk.
ffmpeg -f s16le -ar 44100 -ac 2 -i in.raw -t 2 in.wav
for file in plain.als plain.m4a; do
    (ulimit -f 2; trap '' XFSZ; fails "$too_large" ffmpeg -i in.wav -c:a als $file > /dev/null)
    refused verify $file | cut -d: -f1,2
done
