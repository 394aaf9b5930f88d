#!/bin/sh
# The streams of the MPEG reference encoder whose names match a pattern give
# their manifest's hashes, without a message.
# usage: streams.sh PATTERN INPUT_OPTIONS...
# shellcheck source=tests/scripts/lib.sh
. "$MODULE/tests/scripts/lib.sh"

pattern=$1
shift
awk -F '\t' -v pattern="$pattern" 'NR > 1 && $1 ~ pattern { print $1, $4, $6 }' \
    "$SAMPLES/als/MANIFEST.tsv" > list
[ -s list ] || die "no stream matches $pattern"

while read -r file format md5; do
    if [ "$format" = f32 ]; then codec=pcm_f32le; else codec=pcm_s32le; fi
    got=$(audio_md5 $codec -err_detect explode "$@" -i "$SAMPLES/als/$file" 2>&1)
    [ "$got" = "MD5=$md5" ] || die "$file: $got"
done < list
echo exact
