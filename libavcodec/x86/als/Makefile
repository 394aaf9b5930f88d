clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/x86/als/%)

ALS_X86_OBJS = x86/als/dsp.o x86/als/dsp_entropy.o x86/als/dsp_init.o \
               x86/als/rlslms_dsp.o x86/als/rlslms_init.o x86/als/rlslms_nlms.o

X86ASM-OBJS-$(CONFIG_ALS_PARSER)       += $(ALS_X86_OBJS)
X86ASM-OBJS-$(CONFIG_ALS_DECODER)      += $(ALS_X86_OBJS)
X86ASM-OBJS-$(CONFIG_ALS_ENCODER)      += $(ALS_X86_OBJS) x86/als/encdsp.o x86/als/encdsp_entropy.o \
                                          x86/als/encdsp_init.o
