/*
 * DST encoder: from the channels' fits to the frame's filters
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

#include "libavutil/common.h"
#include "libavutil/mathematics.h"

#include "filter.h"

#define N        DST_MAX_ORDER
#define MAX_COEF 255

/** Z per nat of log odds. A greater scale would waste bits, and a Ptable would not span it. */
#define MAX_SCALE 20

/** Nats for one of a filter's last coefficients, which are small. */
#define TAIL_COST (2 * M_LN2)

/** Channels that share a filter. */
typedef struct Group {
    DSTChannel *member[DST_MAX_CHANNELS];
    int         size;
    double      weight[N];
    DSTTable    filter;
} Group;

/* Each coefficient dropped also spares every channel a sample of Half_Prob. */
static int choose_order(const double *factored, double curvature, int channels)
{
    const double cost = TAIL_COST + channels * 0.7 * M_LN2;
    double gain = 0, best_gain = 0;
    int best = N;

    for (int order = N - 1; order > 0; order--) {
        gain += cost - curvature / 2 * factored[order] * factored[order];
        if (gain > best_gain) {
            best_gain = gain;
            best      = order;
        }
    }
    return best;
}

/*
 * Round from the last coefficient to the first, letting those still open make
 * up for the errors so far (Babai's nearest plane). This moves the error to
 * frequencies at which the signal is weak.
 */
static void quantize(DSTTable *filter, const DSTCovariance *c, const double *weight, int odd)
{
    double error[N] = { 0 }, peak = 1e-9, scale;

    for (int i = 0; i < filter->length; i++)
        peak = FFMAX(peak, fabs(weight[i]));
    scale = FFMIN(MAX_COEF / peak, MAX_SCALE);

    for (int i = filter->length - 1; i >= 0; i--) {
        double ideal = scale * weight[i], sum[2] = { 0 };

        /* The row is zero at i itself. */
        for (int j = (i + 1) & ~1; j < filter->length; j += 2) {
            sum[0] += c->rows[i][j] * error[j];
            sum[1] += c->rows[i][j + 1] * error[j + 1];
        }
        ideal            = av_clipd(ideal + sum[0] + sum[1], -MAX_COEF, MAX_COEF);
        filter->value[i] = odd && !i ? 2 * lrint(floor(ideal / 2)) + 1 : lrint(ideal);
        error[i]         = scale * weight[i] - filter->value[i];
    }
}

static void make_filter(const DSTFitter *f, Group *g, int odd)
{
    const DSTCovariance *c = &g->member[0]->covariance;
    double weight[N], curvature = 0;

    for (int i = 0; i < g->size; i++)
        curvature += ff_dst_fit_curvature(f, g->member[i]->fit.loss);

    memcpy(weight, g->weight, sizeof(weight));
    ff_dst_covariance_apply(f->dsp, c, weight);
    g->filter.length = choose_order(weight, curvature, g->size);
    ff_dst_covariance_unapply(f->dsp, c, weight, g->filter.length);
    quantize(&g->filter, c, weight, odd);
}

/* Estimate the nats that a channel would lose with another's weights. */
static double distance(const DSTFitter *f, const DSTChannel *c, const DSTChannel *other)
{
    double d[N];

    for (int i = 0; i < N; i++)
        d[i] = other->fit.weight[i] - c->fit.weight[i];
    ff_dst_covariance_apply(f->dsp, &c->covariance, d);
    return ff_dst_fit_curvature(f, c->fit.loss) / 2 * ff_dst_dot(d, d, N);
}

static void average(Group *g)
{
    for (int i = 0; i < N; i++) {
        double sum = 0;

        for (int k = 0; k < g->size; k++)
            sum += g->member[k]->fit.weight[i];
        g->weight[i] = sum / g->size;
    }
}

/* Measure the nats that each member loses by sharing, and drop those for whom it is too much. */
static void verify(DSTFitter *f, Group *g, double filter_cost)
{
    while (g->size > 1) {
        double total = 0, worst_loss = -HUGE_VAL, own;
        int worst = 0;

        average(g);
        for (int k = 0; k < g->size; k++) {
            double loss = ff_dst_fit_loss(f, g->member[k], g->weight) - g->member[k]->fit.loss;

            total += loss;
            if (k && loss > worst_loss) {
                worst_loss = loss;
                worst      = k;
            }
        }
        /* The others would gain too by the worst one's leaving. */
        own = worst_loss * g->size / (g->size - 1);
        if (total < (g->size - 1) * filter_cost && (g->size == 2 || own < filter_cost))
            return;
        g->member[worst] = g->member[--g->size];
    }
}

void ff_dst_choose_filters(DSTFitter *f, DSTChannel *channels, int nb_channels,
                           DSTTableSet *filters)
{
    unsigned done = 0;

    filters->count = 0;
    for (int ch = 0; ch < nb_channels; ch++) {
        Group g = { .member = { &channels[ch] }, .size = 1 };
        double filter_cost;
        int close_call = 0;

        if (done >> ch & 1)
            continue;
        average(&g);
        make_filter(f, &g, !ch);
        filter_cost = ff_dst_table_bits(&g.filter, DST_FILTER) * M_LN2;

        /* Half way between two channels, each loses a quarter of the distance.
         * That is only an estimate, so a close call is measured. */
        for (int other = ch + 1; other < nb_channels; other++) {
            const double loss = done >> other & 1 ? HUGE_VAL :
                                (distance(f, &channels[ch], &channels[other]) +
                                 distance(f, &channels[other], &channels[ch])) / 4;

            if (loss < 1.5 * filter_cost) {
                g.member[g.size++] = &channels[other];
                close_call        |= loss > 0.8 * filter_cost;
            }
        }
        if (close_call)
            verify(f, &g, filter_cost);
        average(&g);
        if (g.size > 1)
            make_filter(f, &g, !ch);

        for (int k = 0; k < g.size; k++) {
            const int member = g.member[k] - channels;

            memcpy(channels[member].fit.weight, g.weight, sizeof(g.weight));
            filters->segments[member] = (DSTSegments){ 1, { f->samples / 8 }, { filters->count } };
            done |= 1 << member;
        }
        filters->table[filters->count++] = g.filter;
    }
}
