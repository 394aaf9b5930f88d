/*
 * DST encoder kernels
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

#ifndef AVCODEC_DST_ENC_DSP_H
#define AVCODEC_DST_ENC_DSP_H

#include <stddef.h>
#include <stdint.h>

#include "libavutil/macros.h"
#include "libavutil/mem_internal.h"

#include "libavcodec/dst/arith.h"
#include "libavcodec/dst/packet.h"
#include "libavcodec/dst/table.h"

#define DST_ENC_LANES 3 ///< the encoder codes in scalar registers on every processor

/** The longest frame that we encode, per channel: at 512 x 44100 Hz */
#define DST_MAX_SAMPLES (512 * 44100 / DST_FRAME_RATE)

/** A prediction of this size is taken as certain: the odds are e^7 to one. */
#define DST_CERTAIN     1023
#define DST_LOGIT       (1024 / 7.0) ///< a prediction with odds of e to one
#define DST_MISS        126          ///< the residual of a certain prediction that fails
#define DST_LOSS_SCALE  10           ///< the loss of one nat is this times DST_LOGIT

/**
 * A symbol is what the arithmetic coder must know of a sample: twice its index
 * into a Ptable of full length, plus 1 if it was predicted wrongly. One more
 * index stands for Half_Prob.
 */
#define DST_NB_INDICES  (DST_MAX_PTABLE + 1)

/** One channel of a frame, ready for coding. x86/dst/enc/dsp.asm has the same layout. */
typedef struct DSTSymbols {
    uint8_t probability[FFALIGN(2 * DST_NB_INDICES, 64)]; ///< [symbol]
    DECLARE_ALIGNED(64, uint8_t, symbol)[DST_MAX_SAMPLES];
} DSTSymbols;

/** For a kernel to use as it likes. */
typedef struct DSTKernelScratch {
    DECLARE_ALIGNED(64, uint16_t, table)[256 * (DST_MAX_ORDER + 16)];
    int32_t wide[40 * (DST_MAX_ORDER + 8)];
} DSTKernelScratch;

/**
 * "bits" are samples of DSD, one to a byte, 0 or 1. Counts of samples are
 * positive multiples of 128, at most DST_MAX_SAMPLES. Arrays other than dsd,
 * taps and sums are 64-byte aligned, those of floats 32-byte.
 */
typedef struct DSTEncDSPContext {
    /**
     * z[n] = bias + the sum over i < 128 of taps[i] * (sample n - 1 - i of dsd),
     * modulo 2^16.
     *
     * @param dsd  one channel; the 16 bytes before it are read too
     * @param taps has eight zeros before it and eight after
     */
    void (*predict)(int16_t *z, const uint8_t *dsd, const int16_t *taps, int bias,
                    DSTKernelScratch *scratch, ptrdiff_t count);

    /**
     * Take z as the logarithm of the odds for a one, in units of DST_LOGIT, and
     * find the cost of coding the bits so. The logistic function is
     * approximated by a quartic, and no sample costs more than seven nats.
     *
     * @param residual gets each bit minus its probability of being one, in
     *                 units of 1 / DST_MISS: how the cost falls as z rises
     * @param sums     gets the cost (see DST_LOSS_SCALE), which is unsigned, then
     *                 the sum of the residual
     */
    void (*loss)(int8_t *residual, const int16_t *z, const uint8_t *bits, int32_t sums[2],
                 ptrdiff_t count);

    /**
     * sums[i] = the sum over n < count of values[n] * (sample n - 1 - i of dsd),
     * for i < 128.
     *
     * @param values in -DST_MISS .. DST_MISS, with 128 zeros before it and 128 after
     * @param dsd    one channel; the 16 bytes before it are read too
     */
    void (*correlate)(int32_t *sums, const int8_t *values, const uint8_t *dsd,
                      DSTKernelScratch *scratch, ptrdiff_t count);

    /**
     * For each i < 128 in turn, out[j] -= in[i] * matrix[i][j] for all j > i.
     * That is a substitution if in is out, and a product otherwise.
     *
     * @param matrix is zero for (i & ~7) <= j <= i
     */
    void (*sweep)(float *out, const float *in, const float *matrix);

    /** Make symbols from the standard's predictions Z, which are above -32768. */
    void (*classify)(uint8_t *symbol, const int16_t *z, const uint8_t *bits, ptrdiff_t count);

    /** [n - 1]: code count samples of each channel in n lanes. */
    void (*encode[DST_ENC_LANES])(DSTArithEncoder *coders, const DSTSymbols (*symbols)[DST_ENC_LANES],
                              const DSTRangeTables *tables, int channels, ptrdiff_t count);
} DSTEncDSPContext;

void ff_dst_encdsp_init(DSTEncDSPContext *c);
void ff_dst_encdsp_init_aarch64(DSTEncDSPContext *c);
void ff_dst_encdsp_init_x86(DSTEncDSPContext *c);

#endif /* AVCODEC_DST_ENC_DSP_H */
