/*
 * MPEG-4 ALS encoder: candidate blocks of one signal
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

#include "libavcodec/als/format/encmath.h"
#include "entropy.h"
#include "internal.h"
#include "mcc_fit.h"

#define MAX_SHIFT    16
#define SKETCH_ORDER 15

/** A block's flags, order and alignment, roughly. */
#define BLOCK_BITS   16

/** Samples for each bit that an estimate may be too low before the plan is reconsidered. */
#define TOLERANCE    64

/** Splits whose estimates lie within this many bits of the best are worth measuring. */
#define CLOSE_BITS   400

/** The lags that a chosen block has before it must show that it gains from more. */
#define FIRST_LAGS   128

/** Below this share of a block's energy, the error of its predictor may owe much to the window. */
#define TONAL_ERROR  1e-5

/** Shorter blocks get no other window. */
#define MIN_VARIANT_LENGTH 512

/** The mean of folded residuals with Gauss's distribution and a deviation of 1. */
#define GAUSS_MEAN   1.596

const ALSThoroughness ff_als_thoroughness[ALS_MAX_EFFORT + 1] = {
    /* lags bits  tap     MCC    pairs span candidates */
    {  16,  350,  4e-4,   0.06,  0.06,  16,  1 },
    {  16,  350,  4e-4,   0.06,  0.06,  32,  2 },
    {  32,  300,  1e-4,   0.01,  0.01,  64,  2 },
    {  64,  250,  0,      0,     0.01,  64,  4 },
    { 128,  150,  0,     -0.01,  0.02, ALS_MCC_MAX_SPAN, ALS_MAX_CANDIDATES },
};

/** What the samples of a node have in common. */
typedef struct Texture {
    uint32_t ones;    ///< their OR, of which only the lowest set bit is right
    uint32_t changes; ///< 0 if they are all equal
} Texture;

static Texture texture_of(const int32_t *x, int length)
{
    Texture t = { 0 };

    for (int i = 0; i < length && !(t.ones & 1 && t.changes); i++) {
        t.ones    |= x[i];
        t.changes |= x[i] ^ x[0];
    }
    return t;
}

static int may_be_constant(const ALSSearch *s, int32_t value)
{
    int bits = ff_als_coded_bits(s->c);

    /* Decoders disagree on the sign of an 8-bit constant. */
    return s->settings.constant_blocks &&
           (!value || bits == 32 || bits > 8 && av_clip_intp2(value, bits - 1) == value);
}

/** Set out all nodes, from the leaves up, as far as no predictor is involved. */
static void lay_out(const ALSSearch *s, ALSSignal *sig)
{
    Texture texture[ALS_MAX_NODES];

    for (int i = s->nb_nodes - 1; i > 0; i--) {
        int level = av_log2(i), full = s->c->frame_length >> level;
        ALSBlock *b = &sig->node[i].block;
        Texture *t  = &texture[i];

        memset(b, 0, offsetof(ALSBlock, parcor));
        sig->node[i].coded  = 0;
        sig->node[i].fitted = 0;
        b->offset = (i - (1 << level)) * full;
        b->length = av_clip(s->length - b->offset, 0, full);
        b->ra     = s->ra && !b->offset;
        if (!b->length)
            continue;

        if (2 * i >= s->nb_nodes) {
            *t = texture_of(sig->x + b->offset, b->length);
        } else {
            *t = texture[2 * i];
            if (b->length > full / 2) {
                t->ones    |= texture[2 * i + 1].ones;
                t->changes |= texture[2 * i + 1].changes | (sig->x[b->offset] ^ sig->x[b->offset + full / 2]);
            }
        }
        if (!t->changes && may_be_constant(s, sig->x[b->offset])) {
            b->constant = 1;
            b->value    = sig->x[b->offset];
        } else if (t->ones && s->settings.low_bits) {
            b->shift = FFMIN(ff_ctz(t->ones), MAX_SHIFT);
        }
    }
}

/** How far back a block may look without reaching into the RA unit before. */
static int reach(const ALSSearch *s, const ALSBlock *b)
{
    if (b->ra)
        return s->settings.ra_order_zero ? 0 : ALS_MAX_ORDER;
    return s->c->ra_distance ? s->history + b->offset : ALS_MAX_ORDER;
}

static int order_limit(const ALSSearch *s, const ALSBlock *b)
{
    const ALSConfig *c = s->c;
    int expressible = (1 << ff_als_order_bits(c, b->length, ALS_DIALECT_REFERENCE)) - 1;
    int useful      = FFMAX(b->length / 16 - 1, FFMIN(b->length / 4, 31));

    if (!c->adapt_order)
        return c->max_order;
    return FFMIN(FFMIN(c->max_order, reach(s, b)), FFMIN(expressible, useful));
}

