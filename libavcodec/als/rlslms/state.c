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

#include <string.h>

#include "libavutil/error.h"
#include "libavutil/mem.h"

#include "state.h"

#define COMBINER_ONE (1 << 24)

/** Where the combiner's weights begin in ALSRLSState.weight. */
static int combiner_offset(const ALSRLSParams *params)
{
    int offset = 1 + params->rls_order;

    for (int j = 0; j < params->nb_stages; j++)
        offset += params->lms_order[j];
    return offset;
}

static void *grow(void *old, int old_count, int count, size_t size)
{
    uint8_t *array = av_realloc_array(old, count, size);

    if (array)
        memset(array + old_count * size, 0, (count - old_count) * size);
    return array;
}

static int reserve(ALSRLSState *state, int size, int matrix_size)
{
    void *array;

    if (size > state->size) {
        if (!(array = grow(state->history, state->size, size, sizeof(*state->history))))
            return AVERROR(ENOMEM);
        state->history = array;
        if (!(array = grow(state->weight, state->size, size, sizeof(*state->weight))))
            return AVERROR(ENOMEM);
        state->weight = array;
        state->size   = size;
    }
    if (matrix_size > state->matrix_size) {
        if (!(array = grow(state->matrix, state->matrix_size, matrix_size, sizeof(*state->matrix))))
            return AVERROR(ENOMEM);
        state->matrix      = array;
        state->matrix_size = matrix_size;
    }
    return 0;
}

int ff_als_rls_state_reserve(ALSRLSState *state, const ALSRLSParams *params)
{
    return reserve(state, combiner_offset(params) + 2 + params->nb_stages,
                   params->rls_order * params->rls_order);
}

int ff_als_rls_state_inherit(ALSRLSState *state, const ALSRLSState *earlier)
{
    const int size = state->size, matrix_size = state->matrix_size;
    int ret = reserve(state, earlier->size, earlier->matrix_size);

    if (ret < 0)
        return ret;
    for (int i = size; i < earlier->size; i++)
        state->weight[i] = earlier->weight[i];
    for (int i = matrix_size; i < earlier->matrix_size; i++)
        state->matrix[i] = earlier->matrix[i];
    return 0;
}

void ff_als_rls_state_reset_matrix(ALSRLSState *state, const ALSRLSParams *params)
{
    const int order = params->rls_order;

    for (int i = 0; i < order; i++)
        for (int j = 0; j < order; j++)
            state->matrix[i * order + j] = i == j ? ALS_RLS_INITIAL : 0;
}

void ff_als_rls_state_reset(ALSRLSState *state, const ALSRLSParams *params)
{
    const int combiner = combiner_offset(params);

    /* Weights and matrix entries beyond the orders in force survive, as in the reference. */
    memset(state->history, 0, state->size * sizeof(*state->history));
    memset(state->weight,  0, combiner    * sizeof(*state->weight));
    for (int j = 0; j < 2 + params->nb_stages; j++)
        state->weight[combiner + j] = COMBINER_ONE;
    ff_als_rls_state_reset_matrix(state, params);
}

void ff_als_rls_state_free(ALSRLSState *state)
{
    av_freep(&state->history);
    av_freep(&state->weight);
    av_freep(&state->matrix);
    state->size = state->matrix_size = 0;
}
