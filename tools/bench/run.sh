#!/bin/sh
# Measure size and speed beside other codecs; docs/performance.md has the method.
# usage: [CORPUS=PATH:...] [LENGTH=SECONDS] [RUNS=N] [MP4ALS=PROGRAM] [SACD_EXTRACT=PROGRAM]
#        run.sh TREE OUTPUT_DIR
#
# The tables and the chart are drawn from OUTPUT_DIR/results.tsv. Its times are in
# seconds, "-" stands for what was not measured, and its lines are:
#   about  TEXT
#   input  NAME  DURATION  BYTES                            for the size lines after it
#   size   FAMILY  SETTING  BYTES  ENCODING  DECODING
#   speed  WORK  DURATION  PEER  PEER'S  OURS  AVX512  PLAIN_C  WALL  WALL_ON_TWO_THREADS
set -eu
export LC_ALL=C
here=$(dirname "$0")
# shellcheck source=ffbuild/common.sh
. "$here/../../ffbuild/common.sh"
# shellcheck source=tools/bench/inputs.sh
. "$here/inputs.sh"

: "${CORPUS=}" "${MP4ALS=}" "${SACD_EXTRACT=}" "${LENGTH:=120}" "${RUNS:=5}"
tree=$(cd "$1" && pwd)
tools=$tree/tests/tools
out=$(absolute "$2")
work=$out/work
LD_LIBRARY_PATH=$(printf '%s:' "$tree"/lib*/)${LD_LIBRARY_PATH:-}
export LD_LIBRARY_PATH

ffmpeg() { "$tree/ffmpeg" -nostdin -y -v error "$@"; }

bytes() { echo $(($(wc -c < "$1"))); }

record() { (IFS=$(printf '\t'); printf '%s\n' "$*") >> "$out/results.tsv"; }

# stopwatch PROGRAM ARG...: print its CPU and wall time
stopwatch() {
    "$tools/stopwatch" "$RUNS" $((60 + 20 * ${duration%.*})) "$@" < /dev/null 2> "$work/log"
}

# peer PROGRAM ARG...: print its CPU time, or - if it is absent or refuses the input
peer() {
    if ! have "$1"; then
        echo -
    elif times=$(stopwatch "$@"); then
        echo "${times% *}"
    else
        warn "${1##*/} failed on $name: $(grep . "$work/log" | tail -n 1)"
        echo -
    fi
}

# The jobs. Each is called as JOB RUNNER THREADS [GLOBAL_OPTION...], and makes or reads $coded.
# AVX-512 is off, as on most machines, but for one column.
with_ffmpeg() {
    runner=$1
    shift 2
    $runner "$tree/ffmpeg" -nostdin -y -v error -xerror ${has_avx512:+-cpuflags -avx512icl-avx512} "$@"
}
# shellcheck disable=SC2086 # an option and its value
encode_als() { with_ffmpeg "$@" -threads 1 -i "$source" -c:a als -threads "$2" $options "$coded"; }
encode_dst() { with_ffmpeg "$@" -i "$source" -c copy -bsf:a "dsd_to_dst=threads=$2" "$coded"; }
extract()    { with_ffmpeg "$@" -i "$work/disc.iso" -bsf:a "dst_to_dsd=threads=$2" "$work/ours.dsf"; }
decode()     { with_ffmpeg "$@" -threads "$2" -i "$coded" -map 0:a:0 -f null -; }

# ours JOB THREADS [GLOBAL_OPTION...]: print its CPU and wall time
ours() {
    job=$1
    shift
    $job stopwatch "$@" || die "$job failed on $name: $(cat "$work/log")"
}

# compare WORK JOB TIMES PEER PEER_TIME: complete a speed line, given the job's times on one thread
compare() {
    avx512=- two=-
    [ -z "$has_avx512" ] || avx512=$(has_avx512='' && ours "$2" 1)
    plain=$(ours "$2" 1 -cpuflags 0)
    [ "$cores" -lt 2 ] || two=$(ours "$2" 2)
    record speed "$1" "$duration" "$4" "$5" "${3% *}" "${avx512% *}" "${plain% *}" "${3#* }" "${two#* }"
}

# compare_als_decoding WORK TIMES: beside stock FFmpeg or, if that cannot read $coded, the reference
compare_als_decoding() {
    if [ "$(pcm_md5 "$coded" -c:a als_stock 2> /dev/null)" = "$(pcm_md5 "$coded")" ]; then
        rival=als_stock time=$(decode peer 1 -c:a als_stock)
    else
        rival=reference time=$(peer "$MP4ALS" -x "$coded" "$work/peer.wav")
    fi
    compare "$1" decode "$2" "$rival" "$time"
}

