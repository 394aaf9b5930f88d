clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/x86/als/%)

OBJS        += $(patsubst libavcodec/%.c,%.o,$(wildcard libavcodec/x86/als/*.c))
X86ASM-OBJS += $(patsubst libavcodec/%.asm,%.o,$(wildcard libavcodec/x86/als/*.asm))
