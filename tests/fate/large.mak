# Files above 4 GiB, and streams above 2^32 samples; see also als-container-api and sacd-large.

# These touch every sample.
FATE_LARGE = $(addprefix fate-large-,dsf archive encode)

FATE += fate-large-containers $(FATE_LARGE)
fate-large-containers: CMD = run tests/api/large als als-mp4 dsd dsd-piped dst dst-mp4
fate-large-dsf:        CMD = run tests/api/large dsf
fate-large-archive fate-large-encode: CMD = $(SCRIPT)/cases.sh $(@:fate-large-%=%)

FATE_LACKING += $(if $(LARGE),,$(FATE_LARGE))
$(FATE_LARGE): NEEDS = LARGE=1, and a minute or two
