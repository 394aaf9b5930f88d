#!/bin/sh
# Output that cannot seek keeps its exact length, and says how.
. "$MODULE/tests/scripts/als-container/common.sh"

for options in '-unit_sizes 1' '-unit_sizes 0' '-ra_distance 0'; do
    # shellcheck disable=SC2086 # two words
    encode -v warning $options -f als - 2> log | cat > piped.als
    says 'The output cannot seek.*'
    header_of piped.als
    probe piped.als stream=duration_ts
    exact piped.als
    same "from a pipe" "$source" "$(piped piped.als hash_of -i - 2>&1)"

    # A copy into a file is what the encoder would have written there.
    # shellcheck disable=SC2086
    encode $options direct.als
    [ "$options" = '-unit_sizes 0' ] || options='-unit_sizes 1'
    # shellcheck disable=SC2086
    piped piped.als ffmpeg -i - -c copy $options copy.als
    cmp direct.als copy.als
done

# The CRC in the tag is checked.
printf 00000000 | poke piped.als $(($(size_of piped.als) - 40))
logs 'CRC mismatch' ffmpeg -i piped.als -f null - > /dev/null
says 'CRC mismatch'

# A whole copy needs no tag; in a cut one the tag overrides the header.
encode whole.als
ffmpeg -i whole.als -c copy -f als - | cmp - whole.als
ffmpeg -i whole.als -c copy -t 1 -f als - | cat > cut.als
exact cut.als "$(part 0 8000)"
same "from a pipe" "$(part 0 8000)" "$(piped cut.als hash_of -i - 2>&1)"

encode -v warning -movflags empty_moov -frag_duration 600000 -f mp4 - 2> log | cat > piped.mp4
says 'The output cannot seek.*'
exact piped.mp4
same "from a pipe" "$source" "$(piped piped.mp4 hash_of -i - 2>&1)"
