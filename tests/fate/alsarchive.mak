ALSARCHIVE_SAFETY = $(addprefix fate-alsarchive-,overwrite interrupt many guards delete races names pipes)
ALSARCHIVE_TAGS   = $(addprefix fate-alsarchive-,tags broadcast)

FATE           += $(addprefix fate-alsarchive-,formats recorders refusals limits terminal verify disagreement \
                                                options unfinished windows) $(ALSARCHIVE_SAFETY) $(ALSARCHIVE_TAGS)
FATE_SAMPLES   += fate-alsarchive-samples
FATE_REFERENCE += fate-alsarchive-reference
FATE_LACKING   += $(call without,script,fate-alsarchive-terminal)
FATE_POSIX     += fate-alsarchive-terminal fate-alsarchive-unfinished
FATE_WINDOWS   += fate-alsarchive-windows

fate-alsarchive-%: CMD = $(SCRIPT)/cases.sh $(@:fate-alsarchive-%=%)
$(ALSARCHIVE_SAFETY): CMD = $(SCRIPT)/safety.sh $(@:fate-alsarchive-%=%)
$(ALSARCHIVE_TAGS): CMD = $(SCRIPT)/tags.sh $(@:fate-alsarchive-%=%)
fate-alsarchive-unfinished fate-alsarchive-windows: CMD = $(SCRIPT)/$(@:fate-alsarchive-%=%).sh
fate-alsarchive-terminal: NEEDS = script from util-linux
