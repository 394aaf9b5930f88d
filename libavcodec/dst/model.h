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

#include "libavutil/intreadwrite.h"
#include "libavutil/mem_internal.h"

#include "arith.h"
#include "table.h"

#define DST_HISTORY    (DST_MAX_ORDER / 8) ///< bytes that a filter looks back
#define DST_START_BYTE 0xAA                ///< stands for every byte before a frame
#define DST_MAX_SCORE  (DST_MAX_ORDER * 256)

/** What a score says of the next sample. */
typedef struct DSTOdds {
    uint8_t probability; ///< of a wrong prediction
    uint8_t prediction;
} DSTOdds;

/** One channel's model in one lane. The assembly has the same layout. */
typedef struct DSTModel {
    /** The finished bytes' part in the scores of the 128 samples after them. */
    DECLARE_ALIGNED(64, uint16_t, score)[DST_MAX_ORDER];
    /** [nibble]: its part in the scores of the samples after it; zeros from 128 on. */
    uint16_t far[16][DST_MAX_ORDER + 16];
    /** The Ptable, with its last entry repeated. */
    uint8_t  probability[DST_MAX_PTABLE];
    /**
     * [node]: the part of the current byte's samples so far in the next score.
     * A node is a one bit, followed by those samples.
     */
    uint16_t near[512];
    int      range;       ///< the greatest score, R
    int      padding[15]; ///< to 64 bytes, which not every build aligns to
} DSTModel;

/**
 * A model spelled out, for scalar code, which is short of instructions. Vector
 * code is short of cache, and does without. The assembly has the same layout.
 */
typedef struct DSTLongModel {
    DECLARE_ALIGNED(64, uint16_t, far)[256][DST_MAX_ORDER]; ///< [byte]
    DSTOdds odds[DST_MAX_SCORE + 32];                       ///< [score]
} DSTLongModel;

/** One channel's models. The assembly has the same layout. */
typedef struct DSTModels {
    /** [n][lane]: near[] after n zeros, less the lowest score that predicts a one. */
    DECLARE_ALIGNED(64, int16_t, start)[8][DST_LANES];
    int16_t  tap[7][DST_LANES]; ///< [i][lane]: coefficient i
    int16_t  odd[DST_LANES];    ///< -1 where R is odd, else 0
    DSTModel lane[DST_LANES];
    DSTLongModel long_lane[DST_FEW_LANES];
} DSTModels;

/** The lane's scores and long model are stale afterwards. */
void ff_dst_models_set_filter(DSTModels *models, int lane, const DSTTable *filter);

void ff_dst_model_set_ptable(DSTModel *m, const DSTTable *ptable);

/** Fill l->far from the filter. */
void ff_dst_long_model_set_far(DSTLongModel *l, const DSTModel *m);

/** Fill l->odds from the filter and the Ptable. */
void ff_dst_long_model_set_odds(DSTLongModel *l, const DSTModel *m);

/**
 * Move the scores on by a finished byte. DST_HISTORY calls define them all.
 *
 * @param l m's long model, or NULL
 */
static av_always_inline void ff_dst_model_push(DSTModel *m, const DSTLongModel *l, unsigned byte)
{
    const uint16_t *early = m->far[byte >> 4] + 4, *late = m->far[byte & 15];

    for (int i = 0; i < DST_MAX_ORDER; i += 8) {
        for (int j = i; j < i + 8; j += 4) {
            const uint64_t older = j < DST_MAX_ORDER - 8 ? AV_RN64A(m->score + j + 8) : 0;

            AV_WN64A(m->score + j, older + (l ? AV_RN64A(l->far[byte] + j)
                                              : AV_RN64A(early + j) + AV_RN64A(late + j)));
        }
    }
}

#endif /* AVCODEC_DST_MODEL_H */
