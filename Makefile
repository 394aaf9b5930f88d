# Drives FFmpeg's own build, in a grafted copy of its source under $(BUILD).

BUILD ?= build
JOBS  ?= $(shell getconf _NPROCESSORS_ONLN)
TREE   = $(BUILD)/tree

MODULE_TESTS = $(basename $(wildcard tests/api/*.c tests/tools/*.c))
HOST_MAKE    = $(MAKE) --no-print-directory -C $(TREE) -f Makefile -f "$(CURDIR)/ffbuild/module.mak" \
               $(if $(filter -j%,$(MAKEFLAGS)),,-j$(JOBS)) MODULE_TESTS="$(MODULE_TESTS)"

all: graft
	+@$(HOST_MAKE) module-programs
	@for program in ffmpeg ffprobe alsarchive; do ln -sf tree/$$program $(BUILD)/; done

$(TREE)/ffbuild/config.mak:
	./configure --build-dir=$(BUILD)

graft: $(TREE)/ffbuild/config.mak
	@ffbuild/graft.sh $(TREE)

# Any target of FFmpeg's Makefile, for example make host T=libavcodec/als/dec.o
host: graft
	+@$(HOST_MAKE) $(T)

include tests/fate.mak
-include tools/bench.mak tests/fuzz.mak

.PHONY: all graft host
