#!/bin/sh
# Encode audio to ALS and DSD to DST, decode both, and compare with the sources.
# usage: demo.sh TREE OUTPUT_DIR [INPUT]
set -eu
export LC_ALL=C
# shellcheck source=ffbuild/common.sh
. "$(dirname "$0")/../ffbuild/common.sh"

tree=$(cd "$1" && pwd)
input=${3:+$(absolute "$3")}
work=$2
LD_LIBRARY_PATH=$(printf '%s:' "$tree"/lib*/)${LD_LIBRARY_PATH:-}
export LD_LIBRARY_PATH
start_runner "$tree"
suffix=$(setting "$tree" EXESUF)

run() {
    program=$tree/$1$suffix
    shift
    $runner "$program" "$@"
}

ffmpeg() { run ffmpeg -nostdin -y -v error "$@"; }

# probe ENTRY FILE
probe() {
    run ffprobe -v error -o pipe:1 -select_streams a:0 -show_entries "$1" -of default=nw=1:nk=1 "$2"
}

row() {
    printf '  %-10s %s\n' "$1" "$2"
}

# timed LABEL FFMPEG_ARG...: print the speed on $seconds of audio
timed() {
    label=$1
    shift
    ffmpeg -v level+info -nostats -benchmark -xerror "$@" 2> "$work/log" ||
        die "$label failed: $(grep -E '\[(error|fatal)\]' "$work/log")"
    row "$label" "$(awk -F 'rtime=' -v seconds="$seconds" '/bench:.*rtime=/ {
        printf "%.2f s, %.0f x real time", $2, seconds / ($2 + 0 > 0.001 ? $2 + 0 : 0.001) }' "$work/log")"
}

# round_trip SOURCE CODED 'ENCODING OPTIONS' 'OPTIONS THAT GIVE PLAIN SAMPLES'
# shellcheck disable=SC2086 # one word per option
round_trip() {
    before=$(ffmpeg -i "$1" -map 0:a:0 $4 -f md5 -) || die "cannot decode $1"
    timed encoding -i "$1" -map 0:a:0 $3 "$2"
    timed decoding -i "$2" -map 0:a:0 $4 -f null -
    after=$(ffmpeg -i "$2" -map 0:a:0 $4 -f md5 -)

    source_size=$(wc -c < "$1") coded_size=$(wc -c < "$2")
    row source "$((source_size)) bytes, $before"
    row "${2##*/}" "$((coded_size)) bytes, $after"
    row size "$(awk "BEGIN { printf \"%.1f\", 100 * $coded_size / $source_size }") % of the source"
    [ "$before" = "$after" ] || die "the hashes differ"
    row hashes match
}

# show FILE: a heading and the round trip that suits the file
show() {
    codec=$(probe stream=codec_name "$1") || die "cannot read $1"
    [ -n "$codec" ] || die "$1 has no audio"
    seconds=$(probe format=duration "$1")
    printf '\n%s: %s, %s channels, %s s\n' "${1##*/}" "$codec" "$(probe stream=channels "$1")" "${seconds%????}"
    case $codec/$(probe stream=sample_fmt "$1") in
    dsd_*|dst/*) round_trip "$1" "$work/demo.dst" '-c copy -bsf:a dst_to_dsd,dsd_to_dst' '-c copy -bsf:a dst_to_dsd' ;;
    # 64-bit floats hold any integer or float sample exactly.
    *)           round_trip "$1" "$work/demo.als" '-c:a als' '-c:a pcm_f64le' ;;
    esac
}

mkdir -p "$work"
work=$(cd "$work" && pwd)
if [ -n "$input" ]; then
    [ -f "$input" ] || die "$input is not a file"
    show "$input"
else
    run tests/tools/siggen -t 60 music "$work/generated.wav"
    show "$work/generated.wav"
    run tests/tools/dsdgen -n $((5 * 352800)) "$work/generated.dff"
    show "$work/generated.dff"
fi
printf '\nKernels in use:\n'
run tests/tools/kernels
printf '\nThe files are in %s\n' "$work"
