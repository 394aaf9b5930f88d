/*
 * MPEG-4 ALS: finding the units of a raw file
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

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "libavutil/common.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/log.h"
#include "libavcodec/als/format/packet.h"

#include "tags.h"
#include "units.h"

/* Samples of all channels in a bundle of frames, which also lasts at most half a second. */
#define MAX_BUNDLE_SAMPLES (1 << 18)

int ff_als_unit_samples(const ALSUnitFinder *f, int64_t time)
{
    int full = ff_als_packet_samples(f->window.config);

    return f->samples < 0 ? full : av_clip64(f->samples - time, 0, full);
}

int ff_als_is_unit_size(const ALSUnitFinder *f, int64_t size)
{
    const ALSConfig *c = f->window.config;
    int64_t frame = c->channels * (c->frame_length * (c->bits / 4) + 2 * c->max_order + 64LL);

    return size > 0 && size <= FFMIN(frame * c->ra_distance, ALS_MAX_PACKET_SIZE - 4);
}

int ff_als_read_far_field(ALSUnitFinder *f, int64_t pos, uint32_t *size)
{
    AVIOContext *pb = f->window.pb;
    uint8_t field[4];
    int64_t ret;
    unsigned slot;

    for (slot = 0; slot < FF_ARRAY_ELEMS(f->fields); slot++) {
        if (f->fields[slot].pos == pos) {
            *size = f->fields[slot].size;
            return 0;
        }
    }
    if ((ret = avio_seek(pb, pos, SEEK_SET)) < 0 || (ret = avio_read(pb, field, 4)) < 0)
        return ret;
    if (ret < 4)
        return AVERROR_EOF;

    slot = f->next_field++ % FF_ARRAY_ELEMS(f->fields);
    f->fields[slot].pos  = pos;
    f->fields[slot].size = *size = AV_RB32(field);
    return 0;
}

int ff_als_read_field(ALSUnitFinder *f, int64_t pos, uint32_t *size)
{
    ALSWindow *w = &f->window;
    int far = pos - w->keep > ALS_MAX_LOOK_AHEAD, ret;
    const uint8_t *data;

    if (pos > w->end - 4)
        return AVERROR_EOF;
    if ((far || f->skimming) && pos + 4 > w->start + w->size)
        return f->seekable ? ff_als_read_far_field(f, pos, size) : AVERROR_INVALIDDATA;

    ret = ff_als_window_get(w, pos, 4, &data);
    if (ret < 4)
        return ret < 0 ? ret : AVERROR_EOF;
    *size = AV_RB32(data);
    return 0;
}

int ff_als_sizes_lead_on(ALSUnitFinder *f, int64_t pos, int64_t time, int count)
{
    for (int i = 0; i < count; i++) {
        uint32_t size;
        int ret;

        if (!ff_als_unit_samples(f, time) && i)
            break;
        ret = ff_als_read_field(f, pos, &size);
        if (ret == AVERROR_EOF)
            return i || (pos == f->window.end && (f->samples < 0 || time >= f->samples));
        if (ret < 0)
            return ff_als_is_fatal(ret) ? ret : 0;
        if (!ff_als_unit_samples(f, time) || !ff_als_is_unit_size(f, size))
            return 0;
        pos  += 4LL + size;
        time += ff_als_unit_samples(f, time);
    }
    return 1;
}

int ff_als_parse_unit(ALSUnitFinder *f, ALSUnit *u)
{
    ALSWindow *w = &f->window;
    int field = ff_als_size_field(w->config), ret = AVERROR_EOF;
    ALSSpan span = { .pos = u->pos + field, .limit = w->end, .samples = ff_als_unit_samples(f, u->time) };

    /* The end of the file, like a stored size, tells the two widths of opt_order apart. */
    span.exact = u->time + span.samples == f->samples && w->end != INT64_MAX;
    if (span.exact)
        ret = ff_als_window_scan(w, &span);
    span.exact = 0;
    if (ret < 0 && !ff_als_is_fatal(ret))
        ret = ff_als_window_scan(w, &span);
    if (ff_als_is_fatal(ret))
        return ret;

    u->size      = field + span.size;
    u->duration  = span.complete;
    u->dependent = span.dependent;
    u->why       = span.why;
    if (ret == AVERROR_INVALIDDATA)
        u->state = ALS_UNIT_BROKEN;
    else if (!ret || (f->samples < 0 && u->duration && u->pos + u->size == w->end))
        u->state = ALS_UNIT_FOUND;
    else
        u->state = ALS_UNIT_TRUNCATED;
    return 0;
}

int ff_als_accept_size(const ALSUnitFinder *f, ALSUnit *u, int64_t size)
{
    u->state    = ALS_UNIT_FOUND;
    u->size     = size;
    u->duration = ff_als_unit_samples(f, u->time);
    return 0;
}

uint32_t ff_als_table_entry(const ALSUnitFinder *f, int64_t time)
{
    const ALSConfig *c = f->window.config;

    return AV_RB32(c->unit_sizes.data + 4 * (time / ff_als_packet_samples(c)));
}

