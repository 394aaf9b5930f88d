/*
 * MPEG-4 ALS decoder: the frames of a packet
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

#include "libavutil/intreadwrite.h"
#include "libavutil/mem.h"

#include "packet.h"

#define ALL_KNOWN (ALS_MAX_ORDER + 1)

ALSPacketDecoder *ff_als_packet_decoder_alloc(const ALSConfig *c, const ALSDSPContext *dsp)
{
    ALSPacketDecoder *d = av_mallocz(sizeof(*d));

    if (!d)
        return NULL;
    d->known = ALL_KNOWN;
    if (ff_als_frame_decoder_open(&d->core, c, dsp) < 0)
        ff_als_packet_decoder_free(&d);
    return d;
}

void ff_als_packet_decoder_free(ALSPacketDecoder **d)
{
    if (*d)
        ff_als_frame_decoder_close(&(*d)->core);
    av_freep(d);
}

void ff_als_packet_decoder_reset(ALSPacketDecoder *d)
{
    ff_als_frame_decoder_reset(&d->core);
    d->position = 0;
    d->index    = 0;
    d->known    = ALL_KNOWN;
    d->ended    = 0;
}

void ff_als_packet_start(ALSPacketDecoder *d, const ALSPacket *pkt)
{
    d->pkt         = *pkt;
    d->offset      = 0;
    d->unit_end    = pkt->size;
    d->unit_sized  = 0;
    d->first_index = d->index;
    d->read_ahead  = 0;
    d->done        = 0;
    d->good        = 0;
}

/** Samples left by the packet's duration, or 0. */
static int64_t remaining(const ALSPacketDecoder *d)
{
    return FFMAX(d->pkt.duration - d->done, 0);
}

static int reaches_end(const ALSConfig *c, int64_t position)
{
    return c->samples != ALS_UNKNOWN && position == c->samples;
}

static int start_unit(ALSPacketDecoder *d)
{
    const ALSConfig *c = d->core.config;
    int64_t left = remaining(d);
    uint32_t size;

    d->unit_end   = d->pkt.size;
    d->unit_sized = c->ra_flag == ALS_SIZES_IN_FRAMES;
    if (!d->unit_sized)
        return 0;

    if (d->pkt.size - d->offset < 4) {
        d->core.reader.truncated = 1;
        return ff_als_damaged(&d->core.reader.why, "the data ends within a unit's size");
    }
    size       = AV_RB32(d->pkt.data + d->offset);
    d->offset += 4;
    /* For its last unit the packet's own size is the better witness. */
    if (size < d->pkt.size - d->offset && (!left || left > c->frame_length * c->ra_distance))
        d->unit_end = d->offset + size;
    return 0;
}

/** One guess at a frame's length, and at whether it ends the unit's bytes. */
typedef struct Guess {
    int length, exact;
} Guess;

/**
 * Nothing in a frame gives its length, and after a seek a decoder cannot count
 * its way to the short one at the end. The hints order the guesses; a wrong one
 * fails unless the frame is silence.
 *
 * @return the number of guesses
 */
static int list_guesses(const ALSPacketDecoder *d, Guess guess[4])
{
    const ALSConfig *c = d->core.config;
    const int full = c->frame_length, ends_unit = d->index + 1 == c->ra_distance;
    const int64_t left = remaining(d);
    int by_duration = !d->pkt.duration ? d->pkt.hint % full : left < full ? left : 0;
    int last = c->samples != ALS_UNKNOWN ? c->samples % full : by_duration;
    int likely = reaches_end(c, d->position + last) || (left && left <= last) ||
                 (!d->pkt.duration && d->pkt.time == (int64_t)c->samples - last - d->done);
    int must_end = ends_unit && (d->unit_sized || (left && left <= full));
    int n = 0;

    if (last && likely)
        guess[n++] = (Guess){ last, 1 };
    if (!d->pkt.cut && (must_end || left == full || reaches_end(c, d->position + full)))
        guess[n++] = (Guess){ full, 1 };
    if (d->pkt.cut || !(must_end || (left == full && reaches_end(c, d->position + full))))
        guess[n++] = (Guess){ full, 0 };
    if (d->pkt.cut)
        return n;
    if (last && !likely)
        guess[n++] = (Guess){ last, 1 };
    if (by_duration && by_duration != last && n < 4)
        guess[n++] = (Guess){ by_duration, 1 };
    return n;
}

