/*
 * MPEG-4 ALS RLS-LMS predictor: the filter cascade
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
 * The cascade of 6.5: the previous sample, an RLS filter and up to seven NLMS
 * filters, each of which predicts the error of the one before, and a combiner
 * that weighs their predictions. Predictions and errors have four fractional
 * bits; histories hold whole numbers. Arithmetic wraps, and shift counts are
 * taken modulo 64.
 */

#include <string.h>

#include "libavutil/common.h"
#include "libavutil/mem.h"
#include "libavutil/mem_internal.h"

#include "libavcodec/mathops.h"

#include "cascade.h"
#include "dsp.h"
#include "stage.h"

#define MATRIX_LIMIT     (INT64_C(1) << 62)
#define COMBINER_UNIT    16777
#define START_RLS_LENGTH 301    /* samples after a reset that use lambda_start */

typedef struct Channel {
    ALSRLSFilter rls;
    ALSStage stage[ALS_RLS_MAX_STAGES];
    int32_t share[2];       ///< the combiner's weights that never adapt
    int32_t previous;
    int64_t rls_sum;        ///< RLS weights times history, for the coming sample
    int32_t rls_error;      ///< for the pending adaptation
    int     symmetric;      ///< the matrix is; it may not be after a change of order
} Channel;

struct ALSCascade {
    Channel channel[2];
    int32_t rls_history[2 * ALS_STAGE_RUN + 2 * ALS_RLS_STRIDE];  ///< interleaved for a pair
    ALSRLSLMSDSPContext dsp;
    ALSRLSLambda lambda;
    int rls_order, stages, combiner_step;
    int overflow;
};

static void clear_matrix(ALSRLSFilter *f)
{
    memset(f->matrix, 0, f->order * sizeof(*f->matrix));
    for (int i = 0; i < f->order; i++)
        f->matrix[i][i] = ALS_RLS_INITIAL;
    f->matrix_bits = als_bit_length(ALS_RLS_INITIAL);
}

static void measure_matrix(ALSRLSFilter *f)
{
    uint64_t magnitude = 0;

    for (int i = 0; i < f->order; i++)
        for (int j = 0; j <= i; j++)
            magnitude |= FFABS(f->matrix[j][i]);
    f->matrix_bits = als_bit_length(magnitude);
}

/** Bring the tiles above the diagonal up to date. */
static void complete_matrix(const ALSCascade *c, Channel *ch)
{
    ALSRLSFilter *f = &ch->rls;

    if (!ch->symmetric || c->dsp.rls_project_lower == c->dsp.rls_project)
        return;
    for (int i = ALS_RLS_TILE; i < f->order; i++)
        for (int j = 0; j < (i & -ALS_RLS_TILE); j++)
            f->matrix[j][i] = f->matrix[i][j];
}

/** The matrix update for any input. An overflow restarts the matrix part-way. */
static av_noinline void update_matrix_checked(ALSRLSFilter *f, int lambda)
{
    const int shift = als_rls_update_shift(f);

    for (int i = 0; i < f->order; i++) {
        for (int j = 0; j <= i; j++) {
            const int64_t p = (uint64_t)f->matrix[j][i] - (f->gain[i] * f->v[j] >> shift);

            if (p >= MATRIX_LIMIT - 1 || p <= -MATRIX_LIMIT) {
                clear_matrix(f);
                break;
            }
            f->matrix[j][i] = f->matrix[i][j] = p + p / lambda;
        }
    }
    measure_matrix(f);
}

/** The reciprocal of 1 + h'Ph, scaled for rls_gain(), from the dot product of rls_project(). */
static av_always_inline int32_t gain_factor(ALSRLSFilter *f, int64_t z)
{
    int scale = als_bit_length(FFABS(z)), excess;

    /* A short z keeps its length as its scale, where the standard's text has 0. */
    if (scale > 28) {
        scale -= 28;
        z = als_halve(als_shift_left(z, 33 - scale));
    } else {
        z = als_shift_left(z, 32);
    }
    excess  = z > 0 ? FFMAX(als_bit_length(z) - 29, 0) : 0;
    z     >>= excess;
    scale  += excess + f->v_scale;

    if (scale <= 60)
        z = (uint64_t)z + als_shift_left(1, 60 - scale);
    else
        clear_matrix(f);

    if (!z || scale < -4)
        return 1 << 30;
    if (scale <= 28)
        return als_shift_left((INT64_C(1) << 62) / z, 28 - scale);
    /* Above a scale of 60, a negative z is far from -1: the quotient fits. */
    return als_shift_left(1, 90 - scale) / z;
}

/**
 * Predict one sample, convert between it and its residual, and adapt the
 * combiner. The filters' adaptation is left pending.
 */
