/*
 * MPEG-4 ALS encoder: planning of MCC frames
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

#include <string.h>

#include "libavutil/attributes.h"
#include "libavutil/mem.h"

#include "enc_math.h"
#include "enc_mcc_fit.h"
#include "enc_search_internal.h"

/** Shorter blocks get no master: every lag then lies well inside its block. */
#define MIN_LENGTH ALS_MCC_MAX_SPAN

#define MAX_CANDIDATES 12

typedef struct Channel {
    int32_t *residual; ///< of the block in hand, before MCC
    int bits;
    int done;
    int master;        ///< the best among those that are done, or -1
    double promise;    ///< bits that it may save
} Channel;

struct ALSMCCSearch {
    Channel *ch;
    int32_t *residual_buf;
    uint8_t *related;  ///< channels x channels: the pairs that are worth a look

    double *master;    ///< windowed residuals, after ALS_MCC_MAX_SPAN / 2 zeros
    double *target;
    double *master_buf;
    int32_t *trial[2]; ///< a target's residuals before and after MCC

    ALSMCCFit fit[2];
    ALSMCCSolver solver;
    double model[ALS_MAX_ORDER + 1 + ALS_INT_STEP];
};

av_cold ALSMCCSearch *ff_als_mcc_search_alloc(const ALSConfig *c)
{
    size_t stride = FFALIGN(c->frame_length, ALS_INT_STEP) + ALS_DATA_PADDING;
    ALSMCCSearch *m = av_mallocz(sizeof(*m));

    if (!m)
        return NULL;
    m->ch           = av_calloc(c->channels, sizeof(*m->ch));
    m->related      = av_calloc(c->channels, c->channels);
    m->residual_buf = av_calloc((c->channels + 2) * stride, sizeof(*m->residual_buf));
    m->master_buf   = av_calloc(ALS_MCC_MAX_SPAN / 2 + stride + ALS_REAL_PADDING, sizeof(*m->master_buf));
    m->target       = av_calloc(stride + ALS_REAL_PADDING, sizeof(*m->target));
    if (!m->ch || !m->related || !m->residual_buf || !m->master_buf || !m->target) {
        ff_als_mcc_search_free(&m);
        return NULL;
    }

    m->master = m->master_buf + ALS_MCC_MAX_SPAN / 2;
    for (int i = 0; i < 2; i++)
        m->trial[i] = m->residual_buf + i * stride;
    for (int i = 0; i < c->channels; i++)
        m->ch[i].residual = m->residual_buf + (i + 2) * stride;
    return m;
}

av_cold void ff_als_mcc_search_free(ALSMCCSearch **search)
{
    ALSMCCSearch *m = *search;

    if (!m)
        return;
    av_free(m->ch);
    av_free(m->related);
    av_free(m->residual_buf);
    av_free(m->master_buf);
    av_free(m->target);
    av_freep(search);
}

/** The covariance of two channels' signs, in magnitude; below 2^10. */
static int likeness(const ALSSignal *a, const ALSSignal *b)
{
    const int count = 64 * ALS_SKETCH_WORDS;
    int both = 0;

    for (int i = 0; i < ALS_SKETCH_WORDS; i++)
        both += av_popcount64(a->sketch[i] & b->sketch[i]);
    return FFABS(both * count - a->sketch_ones * b->sketch_ones) / (count / 4);
}

/** Relate each channel to a fixed number of others, which keeps the time linear in their count. */
static void relate_channels(ALSSearch *s)
{
    static const uint8_t candidates[ALS_MAX_EFFORT + 1] = { 1, 2, 2, 4, MAX_CANDIDATES };
    const int channels = s->c->channels, count = candidates[s->settings.effort];
    uint8_t *related = s->mcc->related;

    memset(related, channels <= count + 1, channels * channels);
    for (int i = 0; i < channels && channels > count + 1; i++) {
        int best[MAX_CANDIDATES + 1] = { 0 }; /* falling: likeness, nearness, then the channel */

        for (int j = 0; j < channels; j++) {
            int rank = likeness(&s->signal[i], &s->signal[j]) << 20 | (1023 - FFABS(i - j)) << 10 | j;
            int k    = count;

            if (j == i)
                continue;
            for (; k && best[k - 1] < rank; k--)
                best[k] = best[k - 1];
            best[k] = rank;
        }
        for (int k = 0; k < count; k++) {
            int j = best[k] & 1023;
            related[i * channels + j] = related[j * channels + i] = 1;
        }
    }
}

static int span_of(const ALSSearch *s)
{
    return s->settings.effort >= ALS_EFFORT_FULL ? ALS_MCC_MAX_SPAN : ALS_LAG_STEP;
}

static int correlate_steps(int length)
{
    return FFALIGN(length, ALS_CORRELATE_STEP);
}

/** Window a channel's residuals into m->master, and give both fits their autocorrelation. */
static void load_master(ALSSearch *s, ALSMCCFit *fit, int channel, int length)
{
    ALSMCCSearch *m = s->mcc;

    ff_als_lpc_window(&s->lpc.dsp, m->master, m->ch[channel].residual, length,
                      s->c->max_order + ALS_MCC_MAX_SPAN + ALS_CORRELATE_STEP);
    fit->length = length;
    fit->span   = span_of(s);
    memset(fit->master, 0, sizeof(fit->master));
    s->lpc.dsp.correlate(fit->master, m->master, m->master, correlate_steps(length), fit->span);
}

