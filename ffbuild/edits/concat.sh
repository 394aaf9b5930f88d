# shellcheck shell=sh disable=SC2016
# The concat demuxer gives every file the parameters of the first. See libavformat/concatdec_audio.h.

edit libavformat/Makefile
after 'OBJS-$(CONFIG_CONCAT_DEMUXER)' <<'END'
OBJS-$(CONFIG_CONCAT_DEMUXER)            += concatdec_audio.o
END

edit libavformat/concatdec.c
after '#include "avformat.h"' <<'END'
#include "concatdec_audio.h"
END
before 'pkt->stream_index = cs->out_stream_index;' <<'END'
    if ((ret = ff_concat_audio_packet(avf, avf->streams[cs->out_stream_index], st, pkt)) < 0)
        return ret;
END
