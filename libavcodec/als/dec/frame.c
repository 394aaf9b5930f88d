/*
 * MPEG-4 ALS decoder: from a parsed frame to samples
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

#include "libavutil/mem.h"

#include "frame.h"

/** Below this order, 16-bit multipliers gain nothing. */
#define MIN_ORDER16 17

static int history_length(const ALSConfig *c)
{
    return c->rlslms ? 0 : c->max_order;
}

int ff_als_frame_decoder_open(ALSFrameDecoder *d, const ALSConfig *c, const ALSDSPContext *dsp)
{
    size_t stride = FFALIGN(c->frame_length, 16) + ALS_DATA_PADDING;
    int ret = ff_als_frame_alloc(&d->frame, c, history_length(c));

    if (ret < 0)
        return ret;
    d->config = c;
    d->dsp    = dsp;
    if (c->rlslms && !(d->rlslms = ff_als_rlslms_alloc(c)))
        return AVERROR(ENOMEM);
    if (history_length(c) >= MIN_ORDER16) {
        d->residual = av_malloc_array(c->frame_length, sizeof(*d->residual));
        d->x16      = av_calloc(ALS_MAX_ORDER + 1 + c->frame_length, sizeof(*d->x16));
        if (!d->residual || !d->x16)
            return AVERROR(ENOMEM);
    }
    if (c->floating) {
        d->floats    = ff_als_float_reader_alloc(c);
        d->float_buf = av_malloc_array(c->channels * stride, sizeof(*d->float_buf));
        if (!d->floats || !d->float_buf)
            return AVERROR(ENOMEM);
    }
    for (int ch = 0; ch < c->channels; ch++)
        d->output[ch] = c->floating ? d->float_buf + ch * stride : d->frame.ch[ch].data;
    ff_als_frame_decoder_reset(d);
    return 0;
}

void ff_als_frame_decoder_close(ALSFrameDecoder *d)
{
    ff_als_frame_free(&d->frame);
    ff_als_rlslms_free(&d->rlslms);
    ff_als_float_reader_free(&d->floats);
    av_freep(&d->float_buf);
    av_freep(&d->residual);
    av_freep(&d->x16);
}

void ff_als_frame_decoder_reset(ALSFrameDecoder *d)
{
    int history = history_length(d->config);

    d->reader = (ALSReader){ .dsp = d->dsp, .dialect = d->reader.dialect };
    for (int ch = 0; ch < d->config->channels; ch++)
        memset(d->frame.ch[ch].data - history, 0, history * sizeof(int32_t));
    if (d->rlslms)
        ff_als_rlslms_reset(d->rlslms);
    if (d->floats)
        ff_als_float_reader_reset(d->floats);
}

/** @return the entry that changes a channel's block at a stage, or NULL */
static const ALSMCCStage *mcc_entry(const ALSFrame *f, int ch, int index, int stage)
{
    const ALSBlock *b = &f->ch[ch].block[index];

    if (stage >= b->mcc.nb_stages || b->mcc.stage[stage].master == ch)
        return NULL;
    return &b->mcc.stage[stage];
}

/** Undo one stage in the blocks with the given index, masters before their dependants. */
static int restore_mcc_stage(ALSFrameDecoder *d, int index, int stage)
{
    enum { UNSEEN, WAITING, DONE };
    const ALSFrame *f = &d->frame;
    const ALSBlock *b = &f->ch[0].block[index];
    uint8_t state[ALS_MAX_CHANNELS] = { UNSEEN };
    uint16_t waiting[ALS_MAX_CHANNELS];

    for (int first = 0; first < d->config->channels; first++) {
        const ALSMCCStage *entry;
        int depth = 0, ch;

        for (ch = first; state[ch] == UNSEEN && (entry = mcc_entry(f, ch, index, stage)); ch = entry->master) {
            state[ch]        = WAITING;
            waiting[depth++] = ch;
        }
        if (state[ch] == WAITING)
            return ff_als_damaged(&d->reader.why, "MCC channels depend on each other");

        while (depth--) {
            ch    = waiting[depth];
            entry = &f->ch[ch].block[index].mcc.stage[stage];
            ff_als_mcc_restore(d->dsp, entry, f->ch[ch].data + b->offset,
                               f->ch[entry->master].data + b->offset, b->length);
            state[ch] = DONE;
        }
    }

    /* A constant block's entry counts only for its dependants at this stage. */
    for (int ch = 0; ch < d->config->channels; ch++)
        if (f->ch[ch].block[index].constant && mcc_entry(f, ch, index, stage))
            ff_als_block_fill(&f->ch[ch].block[index], f->ch[ch].data + b->offset);
    return 0;
}

