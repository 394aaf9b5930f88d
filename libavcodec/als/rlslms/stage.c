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

#include <string.h>

#include "libavutil/avassert.h"
#include "libavcodec/mathops.h"

#include "stage.h"

/** Bounds that were measured this many samples ago have grown loose. */
#define MAX_AGE 2048

/** What rounding can add to reach in a run: half the root of ALS_LMS_MAX_ORDER each time. */
#define RUN_ROUNDING (16 * ALS_STAGE_RUN)

/** An exponent of two that is above the square root of v. */
static int root_bits(uint64_t v)
{
    return (als_bit_length(v) + 1) >> 1;
}

void ff_als_stage_load(ALSStage *s, const int32_t *weight, const int32_t *history, int order, int mu)
{
    ALSNLMSFilter *f = &s->filter;
    int lanes = ALS_NLMS_LANES;
    uint64_t sum = 0;

    while (order % lanes)
        lanes--;
    f->rows      = order / lanes;
    av_assert1(f->rows * ALS_NLMS_LANES <= ALS_LMS_MAX_ORDER);
    f->weight    = s->weight;
    f->history   = s->history;
    s->order     = order;
    s->mu        = mu;
    s->last_lane = lanes - 1;
    s->energy    = 0;
    s->age       = MAX_AGE;

    for (int lane = ALS_NLMS_LANES - 1; lane >= 0; lane--) {
        const int used = lane < lanes;

        f->feed[lane] = lane - (used && lane);
        for (int i = lane; i < f->rows * ALS_NLMS_LANES; i += ALS_NLMS_LANES) {
            const int32_t w = used ? *weight++ : 0, h = used ? *history++ : 0;

            f->weight[i]  = w;
            f->history[i] = h;
            s->energy    += MUL64(h, h);
            sum          += MUL64(h, w);
        }
    }
    s->sum = sum;
}

void ff_als_stage_store(const ALSStage *s, int32_t *weight, int32_t *history)
{
    const ALSNLMSFilter *f = &s->filter;

    for (int lane = s->last_lane; lane >= 0; lane--) {
        for (int row = 0; row < f->rows; row++) {
            *weight++  = f->weight [row * ALS_NLMS_LANES + lane];
            *history++ = f->history[row * ALS_NLMS_LANES + lane];
        }
    }
}

static void measure(ALSStage *s)
{
    const ALSNLMSFilter *f = &s->filter;
    uint32_t low_bits = 0;
    uint64_t sum = 0;

    for (int i = 0; i < s->order; i++) {
        const uint64_t size = (FFABSU(f->weight[i]) >> 5) + 1;

        sum      += size * size;
        low_bits |= f->history[i] & -f->history[i];
    }
    s->reach    = UINT64_C(32) << root_bits(sum);
    s->low_bits = low_bits;
    s->age      = 0;
}

/*
 * While the energy stays below 4^bits, each history entry is below 2^bits. A
 * step then changes no weight, nor the root of the sum of their squares, by more
 * than step * 2^(bits - 16) and the rounding. By the Cauchy-Schwarz inequality,
 * the terms of the dot product come to less than reach * 2^bits.
 */
void ff_als_stage_begin_run(ALSStage *s)
{
    const int bits = FFMAX(root_bits(s->energy) + 1, 10);
    const uint64_t max_reach = UINT64_C(1) << (ALS_NLMS_NARROW_SUM - bits);

    s->max_energy = 0;
    /* The energy wraps, to zero, if every entry is at its largest. */
    if (s->order < ALS_NLMS_NARROW_ORDER || bits > ALS_NLMS_NARROW_HISTORY ||
        FFABS(s->filter.history[0]) >> bits)
        return;
    if (s->age >= MAX_AGE || s->reach > max_reach / 4 * 3)
        measure(s);
    s->reach += RUN_ROUNDING;
    if (s->reach < max_reach) {
        s->max_energy = UINT64_C(1) << 2 * bits;
        s->max_step   = UINT64_C(1) << (ALS_NLMS_NARROW_CHANGE + 16 - bits);
        s->max_travel = (max_reach - s->reach) << 16 >> bits;
        s->travel     = 0;
    }
}

void ff_als_stage_end_run(ALSStage *s, int samples)
{
    ALSNLMSFilter *f = &s->filter;

    av_assert1(samples <= ALS_STAGE_RUN);
    f->history = memmove(s->history, f->history, f->rows * ALS_NLMS_LANES * sizeof(*s->history));
    if (s->max_energy) {
        s->reach += (s->travel << root_bits(s->max_energy - 1) >> 16) + 1;
        s->age   += samples;
    } else {
        s->age = MAX_AGE;
    }
}

int32_t ff_als_stage_long_step(ALSStage *s, int64_t step)
{
    ALSNLMSFilter *f = &s->filter;

    for (int i = 0; i < f->rows * ALS_NLMS_LANES; i++)
        f->weight[i] += (uint32_t)(step >> 16) * f->history[i];
    s->max_energy = 0;
    return step & 0xffff;
}
