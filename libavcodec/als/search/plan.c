/*
 * MPEG-4 ALS encoder: planning of frames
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
#include "entropy.h"
#include "internal.h"

/* MCC is tried on one in so many nodes, of at least this length. */
#define TRIAL_SPACING 8
#define TRIAL_LENGTH  1024

/** Samples between those by which roughness() goes. */
#define ROUGH_SPACING 61

/** Room before a signal's frame: the history, and what lpc_residual reads before that. */
static int room_before(const ALSConfig *c)
{
    return FFALIGN(c->max_order + 1, ALS_INT_STEP);
}

static int32_t *alloc_samples(const ALSConfig *c)
{
    return av_calloc(room_before(c) + c->frame_length + 2 * ALS_RESIDUAL_STEP, sizeof(int32_t));
}

static av_cold int alloc_signal(const ALSSearch *s, ALSSignal *sig)
{
    const ALSConfig *c = s->c;
    int nodes = 2 << s->settings.last_levels, lags = FFALIGN(c->max_order + 1, ALS_LAG_STEP);

    sig->x_buf    = alloc_samples(c);
    sig->residual = av_malloc_array(c->frame_length, sizeof(*sig->residual));
    sig->node     = av_calloc(nodes, sizeof(*sig->node));
    sig->r_buf    = av_malloc_array(nodes * lags, sizeof(*sig->r_buf));
    if (!sig->x_buf || !sig->residual || !sig->node || !sig->r_buf)
        return AVERROR(ENOMEM);

    sig->x = sig->x_buf + room_before(c);
    for (int i = 1; i < nodes; i++)
        sig->node[i].r = sig->r_buf + i * lags;
    return 0;
}

static av_cold int alloc_buffers(ALSSearch *s)
{
    const ALSConfig *c = s->c;

    if (ff_als_lpc_init(&s->lpc, c) < 0 ||
        !(s->signal      = av_calloc(c->channels + 1, sizeof(*s->signal))) ||
        !(s->shifted_buf = alloc_samples(c)) ||
        !(s->scratch     = alloc_samples(c)) ||
        !(s->trial       = alloc_samples(c)) ||
        c->ltp && !(s->ltp = ff_als_ltp_search_alloc(c)) ||
        c->mcc && !(s->mcc = ff_als_mcc_search_alloc(c)) ||
        c->mcc && c->joint_stereo && ff_als_frame_alloc(&s->other, c, 0) < 0)
        return AVERROR(ENOMEM);
    s->shifted = s->shifted_buf + room_before(c);

    for (int i = 0; i <= c->channels; i++)
        if (alloc_signal(s, &s->signal[i]) < 0)
            return AVERROR(ENOMEM);
    return 0;
}

av_cold ALSSearch *ff_als_search_alloc(const ALSConfig *c, const ALSSettings *settings)
{
    ALSSearch *s = av_mallocz(sizeof(*s));

    if (!s)
        return NULL;
    s->c            = c;
    s->settings     = *settings;
    s->how          = &ff_als_thoroughness[settings->effort];
    s->survey_lags  = FFMIN(s->how->survey_lags, FFALIGN(c->max_order + 1, ALS_INT_STEP));
    s->unseen_bits  = FFMIN(s->how->unseen_bits, 4 * FFMAX(c->max_order + 1 - s->survey_lags, 0));
    s->lpc.tap_cost = s->how->tap_cost;
    if (alloc_buffers(s) < 0)
        ff_als_search_free(&s);
    return s;
}

av_cold void ff_als_search_free(ALSSearch **search)
{
    ALSSearch *s = *search;

    if (!s)
        return;
    for (int i = 0; s->signal && i <= s->c->channels; i++) {
        av_free(s->signal[i].x_buf);
        av_free(s->signal[i].residual);
        av_free(s->signal[i].node);
        av_free(s->signal[i].r_buf);
    }
    av_free(s->signal);
    av_free(s->shifted_buf);
    av_free(s->scratch);
    av_free(s->trial);
    ff_als_lpc_uninit(&s->lpc);
    ff_als_ltp_search_free(&s->ltp);
    ff_als_mcc_search_free(&s->mcc);
    ff_als_frame_free(&s->other);
    av_freep(search);
}

static void load_channel(ALSSearch *s, int channel, const int32_t *samples)
{
    ALSSignal *sig = &s->signal[channel];

    memset(sig->x_buf, 0, (room_before(s->c) - s->history) * sizeof(*samples));
    memcpy(sig->x - s->history, samples - s->history, (s->history + s->length) * sizeof(*samples));
}

