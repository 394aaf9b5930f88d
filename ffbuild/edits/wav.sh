# shellcheck shell=sh disable=SC2016
# Read WAV files that are big-endian, or have fewer valid bits than their container.
# FFmpeg chooses the codec by the valid bits alone, and so gives noise without an error.

edit libavformat/Makefile
after 'OBJS-$(CONFIG_W64_DEMUXER)' <<'END'
OBJS-$(CONFIG_W64_DEMUXER)               += wavdec_pcm.o
END
after 'OBJS-$(CONFIG_WAV_DEMUXER)' <<'END'
OBJS-$(CONFIG_WAV_DEMUXER)               += wavdec_pcm.o
END

edit libavformat/wavdec.c
after '#include "w64.h"' <<'END'
#include "wavdec_pcm.h"
END
replace 'ff_get_wav_header(s, pb, st->codecpar, size, ' 'ff_wav_read_format(s, pb, st->codecpar, size, '
replace 'ff_get_wav_header(s, pb, st->codecpar, size - 24, ' 'ff_wav_read_format(s, pb, st->codecpar, size - 24, '

# 24 bits in four bytes were always taken for floats.
replace 'codec_id == AV_CODEC_ID_PCM_S24LE &&' 'codec_id == AV_CODEC_ID_PCM_S32LE &&'
replace 'st->codecpar->codec_id = AV_CODEC_ID_PCM_F24LE;' \
        'if ((ret = ff_wav_settle_24_in_32(s, st->codecpar, wav->data_end)) < 0)
            return ret;'
within 'static int w64_read_header('
after 'avio_seek(pb, data_ofs, SEEK_SET);' <<'END'
    if ((ret = ff_wav_settle_24_in_32(s, st->codecpar, wav->data_end)) < 0)
        return ret;
END
