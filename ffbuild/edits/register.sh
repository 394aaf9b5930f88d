# shellcheck shell=sh disable=SC2016
# Register the module's components, and rename FFmpeg's own two decoders.

edit configure
replace 'als_decoder_select=' 'als_stock_decoder_select='
before 'als_stock_decoder_select=' <<'END'
als_encoder_select="als_decoder"
END
before 'aiff_muxer_select=' <<'END'
als_demuxer_select="als_parser"
dsdiff_muxer_select="dsd_to_dst_bsf dst_to_dsd_bsf"
dsf_muxer_select="dst_to_dsd_bsf"
END

edit libavcodec/alsdec.c
replace 'ff_als_decoder' 'ff_als_stock_decoder'
replace '.p.name         = "als",' '.p.name         = "als_stock",'

edit libavcodec/dstdec.c
replace 'ff_dst_decoder' 'ff_dst_stock_decoder'
replace '.p.name         = "dst",' '.p.name         = "dst_stock",'

# The first decoder listed for a codec ID is its default.
edit libavcodec/allcodecs.c
before 'ff_als_decoder;' <<'END'
extern const FFCodec ff_als_encoder;
END
after 'ff_als_decoder;' <<'END'
extern const FFCodec ff_als_stock_decoder;
END
after 'ff_dst_decoder;' <<'END'
extern const FFCodec ff_dst_stock_decoder;
END

edit libavcodec/parsers.c
if host_is 7; then parser=AVCodecParser; else parser=FFCodecParser; fi
before ' ff_amr_parser;' <<END
extern const $parser ff_als_parser;
END

edit libavcodec/bitstream_filters.c
before ' ff_dts2pts_bsf;' <<'END'
extern const FFBitStreamFilter ff_dsd_to_dst_bsf;
extern const FFBitStreamFilter ff_dst_to_dsd_bsf;
END

edit libavcodec/Makefile
replace 'OBJS-$(CONFIG_ALS_DECODER)      ' 'OBJS-$(CONFIG_ALS_STOCK_DECODER)'
replace 'OBJS-$(CONFIG_DST_DECODER)      ' 'OBJS-$(CONFIG_DST_STOCK_DECODER)'
after 'include $(SRC_PATH)/libavcodec/aac/Makefile' <<'END'
include $(SRC_PATH)/libavcodec/als/Makefile
include $(SRC_PATH)/libavcodec/dst/Makefile
-include $(SRC_PATH)/libavcodec/$(ARCH)/als/Makefile
-include $(SRC_PATH)/libavcodec/$(ARCH)/dst/Makefile
END

edit libavformat/allformats.c
after ' ff_alp_muxer;' <<'END'
extern const FFInputFormat  ff_als_demuxer;
extern const FFOutputFormat ff_als_muxer;
END
before ' ff_dsf_demuxer;' <<'END'
extern const FFInputFormat  ff_dsdiff_demuxer;
extern const FFOutputFormat ff_dsdiff_muxer;
END
after ' ff_dsf_demuxer;' <<'END'
extern const FFOutputFormat ff_dsf_muxer;
END

edit libavformat/Makefile
before 'OBJS-$(CONFIG_ALP_DEMUXER)' <<'END'
include $(SRC_PATH)/libavformat/als/Makefile
include $(SRC_PATH)/libavformat/dsd/Makefile
END

edit Makefile
after 'include $(SRC_PATH)/fftools/Makefile' <<'END'
include $(SRC_PATH)/tools/alsarchive/Makefile
END

edit tests/checkasm/Makefile
after 'AVCODECOBJS-$(CONFIG_ALAC_DECODER)' <<'END'
AVCODECOBJS-$(CONFIG_ALS_DECODER)       += alsdsp.o alsrlslms.o
AVCODECOBJS-$(CONFIG_ALS_ENCODER)       += alsencdsp.o
AVCODECOBJS-$(CONFIG_DST_DECODER)       += dstdsp.o
AVCODECOBJS-$(CONFIG_DSD_TO_DST_BSF)    += dstencdsp.o
END

edit tests/checkasm/checkasm.h
after 'void checkasm_check_alacdsp(void);' <<'END'
void checkasm_check_alsdsp(void);
void checkasm_check_alsencdsp(void);
void checkasm_check_alsrlslms(void);
void checkasm_check_dstdsp(void);
void checkasm_check_dstencdsp(void);
END

edit tests/checkasm/checkasm.c
before '#if CONFIG_ALAC_DECODER' <<'END'
    #if CONFIG_ALS_DECODER
        { "alsdsp", checkasm_check_alsdsp },
        { "alsrlslms", checkasm_check_alsrlslms },
    #endif
    #if CONFIG_ALS_ENCODER
        { "alsencdsp", checkasm_check_alsencdsp },
    #endif
    #if CONFIG_DST_DECODER
        { "dstdsp", checkasm_check_dstdsp },
    #endif
    #if CONFIG_DSD_TO_DST_BSF
        { "dstencdsp", checkasm_check_dstencdsp },
    #endif
END
