/*
 * MPEG-4 ALS decoder: a packet on its way through the queue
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

#include "libavutil/avassert.h"
#include "libavutil/mem.h"

#include "job.h"

#define MAX_AHEAD_BYTES (64 << 20) ///< of one job's audio
#define TURN_SAMPLES    (1 << 14)  ///< of all channels, after which a thread may move on to other jobs

int ff_als_job_reserve(ALSJob *job, int64_t end)
{
    uint8_t *audio;

    av_assert1(job->first <= job->sent && job->sent <= end);
    if ((end - job->first) * job->sample_size <= job->capacity)
        return 0;
    if (job->sent > job->first) {
        const size_t dropped = ff_als_job_audio(job, job->sent) - job->audio;

        memmove(job->audio, job->audio + dropped, job->capacity - dropped);
        job->first = job->sent;
    }
    if (!(audio = av_fast_realloc(job->audio, &job->capacity, (end - job->first) * job->sample_size)))
        return AVERROR(ENOMEM);
    job->audio = audio;
    return 0;
}

int ff_als_job_can_run_ahead(const ALSJob *job, const ALSConfig *c)
{
    /* A unit has to leave a complete history for the next. */
    return c->frame_length * c->ra_distance > c->max_order && job->pkt.size && !job->pkt.cut &&
           job->expected <= MAX_AHEAD_BYTES / job->sample_size &&
           !av_packet_get_side_data(job->avpkt, AV_PKT_DATA_NEW_EXTRADATA, NULL);
}

int ff_als_job_run_ahead(ALSJob *job, const ALSPacketDecoder *stream, int64_t queued)
{
    const ALSConfig *c = stream->core.config;
    int ret;

    if (job->ahead && job->ahead->coding != stream->coding)
        ff_als_packet_decoder_free(&job->ahead);
    if (!job->ahead && !(job->ahead = ff_als_packet_decoder_alloc(c, stream->core.dsp)))
        return AVERROR(ENOMEM);
    job->ahead->coding = stream->coding;
    /* Frames are decoded into room for a whole one. */
    if ((ret = ff_als_job_reserve(job, job->expected + c->frame_length - 1)) < 0)
        return ret;

    ff_als_packet_decoder_reset(job->ahead);
    job->ahead->known               = 0;
    job->ahead->position            = job->guessed_position = (stream->ended ? 0 : stream->position) + queued;
    job->ahead->core.reader.dialect = job->guessed_dialect  = stream->core.reader.dialect;
    ff_als_packet_start(job->ahead, &job->pkt);
    job->state   = ALS_JOB_AHEAD;
    job->guessed = 1;
    return 0;
}

/** Decode a frame of a job, if it is running ahead. @return the samples that this has cost */
static int step(ALSJob *job)
{
    ALSPacketDecoder *d = job->ahead;

    if (job->state != ALS_JOB_AHEAD)
        return 0;
    if (d->done >= job->expected || ff_als_packet_decode_frame(d, ff_als_job_audio(job, d->done)) < 0)
        job->state = ALS_JOB_WAITING;
    else if (ff_als_packet_finished(d))
        job->state = ALS_JOB_DECODED;
    return d->core.config->channels * d->core.config->frame_length;
}

static int64_t take_turn(void *opaque, void *jobs, int count, int thread, void *scratch)
{
    int64_t budget = TURN_SAMPLES, left = 0;

    for (ALSJob *job = jobs; count--; job++) {
        while (job->state == ALS_JOB_AHEAD && budget > 0) {
            if (count && job[1].state == ALS_JOB_AHEAD && ff_als_gains_from_two(job->ahead->core.config)) {
                ff_als_packet_read_two((ALSPacketDecoder *[]){ job[0].ahead, job[1].ahead });
                budget -= step(job + 1);
            }
            budget -= step(job);
        }
        if (job->state == ALS_JOB_AHEAD)
            left += FFMAX(job->expected - job->ahead->done, 1);
    }
    return left;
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

static int guess_was_right(const ALSJob *job, const ALSPacketDecoder *d)
{
    const ALSPacketDecoder *ahead = job->ahead;

    if (job->state != ALS_JOB_DECODED || d->index || d->position != job->guessed_position ||
        d->core.reader.dialect != job->guessed_dialect)
        return 0;
    /* Part of a unit may not have replaced all the history. */
    if (ahead->known <= d->core.config->max_order && !ahead->ended)
        return 0;
    return !d->core.config->rlslms || ff_als_rlslms_inherit(ahead->core.rlslms, d->core.rlslms);
}

void ff_als_job_start(ALSJob *job, ALSPacketDecoder **stream)
{
    if (guess_was_right(job, *stream)) {
        inherit(&job->ahead->core.reader.rls, &(*stream)->core.reader.rls);
        FFSWAP(ALSPacketDecoder *, *stream, job->ahead);
    } else {
        ff_als_packet_start(*stream, &job->pkt);
    }
    job->state = ALS_JOB_CURRENT;
}

void ff_als_job_cancel_all(FFQueue *q)
{
    ff_queue_cancel(q);
    for (int i = 0; i < ff_queue_size(q); i++)
        ((ALSJob *)ff_queue_peek(q, i))->state = ALS_JOB_WAITING;
}

static av_cold int init_job(void *opaque)
{
    ALSJob *job = opaque;

    return (job->avpkt = av_packet_alloc()) ? 0 : AVERROR(ENOMEM);
}

static void clear_job(void *opaque)
{
    ALSJob *job = opaque;

    av_packet_unref(job->avpkt);
    job->first   = job->sent = 0;
    job->state   = ALS_JOB_WAITING;
    job->guessed = 0;
}

static av_cold void free_job(void *opaque)
{
    ALSJob *job = opaque;

    av_packet_free(&job->avpkt);
    av_freep(&job->audio);
    ff_als_packet_decoder_free(&job->ahead);
}

av_cold int ff_als_job_queue_alloc(FFQueue **q, FFQueueSetup *setup)
{
    setup->job_size  = sizeof(ALSJob);
    setup->init_job  = init_job;
    setup->clear_job = clear_job;
    setup->free_job  = free_job;
    setup->turn      = take_turn;
    return ff_queue_alloc(q, setup);
}
