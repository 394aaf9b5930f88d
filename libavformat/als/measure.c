/*
 * MPEG-4 ALS: counting the samples of a packet by parsing it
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

#include "libavcodec/als/format/packet.h"

#include "measure.h"

/* The length of the frame after done samples, if the clues say that it ends the packet; else 0. */
static int expected_length(const ALSConfig *c, const ALSClues *clues, int64_t done)
{
    const int full = c->frame_length, last = c->samples == ALS_UNKNOWN ? 0 : c->samples % full;
    const int64_t left = clues->duration - done;

    if (clues->to_end > done && clues->to_end - done <= full)
        return clues->to_end - done;
    if (last && clues->pts == c->samples - last - done)
        return last;
    if (left <= 0 || left > full)
        return 0;
    if (c->samples == ALS_UNKNOWN)
        return clues->rough ? full : left;
    return last && FFABS(left - last) < full - left ? last : full;
}

/* @return whether the frame parses, or an error */
static int parses(ALSWindow *w, ALSSpan *frame, int length, int ends_packet)
{
    int ret;

    frame->samples = length;
    frame->exact   = ends_packet;
    ret = length > 0 ? ff_als_window_scan(w, frame) : AVERROR_INVALIDDATA;
    return ff_als_is_fatal(ret) ? ret : !ret;
}

static int parse_frame(ALSWindow *w, ALSSpan *frame, const ALSClues *clues, int64_t done, int cut)
{
    const ALSConfig *c = w->config;
    const int full = c->frame_length, expected = expected_length(c, clues, done);
    const int others[] = { full, c->samples == ALS_UNKNOWN ? 0 : c->samples % full, (clues->duration - done) % full };
    int ret = cut ? 0 : parses(w, frame, expected, 1);

    if (!ret)
        ret = parses(w, frame, full, 0);
    for (int i = 0; i < FF_ARRAY_ELEMS(others) && !ret && !cut; i++)
        if (others[i] != expected)
            ret = parses(w, frame, others[i], 1);
    if (!ret && clues->last && c->samples == ALS_UNKNOWN &&
        (ret = ff_als_window_infer_length(w, frame->pos, frame->first)) > 0)
        ret = parses(w, frame, ret, 1);
    return ret;
}

int ff_als_measure_packet(ALSWindow *w, const AVPacket *pkt, const ALSClues *clues, ALSMeasure *result)
{
    const ALSConfig *c = w->config;
    ALSSpan frame = { .pos = clues->first ? 0 : ff_als_size_field(c), .limit = pkt->size, .first = clues->first };
    int ret = 0;

    *result = (ALSMeasure){ 0 };
    ff_als_window_show(w, pkt);
    for (; frame.pos < pkt->size && (!c->ra_distance || frame.first < c->ra_distance); frame.first++) {
        if ((ret = parse_frame(w, &frame, clues, result->samples, pkt->flags & AV_PKT_FLAG_CORRUPT)) <= 0)
            return ret;
        result->samples   += frame.samples;
        result->size       = frame.pos + frame.size;
        result->dependent |= frame.dependent;
        if (result->size == pkt->size && clues->last)
            ret = result->ambiguous = parses(w, &frame, frame.samples > 1 ? frame.samples - 1 : 2, 1);
        frame.pos = result->size;
    }
    return FFMIN(ret, 0);
}