static void load_difference(ALSSearch *s, int first)
{
    ALSSignal *difference = &s->signal[s->c->channels];

    s->lpc.dsp.subtract(difference->x_buf, s->signal[first + 1].x_buf, s->signal[first].x_buf,
                        room_before(s->c) + FFALIGN(s->length, ALS_INT_STEP));
}

static int code_block(ALSSearch *s, ALSChannel *ch, int index, ALSSignal *sig)
{
    ALSBlock *b = &ch->block[index];

    return ff_als_code_node(s, sig, ff_als_node_of(s, ch->bs_info, b), b, ch->data + b->offset);
}

/** Plan a channel outside any pair. @return estimated bits */
static int64_t plan_channel(ALSSearch *s, ALSFrame *f, int channel, uint32_t bs_info)
{
    const ALSConfig *c = s->c;
    int64_t bits = c->block_switching ? 4 << c->block_switching : 0;

    ff_als_frame_split(f, c, channel, bs_info | (c->joint_stereo && bits ? ALS_BS_INDEPENDENT : 0));
    for (int i = 0; i < f->ch[channel].nb_blocks; i++)
        bits += code_block(s, &f->ch[channel], i, &s->signal[channel]);
    return bits;
}

static int64_t measure_single(ALSSearch *s, void *signal, int index)
{
    ALSSignal *sig = signal;

    return sig->node[index].fitted ? sig->node[index].bits : ff_als_measure_node(s, sig, index, s->scratch);
}

static int64_t plan_single(ALSSearch *s, ALSFrame *f, int channel)
{
    ALSSignal *sig = &s->signal[channel];
    const int thorough = s->settings.effort >= ALS_EFFORT_MEASURE;

    return plan_channel(s, f, channel, ff_als_choose_split(s, sig->cost, thorough ? measure_single : NULL, sig));
}

/** Each block of a pair sends the two cheapest of its channels and their difference. */
static ALSSignal *signal_to_send(const ALSSearch *s, ALSSignal *pair, int side, int index)
{
    ALSSignal *difference = &s->signal[s->c->channels];

    return side == (pair[1].cost[index] >= pair[0].cost[index]) &&
           difference->cost[index] < pair[side].cost[index] ? difference : &pair[side];
}

static int64_t measure_pair(ALSSearch *s, void *pair, int index)
{
    return measure_single(s, signal_to_send(s, pair, 0, index), index) +
           measure_single(s, signal_to_send(s, pair, 1, index), index);
}

static int64_t plan_pair(ALSSearch *s, ALSFrame *f, int first)
{
    const ALSConfig *c = s->c;
    ALSSignal *pair = &s->signal[first];
    int64_t bits = c->block_switching ? 4 << c->block_switching : 0;
    double cost[ALS_MAX_NODES];
    uint32_t bs_info;

    for (int i = 1; i < s->nb_nodes; i++)
        cost[i] = signal_to_send(s, pair, 0, i)->cost[i] + signal_to_send(s, pair, 1, i)->cost[i];
    if (bits && bits + ff_als_least_cost(s, pair[0].cost) + ff_als_least_cost(s, pair[1].cost) <
                ff_als_least_cost(s, cost))
        return plan_single(s, f, first) + plan_single(s, f, first + 1);

    bs_info = ff_als_choose_split(s, cost, s->settings.effort >= ALS_EFFORT_MEASURE ? measure_pair : NULL, pair);
    for (int side = 0; side < 2; side++) {
        ALSChannel *ch = &f->ch[first + side];

        ff_als_frame_split(f, c, first + side, bs_info);
        for (int i = 0; i < ch->nb_blocks; i++) {
            ALSSignal *sig = signal_to_send(s, pair, side, ff_als_node_of(s, bs_info, &ch->block[i]));

            bits += code_block(s, ch, i, sig);
            ch->block[i].js = sig != &pair[side];
        }
    }
    return bits;
}

/** The mean size of a signal's second differences, from a few of them and up to a factor. */
static int64_t roughness(const ALSSearch *s, const ALSSignal *sig)
{
    int64_t sum = 0;
    int32_t ones = 0;

    for (const int32_t *x = sig->x; x + 2 < sig->x + s->length; x += ROUGH_SPACING) {
        sum  += FFABS(x[0] - 2 * (int64_t)x[1] + x[2]);
        ones |= x[0];
    }
    return ones ? sum >> ff_ctz(ones) : sum;
}

