#!/bin/sh
# Tests of the ALS encoder's search.
# usage: cases.sh TEST
. "$MODULE/tests/scripts/als-enc/common.sh"

# last_frames LEVEL FRAME LENGTH...: the decoders disagree on blocks of these lengths, so the frame has to be split
last_frames() {
    level=$1 frame=$2
    shift 2
    for length; do
        siggen -b 24 -n $((16384 + length)) music in.wav
        warn -i in.wav -c:a als -compression_level "$level" -frame_length "$frame" out.mp4 2> log
        [ ! -s log ] || die "level $level, $length samples: $(cat log)"
        exact in.wav out.mp4
        stock in.wav out.mp4
        echo "level $level, $length samples: both decoders"
    done
}

test_last_frame() {
    last_frames 0  4096 136
    last_frames 1  4096 136
    last_frames 2  4096 143 264
    last_frames 4  8192 271
    last_frames 5  8192 264 527
    last_frames 6  8192 264 1032
    last_frames 8 16384 520 2063 4104
}

# Each channel is compared with only a few others, yet has to find a master.
test_channels() {
    siggen -b 24 -c 384 -n 1024 correlated in.wav
    ffmpeg -i in.wav -c:a als -frame_length 1024 -mcc 0 alone.mp4
    encode in.wav mcc.mp4 -frame_length 1024
    stock in.wav mcc.mp4
    within '384 channels' "$(size mcc.mp4)" 80 "$(size alone.mp4)"
}

# One channel is noise, and the other the same noise, quieter and some samples earlier or later.
test_lags() {
    siggen -c 1 -n 9000 noise noise.wav
    while read -r level lags; do
        for lag in $lags; do
            ffmpeg -nostdin -i noise.wav -filter_complex "asplit[a][b]; [a]atrim=start_sample=40[a];
                [b]atrim=start_sample=$((40 + lag)),volume=0.5:precision=fixed[b]; [a][b]amerge,atrim=end_sample=8192" in.wav
            encode in.wav out.mp4 -compression_level "$level" -max_order 8
            stock in.wav out.mp4
            within "level $level, lag $lag" "$(size out.mp4)" 65 "$(size in.wav)"
        done
    done <<'END'
5 -14 -4 -1 0 1 4 14
6 -30 30
8 -35 35
END
}

# The usual window smears a loud tone over the noise floor.
test_windows() {
    siggen -c 1 -n 200000 sweep in.wav
    ffmpeg -i in.wav -c:a als -compression_level 8 -effort 3 one.mp4
    encode in.wav several.mp4 -compression_level 8
    stock in.wav several.mp4
    within 'several windows' "$(size several.mp4)" 98 "$(size one.mp4)"
}

# The channels share a noise and oppose each other in a loud tone. So their difference
# is the cheapest signal, yet has 17 bits, which the decoder's 16-bit kernel has to notice.
test_wide_difference() {
    siggen -c 1 -n 20000 noise noise.wav
    siggen -c 1 -n 20000 tone tone.wav
    ffmpeg -i noise.wav -i tone.wav -filter_complex 'amerge,pan=stereo|c0=0.1*c0+1.5*c1|c1=0.1*c0-1.5*c1' in.wav
    ffmpeg -i in.wav -c:a als -mcc 0 -joint_stereo 0 apart.mp4
    encode in.wav out.mp4 -mcc 0 -adapt_order 0 -max_order 32
    stock in.wav out.mp4
    within 'with the difference' "$(size out.mp4)" 85 "$(size apart.mp4)"
}

"test_$1"
