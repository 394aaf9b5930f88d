/*
 * MPEG-4 ALS raw demuxer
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

/**
 * @file
 * A raw file is ALSSpecificConfig followed by all the frames.
 */

#include <inttypes.h>
#include <string.h>

#include "libavutil/intreadwrite.h"
#include "libavutil/mathematics.h"
#include "libavutil/mem.h"
#include "libavcodec/als/format/packet.h"
#include "libavcodec/als_dst_host.h"

#include "libavformat/als_dst_text.h"
#include "libavformat/avformat.h"
#include "libavformat/demux.h"
#include "libavformat/internal.h"
#include "libavformat/url.h"
#include "header.h"
#include "recovery.h"
#include "split.h"
#include "tags.h"
#include "units.h"

/* Samples between entries of the seek index, at least. */
#define INDEX_SPACING 1024
/* A pipe can go back to its start until this many bytes have been delivered. */
#define PIPE_REWIND_SIZE (1 << 20)

typedef struct ALSDemuxContext {
    const AVClass *class;
    int           whole_units;

    ALSConfig     config;      ///< points into header
    uint8_t      *header;
    ALSUnitFinder finder;
    ALSSplitter   splitter;
    int64_t       audio_start;
    int           tags_read;

    uint8_t      *new_header;  ///< with a length learnt late, for the last packet
    int           new_header_size;

    ALSUnit       next;        ///< position and time of the next unit
    int64_t       silence;     ///< samples of lost units that come before it
    int64_t       indexed;     ///< time of the latest index entry
    int           status;      ///< once negative, what the next read returns
} ALSDemuxContext;

static int als_probe(const AVProbeData *p)
{
    const uint8_t *buf = p->buf;

    if (p->buf_size < 22 || AV_RB32(buf) != MKBETAG('A', 'L', 'S', 0))
        return 0;
    /* A rate, a resolution of up to 32 bits, and no reserved value in ra_flag. */
    if (AV_RB32(buf + 4) && !(buf[14] & 0x10) && buf[18] >> 6 != 3)
        return AVPROBE_SCORE_MAX;
    return AVPROBE_SCORE_EXTENSION / 2 + 1;
}

static int is_seekable(const AVFormatContext *s)
{
    return s->pb->seekable & AVIO_SEEKABLE_NORMAL;
}

static int read_config(AVFormatContext *s)
{
    ALSDemuxContext *d = s->priv_data;
    ALSWindow *w = &d->finder.window;
    int64_t start = w->keep;
    const uint8_t *data;
    int wanted = 4, ret;

    do {
        int size = ff_als_window_get(w, start, wanted, &data);

        if (size < 0)
            return size;
        if (size < 4 || AV_RB32(data) != MKBETAG('A', 'L', 'S', 0)) {
            av_log(s, AV_LOG_ERROR, "Not an ALS file: it does not start with \"ALS\"\n");
            return AVERROR_INVALIDDATA;
        }
        ret = ff_als_config_read(&d->config, data, size, s);
        /* Refuse a size that the file cannot hold before reading that far. */
        if (ret == AVERROR(EAGAIN) && (size < wanted || d->config.end > w->end - start)) {
            av_log(s, AV_LOG_ERROR, "The file is truncated within its header, which needs "
                   "at least %zu bytes\n", d->config.end);
            return AVERROR_INVALIDDATA;
        }
        wanted = d->config.end;
    } while (ret == AVERROR(EAGAIN));
    if (ret < 0)
        return ret;

    d->audio_start = start + d->config.end;
    if (!(d->header = av_memdup(data, d->config.end)))
        return AVERROR(ENOMEM);
    ff_als_window_move(w, d->audio_start);
    return ff_als_config_read(&d->config, d->header, d->config.end, s);
}

/* Learn a length that the header does not have. */
static int set_length(AVFormatContext *s, int64_t samples, int64_t crc)
{
    ALSDemuxContext *d = s->priv_data;

    av_freep(&d->new_header);
    d->finder.samples  = samples;
    d->new_header_size = ff_als_header_for_length(&d->config, samples, crc, &d->new_header, s);
    return FFMIN(d->new_header_size, 0);
}

