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
#include "libavutil/mathematics.h"
#include "libavutil/mem.h"
#include "libavutil/thread.h"

#include "libavcodec/als/format/encmath.h"
#include "lpc.h"

#define MIN_GRANULE  128
#define MAX_PIECES    64
#define MAX_TAPER   4096

/** For each power of two, from twice that index on: a window's rise of that length, then its fall. */
static DECLARE_ALIGNED(64, double, tapers)[4 * MAX_TAPER];

static int lag_room(int order)
{
    return FFALIGN(order + 1, ALS_LAG_STEP);
}

av_cold int ff_als_lpc_init(ALSLPC *l, const ALSConfig *c)
{
    l->c = c;
    ff_als_encdsp_init(&l->dsp);
    ff_als_dsp_init(&l->common);

    for (int k = 0; k < ALS_PARCOR_CODES; k++)
        for (int i = 0; i < 128; i++)
            l->index_bits[k][i] = ff_als_parcor_bits(k, i - 64, c->coef_table);

    l->granule  = FFALIGN(c->frame_length / MAX_PIECES + !!(c->frame_length % MAX_PIECES), MIN_GRANULE);
    l->signal   = av_calloc(c->frame_length + ALS_REAL_PADDING, sizeof(*l->signal));
    l->windowed = av_calloc(c->frame_length + ALS_REAL_PADDING, sizeof(*l->windowed));
    l->pieces   = av_calloc(MAX_PIECES * lag_room(c->max_order), sizeof(*l->pieces));
    l->narrow   = av_malloc_array(ALS_MAX_ORDER + 1 + c->frame_length + ALS_RESIDUAL_STEP, sizeof(*l->narrow));
    return l->signal && l->windowed && l->pieces && l->narrow ? 0 : AVERROR(ENOMEM);
}

av_cold void ff_als_lpc_uninit(ALSLPC *l)
{
    av_freep(&l->signal);
    av_freep(&l->windowed);
    av_freep(&l->pieces);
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

/** Samples at each end over which the window rises. More waste data, fewer smear the spectrum. */
static int taper_length(int length)
{
    if (length < 4 * ALS_REAL_STEP)
        return 0;
    return 1 << av_log2(av_clip(length / 32, FFMIN(length / 4, 128), MAX_TAPER));
}

double ff_als_lpc_window_energy(int length)
{
    return length - taper_length(length) * (2 - 26.0 / 35);
}

static void taper(const ALSEncDSPContext *dsp, double *y, int length, int count)
{
    static AVOnce once = AV_ONCE_INIT;

    if (!count)
        return;
    ff_thread_once(&once, init_tapers);
    dsp->taper(y,                  tapers + 2 * count, count);
    dsp->taper(y + length - count, tapers + 3 * count, count);
}

static void window(const ALSEncDSPContext *dsp, double *dst, const int32_t *x,
                   int length, int padding, int rise)
{
    dsp->to_real(dst, x, FFALIGN(length, ALS_INT_STEP));
    memset(dst + length, 0, padding * sizeof(*dst));
    taper(dsp, dst, length, rise);
}

void ff_als_lpc_window(const ALSEncDSPContext *dsp, double *dst, const int32_t *x,
                       int length, int padding)
{
    window(dsp, dst, x, length, padding, taper_length(length));
}

void ff_als_lpc_load(ALSLPC *l, const int32_t *x, int length)
{
    const ALSConfig *c = l->c;
    int room = lag_room(c->max_order);

    l->dsp.to_real(l->signal, x, FFALIGN(length, ALS_INT_STEP));

    /* Lags that reach past the frame's end read leftovers; no block uses those. */
    l->nb_pieces = length / l->granule;
    memset(l->pieces, 0, l->nb_pieces * room * sizeof(*l->pieces));
    for (int i = 1; i < l->nb_pieces - 1; i++) {
        const double *piece = l->signal + i * l->granule;
        l->dsp.correlate(l->pieces + i * room, piece, piece, l->granule, c->max_order + 1);
    }
}

void ff_als_lpc_autocorrelate(ALSLPC *l, double *r, int offset, int length, int order)
{
    static const double one = 1;
    const int end = offset + length, rise = taper_length(length), g = l->granule;
    /* Pieces first to last - 1 have both factors of every product where the window is flat. */
    int first = FFMAX((offset + rise + g - 1) / g, 1);
    int last  = FFMIN((end - rise - order) / g, l->nb_pieces - 1);
    int start = offset & -ALS_CORRELATE_STEP;
    int head_end   = first < last ? first * g + order : end;
    int tail_start = first < last ? FFMAX(last * g, head_end) : end;
    double *y = l->windowed;

    memset(y + start, 0, (offset - start) * sizeof(*y));
    memcpy(y + offset,     l->signal + offset,     (head_end - offset) * sizeof(*y));
    memcpy(y + tail_start, l->signal + tail_start, (end - tail_start)  * sizeof(*y));
    memset(y + end, 0, (order + ALS_CORRELATE_STEP) * sizeof(*y));
    taper(&l->dsp, y + offset, length, rise);

    memset(r, 0, lag_room(order) * sizeof(*r));
    if (first < last) {
        l->dsp.correlate(r, y + start, y + start, first * g - start, order + 1);
        for (int i = first; i < last; i++)
            l->dsp.add_scaled(r, l->pieces + i * lag_room(l->c->max_order), &one,
                              FFALIGN(order + 1, ALS_REAL_STEP));
        start = last * g;
    }
    l->dsp.correlate(r, y + start, y + start, FFALIGN(end - start, ALS_CORRELATE_STEP), order + 1);
}

void ff_als_lpc_autocorrelate_smooth(ALSLPC *l, double *r, const int32_t *x, int length, int rise, int order)
{
    double *y = l->windowed;

    window(&l->dsp, y, x, length, order + ALS_CORRELATE_STEP, 1 << av_log2(FFMIN(rise, MAX_TAPER)));
    memset(r, 0, lag_room(order) * sizeof(*r));
    l->dsp.correlate(r, y, y, FFALIGN(length, ALS_CORRELATE_STEP), order + 1);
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
    j->handicap *= 1 + j->rise * bits;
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
