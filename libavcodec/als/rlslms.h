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

#ifndef AVCODEC_ALS_RLSLMS_H
#define AVCODEC_ALS_RLSLMS_H

#include "libavcodec/get_bits.h"
#include "libavcodec/put_bits.h"

#include "conf.h"

#define ALS_RLS_MAX_STAGES 7

/** extension_bits that send the whole parameter set and reset the predictor. */
#define ALS_RLS_EXT_ALL 7

/** The stream's one parameter set. All zero before anything is sent. */
typedef struct ALSRLSParams {
    int rls_order;
    int nb_stages;
    int lms_order[ALS_RLS_MAX_STAGES];
    int lambda_start, lambda;   ///< 0: not sent yet
    int mu[ALS_RLS_MAX_STAGES]; ///< 0: not sent yet
    int sigma;
} ALSRLSParams;

/** What ends each block of an RLS-LMS stream. */
typedef struct ALSRLSExtension {
    int mono;
    int present;         ///< ext_mode
    int bits;            ///< extension_bits; 0 if not present
    ALSRLSParams params; ///< the set in force after this block
} ALSRLSExtension;

/** @param params the set in force, which is updated */
int  ff_als_rlslms_read(GetBitContext *gb, ALSRLSExtension *ext, ALSRLSParams *params, const char **why);
void ff_als_rlslms_write(PutBitContext *pb, const ALSRLSExtension *ext);

struct ALSFrame;
typedef struct ALSRLSLMS ALSRLSLMS;

/** @return NULL if out of memory */
ALSRLSLMS *ff_als_rlslms_alloc(const ALSConfig *c);
void ff_als_rlslms_free(ALSRLSLMS **s);

/** Go back to the state of a stream's start. */
void ff_als_rlslms_reset(ALSRLSLMS *s);

/**
 * Turn a frame's residuals, with LTP undone and constant blocks filled in, into
 * samples, in place.
 *
 * @return 0, AVERROR(ENOMEM), or AVERROR_INVALIDDATA, for example if a parameter was never sent
 */
int ff_als_rlslms_restore(ALSRLSLMS *s, const struct ALSFrame *f, const char **why);

#endif /* AVCODEC_ALS_RLSLMS_H */
