# The commands and links in the docs.

FATE += fate-docs-readme fate-docs-recipes fate-docs-links fate-docs-options
fate-docs-readme fate-docs-recipes: CMD = $(SCRIPT)/commands.sh $(@:fate-docs-%=%)
fate-docs-links fate-docs-options: CMD = $(SCRIPT)/$(@:fate-docs-%=%).sh

FATE_LACKING += $(call without,parallel,fate-docs-recipes) $(call without,rsync,fate-docs-recipes)
fate-docs-recipes: NEEDS = GNU parallel and rsync
FATE_POSIX += fate-docs-recipes
