# The ALS encoder. Only fate-als-enc-bytes depends on the search's choices.

ALS_ENC           = tools chan-sort levels seek-points simple-profile conflicts noise input lone-sample \
                    layouts tags pipe empty write-error notices help bytes
ALS_ENC_SAMPLES   = xhe-aac
ALS_ENC_REFERENCE = reference reference-property

FATE           += $(ALS_ENC:%=fate-als-enc-%) fate-als-enc-api fate-als-enc-property
FATE_SAMPLES   += $(ALS_ENC_SAMPLES:%=fate-als-enc-%)
FATE_POSIX     += fate-als-enc-write-error
FATE_REFERENCE += $(ALS_ENC_REFERENCE:%=fate-als-enc-%)

$(addprefix fate-als-enc-,$(ALS_ENC) $(ALS_ENC_SAMPLES) $(ALS_ENC_REFERENCE)): \
    CMD = $(SCRIPT)/cases.sh $(subst -,_,$(@:fate-als-enc-%=%))

fate-als-enc-api:      CMD = run tests/api/als-enc
fate-als-enc-property: CMD = run tests/api/als-enc-property 0 200
