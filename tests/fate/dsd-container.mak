# DSDIFF, DSF, and DST in MP4.

FATE_DSD_CONTAINERS = read iff write tags damage limits to-pcm mp4 api-damage api-seek \
                      plain-command lengths cuts id3

FATE         += $(FATE_DSD_CONTAINERS:%=fate-dsd-container-%)
FATE_SAMPLES += fate-dsd-container-samples fate-dsd-container-iff-samples

fate-dsd-container-%:           CMD = $(SCRIPT)/$(@:fate-dsd-container-%=%).sh
fate-dsd-container-api-%:       CMD = run tests/api/dsd-$(@:fate-dsd-container-api-%=%)
fate-dsd-container-iff-samples: CMD = $(SCRIPT)/iff.sh samples
