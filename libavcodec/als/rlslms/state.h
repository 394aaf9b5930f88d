/*
 * MPEG-4 ALS RLS-LMS predictor: what a channel remembers between frames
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

#ifndef AVCODEC_ALS_RLSLMS_STATE_H
#define AVCODEC_ALS_RLSLMS_STATE_H

#include <stdint.h>

#include "predictor.h"

/** The diagonal of the initial RLS matrix: 0.0001 in 4.60 format (table 27). */
#define ALS_RLS_INITIAL INT64_C(115292150460684)

/**
 * The arrays are packed by the orders in force, exactly as in the reference
 * software, because a stream may change the orders without a reset and the old
 * contents are then read in the new layout. Zeroed memory is a valid state.
 */
typedef struct ALSRLSState {
    int32_t *history;   ///< previous sample, RLS history, each stage's history; oldest first
    int32_t *weight;    ///< an unused entry, RLS weights, each stage's weights, combiner weights
    int      size;      ///< entries in each of the two
    int64_t *matrix;    ///< the RLS matrix, row by row
    int      matrix_size;
} ALSRLSState;

/** Make a state large enough for params; what is added is zero. */
int ff_als_rls_state_reserve(ALSRLSState *state, const ALSRLSParams *params);

/** Start afresh (6.5.5). The state must be reserved for params. */
void ff_als_rls_state_reset(ALSRLSState *state, const ALSRLSParams *params);

/** Give the RLS matrix its initial value. The state must be reserved for params. */
void ff_als_rls_state_reset_matrix(ALSRLSState *state, const ALSRLSParams *params);

/** Take over the weights and matrix entries of earlier that lie beyond those of state. */
int ff_als_rls_state_inherit(ALSRLSState *state, const ALSRLSState *earlier);

/** Free the arrays, leaving a zeroed state. */
void ff_als_rls_state_free(ALSRLSState *state);

#endif /* AVCODEC_ALS_RLSLMS_STATE_H */
