clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/als/%)

# The syntax of a frame, and the signal steps that share its files.
ALS_OBJS = als/bgmc.o als/bgmc_tab.o als/block.o als/conf.o als/dsp.o als/frame.o als/layout.o \
           als/ltp.o als/mcc.o als/parcor.o als/rice.o als/rlslms.o als/rlslms_cascade.o \
           als/rlslms_dsp.o als/rlslms_stage.o als/rlslms_state.o
ALS_CODEC_OBJS = $(ALS_OBJS) als_dst_workers.o als/crc.o als/float.o als/mlz.o

OBJS-$(CONFIG_ALS_PARSER)              += $(ALS_OBJS) als/parser.o als/scan.o
OBJS-$(CONFIG_ALS_DECODER)             += $(ALS_CODEC_OBJS) als/dec.o als/dec_ahead.o \
                                          als/dec_frame.o als/dec_packet.o
OBJS-$(CONFIG_ALS_ENCODER)             += $(ALS_CODEC_OBJS) als/enc.o als/enc_entropy.o \
                                          als/enc_float.o als/enc_float_scale.o als/enc_header.o \
                                          als/enc_input.o als/enc_lpc.o als/enc_ltp.o \
                                          als/enc_mcc.o als/enc_mcc_fit.o als/enc_options.o \
                                          als/enc_presets.o als/enc_rlslms.o als/enc_search.o \
                                          als/enc_search_compat.o als/enc_search_order.o \
                                          als/enc_search_signal.o als/enc_unit.o als/enc_verify.o \
                                          als/encdsp.o
