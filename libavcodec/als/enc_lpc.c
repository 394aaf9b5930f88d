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
#include "libavutil/mem.h"

#include "enc_lpc.h"
#include "enc_math.h"

#define MIN_GRANULE 128
#define MAX_PIECES   64

static int lag_room(int order)
{
    return FFALIGN(order + 1, ALS_LAG_STEP);
}

av_cold int ff_als_lpc_init(ALSLPC *l, const ALSConfig *c)
{
    l->c = c;
    ff_als_encdsp_init(&l->dsp);
    ff_als_dsp_init(&l->common);

    for (int k = 0; k < ALS_PARCOR_CODES; k++) {
        int best = 0;

        for (int i = 0; i < 128; i++) {
            l->index_bits[k][i] = ff_als_parcor_bits(k, i - 64, c->coef_table);
            if (l->index_bits[k][i] < l->index_bits[k][best])
                best = i;
        }
        l->cheapest[k] = best - 64;
    }

    l->granule  = FFALIGN(c->frame_length / MAX_PIECES + !!(c->frame_length % MAX_PIECES), MIN_GRANULE);
    l->signal   = av_calloc(c->frame_length + ALS_REAL_PADDING, sizeof(*l->signal));
    l->windowed = av_calloc(c->frame_length + ALS_REAL_PADDING, sizeof(*l->windowed));
    l->pieces   = av_calloc(MAX_PIECES * lag_room(c->max_order), sizeof(*l->pieces));
    return l->signal && l->windowed && l->pieces ? 0 : AVERROR(ENOMEM);
}

av_cold void ff_als_lpc_uninit(ALSLPC *l)
{
    av_freep(&l->signal);
    av_freep(&l->windowed);
    av_freep(&l->pieces);
}

/** Samples at each end over which the window rises. Longer tapers waste data. */
static int taper_length(int length)
{
    return length / 20;
}

double ff_als_lpc_window_energy(int length)
{
    return length - taper_length(length) * (2 - 26.0 / 35);
}

/** Apply the rise of a window, from y[0] on in the given direction. */
static void taper(double *y, int length, int direction)
{
    int count   = taper_length(length);
    double step = 1.0 / (count + 1), t = 0;

    for (int i = 0; i < count; i++, y += direction) {
        t += step;
        *y = (float)(*y * (t * t * (3 - 2 * t)));
    }
}

