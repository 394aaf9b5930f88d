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

#include "enc_entropy.h"
#include "enc_math.h"
#include "enc_search_internal.h"

#define MAX_SHIFT   16
#define PILOT_ORDER 16

/** A block's flags, order and alignment, roughly. */
#define BLOCK_BITS  16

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
        sig->node[i].coded  = NULL;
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

static void fit_node(ALSSearch *s, ALSNode *node)
{
    ALSLPCFit fit = node->fit;

    if (s->c->adapt_order)
        fit.max_order = fit.order;
    ff_als_lpc_fit(&s->lpc, &fit, &node->block);
    node->fitted = 1;
}

/** Compute a normal node's residuals, mending its predictor if that is unusable. */
static int measure(ALSSearch *s, const ALSSignal *sig, ALSNode *node, int32_t *residual)
{
    ALSBlock *b = &node->block;
    int ret, bits = INT_MAX;

    if (!node->fitted)
        fit_node(s, node);
    ret = ff_als_predict_block(s, sig, b, residual);

    /* A higher noise floor makes for smaller coefficients. */
    for (double noise = 1e-13; ret < 0 && noise < 1; noise *= 16) {
        node->r[0] *= 1 + noise;
        fit_node(s, node);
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

/** Put one short predictor's residuals for the whole frame into s->scratch. */
static void run_pilot(ALSSearch *s, const ALSSignal *sig)
{
    ALSLPCFit fit = { sig->node[1].r, FFMIN(s->c->max_order, PILOT_ORDER), s->length };
    ALSBlock b    = { .length = s->length };

    ff_als_lpc_fit(&s->lpc, &fit, &b);
    while (ff_als_lpc_residual(&s->lpc, &b, s->scratch, sig->x) < 0)
        b.order--;
    if (s->history < b.order)
        memset(s->scratch, 0, b.order * sizeof(*s->scratch));
}

static void sketch(const ALSSearch *s, ALSSignal *sig)
{
    const int count = 64 * ALS_SKETCH_WORDS;

    for (int i = 0; i < count; i++) {
        uint64_t negative = s->scratch[i * s->length / count] < 0;

        sig->sketch[i >> 6] |= negative << (i & 63);
        sig->sketch_ones    += negative;
    }
}

/**
 * An autocorrelation tells a block's residual energy, but not how it is spread
 * in time, which matters to the codes. So the block is priced as the pilot's
 * residuals, scaled to that energy.
 */
static double estimate(ALSSearch *s, ALSNode *node)
{
    const ALSEncDSPContext *dsp = &s->lpc.dsp;
    ALSBlock *b = &node->block;
    const int32_t *pilot = s->scratch + b->offset;
    double scale = 1.0 / (1 << b->shift), bits = BLOCK_BITS + node->fit.bits;

    if (s->settings.effort < ALS_EFFORT_ENVELOPE) {
        scale *= sqrt(node->fit.error / ff_als_lpc_window_energy(b->length));
        return bits + b->length * ff_als_bits_for_mean(s->c, 1.5 * scale);
    }
    ff_als_lpc_window(dsp, s->windowed, pilot, b->length, ALS_INT_STEP);
    scale *= sqrt(node->fit.error / (ff_als_energy(dsp, s->windowed, b->length) + 1));
    return bits + ff_als_estimate_codes(dsp, s->c, b, pilot, scale);
}

static int is_predicted(const ALSNode *node)
{
    return node->block.length && !node->block.constant;
}

/** Give every node that needs them an autocorrelation and the forecast of a fit. */
static void survey(ALSSearch *s, ALSSignal *sig)
{
    ALSLPCFit *batch[ALS_SCHUR_LANES];
    int count = 0;

    ff_als_lpc_load(&s->lpc, sig->x, s->length);
    for (int i = 1; i < s->nb_nodes; i++) {
        ALSNode *node = &sig->node[i];
        ALSBlock *b   = &node->block;

        if (is_predicted(node)) {
            node->fit = (ALSLPCFit){ node->r, order_limit(s, b), b->length };
            ff_als_lpc_autocorrelate(&s->lpc, node->r, b->offset, b->length,
                                     FFMAX(node->fit.max_order, FFMIN(s->c->max_order, PILOT_ORDER)));
            batch[count++] = &node->fit;
        }
        /* Batches end where levels do, so that their orders are alike. */
        if (count && i > 1 && (i == s->nb_nodes - 1 || !((i + 1) % ALS_SCHUR_LANES))) {
            ff_als_lpc_survey(&s->lpc, batch, count);
            count = 0;
        }
    }
    if (count) {
        ff_als_lpc_fit(&s->lpc, batch[0], &sig->node[1].block);
        sig->node[1].fitted = 1;
    }
}

void ff_als_analyze_signal(ALSSearch *s, ALSSignal *sig)
{
    const ALSConfig *c = s->c;
    const int effort = s->settings.effort, many = c->mcc && c->channels > 2;

    memset(sig->sketch, 0, sizeof(sig->sketch));
    sig->sketch_ones = 0;
    lay_out(s, sig);
    if (is_predicted(&sig->node[1])) {
        survey(s, sig);
        if (many || effort >= ALS_EFFORT_ENVELOPE && effort < ALS_EFFORT_MEASURE)
            run_pilot(s, sig);
        if (many)
            sketch(s, sig);
    }

    for (int i = 1; i < s->nb_nodes; i++) {
        ALSNode *node = &sig->node[i];
        ALSBlock *b   = &node->block;

        if (!is_predicted(node)) {
            sig->cost[i] = b->length ? constant_bits(s, b) : 0;
            continue;
        }
        if (!node->fitted)
            b->order = c->adapt_order ? node->fit.order : c->max_order;
        sig->cost[i] = effort >= ALS_EFFORT_MEASURE ? measure(s, sig, node, s->scratch) : estimate(s, node);
        if (b->offset && b->order > reach(s, b))
            sig->cost[i] += ALS_COST_FORBIDDEN;
        else if (ff_als_stock_misreads(c, b))
            sig->cost[i] += ALS_COST_UNWELCOME;
    }
    if (s->quiet_end && sig - s->signal >= c->channels - 2)
        ff_als_price_quiet_end(s, sig);
}

int ff_als_code_node(ALSSearch *s, const ALSSignal *sig, ALSNode *node, ALSBlock *b, int32_t *residual)
{
    int bits;

    if (node->block.constant) {
        *b = node->block;
        return constant_bits(s, b);
    }
    if (node->coded) {
        *b = *node->coded;
        memcpy(residual, node->residual, b->length * sizeof(*residual));
        return node->bits;
    }

    bits = measure(s, sig, node, residual);
    *b   = node->block;
    if (s->ltp) {
        bits -= ff_als_ltp_search(s->ltp, b, residual);
        ff_als_choose_codes(&s->lpc.dsp, s->c, b, residual, 0);
    }
    return bits;
}

double ff_als_best_split(const ALSSearch *s, const double *cost, uint32_t *bs_info)
{
    double least[ALS_MAX_NODES];
    uint32_t split[ALS_MAX_NODES];

    for (int i = s->nb_nodes - 1; i > 0; i--) {
        least[i] = cost[i];
        split[i] = 0;
        if (2 * i < s->nb_nodes && least[2 * i] + least[2 * i + 1] < cost[i]) {
            least[i] = least[2 * i] + least[2 * i + 1];
            split[i] = split[2 * i] | split[2 * i + 1] | ALS_BS_BIT(i);
        }
    }
    *bs_info = split[1];
    return least[1];
}

int ff_als_node_of(const ALSSearch *s, uint32_t bs_info, const ALSBlock *b)
{
    int node = 1;

    for (int half = s->c->frame_length / 2; 2 * node < s->nb_nodes && bs_info & ALS_BS_BIT(node); half /= 2)
        node = 2 * node + (b->offset / half & 1);
    return node;
}
