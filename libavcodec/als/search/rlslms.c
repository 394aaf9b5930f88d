/*
 * MPEG-4 ALS encoder: planning of RLS-LMS frames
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

#include "libavutil/common.h"
#include "libavutil/mem.h"

#include "libavcodec/als/format/encdsp.h"
#include "libavcodec/als/rlslms/predictor.h"
#include "entropy.h"
#include "ltp.h"
#include "rlslms.h"

/** From this rate up, the same span of time takes markedly more samples. */
#define HIGH_RATE 88200

/** Short enough for the code parameters to follow the level, long enough for 17 s in a unit. */
#define FRAME_LENGTH 3072

/** At very low rates frames shrink to keep seek points this close, but the filters need some room to learn. */
#define MAX_UNIT_SECONDS 30
#define MIN_FRAME_LENGTH 1024

/* Neither changes the size by as much as 0.1%, unless sigma is 0. */
#define LAMBDA_START 99
#define SIGMA        2

/** Channels x samples in an RA unit, which the encoder holds in memory. */
#define MAX_UNIT_SAMPLES (1 << 24)

/** Shorter frames have empty low bits by chance too often to mention it. */
#define EMPTY_BITS_MIN_LENGTH 256

typedef struct Mode {
    int unit_seconds;   ///< the filters forget everything at each seek point
    int ltp;
    int lambda[2];      ///< below HIGH_RATE, and from there up
    ALSRLSParams params;
} Mode;

static const Mode modes[ALS_RLSLMS_MAX_MODE] = {
    { 10, 0, { 400, 1023 }, { .rls_order =  8, .nb_stages = 2,
                              .lms_order = { 128, 16 },     .mu = { 14, 16 } } },
    { 20, 0, { 500, 1023 }, { .rls_order = 16, .nb_stages = 2,
                              .lms_order = { 256, 32 },     .mu = { 16, 18 } } },
    { 30, 1, { 600, 1023 }, { .rls_order = 24, .nb_stages = 3,
                              .lms_order = { 448, 64, 16 }, .mu = { 18, 20, 26 } } },
};

/** Predicts the previous sample and no more, so a residual is one bit longer than a sample at most. */
static const ALSRLSParams safe_params = { .has_orders = 1 };

struct ALSRLSSearch {
    const ALSConfig *c;
    ALSRLSParams params;
    ALSRLSLMS *predictor;
    ALSLTPSearch *ltp;
    ALSEncDSPContext dsp;
    int constant_blocks;
    int exact;
    int safe;   ///< safe_params are in force
};

av_cold void ff_als_rlslms_settings(ALSSettings *s, int mode, int sample_rate, int channels)
{
    const Mode *m = &modes[mode - 1];
    const int64_t unit = FFMIN((int64_t)m->unit_seconds * sample_rate, MAX_UNIT_SAMPLES / channels);
    const int length   = av_clip64((int64_t)MAX_UNIT_SECONDS * sample_rate & ~7, MIN_FRAME_LENGTH,
                                   FRAME_LENGTH << (sample_rate >= HIGH_RATE));

    ff_als_default(&s->frame_length,    length);
    ff_als_default(&s->ra_distance,     av_clip64(unit / s->frame_length, 1, ALS_MAX_RA_DISTANCE));
    ff_als_default(&s->bgmc,            1);
    ff_als_default(&s->sub_blocks,      1);
    ff_als_default(&s->joint_stereo,    channels > 1);
    ff_als_default(&s->ltp,             m->ltp);
    ff_als_default(&s->constant_blocks, 1);
    ff_als_default(&s->chan_sort,       0);
    ff_als_default(&s->effort,          mode);

    /* These belong to forward prediction. */
    ff_als_default(&s->max_order,    ALS_RLSLMS_BLOCK_ORDER);
    ff_als_default(&s->adapt_order,  0);
    ff_als_default(&s->coef_table,   0);
    ff_als_default(&s->block_levels, 0);
    ff_als_default(&s->mcc,          0);
    ff_als_default(&s->low_bits,     0);
}

av_cold ALSRLSSearch *ff_als_rlslms_search_alloc(const ALSConfig *c, const ALSSettings *settings, int mode)
{
    ALSRLSSearch *s = av_mallocz(sizeof(*s));

    if (!s)
        return NULL;
    s->c               = c;
    s->constant_blocks = settings->constant_blocks;
    s->exact           = settings->effort > 1;
    ff_als_encdsp_init(&s->dsp);

    s->params              = modes[mode - 1].params;
    s->params.has_orders   = 1;
    s->params.lambda       = modes[mode - 1].lambda[c->sample_rate >= HIGH_RATE];
    s->params.lambda_start = LAMBDA_START;
    s->params.sigma        = SIGMA;

    s->predictor = ff_als_rlslms_alloc(c);
    if (c->ltp)
        s->ltp = ff_als_ltp_search_alloc(c);
    if (!s->predictor || (c->ltp && !s->ltp))
        ff_als_rlslms_search_free(&s);
    return s;
}