/** Where the survey is most of the work: the signal of a pair that it can do without, or NULL. */
static ALSSignal *needless_signal(const ALSSearch *s, ALSSignal *pair)
{
    ALSSignal *difference = &s->signal[s->c->channels];
    int64_t rough[2], apart;

    if (s->unseen_bits || s->settings.effort || s->c->mcc || s->quiet_end || s->length < 64 * ROUGH_SPACING)
        return NULL;
    rough[0] = roughness(s, &pair[0]);
    rough[1] = roughness(s, &pair[1]);
    apart    = roughness(s, difference);
    if (8 * apart < 7 * FFMAX(rough[0], rough[1]))
        return &pair[rough[1] >= rough[0]];
    return 7 * apart > 8 * FFMAX(rough[0], rough[1]) ? difference : NULL;
}

/** Load and survey a channel, and the next and their difference if they form a pair. @return whether they do */
static int load_element(ALSSearch *s, int first, const int32_t *const *samples)
{
    const int paired = s->settings.joint_stereo && first + 1 < s->c->channels;
    ALSSignal *signals[] = { &s->signal[first], &s->signal[first + 1], &s->signal[s->c->channels] };
    const ALSSignal *needless = NULL;

    load_channel(s, first, samples[first]);
    if (paired) {
        load_channel(s, first + 1, samples[first + 1]);
        load_difference(s, first);
        needless = needless_signal(s, signals[0]);
    }
    for (int i = 0; i < 1 + 2 * paired; i++) {
        if (signals[i] != needless)
            ff_als_analyze_signal(s, signals[i]);
        else
            for (int node = 1; node < s->nb_nodes; node++)
                signals[i]->cost[node] = 4 * ALS_COST_FORBIDDEN;
    }
    return paired;
}

static int64_t plan_element(ALSSearch *s, ALSFrame *f, int first, int paired)
{
    int64_t bits;

    do {
        s->misjudged = 0;
        bits = paired ? plan_pair(s, f, first) : plan_single(s, f, first);
    } while (s->misjudged);
    return bits;
}

/** Bits per sample by which MCC beats the difference, in the costliest of every few short nodes. */
static double mcc_advantage(ALSSearch *s)
{
    const ALSSignal *pair = s->signal, *difference = pair + 2;
    double saving = 0;
    int first = 1, samples = 0;

    while (2 * first < s->nb_nodes && s->c->frame_length / (2 * first) >= TRIAL_LENGTH)
        first *= 2;
    for (int group = first; group < 2 * first; group += TRIAL_SPACING) {
        int index = group, most = 0;

        for (int i = group; i < FFMIN(group + TRIAL_SPACING, 2 * first); i++) {
            if (FFMAX(pair[0].node[i].bits, pair[1].node[i].bits) > most) {
                most  = FFMAX(pair[0].node[i].bits, pair[1].node[i].bits);
                index = i;
            }
        }
        if (most)
            saving += ff_als_foretell_mcc(s, index) - FFMAX(most - difference->node[index].bits, 0);
        samples += pair->node[index].block.length;
    }
    return saving / samples;
}

static int least_bits(const ALSConfig *c, const ALSChannel *ch)
{
    int bits = 0;

    for (int i = 0; i < ch->nb_blocks; i++)
        bits += ff_als_least_bits(c, &ch->block[i]);
    return bits;
}

/** Whether FFmpeg's original decoder may drop a frame, other than an MCC frame, for being too small. */
static int may_be_dropped(const ALSSearch *s, const ALSFrame *f)
{
    int missing = s->c->channels * ff_als_stock_min_bits(s);

    for (int i = 0; i < s->c->channels && missing > 0; i++)
        missing -= least_bits(s->c, &f->ch[i]);
    return missing > 0;
}

/** Plan a frame anew, large enough not to be dropped. */
static void plan_padded(ALSSearch *s, ALSFrame *f)
{
    const ALSConfig *c = s->c;
    const int leaves = s->nb_nodes / 2, wanted = ff_als_stock_min_bits(s);

    for (int i = 0; i < c->channels; i++) {
        ALSSignal *sig = &s->signal[i];
        ALSChannel *ch = &f->ch[i];
        ALSBlock *b    = ch->block;
        double cost = 0;
        int split;

        ff_als_analyze_signal(s, sig);
        /* A byte for each leaf is enough, unless a short frame lacks some of them. */
        for (int node = leaves; node < s->nb_nodes; node++)
            cost += sig->cost[node];
        split = sig->node[1].block.constant || cost < sig->cost[1];
        plan_channel(s, f, i, split ? ALS_BS_BIT(0) - ALS_BS_BIT(leaves - 1) : 0);
        if (least_bits(c, ch) >= wanted)
            continue;

        if (b->constant) {
            b->constant = 0;
            ff_als_lpc_disable(&s->lpc, b);
            ff_als_predict_block(s, sig, b, s->scratch);
            memcpy(ch->data, s->scratch, b->length * sizeof(*ch->data));
            ff_als_price_block(s, b, ch->data);
        }
        ff_als_inflate_codes(c, b, wanted);
    }
}

