/*
 * Check that an NLMS stage calls the narrow kernel only within its bounds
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

#include <stdio.h>

#include "libavcodec/als/rlslms/stage.h"
#include "libavutil/avassert.h"
#include "libavutil/lfg.h"

#define TRIALS 400
#define RUNS   6

static ALSRLSLMSDSPContext real;
static int narrow_calls;

static int64_t checked_narrow(ALSNLMSFilter *f, int32_t step, int32_t newest)
{
    const int order = f->rows * ALS_NLMS_LANES;
    int64_t sum, terms = 0;

    av_assert0(order >= ALS_NLMS_NARROW_ORDER && !(f->rows & 1));
    av_assert0(FFABS(newest) <= 1 << ALS_NLMS_NARROW_HISTORY);
    for (int i = 0; i < order; i++) {
        const int64_t product = (int64_t)f->history[i] * step;

        av_assert0(FFABS(f->history[i]) <= 1 << ALS_NLMS_NARROW_HISTORY);
        av_assert0(FFABS(product) <= INT64_C(1) << (ALS_NLMS_NARROW_CHANGE + 16));
        av_assert0((product & 0xffff) != 0x8000);
    }
    sum = real.nlms_wide(f, step, newest);
    for (int i = 0; i < order; i++)
        terms += FFABS((int64_t)f->weight[i] * f->history[i]);
    av_assert0(terms < INT64_C(1) << ALS_NLMS_NARROW_SUM);
    narrow_calls++;
    return sum;
}

/** Noise of that width, or one of its ends, which makes the bounds tight. */
static int32_t draw(AVLFG *lfg, int bits, int steady)
{
    return steady ? -(INT64_C(1) << bits) : (int32_t)av_lfg_get(lfg) >> (31 - bits);
}

static void trial(ALSStage *s, AVLFG *lfg, int order)
{
    const ALSRLSLMSDSPContext dsp = { .nlms_wide = real.nlms_wide, .nlms_narrow = checked_narrow };
    const int steady = av_lfg_get(lfg) % 2, weight_bits = av_lfg_get(lfg) % 32;
    int32_t weight[ALS_LMS_MAX_ORDER], history[ALS_LMS_MAX_ORDER];
    int bits = av_lfg_get(lfg) % 28;

    for (int i = 0; i < order; i++) {
        weight[i]  = draw(lfg, weight_bits, steady);
        history[i] = draw(lfg, bits, steady);
    }
    ff_als_stage_load(s, weight, history, order, 1 + av_lfg_get(lfg) % 100);

    for (int run = 0; run < RUNS; run++) {
        const int error_bits = FFMIN(bits + av_lfg_get(lfg) % 16, 31);

        ff_als_stage_begin_run(s);
        for (int i = 0; i < ALS_STAGE_RUN; i++) {
            if (!(av_lfg_get(lfg) % 200))
                bits = av_lfg_get(lfg) % 28;
            s->input = draw(lfg, bits, steady);
            als_stage_set_step(s, draw(lfg, error_bits, 0) | -steady * (1U << error_bits));
            als_stage_adapt(s, &dsp);
        }
        ff_als_stage_end_run(s, ALS_STAGE_RUN);
    }
}

int main(void)
{
    static const int orders[] = { 36, ALS_NLMS_NARROW_ORDER, 80, 256, ALS_LMS_MAX_ORDER };
    static ALSStage stage;
    AVLFG lfg;

    ff_als_rlslms_dsp_init(&real);
    av_lfg_init(&lfg, 1);
    for (int n = 0; n < TRIALS; n++)
        trial(&stage, &lfg, orders[n % FF_ARRAY_ELEMS(orders)]);

    av_assert0(narrow_calls > TRIALS * RUNS * ALS_STAGE_RUN / 8);
    puts("within bounds");
    return 0;
}
