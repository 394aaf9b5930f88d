/*
 * MPEG-4 ALS encoder: prediction of one channel from another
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

/**
 * @file
 * MCC subtracts a few taps of the master's residuals from those of the target.
 * The target's best predictor is then not the one that whitens it: it should
 * leave in what the master can take out. So both are found together, by taking
 * from each candidate tap what the target's past already explains, choosing the
 * taps on what remains, and solving for the predictor last.
 */

#include <math.h>
#include <string.h>

#include "enc_math.h"
#include "enc_mcc_fit.h"

#define MAX_TAPS    6
#define ZERO_WEIGHT 16 ///< index

/** Normal equations for some taps. */
typedef struct System {
    int size;
    double a[MAX_TAPS][MAX_TAPS]; ///< the upper triangle
    double b[MAX_TAPS];
} System;

static int real_steps(int count)
{
    return FFALIGN(count, ALS_REAL_STEP);
}

/** Schur's recursion, unquantized. It lowers the order if precision runs out. */
static void own_predictor(ALSMCCSolver *s, const ALSLPC *l, ALSMCCFit *fit, const double *r)
{
    double *f = s->work[0], *b = s->work[1];

    memcpy(f, r + 1, fit->order * sizeof(*r));
    memcpy(b, r, (fit->order + 1) * sizeof(*r));
    fit->error[0] = b[0] = r[0] * (1 + 1e-13) + 1e-3;
    for (int m = 0; m < fit->order; m++) {
        fit->parcor[m] = -f[m] / b[0];
        l->dsp.lattice(f + m, b, &fit->parcor[m], real_steps(fit->order - m));
        fit->error[m + 1] = b[0];
        if (!(b[0] > 0))
            fit->order = m;
    }
}

/**
 * Fill the upper triangle of s->gram with the products of the master's taps,
 * each less its projection on the target's past.
 *
 * @return the products of those taps with the target's error
 */
static const double *project_taps(ALSMCCSolver *s, const ALSLPC *l, const ALSMCCFit *fit)
{
    const int span = fit->span, order = fit->order;
    double *f = s->work[0], *b = s->work[1], scale = 1 / fit->error[order];

    /* Correlations pass through the target's lattice as signals do. */
    memcpy(f, fit->cross, (span + order) * sizeof(*f));
    memcpy(b, fit->cross, (span + order) * sizeof(*b));
    memcpy(s->gram[0], fit->master, span * sizeof(*f));
    s->gram[0][0] = s->gram[0][0] * (1 + 1e-9) + 1e-3;
    for (int m = 0; m < order; m++) {
        double gain = -*++b / fit->error[m];

        l->dsp.add_scaled(s->gram[0], b, &gain, span);
        l->dsp.lattice(f, b, &fit->parcor[m], real_steps(span + order - 1 - m));
    }

    /* Moving both taps on by one trades the oldest sample of the past for a newer one. */
    for (int i = 1; i < span; i++) {
        double forward = f[i] * scale, backward = b[i] * scale;

        for (int j = i; j < span; j++)
            s->gram[i][j] = s->gram[i - 1][j - 1] + (forward * f[j] - backward * b[j]);
    }
    return f;
}

static int tap_position(int span, int lag, int tap)
{
    return span / 2 + (tap < 3 ? tap - 1 : lag + tap - 4);
}

static void set_up(System *sys, const ALSMCCSolver *s, const double *products, int span, int lag)
{
    sys->size = lag ? 6 : 3;
    for (int i = 0; i < sys->size; i++) {
        int row = tap_position(span, lag, i);

        sys->b[i] = products[row];
        for (int j = i; j < sys->size; j++) {
            int column = tap_position(span, lag, j);
            sys->a[i][j] = s->gram[FFMIN(row, column)][FFMAX(row, column)];
        }
    }
}

/** Gaussian elimination. @return the energy that the taps explain, 0 if they are dependent */
static double eliminate(System *sys)
{
    double explained = 0;

    for (int i = 0; i < sys->size; i++) {
        double inverse;

        if (!(sys->a[i][i] > 0))
            return 0;
        inverse    = 1 / sys->a[i][i];
        explained += sys->b[i] * sys->b[i] * inverse;
        for (int j = i + 1; j < sys->size; j++) {
            double factor = sys->a[i][j] * inverse;

            for (int k = j; k < sys->size; k++)
                sys->a[j][k] -= factor * sys->a[i][k];
            sys->b[j] -= factor * sys->b[i];
        }
    }
    return explained;
}

static double weight_value(int index)
{
    return ff_als_mcc_weight[index] * (1.0 / 128);
}

/**
 * Substitute back, rounding each weight before the next is found.
 *
 * @return the energy that rounding loses
 */
static double quantize_weights(const System *sys, uint8_t *weight)
{
    double lost = 0;

    for (int i = sys->size - 1; i >= 0; i--) {
        double ideal = sys->b[i];

        for (int j = i + 1; j < sys->size; j++)
            ideal -= sys->a[i][j] * weight_value(weight[j]);
        ideal    /= sys->a[i][i];
        weight[i] = (int)av_clipd(ZERO_WEIGHT + 0.5 - 10.04 * ideal, 0, FF_ARRAY_ELEMS(ff_als_mcc_weight) - 1);
        ideal    -= weight_value(weight[i]);
        lost     += sys->a[i][i] * ideal * ideal;
    }
    return lost;
}

