FATE           += fate-als-float-patterns fate-als-float-compat fate-als-float-sizes
FATE_SAMPLES   += fate-als-float-aac
FATE_REFERENCE += fate-als-float-to-reference fate-als-float-from-reference
$(addprefix fate-als-float-,patterns compat sizes aac to-reference from-reference): \
    CMD = $(SCRIPT)/als-float.sh $(@:fate-als-float-%=%)
