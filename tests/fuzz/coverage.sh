#!/bin/sh
# Print how many lines of each of our source files FATE reaches, the fuzz targets' inputs, and either.
# usage: coverage.sh TREE CORPUS, after a run of FATE in TREE
# TREE/../missed.txt gets the lines that neither reaches.
set -eu

root=$(cd "$(dirname "$0")/../.." && pwd)
# shellcheck source=ffbuild/common.sh
. "$root/ffbuild/common.sh"
tree=$(cd "$1" && pwd) corpus=$(absolute "$2")
cd "$tree"

# count NAME: write out the counts so far, and start anew
count() {
    find fftools libavcodec libavformat tools -name '*.gcno' -exec "${GCOV:-gcov}" -t {} + > "../$1.gcov" 2> /dev/null
    find . -name '*.gcda' -exec rm {} +
}

replay() {
    rm -rf ../seeds
    mkdir ../seeds
    cd ../seeds
    "$root/tests/fuzz/seeds.sh" "$tree"
    find "$tree" -name '*.gcda' -exec rm {} +
    for target in *; do
        for folder in "$target" "$root/tests/fuzz/findings/$target" "$corpus/$target"; do
            [ ! -d "$folder" ] || find "$folder" -type f -exec "$tree/tests/fuzz/replay" "$target" {} + > /dev/null
        done
    done
}

count fate
(replay)
count fuzz
find fftools libavcodec libavformat tools -type l -name '*.[ch]' | LC_ALL=C sort |
    awk -v missed=../missed.txt -f "$root/tests/fuzz/coverage.awk" - ../fate.gcov ../fuzz.gcov
say "The lines that neither reaches are in ${tree%/*}/missed.txt"
