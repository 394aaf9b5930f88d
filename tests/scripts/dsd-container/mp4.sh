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
printf 'title=F\374r' > title
remux coded.dst -/metadata title text.mp4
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

echo '# A configuration that DST does not allow costs only its own track'
remux coded.dst -map 0 -map 0 two.mp4
cp two.mp4 bad.mp4
printf '\1\300' | poke bad.mp4 $(($(config_pos bad.mp4) + 6))
logs '7 channels' ffprobe -show_entries stream=codec_name -of csv=p=0 bad.mp4
cp two.mp4 bad.mp4
printf '\135\300' | poke bad.mp4 $(($(config_pos bad.mp4) + 2))
logs 3072000 ffmpeg -i bad.mp4 -map 0:1 good.dsf
same 'the other track' "$(dsd_md5 -i good.dsf)" "$(dsd_md5 -i plain.dff)"
fails decoder ffmpeg -i bad.mp4 -map 0:0 -f null - > /dev/null

echo '# 512 x 44100 Hz fits in DSDIFF alone'
head -c 37632 /dev/zero | tr '\0' i | chunk 'DSD ' | form 'DSD ' 22579200 'C   ' > fast.dff
remux fast.dff fast.dst
same DSD "$(dsd_md5 -i fast.dst)" "$(dsd_md5 -i fast.dff)"
fails 'no room' remux fast.dst fast.mp4

echo '# Durations and times that are missing or rounded change nothing'
for change in duration=0 'duration=4586:ts=TS-mod(TS\,353)'; do
    for flags in 0 frag_every_frame+empty_moov; do
        remux coded.dst -bsf:a "setts=$change" -movflags $flags out.mp4
        same "$change" "$(dsd_md5 -i out.mp4) $(duration out.mp4)" "$(dsd_md5 -i plain.dff) 18816"
    done
    for file in out.dst out.dsf; do
        remux coded.dst -bsf:a "setts=$change" $file
        same $file "$(dsd_md5 -i $file) $(duration $file)" "$(dsd_md5 -i plain.dff) 18816"
    done
done
