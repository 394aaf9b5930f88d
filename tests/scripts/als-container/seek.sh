#!/bin/sh
# The ffmpeg command seeks to the sample, up to the last one.
. "$MODULE/tests/scripts/als-container/common.sh"

make_forms
encode units.mp4
encode -ra_distance 0 no-ra.mp4
encode -movflags empty_moov -frag_duration 600000 fragments.mp4

for sample in 2000 12345 $((samples - 1)); do
    wanted=$(part $sample)
    time=$((sample * 125))us
    for file in $forms units.mp4 no-ra.mp4 fragments.mp4; do
        same "$file at $sample" "$wanted" "$(hash_of -err_detect crccheck+explode -ss $time -i "$file" 2>&1)"
    done
done
same "pipe" "$(part 12000)" "$(piped no-ra.als hash_of -ss 1.5 -i - 2>&1)"
same "beyond the end" "$(part $samples)" "$(hash_of -ss 9 -i frames.als 2>&1)"

# Reading starts at the unit that holds the target; without random access, at the start.
for file in $forms units.mp4 no-ra.mp4 fragments.mp4; do
    echo "$file: $(ffprobe -read_intervals 2.1%+#1 -show_entries packet=pts -of csv=p=0 "$file")"
done
