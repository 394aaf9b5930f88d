# shellcheck shell=sh disable=SC2016
# Let the module's demuxers take the DSD files.

# Two demuxers with the same score would both lose.
edit libavformat/iff.c
replace 'return AVPROBE_SCORE_MAX;' 'return AVPROBE_SCORE_MAX - (AV_RL32(d) == ID_FRM8);'
