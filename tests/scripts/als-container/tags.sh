#!/bin/sh
# Tags that taggers put around a raw file change nothing.
. "$MODULE/tests/scripts/als-container/common.sh"

id3v2() {
    printf 'ID3\003\000\000\000\000\001\000TIT2\000\000\000\006\000\000\003T\356tle'
    zeros 112
}

id3v1() {
    printf TAG
    zeros 90
    printf 1999
    zeros 31
}

# ape SIZE: one item of that size
ape() {
    for flags in 0xA0000000 0x80000000; do
        printf APETAGEX
        for field in 2000 $(($1 + 46)) 1 $flags 0 0; do le32 "$field"; done
        [ $flags = 0xA0000000 ] || break
        le32 "$1"
        printf '\002\000\000\000Cover\000'
        zeros "$1"
    done
}

make_forms
for file in $forms; do
    { id3v2; cat "$file"; id3v1; } > id3
    { cat "$file"; ape 100000; } > long
    { id3v2; cat "$file"; ape 10; id3v1; } > all
    for tagged in id3 long all; do
        same "$file, $tagged" "$source" "$(hash_of -v warning -i $tagged 2>&1)"
        same "from a pipe" "$source" "$(piped $tagged hash_of -v warning -i - 2>&1)"
    done
    same "bit rate" "$(probe "$file" stream=bit_rate)" "$(probe all stream=bit_rate)"
    same "seek" "$(part 24800)" "$(hash_of -ss 3.1 -i all 2>&1)"
done
ffprobe -show_entries format_tags=title -of csv=p=0:sv=fail all

{ cat frames.als; zeros 77; } > junk.als
logs 'after the last frame' ffmpeg -v warning -i junk.als -f null -
exact junk.als
{ cat frames.als; zeros 60000; } > junk.als
logs 'after the last frame' piped junk.als ffmpeg -v warning -i - -f null - > /dev/null
