# shellcheck shell=sh
# DST in MP4: MPEG-4 audio of object type 35.

edit libavformat/isom.c
after '#include "isom.h"' <<'END'
#include "dsd/mov.h"
END
after '/* 14496-3 ALS */' <<'END'
    { AV_CODEC_ID_DST         , 0x40 }, /* 14496-3 DST */
END
before 'if (st->codecpar->codec_id == AV_CODEC_ID_AAC) {' <<'END'
        if (object_type_id == 0x40)
            ff_mp4_read_dst_config(logctx, st->codecpar);
END

# A short last sample gives the exact length.
edit libavformat/mov.c
after '#include "isom.h"' <<'END'
#include "dsd/mov.h"
END
within 'static int mov_read_trak('
before 'mov_build_index(c, st);' <<'END'
    ff_mp4_read_dst_length(st);
END
within 'static int mov_finalize_packet('
after 'pkt->pos = sample->pos;' <<'END'
    ff_mp4_finish_dst_packet(st, current_index, pkt);
END

edit libavformat/movenc.c
after '#include "isom.h"' <<'END'
#include "dsd/mov.h"
END
after 'track->tag  = mov_find_codec_tag(s, track);' <<'END'
        if ((ret = ff_mp4_init_dst_track(s, st->codecpar, &track->tag)) < 0)
            return ret;
END
within 'static int mov_write_packet('
before '#if CONFIG_IAMFENC' <<'END'
    if (ff_mp4_prepare_dst_packet(s, trk, pkt) < 0)
        return AVERROR(EINVAL);

END
for table in codec_mp4_tags codec_ipod_tags; do
    within "static const AVCodecTag ${table}[]"
    after 'AV_CODEC_ID_ALAC,' <<'END'
    { AV_CODEC_ID_DST,             MKTAG('m', 'p', '4', 'a') },
END
done