/**
 * Whether the difference may save more than an MCC plan of a stereo frame has.
 * At high orders it can gain, and the coarse weights can lose, what the survey does not see.
 */
static int mcc_falls_short(const ALSSearch *s, const ALSFrame *f, int64_t bits)
{
    const ALSSignal *pair = s->signal, *difference = pair + 2;
    const double hope = 1 + s->settings.effort / 4.0;
    double promised = 0;

    for (const ALSBlock *b = f->ch->block; b < f->ch->block + f->ch->nb_blocks; b++) {
        const int i = ff_als_node_of(s, f->ch->bs_info, b);

        promised += pair[0].node[i].bits + pair[1].node[i].bits -
                    hope * FFMAX(FFMAX(pair[0].cost[i], pair[1].cost[i]) - difference->cost[i], 0);
    }
    return promised < bits;
}

/** Two channels that may use either tool get both plans only if it is not clear which is smaller. */
static void plan_stereo(ALSSearch *s, ALSFrame *f, const int32_t *const *samples)
{
    double advantage;
    int64_t bits = INT64_MAX;

    load_element(s, 0, samples);
    advantage = mcc_advantage(s);
    if (advantage > s->how->mcc_from) {
        bits = ff_als_plan_mcc(s, f);
        if (advantage > s->how->pairs_to && !mcc_falls_short(s, f, bits))
            return;
    }

    s->other.mcc = 0;
    if (plan_element(s, &s->other, 0, 1) < bits && !may_be_dropped(s, &s->other))
        FFSWAP(ALSFrame, *f, s->other);
    else if (bits == INT64_MAX)
        ff_als_plan_mcc(s, f);
}

static void plan(ALSSearch *s, ALSFrame *f, const int32_t *const *samples)
{
    const ALSConfig *c = s->c;
    int64_t bits = 0;

    if (c->mcc && !c->joint_stereo) {
        for (int i = 0; i < c->channels; i++) {
            load_channel(s, i, samples[i]);
            ff_als_analyze_signal(s, &s->signal[i]);
        }
        ff_als_plan_mcc(s, f);
        return;
    }
    if (c->mcc && c->channels == 2) {
        plan_stereo(s, f, samples);
        return;
    }

    f->mcc = 0;
    for (int i = 0, paired; i < c->channels; i += 1 + paired) {
        paired = load_element(s, i, samples);
        bits  += plan_element(s, f, i, paired);
    }
    if (may_be_dropped(s, f)) {
        bits = INT64_MAX;
        if (!c->mcc)
            plan_padded(s, f);
    }
    if (c->mcc && ff_als_plan_mcc(s, &s->other) < bits)
        FFSWAP(ALSFrame, *f, s->other);
}

/** @return the bits that it costs to end the frame so that every decoder reads it */
static int finish(ALSSearch *s, ALSFrame *f, int last)
{
    const ALSConfig *c = s->c;

    /* Blocks that are long enough for this do not owe their size to padding. */
    if (s->settings.effort >= ALS_EFFORT_MEASURE)
        for (ALSChannel *ch = f->ch; ch < f->ch + c->channels; ch++)
            for (ALSBlock *b = ch->block; b < ch->block + ch->nb_blocks; b++)
                if (!b->constant && b->length >= 16 * ALS_MAX_BLOCKS)
                    ff_als_choose_codes(&s->lpc.dsp, c, b, ch->data + b->offset, 1);
    return c->bgmc && !c->floating ? ff_als_finish_bgmc(c, f, last) : 0;
}

int ff_als_search_frame(ALSSearch *s, ALSFrame *f, const int32_t *const *samples,
                        int history, int following, int last)
{
    const ALSConfig *c = s->c;
    const int levels   = f->length < c->frame_length ? s->settings.last_levels : s->settings.block_levels;

    s->length    = s->other.length = f->length;
    s->ra        = s->other.ra     = f->ra;
    s->history   = FFMIN(history, c->max_order);
    s->nb_nodes  = ff_als_stock_needs_whole(c, following) ? 2 : 2 << levels;
    s->quiet_end = 0;
    plan(s, f, samples);
    if (finish(s, f, last) > 256 * c->channels && s->nb_nodes > 2) {
        s->quiet_end = 1;
        plan(s, f, samples);
        finish(s, f, last);
    }

    for (const ALSChannel *ch = f->ch; ch < f->ch + c->channels; ch++)
        for (const ALSBlock *b = ch->block; b < ch->block + ch->nb_blocks; b++)
            if (!b->constant && ff_als_stock_misreads(c, b))
                return ALS_SEARCH_REFERENCE_ONLY;
    return 0;
}
