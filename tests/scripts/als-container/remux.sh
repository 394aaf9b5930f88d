#!/bin/sh
# Stream copy between raw files and every kind of MP4.
. "$MODULE/tests/scripts/als-container/common.sh"

make_forms
for file in $forms; do
    original=$file
    [ "$file" = no-ra.als ] || original=frames.als
    for copy in copy.mp4 copy.m4a copy.mov; do
        ffmpeg -i "$file" -c copy $copy
        ffmpeg -i $copy -c copy back.als
        cmp "$original" back.als
        ! grep -aq btrt $copy || die "$copy has a btrt box"
    done
    exact copy.mov
    echo "$file: $(probe copy.mp4 stream=nb_frames) MP4 samples"
done

# The header is final even where it is written first.
for flags in faststart empty_moov delay_moov frag_keyframe dash+global_sidx hybrid_fragmented; do
    duration=600000
    [ $flags != faststart ] || duration=0
    encode -movflags $flags -frag_duration $duration "$flags.mp4"
    exact "$flags.mp4"
    ffmpeg -i "$flags.mp4" -c copy back.als
    cmp frames.als back.als
done

# Bundles of frames keep their durations in fragments too.
ffmpeg -i no-ra.als -c copy -movflags empty_moov -frag_duration 900000 bundles.mp4
exact bundles.mp4
ffmpeg -i bundles.mp4 -c copy back.als
cmp no-ra.als back.als

for file in video.mp4 video.mov video.m4a; do
    ffmpeg -f lavfi -i color=s=16x16:r=5:d=3 -i frames.als -c:v mpeg4 -c:a copy $file
    exact $file
    same "seek" "$(part 20000)" "$(hash_of -ss 2.5 -i $file 2>&1)"
done

# A gap in the timestamps adds no samples, and one sample is not taken for PCM.
ffmpeg -i frames.als -c copy -bsf:a 'setts=ts=TS+gt(N\,3)*77' gap.mp4
exact gap.mp4
encode -af atrim=end_sample=1 one.mp4
exact one.mp4 "$(part 0 1)"
