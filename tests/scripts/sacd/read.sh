#!/bin/sh
# Every kind of image gives the frames that went in.
. "$MODULE/tests/scripts/sacd/common.sh"

sound two 2 7
sound five 5 3
sound six 6 4
two=$(dsd_md5 -i two.dff) five=$(dsd_md5 -i five.dff) six=$(dsd_md5 -i six.dff)
name() { ffprobe -show_entries format=format_name -of csv=p=0 "$1"; }

for size in 2048 2054 2064; do
    echo "# Sectors of $size bytes"
    sacdgen disc.bin -s $size two.dst six.dst
    same 'found by content' "$(name disc.bin)" sacd
    same 'DST, six channels' "$(dsd_md5 -i disc.bin)" "$six"
    same 'DST, stereo' "$(dsd_md5 -area stereo -i disc.bin)" "$two"
    sacdgen disc.iso -s $size -p 16 two.dff five.dst
    same 'DST, five channels' "$(dsd_md5 -area multichannel -i disc.iso)" "$five"
    same 'plain, 3 in 16' "$(dsd_md5 -area stereo -i disc.iso)" "$two"
done
sacdgen plain.iso -p 14 two.dff
same 'plain, 3 in 14' "$(dsd_md5 -i plain.iso)" "$two"
same 'PCM' "$(audio_md5 pcm_f32le -i plain.iso)" "$(audio_md5 pcm_f32le -i two.dff)"
sacdgen wide.iso six.dff
same 'plain, six channels' "$(dsd_md5 -i wide.iso)" "$six"

echo '# Two areas'
sacdgen both.iso -t 4+1 -t 2 two.dst -t 1+2 -t 1 six.dst
ffprobe -show_entries program=program_id:program_tags:program_stream=index:chapter=start,end,time_base \
    -of flat=h=0 both.iso
ffprobe -show_entries stream=codec_name,sample_rate,channel_layout,start_pts,duration_ts -of csv=p=0 both.iso | grep ',.*,' | sort -u
ffprobe -show_entries packet=stream_index,pts -of csv=p=0 both.iso | paste -s -d ' ' -
ffmpeg -area all -i both.iso -map 0:a:0 six.dsf -map 0:a:1 two.dst.dff
same 'in one run' "$(dsd_md5 -i six.dsf) $(dsd_md5 -i two.dst.dff)" "$six $two"
same 'the frames as they are' "$(packets -area stereo both.iso)" "$(packets two.dst)"

echo '# The lead-in'
{ raw_dsd -i two.dff | tail -c $((3 * 2 * FRAME)); raw_dsd -i two.dff; } > expected
raw_dsd -lead_in 1 -i plain.iso | cmp - expected
ffprobe -lead_in 1 -show_entries chapter=start,end -of csv=p=0 plain.iso

echo '# Another kind of .iso is left to its own demuxer'
ffmpeg -f lavfi -i sine=d=1 -f wav other.iso
name other.iso

echo '# Refusals'
fails 'no multichannel area' ffprobe -area multichannel plain.iso
fails 'pipe' piped plain.iso ffprobe -
fails 'Not an SACD' ffprobe -f sacd two.dff
head -c 1200000 /dev/zero > empty.iso
fails 'Not an SACD' ffprobe empty.iso
