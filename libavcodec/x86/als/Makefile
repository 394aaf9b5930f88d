clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/x86/als/*/%)

ALS_X86_OBJS = x86/als/format/dsp.o x86/als/format/dsp_entropy.o x86/als/format/dsp_init.o \
               x86/als/rlslms/rls.o x86/als/rlslms/dsp_init.o x86/als/rlslms/nlms.o

X86ASM-OBJS-$(CONFIG_ALS_PARSER)       += $(ALS_X86_OBJS)
X86ASM-OBJS-$(CONFIG_ALS_DECODER)      += $(ALS_X86_OBJS)
X86ASM-OBJS-$(CONFIG_ALS_ENCODER)      += $(ALS_X86_OBJS) x86/als/format/encdsp.o x86/als/format/encdsp_entropy.o \
                                          x86/als/format/encdsp_init.o
