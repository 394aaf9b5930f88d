# What the ffmpeg command does for a user who gives it no more options than for FLAC.

FATE_COMMAND = als-tags covers filters lossless mp4-tags

FATE += $(FATE_COMMAND:%=fate-command-%)
fate-command-%: CMD = $(SCRIPT)/$(@:fate-command-%=%).sh
