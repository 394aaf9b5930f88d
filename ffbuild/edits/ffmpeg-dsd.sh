# shellcheck shell=sh
# The ffmpeg command copies DSD. The hooks are described in fftools/als_dst/dsd.h.

edit fftools/ffmpeg.h
before '#include "cmdutils.h"' <<'END'
#include "als_dst/dsd.h"
END

# DSD has no encoder, and needs no -c copy.
edit fftools/ffmpeg_mux_init.c
after '&o->codec_names, s, ost->st, &codec_name);' <<'END'
    if (als_dst_choose_dsd_codec(o, s, ost, &codec_name) < 0)
        return AVERROR(EINVAL);
END
