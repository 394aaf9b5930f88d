/*
 * DST source model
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

/**
 * @file
 * The source model (7.1.3) as look-up tables.
 *
 * The standard's prediction Z is a sum of coefficients times +1 or -1. We keep
 * the "score" instead: the sum of |coefficient| over the terms that are
 * positive. With R the sum of all |coefficient|, Z = 2 * score - R. Unlike Z,
 * the score always fits 16 bits (0 .. R <= 32768), and so do its parts, which
 * are never negative: several can be added in one machine word.
 */

#ifndef AVCODEC_DST_MODEL_H
#define AVCODEC_DST_MODEL_H

#include <stdint.h>
#include <string.h>

#include "libavutil/intreadwrite.h"
#include "libavutil/mem_internal.h"

#include "table.h"

#define DST_HISTORY    (DST_MAX_ORDER / 8) ///< bytes that a filter looks back
#define DST_START_BYTE 0xAA                ///< stands for every byte before a frame
#define DST_MAX_SCORE  (DST_MAX_ORDER * 256)

/** What a score says of the next sample. */
typedef struct DSTOdds {
    uint8_t probability; ///< of a wrong prediction
    uint8_t zero;        ///< 1 if the prediction is a zero
} DSTOdds;

/** One channel's model. x86/dst/dsp.asm has the same layout. */
typedef struct DSTModel {
    /** The finished bytes' part in the scores of the 128 samples after them. */
    DECLARE_ALIGNED(64, uint16_t, score)[DST_MAX_ORDER];
    /** [node]: the part of the current byte's earlier samples in the next score. */
    uint16_t near[256];
    /** A one bit, followed by the samples so far of the current byte. */
    uint32_t node;
    int      range; ///< the greatest score
    /** [byte]: its part in the scores of the 128 samples after it. */
    DECLARE_ALIGNED(64, uint16_t, far)[256][DST_MAX_ORDER];
    DSTOdds  odds[DST_MAX_SCORE + 32]; ///< [score]
} DSTModel;

/** Fill near, far and range. The scores and odds are stale afterwards. */
void ff_dst_model_set_filter(DSTModel *m, const DSTTable *filter);

/** Fill odds, for the filter last set. */
void ff_dst_model_set_ptable(DSTModel *m, const DSTTable *ptable);

/** Move the scores on by a finished byte. DST_HISTORY calls define them all. */
static av_always_inline void ff_dst_model_push(DSTModel *m, unsigned byte)
{
    const uint16_t *far = m->far[byte];
    int i;

    for (i = 0; i < DST_MAX_ORDER - 8; i += 8) {
        AV_WN64A(m->score + i,     AV_RN64A(m->score + i +  8) + AV_RN64A(far + i));
        AV_WN64A(m->score + i + 4, AV_RN64A(m->score + i + 12) + AV_RN64A(far + i + 4));
    }
    memcpy(m->score + i, far + i, 8 * sizeof(*far));
}

#endif /* AVCODEC_DST_MODEL_H */
