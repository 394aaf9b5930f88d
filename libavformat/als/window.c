/*
 * MPEG-4 ALS: buffered reading and parsing of frames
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

#include <stdio.h>
#include <string.h>

#include "libavutil/avassert.h"
#include "libavutil/common.h"
#include "libavutil/mem.h"
#include "libavcodec/als/format/packet.h"
#include "libavcodec/defs.h"

#include "window.h"

#define READ_SIZE (1 << 15)
#define MAX_WINDOW (ALS_MAX_PACKET_SIZE + (1 << 29))
/* Lengths tried for a last frame, times its bytes: a fraction of a second of parsing. */
#define MAX_INFERENCE_WORK (1 << 26)
/* And times its samples, since a constant block gives any number of them from one byte. */
#define MAX_INFERENCE_SAMPLES (1 << 30)

void ff_als_window_init(ALSWindow *w, AVIOContext *pb, const ALSConfig *config, int64_t pos)
{
    *w = (ALSWindow) { .pb = pb, .config = config, .end = INT64_MAX, .start = pos, .keep = pos };
}

void ff_als_window_uninit(ALSWindow *w)
{
    avpriv_als_scanner_free(&w->scanner);
    av_freep(&w->buffer);
}

void ff_als_window_show(ALSWindow *w, const AVPacket *pkt)
{
    w->data  = pkt->data;
    w->start = w->keep = 0;
    w->end   = w->size = pkt->size;
}

void ff_als_window_move(ALSWindow *w, int64_t pos)
{
    if (pos < w->start || pos > w->start + w->size) {
        w->start = pos;
        w->size  = 0;
    }
    w->keep = pos;
}

/* Read towards the position goal, at most doubling the buffer. */
static int fill(ALSWindow *w, int64_t goal)
{
    int64_t next = w->start + w->size, ret;
    int step;
    uint8_t *buffer;

    if (w->keep > w->start) {
        w->size = next - w->keep;
        memmove(w->buffer, w->buffer + (w->keep - w->start), w->size);
        w->start = w->keep;
    }
    step = FFMIN(FFMAX(FFMIN(goal - next, w->size), READ_SIZE), w->end - next);
    if (step > MAX_WINDOW - w->size)
        return AVERROR(ENOMEM);
    buffer = av_fast_realloc(w->buffer, &w->capacity, w->size + step + AV_INPUT_BUFFER_PADDING_SIZE);
    if (!buffer)
        return AVERROR(ENOMEM);
    w->data = w->buffer = buffer;

    ret = avio_tell(w->pb) == next ? 0 : avio_seek(w->pb, next, SEEK_SET);
    if (ret >= 0)
        ret = avio_read(w->pb, w->buffer + w->size, step);
    if (ret > 0)
        w->size += ret;
    memset(w->buffer + w->size, 0, AV_INPUT_BUFFER_PADDING_SIZE);

    if (ret < 0 && ret != AVERROR_EOF)
        return ret;
    if (ret < step) {
        if (w->pb->error)
            return ret > 0 ? 0 : w->pb->error;
        w->end = w->start + w->size;
    }
    return 0;
}

static int hold_back(const ALSWindow *w)
{
    return w->end == INT64_MAX ? ALS_WINDOW_HOLD_BACK : 0;
}

int ff_als_window_get(ALSWindow *w, int64_t pos, int size, const uint8_t **data)
{
    static const uint8_t nothing[AV_INPUT_BUFFER_PADDING_SIZE];
    int64_t goal, available;

    av_assert0(pos >= w->keep);
    while (w->start + w->size < (goal = FFMIN(pos + size + hold_back(w), w->end))) {
        int ret = fill(w, goal);
        if (ret < 0)
            return ret;
    }
    available = FFMIN(w->start + w->size - hold_back(w), w->end) - pos;
    *data = available > 0 ? w->data + (pos - w->start) : nothing;
    return FFMAX(available, 0);
}

static int open_scanner(ALSWindow *w)
{
    const ALSConfig bare = ff_als_config_bare(w->config);
    uint8_t *config;
    int ret = ff_als_config_write(&bare, &config, NULL);

    if (ret >= 0)
        ret = avpriv_als_scanner_alloc(&w->scanner, config, ret, NULL);
    av_free(config);
    return ret;
}