static av_always_inline int32_t convert_sample(ALSCascade *c, Channel *ch, int32_t *rls_history,
                                               int32_t in, int encode, int adapt_lms)
{
    const int32_t base = ch->previous * 16U;
    const int32_t rls  = av_clip64(ch->rls_sum >> 12, -(1 << 30), (1 << 30) - 1);
    const int stages   = c->stages;
    uint64_t sum = MUL64(ch->share[0], base) + (uint64_t)MUL64(ch->share[1], rls);
    int32_t y[ALS_RLS_MAX_STAGES], prediction, sample, error, sign, step;
    int64_t combined;

    for (int j = 0; j < stages; j++) {
        y[j] = als_stage_prediction(&ch->stage[j]);
        sum += MUL64(ch->stage[j].share, y[j]);
    }
    combined   = (int64_t)sum >> 24;
    prediction = (int32_t)(combined + 8) >> 4;
    sample     = encode ? in : (int32_t)((uint32_t)in + prediction);
    if (encode)
        c->overflow |= combined < INT32_MIN || combined > INT32_MAX - 8;
    ch->previous = sample;

    sign  = FFDIFFSIGN((int32_t)(sample * 16U), combined);
    step  = sign ? c->combiner_step : 0;
    error = sample * 16U - base;
    rls_history[c->rls_order] = error >> 4;
    ch->rls_error = error = (uint32_t)error - rls;

    for (int j = 0; j < stages; j++) {
        ALSStage *s = &ch->stage[j];
        /* A prediction of zero counts as having the right sign. */
        const int32_t shrink = y[j] * sign >> 31;

        if (s->share != (INT32_MAX ^ shrink))
            s->share += (uint32_t)((step ^ shrink) - shrink);
        s->input = error >> 4;
        error    = (uint32_t)error - y[j];
        if (adapt_lms)
            als_stage_set_step(s, error);
    }
    return encode ? (int32_t)((uint32_t)in - prediction) : sample;
}

static av_always_inline void update_matrix(const ALSCascade *c, Channel *ch)
{
    ALSRLSFilter *f = &ch->rls;

    if (ch->symmetric && f->matrix_bits <= ALS_RLS_NARROW_BITS &&
        als_rls_update_shift(f) >= ALS_RLS_NARROW_SHIFT) {
        c->dsp.rls_update_narrow(f, &c->lambda);
    } else if (ch->symmetric && f->matrix_bits <= ALS_RLS_WIDE_BITS && c->lambda.value > 1) {
        c->dsp.rls_update_wide(f, &c->lambda);
    } else {
        complete_matrix(c, ch);
        update_matrix_checked(f, c->lambda.value);
        ch->symmetric = 1;
    }
}

/**
 * Run for at most ALS_STAGE_RUN samples.
 *
 * The RLS adaptation is one long chain of dependent steps. It is spread between
 * the NLMS kernels and the other channel's steps, so that they overlap: each
 * division is followed by a kernel that does not need its result.
 */
static av_always_inline void run(ALSCascade *c, const ALSCascadeJob *job, int channels,
                                 int first, int count, int adapt_lms)
{
    const int use_rls = c->rls_order > 0;
    const int stages  = adapt_lms ? c->stages : 0;
    Channel *ch = c->channel;

    /* The second channel's sum is formed before the newest entry of its history,
     * the first channel's sample, is known. That entry counts as zero until then. */
    memset(c->rls_history + c->rls_order, 0, (count * channels + 1) * sizeof(int32_t));
    for (int n = 0; n < channels; n++) {
        ch[n].rls_sum = 0;
        for (int i = 0; i < c->rls_order; i++)
            ch[n].rls_sum += MUL64(ch[n].rls.weight[i], c->rls_history[n + i]);
        for (int j = 0; j < stages; j++)
            ff_als_stage_begin_run(&ch[n].stage[j]);
    }

    for (int pos = 0; pos < count; pos++) {
        int32_t *rls_history = c->rls_history + pos * channels;
        int64_t dot[2] = { 0 };

        for (int n = 0; n < channels; n++) {
            int32_t *data = job->data[n] + first + pos;

            if (n && use_rls)
                ch[n].rls_sum += MUL64(ch[n].rls.weight[c->rls_order - 1], rls_history[c->rls_order]);
            *data = convert_sample(c, &ch[n], rls_history + n, *data, job->encode, adapt_lms);
            if (use_rls)
                dot[n] = ch[n].symmetric ? c->dsp.rls_project_lower(&ch[n].rls, rls_history + n)
                                         : c->dsp.rls_project      (&ch[n].rls, rls_history + n);
        }
        for (int n = 0; n < channels; n++) {
            const int32_t factor = use_rls ? gain_factor(&ch[n].rls, dot[n]) : 0;

            for (int j = 0; j < stages; j++)
                als_stage_adapt(&ch[n].stage[j], &c->dsp);
            if (use_rls)
                ch[n].rls_sum = c->dsp.rls_gain(&ch[n].rls, factor, ch[n].rls_error >> 3,
                                                rls_history + channels + n);
        }
        for (int n = 0; n < channels && use_rls; n++)
            update_matrix(c, &ch[n]);
    }

    memmove(c->rls_history, c->rls_history + count * channels, c->rls_order * sizeof(int32_t));
    for (int n = 0; n < channels; n++)
        for (int j = 0; j < stages; j++)
            ff_als_stage_end_run(&ch[n].stage[j], count);
}

