/*
 * DST decoder kernels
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

#ifndef AVCODEC_DST_DSP_H
#define AVCODEC_DST_DSP_H

#include <stddef.h>
#include <stdint.h>

#include "arith.h"
#include "model.h"

/** Earlier bytes of a channel on which a PCM sample depends. */
#define DST_PCM_HISTORY 11

/** A frame being decoded. x86/dst/dsp.asm has the same layout. */
typedef struct DSTLane {
    DSTArithDecoder coder;
    uint8_t        *dsd; ///< where the next byte goes
} DSTLane;

/** [half][distance from the nearer end of the low-pass filter][byte] */
typedef const double (*DSTPCMTables[2])[256];

typedef struct DSTDSPContext {
    /**
     * [n - 1]: decode the next bytes > 0 bytes of each channel in n lanes.
     * Every model's node is 1 before and after.
     */
    void (*decode[DST_LANES])(DSTLane *lanes, DSTModel (*models)[DST_LANES],
                              const DSTRangeTables *tables, int channels, int bytes);

    /**
     * Turn count > 0 interleaved bytes of DSD into as many PCM samples, with
     * exactly the result of ff_dsd2pcm_translate(). Also reads the
     * DST_PCM_HISTORY * channels bytes before dsd.
     */
    void (*to_pcm)(float *pcm, const uint8_t *dsd, const DSTPCMTables tables,
                   ptrdiff_t channels, ptrdiff_t count);
} DSTDSPContext;

void ff_dst_dsp_init(DSTDSPContext *c);
void ff_dst_dsp_init_x86(DSTDSPContext *c);

/**
 * Like DSTDSPContext.decode, for one lane near the start of a frame.
 *
 * @param half for each channel, how many of these samples have the probability
 *             DST_HALF whatever their score; may be negative
 */
void ff_dst_decode_start(DSTLane *lanes, DSTModel (*models)[DST_LANES], int lane,
                         const int *half, int channels, int bytes);

#endif /* AVCODEC_DST_DSP_H */
