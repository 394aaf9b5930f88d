#!/bin/sh
# The benchmark, on a tiny corpus. Times and peers vary, so only our own rows are listed.
. "$MODULE/tests/scripts/lib.sh"

bench() {
    MP4ALS='' SACD_EXTRACT='' LENGTH=1 RUNS=1 CORPUS=$1 "$MODULE/tools/bench/run.sh" "$tree" out
}

mkdir corpus empty
run tests/tools/siggen -n 3000 music "corpus/a song.wav"
run tests/tools/dsdgen -n 4704 corpus/track.dff
echo text > corpus/notes.txt

bench corpus > output 2> messages
awk -F ' *[|] *' '/^[|] (ALS|DST|Plain)/ { print $2 }' output
! grep -iwE 'nan|inf' out/performance.md out/performance.svg || die "a figure is not a number"

ffmpeg -i "corpus/a song.wav" -bitexact plain.wav
ffmpeg -i plain.wav -c:a als -compression_level 3 3.als
same 'size at level 3' "$(awk '$2 == "level" && $3 == 3 { print $4 }' out/results.tsv)" "$(($(wc -c < 3.als)))"
same 'points and legend entries of ours' "$(grep -cE '<circle .*#(0072b2|009e73)' out/performance.svg)" 14

fails 'no audio in empty' bench empty
fails 'does not exist' bench absent > /dev/null
