/*
 * MPEG-4 ALS decoder: threads across random-access units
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
 * Each packet of a batch is decoded on the guess that it begins an RA unit which
 * needs nothing earlier. A job whose guess was wrong, or that failed, is decoded
 * again in its turn, so the output never depends on the number of threads.
 */

#include "dec.h"

#define JOBS_PER_THREAD  4
#define BYTES_PER_THREAD (16 << 20) ///< of output and state, at which a batch stops growing
#define MAX_JOB_BYTES    (64 << 20)
#define TURN_SAMPLES     (1 << 15)  ///< of all channels, after which a thread moves on to another job

static int64_t unit_length(const ALSConfig *c)
{
    return c->frame_length * c->ra_distance;
}

static int can_run_ahead(const AVCodecContext *avctx, const ALSJob *job)
{
    const ALSDecContext *s = avctx->priv_data;
    int64_t samples = ff_als_job_expected(s, job);

    /* A unit has to leave a complete history for the next. */
    return avctx->active_thread_type && unit_length(&s->config) > s->config.max_order &&
           job->pkt.size && !job->pkt.cut &&
           samples <= FFMIN(MAX_JOB_BYTES / s->sample_size, (int64_t)job->piece_length * ALS_MAX_PIECES) &&
           !av_packet_get_side_data(job->avpkt, AV_PKT_DATA_NEW_EXTRADATA, NULL);
}

int ff_als_batch_wants_more(const AVCodecContext *avctx)
{
    const ALSDecContext *s = avctx->priv_data;
    const ALSConfig *c = &s->config;
    const ALSJob *last;
    int64_t bytes;

    if (!s->nb_jobs)
        return 1;
    last = s->job[s->nb_jobs - 1];
    if (!can_run_ahead(avctx, last) || ff_als_job_expected(s, last) % unit_length(c) ||
        (s->dec && s->dec->index && !s->dec->ended))
        return 0;

    bytes = ff_als_job_expected(s, last) * s->sample_size +
            c->channels * (c->frame_length * sizeof(int32_t) + ALS_MAX_BLOCKS * sizeof(ALSBlock));
    return s->nb_jobs < FFMIN(JOBS_PER_THREAD * avctx->thread_count, ALS_MAX_JOBS) &&
           s->nb_jobs * bytes < (int64_t)BYTES_PER_THREAD * avctx->thread_count;
}

static void take_turn(const ALSDecContext *s, ALSJob *job)
{
    ALSPacketDecoder *d = job->ahead;
    int64_t stop = d->done + TURN_SAMPLES / s->config.channels;

    while (job->state == ALS_JOB_RUNNING && d->done < stop) {
        if (d->done >= job->allocated || ff_als_packet_decode_frame(d, ff_als_job_output(s, job, d->done)) < 0)
            job->state = ALS_JOB_SERIAL;
        else if (ff_als_packet_finished(d))
            job->state = ALS_JOB_DECODED;
    }
}

/** The threads take turns at the jobs, which so end together however few they are. */
static int work(AVCodecContext *avctx, void *arg, int jobnr, int threadnr)
{
    ALSDecContext *s = avctx->priv_data;

    for (;;) {
        unsigned first = atomic_load_explicit(&s->turn, memory_order_relaxed);
        ALSJob *job = NULL;

        for (int i = 0; i < s->nb_jobs && !job; i++) {
            unsigned index = (first + i) % s->nb_jobs;

            if (!atomic_exchange_explicit(&s->job[index]->taken, 1, memory_order_acquire)) {
                job = s->job[index];
                atomic_store_explicit(&s->turn, index + 1, memory_order_relaxed);
            }
        }
        /* Whoever holds a job comes back for it. */
        if (!job)
            return 0;
        take_turn(s, job);
        if (job->state == ALS_JOB_RUNNING)
            atomic_store_explicit(&job->taken, 0, memory_order_release);
    }
}

int ff_als_batch_run(AVCodecContext *avctx)
{
    ALSDecContext *s = avctx->priv_data;
    int64_t position = s->dec && !s->dec->ended ? s->dec->position : 0;
    int ret;

    if (s->nb_jobs < 2)
        return 0;

    for (int i = 0; i < s->nb_jobs; i++) {
        ALSJob *job = s->job[i];

        atomic_store_explicit(&job->taken, 1, memory_order_relaxed);
        if (!can_run_ahead(avctx, job))
            continue;
        if (!job->ahead && !(job->ahead = ff_als_packet_decoder_alloc(&s->config, &s->dsp)))
            return AVERROR(ENOMEM);
        if ((ret = ff_als_job_reserve(avctx, job, ff_als_job_expected(s, job))) < 0)
            return ret;

        ff_als_packet_decoder_reset(job->ahead);
        job->ahead->known               = 0;
        job->ahead->position            = job->guessed_position = position;
        job->ahead->core.reader.dialect = job->guessed_dialect  =
            s->dec ? s->dec->core.reader.dialect : ALS_DIALECT_REFERENCE;
        ff_als_packet_start(job->ahead, &job->pkt);
        position += ff_als_job_expected(s, job);

        job->state = ALS_JOB_RUNNING;
        atomic_store_explicit(&job->taken, 0, memory_order_relaxed);
    }
    return avctx->execute2(avctx, work, NULL, NULL, FFMIN(avctx->thread_count, s->nb_jobs));
}

/** Parameters that a unit did not need, and so did not send, are still in force after it. */
static void inherit(ALSRLSParams *params, const ALSRLSParams *earlier)
{
    if (!params->lambda) {
        params->lambda_start = earlier->lambda_start;
        params->lambda       = earlier->lambda;
    }
    for (int i = 0; i < ALS_RLS_MAX_STAGES; i++)
        if (!params->mu[i])
            params->mu[i] = earlier->mu[i];
}

int ff_als_batch_adopt(ALSDecContext *s, ALSJob *job)
{
    const ALSPacketDecoder *d = s->dec;

    if (job->state != ALS_JOB_DECODED || d->index || d->position != job->guessed_position ||
        d->core.reader.dialect != job->guessed_dialect)
        return 0;
    /* Part of a unit may not have replaced all the history. */
    if (job->ahead->known <= s->config.max_order && !job->ahead->ended)
        return 0;
    if (s->config.rlslms && !ff_als_rlslms_inherit(job->ahead->core.rlslms, d->core.rlslms))
        return 0;

    inherit(&job->ahead->core.reader.rls, &d->core.reader.rls);
    FFSWAP(ALSPacketDecoder *, s->dec, job->ahead);
    return 1;
}
