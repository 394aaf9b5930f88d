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

#ifndef AVCODEC_ALS_DEC_PACKET_H
#define AVCODEC_ALS_DEC_PACKET_H

#include <stdint.h>

#include "frame.h"

/** A packet: whole frames, of any number of RA units or of part of one. */
typedef struct ALSPacket {
    const uint8_t *data;
    int size;
    int cut;          ///< its end is missing
    int64_t duration; ///< in samples; 0: not known
    int64_t hint;     ///< a duration that may be in another unit; used only where all else fails
    int64_t time;     ///< in samples, or AV_NOPTS_VALUE. Programs shift it, so it is only a hint
} ALSPacket;

/** Walks through packets. It neither logs nor touches the AVCodecContext, so any thread may run it. */
typedef struct ALSPacketDecoder {
    ALSFrameDecoder core;
    unsigned coding;  ///< the owner's count of changes to the configuration, when this was allocated

    /* Where the stream stands */
    int64_t position; ///< samples since the reset: less than the true position after a seek
    int index;        ///< of the next frame in its RA unit
    int known;        ///< samples of history that are right; all if above ALS_MAX_ORDER
    int ended;        ///< the stream's last frame has been seen

    /* Where the packet stands; counts are in samples */
    ALSPacket pkt;
    int offset;       ///< in bytes, of the next frame
    int unit_end;     ///< in bytes: of the current unit, if it ends before the packet does
    int unit_sized;   ///< unit_end is where the unit's last frame has to end
    int first_index;  ///< index at the packet's start
    int read_ahead;   ///< if positive, the next frame has been read as a whole one, and has this size
    int64_t done;     ///< decoded
    int64_t good;     ///< of those, how many a later failure cannot put in doubt
} ALSPacketDecoder;

/** @return NULL if out of memory */
ALSPacketDecoder *ff_als_packet_decoder_alloc(const ALSConfig *c, const ALSDSPContext *dsp);
void ff_als_packet_decoder_free(ALSPacketDecoder **d);

/** Take the next packet to begin a stream, or an RA unit that needs nothing earlier. */
void ff_als_packet_decoder_reset(ALSPacketDecoder *d);

void ff_als_packet_start(ALSPacketDecoder *d, const ALSPacket *pkt);

static inline int ff_als_packet_finished(const ALSPacketDecoder *d)
{
    return d->offset == d->pkt.size;
}

/** Whether an earlier failure has left nothing to go on until the next RA frame. */
static inline int ff_als_packet_is_lost(const ALSPacketDecoder *d)
{
    return !d->known && (d->index || !d->core.config->ra_distance);
}

/**
 * Decode the next frame of an unfinished packet.
 *
 * @param dst room for a whole frame
 * @return 0, AVERROR(ENOMEM), or AVERROR_INVALIDDATA with d->core.reader.why
 */
int ff_als_packet_decode_frame(ALSPacketDecoder *d, void *dst);

/** Whether ff_als_packet_read_two() is worth it for a stream. */
static inline int ff_als_gains_from_two(const ALSConfig *c)
{
    return c->bgmc && !c->rlslms;
}

/**
 * Do part of the work of the next ff_als_packet_decode_frame() for two unfinished
 * packets of one stream. Those calls have to follow; their results do not change.
 */
void ff_als_packet_read_two(ALSPacketDecoder *d[2]);

/**
 * After a failure, move to the next frame whose place is known. What lies from
 * the old d->good to the new d->done is lost.
 */
void ff_als_packet_skip(ALSPacketDecoder *d);

/** Frames are missing before the next packet: go on with it if it begins a unit, or else wait for one that does. */
void ff_als_packet_resume(ALSPacketDecoder *d, int begins_unit);

/** After a failure, keep the frames so far and drop the rest of the packet. */
void ff_als_packet_abandon(ALSPacketDecoder *d);

#endif /* AVCODEC_ALS_DEC_PACKET_H */
