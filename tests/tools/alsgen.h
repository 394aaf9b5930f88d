/*
 * Random ALS streams of legal syntax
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

/**
 * @file
 * Streams that no encoder would choose: every tool of the forward-adaptive
 * integer mode in random combinations, around random residuals. They stay
 * within what the MPEG reference decoder reads, which can so vouch for the audio.
 */

#ifndef TESTS_TOOLS_ALSGEN_H
#define TESTS_TOOLS_ALSGEN_H

#include <string.h>

#include "libavutil/avassert.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/lfg.h"
#include "libavutil/mem.h"
#include "libavcodec/als/format/frame.h"
#include "libavcodec/als/format/parcor.h"
#include "libavcodec/defs.h"
#include "libavcodec/mathops.h"

#define SYNTAX_MAX_FRAMES 40
#define SYNTAX_MAX_SIZE   (1 << 22)

typedef struct SyntaxStream {
    ALSConfig config;
    uint8_t *data;                        ///< the frames; free with av_free()
    int nb_frames;
    int offset[SYNTAX_MAX_FRAMES + 1];    ///< of each frame, with its unit size, and of the end
    int dependent[SYNTAX_MAX_FRAMES];     ///< the frame reads history from before its RA unit
    AVLFG random;
} SyntaxStream;

static inline int syntax_pick(SyntaxStream *s, int count)
{
    return av_lfg_get(&s->random) % count;
}

static inline void syntax_config(SyntaxStream *s)
{
    static const int rates[]  = { 1, 44100, 96000, 192000 };
    static const int orders[] = { 0, 1, 3, 10, 31, 130, ALS_MAX_ORDER };
    ALSConfig *c = &s->config;

    c->sample_rate     = rates[syntax_pick(s, FF_ARRAY_ELEMS(rates))];
    c->channels        = 1 + syntax_pick(s, 5);
    c->bits            = 8 + 8 * syntax_pick(s, 4);
    c->block_switching = syntax_pick(s, 4);
    c->frame_length    = syntax_pick(s, 4) ? 32 * (1 + syntax_pick(s, 40)) : 32;
    c->frame_length   -= c->block_switching ? 0 : syntax_pick(s, 32);
    c->samples         = c->frame_length * (8 + syntax_pick(s, 16));
    c->samples        += syntax_pick(s, c->frame_length);
    c->ra_distance     = syntax_pick(s, 5);
    c->ra_flag         = c->ra_distance ? syntax_pick(s, 2) : ALS_SIZES_NONE;
    c->max_order       = orders[syntax_pick(s, FF_ARRAY_ELEMS(orders))];
    c->adapt_order     = syntax_pick(s, 3) > 0;
    c->coef_table      = syntax_pick(s, 4);
    c->ltp             = syntax_pick(s, 2);
    c->bgmc            = syntax_pick(s, 2);
    c->sb_part         = syntax_pick(s, 2);
    c->joint_stereo    = c->channels > 1 && syntax_pick(s, 3);
    c->mcc             = c->channels > 1 && syntax_pick(s, 2);
    c->chan_sort       = c->channels > 1 && syntax_pick(s, 2);
    for (int i = 0; i < c->channels; i++)
        c->chan_pos[i] = (i + c->chan_sort) % c->channels;
}

static inline void syntax_predictor(SyntaxStream *s, const ALSConfig *c, ALSBlock *b)
{
    int highest = (1 << ff_als_order_bits(c, b->length, ALS_DIALECT_REFERENCE)) - 1;

    b->order = c->adapt_order ? syntax_pick(s, FFMIN(highest, c->max_order) + 1) : c->max_order;
    /* Small coefficients keep the direct form within 32 bits. */
    for (int k = 0; k < b->order; k++)
        b->parcor[k] = k < 4 ? syntax_pick(s, 128) - 64 : syntax_pick(s, 4) - 2;

    b->ltp.enabled = c->ltp && syntax_pick(s, 2);
    b->ltp.lag     = syntax_pick(s, 2) ? syntax_pick(s, ff_als_ltp_lags(c)) : syntax_pick(s, 20);
    b->ltp.lag    += ff_als_ltp_min_lag(b->order);
    for (int j = 0; j < 5; j++)
        b->ltp.gain[j] = j == 2 ? ff_als_ltp_center_gain[syntax_pick(s, 16)] : 8 * (syntax_pick(s, 21) - 10);
}

static inline void syntax_residuals(SyntaxStream *s, const ALSConfig *c, ALSBlock *b, int32_t *residual)
{
    int part_length, lowest = syntax_pick(s, ff_als_max_rice_param(c) - 3);

    b->log2_parts = c->bgmc && c->sb_part ? syntax_pick(s, 4) : c->bgmc || c->sb_part ? 2 * syntax_pick(s, 2) : 0;
    if (b->length % (1 << b->log2_parts) || b->length >> b->log2_parts < 3)
        b->log2_parts = 0;
    part_length = b->length >> b->log2_parts;

    for (int part = 0; part < 1 << b->log2_parts; part++) {
        int param = lowest + syntax_pick(s, 3), sx = syntax_pick(s, 16);

        b->param[part] = c->bgmc ? 16 * param + sx : param;
        for (int i = 0; i < part_length; i++) {
            /* A few are large enough for a long prefix or a tail. */
            int bits = param + (syntax_pick(s, 50) ? 1 : 7);

            *residual++ = sign_extend(av_lfg_get(&s->random), FFMIN(bits, 32));
        }
    }
    if (ff_als_start_values(b))
        residual[-b->length] = sign_extend(av_lfg_get(&s->random), c->bits);
}

