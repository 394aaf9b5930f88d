#!/bin/sh
# With no -c copy, every way between DSF, DSDIFF and DST keeps the bits and the cover.
. "$MODULE/tests/scripts/dsd-container/common.sh"

dsdgen -n 9408 bare.dff
cover red cover.jpg
expected=$(dsd_md5 -i bare.dff)
for from in dsf dff dst; do
    ffmpeg -i bare.dff -i cover.jpg -map 0 -map 1 -c:v copy in.$from
    for to in dsf dff dst; do
        ffmpeg -i in.$from out.$to 2>&1
        same "$from to $to" "$(dsd_md5 -i out.$to)" "$expected"
        ffmpeg -i out.$to -map 0:v -c copy -f image2 -update 1 out.jpg
        cmp cover.jpg out.jpg
    done
done

echo '# What would change the audio is refused, not ignored'
for option in '-af volume=0.5' '-filter_complex volume=0.5' '-ar 88200' '-ac 1' '-ch_layout mono' \
    '-sample_fmt s32'; do
    # shellcheck disable=SC2086
    fails 'cannot be applied' ffmpeg -i bare.dff $option out.dsf
done
ffmpeg -i bare.dff -ac 2 -ar 352800 out.dsf
fails 'holds only DSD' ffmpeg -f lavfi -i sine=d=0.1 out.dsf