int ff_als_predict_block(ALSSearch *s, const ALSSignal *sig, const ALSBlock *b, int32_t *residual)
{
    const int32_t *x = sig->x + b->offset;

    if (b->shift) {
        for (int i = -b->order; i < b->length; i++)
            s->shifted[i] = x[i] >> b->shift;
        x = s->shifted;
    }
    return ff_als_lpc_residual(&s->lpc, b, residual, x);
}

int ff_als_price_block(ALSSearch *s, ALSBlock *b, const int32_t *residual)
{
    return BLOCK_BITS + ff_als_lpc_bits(&s->lpc, b) + ff_als_choose_codes(&s->lpc.dsp, s->c, b, residual, 0);
}

static int constant_bits(const ALSSearch *s, const ALSBlock *b)
{
    return 8 + (b->value ? ff_als_coded_bits(s->c) : 0);
}

/** Give a node its predictor, from more lags than the survey had if it may have a higher order. */
static void fit_node(ALSSearch *s, const ALSSignal *sig, ALSNode *node)
{
    ALSBlock *b     = &node->block;
    const int limit = order_limit(s, b);

    if (limit > node->fit.max_order) {
        node->fit.max_order = limit;
        ff_als_lpc_load(&s->lpc, sig->x + b->offset, b->length, ff_als_lpc_rise(b->length));
        ff_als_lpc_analyze(&s->lpc, &node->fit, node->r, b, FIRST_LAGS);
    } else {
        ff_als_lpc_fit(&s->lpc, &node->fit, b);
    }
    node->fitted = 1;
}

static int predict_and_price(ALSSearch *s, const ALSSignal *sig, ALSNode *node, int32_t *residual)
{
    ALSBlock *b = &node->block;
    int ret, bits = INT_MAX;

    if (!node->fitted)
        fit_node(s, sig, node);
    ret = ff_als_predict_block(s, sig, b, residual);

    /* A higher noise floor makes for smaller coefficients. */
    for (int shift = 0; ret < 0 && shift <= 40; shift += 4) {
        node->r[0] *= 1 + 1e-13 * (INT64_C(1) << shift);
        ff_als_lpc_fit(&s->lpc, &node->fit, b);
        ret = ff_als_predict_block(s, sig, b, residual);
    }
    if (ret >= 0)
        bits = ff_als_price_block(s, b, residual);
    if (bits > b->length * (ff_als_coded_bits(s->c) + 1) + 2 * BLOCK_BITS) {
        ff_als_lpc_disable(&s->lpc, b);
        ff_als_predict_block(s, sig, b, residual);
        bits = ff_als_price_block(s, b, residual);
    }
    return bits;
}

int ff_als_measure_node(ALSSearch *s, ALSSignal *sig, int index, int32_t *residual)
{
    ALSNode *node = &sig->node[index];
    const int estimate = node->bits, estimated = !node->fitted;

    if (node->block.constant)
        return node->bits;
    node->bits = predict_and_price(s, sig, node, residual);
    if (estimated && node->bits - estimate > node->block.length / TOLERANCE + BLOCK_BITS) {
        sig->cost[index] += node->bits - estimate;
        s->misjudged      = 1;
    }
    return node->bits;
}

/** Note the signs of some residuals of one short predictor for the whole frame. */
static void sketch(ALSSearch *s, ALSSignal *sig)
{
    const int count = 64 * ALS_SKETCH_WORDS;
    ALSLPCFit fit = { sig->node[1].r, FFMIN(s->c->max_order, SKETCH_ORDER), s->length };
    ALSBlock b    = { .length = s->length };

    ff_als_lpc_fit(&s->lpc, &fit, &b);
    while (ff_als_lpc_residual(&s->lpc, &b, s->scratch, sig->x) < 0)
        b.order--;
    for (int i = 0; i < count; i++) {
        uint64_t negative = s->scratch[i * s->length / count] < 0;

        sig->sketch[i >> 6] |= negative << (i & 63);
        sig->sketch_ones    += negative;
    }
}

/** Price a node by the survey alone. */
static int estimate(const ALSSearch *s, const ALSNode *node)
{
    const ALSBlock *b = &node->block;
    double deviation  = sqrt(node->fit.error / ff_als_lag_sums_energy(b->length)) / (1 << b->shift);

    return BLOCK_BITS + node->fit.bits + s->unseen_bits +
           b->length * ff_als_bits_for_mean(s->c, GAUSS_MEAN * deviation);
}

static int is_predicted(const ALSNode *node)
{
    return node->block.length && !node->block.constant;
}

