/*
 * MPEG-4 ALS encoder: linear prediction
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

#include "libavutil/attributes.h"
#include "libavutil/avassert.h"
#include "libavutil/mathematics.h"
#include "libavutil/mem.h"
#include "libavutil/thread.h"

#include "libavcodec/als/format/encmath.h"
#include "lpc.h"

#define SHORT_TAPER 128
#define MAX_TAPER   4096

/** For each power of two, from twice that index on: a window's rise of that length, then its fall. */
static DECLARE_ALIGNED(64, double, tapers)[4 * MAX_TAPER];

av_cold int ff_als_lpc_init(ALSLPC *l, const ALSConfig *c)
{
    l->c = c;
    ff_als_encdsp_init(&l->dsp);
    ff_als_dsp_init(&l->common);

    for (int k = 0; k < ALS_PARCOR_CODES; k++)
        for (int i = 0; i < 128; i++)
            l->index_bits[k][i] = ff_als_parcor_bits(k, i - 64, c->coef_table);

    l->windowed = av_calloc(c->frame_length + ALS_REAL_PADDING, sizeof(*l->windowed));
    l->narrow   = av_malloc_array(ALS_MAX_ORDER + 1 + c->frame_length + ALS_RESIDUAL_STEP, sizeof(*l->narrow));
    return l->windowed && l->narrow ? 0 : AVERROR(ENOMEM);
}

av_cold void ff_als_lpc_uninit(ALSLPC *l)
{
    av_freep(&l->windowed);
    av_freep(&l->narrow);
}

static av_cold void init_tapers(void)
{
    for (int count = ALS_REAL_STEP; count <= MAX_TAPER; count *= 2) {
        for (int i = 0; i < count; i++) {
            double t = (i + 0.5) / count;
            tapers[2 * count + i] = tapers[4 * count - 1 - i] = t * t * (3 - 2 * t);
        }
    }
}

int ff_als_lpc_rise(int length)
{
    if (length < 4 * ALS_REAL_STEP)
        return 0;
    return 1 << av_log2(av_clip(length / 32, FFMIN(length / 4, SHORT_TAPER), MAX_TAPER));
}

static int short_rise(int length)
{
    return FFMIN(ff_als_lpc_rise(length), SHORT_TAPER);
}

double ff_als_lag_sums_energy(int length)
{
    return length - short_rise(length) * (2 - 26.0 / 35);
}

/** Convert samples, taper the first rise and the last fall of them, and follow them with zeros. */
static void window(const ALSEncDSPContext *dsp, double *y, const int32_t *x,
                   int length, int padding, int rise, int fall)
{
    static AVOnce once = AV_ONCE_INIT;

    ff_thread_once(&once, init_tapers);
    dsp->to_real(y, x, FFALIGN(length, ALS_INT_STEP));
    memset(y + length, 0, padding * sizeof(*y));
    if (rise)
        dsp->taper(y, tapers + 2 * rise, rise);
    if (fall)
        dsp->taper(y + length - fall, tapers + 3 * fall, fall);
}

void ff_als_lpc_window(const ALSEncDSPContext *dsp, double *dst, const int32_t *x,
                       int length, int padding)
{
    window(dsp, dst, x, length, padding, ff_als_lpc_rise(length), ff_als_lpc_rise(length));
}

void ff_als_lpc_load(ALSLPC *l, const int32_t *x, int length, int rise)
{
    rise = rise ? 1 << av_log2(FFMIN(rise, MAX_TAPER)) : 0;
    window(&l->dsp, l->windowed, x, length, l->c->max_order + 1 + ALS_CORRELATE_STEP + ALS_LAG_STEP, rise, rise);
}

void ff_als_lpc_even_out(ALSLPC *l, const int32_t *residual, int length)
{
    const int part = length / ALS_MAX_SUB_BLOCKS & -ALS_INT_STEP;
    double *y = l->windowed, gain = 0, first = 0;

    av_assert1(part > ALS_INT_STEP);
    /* The gain runs straight from the middle of each part to that of the next. */
    for (int k = 0; k <= ALS_MAX_SUB_BLOCKS; k++) {
        const int count = !k ? part / 2 : k < ALS_MAX_SUB_BLOCKS ? part : l->windowed + length - y;
        double step = 0;

        if (k < ALS_MAX_SUB_BLOCKS) {
            /* This leaves out the start values of an RA block. */
            double level = part + l->dsp.sum_folded(residual + k * part + ALS_INT_STEP, part - ALS_INT_STEP, 0);

            level *= sqrt(level);
            if (!k) {
                first = level;
                gain  = 1;
            }
            step = (first / level - gain) / count;
        }
        for (int i = 0; i < count; i++)
            y[i] = (float)(y[i] * (gain + i * step));
        gain += count * step;
        y    += count;
    }
}

