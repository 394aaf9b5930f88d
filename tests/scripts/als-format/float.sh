#!/bin/sh
# Floating-point ALS. usage: float.sh patterns|compat|sizes|aac|to-reference|from-reference
# shellcheck source=tests/scripts/lib.sh
. "$MODULE/tests/scripts/lib.sh"

kinds='gain gain-error integers edges sparse words nans random'

# floats KIND CHANNELS SAMPLES [SEED]: make in.raw
floats() {
    channels=$2
    run tests/tools/floatgen "$1" "$2" "$3" "${4:-1}" > in.raw
}

# encode OPTION... OUTPUT: from in.raw
encode() {
    ffmpeg -f f32le -ar 44100 -ch_layout "${channels}C" -i in.raw -c:a als -bitexact "$@"
}

# exact WHAT DECODER FILE: the file decodes to in.raw
exact() {
    ffmpeg -err_detect explode -c:a "$2" -i "$3" -f f32le out.raw
    cmp in.raw out.raw
    echo "$1: exact"
}

# each_case FUNCTION: call it with a name and the encoder's options, once in.raw is made
each_case() {
    for kind in $kinds; do
        floats "$kind" 2 20001
        "$1" "$kind"
    done
    floats all 1 1
    "$1" "one sample"
    floats all 5 9000 2
    "$1" "level 0" -compression_level 0
    floats all 3 5000 3
    "$1" "level 8" -compression_level 8 -frame_length 2048
    floats all 2 9000 4
    "$1" "short frames" -frame_length 32 -ra_distance 3
    floats all 2 30000 5
    "$1" "no random access" -ra_distance 0
    floats nans 1 100000
    "$1" "full dictionary" -ra_distance 50
}

through_ours() {
    name=$1
    shift
    encode "$@" out.als
    exact "$name" als out.als
}

through_stock() {
    name=$1
    shift
    encode -v warning -float_compat 1 "$@" out.mp4 2> log
    ! grep -i stock log || die "$name: the encoder says that als_stock cannot read it"
    exact "$name" als_stock out.mp4
    exact "$name, by our decoder" als out.mp4 > /dev/null
}

through_reference() {
    name=$1
    shift
    for compat in 0 1; do
        encode -file_type raw -float_compat $compat "$@" out.als
        timeout 60 "$MP4ALS" -x out.als out.raw
        cmp in.raw out.raw
    done
    echo "$name: exact"
}

# within WHAT PERCENT FILE OTHER: FILE has at most that share of the size of OTHER
within() {
    a=$(wc -c < "$3") b=$(wc -c < "$4")
    [ $((a * 100)) -le $((b * $2)) ] || die "$1: $a bytes, more than $2% of $b"
    echo "$1: within $2%"
}

case $1 in
patterns)
    each_case through_ours
    floats all 3 3000 6
    through_ours RLS-LMS -rlslms 1 -rlslms_fallback 0
    floats all 2 3000 7
    logs 'cannot decode this float stream' encode -v warning out.als
    floats random 200 300
    logs 'reference' encode -v warning -frame_length 64 out.als
    exact "200 channels" als out.als
    ;;
compat)
    each_case through_stock
    ;;
to-reference)
    each_case through_reference
    floats all 3 3000 6
    encode -file_type raw -rlslms 1 -rlslms_fallback 0 out.als
    timeout 60 "$MP4ALS" -x out.als out.raw
    cmp in.raw out.raw
    ;;
from-reference)
    for kind in gain sparse words nans; do
        floats $kind 2 20001
        for mode in 0 1 2; do
            timeout 60 "$MP4ALS" -R -S1 -W32 -C2 -r2 -f$mode in.raw out.als
            exact "$kind -f$mode" als out.als
        done
    done
    ;;
sizes)
    # Floats that were integers once cost little more than those integers.
    run tests/tools/siggen -t 2 music music.wav
    ffmpeg -i music.wav -c:a als music.als
    for signal in float-pcm float-gain; do
        run tests/tools/siggen -t 2 $signal in.wav
        ffmpeg -i in.wav -c:a als out.als
        within $signal 101 out.als music.als
    done
    ffmpeg -i music.wav -af 'aformat=flt,pan=stereo|c0=0.3*c0|c1=1.7*c1,aformat=flt' -c:a als out.als
    ffmpeg -i music.wav -c:a als -joint_stereo 0 -mcc 0 apart.als
    within "a gain for each channel" 102 out.als apart.als

    # The stock subset has no Masked-LZ.
    for kind in sparse:75 words:30; do
        floats "${kind%:*}" 2 40000
        encode -frame_length 8192 out.als
        encode -frame_length 8192 -float_compat 1 plain.als
        within "Masked-LZ on ${kind%:*}" "${kind#*:}" out.als plain.als
    done

    floats random 2 40000
    encode out.als
    within "random patterns" 101 out.als in.raw
    ;;
aac)
    set -- -t 4 -i "$SAMPLES/aac/Fd_2_c1_Ms_0x04.mp4"
    ffmpeg "$@" -f f32le in.raw -c:a als out.m4a -c:a als -float_compat 1 compat.m4a
    ffprobe -show_entries stream=codec_name,profile,sample_fmt -of csv=p=0 "$4"
    ffprobe -show_entries stream=codec_name,sample_fmt,duration_ts -of csv=p=0 out.m4a
    exact xHE-AAC als out.m4a
    exact "xHE-AAC, stock subset" als_stock compat.m4a
    ;;
esac
