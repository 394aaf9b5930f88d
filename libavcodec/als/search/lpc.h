/*
 * MPEG-4 ALS encoder: linear prediction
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

#ifndef AVCODEC_ALS_SEARCH_LPC_H
#define AVCODEC_ALS_SEARCH_LPC_H

#include <stdint.h>

#include "libavutil/mem_internal.h"

#include "libavcodec/als/format/block.h"
#include "libavcodec/als/format/conf.h"
#include "libavcodec/als/format/dsp.h"
#include "libavcodec/als/format/encdsp.h"
#include "libavcodec/als/format/parcor.h"

/** Zeros that follow a windowed block: enough to correlate it at any lag in use. */
#define ALS_REAL_PADDING (ALS_MAX_ORDER + 1 + 8 * ALS_LAG_STEP)

/** The most lags by which blocks are compared. */
#define ALS_MAX_SURVEY_LAGS 128

/** Coefficients from this one on share their codes with one before. */
#define ALS_PARCOR_CODES 128

/** Kernels, tables and scratch space for the analysis of one signal at a time. */
typedef struct ALSLPC {
    const ALSConfig *c;
    ALSEncDSPContext dsp;
    ALSDSPContext common;

    double tap_cost;    ///< the share of the error that a coefficient has to save beyond its bits; due ALS_DSP_STEP at a time

    double *windowed;

    uint8_t index_bits[ALS_PARCOR_CODES][128];

    ALSPredictor predictor;
    ALSSplitCoefs split;
    int16_t *narrow;    ///< a block and its history
    union {
        DECLARE_ALIGNED(64, double, corr)[3][2 * (ALS_MAX_ORDER + 1 + ALS_REAL_STEP)];
        DECLARE_ALIGNED(64, double, lanes)[2][ALS_MAX_ORDER + 1][ALS_SCHUR_LANES];
    } work;
} ALSLPC;

/** The question which order suits a block, and its answer. */
typedef struct ALSLPCFit {
    const double *r; ///< autocorrelation, lags 0 to max_order
    int max_order;   ///< the order, in a stream without adapt_order
    double samples;  ///< how many are predicted, which sets the worth of a coefficient's bits

    int order;
    double error;    ///< the energy left of r[0]
    int bits;        ///< of the coefficients
} ALSLPCFit;

/** @return 0 or AVERROR(ENOMEM); l has to be zeroed before, and uninitialized in either case */
int  ff_als_lpc_init(ALSLPC *l, const ALSConfig *c);
void ff_als_lpc_uninit(ALSLPC *l);

/**
 * A block's autocorrelation, in three parts. The window is flat but for its ends,
 * so the block's two halves have already done most of the work.
 */
typedef struct ALSLagSums {
    int start, stop; ///< of the inner products' first factors, in the frame; equal if the block is too short for any
    double head[ALS_MAX_SURVEY_LAGS], inner[ALS_MAX_SURVEY_LAGS], tail[ALS_MAX_SURVEY_LAGS];
} ALSLagSums;

/**
 * Find the sums of a block. Its window rises over at most 128 samples.
 *
 * @param x    the frame, readable for ALS_INT_STEP samples more
 * @param lags a multiple of ALS_INT_STEP, up to ALS_MAX_SURVEY_LAGS
 */
void ff_als_lag_sums(ALSLPC *l, ALSLagSums *sums, const int32_t *x, int offset, int length, int lags);

/** Extend the sums of a block by those of the next. Both need inner products. */
void ff_als_lag_sums_join(ALSLPC *l, ALSLagSums *sums, const ALSLagSums *next, const int32_t *x, int lags);

/** The sum of the squares of that window. */
double ff_als_lag_sums_energy(int length);

/** Samples at each end over which a block's window rises. More waste data, fewer smear the spectrum. */
int ff_als_lpc_rise(int length);

/**
 * Window a block for ff_als_lpc_analyze().
 *
 * @param x    readable to the next multiple of ALS_INT_STEP
 * @param rise from ff_als_lpc_rise(), or ALS_REAL_STEP to length / 2; it is rounded down
 */
void ff_als_lpc_load(ALSLPC *l, const int32_t *x, int length, int rise);

/**
 * Turn the loaded block down where its residuals are loud. The codes follow the
 * level, so errors there cost fewer bits than their energy says.
 */
void ff_als_lpc_even_out(ALSLPC *l, const int32_t *residual, int length);

/**
 * Find the autocorrelation of the loaded block, and then ff_als_lpc_fit(). Lags are
 * added only while the order is near their number; fit->max_order is lowered to match.
 *
 * @param r    fit->r, with room for a multiple of ALS_LAG_STEP
 * @param lags how many to begin with; a multiple of ALS_LAG_STEP, or above fit->max_order
 */
void ff_als_lpc_analyze(ALSLPC *l, ALSLPCFit *fit, double *r, ALSBlock *b, int lags);

/** Window a block with the usual rise, and follow it with padding zeros. */
void ff_als_lpc_window(const ALSEncDSPContext *dsp, double *dst, const int32_t *x,
                       int length, int padding);

/** @param y followed by ALS_INT_STEP zeros */
static inline double ff_als_energy(const ALSEncDSPContext *dsp, const double *y, int length)
{
    double sum;

    dsp->dot(&sum, y, y, FFALIGN(length, ALS_INT_STEP));
    return sum;
}

/** Foretell the answers of ff_als_lpc_fit() for 1 to ALS_SCHUR_LANES blocks, much faster. */
void ff_als_lpc_survey(ALSLPC *l, ALSLPCFit *const *fits, int count);

/** Set the order and the coefficients of a block. */
void ff_als_lpc_fit(ALSLPC *l, ALSLPCFit *fit, ALSBlock *b);

/** Give a block as little prediction as the stream allows. */
void ff_als_lpc_disable(const ALSLPC *l, ALSBlock *b);

/** Bits of a block's coefficients. */
int ff_als_lpc_bits(const ALSLPC *l, const ALSBlock *b);

/**
 * Compute a block's residuals, and leave its coefficients in l->predictor.
 *
 * @param dst written up to the next multiple of ALS_RESIDUAL_STEP
 * @param x   the block, already shifted; read from x[-FFALIGN(order + 1, ALS_INT_STEP)]
 *            to one sample beyond that multiple
 * @return 0, or AVERROR(ERANGE) if the coefficients overflow in direct form
 */
int ff_als_lpc_residual(ALSLPC *l, const ALSBlock *b, int32_t *dst, const int32_t *x);

#endif /* AVCODEC_ALS_SEARCH_LPC_H */
