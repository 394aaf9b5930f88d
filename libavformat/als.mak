ALS_COMMON_OBJS = als_tags.o als_window.o dsdtags.o

OBJS-$(CONFIG_ALS_DEMUXER)               += alsdec.o als_header.o als_units.o $(ALS_COMMON_OBJS)
OBJS-$(CONFIG_ALS_MUXER)                 += alsenc.o als_header.o als_mux.o $(ALS_COMMON_OBJS)
OBJS-$(CONFIG_MOV_DEMUXER)               += als_movdec.o als_movtables.o als_oafi.o als_units.o \
                                            $(ALS_COMMON_OBJS)
OBJS-$(CONFIG_MOV_MUXER)                 += als_movenc.o als_header.o als_mux.o $(ALS_COMMON_OBJS)
