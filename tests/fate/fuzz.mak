# The fuzz targets, without libFuzzer; see docs/internals/testing.md.

FATE_FUZZ = $(addprefix fate-fuzz-,seeds findings allocations)

FATE       += $(FATE_FUZZ)
FATE_POSIX += $(FATE_FUZZ)
$(FATE_FUZZ): CMD = $(SCRIPT)/cases.sh $(@:fate-fuzz-%=%)

FATE_LACKING += $(if $(filter Linux,$(shell uname -s)),,$(FATE_FUZZ))
$(FATE_FUZZ): NEEDS = Linux, whose linkers can replace the allocator
