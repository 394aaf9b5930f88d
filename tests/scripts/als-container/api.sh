#!/bin/sh
# The libraries as a player and a parser use them, and sizes beyond 32 bits.
. "$MODULE/tests/scripts/als-container/common.sh"

make_forms
encode units.mp4
encode -ra_distance 0 no-ra.mp4
encode -movflags empty_moov -frag_duration 600000 fragments.mp4
encode -movflags dash+global_sidx -frag_duration 300000 sidx.mp4
encode -ra_distance 0 -movflags dash+global_sidx -frag_duration 300000 no-ra-sidx.mp4
encode -max_order 100 -frame_length 64 -ra_distance 1 short-units.als
ffmpeg -i in.wav -c:a als -rlslms 1 -frame_length 500 -ra_distance 8 rlslms.mp4

for file in $forms short-units.als ./*.mp4; do
    same "$file" "$source" "$(run tests/api/als-player "$file")"
done
# shellcheck disable=SC2086 # one word per file
run tests/api/als-parser $forms
run tests/api/als-large
