# Runs the tests of tests/fate/*.mak through FFmpeg's fate-run.sh.
#
# A test is a target fate-NAME with a CMD, whose output must equal
# fate-suite-refs/NAME (GEN=1 records it). It goes on one of these lists:
#   FATE            needs nothing from outside
#   FATE_SAMPLES    needs SAMPLES=dir, else it is skipped
#   FATE_REFERENCE  needs MP4ALS=the MPEG reference codec, else it is skipped

TARGET_SAMPLES = $(if $(SAMPLES),$(shell cd "$(SAMPLES)" && pwd))
TARGET_EXEC   ?=
THREADS       ?= 1
CPUFLAGS      ?= all

# CMD = $(SCRIPT)/name.sh runs a script of tests/scripts.
SCRIPT = "$$MODULE"/tests/scripts

include $(sort $(wildcard tests/fate/*.mak))

FATE_ALL     = $(sort $(FATE) $(FATE_SAMPLES) $(FATE_REFERENCE))
FATE_SKIPPED = $(sort $(if $(SAMPLES),,$(FATE_SAMPLES)) $(if $(MP4ALS),,$(FATE_REFERENCE)))
FATE_CHOSEN  = $(filter fate-$(or $(ONLY),%),$(FATE_ALL))
FATE_RESULTS = $(TREE)/tests/data/fate

fate-programs: all
	+@$(HOST_MAKE) module-tests

fate: fate-programs
	@rm -rf $(FATE_RESULTS)
	+@$(MAKE) --no-print-directory -k $(if $(filter -j%,$(MAKEFLAGS)),,-j$(JOBS)) -o fate-programs \
	    fate-results $(filter-out $(FATE_SKIPPED),$(FATE_CHOSEN)) || :
	@tests/fate-report.sh $(FATE_RESULTS) $(words $(filter $(FATE_SKIPPED),$(FATE_CHOSEN))) \
	    $(patsubst fate-%,%,$(filter-out $(FATE_SKIPPED),$(FATE_CHOSEN)))

fate-results:
	@mkdir -p $(FATE_RESULTS)

$(filter-out $(FATE_SKIPPED),$(FATE_ALL)): fate-programs fate-results
	@echo "TEST    $(@:fate-%=%)"
	@$(if $(GEN),touch fate-suite-refs/$(@:fate-%=%);) \
	export MODULE="$(CURDIR)" TEST=$(@:fate-%=%) SAMPLES="$(TARGET_SAMPLES)" TARGET_EXEC="$(TARGET_EXEC)" \
	    MP4ALS="$(if $(findstring /,$(MP4ALS)),$(abspath $(MP4ALS)),$(MP4ALS))"; \
	cd $(TREE) && LD_LIBRARY_PATH=$$(printf '%s:' "$$PWD"/lib*/)$$LD_LIBRARY_PATH \
	tests/fate-run.sh $@ "$$SAMPLES" "$$TARGET_EXEC" . '$(CMD)' '' "$$MODULE/fate-suite-refs/$$TEST" '' \
	    '$(THREADS)' '' '$(CPUFLAGS)' '' '' '' '' '$(GEN)'

$(FATE_SKIPPED):
	@echo "$@ needs $(if $(filter $@,$(FATE_SAMPLES)),SAMPLES=dir,MP4ALS=program)" >&2; exit 1

fate-list:
	@printf '%s\n' $(FATE_ALL)

.PHONY: fate fate-programs fate-results fate-list $(FATE_ALL)
