# SACD images, and single tracks of them and of DSDIFF albums.

FATE += $(addprefix fate-sacd-,read large text seek damage toc tracks extract)

fate-sacd-%:       CMD = $(SCRIPT)/$(@:fate-sacd-%=%).sh
fate-sacd-extract: CMD = $(SCRIPT)/extract.sh "$(if $(findstring /,$(SACD_EXTRACT)),$(abspath $(SACD_EXTRACT)),$(SACD_EXTRACT))"

FATE_LACKING += $(if $(SACD_EXTRACT),,fate-sacd-extract)
fate-sacd-extract: NEEDS = SACD_EXTRACT=program
