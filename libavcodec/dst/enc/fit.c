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

#include <math.h>
#include <string.h>

#include "libavutil/avassert.h"
#include "libavutil/common.h"
#include "libavutil/intreadwrite.h"

#include "fit.h"

#define N DST_MAX_ORDER

/** The first samples follow a made-up history, and are left out of the fit. */
#define SKIP DST_MAX_ORDER

/**
 * Large weights are scaled down to fit the coefficients' nine bits, which makes
 * both those and the Ptable coarser. This ridge, per sample, stands for that cost.
 */
#define RIDGE 4e-6

/** The covariance gets this much more ridge, which shortens the least certain steps. */
#define DAMPING 3

#define MAX_STEPS   12
#define MAX_TRIES   3    ///< for the length of one step
#define SMALL_GAIN  100  ///< nats; a step that promises less is the last, and goes unchecked
#define STEADY      0.1  ///< a relative change in loss within which the covariance is kept
#define SUSPECT     0.15 ///< a relative change in loss that puts the previous weights in doubt

/** Weights that leave this many nats a sample cost as much on any signal, and so hide a change. */
#define WEAK 0.4

void ff_dst_fitter_init(DSTFitter *f, const DSTEncDSPContext *dsp, int samples)
{
    av_assert1(samples > SKIP && samples <= DST_MAX_SAMPLES && samples % 128 == 0);

    f->dsp     = dsp;
    f->samples = samples;
    memset(f->values,           0, SKIP);
    memset(f->values + samples, 0, DST_MAX_ORDER);
}

void ff_dst_channel_load(const DSTFitter *f, DSTChannel *c, const uint8_t *dsd, int channels)
{
    const int bytes = f->samples / 8;

    memset(c->dsd, DST_START_BYTE, DST_HISTORY);
    for (int i = 0; i < bytes; i++, dsd += channels)
        c->dsd[DST_HISTORY + i] = *dsd;
    for (int i = 0; i < DST_HISTORY + bytes; i++)
        AV_WL64(c->bits + (ptrdiff_t)8 * i,
                c->dsd[i] * UINT64_C(0x8040201008040201) >> 7 & UINT64_C(0x0101010101010101));
}

void ff_dst_predict(DSTFitter *f, const DSTChannel *c, const DSTTable *filter)
{
    int16_t taps[8 + N + 8] = { 0 };
    int bias = 0;

    /* From samples of +1 and -1 to samples of 1 and 0 */
    for (int i = 0; i < filter->length; i++) {
        taps[8 + i] = 2 * filter->value[i];
        bias       -= filter->value[i];
    }
    f->dsp->predict(f->z, c->dsd + DST_HISTORY, taps + 8, bias, &f->scratch, f->samples);
}

/* Set sums[i] to the sum of values[n] * x[n - 1 - i], with x as +1 or -1. */
static void correlate(DSTFitter *f, const DSTChannel *c, double *sums, int total)
{
    int32_t ones[N];

    f->dsp->correlate(ones, f->values + SKIP, c->dsd + DST_HISTORY + SKIP / 8, &f->scratch,
                      f->samples - SKIP);
    for (int i = 0; i < N; i++)
        sums[i] = 2 * ones[i] - total;
}

/* Set lags[i] to the sum of x[n] * x[n - 1 - i]. */
static void autocorrelate(DSTFitter *f, const DSTChannel *c, double *lags)
{
    const uint8_t *bits = c->bits + N + SKIP;
    const int count     = f->samples - SKIP;
    int ones = 0, sum;

    for (int i = 0; i < count / 8; i += 8)
        ones += av_popcount64(AV_RN64(c->dsd + DST_HISTORY + SKIP / 8 + i));
    memcpy(f->values + SKIP, bits, count);
    correlate(f, c, lags, ones);

    sum = 2 * ones - count; /* of x[n - 1 - i] */
    for (int i = 0; i < N; i++) {
        sum    += 2 * (bits[-1 - i] - bits[count - 1 - i]);
        lags[i] = 2 * lags[i] - sum;
    }
}

/* Returns the loss in nats; leaves the residual in f->values, and its sum in *total. */
static double evaluate(DSTFitter *f, const DSTChannel *c, const double *weight, int *total)
{
    DSTTable filter = { .length = N };
    int32_t sums[2];

    /* Predictions that wrap around only show as a greater loss. */
    for (int i = 0; i < N; i++)
        filter.value[i] = lrint(av_clipd(weight[i] * DST_LOGIT, -INT16_MAX, INT16_MAX));
    ff_dst_predict(f, c, &filter);
    f->dsp->loss(f->values + SKIP, f->z + SKIP, c->bits + N + SKIP, sums, f->samples - SKIP);
    *total = sums[1];
    return (uint32_t)sums[0] / (DST_LOSS_SCALE * DST_LOGIT);
}

double ff_dst_fit_loss(DSTFitter *f, const DSTChannel *c, const double *weight)
{
    int total;

    return evaluate(f, c, weight, &total);
}

/*
 * The Hessian is the covariance with each sample weighted by p (1 - p). Where
 * predictions are spread evenly, the sum of that is 0.3 of the loss. The floor
 * is for signals that can be predicted perfectly.
 */
double ff_dst_fit_curvature(const DSTFitter *f, double loss)
{
    return FFMAX(0.3 * loss / f->samples, 0.01);
}

