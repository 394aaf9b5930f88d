#!/bin/sh
# The dsdiff demuxer gives all that the iff demuxer gives. usage: dsdiff-iff.sh [samples]
. "$MODULE/tests/scripts/dsd-container/common.sh"

facts() {
    ffprobe -select_streams a -of flat "$@" -show_entries \
        stream=codec_name,codec_tag,sample_rate,channels,time_base:stream_tags:format_tags | sort
    ffprobe -select_streams a -of flat "$@" -show_entries stream=channel_layout
}

compare() {
    describe "$1" | grep -q 'format_name="dsdiff"' || die "$1 does not go to dsdiff"
    [ "$(audio_md5 copy -i "$1")" = "$(audio_md5 copy -f iff -i "$1")" ] || die "$1: other packets"
    facts "$1" > ours
    # iff passes ISO 8859-1 on as it is, which ffprobe shows as U+FFFD.
    facts -f iff "$1" | grep -v -e unknown -e "$(printf '\357\277\275')" > theirs
    ! grep -vxFf ours theirs || die "$1: the lines above are missing"
}

if [ "${1:-}" = samples ]; then
    for file in "$SAMPLES"/dst/box-*.dff "$SAMPLES"/dst/dst-*.dff "$SAMPLES"/dst/*plain*.dff; do
        compare "$file"
        echo "${file##*/}"
    done
    exit
fi

dsdgen -c 6 -n 14112 plain.dff
remux plain.dff -metadata title=Title -metadata artist=Ωmega -metadata comment=Odd \
    -metadata operator_name=Somebody -metadata:s absolute_start_time=01h:02m:03s:4 \
    -metadata:s comment_time='2024-05-17 09:30' coded.dst
{
    printf Name | chunk NAME
    printf Author | chunk AUTH
    printf Note | chunk ANNO
    printf Owner | chunk '(c) '
    dsdgen -n 1001 -f raw - | chunk 'DSD '
} | form 'DSD ' 3072000 SLFTSRGT > text.dff

for file in plain.dff coded.dst text.dff; do
    compare $file
    same "$file as PCM" "$(audio_md5 pcm_f32le -i $file)" "$(audio_md5 pcm_f32le -f iff -i $file)"
    cat theirs
done
same 'stock decoder' "$(audio_md5 pcm_f32le -c:a dst_stock -i coded.dst)" "$(audio_md5 pcm_f32le -i plain.dff)"

times_of() { ffprobe -show_entries packet=pts,dts,duration,size,pos -of csv=p=0 "$@" | cut -d, -f1-5; }
same times "$(times_of coded.dst | grep .)" "$(times_of -f iff coded.dst | grep .)"
same seeking "$(audio_md5 pcm_f32le -ss 0.02 -i coded.dst)" "$(audio_md5 pcm_f32le -f iff -ss 0.02 -i coded.dst)"
same 'seeking in plain DSD' "$(audio_md5 pcm_f32le -ss 0.02 -i plain.dff)" \
    "$(audio_md5 pcm_f32le -i plain.dff -af atrim=start_sample=7056)"

# A pipe's output, which has no length
remux coded.dst -f dsdiff - > streamed.dff
same streamed "$(audio_md5 copy -f iff -i streamed.dff)" "$(audio_md5 copy -i coded.dst)"

echo '# A list of formats that allows iff allows DSDIFF'
for list in wav,iff dsdiff; do
    ffprobe -format_whitelist $list -show_entries format=format_name -of csv=p=0 coded.dst
done
fails whitelist ffprobe -format_whitelist wav,dsf coded.dst

echo '# A packet of plain DSD decodes to at most 192000 bytes'
dsdgen -c 6 -r 256 -n 18816 large.dff
ffprobe -show_entries packet=size -of csv=p=0 large.dff | sort -u
