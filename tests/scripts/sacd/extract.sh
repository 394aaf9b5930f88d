#!/bin/sh
# sacd_extract reads the images of sacdgen, and finds in them what we find.
# usage: extract.sh PROGRAM
. "$MODULE/tests/scripts/sacd/common.sh"
extract=$1

# compare WHAT AREA SACDGEN_ARGUMENT...: its edit master beside our copy of the area
compare() {
    what=$1 area=$2
    shift 2
    sacdgen disc.iso -d 0=Album "$@"
    rm -rf Album
    LC_ALL=C.UTF-8 "$extract" "$([ "$area" = stereo ] && echo -2 || echo -m)" -e -i disc.iso > log 2>&1
    find Album -name '*.dff' -exec mv {} master.dff ';'
    same "$what" "$(dsd_md5 -i master.dff)" "$(dsd_md5 -area "$area" -lead_in 1 -i disc.iso)"
    same "$what, tracks" "$(tracks master.dff)" "$(tracks -area "$area" -lead_in 1 disc.iso)"
}

tracks() { ffprobe -show_entries chapter=start_time:chapter_tags -of flat "$@" | grep -iE 'start_time|\.(title|composer)=' | sort; }

mixed_sound
sound five 5 3
sound six 6 3
set -- -t 8+1 -x '1=Pr\xe9lude' -x 4=Writer -t 11 -x 1=Two
compare 'DST, stereo' stereo "$@" mixed.dst six.dst
compare 'DST, six channels' multichannel "$@" mixed.dst six.dst
compare 'DST, five channels' multichannel -a 0 "$@" five.dst
compare 'plain, 3 in 14' stereo "$@" mixed.dff
compare 'plain, 3 in 16' stereo -p 16 "$@" mixed.dff
compare 'Shift-JIS' stereo -c 3 -t 9 -x '1=\x95\x5c\x8c\xbb' -t 9 -x 1=Two mixed.dst
compare 'above 4 GiB' stereo -o 2100000 "$@" mixed.dst
