/*
 * MPEG-4 ALS RLS-LMS prediction: channel pairs and resets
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

#include "cascade.h"
#include "predictor.h"

struct ALSRLSLMS {
    ALSCascade *cascade;
    int channels, joint_stereo;
    int mono;                   ///< mono_block of the latest predicted pair, whichever it was
    int has_mono;               ///< there has been such a pair
    ALSRLSParams first_params;
    int reordered;              ///< the orders have been other than those of first_params
    ALSRLSState state[];
};

av_cold ALSRLSLMS *ff_als_rlslms_alloc(const ALSConfig *c)
{
    ALSRLSLMS *s = av_mallocz(sizeof(*s) + c->channels * sizeof(*s->state));

    if (!s)
        return NULL;
    s->channels     = c->channels;
    s->joint_stereo = c->joint_stereo;
    s->cascade      = ff_als_cascade_alloc();
    if (!s->cascade)
        av_freep(&s);
    return s;
}

av_cold void ff_als_rlslms_free(ALSRLSLMS **s)
{
    if (!*s)
        return;
    ff_als_rlslms_reset(*s);
    av_free((*s)->cascade);
    av_freep(s);
}

void ff_als_rlslms_reset(ALSRLSLMS *s)
{
    for (int ch = 0; ch < s->channels; ch++)
        ff_als_rls_state_free(&s->state[ch]);
    s->mono = s->has_mono = s->reordered = s->first_params.has_orders = 0;
}

int ff_als_rlslms_inherit(ALSRLSLMS *s, const ALSRLSLMS *earlier)
{
    if (s->reordered)
        return 0;
    for (int ch = 0; ch < s->channels; ch++)
        if (ff_als_rls_state_inherit(&s->state[ch], &earlier->state[ch]) < 0)
            return 0;
    if (!s->has_mono)
        s->mono = earlier->mono;
    return 1;
}

static void follow_orders(ALSRLSLMS *s, const ALSRLSParams *p)
{
    const ALSRLSParams *first = &s->first_params;

    if (!first->has_orders)
        s->first_params = *p;
    s->reordered |= p->rls_order != first->rls_order || p->nb_stages != first->nb_stages ||
                    memcmp(p->lms_order, first->lms_order, p->nb_stages * sizeof(*p->lms_order));
}

static int is_complete(const ALSRLSParams *p)
{
    for (int j = 0; j < p->nb_stages; j++)
        if (!p->mu[j])
            return 0;
    return p->has_orders && (!p->rls_order || p->lambda);
}

/**
 * Convert a single channel or a pair. The extension of its last block counts.
 *
 * @return as ff_als_rlslms_remove(), or AVERROR_INVALIDDATA
 */
static int convert_element(ALSRLSLMS *s, const ALSFrame *f, int first, int count, int start, int encode)
{
    const ALSChannel *ch = &f->ch[first];
    const ALSRLSExtension *ext = &ch[count - 1].rls;
    const ALSRLSParams *params = &ext->params;
    const int bypass = ch[0].block->constant && ch[count - 1].block->constant;
    const int pair   = count == 2, joint = pair && !ext->mono;
    ALSRLSState *state = &s->state[first];
    ALSCascadeJob job = { .channels = 1 + joint, .length = f->length, .start = start, .encode = encode };
    int ret;

    follow_orders(s, params);
    for (int n = 0; n < count; n++) {
        if ((ret = ff_als_rls_state_reserve(&state[n], params)) < 0)
            return ret;
        if (start)
            ff_als_rls_state_reset(&state[n], params);
        else if (pair && (bypass || ext->mono != s->mono))
            ff_als_rls_state_reset_matrix(&state[n], params);
    }
    if (bypass)
        return 0;
    if (!is_complete(params))
        return AVERROR_INVALIDDATA;
    if (pair) {
        s->mono     = ext->mono;
        s->has_mono = 1;
    }

    for (int n = 0; n < job.channels; n++) {
        /* Every joint pair works on the matrices of the stream's first pair. */
        ALSRLSState *owner = joint ? &s->state[n] : state;

        if ((ret = ff_als_rls_state_reserve(owner, params)) < 0)
            return ret;
        job.state[n]  = &state[n];
        job.matrix[n] = owner->matrix;
        job.data[n]   = ch[n].data;
    }

    /* With mono_block, the second block is second minus first, not predicted. */
    if (pair && !joint && encode)
        for (int i = 0; i < f->length; i++)
            ch[1].data[i] -= (uint32_t)ch[0].data[i];
    ret = ff_als_cascade_run(s->cascade, params, &job);
    if (pair && !joint && !encode)
        for (int i = 0; i < f->length; i++)
            ch[1].data[i] += (uint32_t)ch[0].data[i];
    return ret;
}

static int convert_frame(ALSRLSLMS *s, const ALSFrame *f, int encode)
{
    int latest_bits = 0, overflow = 0;

    for (int first = 0, count; first < s->channels; first += count) {
        int ret;

        count = s->joint_stereo && first + 1 < s->channels ? 2 : 1;
        for (int ch = first; ch < first + count; ch++)
            if (f->ch[ch].rls.present)
                latest_bits = f->ch[ch].rls.bits;

        ret = convert_element(s, f, first, count, f->ra || latest_bits == ALS_RLS_EXT_ALL, encode);
        if (ret < 0)
            return ret;
        overflow |= ret;
    }
    return overflow;
}

int ff_als_rlslms_restore(ALSRLSLMS *s, const ALSFrame *f, const char **why)
{
    int ret = convert_frame(s, f, 0);

    if (ret == AVERROR_INVALIDDATA)
        return ff_als_damaged(why, "RLS-LMS parameters used before they are sent");
    return FFMIN(ret, 0);
}

int ff_als_rlslms_remove(ALSRLSLMS *s, const ALSFrame *f)
{
    return convert_frame(s, f, 1);
}
