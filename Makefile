# Drives FFmpeg's own build, in a grafted copy of its source under $(BUILD).
# make help lists the targets.

BUILD ?= build
JOBS  ?= $(shell getconf _NPROCESSORS_ONLN 2> /dev/null || nproc 2> /dev/null || echo 1)
TREE   = $(BUILD)/tree

PARALLEL     = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(JOBS))
MODULE_TESTS = $(basename $(wildcard tests/api/*.c tests/tools/*.c))
HOST_MAKE    = $(MAKE) --no-print-directory -C $(TREE) -f Makefile -f "$(CURDIR)/ffbuild/module.mak" \
               $(PARALLEL) MODULE_TESTS="$(MODULE_TESTS)"

# The same, with the output in a log unless V=1. Each run of make starts it anew.
LOG        = $(BUILD)/make.log
QUIET_MAKE = $(if $(filter-out 0,$(V)),,ffbuild/quiet.sh $(LOG)) $(HOST_MAKE)

# FFmpeg's make runs in another folder.
STAGING = $(if $(DESTDIR),DESTDIR="$(if $(filter /%,$(firstword $(DESTDIR))),,$(CURDIR)/)$(DESTDIR)")

all: graft
	+@test -e $(TREE)/libavutil/version.o || { export FIRST_BUILD=yes; \
	    echo "==> Building FFmpeg with the module; the first time takes a few minutes"; }; \
	$(QUIET_MAKE) all
	@ffbuild/finish.sh $(BUILD)

$(TREE)/ffbuild/config.mak:
	@./configure --build-dir=$(BUILD)

graft: $(TREE)/ffbuild/config.mak
	@ffbuild/graft.sh $(TREE)
	@rm -f $(LOG)

host: graft
	+@$(HOST_MAKE) $(T)

lint: graft
	+@$(HOST_MAKE) -s lint-flags
	@ffbuild/lint.sh $(TREE) $(JOBS) $(FILES)

demo: all
	+@$(QUIET_MAKE) tests/tools/siggen tests/tools/dsdgen tests/tools/kernels
	@tools/demo.sh $(TREE) $(BUILD)/demo "$$INPUT"

deb: all
	+@ffbuild/deb.sh $(BUILD)

zip: all
	@ffbuild/zip.sh $(BUILD)

patches: graft
	@ffbuild/patches.sh $(TREE) $(BUILD)/patches

install: all
uninstall: graft
install uninstall:
	+@$(QUIET_MAKE) $@ $(STAGING)
	@echo "==> $(if $(filter install,$@),Installed in,Removed from) $(DESTDIR)$$(sed -n 's/^prefix=//p' $(TREE)/ffbuild/config.mak)"

clean:
	+@test ! -e $(TREE)/ffbuild/config.mak || { ffbuild/graft.sh $(TREE) && $(HOST_MAKE) -s clean; }
	@rm -f $(addprefix $(BUILD)/,ffmpeg ffprobe alsarchive ffmpeg.exe ffprobe.exe alsarchive.exe)

# Only a folder that configure has set up, and that holds no other Makefile.
distclean:
	@test ! -e $(BUILD)/configure.log || test -e $(BUILD)/Makefile || rm -rf $(BUILD)

help:
	@printf '  %-29s %s\n' \
	    'make, make all'               'build ffmpeg, ffprobe and alsarchive in build/' \
	    'make demo [INPUT=FILE]'       'encode, decode and compare; print sizes and speed' \
	    'make install, uninstall'      "under configure's --prefix; DESTDIR=DIR stages it" \
	    'make deb'                     'build a Debian package' \
	    'make zip'                     'pack the programs of a build for Windows' \
	    'make patches'                 'write a patch series to build/patches' \
	    'make clean, distclean'        'remove what was compiled, or the whole build folder' \
	    'make fate [SAMPLES=DIR]'      "run the tests; ONLY='dst-%' and SKIP= choose some" \
	    'make fate-list'               'name the tests; make fate-NAME runs one' \
	    'make fate-matrix [TARGETS=]'  'run them on each FFmpeg version and kind of machine' \
	    'make fate-asan'               'run them under the address and undefined-behaviour sanitizers' \
	    'make fate-tsan'               'run those of threads under ThreadSanitizer' \
	    'make fate-host'               "run FFmpeg's own tests on a --full build" \
	    'make fuzz, fuzz-short'        'run each fuzzer for FUZZ_SECONDS, or for FUZZ_RUNS inputs' \
	    'make coverage'                'print how much of each source file the tests and fuzzers reach' \
	    'make lint [FILES=...]'        'run the compiler, clang-tidy and shellcheck on our files' \
	    'make bench [CORPUS=DIR]'      'compare speed and size with other codecs' \
	    'make bench-docs'              'the same, and put the tables and the chart into docs/' \
	    'make graft'                   'only bring build/tree up to date with the module' \
	    'make host T=TARGET'           "make a target of FFmpeg's own Makefile" \
	    'make help'                    'print this text' \
	    'BUILD=DIR, JOBS=N'            'another build folder; the number of jobs' \
	    'V=1'                          'show every command, in place of writing build/make.log'

include tests/fate.mak
-include tools/bench/Makefile tests/fuzz.mak

.PHONY: all graft host lint demo deb zip patches help install uninstall clean distclean