/** Find the first lags of a node and of all below it. */
static void autocorrelate(ALSSearch *s, ALSSignal *sig, int index, ALSLagSums *sums)
{
    ALSNode *node     = &sig->node[index];
    const ALSBlock *b = &node->block;
    const int lags    = s->survey_lags;
    int known = 0;

    if (2 * index < s->nb_nodes) {
        ALSLagSums second;

        autocorrelate(s, sig, 2 * index, sums);
        known = !sig->node[2 * index + 1].block.length;
        if (!known) {
            autocorrelate(s, sig, 2 * index + 1, &second);
            if ((known = sums->start < sums->stop && second.start < second.stop))
                ff_als_lag_sums_join(&s->lpc, sums, &second, sig->x, lags);
        }
    }
    if (!known)
        ff_als_lag_sums(&s->lpc, sums, sig->x, b->offset, b->length, lags);

    for (int i = 0; i < lags; i++)
        node->r[i] = sums->head[i] + sums->inner[i] + sums->tail[i];
    node->fit = (ALSLPCFit){ node->r, FFMIN(order_limit(s, b), lags - 1), b->length };
}

/** Foretell every node's fit. Batches end where levels do, so that their orders are alike. */
static void survey(ALSSearch *s, ALSSignal *sig)
{
    for (int first = 0; first < s->nb_nodes; first += ALS_SCHUR_LANES) {
        ALSLPCFit *batch[ALS_SCHUR_LANES];
        int count = 0;

        for (int i = FFMAX(first, 1); i < FFMIN(first + ALS_SCHUR_LANES, s->nb_nodes); i++)
            if (is_predicted(&sig->node[i]))
                batch[count++] = &sig->node[i].fit;
        if (count)
            ff_als_lpc_survey(&s->lpc, batch, count);
    }
}

void ff_als_analyze_signal(ALSSearch *s, ALSSignal *sig)
{
    const ALSConfig *c = s->c;
    ALSLagSums sums;

    memset(sig->sketch, 0, sizeof(sig->sketch));
    sig->sketch_ones = 0;
    lay_out(s, sig);
    if (is_predicted(&sig->node[1])) {
        autocorrelate(s, sig, 1, &sums);
        survey(s, sig);
        if (c->mcc && c->channels > 2)
            sketch(s, sig);
    }

    for (int i = 1; i < s->nb_nodes; i++) {
        ALSNode *node = &sig->node[i];
        ALSBlock *b   = &node->block;

        if (!is_predicted(node)) {
            sig->cost[i] = node->bits = b->length ? constant_bits(s, b) : 0;
            continue;
        }
        b->order     = c->adapt_order ? node->fit.order : c->max_order;
        sig->cost[i] = node->bits = estimate(s, node);
        if (b->offset && b->order > reach(s, b))
            sig->cost[i] += ALS_COST_FORBIDDEN;
        else if (ff_als_stock_misreads(c, b))
            sig->cost[i] += ALS_COST_UNWELCOME;
    }
    if (s->quiet_end && sig - s->signal >= c->channels - 2)
        ff_als_price_quiet_end(s, sig);
}

/** Give a block another predictor if that takes fewer bits. @return the bits of the better */
static int try_predictor(ALSSearch *s, const ALSSignal *sig, ALSBlock *b, ALSBlock *other,
                         int bits, int32_t *residual)
{
    int other_bits;

    if (ff_als_predict_block(s, sig, other, s->trial) < 0 ||
        (other_bits = ff_als_price_block(s, other, s->trial)) >= bits)
        return bits;
    *b = *other;
    memcpy(residual, s->trial, b->length * sizeof(*residual));
    return other_bits;
}

/** A predictor suits the windowed block. Other windows may suit the real one better. */
static int try_variants(ALSSearch *s, const ALSSignal *sig, ALSNode *node, int bits, int32_t *residual)
{
    ALSBlock *b = &node->block, other = *b;
    /* A slow rise wastes data, but keeps strong tones from covering the rest of the spectrum. */
    const int rises[] = { ff_als_lpc_rise(b->length), b->length / 2, b->length / 8 };
    const int count   = b->length < MIN_VARIANT_LENGTH ? 0 : node->fit.error < node->r[0] * TONAL_ERROR ? 3 : 1;
    double r[ALS_MAX_ORDER + 1];

    for (int i = 0; i < count; i++) {
        ALSLPCFit fit = { r, node->fit.max_order, b->length };

        ff_als_lpc_load(&s->lpc, sig->x + b->offset, b->length, rises[i]);
        if (!i)
            ff_als_lpc_even_out(&s->lpc, residual, b->length);
        ff_als_lpc_analyze(&s->lpc, &fit, r, &other, fit.max_order + 1);
        bits = try_predictor(s, sig, b, &other, bits, residual);
    }
    return bits;
}