av_cold void ff_als_rlslms_search_free(ALSRLSSearch **search)
{
    if (!*search)
        return;
    ff_als_rlslms_free(&(*search)->predictor);
    ff_als_ltp_search_free(&(*search)->ltp);
    av_freep(search);
}

static int is_constant(const int32_t *values, int length)
{
    return !memcmp(values, values + 1, (length - 1) * sizeof(*values));
}

static int differ_by_constant(const int32_t *a, const int32_t *b, int length)
{
    for (int i = 1; i < length; i++)
        if (b[i] - a[i] != b[0] - a[0])
            return 0;
    return 1;
}

static int element_size(const ALSConfig *c, int first)
{
    return c->joint_stereo && first + 1 < c->channels ? 2 : 1;
}

/** Load an element's samples, and decide whether and how they are predicted. */
static void prepare_element(const ALSRLSSearch *s, ALSFrame *f, const int32_t *const *samples,
                            int first, const ALSRLSParams *params)
{
    const int count = element_size(s->c, first);
    const int32_t *a = samples[first], *b = samples[first + count - 1];
    const int bypass = s->constant_blocks && is_constant(a, f->length) && is_constant(b, f->length);
    const int mono   = count == 2 && !bypass && differ_by_constant(a, b, f->length);

    for (int n = first; n < first + count; n++) {
        ALSChannel *ch = &f->ch[n];

        memcpy(ch->data, samples[n], f->length * sizeof(*ch->data));
        ch->rls             = (ALSRLSExtension){ .mono = mono, .params = *params };
        ch->block->constant = bypass;
        ch->block->value    = bypass ? ch->data[0] : 0;
    }
}

/**
 * Choose the coding of an element's residuals.
 *
 * @return whether every block stays within two bits a sample of the raw audio
 */
static int code_element(ALSRLSSearch *s, ALSFrame *f, int first)
{
    const int count = element_size(s->c, first);
    const int bits  = ff_als_coded_bits(s->c);
    /* In a pair, one constant block holds residuals; two would be the samples. */
    int may_be_constant = s->constant_blocks && count == 2;
    int fits = 1;

    if (f->ch[first].block->constant)
        return 1;

    for (int n = first + count - 1; n >= first; n--) {
        int32_t *residual = f->ch[n].data;
        ALSBlock *b       = f->ch[n].block;

        if (may_be_constant && is_constant(residual, f->length) &&
            residual[0] == av_clip_intp2(residual[0], bits - 1)) {
            b->constant     = 1;
            b->value        = residual[0];
            may_be_constant = 0;
            continue;
        }
        b->order       = ALS_RLSLMS_BLOCK_ORDER;
        b->ltp.enabled = 0;
        if (s->ltp && !s->safe)
            ff_als_ltp_search(s->ltp, b, residual);
        fits &= ff_als_choose_codes(&s->dsp, s->c, b, residual, s->exact) <= f->length * (bits + 2) + 128;
    }
    return fits;
}

/** @return 1 if the plan is usable, 0 if the filters have diverged, or an error */
static int plan_frame(ALSRLSSearch *s, ALSFrame *f, const int32_t *const *samples, int reset)
{
    const ALSConfig *c = s->c;
    int ret, usable;

    for (int ch = 0; ch < c->channels; ch += element_size(c, ch))
        prepare_element(s, f, samples, ch, s->safe ? &safe_params : &s->params);
    f->ch[0].rls.present = reset;
    f->ch[0].rls.bits    = reset ? ALS_RLS_EXT_ALL : 0;

    if ((ret = ff_als_rlslms_remove(s->predictor, f)) < 0)
        return ret;
    usable = !ret;
    for (int ch = 0; ch < c->channels && (usable || s->safe); ch += element_size(c, ch))
        usable = code_element(s, f, ch);
    return usable;
}

static int has_empty_bits(const ALSConfig *c, const ALSFrame *f, const int32_t *const *samples)
{
    int32_t changes = 0;

    for (int ch = 0; ch < c->channels && !(changes & 1); ch++)
        for (int i = 1; i < f->length && !(changes & 1); i++)
            changes |= samples[ch][i] ^ samples[ch][0];
    return changes && !(changes & 1) && f->length >= EMPTY_BITS_MIN_LENGTH;
}

int ff_als_rlslms_search_frame(ALSRLSSearch *s, ALSFrame *f, const int32_t *const *samples, int first)
{
    const int reset = first || f->ra || s->safe;
    int ret;

    f->mcc = 0;
    for (int ch = 0; ch < s->c->channels; ch++)
        if ((ret = ff_als_frame_split(f, s->c, ch, 0)) < 0)
            return ret;

    /* A sudden change can throw the filters off. A reset discards the state that
     * the failed attempt has spoilt, so nothing has to be saved for a second one. */
    s->safe = 0;
    ret = plan_frame(s, f, samples, reset);
    if (!ret && !reset)
        ret = plan_frame(s, f, samples, 1);
    if (!ret) {
        s->safe = 1;
        ret = plan_frame(s, f, samples, 1);
    }
    if (ret < 0)
        return ret;
    return has_empty_bits(s->c, f, samples) ? ALS_RLSLMS_EMPTY_BITS : 0;
}