/* Once the end of the input is known, take off its tags, and the length from ours. */
static int read_tags(AVFormatContext *s, int export)
{
    ALSDemuxContext *d = s->priv_data;
    ALSLengthTag tag;
    int ret = ff_als_strip_tags(&d->finder.window, &tag, export ? s : NULL);

    d->tags_read = 1;
    if (ret < 0 || tag.samples < 0 || d->config.ra_flag == ALS_SIZES_IN_CONFIG)
        return ret;
    return set_length(s, tag.samples, tag.crc);
}

static int settle_unit(ALSUnitFinder *f, ALSUnit *u)
{
    int ret = ff_als_find_unit(f, u);

    return ret >= 0 && u->state == ALS_UNIT_IN_DOUBT ? ff_als_recover_unit(f, u) : ret;
}

static int find_unit(AVFormatContext *s, ALSUnit *u)
{
    ALSDemuxContext *d = s->priv_data;
    ALSWindow *w = &d->finder.window;
    int ret;

    if (is_seekable(s) || u->pos - d->audio_start > PIPE_REWIND_SIZE)
        ff_als_window_move(w, u->pos);
    ret = settle_unit(&d->finder, u);
    /* In a pipe, a cover may lie between the last unit and the end. */
    if (ret >= 0 && !d->tags_read && d->finder.samples < 0)
        ret = ff_als_read_through_tag(w, u->pos);
    if (ret >= 0 && !d->tags_read && w->end != INT64_MAX && (ret = read_tags(s, 0)) >= 0) {
        if (is_seekable(s))
            ff_als_window_move(w, u->pos);
        ret = settle_unit(&d->finder, u);
    }
    /* A CRC of 0 is what an encoder writes until it knows better. */
    if (ret >= 0 && u->inferred)
        ret = set_length(s, u->time + u->duration, d->config.crc ? (int64_t)d->config.crc : -1);
    return ret;
}

/* Note a unit in the seek index, and step over it. */
static int pass_unit(AVFormatContext *s, ALSUnit *u)
{
    ALSDemuxContext *d = s->priv_data;

    if (d->config.ra_distance && u->state <= ALS_UNIT_RESIZED && !u->dependent &&
        u->time >= d->indexed + INDEX_SPACING && is_seekable(s)) {
        ff_reduce_index(s, 0);
        if (av_add_index_entry(s->streams[0], u->pos, u->time, 0, 0, AVINDEX_KEYFRAME) < 0)
            return AVERROR(ENOMEM);
        d->indexed = u->time;
    }
    u->pos  += u->size;
    u->time += u->duration;
    return 0;
}

static ALSUnit indexed_unit(AVFormatContext *s, int entry)
{
    ALSDemuxContext *d = s->priv_data;
    const AVIndexEntry *e = avformat_index_get_entry(s->streams[0], entry);

    return e ? (ALSUnit) { .pos = e->pos, .time = e->timestamp } : (ALSUnit) { .pos = d->audio_start };
}

/* Index the units up to the one that holds target. @return the time reached, or an error */
static int64_t skim_to(AVFormatContext *s, int64_t target)
{
    ALSDemuxContext *d = s->priv_data;
    ALSUnit u = indexed_unit(s, av_index_search_timestamp(s->streams[0], target, AVSEEK_FLAG_BACKWARD));
    const char *protocol = avio_find_protocol_name(s->url);
    int direct = s->pb->direct, ret;

    /* Filling the I/O buffer at every size field would read half the file. */
    if (d->config.ra_flag == ALS_SIZES_IN_FRAMES && !(s->flags & AVFMT_FLAG_CUSTOM_IO) &&
        protocol && !strcmp(protocol, "file"))
        s->pb->direct = 1;
    d->finder.skimming = 1;
    d->indexed         = u.time;
    do {
        if (ff_check_interrupt(&s->interrupt_callback))
            ret = AVERROR_EXIT;
        else if ((ret = find_unit(s, &u)) >= 0 && u.state != ALS_UNIT_BROKEN)
            ret = pass_unit(s, &u);
    } while (ret >= 0 && u.state <= ALS_UNIT_LOST && u.time <= target);
    d->finder.skimming = 0;
    s->pb->direct      = direct;
    return ret < 0 ? ret : u.time;
}

