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

#include "libavcodec/als/format/encmath.h"
#include "internal.h"
#include "mcc_fit.h"

/** Shorter blocks get no master: every lag then lies well inside its block. */
#define MIN_LENGTH ALS_MCC_MAX_SPAN

/** A target of which a master leaves less energy than this is nearly a multiple of it. */
#define CLOSE_SHARE 0.05

typedef struct Channel {
    int32_t *residual; ///< of the block in hand, before MCC
    int bits;
    int done;
    int master;        ///< the best among those that are done, or -1
    double promise;    ///< bits that it may save
} Channel;

struct ALSMCCSearch {
    Channel *ch;
    int effort;        ///< lower while blocks are only compared
    int32_t *residual_buf;
    uint8_t *related;  ///< channels x channels: the pairs that are worth a look

    double *master;    ///< windowed residuals, after ALS_MCC_MAX_SPAN / 2 zeros
    double *target;
    double *master_buf;
    int32_t *trial[2]; ///< a target's residuals before and after MCC

    ALSMCCFit fit[3];  ///< for weights alone, then for each way round a pair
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
    const int channels = s->c->channels, count = s->how->mcc_candidates;
    uint8_t *related = s->mcc->related;

    memset(related, channels <= count + 1, channels * channels);
    for (int i = 0; i < channels && channels > count + 1; i++) {
        int best[ALS_MAX_CANDIDATES + 1] = { 0 }; /* falling: likeness, nearness, then the channel */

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
    return FFMIN(ff_als_thoroughness[s->mcc->effort].mcc_span, 3 * ff_als_mcc_lags(s->c));
}

static int correlate_steps(int length)
{
    return FFALIGN(length, ALS_CORRELATE_STEP);
}

/** Window a channel's residuals into m->master, and give a fit their autocorrelation. */
static void load_master(ALSSearch *s, ALSMCCFit *fit, int channel, int length)
{
    ALSMCCSearch *m = s->mcc;

    ff_als_lpc_window(&s->lpc.dsp, m->master, m->ch[channel].residual, length,
                      s->c->max_order + ALS_MCC_MAX_SPAN + ALS_CORRELATE_STEP);
    fit->length = length;
    fit->span   = span_of(s);
    memset(fit->master, 0, sizeof(fit->master));
    s->lpc.dsp.correlate(fit->master, m->master, m->master, correlate_steps(length), fit->span / 2);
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
 * @return whether it was kept
 */
static int try_block(ALSSearch *s, ALSChannel *out, int slot, int target, ALSBlock *b,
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
        return 0;

    ch->bits         = bits;
    out->block[slot] = *b;
    memcpy(out->data + b->offset, m->trial[1], b->length * sizeof(*before));
    if (before != ch->residual)
        memcpy(ch->residual, before, b->length * sizeof(*before));
    return 1;
}

static int fits_jointly(const ALSSearch *s)
{
    return s->mcc->effort >= ALS_EFFORT_JOINT && s->c->max_order;
}

/** Give a target the predictor that suits a joint fit. @return whether that helped */
static int try_joint(ALSSearch *s, ALSFrame *f, int slot, int target, int index, ALSMCCFit *fit)
{
    ALSMCCSearch *m = s->mcc;
    const ALSNode *node = &s->signal[target].node[index];
    ALSBlock b = node->block;

    b.ltp.enabled = 0;
    if (fit->saving <= 0 || !fit->order || !s->c->adapt_order && fit->order < b.order ||
        ff_als_mcc_predictor(&m->solver, &s->lpc, fit, m->model) < 0)
        return 0;
    /* An error in the predictor lets through the whole target, not just what MCC leaves. */
    ff_als_lpc_fit(&s->lpc, &(ALSLPCFit){ m->model, fit->order, b.length / fit->share }, &b);
    if (ff_als_predict_block(s, &s->signal[target], &b, m->trial[0]) < 0)
        return 0;
    return try_block(s, &f->ch[target], slot, target, &b, &fit->stage, m->trial[0], 0);
}

/** Find weights for a block with the residuals that it has. */
static void try_weights(ALSSearch *s, ALSFrame *f, int slot, int target, const ALSBlock *block,
                        const int32_t *residual)
{
    ALSMCCFit *fit = &s->mcc->fit[0];
    ALSBlock b     = *block;

    fit_weights(s, fit, residual);
    if (fit->saving > 0)
        try_block(s, &f->ch[target], slot, target, &b, &fit->stage, residual,
                  ff_als_ltp_bits(s->c, &b.ltp) - 1);
}

/** Where a target is nearly a multiple of its master, only the very same filters let it cancel. */
static void try_same_filters(ALSSearch *s, ALSFrame *f, int slot, int target)
{
    ALSMCCSearch *m = s->mcc;
    ALSBlock b = f->ch[m->ch[target].master].block[slot];

    b.shift = f->ch[target].block[slot].shift;
    if (ff_als_predict_block(s, &s->signal[target], &b, b.ltp.enabled ? m->trial[1] : m->trial[0]) < 0)
        return;
    if (b.ltp.enabled)
        ff_als_ltp_remove(&s->lpc.common, &b.ltp, m->trial[0], m->trial[1], b.length);
    try_weights(s, f, slot, target, &b, m->trial[0]);
}

/**
 * Make a target depend on its master, in the best of several ways, if any helps.
 *
 * @param joint their joint fit, if the effort is high enough for one; not fit[0]
 */
static void attach(ALSSearch *s, ALSFrame *f, int slot, int target, int index, ALSMCCFit *joint)
{
    Channel *ch = &s->mcc->ch[target];
    const ALSBlock *b = &f->ch[target].block[slot];
    int close    = joint && joint->saving > 0 && joint->share < CLOSE_SHARE;
    int thorough = !joint || !joint->order || s->mcc->effort >= ALS_EFFORT_MEASURE;

    if (close || thorough)
        load_master(s, &s->mcc->fit[0], ch->master, b->length);
    if (thorough)
        try_weights(s, f, slot, target, b, ch->residual);
    if (close)
        try_same_filters(s, f, slot, target);
    if (joint && try_joint(s, f, slot, target, index, joint) && thorough)
        try_weights(s, f, slot, target, b, ch->residual);
}

/** Whether a fit's master is too quiet for the largest weight. */
static int saturates(const ALSMCCFit *fit)
{
    for (int i = 0; fit->saving > 0 && i < (fit->stage.lag ? 6 : 3); i++)
        if (!fit->stage.weight[i] || fit->stage.weight[i] == ALS_MCC_LAST_WEIGHT)
            return 1;
    return 0;
}

/**
 * Of two channels either may be the master, but it is mostly the cheaper one.
 *
 * @return the target, whose fit is fit[1 + target]
 */
static int fit_pair(ALSSearch *s, int index)
{
    ALSMCCSearch *m = s->mcc;
    ALSMCCFit *fit  = &m->fit[1];
    const int length = s->signal->node[index].block.length;
    int target = m->ch[1].bits >= m->ch[0].bits, ways = 1;

    for (int way = 0; way < ways; way++) {
        int i = target ^ way;

        load_master(s, &fit[i], !i, length);
        if (fits_jointly(s))
            fit_jointly(s, &fit[i], i, !i, index);
        else
            fit_weights(s, &fit[i], m->ch[i].residual);
        if (m->effort >= ALS_EFFORT_WIDE || saturates(&fit[i]))
            ways = 2;
    }
    return target ^ (ways > 1 && fit[!target].saving > fit[target].saving);
}

static void link_pair(ALSSearch *s, ALSFrame *f, int slot, int index)
{
    const int target = fit_pair(s, index);
    ALSMCCFit *fit   = &s->mcc->fit[1 + target];

    s->mcc->ch[target].master = !target;
    if (fit->saving > 0)
        attach(s, f, slot, target, index, fits_jointly(s) ? fit : NULL);
}

double ff_als_foretell_mcc(ALSSearch *s, int index)
{
    ALSMCCSearch *m = s->mcc;

    m->effort = s->settings.effort;
    for (int i = 0; i < 2; i++) {
        const ALSNode *node = &s->signal[i].node[index];
        ALSLPCFit fit = node->fit;
        ALSBlock b    = node->block;

        if (b.constant || b.length < MIN_LENGTH)
            return 0;
        ff_als_lpc_fit(&s->lpc, &fit, &b);
        if (ff_als_predict_block(s, &s->signal[i], &b, m->ch[i].residual) < 0)
            return 0;
        m->ch[i].bits = node->bits;
    }
    return m->fit[1 + fit_pair(s, index)].saving;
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
    ALSMCCFit *fit  = &m->fit[1];
    const int channels = s->c->channels, length = f->ch[0].block[slot].length;
    int next;

    while ((next = next_channel(s)) >= 0) {
        int loaded = 0;

        m->ch[next].done = 1;
        if (m->ch[next].master >= 0) {
            if (fits_jointly(s)) {
                load_master(s, fit, m->ch[next].master, length);
                fit_jointly(s, fit, next, m->ch[next].master, index);
            }
            attach(s, f, slot, next, index, fits_jointly(s) ? fit : NULL);
        }

        for (int i = 0; i < channels; i++) {
            if (m->ch[i].done || !m->related[next * channels + i])
                continue;
            if (!loaded++)
                load_master(s, fit, next, length);
            if (s->mcc->effort >= ALS_EFFORT_FULL && fits_jointly(s))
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

/**
 * Code one node of every channel, as block number slot of a frame.
 *
 * @param rough spare some effort, for the sake of comparing nodes
 */
static int64_t code_blocks(ALSSearch *s, ALSFrame *f, int slot, int index, int rough)
{
    ALSMCCSearch *m = s->mcc;
    const int channels = s->c->channels, length = s->signal->node[index].block.length;
    int64_t bits = 0;

    m->effort = rough ? ALS_EFFORT_JOINT : s->settings.effort;
    for (int i = 0; i < channels; i++) {
        ALSSignal *sig = &s->signal[i];
        ALSBlock *b    = &f->ch[i].block[slot];
        Channel *ch    = &m->ch[i];

        if (rough) {
            ch->bits = ff_als_measure_node(s, sig, index, ch->residual) + 1;
            *b       = sig->node[index].block;
            b->ltp.enabled = 0;
        } else {
            ch->bits = ff_als_code_node(s, sig, index, b, ch->residual) + 1;
        }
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

static int64_t measure_blocks(ALSSearch *s, void *frame, int index)
{
    return code_blocks(s, frame, 0, index, 1);
}

/** Split all channels alike, where their costs say. */
static void split_frame(ALSSearch *s, ALSFrame *f)
{
    double cost[ALS_MAX_NODES] = { 0 };
    uint32_t bs_info;

    for (int i = 1; i < s->nb_nodes; i++)
        for (int ch = 0; ch < s->c->channels; ch++)
            cost[i] += s->signal[ch].cost[i];
    bs_info = ff_als_choose_split(s, cost, s->settings.effort >= ALS_EFFORT_FULL ? measure_blocks : NULL, f);
    for (int ch = 0; ch < s->c->channels; ch++)
        ff_als_frame_split(f, s->c, ch, bs_info);
}

int64_t ff_als_plan_mcc(ALSSearch *s, ALSFrame *f)
{
    const ALSConfig *c = s->c;
    int64_t bits = c->block_switching ? 4 << c->block_switching : 0;

    f->mcc = 1;
    if (c->channels > 2)
        relate_channels(s);

    do {
        s->misjudged = 0;
        split_frame(s, f);
        for (int ch = 0; ch < c->channels; ch++)
            for (const ALSBlock *b = f->ch->block; b < f->ch->block + f->ch->nb_blocks; b++)
                ff_als_check_node(s, &s->signal[ch], ff_als_node_of(s, f->ch->bs_info, b), s->scratch);
    } while (s->misjudged);

    for (int i = 0; i < f->ch->nb_blocks; i++)
        bits += code_blocks(s, f, i, ff_als_node_of(s, f->ch->bs_info, &f->ch->block[i]), 0);
    return bits;
}
