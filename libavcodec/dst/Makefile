clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/dst/%)

DST_OBJS        = dst/arith.o dst/crc.o dst/header.o dst/model.o dst/queue.o dst/table.o
DST_UNPACK_OBJS = $(DST_OBJS) dst/dsp.o dst/unpack.o

OBJS-$(CONFIG_DST_DECODER)             += $(DST_UNPACK_OBJS) dst/dec.o dsd.o
OBJS-$(CONFIG_DST_TO_DSD_BSF)          += $(DST_UNPACK_OBJS) dst/packing.o bsf/dst_to_dsd.o
OBJS-$(CONFIG_DSD_TO_DST_BSF)          += bsf/dsd_to_dst.o
