/*
 * DST encoder: fit a predictor to one channel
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
 * Annex A designs filters by least squares. But what the arithmetic coder pays
 * for is the likelihood of each sample given its prediction, so that filter is
 * only the starting point of a logistic regression here. It saves an eighth.
 */

#ifndef AVCODEC_DST_ENC_FIT_H
#define AVCODEC_DST_ENC_FIT_H

#include <stdint.h>

#include "libavutil/mem_internal.h"

#include "libavcodec/dst/model.h"
#include "covariance.h"
#include "dsp.h"

#define DST_FIT_MEMORY 8

/** Memory that all channels use in turn. */
typedef struct DSTFitter {
    const DSTEncDSPContext *dsp;
    int samples; ///< per channel in a frame
    DSTKernelScratch scratch;
    DECLARE_ALIGNED(64, int16_t, z)[DST_MAX_SAMPLES];
    /** The values for DSTEncDSPContext.correlate, with their padding */
    DECLARE_ALIGNED(64, int8_t, values)[DST_MAX_SAMPLES + DST_MAX_ORDER];
} DSTFitter;

/** What a fit hands on to the next, since neighbouring frames and channels are alike. */
typedef struct DSTFit {
    double weight[DST_MAX_ORDER]; ///< a filter whose output is the log of the odds for a one
    double loss;                  ///< what the frame costs with it, in nats
    /** The latest steps, oldest first, and the fall of the gradient over each. */
    struct { double step[DST_MAX_ORDER], fall[DST_MAX_ORDER], product; } memory[DST_FIT_MEMORY];
    int    nb_memories;
} DSTFit;

/** One channel of the frame being encoded. */
typedef struct DSTChannel {
    DSTFit        fit;
    DSTCovariance covariance;
    uint8_t       dsd[DST_HISTORY + DST_MAX_SAMPLES / 8]; ///< the start pattern, then the frame
    /** The same, one sample to a byte */
    DECLARE_ALIGNED(64, uint8_t, bits)[DST_MAX_ORDER + DST_MAX_SAMPLES];
} DSTChannel;

void ff_dst_fitter_init(DSTFitter *f, const DSTEncDSPContext *dsp, int samples);

/** Take a channel's next frame from interleaved DSD. */
void ff_dst_channel_load(const DSTFitter *f, DSTChannel *c, const uint8_t *dsd, int channels);

/** What a channel holds before it is fitted. */
enum DSTFitStart {
    DST_FIT_AFRESH,          ///< nothing
    DST_FIT_FROM_NEIGHBOUR,  ///< another channel's fit
    DST_FIT_FROM_LAST_FRAME, ///< its own fit and covariance, from the frame before
};

/** Bring the channel's covariance and fit up to date with its frame. */
void ff_dst_fit(DSTFitter *f, DSTChannel *c, enum DSTFitStart start);

/** @return what the channel costs with other weights, in nats */
double ff_dst_fit_loss(DSTFitter *f, const DSTChannel *c, const double *weight);

/** @return k, such that changing the best weights by d costs about k / 2 * |U d|^2 nats */
double ff_dst_fit_curvature(const DSTFitter *f, double loss);

/** Set f->z to the standard's prediction Z for the whole channel, modulo 2^16. */
void ff_dst_predict(DSTFitter *f, const DSTChannel *c, const DSTTable *filter);

#endif /* AVCODEC_DST_ENC_FIT_H */
