/*
 * The queue of jobs of the ALS and DST codecs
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

#ifndef AVCODEC_ALS_DST_QUEUE_H
#define AVCODEC_ALS_DST_QUEUE_H

/**
 * @file
 * A bounded first-in, first-out queue, with threads between its ends.
 *
 *     while ((job = ff_queue_vacancy(q)) && there is input)
 *         fill job, then ff_queue_push(q, work);
 *     job = ff_queue_wait(q);
 *     use its result, then ff_queue_pop(q);
 *
 * The threads go on while the user reads and writes, which slice threads would
 * not. The user's thread is one of them: it works whenever it would have to wait.
 */

#include <stddef.h>
#include <stdint.h>

#include "avcodec.h"

#define FF_QUEUE_MAX_THREADS 64

typedef struct FFQueueSetup {
    int    threads;      ///< from ff_queue_threads(); fewer if the system refuses some
    int    capacity;     ///< in jobs
    /**
     * Jobs go to a thread in groups of this many, at most the capacity. A group
     * is smaller only if the user waits for it before it is full, so the groups
     * do not depend on timing.
     */
    int    group;
    size_t job_size;
    size_t scratch_size; ///< may be 0

    int  (*init_job)(void *job);  ///< of a zeroed job; optional
    void (*clear_job)(void *job); ///< as it leaves the queue; optional
    void (*free_job)(void *job);  ///< also after a failed init_job(), or none

    /**
     * Take a turn at a group. One that takes several turns may change threads
     * between them, which lets the last groups end together.
     *
     * @param thread  which one this is, below threads
     * @param scratch that thread's own memory, 64-byte aligned, as its last turn left it
     * @return the work that is left; 0 when the group is done
     */
    int64_t (*turn)(void *opaque, void *jobs, int count, int thread, void *scratch);
    void *opaque;
} FFQueueSetup;

typedef struct FFQueue FFQueue;

/**
 * @param wanted 0 for one per CPU
 * @return the number of threads to use, in 1 .. FF_QUEUE_MAX_THREADS
 */
int ff_queue_threads(int wanted);

/** The same for a codec. */
static inline int ff_queue_codec_threads(const AVCodecContext *avctx)
{
    return avctx->thread_type ? ff_queue_threads(avctx->thread_count) : 1;
}

/** Groups enough that the other threads can go on while the user's is busy. */
static inline int ff_queue_groups(int threads)
{
    return threads > 1 ? 2 * threads : 1;
}

int  ff_queue_alloc(FFQueue **q, const FFQueueSetup *setup);
void ff_queue_free(FFQueue **q);

/** @return the job to fill next, the same until a push or a wait for its group; NULL if the queue is full */
void *ff_queue_vacancy(FFQueue *q);

/**
 * Add the job that ff_queue_vacancy() gave.
 *
 * @param work in any unit that all jobs share; a group without any gets no turn
 */
void ff_queue_push(FFQueue *q, int64_t work);

/** @return the number of jobs */
int ff_queue_size(const FFQueue *q);

/** @return the job at a place below the size, 0 being the oldest; a thread may be working on it */
void *ff_queue_peek(const FFQueue *q, int place);

/** Whether there is a job that ff_queue_wait() would give without waiting for another thread. */
int ff_queue_is_ready(FFQueue *q);

/** Work until the oldest job is done. @return it, or NULL if there is none */
void *ff_queue_wait(FFQueue *q);

/** Remove the job that ff_queue_wait() gave. */
void ff_queue_pop(FFQueue *q);

/** Count all jobs as done, once the turns under way have ended. */
void ff_queue_cancel(FFQueue *q);

/** Drop every job, including one that has not been pushed yet. */
void ff_queue_flush(FFQueue *q);

#endif /* AVCODEC_ALS_DST_QUEUE_H */
