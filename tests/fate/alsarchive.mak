FATE           += $(addprefix fate-alsarchive-,formats recorders refusals limits overwrite interrupt \
                                                terminal verify options disagreement many guards delete \
                                                races names pipes tags broadcast unfinished)
FATE_SAMPLES   += fate-alsarchive-samples
FATE_REFERENCE += fate-alsarchive-reference
FATE_LACKING   += $(call without,script,fate-alsarchive-terminal)

fate-alsarchive-%: CMD = $(SCRIPT)/cases.sh $(@:fate-alsarchive-%=%)
fate-alsarchive-terminal: NEEDS = script from util-linux
