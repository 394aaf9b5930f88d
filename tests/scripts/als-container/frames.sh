#!/bin/sh
# Units are split into frames, and frames are grouped again whatever their times.
. "$MODULE/tests/scripts/als-container/common.sh"

copy() { run tests/api/client copy "$@"; }

# Without random access, a sample has as many frames as the packet had.
facts() {
    header_of "$1" | cut -d : -f 2
    probe "$1" stream=duration_ts
    [ "$file" = no-ra.als ] || probe "$1" packet=pts,size
}

make_forms
encode units.mp4
encode -ra_distance 1 single.mp4
encode -movflags empty_moov -frag_duration 600000 -f mp4 - > no-count.mp4

for file in frames.als units.mp4; do
    ffprobe -show_entries packet=pts,duration,flags -of csv=p=0 "$file" | sed -n '1,5p; $p' | paste -s -d ' ' -
done

# At 8000 Hz a millisecond is 8 samples, which divides neither a frame nor the length.
for file in $forms units.mp4 single.mp4 no-count.mp4; do
    for suffix in als mp4; do
        ffmpeg -i "$file" -c copy "want.$suffix"
        want=$(facts "want.$suffix")
        for kind in exact zero rounded none; do
            for units in 0 1; do
                copy $units $kind 0 "$file" "got.$suffix"
                exact "got.$suffix" > /dev/null
                same "$file to $suffix, units $units, times $kind" "$(facts "got.$suffix")" "$want" > /dev/null
            done
        done
    done
    header_of got.mp4 | sed "s/got.mp4/$file/"
done

# In a cut, the header does not say which frame is the last.
for kind in zero rounded; do
    for file in single.mp4 units.mp4; do
        copy 0 $kind 8 $file cut.mp4
        exact cut.mp4 "$(part 4000)"
        probe cut.mp4 stream=duration_ts
    done
done
fails 'does not begin' copy 0 exact 2 units.mp4 cut.mp4

# Some writers make a sample of each frame. Without prediction, a frame reads the same anywhere in a unit.
encode -ra_distance 1 -max_order 0 short.mp4
bytes 4 | poke short.mp4 $(($(box_at short.mp4 ALS) + 17))
exact short.mp4
same 'a sample for each frame' "$source" "$(run tests/api/client play short.mp4)"
ffprobe -show_entries packet=pts,duration,flags -read_intervals '0.4%+#3' -of csv=p=0 short.mp4 | paste -s -d ' ' -
ffmpeg -i short.mp4 -c copy copy.als
exact copy.als

# Silence parses at any length.
ffmpeg -i in.wav -af apad=pad_len=1001 -c:a als -frame_length 500 -movflags empty_moov -f mp4 - > silent.mp4
fails 'cannot be told' copy 0 rounded 0 silent.mp4 copy.als

# A damaged unit goes out whole, and is copied whole.
cp units.mp4 damaged.mp4
zeros 300 | tr '\0' '\377' | poke damaged.mp4 $(($(unit_at units.mp4 1) + 900))
ffprobe -show_entries packet=duration -of csv=p=0 damaged.mp4 | sed -n 4,6p | paste -s -d ' ' -
copy 0 zero 0 damaged.mp4 copy.als
same 'damaged unit' "$(muted 1 2)" "$(hash_of -als_units 0 -i copy.als 2> /dev/null)"

# Frames that a program drops are noticed.
fails 'follows one that ended' ffmpeg -als_units 0 -i frames.als -c copy -bsf:a 'noise=drop=eq(n\,5)' copy.als

for times in '0 4500 4500' '4100 4500 9000' '4500 4500 99999' '4100 4500 5999' '25000 25000 99999'; do
    # shellcheck disable=SC2086 # three words
    echo "seek within $times: $(run tests/api/client bounds frames.als $times), $(run tests/api/client bounds no-ra.als $times)"
done