/** Add the products whose first factor is one of count values from y on. */
static void add_products(const ALSLPC *l, double *r, const double *y, int count, int lags)
{
    l->dsp.correlate(r, y, y, FFALIGN(count, ALS_CORRELATE_STEP), lags);
}

void ff_als_lag_sums(ALSLPC *l, ALSLagSums *sums, const int32_t *x, int offset, int length, int lags)
{
    const int rise = short_rise(length), end = offset + length, room = FFALIGN(lags, ALS_LAG_STEP);
    /* The parts are cut on one grid for the whole frame, so that those of any two blocks can be joined. */
    const int first = offset & -ALS_CORRELATE_STEP;
    double *y = l->windowed;

    av_assert1(lags <= ALS_MAX_SURVEY_LAGS && !(lags % ALS_INT_STEP));
    memset(y, 0, (offset - first) * sizeof(*y));
    window(&l->dsp, y + offset - first, x + offset, length, lags + ALS_CORRELATE_STEP, rise, rise);
    memset(sums->head,  0, room * sizeof(*y));
    memset(sums->inner, 0, room * sizeof(*y));
    memset(sums->tail,  0, room * sizeof(*y));

    sums->start = FFALIGN(offset + rise, ALS_CORRELATE_STEP);
    sums->stop  = (end - rise - lags) & -ALS_CORRELATE_STEP;
    if (rise == SHORT_TAPER && sums->start < sums->stop) {
        add_products(l, sums->head,  y, sums->start - first, lags);
        add_products(l, sums->inner, y + sums->start - first, sums->stop - sums->start, lags);
    } else {
        sums->start = sums->stop = first;
    }
    add_products(l, sums->tail, y + sums->stop - first, end - sums->stop, lags);
}

void ff_als_lag_sums_join(ALSLPC *l, ALSLagSums *sums, const ALSLagSums *next, const int32_t *x, int lags)
{
    const int gap = next->start - sums->stop;

    av_assert1(sums->start < sums->stop && next->start < next->stop);
    l->dsp.to_real(l->windowed, x + sums->stop, gap + lags);
    add_products(l, sums->inner, l->windowed, gap, lags);
    for (int i = 0; i < lags; i++) {
        sums->inner[i] += next->inner[i];
        sums->tail[i]   = next->tail[i];
    }
    sums->stop = next->stop;
}

static const uint8_t *index_bits(const ALSLPC *l, int k)
{
    return l->index_bits[FFMIN(k, ALS_PARCOR_CODES - 1)] + 64;
}

/** @param k strictly between -1 and 1 (6.3.1.1) */
static av_always_inline int quantize(int m, double k)
{
    double position = m > 1 ? 64 * k + 64 : 64 * sqrt(2 + (m ? -2 : 2) * k);

    return FFMIN((int)position, 127) - 64;
}

static av_always_inline double dequantize(int m, int index)
{
    return ff_als_parcor_value(m, index) * (1.0 / (1 << 20));
}

/** Lag 0, with a noise floor that keeps the recursions from dividing by 0. */
static double first_error(const ALSLPCFit *fit)
{
    return fit->r[0] * (1 + 1e-14) + 1e-3;
}

typedef struct Verdict {
    double score, error;
    int bits;
} Verdict;

/** Compares orders. Bits of coefficients count as the rise in error that would cost as much. */
typedef struct Judge {
    double rise;     ///< for one bit
    double rounding; ///< error from the direct form's 20 fractional bits, by the square of the order
    double handicap; ///< of the coefficients so far
    double least;
    int bits;
    Verdict *verdict; ///< on each order from 1 on
} Judge;