# pcm_md5 FILE [INPUT_OPTION...]; doubles hold any sample exactly
pcm_md5() {
    file=$1
    shift
    ffmpeg "$@" -i "$file" -map 0:a:0 -c:a pcm_f64le -f md5 -
}

dsd_md5() { ffmpeg -i "$1" -map 0:a:0 -c copy -bsf:a dst_to_dsd -f md5 -; }

# size_of_peer flac|wavpack|reference OPTION...: leaves the encoder's time in $encoding
size_of_peer() {
    family=$1 file=$work/peer.$1
    shift
    [ "$family" != wavpack ] || file=$work/peer.wv
    rm -f "$file"
    case $family in
    flac)      encoding=$(peer flac -s -f --no-padding "$@" -o "$file" "$source") ;;
    wavpack)   encoding=$(peer wavpack -q -y "$@" "$source" -o "$file") ;;
    reference) encoding=$(peer "$MP4ALS" "$@" "$source" "$file") ;;
    esac
    [ "$encoding" != - ] || return 0
    case $family in
    flac)      decoding=$(peer flac -s -t "$file") ;;
    wavpack)   decoding=$(peer wvunpack -q -v "$file") ;;
    reference) decoding=$(peer "$MP4ALS" -x "$file" "$work/peer.wav") ;;
    esac
    size=$(bytes "$file")
    record size "$family" "${*:-default}" "$size" "$encoding" "$decoding"
}

# size_of_als OPTION VALUE: leaves the times in $encoding and $decoding
size_of_als() {
    options="-$1 $2" coded=$work/ours.als
    case $1 in
    rlslms) family=rlslms setting="-rlslms $2" ;;
    *)      family=level  setting="level $2" ;;
    esac
    say "$name: $setting"
    encoding=$(ours encode_als 1)
    decoding=$(ours decode 1)
    [ "$(pcm_md5 "$coded")" = "$source_md5" ] || die "$setting is not lossless on $name"
    record size "$family" "$2" "$(bytes "$coded")" "${encoding% *}" "${decoding% *}"
}

# bench_pcm FORMAT RATE CHANNELS EXTENT: only the first format gets the full extent
bench_pcm() {
    name=$(describe_pcm "$@") source=$work/source.wav extent=$4
    ffmpeg -f "$1" -ar "$2" -ac "$3" -i "$work/$1-$2-$3.raw" -c:a "pcm_$1" -bitexact "$source"
    duration=$(probe format=duration "$source")
    case $duration in
    [0-9]*) ;;
    *)      die "the $name audio is empty" ;;
    esac
    source_md5=$(pcm_md5 "$source")
    record input "$name" "$duration" "$(bytes "$source")"

    say "$name: the other codecs"
    size_of_peer flac -5
    flac5=$encoding
    size_of_peer flac -8
    flac8=$encoding
    size_of_peer wavpack
    size_of_peer wavpack -hh
    size_of_peer reference
    if [ "$extent" != full ]; then
        for level in 0 5 8; do
            size_of_als compression_level $level
        done
        size_of_als rlslms 3
        return
    fi
    size_of_peer wavpack -hh -x4
    size_of_peer reference -7
    size_of_peer reference -z3 -b -p

    for level in 0 1 2 3 4 5 6 7 8; do
        size_of_als compression_level $level
        case $level in
        0)   compare_als 'flac -5' "$flac5" ;;
        5|8) compare_als 'flac -8' "$flac8" ;;
        esac
    done
    for mode in 1 2 3; do
        size_of_als rlslms $mode
    done
    compare_als 'flac -8' "$flac8"
}

# compare_als PEER PEER_TIME: both directions of the latest size_of_als
compare_als() {
    compare "ALS encoding, $setting" encode_als "$encoding" "$@"
    compare_als_decoding "ALS decoding, $setting" "$decoding"
}

bench_als_file() {
    name=${1##*/} coded=$1
    say "$name"
    duration=$(probe format=duration "$1")
    case $duration in
    [0-9]*) decoding=$(ours decode 1)
            compare_als_decoding "ALS decoding, $name" "$decoding" ;;
    *)      warn "leaving out $1: its length is unknown" ;;
    esac
}