void ff_als_lpc_window(const ALSEncDSPContext *dsp, double *dst, const int32_t *x,
                       int length, int padding)
{
    dsp->to_real(dst, x, FFALIGN(length, ALS_INT_STEP));
    memset(dst + length, 0, padding * sizeof(*dst));
    taper(dst, length, 1);
    taper(dst + length - 1, length, -1);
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
    taper(y + offset, length, 1);
    taper(y + end - 1, length, -1);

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

static const uint8_t *index_bits(const ALSLPC *l, int k)
{
    return l->index_bits[FFMIN(k, ALS_PARCOR_CODES - 1)] + 64;
}

/**
 * The index for coefficient m that costs least, in its own bits and the residuals'.
 *
 * @param k     strictly between -1 and 1
 * @param slope bits that the residuals lose by the square of one step, if k is 0
 */
static av_always_inline int quantize(const ALSLPC *l, int m, double k, double slope)
{
    const uint8_t *bits = index_bits(l, m);
    double position, least;
    int nearest, best, step;

    if (m < 2)
        return FFMIN((int)(64 * sqrt(2 + (m ? -2 : 2) * k)), 127) - 64;

    position = 64 * k + 64;
    nearest  = FFMIN((int)position, 127);
    position = position - nearest - 0.5;
    nearest -= 64;
    if (FFABS(nearest) > 32)
        return nearest;

    step  = nearest > l->cheapest[FFMIN(m, ALS_PARCOR_CODES - 1)] ? -1 : 1;
    best  = nearest;
    least = slope * position * position + bits[nearest];
    for (int i = 1; i <= 2; i++) {
        double miss = position - i * step;
        double cost = slope * miss * miss + bits[nearest + i * step];

        best  = cost < least ? nearest + i * step : best;
        least = FFMIN(cost, least);
    }
    return best;
}

/*
 * Levinson's recursion assumes that each coefficient is used as found, but ALS
 * sends them in coarse steps. This lattice follows the correlations of the
 * forward and backward errors through the quantized stages instead: later
 * coefficients make up for earlier rounding, and the error is the true one.
 * p[i] is the autocorrelation of either error at lag i; u[i] and v[i] are
 * their cross-correlation at lags i and -i.
 */
void ff_als_lpc_fit(ALSLPC *l, ALSLPCFit *fit, ALSBlock *b, const double *r)
{
    const int max_order = fit->max_order, adapt = l->c->adapt_order;
    const double half = fit->samples / 2, slope = half * M_LOG2E / (64 * 64) * 1.0;
    /* The direct form has 20 fractional bits, and each order rounds it again. */
    const double rounding = r[0] / (24.0 * (1 << 20) * (1 << 20)) * 1.0;
    double *p = l->corr[0], *u = l->corr[1], *v = l->corr[2] + ALS_MAX_ORDER + 1;
    double least;
    int bits = 0, m;

    memcpy(p,     r,     (max_order + 1) * sizeof(*r));
    memcpy(u,     r + 1,  max_order      * sizeof(*r));
    memcpy(v + 1, r,      max_order      * sizeof(*r));
    p[0] = v[1] = r[0] * (1 + 1e-14) + 1e-3;
    least      = half * ff_als_log2(p[0]);
    fit->error = p[0];
    fit->bits  = 0;
    b->order   = 0;

    /* Only a loss of precision can end the loop by its second condition. */
    for (m = 0; m < max_order && fabs(u[0]) < p[0]; m++) {
        int index = quantize(l, m, -u[0] / p[0], slope);
        double k  = ff_als_parcor_value(m, index) * (1.0 / (1 << 20));
        double error, cost;

        v[0] = u[0];
        l->dsp.lattice_corr(p, u++, v--, &k, FFALIGN(max_order - m, ALS_REAL_STEP));
        if (!(p[0] > 0))
            break;
        b->parcor[m] = index;
        bits  += index_bits(l, m)[index];
        error  = p[0] + rounding * (m * m);
        cost   = bits + half * ff_als_log2(error);
        if (cost < least || !adapt) {
            least      = cost;
            fit->error = error;
            fit->bits  = bits;
            b->order   = m + 1;
        } else if (cost > least + fit->patience) {
            break;
        }
    }

    for (; !adapt && b->order < max_order; b->order++) {
        b->parcor[b->order] = quantize(l, b->order, 0, 1 << 20);
        fit->bits += index_bits(l, b->order)[b->parcor[b->order]];
    }
}

void ff_als_lpc_disable(const ALSLPC *l, ALSBlock *b)
{
    b->order = l->c->adapt_order ? 0 : l->c->max_order;
    /* No index stands for 0; mixed signs keep the small values from adding up. */
    for (int m = 0; m < b->order; m++)
        b->parcor[m] = m < 2 ? quantize(l, m, 0, 0) : -av_parity(m * 0x9E3779B9U);
}

int ff_als_lpc_bits(const ALSLPC *l, const ALSBlock *b)
{
    int bits = 0;

    for (int m = 0; m < b->order; m++)
        bits += index_bits(l, m)[b->parcor[m]];
    return bits;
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
        l->dsp.lpc_residual(dst, x, p->coef, b->order, FFALIGN(b->length, ALS_RESIDUAL_STEP));
    else
        memcpy(dst, x, b->length * sizeof(*dst));
    memcpy(dst, start, growing * sizeof(*dst));
    return 0;
}
