/*
 * MPEG-4 ALS: what the configuration says of packets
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

#ifndef AVCODEC_ALS_FORMAT_PACKET_H
#define AVCODEC_ALS_FORMAT_PACKET_H

#include <stdint.h>

#include "libavutil/macros.h"

#include "conf.h"

/** Bytes of a packet; the most that FFmpeg's MP4 demuxer takes as a sample. */
#define ALS_MAX_PACKET_SIZE 0x3FFFFFFF

/** Samples in a full packet: one random-access unit or, without those, one frame. */
static inline int ff_als_packet_samples(const ALSConfig *c)
{
    return c->frame_length * FFMAX(c->ra_distance, 1);
}

/** Bytes of ra_unit_size at the start of a packet. */
static inline int ff_als_size_field(const ALSConfig *c)
{
    return c->ra_flag == ALS_SIZES_IN_FRAMES ? 4 : 0;
}

/**
 * Whether a random-access unit can need anything from before it, which the
 * format does not forbid: a later block may predict from beyond the unit's
 * start, and RLS-LMS parameters need not be repeated.
 */
static inline int ff_als_units_may_depend(const ALSConfig *c)
{
    int second_block = c->frame_length >> (c->block_switching ? c->block_switching + 2 : 0);

    return !c->ra_distance || c->rlslms || c->max_order > second_block;
}

/**
 * Bytes after which a frame that has not ended counts as damaged. Rice codes
 * have no upper length, so this is a limit of ours: four times the PCM of
 * 32-bit audio, and side information for every block at the highest order.
 */
static inline int ff_als_max_frame_size(const ALSConfig *c)
{
    int64_t side = ALS_MAX_BLOCKS * (4 * c->max_order + 256);

    return FFMIN(c->channels * (16 * c->frame_length + side) + (1 << 20), (1 << 28) - (1 << 10));
}

#endif /* AVCODEC_ALS_FORMAT_PACKET_H */
