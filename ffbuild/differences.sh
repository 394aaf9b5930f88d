# shellcheck shell=sh disable=SC2034 # the edits use these
# All that the edits must know of the differences between FFmpeg's versions; the C
# files have libavcodec/als_dst_host.h. Each is read off the source, not its version.
: "${tree:?}" "${original:?}"

# if_source FILE TEXT THEN ELSE: print THEN if FFmpeg's own FILE holds TEXT
if_source() {
    [ -e "$original/$1" ] && folder=$original || folder=$tree
    if grep -qsF -e "$2" "$folder/$1"; then echo "$3"; else echo "$4"; fi
}

host_parser_type=$(if_source libavcodec/parsers.c FFCodecParser FFCodecParser AVCodecParser)

# The encoder's context, as a member of OutputStream.
host_encoder=$(if_source fftools/ffmpeg.h '} Encoder;' 'enc->enc_ctx' enc_ctx)

# Pointers to the header of a MOVTrack and to its size. Later hosts keep an array of headers.
host_mov_has_headers=$(if_source libavformat/movenc.h stsd_count true false)
host_mov_header=$(if_source libavformat/movenc.h stsd_count \
    'track->extradata, track->extradata_size' '&track->vos_data, &track->vos_len')

# The MP4 demuxer takes a track's last frame for a padded one.
host_mov_trims_end=$(if_source libavformat/mov.c first_discard_sample true false)
