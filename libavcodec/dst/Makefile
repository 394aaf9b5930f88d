clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/dst/%) $(CLEANSUFFIXES:%=libavcodec/dst/enc/%)

DST_OBJS        = als_dst_queue.o dst/arith.o dst/crc.o dst/header.o dst/slot.o dst/table.o
DST_UNPACK_OBJS = $(DST_OBJS) dst/dsp.o dst/model.o dst/unpack.o
DST_PACK_OBJS   = $(DST_OBJS) dst/enc/pack.o dst/enc/covariance.o dst/enc/filter.o dst/enc/fit.o \
                  dst/enc/ptable.o dst/enc/dsp.o

OBJS-$(CONFIG_DST_DECODER)             += $(DST_UNPACK_OBJS) dst/dec.o dsd.o
OBJS-$(CONFIG_DST_TO_DSD_BSF)          += $(DST_UNPACK_OBJS) bsf/dst_common.o bsf/dst_to_dsd.o
OBJS-$(CONFIG_DSD_TO_DST_BSF)          += $(DST_PACK_OBJS) bsf/dst_common.o bsf/dsd_to_dst.o