static int restore_mcc(ALSFrameDecoder *d)
{
    const ALSFrame *f = &d->frame;

    for (int index = 0; index < f->ch[0].nb_blocks; index++) {
        int stage = 0, ret;

        for (int ch = 0; ch < d->config->channels; ch++)
            stage = FFMAX(stage, f->ch[ch].block[index].mcc.nb_stages);
        while (stage--)
            if ((ret = restore_mcc_stage(d, index, stage)) < 0)
                return ret;
    }
    return 0;
}

static void restore_ltp(const ALSFrameDecoder *d)
{
    for (const ALSChannel *ch = d->frame.ch; ch < d->frame.ch + d->config->channels; ch++)
        for (const ALSBlock *b = ch->block; b < ch->block + ch->nb_blocks; b++)
            if (b->ltp.enabled)
                ff_als_ltp_restore(d->dsp, &b->ltp, ch->data + b->offset, b->length);
}

/**
 * Restore most of a block of 16-bit samples, if its predictor allows. A difference
 * of two channels may have 17 bits. That shows, as no legal sample is so large
 * that it could wrap back into range.
 *
 * @return how many samples were restored
 */
static int synthesize16(ALSFrameDecoder *d, int32_t *x, int order, int len)
{
    int16_t *x16 = d->x16 + ALS_MAX_ORDER + 1;
    int fits = 1;

    len &= -ALS_DSP_STEP;
    for (int i = -order; i < 0; i++)
        fits &= (x16[i] = x[i]) == x[i];
    if (!len || !fits || !ff_als_split_coefs(&d->split, d->predictor.coef, order, INT16_MAX))
        return 0;

    memcpy(d->residual, x, len * sizeof(*x));
    if (d->dsp->lpc_restore16(x, d->predictor.coef, order, len, &d->split, x16))
        return len;
    memcpy(x, d->residual, len * sizeof(*x));
    return 0;
}

static void synthesize(ALSFrameDecoder *d, const ALSBlock *b, int32_t *x)
{
    ALSPredictor *p = &d->predictor;
    int i = 0;

    ff_als_predictor_start(p, b->order);
    /* Without history, the order grows with each sample. */
    for (; b->ra && i < FFMIN(b->order, b->length); i++) {
        x[i] -= (uint32_t)ff_als_predict(x + i, p->coef, i);
        ff_als_predictor_grow(p, d->dsp, b->parcor, i + 1);
    }
    if (i < b->length) {
        ff_als_predictor_grow(p, d->dsp, b->parcor, b->order);
        if (b->order >= MIN_ORDER16 && ff_als_coded_bits(d->config) - b->shift <= 16)
            i += synthesize16(d, x + i, b->order, b->length - i);
        ff_als_lpc_restore(d->dsp, x + i, p->coef, b->order, b->length - i);
    }
}

/**
 * Undo prediction and shift in one block.
 *
 * @param pair if the block is a difference, the first channel of its pair; else NULL
 */
static void restore_block(ALSFrameDecoder *d, const ALSChannel *ch, int index, const ALSChannel *pair)
{
    const ALSBlock *b = &ch->block[index];
    /* History that stands in for the channel's own during the block. */
    int borrowed = !b->ra && (pair || b->shift) ? b->order : 0;
    int32_t *x = ch->data + b->offset, saved[ALS_MAX_ORDER];

    if (b->constant)
        return;

    memcpy(saved, x - borrowed, borrowed * sizeof(*x));
    for (int i = b->offset - borrowed; i < b->offset; i++) {
        int32_t v = pair ? (int32_t)((uint32_t)pair[1].data[i] - pair[0].data[i]) : ch->data[i];

        ch->data[i] = v >> b->shift;
    }
    synthesize(d, b, x);
    memcpy(x - borrowed, saved, borrowed * sizeof(*x));

    if (b->shift)
        for (int i = 0, shift = b->shift, len = b->length; i < len; i++)
            x[i] = (uint32_t)x[i] << shift;
}

