/*
 * DSD to DST frames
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

#ifndef AVCODEC_DST_ENC_PACK_H
#define AVCODEC_DST_ENC_PACK_H

#include <stddef.h>

#include "libavcodec/dst/slot.h"
#include "dsp.h"

/**
 * Frames are encoded in runs of this many, each filter design going on from the
 * one before. The runs do not depend on the threads, so neither does the output.
 */
#define DST_ENCODER_RUN (6 * DST_ENC_LANES)

typedef struct DSTEncoder {
    DSTEncDSPContext dsp;
    int channels;
    int bytes; ///< of DSD per channel in a frame
} DSTEncoder;

/** Check the stream's parameters, logging what is wrong with them, and set e up. */
int ff_dst_encoder_init(DSTEncoder *e, void *logctx, int sample_rate, int channels);

/** @return the size of the scratch memory for ff_dst_encode(), which must be 64-byte aligned */
size_t ff_dst_encode_scratch_size(const DSTEncoder *e);

/**
 * Encode each slot's dsd into its dst, which has been allocated one byte longer
 * and is shrunk to fit. May run on several threads at once.
 */
void ff_dst_encode(const DSTEncoder *e, void *scratch, DSTSlot *slots, int count);

#endif /* AVCODEC_DST_ENC_PACK_H */
