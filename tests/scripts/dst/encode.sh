#!/bin/sh
# The encoder's streams hold the source, obey the rules for encoders, suit
# FFmpeg's own decoder, and do not depend on the CPU level or the threads.
. "$MODULE/tests/scripts/dst/common.sh"

# check SIGNAL CHANNELS RATE FRAMES
check() {
    run tests/tools/dsdgen -t "$1" -c "$2" -r "$3" -n $(($3 * 147 * $4 / 2)) in.dff
    pack in.dff out.dff
    lawful out.dff
    equal "$*" "$(dsd_md5 1 -i in.dff)" "$(file_md5 decoded.raw)"
    # dst_stock misreads uncoded frames.
    if [ "$(count uncoded)" = 0 ]; then
        equal "$*" "$(pcm_md5 -c:a dst_stock -i out.dff)" "$(pcm_md5 -i out.dff)"
    fi
    echo "$1, $2 x $3: $(count frames) frames, $(count uncoded) uncoded"
}

steady() {
    for setting in $settings; do
        pack in.dff again.dff "threads=${setting#*:}" -cpuflags "${setting%:*}"
        cmp out.dff again.dff
    done
}

check music   2  64 20
steady
[ "$(count 'order above 120')" -gt 0 ] || die "no long filter"
check changes 2  64 20
steady
check changes 1  64 30
check music   3  64  2
check changes 4  64  4
check music   5  64  2
check changes 6  64  4
steady
check music   2 128  2
check changes 1 256  4
check music   6 256  1
steady
check music   2  32  3
check changes 1 512  2
check noise   2  64  4
check silence 6  64  2
check tone    6  64  2
echo "equal channels share a filter in $(count 'shared filter') frames, a Ptable in $(count 'shared Ptable')"

pack in.dff bare.dff crc=0
lawful bare.dff
echo "checksums: $(grep -ao DSTC out.dff | wc -l | tr -d ' '), with crc=0: $(grep -ac DSTC bare.dff || :)"

run tests/tools/dsdgen -n 5000 in.dff
run tests/tools/dsdgen -n 5000 -f raw in.raw
ffmpeg -i in.dff -c copy -bsf:a dsd_to_dst out.dff
dd if=/dev/zero bs=$((2 * (2 * 4704 - 5000))) count=1 2> /dev/null | tr '\0' i >> in.raw
same "filled with 0x69" "$(file_md5 in.raw)" "$(dsd_md5 1 -f iff -i out.dff)"

run tests/tools/dsdgen -n 100 -c 8 in.dff
fails 'does not allow' pack in.dff out.dff
run tests/tools/dsdgen -n 100 -r 1024 in.dff
fails 'Cannot encode' pack in.dff out.dff
