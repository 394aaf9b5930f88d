FATE_DSD_SCRIPTS = dsdiff-read dsdiff-iff dsd-write dsd-tags dsd-damage dsd-limits dsd-to-pcm dst-mp4

FATE += $(FATE_DSD_SCRIPTS:%=fate-%)
$(FATE_DSD_SCRIPTS:%=fate-%) fate-dsdiff-samples: CMD = $(SCRIPT)/$(@:fate-%=%).sh

FATE += fate-dsd-api-damage fate-dsd-api-seek
fate-dsd-api-%: CMD = run tests/api/dsd_$(@:fate-dsd-api-%=%)

FATE_SAMPLES += fate-dsdiff-samples fate-dsdiff-iff-samples
fate-dsdiff-iff-samples: CMD = $(SCRIPT)/dsdiff-iff.sh samples