static Judge start_judging(ALSLPCFit *fit, Verdict *verdict)
{
    fit->order = fit->bits = 0;
    fit->error = first_error(fit);
    return (Judge){ .rise     = 2 * M_LN2 / fit->samples,
                    .rounding = fit->error / (24.0 * (1 << 20) * (1 << 20)),
                    .handicap = 1, .least = fit->error, .verdict = verdict };
}

static av_always_inline void judge(Judge *j, const ALSLPC *l, int m, int index, double error)
{
    int bits = index_bits(l, m)[index];
    double score;

    error       += j->rounding * (m * m);
    j->bits     += bits;
    j->handicap *= 1 + j->rise * bits + (m % ALS_DSP_STEP ? 0 : ALS_DSP_STEP * l->tap_cost);
    score        = error * j->handicap;
    j->least     = FFMIN(j->least, score);
    j->verdict[m] = (Verdict){ score, error, j->bits };
}

/** Take the best of the orders up to count. Doing this afterwards keeps an erratic branch out of the loops. */
static void finish_judging(const Judge *j, const ALSLPC *l, ALSLPCFit *fit, int count)
{
    while (count && l->c->adapt_order && j->verdict[count - 1].score > j->least)
        count--;
    if (count) {
        fit->order = count;
        fit->error = j->verdict[count - 1].error;
        fit->bits  = j->verdict[count - 1].bits;
    }
}

void ff_als_lpc_survey(ALSLPC *l, ALSLPCFit *const *fits, int count)
{
    double (*f)[ALS_SCHUR_LANES] = l->work.lanes[0], (*b)[ALS_SCHUR_LANES] = l->work.lanes[1];
    Verdict verdict[ALS_MAX_ORDER];
    int order = 1;

    for (int i = 0; i < count; i++)
        order = FFMAX(order, fits[i]->max_order);
    memset(f, 0, order * sizeof(*f));
    for (int i = 0; i < ALS_SCHUR_LANES; i++) {
        b[0][i] = i < count ? first_error(fits[i]) : 1;
        for (int m = 0; i < count && m < fits[i]->max_order; m++)
            f[m][i] = fits[i]->r[m + 1];
    }
    memcpy(b + 1, f, (order - 1) * sizeof(*f));
    l->dsp.schur(f, b, order);

    for (int i = 0; i < count; i++) {
        Judge j      = start_judging(fits[i], verdict);
        double error = j.least;
        int m;

        for (m = 0; m < fits[i]->max_order && fabs(f[m][i]) < 1; m++) {
            double k = f[m][i], miss;
            int index = quantize(m, k);

            miss   = dequantize(m, index) - k;
            error *= 1 - k * k + miss * miss;
            judge(&j, l, m, index, error);
        }
        finish_judging(&j, l, fits[i], m);
    }
}

/**
 * The nearest index, or the next nearest if its shorter code is worth the error.
 * That error counts twice, as it also spoils the input of the later stages.
 */
static av_always_inline int choose_index(const ALSLPC *l, const Judge *j, int m, double k)
{
    const uint8_t *bits = index_bits(l, m);
    int index   = quantize(m, k), other;
    double miss = dequantize(m, index) - k, other_miss, loss;

    if (m < 2)
        return index;
    other      = av_clip(index - 1 + 2 * (miss < 0), -64, 63);
    other_miss = dequantize(m, other) - k;
    loss       = 2 * (other_miss * other_miss - miss * miss);
    return loss < j->rise * (1 - k * k) * (bits[index] - bits[other]) ? other : index;
}

/*
 * Levinson's recursion assumes that each coefficient is used as found, but ALS
 * sends them in coarse steps. This lattice follows the correlations of the
 * forward and backward errors through the quantized stages instead: later
 * coefficients make up for earlier rounding, and the error is the true one.
 * p[i] is the autocorrelation of either error at lag i; u[i] and v[i] are
 * their cross-correlation at lags i and -i.
 */
