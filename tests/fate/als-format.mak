# The syntax of ALS, integer and float.

FATE           += fate-als-syntax fate-als-dialect
FATE_REFERENCE += fate-als-syntax-reference
fate-als-syntax:           CMD = $(SCRIPT)/syntax.sh
fate-als-syntax-reference: CMD = $(SCRIPT)/syntax.sh reference
fate-als-dialect:          CMD = $(SCRIPT)/dialect.sh

FATE           += fate-als-float-patterns fate-als-float-compat fate-als-float-sizes
FATE_SAMPLES   += fate-als-float-aac
FATE_REFERENCE += fate-als-float-to-reference fate-als-float-from-reference
$(addprefix fate-als-float-,patterns compat sizes aac to-reference from-reference): \
    CMD = $(SCRIPT)/float.sh $(@:fate-als-float-%=%)
