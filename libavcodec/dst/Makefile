clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/dst/%)

OBJS-$(CONFIG_DST_DECODER)             += dst/dec.o dsd.o
OBJS-$(CONFIG_DST_TO_DSD_BSF)          += bsf/dst_to_dsd.o
OBJS-$(CONFIG_DSD_TO_DST_BSF)          += bsf/dsd_to_dst.o