void ff_als_packet_read_two(ALSPacketDecoder *d[2])
{
    const ALSConfig *c = d[0]->core.config;
    ALSFrameRequest request[2];

    for (int i = 0; i < 2; i++) {
        ALSFrameDecoder *core = &d[i]->core;
        const int ra = c->ra_distance && !d[i]->index;
        const int offset = FFMIN(d[i]->offset + (ra && c->ra_flag == ALS_SIZES_IN_FRAMES ? 4 : 0), d[i]->pkt.size);

        core->frame.ra     = ra;
        core->frame.length = c->frame_length;
        request[i] = (ALSFrameRequest){ &core->reader, &core->frame, d[i]->pkt.data + offset, d[i]->pkt.size - offset };
    }
    ff_als_frame_read_two(c, request);
    for (int i = 0; i < 2; i++)
        d[i]->read_ahead = request[i].result;
}

/** @return the frame's size */
static int read_frame(ALSPacketDecoder *d)
{
    ALSFrameDecoder *core = &d->core;
    const char *why = NULL;
    const int room = d->unit_end - d->offset, known_size = d->read_ahead;
    int ret = AVERROR_BUG, truncated = 0;
    Guess guess[4];

    core->frame.ra       = core->config->ra_distance && !d->index;
    core->reader.partial = d->pkt.cut;
    d->read_ahead        = 0;
    for (int i = 0, n = list_guesses(d, guess); i < n; i++) {
        if (!i && known_size > 0 && guess->length == core->frame.length &&
            (guess->exact ? known_size == room : known_size <= room))
            return known_size;
        core->frame.length = guess[i].length;
        ret = ff_als_frame_read(&core->reader, core->config, &core->frame, d->pkt.data + d->offset,
                                room, guess[i].exact);
        if (ret >= 0)
            return ret;
        if (!i) {
            why       = core->reader.why;
            truncated = core->reader.truncated;
        }
    }
    core->reader.why       = why;
    core->reader.truncated = truncated;
    return ret;
}

/** Move the stream's position on, or back, to a count of the packet's samples. */
static void advance(ALSPacketDecoder *d, int64_t done)
{
    const ALSConfig *c = d->core.config;

    d->position += done - d->done;
    d->done      = done;
    d->ended     = done % c->frame_length || reaches_end(c, d->position);
    d->index     = c->ra_distance ? (d->first_index + done / c->frame_length) % c->ra_distance : 0;
}

int ff_als_packet_decode_frame(ALSPacketDecoder *d, void *dst)
{
    ALSFrameDecoder *core = &d->core;
    const ALSConfig *c = core->config;
    const char **why = &core->reader.why;
    int size, ret, last;

    if (c->ra_distance && !d->index && (ret = start_unit(d)) < 0)
        return ret;
    if ((size = read_frame(d)) < 0)
        return size;
    if (d->known < ALL_KNOWN && ff_als_frame_is_dependent(c, &core->frame, d->known))
        return ff_als_damaged(why, "it depends on the lost audio before it");

    last = core->frame.length < c->frame_length || reaches_end(c, d->position + core->frame.length);
    if (core->frame.length < c->frame_length && d->offset + size < d->pkt.size)
        return ff_als_damaged(why, "a short frame is not the last");
    if (c->ra_distance && !d->pkt.cut && !last && d->offset + size == d->unit_end &&
        d->index + 1 < c->ra_distance && remaining(d) >= 2 * c->frame_length)
        return ff_als_damaged(why, "the data ends before its frames do");
    if ((ret = ff_als_frame_restore(core, dst)) < 0)
        return ret;

    d->offset += size;
    d->known   = FFMIN(d->known + core->frame.length, ALL_KNOWN);
    advance(d, d->done + core->frame.length);
    if (!c->ra_distance || d->offset == d->unit_end)
        d->good = d->done;
    return 0;
}

static void forget(ALSPacketDecoder *d)
{
    d->core.reader.dialect = ALS_DIALECT_REFERENCE;
    ff_als_frame_decoder_reset(&d->core);
    d->known = 0;
}

void ff_als_packet_skip(ALSPacketDecoder *d)
{
    const ALSConfig *c = d->core.config;
    const int64_t unit = c->frame_length * c->ra_distance;
    int64_t end = d->done + unit - d->index * c->frame_length;

    if (d->unit_end == d->pkt.size) {
        int64_t to_last = c->samples - (d->position - d->done);

        /* No unit takes less than a byte, which bounds what a false duration can ask for. */
        if (d->pkt.duration)
            end = FFMIN(d->pkt.duration, d->pkt.size * unit);
        else if (ff_als_packet_is_lost(d))
            end = c->frame_length;
        if (c->samples != ALS_UNKNOWN && to_last > d->good)
            end = FFMIN(end, to_last);
    }
    advance(d, FFMAX(end, d->good));
    forget(d);
    d->offset = d->unit_end;
    d->good   = d->done;
}

void ff_als_packet_resume(ALSPacketDecoder *d, int begins_unit)
{
    forget(d);
    d->index = !begins_unit;
}

void ff_als_packet_abandon(ALSPacketDecoder *d)
{
    forget(d);
    d->offset = d->pkt.size;
    d->good   = d->done;
    d->index  = 0;
}
