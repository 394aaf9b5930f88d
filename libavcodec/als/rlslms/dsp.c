/*
 * MPEG-4 ALS RLS-LMS predictor: kernels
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
 * Sums wrap at 64 bits and shift counts are taken modulo 64, as in the
 * reference software on x86-64. Ordinary audio, a 24-bit sine for one, reaches
 * such counts.
 */

#include "config.h"

#include "libavutil/attributes.h"
#include "libavutil/macros.h"

#include "libavcodec/mathops.h"

#include "dsp.h"

static int64_t nlms_c(ALSNLMSFilter *f, int32_t step, int32_t newest)
{
    int32_t *weight = f->weight, *history = f->history, *end = history + f->rows * ALS_NLMS_LANES;
    uint64_t sum = 0;

    end[0] = newest;
    for (int i = 1; i < ALS_NLMS_LANES; i++)
        end[i] = history[f->feed[i]];
    f->history += ALS_NLMS_LANES;

    for (; history < end; history += ALS_NLMS_LANES, weight += ALS_NLMS_LANES) {
        for (int i = 0; i < ALS_NLMS_LANES; i++) {
            weight[i] += (uint32_t)((MUL64(history[i], step) + (1 << 15)) >> 16);
            sum       += MUL64(weight[i], history[i + ALS_NLMS_LANES]);
        }
    }
    return sum;
}

/** Shift values right until they have at most the given bits, and return by how much. */
static av_always_inline int normalize(int64_t *values, int count, int bits)
{
    uint64_t magnitude = 0;
    int shift;

    for (int i = 0; i < count; i++)
        magnitude |= FFABS(values[i]);
    shift = FFMAX(als_bit_length(magnitude) - bits, 0);
    for (int i = 0; i < count; i++)
        values[i] >>= shift;
    return shift;
}

static int64_t rls_project_c(ALSRLSFilter *f, const int32_t *history)
{
    const int order    = f->order;
    const int headroom = 63 - f->matrix_bits;
    int64_t dot = 0;

    for (int i = 0; i < order; i++) {
        int64_t sum = 0;    /* at most 30 * 2^31 * 2^27 */

        for (int j = 0; j < order; j++) {
            const int32_t top = (((uint64_t)f->matrix[j][i] << headroom) + (1U << 31)) >> 32;
            sum += MUL64(top, history[j]);
        }
        f->v[i] = sum;
    }
    f->v_scale = normalize(f->v, order, 28) - headroom;

    for (int i = 0; i < order; i++)
        dot += f->v[i] * history[i];
    return dot;
}

static int64_t rls_gain_c(ALSRLSFilter *f, int32_t factor, int32_t error, const int32_t *history)
{
    const int order = f->order;
    const int left  = FFMAX(f->v_scale - 12, 0);
    const int right = FFMAX(11 - f->v_scale, 0) & 63;
    int64_t dot = 0;
    int shift;

    for (int i = 0; i < order; i++)
        f->gain[i] = als_halve((int64_t)((uint64_t)(f->v[i] * factor) << left) >> right);
    f->gain_scale = normalize(f->gain, order, 30);

    shift = (30 - f->gain_scale) & 63;
    for (int i = 0; i < order; i++) {
        f->weight[i] += (uint32_t)als_halve(f->gain[i] * error >> shift);
        dot          += MUL64(f->weight[i], history[i]);
    }
    return dot;
}

static av_always_inline int64_t divide(int64_t n, const ALSRLSLambda *lambda, int wide)
{
    const int64_t hi = wide ? n / (INT64_C(1) << 32) : 0;
    const int64_t t  = n - hi * ((INT64_C(1) << 32) - lambda->rest);

    return hi * lambda->fold + (int64_t)(t * lambda->above);
}

static av_always_inline void rls_update(ALSRLSFilter *f, const ALSRLSLambda *lambda, int wide)
{
    const ALSRLSLambda divisor = *lambda;
    const int order = f->order;
    const int shift = als_rls_update_shift(f);
    uint64_t magnitude = 0;

    for (int i = 0; i < order; i++) {
        const int64_t gain = f->gain[i];

        for (int j = 0; j <= i; j++) {
            int64_t p = f->matrix[i][j] - (gain * f->v[j] >> shift);

            p         += divide(p, &divisor, wide);
            magnitude |= FFABS(p);
            f->matrix[i][j] = f->matrix[j][i] = p;
        }
    }
    f->matrix_bits = als_bit_length(magnitude);
}

static void rls_update_wide_c(ALSRLSFilter *f, const ALSRLSLambda *lambda)
{
    rls_update(f, lambda, 1);
}

static void rls_update_narrow_c(ALSRLSFilter *f, const ALSRLSLambda *lambda)
{
    rls_update(f, lambda, 0);
}

void ff_als_rls_lambda_init(ALSRLSLambda *lambda, int value)
{
    const int64_t scale = INT64_C(1) << (50 + av_ceil_log2(value));
    const int64_t above = (scale + value - 1) / value;

    lambda->value      = value;
    lambda->fold       = UINT32_MAX / value;
    lambda->rest       = (INT64_C(1) << 32) - lambda->fold * value;
    lambda->reciprocal = ((INT64_C(1) << 52) + value - 1) / value;
    lambda->above      = (double)above / scale;
    lambda->below      = (1 - 0x1p-50) / value;
    lambda->bias       = (INT64_C(1) << 52) + ((value - 1) >> 1);
}

av_cold void ff_als_rlslms_dsp_init(ALSRLSLMSDSPContext *dsp)
{
    dsp->nlms_wide         = nlms_c;
    dsp->nlms_narrow       = nlms_c;
    dsp->rls_project       = rls_project_c;
    dsp->rls_project_lower = NULL;
    dsp->rls_gain          = rls_gain_c;
    dsp->rls_update_wide   = rls_update_wide_c;
    dsp->rls_update_narrow = rls_update_narrow_c;

#if ARCH_X86_64 && HAVE_X86ASM
    ff_als_rlslms_dsp_init_x86(dsp);
#endif
#if ARCH_AARCH64
    ff_als_rlslms_dsp_init_aarch64(dsp);
#endif
    if (!dsp->rls_project_lower)
        dsp->rls_project_lower = dsp->rls_project;
}
