#!/bin/sh
# A file that ends early gives its complete frames, and says so.
. "$MODULE/tests/scripts/als-container/common.sh"

# gives FILE SAMPLES MESSAGE
gives() {
    hash_of -i "$1" > got 2> log
    says "$3"
    same "$2 samples" "$(part 0 "$2")" "$(cat got)"
    same "from a pipe" "$(cat got)" "$(piped "$1" hash_of -i - 2> /dev/null)"
    fails truncated hash_of -err_detect explode -i "$1" > /dev/null

    ffmpeg -i "$1" -c copy mended.als 2> /dev/null
    header_of mended.als
    exact mended.als "$(cat got)"
}

make_forms
for file in $forms; do
    next=$(unit_at "$file" 6)
    head -c $((next - 1)) "$file" > short.als
    if [ "$file" = no-ra.als ]; then before=24000; else before=12000; fi
    gives short.als $((before - 500)) 'The file is truncated.*'
    head -c "$next" "$file" > short.als
    gives short.als $before 'The file is truncated.*'
done
head -c 40 frames.als > short.als
fails truncated ffmpeg -i short.als -f null -

encode -movflags faststart whole.mp4
head -c $(($(unit_at whole.mp4 6) - 1)) whole.mp4 > short.mp4
gives short.mp4 11500 'The file is truncated.*'
head -c "$(unit_at whole.mp4 6)" whole.mp4 > short.mp4
gives short.mp4 12000 'The file is truncated.*'

# Between two fragments, only the ALS header shows that more should follow.
encode -movflags empty_moov -frag_duration 700000 whole.mp4
head -c $(($(box_at whole.mp4 moof 3) - 4)) whole.mp4 > short.mp4
gives short.mp4 12000 'The file is truncated.*'

# A killed encoder leaves what a pipe gets: no count, and a CRC that is not set.
encode -f als - | cat > unfinished.als
head -c $(($(unit_at unfinished.als 6) - 1)) unfinished.als > killed.als
gives killed.als 11500 'The file is truncated.*'
head -c "$(unit_at unfinished.als 6)" unfinished.als > killed.als
logs 'no sample count' ffmpeg -v warning -i killed.als -f null -
exact killed.als "$(part 0 12000)"
probe killed.als stream=duration_ts

# The disk fills up, here after 8 or 16 KiB, as the shell counts blocks.
(trap '' XFSZ; ulimit -f 16; fails "$too_large" encode full.als > /dev/null)
hash_of -i full.als > got 2> log
says 'truncated' > /dev/null
kept=$(says '[0-9]+ samples [(]' | cut -d ' ' -f 1)
[ "$kept" -ge 1000 ] || die "only $kept samples are left"
same "full disk" "$(part 0 "$kept")" "$(cat got)"
