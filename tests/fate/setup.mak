# Setting up, installing and packaging, and the commands in the docs.

FATE += fate-setup-configure fate-setup-fetch fate-setup-graft fate-setup-finish fate-setup-demo
FATE += fate-setup-gen fate-setup-patches fate-setup-install fate-setup-examples fate-setup-components
fate-setup-%: CMD = $(SCRIPT)/$(@:fate-%=%).sh

FATE += fate-default-codecs
fate-default-codecs: CMD = run tests/api/default-codecs

FATE += fate-docs-readme fate-docs-recipes fate-docs-links
fate-docs-readme fate-docs-recipes: CMD = $(SCRIPT)/docs-commands.sh $(@:fate-docs-%=%)
fate-docs-links: CMD = $(SCRIPT)/docs-links.sh

# Before the first configure, the source is yet to be recorded.
FATE_LACKING += $(if $(wildcard $(TREE)),$(shell test -e "$$(cat $(BUILD)/source 2>/dev/null)" || echo fate-setup-patches))
FATE_LACKING += $(call without,patch,fate-setup-patches)
FATE_LACKING += $(call without,pkg-config,fate-setup-examples)
FATE_LACKING += $(call without,parallel,fate-docs-recipes) $(call without,rsync,fate-docs-recipes)
FATE_LACKING += $(call without,curl,fate-setup-fetch)
fate-setup-patches:  NEEDS = patch, and the FFmpeg source that configure was given
fate-setup-examples: NEEDS = pkg-config
fate-docs-recipes:   NEEDS = GNU parallel and rsync
fate-setup-fetch:    NEEDS = curl

fate-setup-install fate-setup-examples: fate-installed

fate-installed: fate-programs
	@rm -rf $(TREE)/tests/data/installed
	+@$(HOST_MAKE) -s install DESTDIR=tests/data/installed > /dev/null

.PHONY: fate-installed
