#!/bin/sh
# WAV files that FFmpeg's own reader turns into noise.
# usage: cases.sh TEST
. "$MODULE/tests/scripts/wav/common.sh"

# try NAME KIND RAW_FORMAT: the samples of source.wav behind the fmt chunk on standard input
try() {
    cat > format
    ffmpeg -i source.wav -f "$3" audio
    wrap "$2" format audio > in.wav
    check "$1, $2"
}

# check NAME: in.wav has the samples of source.wav, in ALS and through a pipe
check() {
    ffmpeg -i in.wav out.als
    exact source.wav out.als
    # shellcheck disable=SC2002 # a pipe
    same "$1" "$(pcm source.wav)" "$(cat in.wav | pcm -)" > /dev/null
    echo "$1: $(field in.wav codec_name), $(field in.wav duration_ts) samples"
}

test_valid_bits() {
    for row in '24 4' '20 4' '20 3' '16 4' '16 3' '8 2'; do
        valid=${row% *} bytes=${row#* }
        siggen -b "$valid" -n 3000 music source.wav
        for kind in RIFF RF64 W64; do
            extensible_format le 1 "$bytes" "$valid" | try "$valid in $((8 * bytes))" $kind "s$((8 * bytes))le"
        done
    done
    PCM=pcm_f32le
    siggen -b float -n 3000 music source.wav
    extensible_format le 3 4 24 | try 'floats with 24 valid bits' RIFF f32le
}

test_big_endian() {
    for row in '1 u8' '2 s16be' '3 s24be' '4 s32be'; do
        bytes=${row% *}
        siggen -b $((8 * bytes)) -n 3000 music source.wav
        plain_format be 1 "$bytes" $((8 * bytes)) | try "$((8 * bytes)) bits" RIFX "${row#* }"
    done
    siggen -b 24 -n 3000 music source.wav
    extensible_format be 1 4 24    | try '24 in 32' RIFX s32be
    extensible_format be 1 4 24 le | try '24 in 32, little-endian extension' RIFX s32be
    plain_format be 1 4 24         | try '24 in 32, plain' RIFX s32be
    fails 'not supported' ffmpeg -i in.wav -c copy copy.wav > /dev/null
    PCM=pcm_f32le
    siggen -b float -n 3000 music source.wav
    { plain_format be 3 4 32; be 2 0; } | try floats RIFX f32be
}

test_plain_header() {
    siggen -n 3000 music source.wav
    plain_format le 1 3 16 | try '16 in 24' RIFF s24le
    logs 'block size' warn -i in.wav -f null -
    # A block size that nothing bears out is a mistake.
    { le 2 1; le 2 2; le 4 44100; le 4 176400; le 2 8; le 2 16; } | try 'wrong block size' RIFF s16le

    siggen -b 24 -n 3000 -raw music music.raw
    { head -c 120000 /dev/zero; cat music.raw; } | ffmpeg -f s24le -ar 44100 -ac 2 -i - -c copy source.wav
    for kind in RIFF W64; do
        plain_format le 1 4 24 | try '24 in 32 after silence' $kind s32le
    done
    ffmpeg -i source.wav -af volume=8388608:precision=double -f f32le audio
    wrap RIFF format audio > in.wav
    check "Cool Edit's floats"
}

"test_$(echo "$1" | tr - _)"
