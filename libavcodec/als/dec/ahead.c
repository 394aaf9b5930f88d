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
 * Packets are decoded as they come, each on the guess that it begins an RA unit
 * which needs nothing earlier. A job whose guess was wrong, or that failed, is
 * decoded again in its turn, so the output never depends on the number of threads.
 */

#include "codec.h"

#define SMALL_JOB_BYTES  (1 << 16)  ///< up to this size a thread gets four jobs, else two
#define BYTES_PER_THREAD (16 << 20) ///< of output and state, at which no more jobs are taken
#define MAX_JOB_BYTES    (64 << 20)
#define TURN_SAMPLES     (1 << 13)  ///< of all channels, after which a thread may move on to another job

static int64_t unit_length(const ALSConfig *c)
{
    return c->frame_length * c->ra_distance;
}

static int can_run_ahead(const ALSDecContext *s, const ALSJob *job)
{
    int64_t samples = ff_als_job_expected(s, job);

    /* A unit has to leave a complete history for the next. */
    return s->threads > 1 && unit_length(&s->config) > s->config.max_order &&
           job->pkt.size && !job->pkt.cut &&
           samples <= FFMIN(MAX_JOB_BYTES / s->sample_size, (int64_t)job->piece_length * ALS_MAX_PIECES) &&
           !av_packet_get_side_data(job->avpkt, AV_PKT_DATA_NEW_EXTRADATA, NULL);
}

int ff_als_ahead_wants_more(const ALSDecContext *s)
{
    const ALSConfig *c = &s->config;
    const ALSJob *last;
    int64_t bytes;

    if (!s->nb_jobs)
        return 1;
    last = s->job[s->nb_jobs - 1];
    if (!can_run_ahead(s, last) || ff_als_job_expected(s, last) % unit_length(c) ||
        (s->dec && s->dec->index && !s->dec->ended))
        return 0;

    bytes = ff_als_job_expected(s, last) * s->sample_size +
            c->channels * (c->frame_length * sizeof(int32_t) + ALS_MAX_BLOCKS * sizeof(ALSBlock));
    return s->nb_jobs < FFMIN((bytes <= SMALL_JOB_BYTES ? 4 : 2) * s->threads, ALS_MAX_JOBS) &&
           s->nb_jobs * bytes < (int64_t)BYTES_PER_THREAD * s->threads;
}

static int64_t take_turn(void *opaque, FFWorkersJob *work, int thread)
{
    const ALSDecContext *s = opaque;
    ALSJob *job = (ALSJob *)work;
    ALSPacketDecoder *d = job->ahead;
    const int64_t stop = d->done + TURN_SAMPLES / s->config.channels;

    do {
        if (d->done >= job->allocated || ff_als_packet_decode_frame(d, ff_als_job_output(s, job, d->done)) < 0)
            return 0;
        job->decoded = ff_als_packet_finished(d);
    } while (!job->decoded && d->done < stop);
    return job->decoded ? 0 : FFMAX(ff_als_job_expected(s, job) - d->done, 1);
}

av_cold int ff_als_ahead_init(AVCodecContext *avctx)
{
    ALSDecContext *s = avctx->priv_data;

    s->threads = ff_workers_count_slices(avctx);
    return ff_workers_alloc(&s->workers, s->threads, take_turn, s);
}

int ff_als_ahead_start(AVCodecContext *avctx)
{
    ALSDecContext *s = avctx->priv_data;
    ALSJob *job = s->job[s->nb_jobs - 1];
    int ret;

    if (!can_run_ahead(s, job) || (s->nb_jobs == 1 && !ff_als_ahead_wants_more(s)))
        return 0;
    if (!job->ahead && !(job->ahead = ff_als_packet_decoder_alloc(&s->config, &s->dsp)))
        return AVERROR(ENOMEM);
    if ((ret = ff_als_job_reserve(avctx, job, ff_als_job_expected(s, job))) < 0)
        return ret;

    job->guessed_dialect  = s->dec ? s->dec->core.reader.dialect : ALS_DIALECT_REFERENCE;
    job->guessed_position = s->dec && !s->dec->ended ? s->dec->position : 0;
    for (int i = 0; i < s->nb_jobs - 1; i++)
        job->guessed_position += ff_als_job_expected(s, s->job[i]);

    ff_als_packet_decoder_reset(job->ahead);
    job->ahead->known               = 0;
    job->ahead->position            = job->guessed_position;
    job->ahead->core.reader.dialect = job->guessed_dialect;
    ff_als_packet_start(job->ahead, &job->pkt);
    ff_workers_add(s->workers, &job->work, ff_als_job_expected(s, job));
    return 0;
}

void ff_als_ahead_cancel(ALSDecContext *s)
{
    ff_workers_cancel(s->workers);
    for (int i = 0; i < s->nb_jobs; i++)
        s->job[i]->decoded = 0;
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

int ff_als_ahead_adopt(ALSDecContext *s, ALSJob *job)
{
    const ALSPacketDecoder *d = s->dec;

    if (!job->decoded || d->index || d->position != job->guessed_position ||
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
