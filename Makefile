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
	@for program in ffmpeg ffprobe alsarchive; do ln -sf tree/$$program $(BUILD)/; done

$(TREE)/ffbuild/config.mak:
	@./configure --build-dir=$(BUILD)

graft: $(TREE)/ffbuild/config.mak
	@ffbuild/graft.sh $(TREE)

host: graft
	+@$(HOST_MAKE) $(T)

lint: graft
	+@$(HOST_MAKE) -s lint-flags
	@ffbuild/lint.sh $(TREE) $(JOBS) $(FILES)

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

include tests/fate.mak
-include tools/bench.mak tests/fuzz.mak

.PHONY: all graft host lint install uninstall clean distclean
