# shellcheck shell=sh disable=SC2016
# What the DSDIFF and DSF demuxers need of FFmpeg.

# Two demuxers with the same score would both lose.
edit libavformat/iff.c
replace 'return AVPROBE_SCORE_MAX;' 'return AVPROBE_SCORE_MAX - (AV_RL32(d) == ID_FRM8);'

# Ours takes the place of FFmpeg's DSF demuxer; dsd/dsfdec.c says why.
edit libavformat/Makefile
replace '+= dsfdec.o' '+= dsd/dsfdec.o als_dst_tags.o'

# The ffmpeg command takes a demuxer's error for the end of the input. Damage
# that one of ours reports under -err_detect explode has to fail the run.
edit fftools/ffmpeg_demux.c
replace 'ret = exit_on_error ? ret : 0;' 'if (!exit_on_error && !(f->ctx->error_recognition & AV_EF_EXPLODE &&
                                        av_match_name(f->ctx->iformat->name, "als,dsdiff,dsf")))
                    ret = 0;'
