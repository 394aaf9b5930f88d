/*
 * MPEG-4 ALS RLS-LMS predictor: the filter cascade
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

#ifndef AVCODEC_ALS_RLSLMS_CASCADE_H
#define AVCODEC_ALS_RLSLMS_CASCADE_H

#include <stdint.h>

#include "predictor.h"
#include "state.h"

/** One frame of a channel, or of two channels that are predicted jointly. */
typedef struct ALSCascadeJob {
    int channels;                   ///< 1 or 2
    int length;                     ///< samples in the frame
    int start;                      ///< the frame follows a reset
    int encode;                     ///< from samples to residuals, rather than the reverse
    ALSRLSState *state[2];
    int64_t         *matrix[2];     ///< need not belong to state
    int32_t         *data[2];       ///< converted in place
} ALSCascadeJob;

/** Working memory and kernels; holds nothing from one job to the next. */
typedef struct ALSCascade ALSCascade;

/** @return a cascade to be freed with av_free(), or NULL */
ALSCascade *ff_als_cascade_alloc(void);

/**
 * Run the predictor over a frame. The states must be reserved for params.
 *
 * @return 1 if a prediction has left 32 bits, else 0. It then wraps, but the
 *         reference software may abort on it.
 */
int ff_als_cascade_run(ALSCascade *c, const ALSRLSParams *params, const ALSCascadeJob *job);

#endif /* AVCODEC_ALS_RLSLMS_CASCADE_H */