static void rewind_to(AVFormatContext *s, ALSUnit u)
{
    ALSDemuxContext *d = s->priv_data;

    ff_als_window_move(&d->finder.window, u.pos);
    d->next    = u;
    d->indexed = u.time;
    d->silence = 0;
    d->status  = 0;
}

static int set_duration(AVFormatContext *s, AVStream *st)
{
    ALSDemuxContext *d = s->priv_data;
    int64_t samples = d->finder.samples, end = d->finder.window.end;

    if (samples < 0 && d->config.ra_flag == ALS_SIZES_IN_FRAMES && is_seekable(s) &&
        (samples = skim_to(s, INT64_MAX)) < 0)
        return samples;
    if (samples >= 0)
        st->duration = samples;
    if (samples > 0 && end != INT64_MAX)
        st->codecpar->bit_rate = FFMAX(av_rescale(end - d->audio_start,
                                                  8LL * d->config.sample_rate, samples), 0);
    return 0;
}

static int als_read_header(AVFormatContext *s)
{
    ALSDemuxContext *d = s->priv_data;
    ALSWindow *w = &d->finder.window;
    AVStream *st = avformat_new_stream(s, NULL);
    int64_t size = is_seekable(s) ? avio_size(s->pb) : 0;
    int ret;

    if (!st)
        return AVERROR(ENOMEM);
    ff_als_window_init(w, s->pb, &d->config, avio_tell(s->pb));
    ff_als_splitter_init(&d->splitter, &d->config);
    d->finder.seekable = is_seekable(s);
    if (size > 0)
        w->end = size;
    if ((ret = read_config(s)) < 0 ||
        (ret = ff_text_make_leading_tag_utf8(s)) < 0 ||
        (ret = ff_als_config_parameters(&d->config, st->codecpar)) < 0)
        return ret;
    st->codecpar->frame_size = d->config.frame_length;
    st->start_time = 0;
    avpriv_set_pts_info(st, 64, 1, d->config.sample_rate);

    d->finder.samples = d->config.samples == ALS_UNKNOWN ? -1 : (int64_t)d->config.samples;
    if (w->end != INT64_MAX && (ret = read_tags(s, 1)) < 0)
        return ret;
    if (d->config.ra_flag == ALS_SIZES_IN_CONFIG)
        ff_als_check_unit_table(&d->finder);
    if ((ret = set_duration(s, st)) < 0)
        return ret;

    if (d->new_header) {
        FFSWAP(uint8_t *, st->codecpar->extradata, d->new_header);
        ret = d->new_header_size;
    } else if ((ret = ff_als_config_write(&d->config, &st->codecpar->extradata, s)) < 0) {
        return ret;
    }
    st->codecpar->extradata_size = ret;
    rewind_to(s, indexed_unit(s, -1));
    return ff_als_header_export_tags(s, st->codecpar);
}

static int make_lost_packet(ALSDemuxContext *d, AVPacket *pkt)
{
    int ret = ff_als_stand_in(&d->config, pkt);

    if (ret < 0)
        return ret;
    pkt->pts      = pkt->dts = d->next.time - d->silence;
    pkt->duration = FFMIN(d->silence, ff_als_packet_samples(&d->config));
    pkt->flags   |= AV_PKT_FLAG_KEY;
    d->silence   -= pkt->duration;
    return 0;
}

/* Start with the unit that has been found. What is wrong with a later one is left to the next read. */
static int make_packet(AVFormatContext *s, AVPacket *pkt)
{
    ALSDemuxContext *d = s->priv_data;
    ALSUnit *u = &d->next;
    int ret;

    do {
        if ((ret = ff_als_add_unit(&d->finder, u, pkt)) < 0 || (ret = pass_unit(s, u)) < 0)
            return ret;
    } while (d->whole_units > 0 && ff_als_packet_has_room(&d->config, pkt) &&
             find_unit(s, u) >= 0 && u->state == ALS_UNIT_FOUND);

    if (d->new_header && u->time == d->finder.samples) {
        ret = av_packet_add_side_data(pkt, AV_PKT_DATA_NEW_EXTRADATA, d->new_header, d->new_header_size);
        if (ret >= 0)
            d->new_header = NULL;
    }
    return ret;
}

