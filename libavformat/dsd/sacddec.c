/*
 * Super Audio CD image demuxer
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

#include <string.h>

#include "libavutil/avassert.h"
#include "libavutil/channel_layout.h"
#include "libavutil/internal.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/mem.h"
#include "libavutil/opt.h"
#include "libavcodec/dst/packet.h"
#include "libavformat/demux.h"
#include "libavformat/internal.h"
#include "input.h"
#include "sacd.h"

#define DVD_FIRST_SECTOR 0x30000 ///< the number that sector 0 carries in a DVD data frame

static int probe_id(const AVProbeData *p, const SACDStorage *storage, int sector, const char *id)
{
    const int pos = sector * storage->size + storage->offset;

    return pos + SACD_ID_SIZE <= p->buf_size && !memcmp(p->buf + pos, id, SACD_ID_SIZE);
}

/** Tell whether the data is DVD data frames, as far as FFmpeg probes by default. */
static int probe_numbers(const AVProbeData *p, const SACDStorage *storage)
{
    const int count = PROBE_BUF_MAX / storage->size;

    if (!storage->offset || p->buf_size != PROBE_BUF_MAX || count > SACD_MASTER_TOC)
        return 0;
    for (int i = 0; i < count; i++)
        if (AV_RB24(p->buf + i * storage->size + 1) != DVD_FIRST_SECTOR + i)
            return 0;
    return 1;
}

/** The name is shared with DVDs. But those have a file system from sector 16 on, which we do not need. */
static int probe_name(const AVProbeData *p)
{
    const int size = 32 * SACD_SECTOR;

    return av_match_ext(p->filename, "iso") && p->buf_size >= size && !p->buf[0] &&
           !memcmp(p->buf, p->buf + 1, size - 1);
}

/* In sectors of 2064 bytes the master TOC lies past what is probed; their numbers are the only sign. */
static int sacd_probe(const AVProbeData *p)
{
    int score = probe_name(p) ? AVPROBE_SCORE_EXTENSION : 0;

    for (const SACDStorage *storage = ff_sacd_storages; storage < ff_sacd_storages + SACD_STORAGES; storage++) {
        if (probe_id(p, storage, SACD_MASTER_TOC,     SACD_MASTER_ID) ||
            probe_id(p, storage, SACD_MASTER_TOC + 1, SACD_DISC_TEXT_ID))
            return AVPROBE_SCORE_MAX;
        if (probe_numbers(p, storage))
            score = AVPROBE_SCORE_RETRY + 1;
    }
    return score;
}

static void close_area(SACDArea *a)
{
    av_freep(&a->toc.data);
    av_freep(&a->cache);
    memset(a, 0, sizeof(*a));
}

static int open_area(AVFormatContext *s, SACDArea *a)
{
    const SACDDemuxContext *c = s->priv_data;
    const char *name = ff_sacd_area_name(a->toc.kind);
    int ret;

    if (a->toc.size > SACD_MAX_TOC * SACD_SECTOR) {
        av_log(s, AV_LOG_ERROR, "The %s area's table of contents has %d sectors; the limit is %d\n",
               name, a->toc.size / SACD_SECTOR, SACD_MAX_TOC);
        return AVERROR_INVALIDDATA;
    }
    if (a->toc.copies[0] * c->storage.size < c->file_size &&
        ((ret = ff_sacd_read_toc(s, &a->toc)) < 0 || (ret = ff_sacd_parse_toc(s, a)) < 0 ||
         (ret = ff_sacd_survey(s, a)) < 0))
        return ret;
    if (a->nb_present > a->origin)
        return 0;
    av_log(s, AV_LOG_ERROR, "The image is short: it ends before the %s area's audio\n", name);
    return AVERROR_INVALIDDATA;
}

