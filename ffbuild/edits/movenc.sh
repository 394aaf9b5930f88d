# shellcheck shell=sh
# Mend two faults of the MP4 muxer.

edit libavformat/movenc.c
# A descriptor of 32 KiB or more would fail an assertion of level 2 in avio_w8().
within 'static void put_descr('
replace '(size >> (7 * i)) | 0x80' '(size >> (7 * i) & 0x7F) | 0x80'
# It crashes here if it had no memory for the array of headers.
if "${host_mov_has_headers:?}"; then
    within 'static void mov_free('
    replace 'j < track->stsd_count;' 'track->extradata && j < track->stsd_count;'
fi
