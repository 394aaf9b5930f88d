OBJS-$(CONFIG_DSDIFF_DEMUXER)            += dsdiffdec.o
OBJS-$(CONFIG_DSDIFF_MUXER)              += dsdiffenc.o
OBJS-$(CONFIG_DSF_MUXER)                 += dsfenc.o
