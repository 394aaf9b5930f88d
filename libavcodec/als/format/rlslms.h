/*
 * MPEG-4 ALS: the syntax of RLS-LMS parameters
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

#ifndef AVCODEC_ALS_FORMAT_RLSLMS_H
#define AVCODEC_ALS_FORMAT_RLSLMS_H

#include <stdint.h>

#include "libavcodec/get_bits.h"
#include "libavcodec/put_bits.h"

#define ALS_RLS_MAX_STAGES 7
#define ALS_LMS_MAX_ORDER  1024

/* The parts of the parameter set, as they are named in extension_bits. */
#define ALS_RLS_EXT_ORDERS 1
#define ALS_RLS_EXT_LAMBDA 2
#define ALS_RLS_EXT_STEPS  4
/** extension_bits that send the whole parameter set and reset the predictor. */
#define ALS_RLS_EXT_ALL    7

/**
 * The stream's one parameter set (6.5.6), as values rather than table indices.
 * All zero before anything is sent.
 */
typedef struct ALSRLSParams {
    int has_orders;
    int rls_order;                     ///< even, up to 30
    int nb_stages;                     ///< of NLMS filters
    int lms_order[ALS_RLS_MAX_STAGES]; ///< from table 30
    int lambda_start, lambda;          ///< the RLS filter's memory in samples, up to 1023; 0: not sent yet
    int mu[ALS_RLS_MAX_STAGES];        ///< inverse step sizes, from table 31; 0: not sent yet
    int sigma;                         ///< the combiner's step in thousandths, up to 7
} ALSRLSParams;

/** Table 31, in rising order. */
extern const uint8_t ff_als_lms_mu[32];

/** What ends each block of an RLS-LMS stream. */
typedef struct ALSRLSExtension {
    int mono;
    int present;         ///< ext_mode
    int bits;            ///< extension_bits; 0 if not present
    ALSRLSParams params; ///< the set in force after this block
} ALSRLSExtension;

/** @param params the set in force, which is updated */
int ff_als_rlslms_read(GetBitContext *gb, ALSRLSExtension *ext, ALSRLSParams *params, const char **why);

/** The values that ext->bits selects must be ones that the syntax can express. */
void ff_als_rlslms_write(PutBitContext *pb, const ALSRLSExtension *ext);

#endif /* AVCODEC_ALS_FORMAT_RLSLMS_H */
