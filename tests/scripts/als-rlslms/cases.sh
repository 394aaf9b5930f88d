#!/bin/sh
# Tests of the RLS-LMS predictor. usage: cases.sh TEST
# shellcheck source=tests/scripts/als-enc/common.sh
. "$MODULE/tests/scripts/als-enc/common.sh"

# each_syntax COMMAND: run it on streams of random parameters, as in.als and in.raw.
# rlslmsgen uses our predictor, so its streams' hashes pin the predictor's every
# rounding, and the reference's agreement vouches for them.
each_syntax() {
    seed=0
    for signal in music tone sweep noise quiet constant extremes impulses same gaps changes; do
        for bits in 24 24 32; do
            run tests/tools/rlslmsgen $signal $bits $((seed += 1)) in.als in.raw
            $1
            echo "$signal $bits $(md5sum < in.als | cut -c 1-32)"
        done
    done
}

decode_syntax() {
    # Below AVX-512, x86 keeps only half of the RLS matrix.
    avx2='-cpuflags -avx512icl'
    ffmpeg -cpuflags -avx512icl -version > /dev/null 2>&1 || avx2=
    for options in "-threads 1 $avx2" '-threads 2' '-threads 1 -cpuflags 0'; do
        # shellcheck disable=SC2086 # one word per option
        ffmpeg -err_detect crccheck+explode $options -i in.als -f "s${bits}le" out.raw
        cmp in.raw out.raw
    done
}

restore_syntax() {
    restore in.als out.raw
    cmp in.raw out.raw
}

syntax()           { each_syntax decode_syntax; }
syntax_reference() { each_syntax restore_syntax; }

# each_signal COMMAND: run it on in.wav and its encoding out.als
each_signal() {
    while read -r signal bits channels samples options; do
        siggen -b "$bits" -c "$channels" -n "$samples" "$signal" in.wav
        # shellcheck disable=SC2086 # one word per option
        encode in.wav out.als -rlslms_fallback 0 $options
        $1
        echo "$signal, $bits bits, $channels channels, $samples samples: $options"
    done <<END
music     16  2     1 -rlslms 3
music     16  2     3 -rlslms 3
music      8  1  3073 -rlslms 2
music     24  3  7000 -rlslms 3
music     16 33   900 -rlslms 1 -frame_length 256
tone      24  2 12000 -rlslms 3
sweep     24  1 12000 -rlslms 2
noise      8  2  7000 -rlslms 1
noise     24  2  7000 -rlslms 3
quiet     16  2 12000 -rlslms 2
silence   16  3  7000 -rlslms 1
constant  24  4  7000 -rlslms 2
extremes  24  3 12000 -rlslms 3 -frame_length 1024
extremes  16  2 12000 -rlslms 1
impulses  24  2 12000 -rlslms 2 -frame_length 500
periodic  16  2  7000 -rlslms 3
same      16  4  7000 -rlslms 1
gaps      16  5 12000 -rlslms 1 -frame_length 512 -ra_distance 7
changes   24  3 30000 -rlslms 1 -frame_length 700 -ra_distance 0
changes   16  2 30000 -rlslms 2 -frame_length 300 -bgmc 0 -joint_stereo 0
END
}

restore_signal() {
    restore out.als restored.wav
    exact in.wav restored.wav
}

signals()           { each_signal :; }
signals_reference() { each_signal restore_signal; }

from_reference() {
    while read -r signal bits channels options; do
        siggen -b "$bits" -c "$channels" -n 7000 "$signal" in.wav
        # shellcheck disable=SC2086 # one word per option
        timeout 60 "$MP4ALS" $options in.wav in.als > log
        exact in.wav in.als
        echo "$signal, $bits bits, $channels channels: $options"
    done <<END
music   16 2 -z1
tone    24 1 -z2
music   24 2 -z3 -b -p
same    16 2 -z2 -r1
changes 16 2 -z1
gaps     8 4 -z1 -b
END
}

# Each mode is smaller than the one before, and the same at any CPU level and thread count.
modes() {
    siggen -n 40000 music in.wav
    encode in.wav 0.als -compression_level 0
    for mode in 1 2 3; do
        encode in.wav $mode.als -rlslms $mode -ra_distance 7 -threads 2
        ffmpeg -cpuflags 0 -i in.wav -c:a als -rlslms $mode -ra_distance 7 -threads 1 plain.als
        cmp $mode.als plain.als
        within "mode $mode" "$(size $mode.als)" 100 "$(size $((mode - 1)).als)"
    done
}

# Filters that a sudden change has thrown off must cost little, and not for long.
recovery() {
    for signal in noise extremes changes; do
        siggen -b 24 -n 20000 $signal in.wav
        encode in.wav out.als -rlslms 3 -rlslms_fallback 0
        within $signal "$(size out.als)" 105 "$(size in.wav)"
    done

    siggen -raw -b 24 -n 9216 extremes burst
    siggen -raw -b 24 -n 30000 music music
    cat burst music > both
    for name in burst music both; do
        ffmpeg -f s24le -ch_layout stereo -i $name -c:a copy $name.wav
        encode $name.wav $name.als -rlslms 1 -rlslms_fallback 0
    done
    within "music after a burst" $(($(size both.als) - $(size burst.als))) 110 "$(size music.als)"
}

# Where the header can still change, audio that RLS-LMS makes larger gets level 8.
fallback() {
    for signal in lowbits correlated; do
        siggen -n 60000 $signal in.wav
        encode in.wav default.als
        encode in.wav kept.als -rlslms 3 -rlslms_fallback 0
        for file in out.als out.m4a; do
            encode in.wav $file -rlslms 3 -threads 2
        done
        encode in.wav one.als -rlslms 3 -threads 1
        cmp out.als one.als
        within $signal "$(size out.als)" 100 "$(size default.als)"
        if cmp -s out.als kept.als; then
            echo "$signal: RLS-LMS"
        else
            stock in.wav out.m4a
            echo "$signal: LPC"
        fi
        encode in.wav fragments.mp4 -rlslms 3 -movflags empty_moov
    done
}

# Seek points are at most 30 s apart, and a stream that starts at one decodes exactly.
seek_points() {
    for rate in 35 100 8000 44100 192000; do
        siggen -r $rate -c 1 -t 31 silence in.wav
        for mode in 1 2 3; do
            ffmpeg -i in.wav -c:a als -rlslms $mode -rlslms_fallback 0 out.mp4
            longest=$(ffprobe -show_entries packet=duration -of csv=p=0 out.mp4 | tr -d , | sort -n | tail -n 1)
            [ "$longest" -le $((30 * rate)) ] || die "mode $mode at $rate Hz: $longest samples between seek points"
        done
        echo "$rate Hz: at most 30 s"
    done

    siggen -r 1000 -c 6 -t 12 changes in.wav
    encode in.wav out.mp4 -rlslms 2 -frame_length 500 -ra_distance 4
    for second in 2 4 6 8 10; do
        ffmpeg -i out.mp4 -c copy -ss $second cut.als
        same "from $second s" "$(pcm cut.als)" "$(pcm in.wav -ss $second)"
    done
}

"$1"
