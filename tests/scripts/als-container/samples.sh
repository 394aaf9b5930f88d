#!/bin/sh
# Streams that others wrote: seeks are exact even where units depend on each other.
. "$MODULE/tests/scripts/lib.sh"

cd "$SAMPLES/als"
set -- syntax-*.als long_7_r1.als cd_r2_u2.als cd_r1_u1.als cd_z1_r1_u1.als float-gain_f3_r1.als \
    tail3_g5_a_b_r1.als gaps_z2_r2.als one-sample.als
run tests/api/als-player -n 6 "$@" long_7_r1.mp4 cd.mp4 8bit-gaps_r1.mp4 > "$scratch/raw"
run tests/api/als-parser "$@" | wc -l

for file do
    ffmpeg -i "$file" -c copy "$scratch/copy.mp4"
    run tests/api/als-player -n 6 "$scratch/copy.mp4"
done > "$scratch/copies"
same "$# copies in MP4" "$(head -n $# "$scratch/raw")" "$(cat "$scratch/copies")"
