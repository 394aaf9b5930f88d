#!/bin/sh
# The encoder compresses, to the same bytes on any machine. Each limit is about 2% above what it reaches.
. "$MODULE/tests/scripts/dst/common.sh"

# check SIGNAL RATE BYTES: ten stereo frames take no more
check() {
    run tests/tools/dsdgen -t "$1" -r "$2" in.dff
    pack in.dff out.dff
    size=$(wc -c < out.dff)
    [ "$size" -le "$3" ] || die "$1 at $2: $size bytes, above $3"
    same "$1 at $2" "$(audio_md5 copy -i out.dff -bsf:a dst_to_dsd)" "$(audio_md5 copy -i in.dff)" > /dev/null
    echo "$1 at $2: at most $3 bytes, $(audio_md5 copy -i out.dff)"
}

check music    64  34700
check music   256 126000
check tone     64  33300
check changes  64  37100
check silence  64    710
