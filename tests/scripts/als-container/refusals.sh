#!/bin/sh
# What a muxer cannot store truly, it refuses.
. "$MODULE/tests/scripts/als-container/common.sh"

encode in.als
encode in.mp4
encode -ra_distance 0 -af atrim=end_sample=8000 no-ra.als

for format in matroska nut wav avi caf; do
    fails 'cannot hold ALS' ffmpeg -i in.mp4 -c copy -f $format out
done
fails 'Cannot store' ffmpeg -i in.wav -c copy out.als
fails 'Cannot store' ffmpeg -i in.als -map 0 -map 0 -c copy out.als

for out in out.als out.mp4; do
    fails 'cannot be joined' ffmpeg -stream_loop 1 -i in.als -c copy $out
    exact $out
    fails 'cannot be joined' ffmpeg -stream_loop 1 -i no-ra.als -c copy $out
    fails 'needs the audio before it' ffmpeg -i no-ra.als -ss 0.4 -copyinkf -c copy $out
done

# A full disk, where the system can show one.
if [ -w /dev/full ]; then
    for format in als mp4; do
        fails 'No space left' encode -f $format /dev/full > /dev/null
    done
fi
