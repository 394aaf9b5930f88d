# Runs the tests of tests/fate/*.mak through FFmpeg's fate-run.sh.
#
# A test is a target fate-NAME with a CMD, in tests/fate/AREA.mak. Its output must
# equal fate-suite-refs/AREA/NAME, less any AREA- at the start of NAME (GEN=1
# records it, if CMD succeeds). It goes on one of these lists:
#   FATE            needs nothing from outside
#   FATE_SAMPLES    needs SAMPLES=dir, else it is skipped
#   FATE_REFERENCE  needs MP4ALS=the MPEG reference codec, else it is skipped
# A test that is also on FATE_LACKING is skipped: it needs something, named by
# its NEEDS, that this machine or build does not have.
# A test that is also on one of these has no meaning elsewhere, and is left out there:
#   FATE_NATIVE     a build for this machine
#   FATE_POSIX      any system but Windows
#   FATE_WINDOWS    Windows

setting = $(shell sed -n 's/^$(1)=//p' $(TREE)/ffbuild/config.mak 2> /dev/null)

TARGET_SAMPLES = $(if $(SAMPLES),$(shell cd "$(SAMPLES)" && pwd))
EXESUF        := $(call setting,EXESUF)
RUNNER         = $(call setting,TARGET_EXEC)
TARGET_EXEC   ?= $(if $(and $(EXESUF),$(RUNNER)),$(CURDIR)/tests/windows-exec.sh )$(RUNNER)
THREADS       ?= 1
CPUFLAGS      ?= all

# CMD = $(SCRIPT)/name.sh runs a script of tests/scripts/AREA.
SCRIPT = "$$MODULE"/tests/scripts/$(AREA)

# FATE_LACKING += $(call without,PROGRAM,TESTS)
without = $(if $(shell command -v $(1) 2> /dev/null),,$(2))

FATE_ALL = $(sort $(FATE) $(FATE_SAMPLES) $(FATE_REFERENCE))

define READ_AREA
FATE_BEFORE := $$(FATE_ALL)
include tests/fate/$(1).mak
$$(filter-out $$(FATE_BEFORE),$$(FATE_ALL)): AREA = $(1)
endef
$(foreach file,$(sort $(wildcard tests/fate/*.mak)),$(eval $(call READ_AREA,$(file:tests/fate/%.mak=%))))

FATE_SKIPPED = $(sort $(if $(SAMPLES),,$(FATE_SAMPLES)) $(if $(MP4ALS),,$(FATE_REFERENCE)) $(FATE_LACKING))
FATE_FOREIGN = $(if $(strip $(TARGET_EXEC)),$(FATE_NATIVE)) $(if $(EXESUF),$(FATE_POSIX),$(FATE_WINDOWS))
FATE_CHOSEN  = $(filter-out $(SKIP:%=fate-%) $(FATE_FOREIGN),$(filter $(addprefix fate-,$(or $(ONLY),%)),$(FATE_ALL)))
FATE_WANTS   = $(strip $(if $(SAMPLES),,$(if $(filter $(FATE_SAMPLES),$(FATE_CHOSEN)),those that need SAMPLES;)) \
               $(if $(MP4ALS),,$(if $(filter $(FATE_REFERENCE),$(FATE_CHOSEN)),those that need MP4ALS;)) \
               $(addsuffix ;,$(sort $(filter $(FATE_LACKING),$(FATE_CHOSEN)))))
FATE_RESULTS = $(TREE)/tests/data/fate
FATE_REFS    = $(CURDIR)/fate-suite-refs
FATE_REF     = $(FATE_REFS)/$(AREA)/$(patsubst $(AREA)-%,%,$(@:fate-%=%))

# fate-run.sh's own GEN would also record a command that failed. So it is told
# to compare nothing and keep the output, which is copied only after a success.
RECORD = $(if $(filter-out 0 no,$(GEN)),&& { cmp -s tests/data/fate/$$TEST "$(FATE_REF)" || \
         { echo "GEN     $$TEST" && mkdir -p "$(FATE_REFS)/$(AREA)" && cp tests/data/fate/$$TEST "$(FATE_REF)"; }; })

fate-programs: all
	+@$(QUIET_MAKE) module-tests
	@. ffbuild/common.sh && start_runner $(TREE)

fate: fate-programs
	@rm -rf $(FATE_RESULTS)
	+@$(MAKE) --no-print-directory -k $(PARALLEL) -o fate-programs \
	    fate-results $(filter-out $(FATE_SKIPPED),$(FATE_CHOSEN)) || :
	@tests/fate-report.sh $(FATE_RESULTS) '$(FATE_WANTS)' $(words $(filter $(FATE_SKIPPED),$(FATE_CHOSEN))) \
	    $(patsubst fate-%,%,$(filter-out $(FATE_SKIPPED),$(FATE_CHOSEN)))

fate-results:
	@mkdir -p $(FATE_RESULTS)

$(filter-out $(FATE_SKIPPED),$(FATE_ALL)): fate-programs fate-results
	@echo "TEST    $(@:fate-%=%)"
	@export MODULE="$(CURDIR)" TEST=$(@:fate-%=%) SAMPLES="$(TARGET_SAMPLES)" TARGET_EXEC="$(TARGET_EXEC)" \
	    EXECSUF=$(EXESUF) \
	    MP4ALS="$(if $(findstring /,$(MP4ALS)),$(abspath $(MP4ALS)),$(MP4ALS))"; \
	cd $(TREE) && LD_LIBRARY_PATH=$$(printf '%s:' "$$PWD"/lib*/)$$LD_LIBRARY_PATH \
	tests/fate-run.sh $@ "$$SAMPLES" "$$TARGET_EXEC" . '$(CMD)' '$(if $(RECORD),null)' "$(FATE_REF)" '' \
	    '$(THREADS)' '' '$(CPUFLAGS)' '' '' '' '' '' '' '' '$(if $(RECORD),2)' $(RECORD)

$(FATE_SKIPPED):
	@echo "$@ needs $(or $(NEEDS),$(if $(filter $@,$(FATE_SAMPLES)),SAMPLES=dir,MP4ALS=program))" >&2; exit 1

# What can differ between machines; see docs/install.md.
MACHINE_TESTS = checkasm-% workers default-codecs setup-zip \
    als-conformance-0% streams-% als-streams als-syntax dst-samples-decode dst-syntax \
    als-enc-bytes als-float-patterns als-rlslms-signals dst-encode dst-size \
    als-container-raw als-container-m4a dsd-container-read dsd-container-write dsd-container-mp4 \
    sacd-read sacd-text sacd-large wav-big-endian \
    $(addprefix alsarchive-,formats limits pipes delete guards interrupt windows)

fate-matrix:
	+@tests/matrix.sh $(BUILD)-matrix $(TARGETS)

fate-list:
	@printf '%s\n' $(FATE_ALL)

# FFmpeg's own ALS tests and its sample-free audio and container tests, which
# show that our edits break nothing. Only a --full build has all that they use.
fate-host: all
	+@$(HOST_MAKE) SAMPLES= fate-sample-free
	+@$(if $(SAMPLES),$(HOST_MAKE) SAMPLES="$(TARGET_SAMPLES)" fate-als)

.PHONY: fate fate-host fate-matrix fate-programs fate-results fate-list $(FATE_ALL)
