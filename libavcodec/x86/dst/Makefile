clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/x86/dst/%) $(CLEANSUFFIXES:%=libavcodec/x86/dst/enc/%)

X86ASM-OBJS-$(CONFIG_DST_DECODER)      += x86/dst/dsp.o x86/dst/dsp_init.o x86/dst/pcm.o
X86ASM-OBJS-$(CONFIG_DST_TO_DSD_BSF)   += x86/dst/dsp.o x86/dst/dsp_init.o x86/dst/pcm.o
X86ASM-OBJS-$(CONFIG_DSD_TO_DST_BSF)   += x86/dst/enc/dsp.o x86/dst/enc/dsp_init.o