/** Correlate a target with the master that is loaded. */
static void load_target(ALSSearch *s, ALSMCCFit *fit, const int32_t *x, int order)
{
    ALSMCCSearch *m = s->mcc;

    ff_als_lpc_window(&s->lpc.dsp, m->target, x, fit->length, ALS_CORRELATE_STEP);
    fit->order = order;
    memset(fit->cross, 0, FFALIGN(fit->span + order, ALS_LAG_STEP) * sizeof(*fit->cross));
    s->lpc.dsp.correlate(fit->cross, m->target, m->master - fit->span / 2,
                         correlate_steps(fit->length), fit->span + order);
}

/** Find weights for a target's residuals as they are. */
static void fit_weights(ALSSearch *s, ALSMCCFit *fit, const int32_t *residual)
{
    ALSMCCSearch *m = s->mcc;
    double energy;

    load_target(s, fit, residual, 0);
    energy = ff_als_energy(&s->lpc.dsp, m->target, fit->length);
    ff_als_mcc_fit(&m->solver, &s->lpc, fit, &energy);
}

/** Find weights for a target whose predictor is still open. */
static void fit_jointly(ALSSearch *s, ALSMCCFit *fit, int target, int master, int index)
{
    const ALSNode *node = &s->signal[target].node[index];
    const ALSBlock *b   = &node->block;
    int order = FFMAX(b->order, s->signal[master].node[index].block.order);

    load_target(s, fit, s->signal[target].x + b->offset, FFMIN(order, node->fit.max_order));
    /* The weights apply to the target after its shift. */
    for (int i = 0; b->shift && i < fit->span + fit->order; i++)
        fit->cross[i] /= 1 << b->shift;
    for (int i = 0; i <= fit->order; i++)
        s->mcc->model[i] = node->r[i] * (1.0 / (1ULL << 2 * b->shift));
    ff_als_mcc_fit(&s->mcc->solver, &s->lpc, fit, s->mcc->model);
}

/**
 * Price a target's block with a master, and keep it if it is the best so far.
 *
 * @param before its residuals before MCC
 */
static void try_block(ALSSearch *s, ALSChannel *out, int slot, int target, ALSBlock *b,
                      const ALSMCCStage *stage, const int32_t *before, int extra_bits)
{
    ALSMCCSearch *m = s->mcc;
    Channel *ch = &m->ch[target];
    int bits;

    b->mcc.nb_stages       = 1;
    b->mcc.stage[0]        = *stage;
    b->mcc.stage[0].master = ch->master;
    ff_als_mcc_remove(&s->lpc.common, stage, m->trial[1], before, m->ch[ch->master].residual, b->length);
    bits = ff_als_price_block(s, b, m->trial[1]) + ff_als_mcc_bits(s->c, &b->mcc, target) + extra_bits;
    if (bits >= ch->bits)
        return;

    ch->bits         = bits;
    out->block[slot] = *b;
    memcpy(out->data + b->offset, m->trial[1], b->length * sizeof(*before));
    if (before != ch->residual)
        memcpy(ch->residual, before, b->length * sizeof(*before));
}

static int fits_jointly(const ALSSearch *s)
{
    return s->settings.effort >= ALS_EFFORT_JOINT && s->c->max_order;
}

/** Give a target the predictor that suits a joint fit. */
static void try_joint(ALSSearch *s, ALSFrame *f, int slot, int target, int index, ALSMCCFit *fit)
{
    ALSMCCSearch *m = s->mcc;
    const ALSNode *node = &s->signal[target].node[index];
    ALSBlock b = node->block;

    if (fit->saving <= 0 || !fit->order || !s->c->adapt_order && fit->order < b.order ||
        ff_als_mcc_predictor(&m->solver, &s->lpc, fit, m->model) < 0)
        return;
    /* An error in the predictor lets through the whole target, not just what MCC leaves. */
    ff_als_lpc_fit(&s->lpc, &(ALSLPCFit){ m->model, fit->order, b.length / fit->share }, &b);
    if (ff_als_predict_block(s, &s->signal[target], &b, m->trial[0]) < 0)
        return;
    try_block(s, &f->ch[target], slot, target, &b, &fit->stage, m->trial[0], 0);
}

/** Leave a target's predictor and LTP as they are. */
static void try_weights(ALSSearch *s, ALSFrame *f, int slot, int target, ALSMCCFit *fit)
{
    ALSBlock b = f->ch[target].block[slot];
    const int32_t *residual = s->mcc->ch[target].residual;

    fit_weights(s, fit, residual);
    if (fit->saving > 0)
        try_block(s, &f->ch[target], slot, target, &b, &fit->stage, residual,
                  ff_als_ltp_bits(s->c, &b.ltp) - 1);
}

