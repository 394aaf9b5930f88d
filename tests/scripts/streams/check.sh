#!/bin/sh
# The generators give the hashes of the manifest, and so do the streams, without a message.
# usage: check.sh FOLDER
# shellcheck disable=SC2086 # a generator's command is several words
. "$MODULE/tests/scripts/lib.sh"
streams=$MODULE/tests/streams

# expect WHAT FFMPEG_ARGUMENT...
expect() {
    what=$1
    shift
    got=$(ffmpeg -err_detect explode "$@" -f md5 - 2>&1 | tr -d '\r')
    [ "$got" = "MD5=$md5" ] || die "$file, $what: $got"
}

# check OUTPUT_OPTION...: of the file "raw" and the stream
check() {
    expect generator  -f u8 -i raw -c copy
    expect kernels    -threads 2 -i "$streams/$file" "$@"
    expect 'plain C'  -threads 1 -cpuflags 0 -i "$streams/$file" "$@"
}

check_als() {
    run tests/tools/siggen -raw ${generator#siggen} raw
    check -c:a "pcm_$format"
    run tests/tools/$generator in.wav
    run alsarchive unpack -q -f "$streams/$file" out.wav
    cmp in.wav out.wav
}

check_dst() {
    run tests/tools/$generator -f raw raw
    check -c copy -bsf dst_to_dsd
}

grep "^$1/" "$streams/MANIFEST.tsv" | cut -f 1,4- > list
same 'files and manifest' "$(cd "$streams" && printf '%s\n' "$1"/* | sort)" "$(cut -f 1 list | sort)"
while IFS=$(printf '\t') read -r file generator format md5; do
    "check_$1" < /dev/null
    echo "$file: exact"
done < list