/** Open the areas that are asked for, multichannel first. One that is unreadable does not cost the other. */
static int open_areas(AVFormatContext *s)
{
    SACDDemuxContext *c = s->priv_data;
    int error = 0;

    for (int kind = SACD_MULTICHANNEL; kind >= SACD_STEREO; kind--) {
        SACDArea *a = &c->areas[c->nb_areas];
        int ret;

        if ((c->area_option != SACD_KINDS && c->area_option != kind) ||
            !ff_sacd_place_toc(c->master, kind, &a->toc))
            continue;
        if ((ret = open_area(s, a)) >= 0) {
            c->nb_areas++;
            continue;
        }
        if (ret != AVERROR_INVALIDDATA || s->error_recognition & AV_EF_EXPLODE)
            return ret;
        close_area(a);
        error = ret;
    }
    if (c->nb_areas || error)
        return c->nb_areas ? 0 : error;
    av_log(s, AV_LOG_ERROR, "The disc has no %s area\n", ff_sacd_area_name(c->area_option));
    return AVERROR_STREAM_NOT_FOUND;
}

/** A bonus track may be in only one of two areas. */
static void drop_area_without_track(SACDDemuxContext *c)
{
    const int fewer = c->areas[1].nb_tracks < c->areas[0].nb_tracks;

    if (c->nb_areas < 2 || c->track_number <= c->areas[fewer].nb_tracks)
        return;
    if (!fewer)
        FFSWAP(SACDArea, c->areas[0], c->areas[1]);
    close_area(&c->areas[--c->nb_areas]);
}

static int add_stream(AVFormatContext *s, const SACDArea *a)
{
    static const uint64_t masks[DST_MAX_CHANNELS + 1] = {
        [1] = AV_CH_LAYOUT_MONO, [2] = AV_CH_LAYOUT_STEREO, [5] = AV_CH_LAYOUT_5POINT0, [6] = AV_CH_LAYOUT_5POINT1,
    };
    AVStream *st       = avformat_new_stream(s, NULL);
    AVProgram *program = av_new_program(s, s->nb_streams);
    AVCodecParameters *par;

    if (!st || !program)
        return AVERROR(ENOMEM);
    av_program_add_stream_index(s, program->id, st->index);
    if (!program->nb_stream_indexes)
        return AVERROR(ENOMEM);

    par = st->codecpar;
    par->codec_type            = AVMEDIA_TYPE_AUDIO;
    par->codec_id              = a->is_dst ? AV_CODEC_ID_DST : AV_CODEC_ID_DSD_MSBF;
    par->sample_rate           = SACD_SAMPLE_RATE;
    par->ch_layout.nb_channels = a->channels;
    if (masks[a->channels])
        av_channel_layout_from_mask(&par->ch_layout, masks[a->channels]);
    if (a->is_dst) {
        par->bit_rate = (a->end_sector - a->first_sector) * SACD_SECTOR * 8 * DST_FRAME_RATE / a->nb_frames;
    } else {
        par->bits_per_coded_sample = 8;
        par->block_align           = a->channels;
        par->bit_rate              = SACD_SAMPLE_RATE * 8 * a->channels;
    }
    st->start_time = 0;
    st->duration   = (int64_t)(a->nb_present - a->origin) * SACD_FRAME_BYTES;
    avpriv_set_pts_info(st, 64, 1, SACD_SAMPLE_RATE);
    return ff_sacd_export_area(s, a, &program->metadata);
}

/** Continue with the frame that holds a time. The search waits until that is read. */
static void go_to(SACDArea *a, int64_t time)
{
    a->next    = a->origin + (a->track.start + time) / SACD_FRAME_BYTES;
    a->resume  = 0;
    a->located = a->ended = 0;
}