static void load_matrix(Channel *ch, const int64_t *matrix, int order)
{
    ALSRLSFilter *f = &ch->rls;

    memset(f->matrix, 0, sizeof(f->matrix));
    ch->symmetric = 1;
    for (int i = 0; i < order; i++) {
        for (int j = 0; j < order; j++) {
            f->matrix[j][i] = matrix[i * order + j];
            ch->symmetric  &= matrix[i * order + j] == matrix[j * order + i];
        }
    }
    f->order = order;
    measure_matrix(f);
}

static void load_channel(Channel *ch, const ALSRLSState *state, const ALSRLSParams *params)
{
    int offset = 1 + params->rls_order;

    ch->previous = state->history[0];
    memset(ch->rls.v,      0, sizeof(ch->rls.v));
    memset(ch->rls.gain,   0, sizeof(ch->rls.gain));
    memset(ch->rls.weight, 0, sizeof(ch->rls.weight));
    memcpy(ch->rls.weight, state->weight + 1, params->rls_order * sizeof(int32_t));

    for (int j = 0; j < params->nb_stages; j++) {
        ff_als_stage_load(&ch->stage[j], state->weight + offset, state->history + offset,
                          params->lms_order[j], params->mu[j]);
        offset += params->lms_order[j];
    }

    ch->share[0] = state->weight[offset];
    ch->share[1] = state->weight[offset + 1];
    for (int j = 0; j < params->nb_stages; j++)
        ch->stage[j].share = state->weight[offset + 2 + j];
}

static void store_channel(const Channel *ch, ALSRLSState *state, int64_t *matrix, int stages)
{
    const int order = ch->rls.order;
    int offset = 1 + order;

    state->history[0] = ch->previous;
    memcpy(state->weight + 1, ch->rls.weight, order * sizeof(int32_t));
    for (int i = 0; i < order; i++)
        for (int j = 0; j < order; j++)
            matrix[i * order + j] = ch->rls.matrix[j][i];

    for (int j = 0; j < stages; j++) {
        ff_als_stage_store(&ch->stage[j], state->weight + offset, state->history + offset);
        offset += ch->stage[j].order;
    }
    for (int j = 0; j < stages; j++)
        state->weight[offset + 2 + j] = ch->stage[j].share;
}

int ff_als_cascade_run(ALSCascade *c, const ALSRLSParams *params, const ALSCascadeJob *job)
{
    const size_t rls_history_size = params->rls_order * sizeof(int32_t);
    const int lambda_switch = job->start ? START_RLS_LENGTH     : 0;
    const int lms_start     = job->start ? job->length / 32 + 1 : 0;

    c->rls_order     = params->rls_order;
    c->stages        = params->nb_stages;
    c->combiner_step = params->sigma * COMBINER_UNIT;
    c->overflow      = 0;
    memcpy(c->rls_history, job->state[0]->history + 1, rls_history_size);
    for (int n = 0; n < job->channels; n++) {
        load_matrix(&c->channel[n], job->matrix[n], params->rls_order);
        load_channel(&c->channel[n], job->state[n], params);
    }

    for (int first = 0, end; first < job->length; first = end) {
        end = FFMIN(first + ALS_STAGE_RUN, job->length);
        if (first < lambda_switch)
            end = FFMIN(end, lambda_switch);
        if (first < lms_start)
            end = FFMIN(end, lms_start);
        if (params->rls_order)
            ff_als_rls_lambda_init(&c->lambda, first < lambda_switch ? params->lambda_start
                                                                     : params->lambda);
        if (job->channels == 2)
            run(c, job, 2, first, end - first, first >= lms_start);
        else
            run(c, job, 1, first, end - first, first >= lms_start);
    }

    memcpy(job->state[0]->history + 1, c->rls_history, rls_history_size);
    for (int n = 0; n < job->channels; n++) {
        complete_matrix(c, &c->channel[n]);
        store_channel(&c->channel[n], job->state[n], job->matrix[n], params->nb_stages);
    }
    return c->overflow;
}

av_cold ALSCascade *ff_als_cascade_alloc(void)
{
    ALSCascade *c = av_mallocz(sizeof(*c));

    if (c)
        ff_als_rlslms_dsp_init(&c->dsp);
    return c;
}
