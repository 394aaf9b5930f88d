clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/als/*/%)

ALS_SYNTAX_OBJS = als/format/bgmc.o als/format/bgmc_tab.o als/format/block.o als/format/conf.o \
                  als/format/dsp.o als/format/frame.o als/format/layout.o als/format/ltp.o \
                  als/format/mcc.o als/format/original.o als/format/parcor.o als/format/rice.o \
                  als/format/rlslms.o
ALS_CODEC_OBJS  = $(ALS_SYNTAX_OBJS) als_dst_queue.o als/format/crc.o als/format/float.o \
                  als/format/mlz.o als/rlslms/cascade.o als/rlslms/dsp.o als/rlslms/predictor.o \
                  als/rlslms/stage.o als/rlslms/state.o
ALS_SEARCH_OBJS = als/format/encdsp.o als/search/compat.o als/search/entropy.o als/search/lpc.o \
                  als/search/ltp.o als/search/mcc.o als/search/mcc_fit.o als/search/order.o \
                  als/search/plan.o als/search/rlslms.o als/search/signal.o

OBJS-$(CONFIG_ALS_PARSER)              += $(ALS_SYNTAX_OBJS) als/dec/parser.o als/dec/scan.o
OBJS-$(CONFIG_ALS_DECODER)             += $(ALS_CODEC_OBJS) als/dec/codec.o als/dec/frame.o \
                                          als/dec/job.o als/dec/packet.o
OBJS-$(CONFIG_ALS_ENCODER)             += $(ALS_CODEC_OBJS) $(ALS_SEARCH_OBJS) als/enc/codec.o \
                                          als/enc/float.o als/enc/float_scale.o als/enc/header.o \
                                          als/enc/input.o als/enc/options.o als/enc/presets.o \
                                          als/enc/unit.o als/enc/verify.o
