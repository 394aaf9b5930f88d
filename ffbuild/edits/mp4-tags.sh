# shellcheck shell=sh disable=SC2016
# Tags of MP4 files that hold ALS or DST. The hooks are described in libavformat/mp4_tags.h.

edit libavformat/Makefile
before 'OBJS-$(CONFIG_MP2_MUXER)' <<'END'
OBJS-$(CONFIG_MOV_DEMUXER)               += mp4_tagsdec.o mp4_tagmap.o als_dst_text.o
OBJS-$(CONFIG_MOV_MUXER)                 += mp4_tagsenc.o mp4_tagmap.o als_dst_text.o
END

edit libavformat/isom.h
before '} MOVContext;' <<'END'
    struct MP4TagList *tag_list;
END

edit libavformat/mov.c
after '#include "isom.h"' <<'END'
#include "mp4_tags.h"
END
before 'c->itunes_metadata = 1;' <<'END'
    if ((ret = ff_mp4_tags_read(c->fc, pb, atom.size)) < 0)
        return ret;
END
after 'export_orphan_timecode(s);' <<'END'

    if ((err = ff_mp4_tags_export(s)) < 0)
        return err;
END
before 'av_freep(&mov->trex_data);' <<'END'
    ff_mp4_tags_free(&mov->tag_list);
END

edit libavformat/movenc.c
after '#include "isom.h"' <<'END'
#include "mp4_tags.h"
END
before 'mov->nb_streams = mov->nb_tracks;' <<'END'
    if ((ret = ff_mp4_tags_init(s)) < 0)
        return ret;

END
within 'static int mov_write_ilst_tag('
after 'ffio_wfourcc(pb, "ilst");' <<'END'
    if (ff_mp4_tags_apply(s)) {
        ff_mp4_tags_write(s, pb);
        mov_write_covr(pb, s);
        return update_size(pb, pos);
    }
END
# QuickTime's own boxes hold a dozen tags and no cover.
after 'mov_write_raw_metadata_tag(s, pb_buf, "XMP_", "xmp");' <<'END'
        if (ff_mp4_tags_apply(s))
            mov_write_meta_tag(pb_buf, mov, s);
END
