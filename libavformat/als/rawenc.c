/*
 * MPEG-4 ALS raw muxer
 *
 * This file is part of FFmpeg.
 *
 * FFmpeg is free software; you can redistribute it and/or
 * modify it under the terms of the GNU Lesser General Public
 * License as published by the Free Software Foundation; either
 * version 2.1 of the License, or (at your option) any later version.
 *
 * FFmpeg is distributed in the hope that it will be useful,
 * but WITHOUT ANY WARRANTY; without even the implied warranty of
 * MERCHANTABILITY or FITNESS FOR A PARTICULAR PURPOSE.  See the GNU
 * Lesser General Public License for more details.
 *
 * You should have received a copy of the GNU Lesser General Public
 * License along with FFmpeg; if not, write to the Free Software
 * Foundation, Inc., 51 Franklin Street, Fifth Floor, Boston, MA 02110-1301 USA
 */

#include <stddef.h>
#include <stdio.h>

#include "libavutil/opt.h"
#include "libavcodec/als/format/packet.h"

#include "libavformat/avformat.h"
#include "libavformat/internal.h"
#include "libavformat/mux.h"
#include "output.h"
#include "tags.h"
#include "unfinished.h"

typedef struct ALSMuxContext {
    const AVClass *class;
    int     unit_sizes;

    AVStream *audio;
    ALSMux    mux;
    int64_t   header_pos; ///< negative until the header is written
    int64_t   flushed;    ///< samples that have left the buffer
} ALSMuxContext;

static int als_init(AVFormatContext *s)
{
    ALSMuxContext *c = s->priv_data;
    int ret = ff_als_check_streams(s);

    if (ret < 0)
        return ret;
    c->audio = s->streams[ret];
    if ((ret = ff_als_mux_init(&c->mux, s, c->audio, c->unit_sizes ? ALS_SIZES_IN_FRAMES : ALS_SIZES_NONE)) < 0)
        return ret;
    avpriv_set_pts_info(c->audio, 64, 1, c->mux.config.sample_rate);
    c->header_pos = -1;
    return 0;
}

static void write_header(AVFormatContext *s)
{
    ALSMuxContext *c = s->priv_data;

    c->header_pos = avio_tell(s->pb);
    avio_write(s->pb, c->mux.header + ALS_PREFIX_SIZE, c->mux.header_size - ALS_PREFIX_SIZE);
    c->mux.header_changed = 0;
}

static void write_unit(AVFormatContext *s, const AVPacket *unit)
{
    ALSMuxContext *c = s->priv_data;

    if (!unit->size)
        return;
    /* Not sooner: the first packet may bring another header. */
    if (c->header_pos < 0)
        write_header(s);
    if (ff_als_size_field(&c->mux.config))
        avio_wb32(s->pb, unit->size);
    avio_write(s->pb, unit->data, unit->size);

    /* A recording that is killed should not lose what the buffer holds, which can be minutes of quiet. */
    if (s->flush_packets < 0 && c->mux.samples - c->flushed >= c->mux.config.sample_rate / 4) {
        avio_flush(s->pb);
        c->flushed = c->mux.samples;
    }
}

static int als_write_packet(AVFormatContext *s, AVPacket *pkt)
{
    ALSMuxContext *c = s->priv_data;
    int ret;

    if (pkt->stream_index != c->audio->index)
        return ff_als_keep_cover(s, pkt);
    if ((ret = ff_als_mux_packet(&c->mux, pkt)) >= 0)
        write_unit(s, pkt);
    return ret;
}

static int write_tag(AVFormatContext *s, const ALSMux *m)
{
    const ALSLengthTag length = { m->samples, m->config.crc_enabled ? (int64_t)m->config.crc : -1 };

    if (!m->header_changed && m->samples < ALS_UNKNOWN)
        return ff_als_write_tag(s, NULL);
    av_log(s, AV_LOG_WARNING, "%s, so the length follows the audio in a tag, which other "
           "decoders do not read\n", m->samples >= ALS_UNKNOWN ?
           "The audio is too long for the header's sample count" : "The output cannot seek");
    return ff_als_write_tag(s, &length);
}

static int als_write_trailer(AVFormatContext *s)
{
    ALSMuxContext *c = s->priv_data;
    ALSMux *m = &c->mux;
    int64_t surplus, ret;
    int status = ff_als_mux_finish(m, &surplus);

    if (status < 0 && (ret = av_dict_set(&s->metadata, ALS_UNFINISHED_KEY, "the muxer failed", 0)) < 0)
        return ret;
    write_unit(s, m->unit);
    if (c->header_pos < 0) {
        write_header(s);
    } else if (m->header_changed && s->pb->seekable & AVIO_SEEKABLE_NORMAL) {
        int64_t end = avio_tell(s->pb);

        if ((ret = avio_seek(s->pb, c->header_pos, SEEK_SET)) < 0)
            return ret;
        write_header(s);
        if ((ret = avio_seek(s->pb, end, SEEK_SET)) < 0)
            return ret;
    }

    ret = write_tag(s, m);
    return status < 0 ? status : ret;
}

static void als_deinit(AVFormatContext *s)
{
    ALSMuxContext *c = s->priv_data;

    ff_als_mux_uninit(&c->mux);
}

static const AVOption options[] = {
    { "unit_sizes", "store the size of each random-access unit, for fast seeking and recovery from damage",
      offsetof(ALSMuxContext, unit_sizes), AV_OPT_TYPE_BOOL, { .i64 = 1 }, 0, 1, AV_OPT_FLAG_ENCODING_PARAM },
    { NULL },
};

static const AVClass als_muxer_class = {
    .class_name = "ALS muxer",
    .item_name  = av_default_item_name,
    .option     = options,
    .version    = LIBAVUTIL_VERSION_INT,
};

const FFOutputFormat ff_als_muxer = {
    .p.name            = "als",
    .p.long_name       = NULL_IF_CONFIG_SMALL("raw MPEG-4 ALS (Audio Lossless Coding)"),
    .p.extensions      = "als",
    .p.audio_codec     = AV_CODEC_ID_MP4ALS,
    .p.video_codec     = AV_CODEC_ID_PNG,
    .p.subtitle_codec  = AV_CODEC_ID_NONE,
    .p.flags           = AVFMT_GLOBALHEADER | AVFMT_NOTIMESTAMPS | AVFMT_NODIMENSIONS,
    .p.priv_class      = &als_muxer_class,
    .priv_data_size    = sizeof(ALSMuxContext),
    .init              = als_init,
    .write_packet      = als_write_packet,
    .write_trailer     = als_write_trailer,
    .deinit            = als_deinit,
    .query_codec       = ff_als_query_codec,
    .interleave_packet = ff_interleave_packet_passthrough,
};
