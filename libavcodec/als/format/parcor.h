/*
 * MPEG-4 ALS: predictor coefficients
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

#ifndef AVCODEC_ALS_FORMAT_PARCOR_H
#define AVCODEC_ALS_FORMAT_PARCOR_H

#include <stdint.h>

#include "libavutil/mem_internal.h"
#include "libavcodec/get_bits.h"
#include "libavcodec/put_bits.h"

#include "als.h"
#include "dsp.h"

/** The Q20 value of coefficient k, counted from 0, with an index of -64 to 63 (6.3.1.2). */
static inline int ff_als_parcor_value(int k, int index)
{
    int j = index + 64, companded = 128 * j * (j + 1) + 32 - (1 << 20);
    return k > 1 ? 16384 * index + 8192 : k ? -companded : companded;
}

int  ff_als_parcor_read(const ALSDSPContext *dsp, GetBitContext *gb, int8_t *index, int order,
                        int coef_table, const char **why);
void ff_als_parcor_write(PutBitContext *pb, const int8_t *index, int order, int coef_table);

/** Bits that coefficient k takes. */
int ff_als_parcor_bits(int k, int index, int coef_table);

/** A direct-form predictor, built up one order at a time (6.3.1.3). */
typedef struct ALSPredictor {
    const int32_t *coef; ///< Q20, newest sample first, then ALS_COEF_PADDING zeros; aligned to 16
    int order;
    /**
     * OR of the magnitudes of all coefficients so far. While it is below 2^30
     * nothing has overflowed, which an encoder has to make sure of.
     */
    uint32_t magnitude;
    DECLARE_ALIGNED(16, int32_t, buf)[2][2 * ALS_DSP_STEP + ALS_MAX_ORDER + 1 + ALS_COEF_PADDING];
} ALSPredictor;

/** Start at order 0, for a predictor that will grow to max_order at most. */
void ff_als_predictor_start(ALSPredictor *p, int max_order);

/** Grow to the given order. index is the whole list, from coefficient 0. */
void ff_als_predictor_grow(ALSPredictor *p, const ALSDSPContext *dsp, const int8_t *index, int order);

/** What is added to x[0] to give its residual. */
static inline int32_t ff_als_predict(const int32_t *x, const int32_t *coef, int order)
{
    uint64_t sum = 1 << 19;

    for (int k = 0; k < order; k++)
        sum += (int64_t)coef[k] * x[-1 - k];
    return (int32_t)(sum >> 20);
}

#endif /* AVCODEC_ALS_FORMAT_PARCOR_H */
