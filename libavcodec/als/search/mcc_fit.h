/*
 * MPEG-4 ALS encoder: prediction of one channel from another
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

#ifndef AVCODEC_ALS_SEARCH_MCC_FIT_H
#define AVCODEC_ALS_SEARCH_MCC_FIT_H

#include "libavutil/mem_internal.h"

#include "libavcodec/als/format/mcc.h"
#include "lpc.h"

#define ALS_MCC_LAST_WEIGHT ((int)FF_ARRAY_ELEMS(ff_als_mcc_weight) - 1) ///< index

/** The most lags that are searched, half of them negative. */
#define ALS_MCC_MAX_SPAN 128

#define ALS_MCC_FIT_ROOM (ALS_MAX_ORDER + 1 + ALS_MCC_MAX_SPAN + ALS_LAG_STEP)

/**
 * The least-squares fit of a target by its own past and by a master's
 * residuals at once. With an order of 0 the target is a residual too, and only
 * the weights are found.
 */
typedef struct ALSMCCFit {
    int order;
    int span;          ///< taps lie at lags -span / 2 to span / 2 - 1
    int length;

    /** The sum of target[t] * master[t + i - span / 2], for i to span + order. */
    DECLARE_ALIGNED(64, double, cross)[ALS_MCC_FIT_ROOM];
    /** The master's autocorrelation, for lags below span / 2. */
    DECLARE_ALIGNED(64, double, master)[ALS_MCC_MAX_SPAN / 2];

    ALSMCCStage stage; ///< lag and weights
    double saving;     ///< bits, against the target's own predictor of this order
    double share;      ///< of that predictor's error, what is left

    /* The target's own predictor, unquantized, and its error at each order. */
    double parcor[ALS_MAX_ORDER];
    double error[ALS_MAX_ORDER + 1];
} ALSMCCFit;

/** Scratch space. */
typedef struct ALSMCCSolver {
    DECLARE_ALIGNED(64, double, work)[5][2 * ALS_MCC_FIT_ROOM];
} ALSMCCSolver;

/**
 * Set stage, saving and share from the fields before them.
 *
 * @param r the target's autocorrelation, lags 0 to order
 */
void ff_als_mcc_fit(ALSMCCSolver *s, const ALSLPC *l, ALSMCCFit *fit, const double *r);

/**
 * Find the predictor that goes with the weights of a fit.
 *
 * @param[out] r an autocorrelation that has this predictor, lags 0 to order; needs ALS_INT_STEP more
 * @return 0, or AVERROR(ERANGE) if there is no stable one
 */
int ff_als_mcc_predictor(ALSMCCSolver *s, const ALSLPC *l, const ALSMCCFit *fit, double *r);

#endif /* AVCODEC_ALS_SEARCH_MCC_FIT_H */
