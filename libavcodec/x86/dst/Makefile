clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/x86/dst/%)

X86ASM-OBJS-$(CONFIG_DST_DECODER)      += x86/dst/dsp.o x86/dst/dsp_init.o x86/dst/pcm.o
X86ASM-OBJS-$(CONFIG_DST_TO_DSD_BSF)   += x86/dst/dsp.o x86/dst/dsp_init.o x86/dst/pcm.o
X86ASM-OBJS-$(CONFIG_DSD_TO_DST_BSF)   += x86/dst/encdsp.o x86/dst/encdsp_init.o