/** Nodes that overlap cannot both have their residuals kept. */
static void keep_residuals(const ALSSearch *s, ALSSignal *sig, int index, const int32_t *residual)
{
    const ALSBlock *b = &sig->node[index].block;

    for (int i = index / 2; i; i /= 2)
        sig->node[i].coded = 0;
    for (int first = 2 * index, count = 2; first < s->nb_nodes; first *= 2, count *= 2)
        for (int i = first; i < first + count; i++)
            sig->node[i].coded = 0;
    sig->node[index].coded = 1;
    memcpy(sig->residual + b->offset, residual, b->length * sizeof(*residual));
}

int ff_als_check_node(ALSSearch *s, ALSSignal *sig, int index, int32_t *residual)
{
    ALSNode *node = &sig->node[index];
    ALSBlock *b   = &node->block;
    int bits;

    if (node->coded || b->constant)
        return 0;
    bits = ff_als_measure_node(s, sig, index, residual);
    if (s->settings.effort >= ALS_EFFORT_FULL && s->c->adapt_order)
        bits = try_variants(s, sig, node, bits, residual);
    if (s->ltp) {
        bits -= ff_als_ltp_search(s->ltp, b, residual);
        ff_als_choose_codes(&s->lpc.dsp, s->c, b, residual, 0);
    }
    node->bits = bits;
    /* Otherwise they are seldom wanted again, and can be had from the predictor. */
    if (s->c->mcc || s->ltp || s->settings.effort >= ALS_EFFORT_FULL)
        keep_residuals(s, sig, index, residual);
    return 1;
}

int ff_als_code_node(ALSSearch *s, ALSSignal *sig, int index, ALSBlock *b, int32_t *residual)
{
    const ALSNode *node = &sig->node[index];

    if (!ff_als_check_node(s, sig, index, residual) && node->coded)
        memcpy(residual, sig->residual + node->block.offset, node->block.length * sizeof(*residual));
    *b = node->block;
    return node->bits;
}

/** @param[out] least for each node, the cost of the cheapest nodes that cover it */
static uint32_t find_split(const ALSSearch *s, const double *cost, double *least)
{
    uint32_t split[ALS_MAX_NODES] = { 0 };

    av_assert0(s->nb_nodes >= 2);
    for (int i = s->nb_nodes - 1; i > 0; i--) {
        least[i] = cost[i];
        split[i] = 0;
        if (2 * i < s->nb_nodes && least[2 * i] + least[2 * i + 1] < cost[i]) {
            least[i] = least[2 * i] + least[2 * i + 1];
            split[i] = split[2 * i] | split[2 * i + 1] | ALS_BS_BIT(i);
        }
    }
    return split[1];
}

double ff_als_least_cost(const ALSSearch *s, const double *cost)
{
    double least[ALS_MAX_NODES];

    find_split(s, cost, least);
    return least[1];
}

uint32_t ff_als_choose_split(ALSSearch *s, const double *cost, ALSMeasure *measure, void *opaque)
{
    double least[ALS_MAX_NODES], measured[ALS_MAX_NODES] = { 0 }, least_measured[ALS_MAX_NODES] = { 0 };
    double detour[ALS_MAX_NODES] = { 0 }; /* what it adds to split all of a node's ancestors */
    const uint32_t bs_info = find_split(s, cost, least);

    if (!measure || s->nb_nodes == 2 || s->quiet_end || least[1] >= ALS_COST_UNWELCOME)
        return bs_info;
    for (int i = 1; 2 * i < s->nb_nodes; i++)
        detour[2 * i] = detour[2 * i + 1] = detour[i] + least[2 * i] + least[2 * i + 1] - least[i];

    for (int i = s->nb_nodes - 1; i > 0; i--) {
        const double halves = 2 * i < s->nb_nodes ? least_measured[2 * i] + least_measured[2 * i + 1]
                                                  : ALS_COST_FORBIDDEN;
        /* Where the halves gain much from orders that the survey does not see, the whole may gain more. */
        const double margin = CLOSE_BITS + FFMAX(least[i] - halves, 0) / 2;

        measured[i] = cost[i] ? ALS_COST_FORBIDDEN : 0;
        if (cost[i] && cost[i] < ALS_COST_UNWELCOME && detour[i] + cost[i] - least[i] < margin)
            measured[i] = measure(s, opaque, i);
        least_measured[i] = FFMIN(measured[i], halves);
    }
    return find_split(s, measured, least);
}

int ff_als_node_of(const ALSSearch *s, uint32_t bs_info, const ALSBlock *b)
{
    int node = 1;

    for (int half = s->c->frame_length / 2; 2 * node < s->nb_nodes && bs_info & ALS_BS_BIT(node); half /= 2)
        node = 2 * node + (b->offset / half & 1);
    return node;
}