void ff_als_check_unit_table(ALSUnitFinder *f)
{
    const ALSEmbedded *table = &f->window.config->unit_sizes;
    int64_t pos = f->window.keep;

    for (uint32_t i = 0; i < table->size; i += 4) {
        uint32_t size = AV_RB32(table->data + i);
        if (!size || size > ALS_MAX_PACKET_SIZE)
            return;
        pos += size;
    }
    f->table_fits = pos == f->window.end;
}

static int find_by_field(ALSUnitFinder *f, ALSUnit *u)
{
    uint32_t stored;
    int ret = ff_als_read_field(f, u->pos, &stored);

    if (ret < 0 || !ff_als_is_unit_size(f, stored))
        return ff_als_is_fatal(ret) ? ret : 0;
    ret = ff_als_sizes_lead_on(f, u->pos + 4 + stored, u->time + ff_als_unit_samples(f, u->time), 2);
    /* Without a sample count, only its frames tell how long the last unit is. */
    if (ret > 0 && u->pos + 4 + stored == f->window.end && f->samples < 0)
        return 0;
    return ret <= 0 ? ret : ff_als_accept_size(f, u, 4LL + stored);
}

int ff_als_find_unit(ALSUnitFinder *f, ALSUnit *u)
{
    ALSWindow *w = &f->window;
    int ret = 0;

    *u = (ALSUnit) { .pos = u->pos, .time = u->time, .state = ALS_UNIT_END };
    /* A long tag in a pipe starts before the end is in sight. */
    if (f->samples < 0 && !f->seekable)
        ret = ff_als_tag_starts_at(w, u->pos);
    if (ret || !ff_als_unit_samples(f, u->time) || (f->samples < 0 && u->pos >= w->end))
        return FFMIN(ret, 0);

    u->state = ALS_UNIT_IN_DOUBT;
    switch (w->config->ra_flag) {
    case ALS_SIZES_IN_FRAMES: return find_by_field(f, u);
    case ALS_SIZES_IN_CONFIG: return f->table_fits ? ff_als_accept_size(f, u, ff_als_table_entry(f, u->time)) : 0;
    default:                  return f->samples >= 0 ? ff_als_parse_unit(f, u) : 0;
    }
}

void ff_als_report_unit(const ALSUnitFinder *f, const ALSUnit *u, void *logctx)
{
    double rate = f->window.config->sample_rate;
    int64_t reached = u->time + u->duration;

    if (u->state == ALS_UNIT_RESIZED)
        av_log(logctx, AV_LOG_ERROR, "The stored size of the unit at %.3f s is wrong; its frames "
               "were found by parsing\n", u->time / rate);
    else if (u->state == ALS_UNIT_LOST)
        av_log(logctx, AV_LOG_ERROR, "Damage at %.3f s (%s): %s%"PRId64" samples are lost\n",
               u->time / rate, u->why, u->estimated ? "an estimated " : "", u->duration);
    else if (u->state == ALS_UNIT_BROKEN)
        av_log(logctx, AV_LOG_ERROR, "Damage after byte %"PRId64" (%s), and no later unit can be "
               "found: %"PRId64" samples (%.3f s) were recovered\n",
               u->pos, u->why, u->time, u->time / rate);
    else if (u->state == ALS_UNIT_TRUNCATED && f->samples < 0)
        av_log(logctx, AV_LOG_ERROR, "The file is truncated, or ends with a short frame of unknown "
               "length: %"PRId64" samples (%.3f s) were recovered\n", reached, reached / rate);
    else if (u->state == ALS_UNIT_TRUNCATED)
        av_log(logctx, AV_LOG_ERROR, "The file is truncated, short of its %"PRId64" samples: "
               "%"PRId64" samples (%.3f s) were recovered\n", f->samples, reached, reached / rate);
}

int ff_als_add_unit(ALSUnitFinder *f, const ALSUnit *u, AVPacket *pkt)
{
    const uint8_t *data;
    int offset = pkt->size, ret = ff_als_window_get(&f->window, u->pos, u->size, &data);

    if (ret < u->size)
        return ret < 0 ? ret : AVERROR(EIO); // the file has shrunk
    if ((ret = av_grow_packet(pkt, u->size)) < 0)
        return ret;
    memcpy(pkt->data + offset, data, u->size);
    if (ff_als_size_field(f->window.config))
        AV_WB32(pkt->data + offset, u->size - 4);

    pkt->duration += u->duration;
    if (!offset) {
        pkt->pos = u->pos;
        pkt->pts = pkt->dts = u->time;
        if (f->window.config->ra_distance || !u->time)
            pkt->flags |= AV_PKT_FLAG_KEY;
    }
    return 0;
}

int ff_als_packet_has_room(const ALSConfig *c, const AVPacket *pkt)
{
    int most = FFMIN(c->sample_rate / 2, MAX_BUNDLE_SAMPLES / c->channels);

    return !c->ra_distance && pkt->duration + c->frame_length <= most && pkt->size < ALS_MAX_LOOK_AHEAD;
}

int ff_als_stand_in(const ALSConfig *c, AVPacket *pkt)
{
    int field = ff_als_size_field(c), ret = av_new_packet(pkt, field + 1);

    if (ret < 0)
        return ret;
    if (field)
        AV_WB32(pkt->data, 1);
    pkt->data[field] = 0x80; // starts a normal block, or is side information with blocks to follow
    return 0;
}
