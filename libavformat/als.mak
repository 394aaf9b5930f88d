OBJS-$(CONFIG_ALS_DEMUXER)               += alsdec.o
OBJS-$(CONFIG_ALS_MUXER)                 += alsenc.o
