clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/aarch64/als/*/%)

ALS_AARCH64_OBJS = aarch64/als/format/dsp_init.o aarch64/als/rlslms/dsp_init.o
ALS_NEON_OBJS    = aarch64/als/format/dsp.o aarch64/als/format/dsp_entropy.o \
                   aarch64/als/rlslms/nlms.o aarch64/als/rlslms/rls.o

OBJS-$(CONFIG_ALS_PARSER)              += $(ALS_AARCH64_OBJS)
OBJS-$(CONFIG_ALS_DECODER)             += $(ALS_AARCH64_OBJS)
OBJS-$(CONFIG_ALS_ENCODER)             += $(ALS_AARCH64_OBJS) aarch64/als/format/encdsp_init.o

NEON-OBJS-$(CONFIG_ALS_PARSER)         += $(ALS_NEON_OBJS)
NEON-OBJS-$(CONFIG_ALS_DECODER)        += $(ALS_NEON_OBJS)
NEON-OBJS-$(CONFIG_ALS_ENCODER)        += $(ALS_NEON_OBJS) aarch64/als/format/encdsp.o \
                                          aarch64/als/format/encdsp_entropy.o aarch64/als/format/encdsp_real.o
