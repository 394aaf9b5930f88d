/*
 * MPEG-4 ALS: one NLMS stage of the RLS-LMS cascade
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

#ifndef AVCODEC_ALS_RLSLMS_STAGE_H
#define AVCODEC_ALS_RLSLMS_STAGE_H

#include <stdint.h>

#include "libavutil/common.h"
#include "libavutil/mem_internal.h"

#include "dsp.h"
#include "predictor.h"

/** Histories grow at their end, and are moved back after this many samples at most. */
#define ALS_STAGE_RUN 64

typedef struct ALSStage {
    ALSNLMSFilter filter;
    uint64_t energy;        ///< sum of the squares of the history
    int64_t  sum;           ///< weights times history, for the coming sample
    int32_t  input, step;   ///< for the pending adaptation
    int32_t  share;         ///< the combiner's weight, in 8.24 format
    int      order, mu;
    int      last_lane;

    /* What shows that the narrow kernel's bounds hold, within a run. */
    uint64_t max_energy;    ///< 0 once the run has to keep to the wide kernel
    uint64_t max_step, max_travel;
    uint64_t travel;        ///< sum of the sizes of the run's steps
    uint32_t low_bits;      ///< the lowest set bit of every history entry, and of some that have left
    int      age;           ///< samples since low_bits and reach were measured
    uint64_t reach;         ///< at least the root of the sum of the squares of the weights

    DECLARE_ALIGNED(64, int32_t, weight) [ALS_LMS_MAX_ORDER];
    DECLARE_ALIGNED(64, int32_t, history)[ALS_LMS_MAX_ORDER + ALS_STAGE_RUN * ALS_NLMS_LANES];
} ALSStage;

/**
 * Set up a stage and predict its first sample.
 *
 * @param weight, history order entries each, oldest first
 */
void ff_als_stage_load(ALSStage *s, const int32_t *weight, const int32_t *history, int order, int mu);

/** The reverse of ff_als_stage_load(). */
void ff_als_stage_store(const ALSStage *s, int32_t *weight, int32_t *history);

/** Prepare for a run of at most ALS_STAGE_RUN adaptations. */
void ff_als_stage_begin_run(ALSStage *s);

/** Move the history back, after a run of so many adaptations. */
void ff_als_stage_end_run(ALSStage *s, int samples);

/** Apply the whole part of a step that is too long for the kernels, and return the rest. */
int32_t ff_als_stage_long_step(ALSStage *s, int64_t step);

static av_always_inline int32_t als_stage_prediction(const ALSStage *s)
{
    const int64_t limit = (1 << 27) - 1, y = s->sum >> 20;

    return (uint64_t)(y + limit) <= 2 * limit ? y : y < 0 ? -limit : limit;
}

/** Set the step of the pending adaptation: the error over mu times the history's energy. */
static av_always_inline void als_stage_set_step(ALSStage *s, int32_t error)
{
    const int64_t power = (uint64_t)((int64_t)s->energy >> 7) * s->mu;
    int64_t step;

    if ((uint64_t)power < 1U << 31) {
        step = als_shift_left(error, 29) / (power + 1);
    } else {
        const int     scale   = power < 0 ? 0 : als_bit_length(power) - 31;
        const int64_t divisor = (int64_t)((uint64_t)power + 1) >> scale;

        step = divisor ? als_shift_left(error, 29 - scale) / divisor : 0;
    }
    s->step = step == (int32_t)step ? step : ff_als_stage_long_step(s, step);
}

/** Make the pending adaptation, and predict the next sample. */
static av_always_inline void als_stage_adapt(ALSStage *s, const ALSRLSLMSDSPContext *dsp)
{
    const int64_t  oldest = s->filter.history[s->last_lane], newest = s->input;
    const uint64_t energy = s->energy + newest * newest;
    const uint32_t step   = FFABSU(s->step);
    int narrow = 0;

    s->energy = energy - oldest * oldest;
    if (energy < s->max_energy) {
        s->low_bits |= newest & -newest;
        s->travel   += step;
        narrow = step < s->max_step && s->travel < s->max_travel &&
                 !(s->low_bits * (step & -step) & 1 << 15);    /* no tie */
    } else {
        s->max_energy = 0;
    }
    s->sum = narrow ? dsp->nlms_narrow(&s->filter, s->step, newest)
                    : dsp->nlms_wide  (&s->filter, s->step, newest);
}

#endif /* AVCODEC_ALS_RLSLMS_STAGE_H */
