clean::
	$(RM) $(CLEANSUFFIXES:%=libavformat/als/%)

ALS_COMMON_OBJS = als/ape.o als/describe.o als/header.o als/tags.o als/window.o als_dst_text.o

OBJS                                     += als/hooks.o
OBJS-$(CONFIG_ALS_DEMUXER)               += als/rawdec.o als/recovery.o als/split.o \
                                            als/units.o $(ALS_COMMON_OBJS)
OBJS-$(CONFIG_ALS_MUXER)                 += als/rawenc.o als/measure.o als/output.o \
                                            als/tagsenc.o $(ALS_COMMON_OBJS)
OBJS-$(CONFIG_MOV_DEMUXER)               += als/movdec.o als/movtables.o als/oafi.o als/split.o \
                                            als/units.o $(ALS_COMMON_OBJS)
OBJS-$(CONFIG_MOV_MUXER)                 += als/movenc.o als/measure.o als/output.o \
                                            $(ALS_COMMON_OBJS)

SHLIBOBJS-$(CONFIG_ALS_PARSER)           += als/conf.o
