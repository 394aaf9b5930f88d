# The RLS-LMS predictor, in both directions.

ALS_RLSLMS           = syntax signals modes recovery fallback seek-points
ALS_RLSLMS_REFERENCE = syntax-reference signals-reference from-reference

FATE           += $(ALS_RLSLMS:%=fate-als-rlslms-%) fate-als-rlslms-bounds
FATE_REFERENCE += $(ALS_RLSLMS_REFERENCE:%=fate-als-rlslms-%)

$(addprefix fate-als-rlslms-,$(ALS_RLSLMS) $(ALS_RLSLMS_REFERENCE)): \
    CMD = $(SCRIPT)/cases.sh $(subst -,_,$(@:fate-als-rlslms-%=%))

fate-als-rlslms-bounds: CMD = run tests/api/als-nlms-bounds