/* Annex A's filter, scaled to give log odds. The factor would be 2 for a Gaussian error. */
static void least_squares(const DSTFitter *f, const DSTChannel *c, const double *lags,
                          double *weight)
{
    double error;

    memcpy(weight, lags, N * sizeof(*weight));
    ff_dst_covariance_solve(f->dsp, &c->covariance, weight);
    error = 1 - ff_dst_dot(weight, lags, N) / (f->samples - SKIP);
    for (int i = 0; i < N; i++)
        weight[i] *= 2.6 / FFMAX(error, 0.1);
}

static void add_scaled(double *to, const double *from, double factor)
{
    for (int i = 0; i < N; i++)
        to[i] += factor * from[i];
}

static void remember(DSTFit *fit, const double *step, const double *before, const double *after)
{
    double fall[N], product;

    for (int i = 0; i < N; i++)
        fall[i] = before[i] - after[i];
    product = ff_dst_dot(step, fall, N);
    if (product < 1) /* not convex here, or too small a step to learn from */
        return;

    if (fit->nb_memories == DST_FIT_MEMORY)
        memmove(fit->memory, fit->memory + 1, --fit->nb_memories * sizeof(*fit->memory));
    memcpy(fit->memory[fit->nb_memories].step, step, sizeof(fall));
    memcpy(fit->memory[fit->nb_memories].fall, fall, sizeof(fall));
    fit->memory[fit->nb_memories++].product = product;
}

/* L-BFGS, with the covariance as the first guess at the Hessian. */
static void choose_step(const DSTFitter *f, const DSTChannel *c, double *step,
                        const double *gradient, double curvature)
{
    const DSTFit *fit = &c->fit;
    double share[DST_FIT_MEMORY];

    memcpy(step, gradient, N * sizeof(*step));
    for (int k = fit->nb_memories - 1; k >= 0; k--) {
        share[k] = ff_dst_dot(fit->memory[k].step, step, N) / fit->memory[k].product;
        add_scaled(step, fit->memory[k].fall, -share[k]);
    }
    ff_dst_covariance_solve(f->dsp, &c->covariance, step);
    for (int i = 0; i < N; i++)
        step[i] /= curvature;
    for (int k = 0; k < fit->nb_memories; k++)
        add_scaled(step, fit->memory[k].step,
                   share[k] - ff_dst_dot(fit->memory[k].fall, step, N) / fit->memory[k].product);
}

/* Go on from c->fit, which was the last to be evaluated. */
static void descend(DSTFitter *f, DSTChannel *c, int total)
{
    DSTFit *fit = &c->fit;
    const double curvature = ff_dst_fit_curvature(f, fit->loss);
    const double ridge     = curvature * RIDGE * f->samples;
    double gradient[N], before[N], step[N];

    for (int steps = 0; steps < MAX_STEPS; steps++) {
        double slope, loss, rise, weight[N];

        correlate(f, c, gradient, total);
        for (int i = 0; i < N; i++)
            gradient[i] = gradient[i] / DST_MISS - ridge * fit->weight[i];
        if (steps)
            remember(fit, step, before, gradient);
        memcpy(before, gradient, sizeof(before));

        choose_step(f, c, step, gradient, curvature);
        slope = ff_dst_dot(step, gradient, N);
        if (slope / 2 < SMALL_GAIN) {
            add_scaled(fit->weight, step, 1);
            fit->loss = FFMAX(fit->loss - slope / 2, 0);
            return;
        }

        for (int tries = 1; ; tries++) {
            double shrink;

            for (int i = 0; i < N; i++)
                weight[i] = fit->weight[i] + step[i];
            loss = evaluate(f, c, weight, &total);
            rise = loss - fit->loss + ridge / 2 * (ff_dst_dot(weight, weight, N) -
                                                   ff_dst_dot(fit->weight, fit->weight, N));
            if (rise < 0)
                break;
            if (tries == MAX_TRIES)
                return;
            /* To the bottom of the parabola through what is known */
            shrink = FFMAX(slope / (2 * (slope + rise)), 0.1);
            slope *= shrink;
            for (int i = 0; i < N; i++)
                step[i] *= shrink;
        }
        memcpy(fit->weight, weight, sizeof(weight));
        fit->loss = loss;
    }
}

void ff_dst_fit(DSTFitter *f, DSTChannel *c, enum DSTFitStart start)
{
    DSTFit *fit = &c->fit;
    const double before = start == DST_FIT_AFRESH ? 0 : fit->loss;
    double lags[N], weight[N], loss, change;
    int total = 0, suspect;

    fit->loss = start == DST_FIT_AFRESH ? HUGE_VAL : evaluate(f, c, fit->weight, &total);
    change    = fabs(fit->loss - before);
    suspect   = change > SUSPECT * before || fit->loss > WEAK * f->samples;

    if (suspect || start != DST_FIT_FROM_LAST_FRAME || change > STEADY * before) {
        autocorrelate(f, c, lags);
        ff_dst_covariance_factor(&c->covariance, lags, c->bits + N + SKIP, f->samples - SKIP,
                                 DAMPING * RIDGE * f->samples);
        loss = HUGE_VAL;
        if (suspect) {
            least_squares(f, c, lags, weight);
            loss = evaluate(f, c, weight, &total);
        }
        if (loss < fit->loss) {
            memcpy(fit->weight, weight, sizeof(weight));
            fit->loss        = loss;
            fit->nb_memories = 0;
        } else {
            evaluate(f, c, fit->weight, &total);
        }
    }
    descend(f, c, total);
}