/* Parse a span's next frame, with more and more data until it ends. */
static int scan_frame(ALSWindow *w, ALSSpan *span, int length, int *dependent, const char **why)
{
    const int most  = ff_als_max_frame_size(w->config);
    const int index = span->first + span->complete / w->config->frame_length;
    const int64_t pos = span->pos + span->size, limit = span->limit;
    const enum ALSDataEnd end = !span->exact ? ALS_MORE_MAY_FOLLOW :
                                span->complete + length < span->samples ? ALS_ENDS_INPUT : ALS_ENDS_FRAME;
    int wanted = end == ALS_ENDS_FRAME ? FFMIN(limit - pos, most) : av_clip(w->frame_hint, 256, most);

    for (;;) {
        const uint8_t *data;
        int size = ff_als_window_get(w, pos, FFMIN(wanted, limit - pos), &data), ret;

        if (size < 0)
            return size;
        size = FFMIN3(size, limit - pos, most);
        ret  = avpriv_als_scan_frame(w->scanner, data, size, end, index, length, dependent, why);
        if (ret >= 0)
            w->frame_hint = FFMAX(2 * ret, w->frame_hint - w->frame_hint / 8);
        if (ret != AVERROR(EAGAIN))
            return ret;
        if (pos + size >= FFMIN(limit, w->end))
            return AVERROR_EOF;
        if (size == most)
            return ff_als_damaged(why, "frame longer than the limit of 16 bytes a sample");
        wanted = FFMIN(2 * size, most);
    }
}

int ff_als_window_scan(ALSWindow *w, ALSSpan *span)
{
    int ret = w->scanner ? 0 : open_scanner(w);

    if (ret < 0)
        return ret;

    span->size = span->complete = span->dependent = 0;
    span->why  = "the data ends within a frame";
    if (span->limit < span->pos)
        return AVERROR_EOF;

    while (span->complete < span->samples) {
        const char *why = span->why;
        int length = FFMIN(span->samples - span->complete, w->config->frame_length), dependent;
        int size   = scan_frame(w, span, length, &dependent, &why);

        if (size == AVERROR_INVALIDDATA && why)
            span->why = why;
        if (size < 0)
            return size;
        if (size > ALS_MAX_PACKET_SIZE - 4 - span->size)
            return ff_als_damaged(&span->why, "unit longer than the limit of 1 GiB");

        span->size      += size;
        span->complete  += length;
        span->dependent |= dependent;
    }
    if (span->exact && span->pos + span->size != span->limit)
        return ff_als_damaged(&span->why, "the frames do not end with their unit");
    return 0;
}

int ff_als_window_infer_length(ALSWindow *w, int64_t pos, int index)
{
    const int full = w->config->frame_length, most = MAX_INFERENCE_WORK / full;
    ALSSpan span = { .pos = pos, .first = index, .exact = 1 };
    const uint8_t *data;
    int ret = ff_als_window_get(w, pos, FFMIN(most, 1 << 24), &data), length = 0;

    if (ret <= 0 || w->end - pos > most || w->config->channels * full > MAX_INFERENCE_SAMPLES / full)
        return FFMIN(ret, 0);
    span.limit = w->end;
    for (span.samples = 1; span.samples < full; span.samples++) {
        if (ff_als_is_fatal(ret = ff_als_window_scan(w, &span)))
            return ret;
        if (!ret && length)
            return 0;
        if (!ret)
            length = span.samples;
    }
    return length;
}

int ff_als_window_depends(ALSWindow *w, int64_t pos, int64_t limit, int samples)
{
    const ALSConfig *c = w->config;
    int frames = c->rlslms ? 1 : (c->max_order + c->frame_length - 1) / c->frame_length;
    ALSSpan span = {
        .pos     = pos + ff_als_size_field(c),
        .limit   = limit,
        .samples = FFMIN(samples, frames * c->frame_length),
    };
    int ret;

    if (!c->ra_distance)
        return 1;
    if (!ff_als_units_may_depend(c))
        return 0;

    ff_als_window_move(w, pos);
    ret = ff_als_window_scan(w, &span);
    if (ret == AVERROR_INVALIDDATA || ret == AVERROR_EOF)
        return 1;
    return ret < 0 ? ret : span.dependent;
}

int ff_als_extend_packet(AVPacket *start, const AVPacket *pkt)
{
    const int offset = start->size;
    int ret = pkt->size > ALS_MAX_PACKET_SIZE - offset ? AVERROR(ERANGE) : av_packet_make_writable(start);

    if (ret < 0 || (ret = av_grow_packet(start, pkt->size)) < 0)
        return ret;
    memcpy(start->data + offset, pkt->data, pkt->size);
    return 0;
}
