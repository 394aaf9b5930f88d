# shellcheck shell=sh disable=SC2016
# What the DSDIFF and DSF demuxers need of FFmpeg.

# Two demuxers with the same score would both lose.
edit libavformat/iff.c
replace 'return AVPROBE_SCORE_MAX;' 'return AVPROBE_SCORE_MAX - (AV_RL32(d) == ID_FRM8);'

# Ours takes the place of FFmpeg's DSF demuxer; dsd/dsfdec.c says why.
edit libavformat/Makefile
replace '+= dsfdec.o' '+= dsd/dsfdec.o $(DSD_ID3_OBJS)'

# A list of formats that allows iff goes on allowing DSDIFF.
edit libavformat/demux.c
after '#include "demux.h"' <<'END'
#include "dsd/input.h"
END
replace "s->iformat->name, s->format_whitelist, ',') <= 0" "s->iformat->name, s->format_whitelist, ',') <= 0 &&
        av_match_list(ff_dsd_replaced_demuxer(s->iformat), s->format_whitelist, ',') <= 0"
