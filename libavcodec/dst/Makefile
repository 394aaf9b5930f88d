clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/dst/%)

DST_OBJS        = als_dst_workers.o dst/arith.o dst/crc.o dst/header.o dst/queue.o dst/table.o
DST_UNPACK_OBJS = $(DST_OBJS) dst/dsp.o dst/model.o dst/unpack.o
DST_PACK_OBJS   = $(DST_OBJS) dst/enc.o dst/enc_covariance.o dst/enc_filter.o dst/enc_fit.o \
                  dst/enc_ptable.o dst/encdsp.o

OBJS-$(CONFIG_DST_DECODER)             += $(DST_UNPACK_OBJS) dst/dec.o dsd.o
OBJS-$(CONFIG_DST_TO_DSD_BSF)          += $(DST_UNPACK_OBJS) dst/bsf_common.o bsf/dst_to_dsd.o
OBJS-$(CONFIG_DSD_TO_DST_BSF)          += $(DST_PACK_OBJS) dst/bsf_common.o bsf/dsd_to_dst.o
