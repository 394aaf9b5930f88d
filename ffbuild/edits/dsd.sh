# shellcheck shell=sh disable=SC2016
# What the DSDIFF and DSF demuxers need of FFmpeg.

# Two demuxers with the same score would both lose.
edit libavformat/iff.c
replace 'return AVPROBE_SCORE_MAX;' 'return AVPROBE_SCORE_MAX - (AV_RL32(d) == ID_FRM8);'

# Ours takes the place of FFmpeg's DSF demuxer; dsd/dsfdec.c says why.
edit libavformat/Makefile
replace '+= dsfdec.o' '+= dsd/dsfdec.o dsd/id3dec.o als_dst_text.o'
