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

#include "libavcodec/als/format/encmath.h"
#include "mcc_fit.h"

#define MAX_TAPS    6
#define ZERO_WEIGHT 16 ///< index

/** Normal equations for some taps. */
typedef struct System {
    int size;
    double a[MAX_TAPS][MAX_TAPS]; ///< the upper triangle
    double b[MAX_TAPS];
} System;

/**
 * The products of the master's taps, as far as a stage can pair them. Taps are
 * numbered from the lowest lag; the three in the middle are in every stage.
 */
typedef struct Gram {
    double middle[3][ALS_MCC_MAX_SPAN]; ///< of each of those with tap i
    double band[3][ALS_MCC_MAX_SPAN];   ///< of tap i with itself and with each of the next two
    double target[ALS_MCC_MAX_SPAN];    ///< of tap i with the target's error
} Gram;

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

/** Find the products of the master's taps, each less its projection on the target's past. */
static void project_taps(ALSMCCSolver *s, const ALSLPC *l, const ALSMCCFit *fit, Gram *g)
{
    const int span = fit->span, order = fit->order, center = span / 2;
    double *f = s->work[0], *b = s->work[1], *row = g->middle[1], scale = 1 / fit->error[order];

    /* Correlations pass through the target's lattice as signals do. */
    memcpy(f, fit->cross, (span + order) * sizeof(*f));
    memcpy(b, fit->cross, (span + order) * sizeof(*b));
    row[0] = 0; /* no stage reaches this tap */
    for (int i = 1; i < span; i++)
        row[i] = fit->master[FFABS(i - center)];
    row[center] = row[center] * (1 + 1e-9) + 1e-3;
    for (int m = 0; m < order; m++) {
        double gain = -(++b)[center] / fit->error[m];

        l->dsp.add_scaled(row, b, &gain, span);
        l->dsp.lattice(f, b, &fit->parcor[m], real_steps(span + order - 1 - m));
    }
    memcpy(g->target, f, span * sizeof(*f));

    /* Moving two taps on to i and j trades the oldest sample of the past for a newer one. */
#define STEP(i, j) ((f[i] * f[j] - b[i] * b[j]) * scale)
    g->middle[0][span - 1] = g->middle[2][0] = 0;
    for (int i = 1; i < span; i++) {
        g->middle[0][i - 1] = row[i]     - STEP(center,     i);
        g->middle[2][i]     = row[i - 1] + STEP(center + 1, i);
    }
    for (int k = 0; k < 3; k++) {
        double *band = g->band[k];

        band[center] = row[center + k];
        for (int i = center + 1; i + k < span; i++)
            band[i] = band[i - 1] + STEP(i, i + k);
        for (int i = center; i > 0; i--)
            band[i - 1] = band[i] - STEP(i, i + k);
    }
#undef STEP
}

static int tap_position(int span, int lag, int tap)
{
    return span / 2 + (tap < 3 ? tap - 1 : lag + tap - 4);
}

/** Take from all taps what the middle ones explain. @return 0 if those are dependent */
static int project_on_middle(const ALSLPC *l, Gram *g, int span)
{
    for (int t = 0; t < 3; t++) {
        const double *row = g->middle[t];
        const int own     = tap_position(span, 0, t);
        double inverse, gain;

        if (!(row[own] > 0))
            return 0;
        inverse = 1 / row[own];
        for (int u = t + 1; u < 3; u++) {
            gain = -row[own + u - t] * inverse;
            l->dsp.add_scaled(g->middle[u], row, &gain, span);
        }
        gain = -g->target[own] * inverse;
        l->dsp.add_scaled(g->target, row, &gain, span);
        for (int k = 0; k < 3; k++)
            for (int i = 0; i + k < span; i++)
                g->band[k][i] -= row[i] * inverse * row[i + k];
    }
    return 1;
}

/** The energy that three taps from the given one on explain, 0 if they are dependent. */
static double explained_by(const Gram *g, int first)
{
    const double *own = g->band[0] + first, *next = g->band[1] + first, *target = g->target + first;
    const double outer = g->band[2][first];
    /* The second and third tap less the first, times own[0] */
    const double a = own[1]    * own[0] - next[0]   * next[0];
    const double b = next[1]   * own[0] - next[0]   * outer;
    const double c = own[2]    * own[0] - outer     * outer;
    const double u = target[1] * own[0] - target[0] * next[0];
    const double v = target[2] * own[0] - target[0] * outer;
    const double determinant = a * c - b * b;

    if (!(own[0] > 0 && a > 0 && determinant > 0))
        return 0;
    return (target[0] * target[0] + (c * u * u - 2 * b * u * v + a * v * v) / determinant) / own[0];
}

static void set_up(System *sys, const Gram *g, int span, int lag)
{
    sys->size = lag ? 6 : 3;
    for (int i = 0; i < sys->size; i++) {
        int position = tap_position(span, lag, i);

        sys->b[i] = g->target[position];
        for (int j = i; j < sys->size; j++)
            sys->a[i][j] = i < 3 ? g->middle[i][tap_position(span, lag, j)] : g->band[j - i][position];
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
        weight[i] = (int)av_clipd(ZERO_WEIGHT + 0.5 - 10.04 * ideal, 0, ALS_MCC_LAST_WEIGHT);
        ideal    -= weight_value(weight[i]);
        lost     += sys->a[i][i] * ideal * ideal;
    }
    return lost;
}

static void try_lag(const ALSConfig *c, ALSMCCFit *fit, const Gram *g, int lag)
{
    ALSMCC mcc;
    System sys;
    double explained, share, saving;

    set_up(&sys, g, fit->span, lag);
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
    const int reach = FFMIN(fit->span / 2 - 3, ALS_MCC_MIN_LAG + ff_als_mcc_lags(l->c) - 1);
    double most = 0;
    Gram all, rest;

    own_predictor(s, l, fit, r);
    project_taps(s, l, fit, &all);
    fit->saving = 0;
    try_lag(l->c, fit, &all, 0);

    rest = all;
    if (!project_on_middle(l, &rest, fit->span))
        return;
    for (int distance = ALS_MCC_MIN_LAG; distance <= reach; distance++) {
        for (int lag = -distance; lag <= distance; lag += 2 * distance) {
            double explained = explained_by(&rest, tap_position(fit->span, lag, 3));

            if (explained > most) {
                most = explained;
                try_lag(l->c, fit, &all, lag);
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