# A DST file is decoded as it came; plain DSD as our encoder has packed it.
bench_dsd_file() {
    name=${1##*/} source=$work/source.dff given=''
    say "$name"
    ffmpeg -i "$1" -map 0:a:0 -t "$LENGTH" -c copy -bsf:a dst_to_dsd "$source"
    duration=$(probe format=duration "$source")
    if [ "$(probe stream=codec_name "$1")" = dst ]; then
        given=$work/given.dst
        ffmpeg -i "$1" -map 0:a:0 -t "$LENGTH" -c copy "$given"
    fi
    record input "$name, $(describe_channels "$(probe stream=channels "$1")") DSD" "$duration" "$(bytes "$source")"
    size_of_peer wavpack -h

    coded=$work/ours.dst
    encoding=$(ours encode_dst 1)
    [ "$(dsd_md5 "$coded")" = "$(dsd_md5 "$source")" ] || die "DST is not lossless on $name"
    decoding=$(ours decode 1)
    record size dst - "$(bytes "$coded")" "${encoding% *}" "${decoding% *}"
    if [ -n "$given" ]; then
        coded=$given
        decoding=$(ours decode 1)
        record size given - "$(bytes "$coded")" - "${decoding% *}"
    fi

    stock=$(decode peer 1 -c:a dst_stock)
    compare "DST decoding, $name" decode "$decoding" dst_stock "$stock"
    coded=$work/ours.dst
    compare "DST encoding, $name" encode_dst "$encoding" 'dst_stock decoding' "$stock"

    case $(probe stream=sample_rate "$source")/$(probe stream=channels "$source") in
    352800/2)    bench_image 'DST image' "${given:-$coded}" -2 30
                 [ -n "$had_plain" ] || bench_image 'Plain image' "$source" -2 120
                 had_plain=yes ;;
    352800/[56]) bench_image 'DST image' "${given:-$coded}" -m 10 ;;
    esac
}

# bench_image KIND FILE AREA_OPTION SECONDS: an SACD image that repeats the file, to DSF
bench_image() {
    duration=$(($4 < LENGTH ? $4 : LENGTH))
    "$tools/sacdgen" "$work/disc.iso" -l 0 -t $((75 * duration)) "$2" > /dev/null
    times=$(ours extract 1)
    mkdir "$work/extracted"
    # It writes into the folder where it runs. -z leaves out its padding.
    time=$(cd "$work/extracted" && peer "$SACD_EXTRACT" "$3" -s -z -i ../disc.iso)
    [ "$time" = - ] || [ "$(dsd_md5 "$(find "$work/extracted" -name '*.dsf' | head -n 1)")" = "$(dsd_md5 "$work/ours.dsf")" ] ||
        die "sacd_extract finds other audio in the image of $name"
    rm -r "$work/extracted"
    compare "$1 to DSF, $name" extract "$times" sacd_extract "$time"
}

describe_machine() {
    cpu=$({ sed -n 's/^model name[^:]*: //p' /proc/cpuinfo || sysctl -n machdep.cpu.brand_string; } 2> /dev/null | head -n 1)
    record about "${cpu:-$(uname -m)}, $cores cores"
    record about "kernels: $(echo "$kernels" | cut -c 18- | sort -u | paste -s -d , - | sed 's/,/, /g')"
    record about "FFmpeg $(cat "$tree/RELEASE")"
    record about "$(sed -n 's/^#define CC_IDENT "\([^("]*[^( "]\).*/\1/p' "$tree/config.h")"
    for program in flac wavpack; do
        if have $program; then
            record about "$($program --version | head -n 1)"
        else
            warn "$program is not installed; its rows are left out"
        fi
    done
}

for number in "LENGTH=$LENGTH" "RUNS=$RUNS"; do
    case ${number#*=} in
    0*|*[!0-9]*) die "$number is not a positive whole number" ;;
    esac
done
! is_cross "$tree" || die "this build is for another machine"
[ -z "$MP4ALS" ] || have "$MP4ALS" || die "MP4ALS: $MP4ALS is not a program"
[ -z "$SACD_EXTRACT" ] || have "$SACD_EXTRACT" || die "SACD_EXTRACT: $SACD_EXTRACT is not a program"
case $SACD_EXTRACT in
*/*) SACD_EXTRACT=$(absolute "$SACD_EXTRACT") ;;
esac
had_plain=''
cores=$(getconf _NPROCESSORS_ONLN)
kernels=$("$tools/kernels")
has_avx512=$(echo "$kernels" | grep AVX-512 || :)

rm -rf "$work" "$out/results.tsv"
mkdir -p "$work"
trap 'rm -rf "$work"' EXIT
trap 'exit 1' HUP INT TERM
gather_inputs
describe_machine

extent=full
while read -r format rate channels; do
    bench_pcm "$format" "$rate" "$channels" $extent
    extent=brief
done < "$work/pcm.list"
for kind in als dsd; do
    while IFS= read -r path; do
        "bench_${kind}_file" "$path"
    done < "$work/$kind.list"
done

awk -f "$here/results.awk" -f "$here/chart.awk"  "$out/results.tsv" > "$out/performance.svg"
awk -f "$here/results.awk" -f "$here/tables.awk" "$out/results.tsv" > "$out/performance.md"
grep -v '^!\[' "$out/performance.md" | uniq
say "The tables and the chart are in $out"
