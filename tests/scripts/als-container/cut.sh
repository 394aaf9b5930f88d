#!/bin/sh
# A copy of a part has a true header, and no CRC.
. "$MODULE/tests/scripts/als-container/common.sh"

make_forms
for file in frames.als header.als; do
    for out in cut.als cut.mp4; do
        ffmpeg -i $file -c copy -t 1 $out
        header_of $out
        exact $out "$(part 0 8000)"
        ffmpeg -i $file -ss 1.9 -c copy $out
        header_of $out
        exact $out "$(part 16000)"
    done
done

# A raw file starts with the whole unit; an edit list hides what is too much.
ffmpeg -ss 1.1 -i frames.als -c copy cut.als
exact cut.als "$(part 8000)"
le32 $(((samples - 8000) * 4)) > size
data=$(LC_ALL=C grep -abo -m 1 data cut.als | head -n 1 | cut -d : -f 1)
same "size in the WAVE header" "$(peek size 0 4)" "$(peek cut.als $((data + 4)) 4)"
for file in frames.als no-ra.als; do
    ffmpeg -ss 2.1 -i $file -c copy cut.mp4
    exact cut.mp4 "$(part 16800)"
    same "seek" "$(part 20800)" "$(hash_of -ss 0.5 -i cut.mp4 2>&1)"
done

ffmpeg -i no-ra.als -c copy -t 1 cut.als
exact cut.als "$(part 0 8000)"
ffmpeg -i frames.als -c copy -t 1 -movflags empty_moov cut.mp4
header_of cut.mp4
exact cut.mp4 "$(part 0 8000)"