/** Masters have higher numbers at odd stages and lower ones at even stages, so there is no cycle. */
static inline void syntax_mcc(SyntaxStream *s, const ALSConfig *c, ALSMCC *mcc, int ch)
{
    mcc->nb_stages = syntax_pick(s, 6);
    for (int i = 0; i < mcc->nb_stages; i++) {
        ALSMCCStage *stage = &mcc->stage[i];

        stage->master = i & 1 ? ch + syntax_pick(s, c->channels - ch) : syntax_pick(s, ch + 1);
        stage->lag    = ALS_MCC_MIN_LAG + syntax_pick(s, ff_als_mcc_lags(c));
        stage->lag   *= syntax_pick(s, 3) - 1;
        for (int j = 0; j < 6; j++)
            stage->weight[j] = syntax_pick(s, 32);
    }
}

static inline void syntax_frame(SyntaxStream *s, const ALSConfig *c, ALSFrame *f)
{
    uint32_t bs_info = 0;

    f->mcc = c->mcc && (!c->joint_stereo || syntax_pick(s, 2));
    for (int ch = 0, second = 0; ch < c->channels; ch++) {
        if (c->block_switching && !second && (!f->mcc || !ch))
            bs_info = av_lfg_get(&s->random) & UINT32_MAX << (32 - (4 << c->block_switching));
        av_assert0(ff_als_frame_split(f, c, ch, bs_info) >= 0);

        for (int i = 0; i < f->ch[ch].nb_blocks; i++) {
            ALSBlock *b = &f->ch[ch].block[i];

            b->constant = !syntax_pick(s, 8);
            b->value    = syntax_pick(s, 2) ? sign_extend(av_lfg_get(&s->random), c->bits) : 0;
            b->shift    = syntax_pick(s, 4) ? 0 : 1 + syntax_pick(s, 16);
            b->js       = !syntax_pick(s, 3);
            syntax_predictor(s, c, b);
            syntax_residuals(s, c, b, f->ch[ch].data + b->offset);
            syntax_mcc(s, c, &b->mcc, ch);
        }
        second = !second && ff_als_starts_pair(f, c, ch);
    }
}

/** Make the frames for s->config, as if it were c. */
static inline void syntax_frames(SyntaxStream *s, const ALSConfig *c)
{
    int size = 0, unit_start = 0;
    ALSEncDSPContext dsp;
    ALSFrame f;

    ff_als_encdsp_init(&dsp);
    s->nb_frames = (c->samples + c->frame_length - 1) / c->frame_length;
    s->data      = av_mallocz(SYNTAX_MAX_SIZE + AV_INPUT_BUFFER_PADDING_SIZE);
    av_assert0(s->data && s->nb_frames <= SYNTAX_MAX_FRAMES && ff_als_frame_alloc(&f, c, 0) >= 0);

    for (int i = 0; i < s->nb_frames; i++) {
        int index = c->ra_distance ? i % c->ra_distance : i, ret;

        s->offset[i] = size;
        f.length     = FFMIN(c->frame_length, c->samples - i * c->frame_length);
        f.ra         = c->ra_distance && !index;
        if (f.ra && c->ra_flag == ALS_SIZES_IN_FRAMES)
            unit_start = size += 4;

        syntax_frame(s, c, &f);
        s->dependent[i] = ff_als_frame_is_dependent(c, &f, index * c->frame_length);
        ret = ff_als_frame_write(&dsp, c, &f, s->data + size, SYNTAX_MAX_SIZE - size);
        av_assert0(ret > 0);
        size += ret;
        if (unit_start)
            AV_WB32(s->data + unit_start - 4, size - unit_start);
    }
    s->offset[s->nb_frames] = size;
    memset(s->data + size, 0, AV_INPUT_BUFFER_PADDING_SIZE);
    ff_als_frame_free(&f);
}

static inline void syntax_make(SyntaxStream *s, unsigned seed)
{
    memset(s, 0, sizeof(*s));
    av_lfg_init(&s->random, seed);
    syntax_config(s);
    syntax_frames(s, &s->config);
}

/**
 * A stream with opt_order as wide as the standard's text has it. With blocks of
 * 136 samples that is 4 bits, where the reference has 5 unless max_order is
 * below 16; so the frames are written for max_order 15 and declared as 20.
 */
static inline void syntax_make_text_dialect(SyntaxStream *s, unsigned seed)
{
    ALSConfig c = {
        .sample_rate = 48000, .samples = 136 * SYNTAX_MAX_FRAMES, .channels = 2, .bits = 16,
        .frame_length = 136, .ra_distance = 4, .adapt_order = 1, .max_order = 15, .sb_part = 1,
    };

    memset(s, 0, sizeof(*s));
    av_lfg_init(&s->random, seed);
    syntax_frames(s, &c);
    s->config           = c;
    s->config.max_order = 20;
}

#endif /* TESTS_TOOLS_ALSGEN_H */
