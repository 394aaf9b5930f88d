# Setting up, installing and packaging.

FATE += fate-setup-configure fate-setup-fetch fate-setup-graft fate-setup-finish fate-setup-demo
FATE += fate-setup-gen fate-setup-patches fate-setup-install fate-setup-examples fate-setup-components
FATE += fate-setup-quiet fate-setup-help fate-setup-zip
FATE_WINDOWS += fate-setup-zip
fate-setup-%: CMD = $(SCRIPT)/$(@:fate-setup-%=%).sh

# Before the first configure, the source is yet to be recorded.
FATE_LACKING += $(if $(wildcard $(TREE)),$(shell test -e "$$(cat $(BUILD)/source 2>/dev/null)" || echo fate-setup-patches))
FATE_LACKING += $(call without,git,fate-setup-patches)
FATE_LACKING += $(call without,pkg-config,fate-setup-examples)
FATE_LACKING += $(call without,zip,fate-setup-zip) $(call without,unzip,fate-setup-zip)
FATE_LACKING += $(call without,curl,fate-setup-fetch)
fate-setup-patches:  NEEDS = git, and the FFmpeg source that configure was given
fate-setup-zip:      NEEDS = zip and unzip
fate-setup-examples: NEEDS = pkg-config
fate-setup-fetch:    NEEDS = curl

fate-setup-install fate-setup-examples: fate-installed

fate-installed: fate-programs
	@rm -rf $(TREE)/tests/data/installed
	+@$(HOST_MAKE) -s install DESTDIR=tests/data/installed > /dev/null

.PHONY: fate-installed
