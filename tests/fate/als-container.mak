FATE_ALS_CONTAINERS = raw tags seek pipe remux refusals cut m4a layout \
                      truncated resync tables limits api frames

FATE           += $(FATE_ALS_CONTAINERS:%=fate-als-container-%)
FATE_SAMPLES   += fate-als-container-samples
FATE_REFERENCE += fate-als-container-reference

fate-als-container-%: CMD = $(SCRIPT)/$(@:fate-als-container-%=%).sh
