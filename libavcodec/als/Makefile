clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/als/%)

OBJS += $(patsubst libavcodec/%.c,%.o,$(wildcard libavcodec/als/*.c))