static void try_lag(const ALSMCCSolver *s, const ALSConfig *c, ALSMCCFit *fit,
                    const double *products, int lag)
{
    ALSMCC mcc;
    System sys;
    double explained, share, saving;

    set_up(&sys, s, products, fit->span, lag);
    if (!((explained = eliminate(&sys)) > 0))
        return;
    mcc.nb_stages = 1;
    mcc.stage[0]  = (ALSMCCStage){ .master = 1, .lag = lag };
    explained    -= quantize_weights(&sys, mcc.stage[0].weight);
    share         = FFMAX(1 - explained / fit->error[fit->order], 1e-6);
    saving        = -0.5 * fit->length * ff_als_log2(share) - ff_als_mcc_bits(c, &mcc, 0);
    if (saving > fit->saving) {
        fit->saving = saving;
        fit->share  = share;
        fit->stage  = mcc.stage[0];
    }
}

void ff_als_mcc_fit(ALSMCCSolver *s, const ALSLPC *l, ALSMCCFit *fit, const double *r)
{
    const int reach = FFMIN(fit->span / 2 - 2, ALS_MCC_MIN_LAG + ff_als_mcc_lags(l->c) - 1);
    const double *products;
    double most = 0;

    own_predictor(s, l, fit, r);
    products    = project_taps(s, l, fit);
    fit->saving = 0;
    try_lag(s, l->c, fit, products, 0);

    for (int distance = ALS_MCC_MIN_LAG; distance <= reach; distance++) {
        for (int lag = -distance; lag <= distance; lag += 2 * distance) {
            System sys;
            double explained;

            set_up(&sys, s, products, fit->span, lag);
            explained = eliminate(&sys);
            if (explained > most) {
                most = explained;
                try_lag(s, l->c, fit, products, lag);
            }
        }
    }
}

/**
 * The direct forms of the target's own predictor, and of the change to it.
 * Both hold order + 1 coefficients, from that of the current sample on.
 */
static void step_up(ALSMCCSolver *s, const ALSLPC *l, const ALSMCCFit *fit, double *own, double *change)
{
    const int order = fit->order, room = real_steps(order + 1) + ALS_REAL_STEP;
    double *f = s->work[0], *b = s->work[1], *reversed = s->work[2] + order + 1;

    /* The weighted master's correlation with the target, from the previous sample back */
    memset(f, 0, room * sizeof(*f));
    for (int i = 0; i < (fit->stage.lag ? 6 : 3); i++) {
        double gain = weight_value(fit->stage.weight[i]);
        l->dsp.add_scaled(f, fit->cross + 1 + tap_position(fit->span, fit->stage.lag, i),
                          &gain, real_steps(order));
    }
    memcpy(b, f, room * sizeof(*b));

    memset(own,        0, room * sizeof(*own));
    memset(change,     0, room * sizeof(*change));
    memset(s->work[2], 0, (order + 1 + room) * sizeof(*reversed));
    own[0] = reversed[0] = 1;
    for (int m = 0; m < order; m++) {
        double gain = *b++ / fit->error[m];

        l->dsp.lattice(f, b, &fit->parcor[m], real_steps(order - m));
        reversed--;
        l->dsp.add_scaled(change, reversed, &gain, real_steps(m + 2));
        l->dsp.lattice(own, reversed, &fit->parcor[m], real_steps(m + 2));
    }
}

/** Turn a direct form, which is destroyed, into reflection coefficients. */
static int step_down(const ALSLPC *l, double *a, double *reversed, double *parcor, int order)
{
    for (int i = 0; i <= order; i++)
        reversed[i] = a[order - i];
    for (int m = order; m > 0; m--) {
        double k;

        if (!(fabs(a[m]) < a[0] * 0.99999))
            return AVERROR(ERANGE);
        k = -(parcor[m - 1] = a[m] / a[0]);
        l->dsp.lattice(a, reversed++, &k, real_steps(m + 1));
    }
    return 0;
}

/** The autocorrelation that has the given reflection coefficients. */
static void model_autocorrelation(const ALSLPC *l, double *r, double *a, double *reversed,
                                  const double *parcor, int order)
{
    double error = r[0];

    memset(r + 1,    0, (order + ALS_INT_STEP)     * sizeof(*r));
    memset(a,        0, (order + ALS_INT_STEP + 1) * sizeof(*a));
    memset(reversed, 0, (order + ALS_INT_STEP + 1) * sizeof(*a));
    reversed += order;
    a[0] = reversed[0] = 1;
    for (int m = 0; m < order; m++) {
        double sum;

        l->dsp.dot(&sum, reversed, r + 1, FFALIGN(m + 1, ALS_INT_STEP));
        r[m + 1] = -(parcor[m] * error + sum);
        error   *= 1 - parcor[m] * parcor[m];
        l->dsp.lattice(a, --reversed, &parcor[m], real_steps(m + 2));
    }
}

int ff_als_mcc_predictor(ALSMCCSolver *s, const ALSLPC *l, const ALSMCCFit *fit, double *r)
{
    /* ALS can send only stable predictors. Part of the change still brings most of the gain. */
    static const double parts[] = { 1, 0.85, 0.6, 0.3 };
    double *own = s->work[3], *change = s->work[4];
    double *a = s->work[0], *reversed = s->work[1], *parcor = s->work[2];

    step_up(s, l, fit, own, change);
    for (int i = 0; i < FF_ARRAY_ELEMS(parts); i++) {
        memcpy(a, own, real_steps(fit->order + 1) * sizeof(*a));
        l->dsp.add_scaled(a, change, &parts[i], real_steps(fit->order + 1));
        if (step_down(l, a, reversed, parcor, fit->order) >= 0) {
            r[0] = fit->error[0];
            model_autocorrelation(l, r, a, reversed, parcor, fit->order);
            return 0;
        }
    }
    return AVERROR(ERANGE);
}
