#!/bin/sh
# One wrong entry in the tables of an MP4 file costs at most its unit, and is reported.
. "$MODULE/tests/scripts/als-container/common.sh"

# survives POSITION VALUE MESSAGE HASH
survives() {
    cp whole.mp4 damaged.mp4
    be32 "$2" | poke damaged.mp4 "$1"
    hash_of -i damaged.mp4 > got 2> log
    says "$3"
    same "audio" "$4" "$(cat got)"
    fails "$3" hash_of -err_detect explode -i damaged.mp4 > /dev/null
}

encode whole.mp4
mended='The sample tables are damaged.*'
sizes=$(($(box_at whole.mp4 stsz) + 16))
size=$(peek whole.mp4 $((sizes + 20)) 4)

for wrong in 0 $((size + 1)) 0x0FFFFFFF 0xFFFFFFFF; do
    survives $((sizes + 20)) "$wrong" "$mended" "$source"
done
survives $((sizes + 20)) $((size - 1)) 'Damaged unit at [0-9.]+ s' "$(muted 5 6)"
survives $((sizes + 48)) 0 "$mended" "$(hash_of -i in.wav -af atrim=end_sample=24000,apad=whole_len=$samples)"
survives $(($(box_at whole.mp4 stco) + 32)) 0x7FFFFFFF "$mended" "$source"
survives $(($(box_at whole.mp4 stts) + 16)) 0x7000000 "$mended" "$source"

# The limits on the header hold here too.
cp whole.mp4 damaged.mp4
be32 0xFFFFFFFF | poke damaged.mp4 $(($(box_at whole.mp4 ALS) + 12))
fails 'channel count' ffmpeg -i damaged.mp4 -f null -
