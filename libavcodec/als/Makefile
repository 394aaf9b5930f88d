clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/als/*/%)

# The syntax of a frame, and the signal steps that share its files.
ALS_OBJS = als/format/bgmc.o als/format/bgmc_tab.o als/format/block.o als/format/conf.o als/format/dsp.o als/format/frame.o als/format/layout.o als/format/original.o \
           als/format/ltp.o als/format/mcc.o als/format/parcor.o als/format/rice.o als/format/rlslms.o \
           als/rlslms/cascade.o als/rlslms/dsp.o als/rlslms/predictor.o als/rlslms/stage.o als/rlslms/state.o
ALS_CODEC_OBJS = $(ALS_OBJS) als_dst_queue.o als/format/crc.o als/format/float.o als/format/mlz.o

OBJS-$(CONFIG_ALS_PARSER)              += $(ALS_OBJS) als/dec/parser.o als/dec/scan.o
OBJS-$(CONFIG_ALS_DECODER)             += $(ALS_CODEC_OBJS) als/dec/codec.o als/dec/job.o \
                                          als/dec/frame.o als/dec/packet.o
OBJS-$(CONFIG_ALS_ENCODER)             += $(ALS_CODEC_OBJS) als/enc/codec.o als/search/entropy.o \
                                          als/enc/float.o als/enc/float_scale.o als/enc/header.o \
                                          als/enc/input.o als/search/lpc.o als/search/ltp.o \
                                          als/search/mcc.o als/search/mcc_fit.o als/enc/options.o \
                                          als/enc/presets.o als/search/rlslms.o als/search/plan.o \
                                          als/search/compat.o als/search/order.o \
                                          als/search/signal.o als/enc/unit.o als/enc/verify.o \
                                          als/format/encdsp.o
