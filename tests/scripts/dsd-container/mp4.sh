#!/bin/sh
# DST goes into MP4 and comes out again.
. "$MODULE/tests/scripts/dsd-container/common.sh"

# The AudioSpecificConfig follows the descriptor's tag and four bytes of length.
config_pos() { echo $(($(offset_of "$1" esds) + 39)); }
config()     { bytes "$1" "$(config_pos "$1")" 8 | hex; }
stream() {
    ffprobe -select_streams a -of csv=p=0 "$1" -show_entries \
        stream=codec_name,codec_tag_string,sample_rate,channels,channel_layout,duration_ts
}

for format in 1:256 5:128 6:64 2:64; do
    dsdgen -c ${format%:*} -r ${format#*:} -n 18816 plain.dff
    remux plain.dff -bsf:a dsd_to_dst in.mp4
    config in.mp4
    stream in.mp4
    same DSD "$(dsd_md5 -i in.mp4)" "$(dsd_md5 -i plain.dff)"
done

remux plain.dff -metadata title=Title coded.dst
for file in out.mp4 out.m4a out.mov; do
    remux coded.dst $file
    same "$file as PCM" "$(audio_md5 pcm_f32le -i $file)" "$(audio_md5 pcm_f32le -i plain.dff)"
    remux $file back.dff
    same "$file to DSDIFF" "$(audio_md5 copy -i back.dff)" "$(audio_md5 copy -i coded.dst)"
    describe back.dff | grep title
done
remux out.mp4 again.mp4
same 'MP4 to MP4' "$(config again.mp4)" "$(config out.mp4)"
remux out.mp4 back.dsf
same 'MP4 to DSF' "$(dsd_md5 -i back.dsf)" "$(dsd_md5 -i plain.dff)"
same seeking "$(audio_md5 pcm_f32le -ss 0.03 -i out.mp4)" "$(audio_md5 pcm_f32le -ss 0.03 -i coded.dst)"
remux coded.dst -movflags frag_every_frame+empty_moov -f mp4 - | cat > fragments.mp4
same fragments "$(piped fragments.mp4 dsd_md5 -i -)" "$(dsd_md5 -i plain.dff)"

echo '# Bytes that are not UTF-8 are taken for ISO 8859-1, in both directions'
remux coded.dst -metadata title="$(printf 'F\374r')" text.mp4
printf '\344\366' | poke text.mp4 $(($(offset_of text.mp4 Für) + 1))
ffprobe -show_entries format_tags=title -of default=nw=1:nk=1:sv=fail text.mp4

echo '# Plain DSD, as DSDDST_Coded = 0 announces it'
dsdgen -n 4704 -f raw frame.raw
chunk DSTF < frame.raw | chunk 'DST ' | form 'DST ' 2822400 SLFTSRGT > disguised.dff
ffmpeg -v fatal -i disguised.dff -c copy plain.mp4
printf '\100' | poke plain.mp4 $(($(config_pos plain.mp4) + 5))
stream plain.mp4
remux plain.mp4 back.dff
same DSD "$(dsd_md5 -i back.dff)" "MD5=$(md5sum < frame.raw | cut -c-32)"

echo '# Configurations that DST does not allow'
cp out.mp4 bad.mp4
printf '\1\300' | poke bad.mp4 $(($(config_pos bad.mp4) + 6))
fails '7 channels' ffprobe bad.mp4
cp out.mp4 bad.mp4
printf '\135\300' | poke bad.mp4 $(($(config_pos bad.mp4) + 2))
fails 3072000 ffprobe bad.mp4
