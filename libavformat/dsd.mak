OBJS-$(CONFIG_DSDIFF_DEMUXER)            += dsdiffdec.o dsdiffdec_chunk.o dsdiffdec_dst.o \
                                            dsdiffdec_header.o dsdiffdec_index.o \
                                            dsdiffdec_meta.o dsdiff.o dsdtags.o
OBJS-$(CONFIG_DSDIFF_MUXER)              += dsdiffenc.o dsdiffenc_meta.o dsdiff.o \
                                            dsdmux.o dsdtags.o id3v2enc.o
OBJS-$(CONFIG_DSF_MUXER)                 += dsfenc.o dsdmux.o dsdtags.o id3v2enc.o
OBJS-$(CONFIG_ISO_MEDIA)                 += isom_dst.o
