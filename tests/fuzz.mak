# Fuzzing and FATE under the sanitizers, which need clang, and coverage, which needs gcc; see docs/internals/testing.md.

ASAN_BUILD ?= $(BUILD)-asan
TSAN_BUILD ?= $(BUILD)-tsan
GCOV_BUILD ?= $(BUILD)-coverage
CLANG      ?= clang
# More options for the configure of those builds, such as --ffmpeg=DIR.
SANITIZER_OPTIONS ?=
# 0 leaves out the search for leaks as each program ends, which is half the time of a short run.
LEAKS ?= 1

FUZZ_TARGETS ?= als_decoder als_parser als_demuxer als_encoder dst_decoder dsdiff_demuxer dst_to_dsd dsd_to_dst \
                sacd_demuxer concat wav_demuxer alsarchive
FUZZ_SECONDS ?= 600
FUZZ_RUNS    ?= 500

# These run other builds or scripts, and none of the module's code that the rest does not.
ASAN_SKIP = setup-% docs-% bench%

# The tests that use threads through the API, in all four directions.
TSAN_TESTS = workers als-packets als-enc-api dst-api-%

# Only the libraries, with only the module. ThreadSanitizer cannot see into assembly.
TSAN_COMPONENTS = --disable-asm --disable-programs --disable-avdevice --disable-avfilter --disable-swscale \
    --disable-swresample --disable-everything --enable-decoder=als,als_stock,dst,dst_stock,dsd_msbf \
    --enable-encoder=als --enable-bsf=dst_to_dsd,dsd_to_dst --enable-demuxer=als,dsdiff,sacd \
    --enable-muxer=als,dsdiff,dsf

HOST_MAKE += -f "$(CURDIR)/tests/fuzz/rules.mak"

SANITIZER_CONFIGURE = ./configure --build-dir=$(1) --minimal --cc=$(CLANG) --assert-level=2 \
    --optflags='-O1 -gline-tables-only -fno-omit-frame-pointer' --disable-stripping \
    --extra-cflags=-Wno-implicit-const-int-float-conversion \
    --extra-cflags=-fsanitize=$(2) --extra-ldflags=-fsanitize=$(2) $(SANITIZER_OPTIONS)

# A report ends the program at once, with a status that no test takes for a refusal.
SANITIZER_ENV = ASAN_OPTIONS=abort_on_error=1:allow_addr2line=1:detect_leaks=$(LEAKS) \
                LSAN_OPTIONS="print_suppressions=0:suppressions='$(CURDIR)/tests/fuzz/leaks.txt'" \
                UBSAN_OPTIONS=abort_on_error=1:print_stacktrace=1 \
                TSAN_OPTIONS=abort_on_error=1:halt_on_error=1

$(ASAN_BUILD)/tree/ffbuild/config.mak:
	$(call SANITIZER_CONFIGURE,$(ASAN_BUILD),address)

$(TSAN_BUILD)/tree/ffbuild/config.mak:
	$(call SANITIZER_CONFIGURE,$(TSAN_BUILD),thread) $(TSAN_COMPONENTS)

$(GCOV_BUILD)/tree/ffbuild/config.mak:
	./configure --build-dir=$(GCOV_BUILD) --cc=gcc --extra-ldflags=--coverage $(SANITIZER_OPTIONS)

fate-asan: $(ASAN_BUILD)/tree/ffbuild/config.mak
	+@$(SANITIZER_ENV) $(MAKE) --no-print-directory BUILD=$(ASAN_BUILD) fate SKIP='$(ASAN_SKIP) $(SKIP)'

fate-tsan: $(TSAN_BUILD)/tree/ffbuild/config.mak
	+@$(SANITIZER_ENV) $(MAKE) --no-print-directory BUILD=$(TSAN_BUILD) fate ONLY='$(or $(ONLY),$(TSAN_TESTS))'

fuzz-programs: $(ASAN_BUILD)/tree/ffbuild/config.mak
	+@$(MAKE) --no-print-directory BUILD=$(ASAN_BUILD) host T='ffmpeg alsarchive $(filter tests/tools/%,$(MODULE_TESTS)) tests/fuzz/fuzzer'

fuzz: fuzz-programs
	@tests/fuzz/run.sh $(ASAN_BUILD) long $(FUZZ_SECONDS) $(FUZZ_TARGETS)

fuzz-short: fuzz-programs
	@tests/fuzz/run.sh $(ASAN_BUILD) short $(FUZZ_RUNS) $(FUZZ_TARGETS)

coverage: $(GCOV_BUILD)/tree/ffbuild/config.mak
	@find $(GCOV_BUILD)/tree -name '*.gcda' -exec rm {} +
	+@$(MAKE) --no-print-directory BUILD=$(GCOV_BUILD) fate SKIP='$(ASAN_SKIP) $(SKIP)'
	@tests/fuzz/coverage.sh $(GCOV_BUILD)/tree $(ASAN_BUILD)/fuzz/corpus

.PHONY: coverage fate-asan fate-tsan fuzz fuzz-programs fuzz-short