static int sacd_read_header(AVFormatContext *s)
{
    SACDDemuxContext *c = s->priv_data;
    int ret;

    if (!(s->pb->seekable & AVIO_SEEKABLE_NORMAL) || (c->file_size = avio_size(s->pb)) < 0) {
        av_log(s, AV_LOG_ERROR, "An SACD image cannot be read from a pipe\n");
        return AVERROR(ESPIPE);
    }
    if ((ret = ff_sacd_read_master(s)) < 0 || (ret = open_areas(s)) < 0)
        return ret;
    drop_area_without_track(c);
    for (int i = 0; i < c->nb_areas; i++)
        if ((ret = add_stream(s, &c->areas[i])) < 0)
            return ret;

    /* Each area has its own tracks. The chapters and tags that remain are the first one's. */
    for (int i = c->track_number ? c->nb_areas - 1 : 0; i >= 0; i--)
        if ((ret = ff_sacd_export_album(s, &c->areas[i])) < 0 ||
            (ret = ff_dsd_select_track(s, s->streams[i], c->track_number, &c->areas[i].track)) < 0)
            return ret;
    for (int i = 0; i < c->nb_areas; i++)
        go_to(&c->areas[i], 0);
    return 0;
}

static int read_frame(AVFormatContext *s, SACDArea *a, AVPacket *pkt)
{
    int ret;

    if (!a->located) {
        if ((ret = ff_sacd_locate(s, a, a->next, &a->at)) < 0)
            return ret;
        a->good_sector = a->at.sector;
        a->located     = 1;
    }
    while (a->next >= a->resume) {
        if ((ret = ff_sacd_resync(s, a)) < 0 ||
            (a->next >= a->resume && (ret = ff_sacd_join_frame(s, a, &a->at, pkt)) < 0))
            return ret;
        if (ret) {
            a->good_sector = a->at.sector;
            return 0;
        }
    }
    return ff_sacd_make_silence(a, pkt);
}

/** Say whether a stream ended where it should have. */
static int end_stream(AVFormatContext *s, SACDArea *a, const AVStream *st)
{
    a->ended = 1;
    if (a->nb_present == a->nb_frames || a->track.start + st->duration == a->track.end)
        return 0;
    return ff_dsd_damage(s, "The image is short: it ends within the %s area; recovered %.3f s of audio\n",
                         ff_sacd_area_name(a->toc.kind), st->duration / (double)SACD_SAMPLE_RATE);
}

/** @return the index of the stream that is furthest behind, AVERROR_EOF if all have ended, or an error */
static int choose_stream(AVFormatContext *s)
{
    SACDDemuxContext *c = s->priv_data;
    int64_t earliest = INT64_MAX;
    int index = -1, ret;

    for (int i = 0; i < c->nb_areas; i++) {
        const AVStream *st = s->streams[i];
        SACDArea *a = &c->areas[i];

        /* A stream that nobody wants is not read, but keeps up in case that changes. */
        if (st->discard >= AVDISCARD_ALL) {
            if (ff_sacd_frame_time(a, a->next) < c->time)
                go_to(a, c->time);
        } else if (ff_sacd_frame_time(a, a->next) >= st->duration) {
            if (!a->ended && (ret = end_stream(s, a, st)) < 0)
                return ret;
        } else if (ff_sacd_frame_time(a, a->next) < earliest) {
            earliest = ff_sacd_frame_time(a, a->next);
            index    = i;
        }
    }
    return index >= 0 ? index : AVERROR_EOF;
}

static int finish_packet(AVFormatContext *s, int index, AVPacket *pkt)
{
    SACDDemuxContext *c = s->priv_data;
    const AVStream *st = s->streams[index];
    SACDArea *a = &c->areas[index];

    pkt->stream_index = index;
    pkt->flags       |= AV_PKT_FLAG_KEY;
    pkt->pts          = pkt->dts = c->time = ff_sacd_frame_time(a, a->next++);
    pkt->duration     = SACD_FRAME_BYTES;
    if (a->is_dst)
        return ff_dst_packet_set_info(pkt, &(DSTPacketInfo){ .explode = s->error_recognition & AV_EF_EXPLODE });
    av_assert1(c->sought - pkt->pts < SACD_FRAME_BYTES);
    return ff_dsd_trim_apply(pkt, (DSDTrim){ .start = FFMAX(c->sought - pkt->pts, 0) }, st->codecpar, st->time_base);
}

