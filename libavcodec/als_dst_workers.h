/*
 * Worker threads of the ALS and DST codecs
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
 * Jobs are added as their input comes, and waited for as their output is due,
 * so the threads go on while the user reads and writes. The user's thread is
 * one of them: it works whenever it would have to wait.
 */

#ifndef AVCODEC_ALS_DST_WORKERS_H
#define AVCODEC_ALS_DST_WORKERS_H

#include <stdint.h>

#include "avcodec.h"

#define FF_MAX_WORKERS 64

/** The first member of a user's job. It starts out zeroed, and is private. */
typedef struct FFWorkersJob {
    struct FFWorkersJob *next;
    int64_t left; ///< 0 if the job is not with the workers
    int     held; ///< a thread is taking a turn at it
} FFWorkersJob;

/**
 * Take a turn at a job. A job that is done in several turns may change threads
 * between them, which lets the last jobs end together.
 *
 * @param thread which one this is, below the number of threads
 * @return the work that is left; 0 when the job is done
 */
typedef int64_t FFWorkersTurn(void *opaque, FFWorkersJob *job, int thread);

typedef struct FFWorkers FFWorkers;

/**
 * @param wanted 0 for one per CPU
 * @return the number of threads to use, in 1 .. FF_MAX_WORKERS
 */
int ff_workers_count(int wanted);

/** The same for a codec. Its jobs count as slices, which thread_type can rule out. */
static inline int ff_workers_count_slices(const AVCodecContext *avctx)
{
    return avctx->thread_type & FF_THREAD_SLICE ? ff_workers_count(avctx->thread_count) : 1;
}

/** @param threads from ff_workers_count() */
int ff_workers_alloc(FFWorkers **w, int threads, FFWorkersTurn *turn, void *opaque);

/** Cancel all jobs, and end the threads. */
void ff_workers_free(FFWorkers **w);

/**
 * Hand a job over, until ff_workers_wait() or ff_workers_cancel() returns it.
 * Earlier jobs go first.
 *
 * @param work above 0, in any unit that all jobs share
 */
void ff_workers_add(FFWorkers *w, FFWorkersJob *job, int64_t work);

/** Work until a job is done. One that was never added is. */
void ff_workers_wait(FFWorkers *w, const FFWorkersJob *job);

/** Take all jobs back, done or not, once the turns under way have ended. */
void ff_workers_cancel(FFWorkers *w);

#endif /* AVCODEC_ALS_DST_WORKERS_H */
