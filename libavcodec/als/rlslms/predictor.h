/*
 * MPEG-4 ALS: the backward-adaptive RLS-LMS predictor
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

#ifndef AVCODEC_ALS_RLSLMS_PREDICTOR_H
#define AVCODEC_ALS_RLSLMS_PREDICTOR_H

#include "libavcodec/als/format/conf.h"
#include "libavcodec/als/format/frame.h"

typedef struct ALSRLSLMS ALSRLSLMS;

/** @return NULL if out of memory */
ALSRLSLMS *ff_als_rlslms_alloc(const ALSConfig *c);
void ff_als_rlslms_free(ALSRLSLMS **s);

/** Go back to the state of a stream's start. */
void ff_als_rlslms_reset(ALSRLSLMS *s);

/**
 * Join a predictor that began afresh at an RA frame to the one that ran up to
 * that frame. A reset spares what the orders in force do not use, and a change
 * of orders can bring that back at any later time.
 *
 * @return 1 if s now is what earlier would have become; 0 if it cannot be
 *         told, so that the frames have to be run through earlier
 */
int ff_als_rlslms_inherit(ALSRLSLMS *s, const ALSRLSLMS *earlier);

/**
 * Turn a frame's residuals, with LTP undone and constant blocks filled in, into
 * samples, in place.
 *
 * @return 0, AVERROR(ENOMEM), or AVERROR_INVALIDDATA, for example if a parameter was never sent
 */
int ff_als_rlslms_restore(ALSRLSLMS *s, const ALSFrame *f, const char **why);

/**
 * Turn a frame's samples into residuals, in place. The extensions are inputs,
 * and so is ALSBlock.constant: it marks the elements that bypass the predictor,
 * which are a single channel that has it and a pair whose blocks both have it.
 *
 * @return 0; 1 if a prediction has left 32 bits, on which the reference
 *         software may abort; or AVERROR(ENOMEM)
 */
int ff_als_rlslms_remove(ALSRLSLMS *s, const ALSFrame *f);

#endif /* AVCODEC_ALS_RLSLMS_PREDICTOR_H */
