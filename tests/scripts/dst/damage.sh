#!/bin/sh
# What the ffmpeg command makes of a damaged frame, with and without checksums.
. "$MODULE/tests/scripts/dst/common.sh"

run tests/tools/dsdgen in.dff
run tests/tools/dsdgen -f raw concealed.raw
dd if=/dev/zero bs=9408 count=1 2> /dev/null | tr '\0' i |
    dd of=concealed.raw bs=9408 seek=3 conv=notrunc 2> /dev/null

# spoil FILE: overwrite some of the fourth frame's code
spoil() {
    position=$(ffprobe -show_entries packet=pos -of csv=p=0 "$1" | sed -n 's/^\([0-9][0-9]*\).*/\1/p' | sed -n 4p)
    dd if=/dev/zero of="$1" bs=1 seek=$((position + 1000)) count=16 conv=notrunc 2> /dev/null
}

# Without a checksum, the cause depends on the encoder's bytes.
for crc in 1 0; do
    echo "crc=$crc"
    pack in.dff bad.dff crc=$crc
    spoil bad.dff
    {
        logs Damaged ffmpeg -i bad.dff -c copy -bsf:a dst_to_dsd plain.dff
        logs Damaged ffmpeg -i bad.dff -c:a pcm_f32le bad.wav
        logs Damaged ffmpeg -err_detect ignore_err -i bad.dff -f null -
        fails Damaged ffmpeg -err_detect explode -i bad.dff -f null -
        fails Damaged ffmpeg -err_detect explode -i bad.dff -c copy out.dsf
        fails Damaged ffmpeg -i bad.dff -c copy -bsf:a dst_to_dsd=err_detect=explode -f null -
    } > messages
    sed 's/its .* does/it does not end with its data/' messages
    same DSD "$(file_md5 concealed.raw)" "$(dsd_md5 1 -i plain.dff)"
    same PCM "$(pcm_md5 -i plain.dff)" "$(pcm_md5 -i bad.wav)"
done

echo "a filter that the muxer inserts"
pack in.dff bad.dff crc=1
spoil bad.dff
logs Damaged ffmpeg -err_detect ignore_err -i bad.dff out.dsf
logs Damaged ffmpeg -i bad.dff -err_detect ignore_err out.dsf
fails Damaged ffmpeg -i bad.dff -err_detect explode out.dsf
ffmpeg -i bad.dff -c copy bad.mp4
fails Damaged ffmpeg -err_detect explode -i bad.mp4 out.dsf > /dev/null
logs inserted ffmpeg -v verbose -threads 3 -i bad.dff out.dsf
logs inserted ffmpeg -v verbose -threads 3 -i in.dff -threads:a 1 out.dst