static void restore_pair(ALSFrameDecoder *d, const ALSChannel *pair)
{
    for (int index = 0; index < pair->nb_blocks; index++) {
        const ALSBlock *b = &pair->block[index];
        /* If both claim to be the difference, the first is. */
        int first_js = b->js, second_js = !first_js && pair[1].block[index].js;

        restore_block(d, &pair[0], index, first_js  ? pair : NULL);
        restore_block(d, &pair[1], index, second_js ? pair : NULL);
        if (first_js || second_js)
            ff_als_undo_difference(d->dsp, pair[second_js].data + b->offset,
                                   pair[first_js].data + b->offset, first_js, b->length);
    }
}

static void restore_lpc(ALSFrameDecoder *d)
{
    const ALSFrame *f = &d->frame;

    for (int ch = 0; ch < d->config->channels; ch++) {
        if (ff_als_starts_pair(f, d->config, ch))
            restore_pair(d, &f->ch[ch++]);
        else
            for (int index = 0; index < f->ch[ch].nb_blocks; index++)
                restore_block(d, &f->ch[ch], index, NULL);
    }
}

/** Samples of all channels that are interleaved together, so that the output stays in the cache. */
#define TILE 4096

static void interleave(const ALSFrameDecoder *d, void *dst)
{
    const ALSConfig *c = d->config;
    const int wide = c->bits > 16, shift = (16 << wide) - c->bits, len = d->frame.length;
    const ptrdiff_t channels = c->channels;
    /* The coder takes signed 8-bit audio for unsigned. */
    const unsigned flip = c->bits == 8 && c->msb_first ? 0x8000 : 0;
    int start = 0;

    if (channels == 2 && !flip && len >= ALS_DSP_STEP) {
        start = len & ~(ALS_DSP_STEP - 1);
        d->dsp->interleave2[wide](dst, d->output[c->chan_pos[0]], d->output[c->chan_pos[1]], shift, start);
    }
    for (int stop; start < len; start = stop) {
        stop = FFMIN(start + TILE / channels, len);
        for (int ch = 0; ch < channels; ch++) {
            const int32_t *src = d->output[ch];
            uint32_t *dst32 = (uint32_t *)dst + c->chan_pos[ch];
            uint16_t *dst16 = (uint16_t *)dst + c->chan_pos[ch];

            if (wide)
                for (int i = start; i < stop; i++)
                    dst32[i * channels] = (uint32_t)src[i] << shift;
            else
                for (int i = start; i < stop; i++)
                    dst16[i * channels] = (uint32_t)src[i] << shift ^ flip;
        }
    }
}

int ff_als_frame_restore(ALSFrameDecoder *d, void *dst)
{
    const ALSConfig *c = d->config;
    const ALSFrame *f = &d->frame;
    ALSReader *r = &d->reader;
    int history = history_length(c), ret;

    if (f->mcc && (ret = restore_mcc(d)) < 0)
        return ret;
    if (c->ltp)
        restore_ltp(d);
    if (!c->rlslms)
        restore_lpc(d);
    else if ((ret = ff_als_rlslms_restore(d->rlslms, f, &r->why)) < 0)
        return ret;

    if (c->floating) {
        if (f->ra)
            ff_als_float_reader_reset(d->floats);
        if ((ret = ff_als_float_read(d->floats, f, r->float_data, r->float_size, d->output, &r->why)) < 0)
            return ret;
    }
    interleave(d, dst);

    for (int ch = 0; ch < c->channels; ch++)
        memmove(f->ch[ch].data - history, f->ch[ch].data - history + f->length, history * sizeof(int32_t));
    return 0;
}
