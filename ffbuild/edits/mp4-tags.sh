# shellcheck shell=sh disable=SC2016
# Tags of MP4 files that hold ALS or DST. The hooks are described in libavformat/mp4_tags.h.

edit libavformat/Makefile
before 'OBJS-$(CONFIG_MP2_MUXER)' <<'END'
OBJS-$(CONFIG_MOV_DEMUXER)               += mp4_tags.o als_dst_text.o
OBJS-$(CONFIG_MOV_MUXER)                 += mp4_tags.o als_dst_text.o
END

edit libavformat/mov.c
after '#include "isom.h"' <<'END'
#include "mp4_tags.h"
END
within 'static int mov_read_header('
before 'fix_timescale(mov, sc);' <<'END'
        if ((err = ff_mp4_tags_make_utf8(s, st)) < 0)
            return err;
END

edit libavformat/movenc.c
after '#include "isom.h"' <<'END'
#include "mp4_tags.h"
END
after 'track->tag  = mov_find_codec_tag(s, track);' <<'END'
        if ((ret = ff_mp4_tags_make_utf8(s, st)) < 0)
            return ret;
END
within 'static int mov_write_ilst_tag('
before 'return update_size(pb, pos);' <<'END'
    ff_mp4_tags_write(s, pb);
END
