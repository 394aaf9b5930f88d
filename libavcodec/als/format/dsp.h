/*
 * MPEG-4 ALS: kernels shared by decoder and encoder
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

#ifndef AVCODEC_ALS_FORMAT_DSP_H
#define AVCODEC_ALS_FORMAT_DSP_H

#include <stddef.h>
#include <stdint.h>

#include "libavutil/mem_internal.h"

#include "als.h"

/** Kernels work on multiples of this many samples. */
#define ALS_DSP_STEP 16

/** Zeros that follow the last coefficient of a predictor. */
#define ALS_COEF_PADDING 32

/** Most low bits that bgmc_low_bits takes: a field has to lie within four bytes. */
#define ALS_BGMC_FAST_LOW_BITS 25

/** A symbol moves the arithmetic decoder on by at most this many bits. */
#define ALS_BGMC_MAX_STEP 16

/** The assembly knows this layout. */
typedef struct ALSBGMCSymbol {
    uint16_t low, high; ///< its share of 2^14
    uint32_t stretch;   ///< about 2^32 / (high - low); the low byte is the symbol
} ALSBGMCSymbol;

#define ALS_BGMC_SLOT_BITS 11

/** The assembly knows this layout. */
typedef struct ALSBGMCTable {
    /** The interval is cut into equal slots. This is the symbol in the middle of each. */
    DECLARE_ALIGNED(64, uint8_t, guess)[1 << ALS_BGMC_SLOT_BITS];
    ALSBGMCSymbol symbol[256];
} ALSBGMCTable;

/** The arithmetic decoder of 6.6.2.3. The assembly knows this layout. */
typedef struct ALSBGMCDecoder {
    int32_t *dst;               ///< for the next symbol
    const uint8_t *buf;
    const ALSBGMCTable *table;
    uint32_t low;               ///< of the interval; below 2^17
    uint32_t range;             ///< above 2^16, at most 2^18
    uint32_t offset;            ///< value - low; below range
    uint32_t pos;               ///< of the first bit that is not in offset
} ALSBGMCDecoder;

/** lpc_restore16 gives results modulo 2 to this power. */
#define ALS_RESTORE16_BITS 20

/**
 * A predictor for 16-bit multipliers: coef[k] = (high[k][1] << shift) + low[k][1].
 * Column 0 has the same of coef[k + 1], so that a row matches two samples as they
 * lie in memory. ALS_COEF_PADDING rows of zeros follow. The assembly knows this layout.
 */
typedef struct ALSSplitCoefs {
    DECLARE_ALIGNED(32, int16_t, high)[ALS_MAX_ORDER + 1 + ALS_COEF_PADDING][2];
    DECLARE_ALIGNED(32, int16_t, low) [ALS_MAX_ORDER + 1 + ALS_COEF_PADDING][2];
    int shift;    ///< 8 to 15
    int high_sum; ///< of the magnitudes
} ALSSplitCoefs;

