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

#ifndef AVCODEC_ALS_RLSLMS_DSP_H
#define AVCODEC_ALS_RLSLMS_DSP_H

#include <stdint.h>

#include "libavutil/attributes.h"
#include "libavutil/common.h"
#include "libavutil/mem_internal.h"

#define ALS_RLS_MAX_ORDER 30
#define ALS_RLS_STRIDE    32    ///< ALS_RLS_MAX_ORDER rounded up to whole vectors
#define ALS_RLS_TILE      4     ///< rows and columns in a tile of the matrix

/* Bounds on matrix_bits and on the update's shift, for the two update kernels. */
#define ALS_RLS_WIDE_BITS    61
#define ALS_RLS_NARROW_BITS  49
#define ALS_RLS_NARROW_SHIFT 10

#define ALS_NLMS_LANES 8

/* Bounds for the narrow NLMS kernel; all but the first are in bits. */
#define ALS_NLMS_NARROW_ORDER   48
#define ALS_NLMS_NARROW_HISTORY 24
#define ALS_NLMS_NARROW_CHANGE  22
#define ALS_NLMS_NARROW_SUM     49

/**
 * An NLMS filter (6.5.3). Its taps are cut into equal runs, one for each lane in
 * use: the newest run is in lane 0, and the oldest tap of each run in row 0. A
 * sample thus moves the history on by one whole row, which keeps it aligned.
 * The layout is repeated in x86/als/rlslms/nlms.asm.
 */
typedef struct ALSNLMSFilter {
    /** The lane of the oldest row that each lane of a new row takes: the one before, or itself if unused. */
    DECLARE_ALIGNED(32, int32_t, feed)[ALS_NLMS_LANES];
    int32_t *weight;    ///< in 8.24 format; 32-byte aligned
    int32_t *history;   ///< in [-2^27, 2^27), zero in unused lanes; aligned, with room for another row
    int rows;
} ALSNLMSFilter;

/**
 * An RLS filter (6.5.2). In every array, the entries from order up are zero.
 * The layout is repeated in x86/als/rlslms/rls.asm.
 */
typedef struct ALSRLSFilter {
    /** The inverse correlation matrix P in 4.60 format; matrix[j][i] is row i, column j. */
    DECLARE_ALIGNED(64, int64_t, matrix)[ALS_RLS_STRIDE][ALS_RLS_STRIDE];
    int64_t v[ALS_RLS_STRIDE];          ///< P times the history, in [-2^28, 2^28)
    int64_t gain[ALS_RLS_STRIDE];       ///< in [-2^30, 2^30)
    int32_t weight[ALS_RLS_STRIDE];     ///< in 16.16 format
    int order;                          ///< even, 2 to ALS_RLS_MAX_ORDER
    int matrix_bits;                    ///< bit length of the largest abs(P) in the lower triangle
    int v_scale;                        ///< binary exponent of v
    int gain_scale;                     ///< binary exponent of gain, 0 to 33
} ALSRLSFilter;

/**
 * The forgetting parameter lambda, with what it takes to divide by it quickly.
 *
 * A dividend up to 3 * 2^48 takes one multiplication by above. A longer one,
 * hi * 2^32 + lo below 2^62, gives hi * fold + t / lambda, where
 * t = hi * rest + lo is below 2^41 and again takes one multiplication.
 * The layout is repeated in x86/als/rlslms/rls.asm.
 */
typedef struct ALSRLSLambda {
    int64_t value;          ///< 1 to 1023
    int64_t fold, rest;     ///< 2^32 = fold * value + rest
    int64_t reciprocal;     ///< 2^52 / value, rounded up
    double  above;          ///< 1 / value rounded up to 51 bits, so that whole quotients survive truncation
    double  below;          ///< slightly below 1 / value, so that ties round down
    double  bias;           ///< 2^52 + (value - 1) / 2; turns rounding into truncation
} ALSRLSLambda;

