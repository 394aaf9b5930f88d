#!/bin/sh
# Every form of a raw file: from a file and a pipe, its parameters, its timestamps.
. "$MODULE/tests/scripts/als-container/common.sh"

make_forms
for file in $forms; do
    exact "$file"
    same "$file from a pipe" "$source" "$(piped "$file" hash_of -i - 2>&1)"
    probe "$file" stream=codec_name,sample_fmt,sample_rate,channels,bits_per_raw_sample,duration_ts

    audio=$(($(size_of "$file") - $(unit_at "$file" 0)))
    same "bit rate" $(((audio * 8 * 8000 + samples / 2) / samples)) "$(probe "$file" stream=bit_rate)"
    probe "$file" packet=pts,duration,flags | sed -n '1,2p;$p'
done

# Opening reads one packet, and decodes none.
ffprobe -v debug frames.als 2> log
says 'frames:[0-9]+'

# Without a sample count, the WAVE header gives the length of the last frame, or only one fits.
encode -file_type raw bare.als
encode -file_type raw -ra_distance 0 bare-no-ra.als
for file in frames.als none.als no-ra.als bare.als bare-no-ra.als; do
    cp $file unknown.als
    be32 0xFFFFFFFF | poke unknown.als 8
    exact unknown.als
    same "from a pipe" "$source" "$(piped unknown.als hash_of -i - 2>&1)"
    probe unknown.als stream=duration_ts
done

cp frames.als misnamed.wav
ffprobe -show_entries format=format_name -of csv=p=0 misnamed.wav
cp in.wav misnamed.als
fails 'Not an ALS file' ffmpeg -f als -i misnamed.als -f null -

# Empty audio is a valid raw file.
encode -af atrim=end_sample=0 empty.als
header_of empty.als
exact empty.als "MD5=$(md5sum < /dev/null | cut -c 1-32)"
fails 'There is no audio' encode -af atrim=end_sample=0 empty.mp4
