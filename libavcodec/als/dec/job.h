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

#ifndef AVCODEC_ALS_DEC_JOB_H
#define AVCODEC_ALS_DEC_JOB_H

/**
 * @file
 * With threads, or to read two frames side by side, packets are decoded as they come,
 * each on the guess that it begins an RA unit which needs nothing earlier. A job whose
 * guess was wrong, or that failed, is decoded again in its turn, so the output never
 * depends on the number of threads.
 */

#include <stdint.h>

#include "libavcodec/als_dst_queue.h"
#include "libavcodec/packet.h"

#include "packet.h"

/** Counts are in samples from the packet's start. */
typedef struct ALSJob {
    AVPacket *avpkt;
    ALSPacket pkt;
    int64_t   expected;    ///< its duration, or a guess at that
    int       sample_size; ///< bytes of output, all channels together

    uint8_t  *audio;
    unsigned  capacity;
    int64_t   first;       ///< the sample at audio[0]
    int64_t   sent;

    enum { ALS_JOB_WAITING, ALS_JOB_AHEAD, ALS_JOB_DECODED, ALS_JOB_CURRENT } state;
    int       guessed;     ///< it was started ahead; unlike the state, no thread changes this
    ALSPacketDecoder *ahead;
    int64_t   guessed_position;
    enum ALSDialect guessed_dialect;
} ALSJob;

/** Allocate a queue of jobs. What setup says of the jobs and their turns is filled in. */
int ff_als_job_queue_alloc(FFQueue **q, FFQueueSetup *setup);

/** Make room for the samples up to end. Those that have been sent may be dropped. */
int ff_als_job_reserve(ALSJob *job, int64_t end);

static inline uint8_t *ff_als_job_audio(const ALSJob *job, int64_t sample)
{
    return job->audio + (sample - job->first) * job->sample_size;
}

/** Whether a job promises to be independent of those before it, and is small enough to hold. */
int ff_als_job_can_run_ahead(const ALSJob *job, const ALSConfig *c);

/**
 * Prepare a job for the threads.
 *
 * @param stream the true state, some way before the job
 * @param queued samples expected between that and the job
 */
int ff_als_job_run_ahead(ALSJob *job, const ALSPacketDecoder *stream, int64_t queued);

/** Make a job that has been waited for the current one: either done, if its guess was right, or started. */
void ff_als_job_start(ALSJob *job, ALSPacketDecoder **stream);

/** Leave every job to be decoded in its turn. */
void ff_als_job_cancel_all(FFQueue *q);

#endif /* AVCODEC_ALS_DEC_JOB_H */
