/*
 * DST frames to DSD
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

#ifndef AVCODEC_DST_UNPACK_H
#define AVCODEC_DST_UNPACK_H

#include <stddef.h>
#include <stdint.h>

#include "libavutil/rational.h"

#include "dsp.h"
#include "slot.h"

/** What the decoder and the dst_to_dsd filter have in common. */
typedef struct DSTUnpacker {
    DSTDSPContext dsp;
    int     channels;
    int     bytes;           ///< of DSD per channel in a frame
    int     group;           ///< frames that ff_dst_unpack() should get together
    int     err_recognition; ///< AV_EF_*
    int64_t frames;          ///< checked so far; workers do not touch this
} DSTUnpacker;

/** Check the stream's parameters, logging what is wrong with them, and set u up. */
int ff_dst_unpacker_init(DSTUnpacker *u, void *logctx, int sample_rate, int channels,
                         int err_recognition);

/** @return the size of the scratch memory for ff_dst_unpack(), which must be 64-byte aligned */
size_t ff_dst_unpack_scratch_size(const DSTUnpacker *u);

/**
 * Decode each slot's dst into its dsd, which has been allocated, and set fault
 * and silenced. May run on several threads at once.
 *
 * @param count at most u->group
 */
void ff_dst_unpack(const DSTUnpacker *u, void *scratch, DSTSlot *slots, int count);

/**
 * Log the fault of an unpacked slot, if it has one. To be called for every
 * frame, in order.
 *
 * @param time_base of the packets; may be unset
 * @return 0, or AVERROR_INVALIDDATA if the fault is fatal
 */
int ff_dst_unpack_check(DSTUnpacker *u, void *logctx, const DSTSlot *slot, AVRational time_base);

#endif /* AVCODEC_DST_UNPACK_H */
