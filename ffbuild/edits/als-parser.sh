# shellcheck shell=sh disable=SC2016
# Register the ALS parser.

edit libavcodec/Makefile
after 'include $(SRC_PATH)/libavcodec/aac/Makefile' <<'END'
include $(SRC_PATH)/libavcodec/als/Makefile
END

edit libavcodec/parsers.c
before ' ff_amr_parser;' <<END
extern const ${host_parser_type:?} ff_als_parser;
END

# Only the first frame of a random-access unit is a key frame.
edit libavcodec/codec_desc.c
within '= "mp4als",'
replace 'AV_CODEC_PROP_INTRA_ONLY | ' ''