typedef struct ALSRLSLMSDSPContext {
    /**
     * Adapt an NLMS filter to one sample and run it for the next.
     *
     * Each weight grows by (its history entry * step + 2^15) >> 16, modulo 2^32.
     * The history then takes in newest and moves on.
     *
     * @return the dot product of the new weights and the new history, modulo 2^64
     */
    int64_t (*nlms_wide)(ALSNLMSFilter *f, int32_t step, int32_t newest);

    /**
     * The same, where single precision suffices:
     * - the order is at least ALS_NLMS_NARROW_ORDER, so that rows is even;
     * - history entries, the change of each weight and the sum of the sizes of
     *   the dot product's terms are within their bounds, above;
     * - no history entry * step is an odd multiple of 2^15, a tie in rounding.
     */
    int64_t (*nlms_narrow)(ALSNLMSFilter *f, int32_t step, int32_t newest);

    /**
     * Multiply the matrix by the history, setting v and v_scale.
     *
     * @param history FFALIGN(order, 8) entries in [-2^27, 2^27), oldest first
     * @return the dot product of v and the history
     */
    int64_t (*rls_project)(ALSRLSFilter *f, const int32_t *history);

    /**
     * The same for a symmetric matrix. Where this is a kernel of its own, neither it
     * nor the updates touch the tiles above the diagonal, which go out of date.
     */
    int64_t (*rls_project_lower)(ALSRLSFilter *f, const int32_t *history);

    /**
     * Set gain and gain_scale from v * factor, and adapt the weights.
     *
     * @param error   the prediction error, with one fractional bit
     * @param history the next sample's, otherwise as for rls_project()
     * @return the dot product of the new weights and the history
     */
    int64_t (*rls_gain)(ALSRLSFilter *f, int32_t factor, int32_t error, const int32_t *history);

    /**
     * Subtract the outer product of gain and v from the matrix, which must be
     * symmetric, scale the result by 1 + 1 / lambda and set matrix_bits.
     *
     * Needs matrix_bits <= ALS_RLS_WIDE_BITS and lambda >= 2. The product is at
     * most 2^58, so no entry can then reach the overflow limit of 2^62 - 1.
     */
    void (*rls_update_wide)(ALSRLSFilter *f, const ALSRLSLambda *lambda);

    /**
     * The same for any lambda, given matrix_bits <= ALS_RLS_NARROW_BITS and a
     * shift of at least ALS_RLS_NARROW_SHIFT. Differences then stay below 3 * 2^48
     * and results below 2^51, where doubles are exact. All but very quiet or
     * degenerate audio comes this way.
     */
    void (*rls_update_narrow)(ALSRLSFilter *f, const ALSRLSLambda *lambda);
} ALSRLSLMSDSPContext;

/** Number of significant bits in v; 0 for 0. */
static av_always_inline av_const int als_bit_length(uint64_t v)
{
#if AV_GCC_VERSION_AT_LEAST(3, 4) || defined(__clang__)
    return v ? 64 - __builtin_clzll(v) : 0;
#else
    return v >> 32 ? 33 + av_log2(v >> 32) : !!v + av_log2(v);
#endif
}

static av_always_inline av_const int64_t als_shift_left(int64_t v, int count)
{
    return (uint64_t)v << (count & 63);
}

/** Halve, rounding ties up. */
static av_always_inline av_const int64_t als_halve(uint64_t v)
{
    return (int64_t)(v + 1) >> 1;
}

/** The right shift that brings gain[i] * v[j] to the format of the matrix. */
static av_always_inline int als_rls_update_shift(const ALSRLSFilter *f)
{
    return (14 - f->v_scale - f->gain_scale) & 63;
}

/** Prepare the division by value, 1 to 1023. */
void ff_als_rls_lambda_init(ALSRLSLambda *lambda, int value);

/** Select the fastest kernels that the CPU supports. */
void ff_als_rlslms_dsp_init(ALSRLSLMSDSPContext *dsp);
void ff_als_rlslms_dsp_init_aarch64(ALSRLSLMSDSPContext *dsp);
void ff_als_rlslms_dsp_init_x86(ALSRLSLMSDSPContext *dsp);

#endif /* AVCODEC_ALS_RLSLMS_DSP_H */
