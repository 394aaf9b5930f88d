# The hooks of the ffmpeg command; included by fftools/Makefile.

ALS_DST_HOOKS = $(patsubst $(SRC_PATH)/%.c,%.o,$(wildcard $(SRC_PATH)/fftools/als_dst/*.c))
OBJS-ffmpeg  += $(ALS_DST_HOOKS)

$(ALS_DST_HOOKS): | fftools/als_dst
OUTDIRS += fftools/als_dst

clean::
	$(RM) $(CLEANSUFFIXES:%=fftools/als_dst/%)
