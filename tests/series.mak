# The tests of ALS and DST: runs those of als-dst/*.mak, whose lists are kept apart from FFmpeg's.
# In the module's repository this file is tests/series.mak, and tests/fate.mak does its job.

ALS_DST_SAVED  := $(FATE)
ALS_DST_AREAS  := $(basename $(notdir $(wildcard $(SRC_PATH)/tests/fate/als-dst/*.mak)))
SCRIPT          = "$$MODULE"/tests/scripts/$(AREA)
without         = $(if $(shell command -v $(1)),,$(2))

define ALS_DST_READ_AREA
FATE         :=
FATE_SAMPLES :=
include $(SRC_PATH)/tests/fate/als-dst/$(1).mak
$$(FATE) $$(FATE_SAMPLES): AREA = $(1)
ALS_DST_TESTS   := $$(ALS_DST_TESTS) $$(FATE) $$(if $$(SAMPLES),$$(FATE_SAMPLES))
endef
$(foreach area,$(ALS_DST_AREAS),$(eval $(call ALS_DST_READ_AREA,$(area))))
FATE := $(ALS_DST_SAVED)

# These read the module's manual.
ALS_DST_TESTS := $(filter-out $(FATE_LACKING) $(if $(EXESUF),$(FATE_POSIX),$(FATE_WINDOWS)) \
                              fate-dsd-container-to-pcm,$(ALS_DST_TESTS))

ALS_DST_PROGS := $(patsubst $(SRC_PATH)/%.c,%,$(wildcard $(SRC_PATH)/tests/tools/*.c) \
                   $(filter-out %-test.c,$(wildcard $(SRC_PATH)/tests/api/*.c)))
$(ALS_DST_PROGS:=.o): | tests/api tests/tools
OUTDIRS += tests/tools
$(ALS_DST_PROGS:=$(EXESUF)): %$(EXESUF): %.o $(FF_STATIC_DEP_LIBS)
	$(LD) $(LDFLAGS) $(LDEXEFLAGS) $(LD_O) $< $(FF_STATIC_DEP_LIBS) $(FF_EXTRALIBS)

$(ALS_DST_TESTS): $(ALS_DST_PROGS:=$(EXESUF)) $(addsuffix $(PROGSSUF)$(EXESUF),ffmpeg ffprobe alsarchive)
$(ALS_DST_TESTS): REF = $(SRC_PATH)/tests/ref/als-dst/$(AREA)/$(patsubst $(AREA)-%,%,$(@:fate-%=%))
$(ALS_DST_TESTS): export MODULE = $(abspath $(SRC_PATH))
$(ALS_DST_TESTS): export TEST = $(@:fate-%=%)
$(ALS_DST_TESTS): export SAMPLES := $(SAMPLES)
$(ALS_DST_TESTS): export TARGET_EXEC := $(TARGET_EXEC)

FATE-$(call ALLYES, FFMPEG FFPROBE ALS_ENCODER ALS_STOCK_DECODER ALS_DEMUXER ALS_MUXER DST_DECODER DST_STOCK_DECODER \
                    DSDIFF_DEMUXER DSDIFF_MUXER DSF_MUXER MOV_DEMUXER MP4_MUXER LAVFI_INDEV) += $(ALS_DST_TESTS)
fate-als-dst: $(ALS_DST_TESTS)

testclean::
	$(RM) $(ALS_DST_PROGS:=$(EXESUF)) $(CLEANSUFFIXES:%=tests/tools/%)
