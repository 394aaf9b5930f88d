#!/bin/sh
# Areas across the 4 GiB mark and past 8 GiB, in a sparse file.
. "$MODULE/tests/scripts/sacd/common.sh"

sound two 2 30
sound six 6 3
for size in 2048 2064; do
    sacdgen disc.iso -s $size -t 20 -t 10 -o $((4294967296 / size - 60)) two.dff -t 1 -t 2 -o 4200000 six.dst
    same "$size, stereo" "$(dsd_md5 -area stereo -i disc.iso)" "$(dsd_md5 -i two.dff)"
    same "$size, multichannel" "$(dsd_md5 -i disc.iso)" "$(dsd_md5 -i six.dff)"
    raw_dsd -i two.dff | tail -c $((10 * 2 * FRAME)) > expected
    raw_dsd -area stereo -track 2 -i disc.iso | cmp - expected
    ffprobe -track 2 -read_intervals '%+#2' -show_entries packet=pos -of csv=p=0 disc.iso | awk '{ print int($1 / 2^30) " GiB" }'
    rm disc.iso
done