static void report_end(AVFormatContext *s, int64_t pos)
{
    ALSDemuxContext *d = s->priv_data;
    ALSWindow *w = &d->finder.window;

    if (d->finder.samples < 0)
        av_log(s, AV_LOG_WARNING, "The file has no sample count, and may be unfinished; "
               "its last frame is taken to be a full one\n");
    if (d->tags_read && pos < w->end)
        av_log(s, AV_LOG_WARNING, "Ignoring %"PRId64" bytes after the last frame\n", w->end - pos);
    else if (!d->tags_read && !ff_als_tag_starts_at(w, pos) && w->end == INT64_MAX)
        av_log(s, AV_LOG_WARNING, "Ignoring the data after the last frame\n");
}

static int read_unit(AVFormatContext *s, AVPacket *pkt)
{
    ALSDemuxContext *d = s->priv_data;
    int explode = s->error_recognition & AV_EF_EXPLODE;
    ALSUnit *u = &d->next;
    int ret = d->status;

    if (ret < 0) {
        /* Players retry after an error, so a bad ending is given once. */
        if (!explode)
            d->status = AVERROR_EOF;
        return ret;
    }
    if (d->silence)
        return make_lost_packet(d, pkt);

    if ((ret = find_unit(s, u)) < 0)
        return ret;
    if (u->state == ALS_UNIT_END) {
        report_end(s, u->pos);
        return d->status = AVERROR_EOF;
    }
    if (u->state != ALS_UNIT_FOUND) {
        ff_als_report_unit(&d->finder, u, s);
        if (explode || u->state >= ALS_UNIT_TRUNCATED)
            d->status = AVERROR_INVALIDDATA;
    }

    if (u->state == ALS_UNIT_BROKEN || !u->duration)
        return FFERROR_REDO;
    if (u->state == ALS_UNIT_LOST) {
        d->silence = u->duration;
        return (ret = pass_unit(s, u)) < 0 ? ret : FFERROR_REDO;
    }
    return make_packet(s, pkt);
}

static int als_read_packet(AVFormatContext *s, AVPacket *pkt)
{
    ALSDemuxContext *d = s->priv_data;
    int ret = read_unit(s, pkt);

    return ret < 0 || d->whole_units > 0 ? ret : ff_als_split_packet(s, &d->splitter, pkt, 0, pkt->duration);
}

/* Prediction reaches back max_order samples, so units shorter than that need their successors. */
static int is_independent(AVFormatContext *s, ALSUnit u)
{
    ALSDemuxContext *d = s->priv_data;
    ALSWindow *w = &d->finder.window;
    int64_t full = ff_als_packet_samples(&d->config), total = d->finder.samples;
    int64_t horizon = u.time + (d->config.rlslms ? 1 : d->config.max_order);

    for (;;) {
        int ret = ff_als_window_depends(w, u.pos, w->end, total < 0 ? full : FFMIN(full, total - u.time));

        if (ret)
            return FFMIN(ret, 0);
        if (u.time + full >= horizon)
            return 1;
        if ((ret = find_unit(s, &u)) < 0)
            return ret;
        u.pos  += u.size;
        u.time += u.duration;
        if (u.state > ALS_UNIT_RESIZED || u.pos >= w->end || u.time == total)
            return 1;
    }
}

/* The last unit at or before target where decoding can start. */
static int seek_backward(AVFormatContext *s, int64_t target, ALSUnit *u)
{
    const ALSDemuxContext *d = s->priv_data;
    int64_t ret = 0;
    int entry = -1;

    if (is_seekable(s) && d->config.ra_distance && target > 0) {
        ret   = skim_to(s, target);
        entry = av_index_search_timestamp(s->streams[0], target, AVSEEK_FLAG_BACKWARD);
        while (ret >= 0 && entry >= 0 && !(ret = is_independent(s, indexed_unit(s, entry))))
            entry--;
    }
    *u = indexed_unit(s, entry);
    return FFMIN(ret, 0);
}