static int sacd_read_packet(AVFormatContext *s, AVPacket *pkt)
{
    SACDDemuxContext *c = s->priv_data;
    const int index = c->status ? c->status : choose_stream(s);
    const int ret   = index < 0 ? index : read_frame(s, &c->areas[index], pkt);

    if (ret == AVERROR_INVALIDDATA)
        c->status = ret;
    return ret < 0 ? ret : finish_packet(s, index, pkt);
}

/** @param time may be an error, which is passed on */
static int seek_to(AVFormatContext *s, int64_t time)
{
    SACDDemuxContext *c = s->priv_data;

    if (time < 0)
        return time;
    for (int i = 0; i < c->nb_areas; i++)
        go_to(&c->areas[i], time);
    c->time   = c->sought = time;
    c->status = 0;
    avpriv_update_cur_dts(s, s->streams[0], time);
    return 0;
}

/* Tracks start with a frame, so the streams' own times will do. */
static int sacd_read_seek(AVFormatContext *s, int stream_index, int64_t timestamp, int flags)
{
    return seek_to(s, ff_dsd_seek_packet(s, stream_index, timestamp, flags, SACD_FRAME_BYTES, 0));
}

static int sacd_read_seek2(AVFormatContext *s, int stream_index, int64_t min_ts, int64_t ts,
                           int64_t max_ts, int flags)
{
    const SACDDemuxContext *c = s->priv_data;
    const int step = c->areas[0].is_dst || c->areas[1].is_dst ? SACD_FRAME_BYTES : 1;

    if (flags & AVSEEK_FLAG_BYTE)
        return AVERROR(ENOSYS);
    return seek_to(s, ff_dsd_seek_point(s, stream_index, min_ts, ts, max_ts, step, 0));
}

static int sacd_read_close(AVFormatContext *s)
{
    SACDDemuxContext *c = s->priv_data;

    for (int i = 0; i < SACD_KINDS; i++)
        close_area(&c->areas[i]);
    return 0;
}

#define OFFSET(x) offsetof(SACDDemuxContext, x)
#define FLAGS AV_OPT_FLAG_DECODING_PARAM
static const AVOption sacd_options[] = {
    { "area", "the areas to read", OFFSET(area_option), AV_OPT_TYPE_INT,
      { .i64 = SACD_KINDS }, 0, SACD_KINDS, FLAGS, .unit = "area" },
        { "all",          NULL, 0, AV_OPT_TYPE_CONST, { .i64 = SACD_KINDS },        0, 0, FLAGS, .unit = "area" },
        { "stereo",       NULL, 0, AV_OPT_TYPE_CONST, { .i64 = SACD_STEREO },       0, 0, FLAGS, .unit = "area" },
        { "multichannel", NULL, 0, AV_OPT_TYPE_CONST, { .i64 = SACD_MULTICHANNEL }, 0, 0, FLAGS, .unit = "area" },
    DSD_TRACK_OPTION(OFFSET(track_number)),
    { "lead_in", "also read what precedes track 1, as a part of it", OFFSET(lead_in), AV_OPT_TYPE_BOOL,
      { .i64 = 0 }, 0, 1, FLAGS },
    { NULL },
};

static const AVClass sacd_demuxer_class = {
    .class_name = "SACD demuxer",
    .item_name  = av_default_item_name,
    .option     = sacd_options,
    .version    = LIBAVUTIL_VERSION_INT,
};

const FFInputFormat ff_sacd_demuxer = {
    .p.name         = "sacd",
    .p.long_name    = NULL_IF_CONFIG_SMALL("Super Audio CD image"),
    .p.extensions   = "iso",
    .p.flags        = AVFMT_NO_BYTE_SEEK | AVFMT_NOBINSEARCH | AVFMT_NOGENSEARCH,
    .p.priv_class   = &sacd_demuxer_class,
    .priv_data_size = sizeof(SACDDemuxContext),
    .flags_internal = FF_INFMT_FLAG_INIT_CLEANUP,
    .read_probe     = sacd_probe,
    .read_header    = sacd_read_header,
    .read_packet    = sacd_read_packet,
    .read_seek      = sacd_read_seek,
    .read_seek2     = sacd_read_seek2,
    .read_close     = sacd_read_close,
};
