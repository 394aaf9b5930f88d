#!/bin/sh
# The build has the filters that audio work expects.
. "$MODULE/tests/scripts/lib.sh"

for level in 0 5; do
    run tests/tools/siggen -r 8000 -n 5001 -s $((level + 1)) music $level.wav
    ffmpeg -i $level.wav -c:a als -compression_level $level $level.m4a
    ffmpeg -i $level.wav -f s16le - >> both.raw
done
ffmpeg -i 0.m4a -i 5.m4a -filter_complex concat=v=0:a=1 joined.als
same concat "$(audio_md5 pcm_s16le -i joined.als)" "$(audio_md5 pcm_s16le -f s16le -ch_layout stereo -i both.raw)"
same amovie "$(audio_md5 pcm_s16le -f lavfi -i amovie=5.m4a)" "$(audio_md5 pcm_s16le -i 5.wav)"

for filter in showspectrumpic=s=64x32:legend=0 showwavespic=s=64x32; do
    ffmpeg -i joined.als -lavfi $filter picture.png
    ffprobe -show_entries stream=codec_name,width,height -of csv=p=0 picture.png
done
