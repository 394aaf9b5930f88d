FATE_DST_API     = packets flush delay damage parameters
FATE_DST         = syntax encode size damage
FATE_DST_SAMPLES = samples-decode samples-encode

FATE         += $(FATE_DST_API:%=fate-dst-api-%) $(FATE_DST:%=fate-dst-%)
FATE_SAMPLES += $(FATE_DST_SAMPLES:%=fate-dst-%)

$(FATE_DST_API:%=fate-dst-api-%): CMD = run tests/api/dst-codec $(@:fate-dst-api-%=%)
$(addprefix fate-dst-,$(FATE_DST) $(FATE_DST_SAMPLES)): CMD = $(SCRIPT)/$(@:fate-dst-%=%).sh