typedef struct ALSDSPContext {
    /*
     * The entropy decoders. Positions count bits from buf. They read up to
     * 32 bytes from a position that lies within the data, or at its end.
     */

    /**
     * @param s   1 to 31
     * @param len positive
     * @return the position after the codes; if that is beyond end, it and dst are arbitrary
     */
    unsigned (*rice_read)(int32_t *dst, const uint8_t *buf, unsigned pos, unsigned end, int len, int s);

    /**
     * Decode len >= 1 symbols, without moving d->dst. Their number is the only
     * bound on what is read: 8 bytes from each position that d->pos passes.
     */
    void (*bgmc_symbols)(ALSBGMCDecoder *d, int len);

    /** The same for two code words. Each symbol waits for the one before, which leaves time for another. */
    void (*bgmc_symbols2)(ALSBGMCDecoder *d, ALSBGMCDecoder *other, int len);

    /**
     * Turn symbols and their k low bits into residuals, eight at a time, for as
     * long as there are eight more and none is a tail.
     *
     * @return the number of symbols turned
     */
    int (*bgmc_low_bits)(int32_t *x, const uint8_t *buf, unsigned pos, int k, int tail_code, int len);

    /**
     * LPC synthesis in place; sums have 64 bits, results wrap:
     * x[i] -= (2^19 + sum of coef[k] * x[i - 1 - k]) >> 20
     *
     * @param x     reads from x[-FFALIGN(order, ALS_DSP_STEP)] on
     * @param coef  Q20, followed by ALS_COEF_PADDING zeros
     * @param order 1 to 1023
     * @param len   a positive multiple of ALS_DSP_STEP
     */
    void (*lpc_restore)(int32_t *x, const int32_t *coef, int order, int len);

    /**
     * lpc_restore for samples of 16 bits. Each result is cut to ALS_RESTORE16_BITS,
     * so the sum of the high parts' products may wrap.
     *
     * @param x     its history has to fit 16 bits
     * @param split from ff_als_split_coefs() for coef and a peak of INT16_MAX
     * @param x16   holds a copy of that history, is read as far back as x, and
     *              has room for len more samples
     * @return whether all results fit 16 bits; if not, they are arbitrary
     */
    int (*lpc_restore16)(int32_t *x, const int32_t *coef, int order, int len,
                         const ALSSplitCoefs *split, int16_t *x16);

    /**
     * Raise a predictor from order m to m + 1; results wrap:
     * dst[i] = src[i] + ((par * src[m - 1 - i] + 2^19) >> 20), for i = 0 to m
     *
     * @param dst may get zeros up to index m + ALS_DSP_STEP - 1
     * @param src src[-1] is 2^20; the ALS_DSP_STEP values before that, and from src[m] on, are 0
     * @param par below 2^20 in magnitude
     * @return the bitwise OR of the results' magnitudes
     */
    uint32_t (*parcor_step)(int32_t *dst, const int32_t *src, int par, int m);

    /**
     * The filter of LTP and MCC; sums have 64 bits, results wrap:
     * dst[i] += (64 + sum of gain[j] * src[i + tap[j]]) >> 7, for j = 0 to 5
     *
     * @param src may be dst if no tap is above -ALS_DSP_STEP
     * @param len a positive multiple of ALS_DSP_STEP
     */
    void (*add_taps)(int32_t *dst, const int32_t *src, const int *gain, const int *tap, int len);

    /**
     * Joint stereo; results wrap: x[i] = other[i] + (negate ? -x[i] : x[i])
     *
     * @param negate 0 or 1
     * @param len    a positive multiple of ALS_DSP_STEP
     */
    void (*undo_difference)(int32_t *x, const int32_t *other, int negate, int len);

    /**
     * Interleave two channels, shifted left; [0] writes 16 bits, [1] 32.
     *
     * @param len a positive multiple of ALS_DSP_STEP
     */
    void (*interleave2[2])(void *dst, const int32_t *left, const int32_t *right, int shift, int len);

    /**
     * Continue a reflected CRC-32, as av_crc() does with AV_CRC_32_IEEE_LE.
     *
     * @param size a positive multiple of 64
     */
    uint32_t (*crc32)(uint32_t crc, const uint8_t *buf, size_t size);
} ALSDSPContext;

void ff_als_dsp_init(ALSDSPContext *dsp);
void ff_als_dsp_init_aarch64(ALSDSPContext *dsp);
void ff_als_dsp_init_x86(ALSDSPContext *dsp);

/** add_taps for any length, and any negative taps if src is dst. */
void ff_als_add_taps(const ALSDSPContext *dsp, int32_t *dst, const int32_t *src,
                     const int *gain, const int *tap, int len);

/** undo_difference for any length. */
void ff_als_undo_difference(const ALSDSPContext *dsp, int32_t *x, const int32_t *other,
                            int negate, int len);

/**
 * Split a predictor so that the low parts' products, with 2^19 for rounding, sum within 32 bits.
 *
 * @param peak no sample is above this, or below -1 - peak
 * @return whether that can be done
 */
int ff_als_split_coefs(ALSSplitCoefs *dst, const int32_t *coef, int order, uint32_t peak);

/** lpc_restore for any length and order. */
void ff_als_lpc_restore(const ALSDSPContext *dsp, int32_t *x, const int32_t *coef, int order, int len);

#endif /* AVCODEC_ALS_FORMAT_DSP_H */
