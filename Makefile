# Drives FFmpeg's own build, in a grafted copy of its source under $(BUILD).
# make help lists the targets.

BUILD ?= build
JOBS  ?= $(shell getconf _NPROCESSORS_ONLN)
TREE   = $(BUILD)/tree

PARALLEL     = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(JOBS))
MODULE_TESTS = $(basename $(wildcard tests/api/*.c tests/tools/*.c))
HOST_MAKE    = $(MAKE) --no-print-directory -C $(TREE) -f Makefile -f "$(CURDIR)/ffbuild/module.mak" \
               $(PARALLEL) MODULE_TESTS="$(MODULE_TESTS)"

# FFmpeg's make runs in another folder.
STAGING = $(if $(DESTDIR),DESTDIR="$(if $(filter /%,$(firstword $(DESTDIR))),,$(CURDIR)/)$(DESTDIR)")

all: graft
	@test -e $(TREE)/libavutil/version.o || echo "==> Building FFmpeg with the module; the first time takes a few minutes"
	+@$(HOST_MAKE) all
	@ffbuild/finish.sh $(BUILD)

$(TREE)/ffbuild/config.mak:
	@./configure --build-dir=$(BUILD)

graft: $(TREE)/ffbuild/config.mak
	@ffbuild/graft.sh $(TREE)

host: graft
	+@$(HOST_MAKE) $(T)

lint: graft
	+@$(HOST_MAKE) -s lint-flags
	@ffbuild/lint.sh $(TREE) $(JOBS) $(FILES)

demo: all
	+@$(HOST_MAKE) tests/tools/siggen tests/tools/dsdgen tests/tools/kernels
	@tools/demo.sh $(TREE) $(BUILD)/demo "$$INPUT"

deb: all
	+@ffbuild/deb.sh $(BUILD)

patches: graft
	@ffbuild/patches.sh $(TREE) $(BUILD)/patches

install: all
uninstall: graft
install uninstall:
	+@$(HOST_MAKE) $@ $(STAGING)

clean:
	+@test ! -e $(TREE)/ffbuild/config.mak || { ffbuild/graft.sh $(TREE) && $(HOST_MAKE) -s clean; }
	@rm -f $(addprefix $(BUILD)/,ffmpeg ffprobe alsarchive)

# Only a folder that configure has set up, and that holds no other Makefile.
distclean:
	@test ! -e $(BUILD)/configure.log || test -e $(BUILD)/Makefile || rm -rf $(BUILD)

help:
	@printf '  %-25s %s\n' \
	    'make'                     'build ffmpeg, ffprobe and alsarchive in build/' \
	    'make demo [INPUT=FILE]'   'encode, decode and compare; print sizes and speed' \
	    'make fate [SAMPLES=DIR]'  'run the tests; make fate-NAME runs one, fate-list names them' \
	    'make fate-host'           "run FFmpeg's own tests on a --full build" \
	    'make lint [FILES=...]'    'run the compiler, clang-tidy and shellcheck on our files' \
	    'make bench [CORPUS=DIR]'  'compare speed and size with other codecs' \
	    'make fuzz'                'run the fuzzers' \
	    'make install, uninstall'  "under configure's --prefix; DESTDIR=DIR stages it" \
	    'make deb'                 'build a Debian package' \
	    'make patches'             'write a patch series to build/patches' \
	    'make host T=TARGET'       "make a target of FFmpeg's own Makefile" \
	    'make clean, distclean'    'remove what was compiled, or the whole build folder' \
	    'BUILD=DIR, JOBS=N, V=1'   'another build folder, the number of jobs, full commands'

include tests/fate.mak
-include tools/bench/Makefile tests/fuzz.mak

.PHONY: all graft host lint demo deb patches help install uninstall clean distclean
