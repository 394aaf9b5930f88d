/*
 * MPEG-4 ALS encoder: kernels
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

#ifndef AVCODEC_ALS_FORMAT_ENCDSP_H
#define AVCODEC_ALS_FORMAT_ENCDSP_H

#include <stdint.h>

#include "dsp.h"

#define ALS_INT_STEP       16 ///< of the kernels that read integers
#define ALS_REAL_STEP       8 ///< of the kernels that work on doubles element by element
#define ALS_RESIDUAL_STEP  64
#define ALS_CORRELATE_STEP 32
#define ALS_LAG_STEP       32
#define ALS_SCHUR_LANES     8

struct BulkWriter;

/** A symbol's share of 1 << 14. */
typedef struct ALSBGMCInterval {
    uint16_t low, high;
} ALSBGMCInterval;

/**
 * The arithmetic coder of 6.6.2.3 holds bits back until it knows them. This one
 * adds up the intervals' lower ends and lets a carry run into what it has
 * stored, which gives the same code word. The assembly knows this layout.
 */
typedef struct ALSBGMCEncoder {
    uint8_t *ptr;
    uint64_t sum;        ///< the eight bytes from ptr on
    uint32_t low, range; ///< the interval, in 18 bits
    int shift;           ///< where the interval's lowest bit lies in sum; 32 to 39 between calls
} ALSBGMCEncoder;

/**
 * Every version of a kernel gives the same bits, so that the stream does not
 * depend on the CPU. Lengths are positive multiples of the kernel's step.
 * Nothing needs alignment.
 */
typedef struct ALSEncDSPContext {
    /**
     * Separate two channels, shifted right; [0] reads 16 bits, [1] 32.
     *
     * @param shift below the width of the source
     * @param len   in steps of ALS_INT_STEP
     */
    void (*deinterleave[2])(int32_t *left, int32_t *right, const void *src, int shift, int len);

    /**
     * LPC analysis; sums have 64 bits, results wrap:
     * dst[i] = x[i] + ((2^19 + sum of coef[k] * x[i - 1 - k]) >> 20)
     *
     * @param x     read from x[-FFALIGN(order + 1, ALS_INT_STEP)] to x[len]
     * @param coef  Q20, followed by ALS_COEF_PADDING zeros
     * @param order 1 to 1023
     * @param len   in steps of ALS_RESIDUAL_STEP
     */
    void (*lpc_residual)(int32_t *dst, const int32_t *x, const int32_t *coef, int order, int len);

    /**
     * lpc_residual in sums of 32 bits, within the bounds of ff_als_high_parts_fit().
     *
     * @param x   read from x[-FFALIGN(order, 2)] to x[len - 1]
     * @param len in steps of ALS_RESIDUAL_STEP
     */
    void (*lpc_residual16)(int32_t *dst, const int16_t *x, const ALSSplitCoefs *coef, int order, int len);
    int residual16_is_faster;

    /**
     * dst[i] = src[i], saturating
     *
     * @return the OR of src[i] ^ src[i] >> 31; no magnitude is more than 1 above that
     */
    uint32_t (*to_int16)(int16_t *dst, const int32_t *src, int len);

    /**
     * The sum of fold(src[i]) >> shift, where 0, -1, 1, -2 fold to 0, 1, 2, 3:
     * the bits that Rice codes with parameter shift spend on their prefixes.
     */
    uint64_t (*sum_folded)(const int32_t *src, int len, int shift);

    /** dst[i] = a[i] - b[i], wrapping */
    void (*subtract)(int32_t *dst, const int32_t *a, const int32_t *b, int len);

    /** dst[i] = (float)src[i] */
    void (*to_real)(double *dst, const int32_t *src, int len);

    /**
     * r[l] += a[i] * b[i + l], for l below lags. In each run of 32, i goes
     * 0, 8, 16, 24, 2, 10 and so on. The odd i have a sum of their own, in the
     * same order, which is added last. The inputs have to be values of floats:
     * products are then exact, whether or not they are fused with the sums.
     *
     * @param len  in steps of ALS_CORRELATE_STEP
     * @param lags any positive number. The buffers have to allow for the next
     *             multiple of ALS_LAG_STEP; the surplus in r becomes unspecified.
     */
    void (*correlate)(double *r, const double *a, const double *b, int len, int lags);

    /**
     * The sum of a[i] * b[i]. There are 16 partial sums, by i modulo 16, and
     * their upper half is added to the lower until one is left.
     *
     * @param len in steps of ALS_INT_STEP
     */
    void (*dot)(double *sum, const double *a, const double *b, int len);

    /** y[i] = (float)(y[i] * weight[i]) */
    void (*taper)(double *y, const double *weight, int len);

    /**
     * Schur's recursion on several autocorrelations side by side.
     *
     * @param f     holds lags 1 to order, and gets the reflection coefficients
     * @param b     holds lags 0 to order - 1, and is destroyed
     * @param order any positive number
     */
    void (*schur)(double (*f)[ALS_SCHUR_LANES], double (*b)[ALS_SCHUR_LANES], int order);

    /** dst[i] += *gain * src[i] */
    void (*add_scaled)(double *dst, const double *src, const double *gain, int len);

    /** One stage of a lattice filter: f[i] += *k * b[i] and b[i] += *k * f[i], at once. */
    void (*lattice)(double *f, double *b, const double *k, int len);

    /**
     * The same stage, applied to the correlations of the lattice's two signals:
     * p    = (1 + k^2) * p + k * (u + v)
     * u, v = u + k^2 * v + 2k * p, v + k^2 * u + 2k * p, all at once.
     */
    void (*lattice_corr)(double *p, double *u, double *v, const double *k, int len);

    /* The entropy coders take any length. Bytes after the last that they complete are unspecified. */

    void (*rice_write)(struct BulkWriter *w, const int32_t *src, int len, int s);

    /**
     * Add the symbols of src[i] >> k to a code word. This needs 2 * len + 8 bytes of room.
     *
     * @param table from ff_als_bgmc_intervals()
     * @param len   positive
     */
    void (*bgmc_encode)(ALSBGMCEncoder *e, const int32_t *src, const ALSBGMCInterval *table,
                        int k, int max_msb, int len);

    /** Write what follows the code word: of each residual, k low bits or a tail in Rice(s). */
    void (*bgmc_write_low)(struct BulkWriter *w, const int32_t *src, int len, int s, int k, int max_msb);
} ALSEncDSPContext;

/** Whether lpc_residual16 takes a predictor that was split for this peak. */
static inline int ff_als_high_parts_fit(const ALSSplitCoefs *split, uint32_t peak)
{
    return split->high_sum * (peak + INT64_C(1)) < INT32_MAX - (INT32_MAX >> split->shift);
}

void ff_als_encdsp_init(ALSEncDSPContext *dsp);
void ff_als_encdsp_init_aarch64(ALSEncDSPContext *dsp);
void ff_als_encdsp_init_x86(ALSEncDSPContext *dsp);

#endif /* AVCODEC_ALS_FORMAT_ENCDSP_H */
