clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/aarch64/dst/%) $(CLEANSUFFIXES:%=libavcodec/aarch64/dst/enc/%)

OBJS-$(CONFIG_DST_DECODER)             += aarch64/dst/dsp_init.o
OBJS-$(CONFIG_DST_TO_DSD_BSF)          += aarch64/dst/dsp_init.o
OBJS-$(CONFIG_DSD_TO_DST_BSF)          += aarch64/dst/enc/dsp_init.o

NEON-OBJS-$(CONFIG_DST_DECODER)        += aarch64/dst/dsp.o
NEON-OBJS-$(CONFIG_DST_TO_DSD_BSF)     += aarch64/dst/dsp.o
NEON-OBJS-$(CONFIG_DSD_TO_DST_BSF)     += aarch64/dst/enc/dsp.o