void ff_als_lpc_fit(ALSLPC *l, ALSLPCFit *fit, ALSBlock *b)
{
    const int max_order = fit->max_order;
    double *p = l->work.corr[0], *u = l->work.corr[1], *v = l->work.corr[2] + ALS_MAX_ORDER + 1;
    Verdict verdict[ALS_MAX_ORDER];
    Judge j = start_judging(fit, verdict);
    int m;

    memcpy(p,     fit->r,     (max_order + 1) * sizeof(*p));
    memcpy(u,     fit->r + 1,  max_order      * sizeof(*p));
    memcpy(v + 1, fit->r,      max_order      * sizeof(*p));
    p[0] = v[1] = fit->error;

    /* Only a loss of precision ends this early. */
    for (m = 0; m < max_order && fabs(u[0]) < p[0]; m++) {
        int index = choose_index(l, &j, m, -u[0] / p[0]);
        double k  = dequantize(m, index);

        v[0] = u[0];
        l->dsp.lattice_corr(p, u++, v--, &k, FFALIGN(max_order - m, ALS_REAL_STEP));
        if (!(p[0] > 0))
            break;
        b->parcor[m] = index;
        judge(&j, l, m, index, p[0]);
    }
    finish_judging(&j, l, fit, m);

    for (b->order = fit->order; !l->c->adapt_order && b->order < max_order; b->order++)
        b->parcor[b->order] = quantize(b->order, 0);
}

void ff_als_lpc_analyze(ALSLPC *l, ALSLPCFit *fit, double *r, ALSBlock *b, int lags)
{
    const int all   = fit->max_order + 1;
    const double *y = l->windowed;

    memset(r, 0, FFALIGN(all, ALS_LAG_STEP) * sizeof(*r));
    for (int done = 0; done < all; done = lags, lags *= 2) {
        lags = l->c->adapt_order ? FFMIN(lags, all) : all;
        l->dsp.correlate(r + done, y, y + done, FFALIGN(b->length, ALS_CORRELATE_STEP), lags - done);
        fit->max_order = lags - 1;
        ff_als_lpc_fit(l, fit, b);
        if (fit->order < lags / 4 * 3)
            break;
    }
}

void ff_als_lpc_disable(const ALSLPC *l, ALSBlock *b)
{
    b->order = l->c->adapt_order ? 0 : l->c->max_order;
    /* No index stands for 0; mixed signs keep the small values from adding up. */
    for (int m = 0; m < b->order; m++)
        b->parcor[m] = m < 2 ? quantize(m, 0) : -av_parity(m * 0x9E3779B9U);
}

int ff_als_lpc_bits(const ALSLPC *l, const ALSBlock *b)
{
    int bits = 0;

    for (int m = 0; m < b->order; m++)
        bits += index_bits(l, m)[b->parcor[m]];
    return bits;
}

/** Apply l->predictor, in 16 bits if that is faster and gives the same. */
static void filter(ALSLPC *l, int32_t *dst, const int32_t *x, int order, int len)
{
    const int32_t *coef = l->predictor.coef;
    const int history   = FFALIGN(order, ALS_INT_STEP);

    /* The first sample turns most audio of greater depth away cheaply. */
    if (l->dsp.residual16_is_faster && x[0] == (int16_t)x[0]) {
        const uint32_t peak = l->dsp.to_int16(l->narrow, x - history, history + len);

        if (ff_als_split_coefs(&l->split, coef, order, peak) && ff_als_high_parts_fit(&l->split, peak)) {
            l->dsp.lpc_residual16(dst, l->narrow + history, &l->split, order, len);
            return;
        }
    }
    l->dsp.lpc_residual(dst, x, coef, order, len);
}

int ff_als_lpc_residual(ALSLPC *l, const ALSBlock *b, int32_t *dst, const int32_t *x)
{
    ALSPredictor *p = &l->predictor;
    int32_t start[ALS_MAX_ORDER];
    /* An RA block has no history: the order grows with its samples (6.3.2). */
    int growing = b->ra ? FFMIN(b->order, b->length) : 0;

    ff_als_predictor_start(p, b->order);
    for (int i = 0; i < growing; i++) {
        ff_als_predictor_grow(p, &l->common, b->parcor, i);
        start[i] = (uint32_t)x[i] + ff_als_predict(x + i, p->coef, i);
    }
    ff_als_predictor_grow(p, &l->common, b->parcor, b->order);
    if (p->magnitude >> 30)
        return AVERROR(ERANGE);

    if (b->order)
        filter(l, dst, x, b->order, FFALIGN(b->length, ALS_RESIDUAL_STEP));
    else
        memcpy(dst, x, b->length * sizeof(*dst));
    memcpy(dst, start, growing * sizeof(*dst));
    return 0;
}
