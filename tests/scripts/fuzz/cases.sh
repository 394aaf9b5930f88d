#!/bin/sh
# Run the fuzz targets on fixed inputs. A target aborts on a leak or a wrong result.
# usage: cases.sh TEST
. "$MODULE/tests/scripts/lib.sh"
export LC_ALL=C

replay() { run tests/fuzz/replay "$@"; }

# Seeds are valid streams, so none may give an error.
test_seeds() {
    "$MODULE/tests/fuzz/seeds.sh" "$tree"
    for target in *; do
        replay "$target" "$target"/* > results || die "$target: $(tail -n 1 results)"
        echo "$target: $(grep -c 'no error' results) without an error"
        grep -v 'no error' results || :
    done
}

test_findings() {
    for folder in "$MODULE"/tests/fuzz/findings/*; do
        echo "# ${folder##*/}"
        replay "${folder##*/}" "$folder"/*
    done
}

# starve TARGET SEED...
starve() {
    echo "# $1"
    (cd "$1" && replay -starve "$@")
}

test_allocations() {
    "$MODULE/tests/fuzz/seeds.sh" "$tree"
    starve als_decoder    float rlslms
    starve als_parser     nosizes-decode
    starve als_demuxer    mcc-seek mcc-remux threads tag piped mp4 fragments to-mp4 tagged-mp4 tagged \
                          mp4-any mp4-units
    starve als_encoder    small-tools small-threads small-float small-rlslms
    starve wav_demuxer    24-in-32
    starve alsarchive     16.wav six.wav
    starve dst_decoder    silence
    starve dst_to_dsd     silence mono-planar
    starve dsd_to_dst     silence
    starve sacd_demuxer   areas-to-dsf plain-to-dsdiff
    starve dsdiff_demuxer plain.dff-to-dsdiff plain.dff-to-dsf cover.dff-to-dsf plain.dsf-to-dsdiff \
                          silence.dst silence.mp4
}

"test_$1"