/* Go on from a unit to the first between two times where decoding can start. @return whether there is one */
static int seek_forward(AVFormatContext *s, int64_t first, int64_t last, ALSUnit *u)
{
    const ALSDemuxContext *d = s->priv_data;
    int ret;

    while (is_seekable(s) && d->config.ra_distance && u->time <= last) {
        if (ff_check_interrupt(&s->interrupt_callback))
            return AVERROR_EXIT;
        if ((ret = find_unit(s, u)) < 0 || u->state > ALS_UNIT_TRUNCATED || !u->duration)
            return FFMIN(ret, 0);
        if (u->time >= first && u->state != ALS_UNIT_LOST && (ret = is_independent(s, *u)))
            return ret;
        u->pos  += u->size;
        u->time += u->duration;
    }
    return 0;
}

static int als_read_seek(AVFormatContext *s, int stream_index, int64_t min_ts, int64_t ts, int64_t max_ts, int flags)
{
    ALSDemuxContext *d = s->priv_data;
    const AVRational from = stream_index < 0 ? AV_TIME_BASE_Q : s->streams[stream_index]->time_base;
    const AVRational to   = s->streams[0]->time_base;
    ALSUnit u;
    int ret;

    if (flags & AVSEEK_FLAG_BYTE || (!is_seekable(s) && d->finder.window.keep > d->audio_start))
        return AVERROR(ENOSYS);
    min_ts = av_rescale_q_rnd(min_ts, from, to, AV_ROUND_UP       | AV_ROUND_PASS_MINMAX);
    ts     = av_rescale_q_rnd(ts,     from, to, AV_ROUND_NEAR_INF | AV_ROUND_PASS_MINMAX);
    max_ts = av_rescale_q_rnd(max_ts, from, to, AV_ROUND_DOWN     | AV_ROUND_PASS_MINMAX);

    if ((ret = seek_backward(s, FFMIN(ts, max_ts), &u)) < 0)
        return ret;
    if (u.time < min_ts && (ret = seek_forward(s, min_ts, max_ts, &u)) <= 0)
        return ret < 0 ? ret : AVERROR(ERANGE);
    rewind_to(s, u);
    ff_als_splitter_seek(&d->splitter, ts, flags);
    avpriv_update_cur_dts(s, s->streams[0], u.time);
    return 0;
}

static int als_read_close(AVFormatContext *s)
{
    ALSDemuxContext *d = s->priv_data;

    ff_als_window_uninit(&d->finder.window);
    ff_als_splitter_uninit(&d->splitter);
    av_freep(&d->header);
    av_freep(&d->new_header);
    return 0;
}

static const AVOption options[] = {
    ALS_UNITS_OPTION(offsetof(ALSDemuxContext, whole_units)),
    { NULL },
};

static const AVClass als_demuxer_class = {
    .class_name = "ALS demuxer",
    .item_name  = av_default_item_name,
    .option     = options,
    .version    = LIBAVUTIL_VERSION_INT,
    .category   = AV_CLASS_CATEGORY_DEMUXER,
};

const FFInputFormat ff_als_demuxer = {
    .p.name         = "als",
    .p.long_name    = NULL_IF_CONFIG_SMALL("raw MPEG-4 ALS (Audio Lossless Coding)"),
    .p.extensions   = "als",
    .p.flags        = AVFMT_NO_BYTE_SEEK | AVFMT_NOBINSEARCH | AVFMT_NOGENSEARCH,
    .p.priv_class   = &als_demuxer_class,
    .priv_data_size = sizeof(ALSDemuxContext),
    .flags_internal = FF_INFMT_FLAG_INIT_CLEANUP | FF_INFMT_FLAG_ID3V2_AUTO,
    .read_probe     = als_probe,
    .read_header    = als_read_header,
    .read_packet    = als_read_packet,
    .read_seek2     = als_read_seek,
    .read_close     = als_read_close,
};