/** Of two channels, either may be the master. */
static void link_pair(ALSSearch *s, ALSFrame *f, int slot, int index)
{
    ALSMCCSearch *m = s->mcc;
    int length = f->ch[0].block[slot].length, target;

    for (int i = 0; i < 2; i++) {
        load_master(s, &m->fit[i], !i, length);
        if (fits_jointly(s))
            fit_jointly(s, &m->fit[i], i, !i, index);
        else
            fit_weights(s, &m->fit[i], m->ch[i].residual);
    }
    target = m->fit[1].saving >= m->fit[0].saving;
    if (m->fit[target].saving <= 0)
        return;

    m->ch[target].master = !target;
    if (fits_jointly(s))
        try_joint(s, f, slot, target, index, &m->fit[target]);
    if (s->settings.effort != ALS_EFFORT_JOINT || !fits_jointly(s)) {
        load_master(s, &m->fit[0], !target, length);
        try_weights(s, f, slot, target, &m->fit[0]);
    }
}

/** The channel that gains most from one that is done; if none gains, the loudest, to start a tree. */
static int next_channel(const ALSSearch *s)
{
    const Channel *ch = s->mcc->ch;
    int next = -1;

    for (int i = 0; i < s->c->channels; i++)
        if (!ch[i].done && (next < 0 || ch[i].promise > ch[next].promise ||
                            ch[i].promise == ch[next].promise && ch[i].bits > ch[next].bits))
            next = i;
    return next;
}

/** Grow trees of channels by Prim's method. A master is final before anything depends on it. */
static void link_many(ALSSearch *s, ALSFrame *f, int slot, int index)
{
    ALSMCCSearch *m = s->mcc;
    ALSMCCFit *fit  = &m->fit[0];
    const int channels = s->c->channels, length = f->ch[0].block[slot].length;
    int next;

    while ((next = next_channel(s)) >= 0) {
        int loaded = 0;

        m->ch[next].done = 1;
        if (m->ch[next].master >= 0) {
            load_master(s, fit, m->ch[next].master, length);
            if (fits_jointly(s)) {
                fit_jointly(s, fit, next, m->ch[next].master, index);
                try_joint(s, f, slot, next, index, fit);
            }
            try_weights(s, f, slot, next, fit);
        }

        for (int i = 0; i < channels; i++) {
            if (m->ch[i].done || !m->related[next * channels + i])
                continue;
            if (!loaded++)
                load_master(s, fit, next, length);
            if (s->settings.effort >= ALS_EFFORT_FULL && fits_jointly(s))
                fit_jointly(s, fit, i, next, index);
            else
                fit_weights(s, fit, m->ch[i].residual);
            if (fit->saving > m->ch[i].promise) {
                m->ch[i].promise = fit->saving;
                m->ch[i].master  = next;
            }
        }
    }
}

/** Code one node of every channel, as block number slot of a frame. */
static int64_t code_blocks(ALSSearch *s, ALSFrame *f, int slot, int index)
{
    ALSMCCSearch *m = s->mcc;
    const int channels = s->c->channels, length = s->signal->node[index].block.length;
    int64_t bits = 0;

    for (int i = 0; i < channels; i++) {
        ALSBlock *b = &f->ch[i].block[slot];
        Channel *ch = &m->ch[i];

        ch->bits    = ff_als_code_node(s, &s->signal[i], &s->signal[i].node[index], b, ch->residual) + 1;
        ch->master  = -1;
        ch->promise = 0;
        /* Decoders disagree on what a constant block gives as a master. */
        ch->done    = b->constant;
        if (!b->constant)
            memcpy(f->ch[i].data + b->offset, ch->residual, length * sizeof(*ch->residual));
    }

    if (length >= MIN_LENGTH && channels > 2)
        link_many(s, f, slot, index);
    else if (length >= MIN_LENGTH && !m->ch[0].done && !m->ch[1].done)
        link_pair(s, f, slot, index);

    for (int i = 0; i < channels; i++)
        bits += m->ch[i].bits;
    return bits;
}

int64_t ff_als_plan_mcc(ALSSearch *s, ALSFrame *f, int64_t rival)
{
    const ALSConfig *c = s->c;
    int64_t bits = c->block_switching ? 4 << c->block_switching : 0;
    double cost[ALS_MAX_NODES] = { 0 };
    uint32_t bs_info;

    f->mcc = 1;
    if (c->channels > 2)
        relate_channels(s);

    for (int i = 1; i < s->nb_nodes; i++) {
        for (int ch = 0; ch < c->channels; ch++)
            cost[i] += s->signal[ch].cost[i];
        if (s->settings.effort >= ALS_EFFORT_FULL && !s->quiet_end && cost[i] && cost[i] < ALS_COST_UNWELCOME)
            cost[i] = code_blocks(s, f, 0, i);
    }
    ff_als_best_split(s, cost, &bs_info);

    for (int ch = 0; ch < c->channels; ch++)
        ff_als_frame_split(f, c, ch, bs_info);
    for (int i = 0; i < f->ch->nb_blocks; i++)
        bits += code_blocks(s, f, i, ff_als_node_of(s, bs_info, &f->ch->block[i]));
    return bits;
}
