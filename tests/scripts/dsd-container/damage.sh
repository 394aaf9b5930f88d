#!/bin/sh
# What a user of the ffmpeg command sees of damage; tests/api/dsd-damage.c tries every byte.
. "$MODULE/tests/scripts/dsd-container/common.sh"

frame=9408 # bytes of stereo DSD

to_raw() {
    output=$1
    shift
    ffmpeg "$@" -map 0:a -c copy -bsf:a dst_to_dsd -f data "$output"
}

# is_start FILE: it is the start of the source; print its size
is_start() {
    head -c "$(size_of "$1")" source.raw | cmp - "$1"
    echo "$(size_of "$1") bytes, exact"
}

# Sizes of coded frames depend on the encoder's tuning.
without_positions() { sed 's/, between bytes [0-9]* and [0-9]*//'; }

dsdgen -n 47040 plain.dff
dsdgen -n 47040 -f raw source.raw
remux plain.dff -metadata title=Title coded.dst
remux plain.dff -metadata title=Title plain.dsf
fourth=$(offset_of coded.dst DSTF 4)

echo '# A broken size costs nothing'
cp coded.dst bad.dst
be 8 -1 | poke bad.dst $((fourth + 4))
logs Damaged to_raw out.raw -i bad.dst > message
without_positions < message
cmp source.raw out.raw
fails Damaged ffmpeg -err_detect explode -i bad.dst -f null - > /dev/null
fails Damaged ffmpeg -err_detect explode -i bad.dst -c copy out.dff > /dev/null

echo '# A frame without its header becomes silence, in a copy too'
head -c 100 /dev/zero | poke bad.dst "$fourth"
{
    head -c $((3 * frame)) source.raw
    head -c $frame /dev/zero | tr '\0' i
    tail -c $((6 * frame)) source.raw
} > expected.raw
logs 'Damaged chunk' to_raw out.raw -i bad.dst > message
without_positions < message
cmp expected.raw out.raw
logs 'stored as lost' remux bad.dst copy.dst
logs . to_raw out.raw -i copy.dst > /dev/null
cmp expected.raw out.raw

echo '# Of a channel type and a count that disagree, the sizes tell which is wrong'
cp plain.dsf bad.dsf
be 1 7 | poke bad.dsf 48
logs 'Channel type' to_raw out.raw -v warning -i bad.dsf
cmp source.raw out.raw
cp plain.dsf bad.dsf
be 1 3 | poke bad.dsf 52
fails 'channel count' ffprobe bad.dsf

echo '# Short files'
head -c $((fourth + 100)) coded.dst > short.dst
head -c 30001 plain.dff > short.dff
head -c 30001 plain.dsf > short.dsf
for file in short.dst short.dff short.dsf; do
    logs short to_raw out.raw -i $file
    is_start out.raw
    duration $file
    logs short piped $file to_raw piped.raw -i - > /dev/null
    cmp out.raw piped.raw
    fails short ffmpeg -err_detect explode -i $file -f null - > /dev/null
    fails short ffmpeg -xerror -i $file -f null - > /dev/null
done
for file in coded.dst plain.dsf; do
    head -c $(($(size_of $file) - 15)) $file > short
    logs short to_raw out.raw -i short
    cmp source.raw out.raw
done
{ cat short.dsf; id3_text TIT2 Later | sized id3_header; } > tagged.dsf
printf '\61\165\0' | poke tagged.dsf 20 # 30001
logs short to_raw out.raw -i tagged.dsf
is_start out.raw
describe tagged.dsf 2> /dev/null | grep title
head -c 60 plain.dff > short.dff
fails short ffprobe short.dff

echo '# A writer that has no more room fails, and leaves a file that plays'
limited() (
    trap '' XFSZ
    ulimit -f 40
    "$@"
)
for file in full.dst full.dff full.dsf; do
    fails 'Error' limited remux plain.dff -flush_packets 1 $file > /dev/null
    logs 'did not finish' to_raw out.raw -i $file > message
    sed 's/;.*//' message
    is_start out.raw > /dev/null
    [ "$(size_of out.raw)" -ge 16384 ] || die "little is left of $file"
done

echo '# Other writers leave the sizes at zero'
cp plain.dff zero.dff
be 8 0 | poke zero.dff 4
be 8 0 | poke zero.dff $(($(size_of zero.dff) - 10 * frame - 8))
head -c $((92 + 3 * 8192)) plain.dsf > zero.dsf
be 8 0 0 | poke zero.dsf 12
be 8 0 | poke zero.dsf 64
be 8 0 | poke zero.dsf 84
for file in zero.dff zero.dsf; do
    logs 'did not finish' to_raw out.raw -i $file
    is_start out.raw
    piped $file to_raw piped.raw -i - 2> /dev/null
    cmp out.raw piped.raw
done
