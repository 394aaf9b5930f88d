ALS_DEMUX_OBJS = als_window.o als_tags.o als_units.o
ALS_MUX_OBJS   = als_header.o als_mux.o als_window.o

OBJS-$(CONFIG_ALS_DEMUXER)               += alsdec.o als_header.o $(ALS_DEMUX_OBJS)
OBJS-$(CONFIG_ALS_MUXER)                 += alsenc.o als_tags.o $(ALS_MUX_OBJS)
OBJS-$(CONFIG_MOV_DEMUXER)               += als_movdec.o als_oafi.o $(ALS_DEMUX_OBJS)
OBJS-$(CONFIG_MOV_MUXER)                 += als_movenc.o $(ALS_MUX_OBJS)
