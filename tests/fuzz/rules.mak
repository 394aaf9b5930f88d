# Read after FFmpeg's Makefile and ffbuild/module.mak, inside the grafted tree.

OWN_OBJS := $(patsubst %.c,%.o,$(shell find fftools libavcodec libavformat tools -type l -name '*.c'))

FUZZ_OBJS = $(addprefix tests/fuzz/,alloc.o als.o archive.o common.o dsd.o encoder.o play.o sacd.o) \
            $(filter-out %/main.o,$(ALSARCHIVE_OBJS))

FUZZ_WRAPS = fsync posix_memalign malloc realloc free avcodec_alloc_context3

tests/fuzz/fuzzer: FUZZ_ENGINE = -fsanitize=fuzzer
tests/fuzz/fuzzer tests/fuzz/replay: %: %.o $(FUZZ_OBJS) $(FF_STATIC_DEP_LIBS)
	$(LD) $(LDFLAGS) $(LDEXEFLAGS) $(FUZZ_WRAPS:%=-Wl,--wrap=%) $(FUZZ_ENGINE) \
	    $(LD_O) $(filter %.o,$^) $(MODULE_LIBS)

# In a clang build with AddressSanitizer, the module's own code also gets UBSan
# and libFuzzer's counters. FFmpeg's does not: it is not free of undefined
# behaviour, and its coverage would only distract the fuzzer. Comparisons are
# traced where magic numbers and sizes are parsed, not in the loops over samples.
ifeq ($(findstring clang,$(CC_IDENT)) $(filter -fsanitize=address,$(LDFLAGS)),clang -fsanitize=address)
PARSING_OBJS := $(filter libavformat/% libavcodec/als/format/conf% %/source.o %/readers.o %/original.o,$(OWN_OBJS))

$(OWN_OBJS):     CFLAGS += -O2 -fsanitize=undefined -fno-sanitize-recover=all \
                           -fsanitize-coverage=inline-8bit-counters,pc-table
$(PARSING_OBJS): CFLAGS += -fsanitize-coverage=trace-cmp
endif

ifneq ($(filter --coverage,$(LDFLAGS)),)
$(OWN_OBJS): CFLAGS += -O1 --coverage
endif

module-tests: $(if $(filter Linux,$(shell uname -s)$(EXESUF)),tests/fuzz/replay)

-include $(wildcard tests/fuzz/*.d)
