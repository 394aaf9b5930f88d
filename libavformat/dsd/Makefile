clean::
	$(RM) $(CLEANSUFFIXES:%=libavformat/dsd/%)

DSD_ID3_OBJS   = dsd/id3dec.o dsd/id3parse.o dsd/id3frame.o als_dst_text.o
DSD_MUXER_OBJS = dsd/output.o dsd/id3enc.o dsd/id3frame.o als_dst_text.o

OBJS-$(CONFIG_DSDIFF_DEMUXER)            += dsd/dsdiffdec.o dsd/dsdiffdec_chunk.o dsd/dsdiffdec_dst.o dsd/track.o \
                                            dsd/dsdiffdec_header.o dsd/dsdiffdec_index.o dsd/dsdiffdec_recover.o \
                                            dsd/dsdiffdec_meta.o dsd/dsdiff.o $(DSD_ID3_OBJS)
OBJS-$(CONFIG_DSDIFF_MUXER)              += dsd/dsdiffenc.o dsd/dsdiffenc_meta.o dsd/dsdiff.o dsd/align.o \
                                            $(DSD_MUXER_OBJS)
OBJS-$(CONFIG_DSF_MUXER)                 += dsd/dsfenc.o $(DSD_MUXER_OBJS)
OBJS-$(CONFIG_SACD_DEMUXER)              += dsd/sacddec.o dsd/sacd_frame.o dsd/sacd_recover.o dsd/sacd_sector.o \
                                            dsd/sacd_text.o dsd/sacd_toc.o dsd/track.o
OBJS-$(CONFIG_ISO_MEDIA)                 += dsd/mov.o
