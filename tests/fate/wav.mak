FATE += $(addprefix fate-wav-,valid-bits big-endian plain-header)

fate-wav-%: CMD = $(SCRIPT)/cases.sh $(@:fate-wav-%=%)
