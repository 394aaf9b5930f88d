/*
 * Work on DST frames in parallel and in order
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

#include "config.h"

#include "libavutil/common.h"
#include "libavutil/cpu.h"
#include "libavutil/executor.h"
#include "libavutil/mem.h"
#include "libavutil/thread.h"

#include "queue.h"

#define MAX_AUTO_THREADS 16
#define SCRATCH_ALIGN    64 ///< av_malloc() gives less in some builds

/** A group of slots. All but busy is the queue's user's to change. */
typedef struct Job {
    AVTask   task;
    DSTSlot *slots;
    int      pushed, popped;
    int      busy; ///< with the workers; under DSTQueue.lock
} Job;

struct DSTQueue {
    DSTQueueSetup setup;
    AVExecutor   *executor;

    Job     *jobs; ///< a ring
    int      nb_jobs;
    int      oldest, started; ///< the job after the started ones is being filled
    DSTSlot *slots;
    int      nb_slots;

    uint8_t *scratch[DST_MAX_THREADS];
    int      scratch_taken; ///< under lock

    AVMutex  lock;
    AVCond   finished;
    int      has_lock, has_finished;
};

static int comes_first(const AVTask *queued, const AVTask *added)
{
    return 1;
}

static int is_ready(const AVTask *task, void *opaque)
{
    return 1;
}

static int run_job(AVTask *task, void *local, void *opaque)
{
    DSTQueue *q = opaque;
    Job *job = (Job *)task;
    uint8_t **scratch = local;

    if (!*scratch) {
        ff_mutex_lock(&q->lock);
        *scratch = q->scratch[q->scratch_taken++];
        ff_mutex_unlock(&q->lock);
        *scratch += -(uintptr_t)*scratch % SCRATCH_ALIGN;
    }

    q->setup.work(q->setup.opaque, *scratch, job->slots, job->pushed);

    ff_mutex_lock(&q->lock);
    job->busy = 0;
    ff_cond_signal(&q->finished);
    ff_mutex_unlock(&q->lock);
    return 0;
}

av_cold int ff_dst_queue_alloc(DSTQueue **queue, const DSTQueueSetup *setup)
{
    DSTQueue *q = *queue = av_mallocz(sizeof(*q));
    const AVTaskCallbacks callbacks = {
        .user_data          = q,
        .local_context_size = sizeof(uint8_t *),
        .priority_higher    = comes_first,
        .ready              = is_ready,
        .run                = run_job,
    };
    int threads = setup->threads > 0 ? setup->threads : FFMIN(av_cpu_count(), MAX_AUTO_THREADS);

    if (!q)
        return AVERROR(ENOMEM);
    threads  = HAVE_THREADS ? av_clip(threads, 1, DST_MAX_THREADS) : 1;
    q->setup = *setup;

    /* Enough that the workers have something to go on with while the user is busy */
    q->nb_jobs = threads > 1 ? 2 * threads + 2 : 1;
    q->jobs    = av_calloc(q->nb_jobs, sizeof(*q->jobs));
    q->slots   = av_calloc(q->nb_jobs, setup->group * sizeof(*q->slots));
    if (!q->jobs || !q->slots)
        return AVERROR(ENOMEM);

    for (int i = 0; i < q->nb_jobs; i++)
        q->jobs[i].slots = q->slots + (ptrdiff_t)i * setup->group;
    while (q->nb_slots < q->nb_jobs * setup->group) {
        DSTSlot *slot = &q->slots[q->nb_slots++];

        if (!(slot->dst = av_packet_alloc()) || !(slot->dsd = av_packet_alloc()) ||
            !(slot->pcm = av_frame_alloc()))
            return AVERROR(ENOMEM);
    }
    for (int i = 0; i < threads; i++)
        if (!(q->scratch[i] = av_malloc(setup->scratch_size + SCRATCH_ALIGN)))
            return AVERROR(ENOMEM);

    q->has_lock     = !ff_mutex_init(&q->lock, NULL);
    q->has_finished = !ff_cond_init(&q->finished, NULL);
    if (!q->has_lock || !q->has_finished)
        return AVERROR(ENOMEM);

    /* With no threads of its own, the executor runs each job in the caller's. */
    q->executor = av_executor_alloc(&callbacks, threads > 1 ? threads : 0);
    return q->executor ? 0 : AVERROR(ENOMEM);
}

av_cold void ff_dst_queue_free(DSTQueue **queue)
{
    DSTQueue *q = *queue;

    if (!q)
        return;

    av_executor_free(&q->executor);
    if (q->has_finished)
        ff_cond_destroy(&q->finished);
    if (q->has_lock)
        ff_mutex_destroy(&q->lock);
    for (int i = 0; i < DST_MAX_THREADS; i++)
        av_free(q->scratch[i]);
    for (int i = 0; i < q->nb_slots; i++) {
        av_packet_free(&q->slots[i].dst);
        av_packet_free(&q->slots[i].dsd);
        av_frame_free(&q->slots[i].pcm);
    }
    av_free(q->slots);
    av_free(q->jobs);
    av_freep(queue);
}

/* There is none while all jobs are started. */
static Job *filling_job(DSTQueue *q)
{
    return &q->jobs[(q->oldest + q->started) % q->nb_jobs];
}

static void start_job(DSTQueue *q, Job *job)
{
    q->started++;
    job->busy = 1;
    av_executor_execute(q->executor, &job->task);
}

static void wait_for_job(DSTQueue *q, const Job *job)
{
    ff_mutex_lock(&q->lock);
    while (job->busy)
        ff_cond_wait(&q->finished, &q->lock);
    ff_mutex_unlock(&q->lock);
}

DSTSlot *ff_dst_queue_vacancy(DSTQueue *q)
{
    Job *job = filling_job(q);

    return q->started < q->nb_jobs ? &job->slots[job->pushed] : NULL;
}

void ff_dst_queue_push(DSTQueue *q)
{
    Job *job = filling_job(q);

    if (++job->pushed == q->setup.group)
        start_job(q, job);
}

DSTSlot *ff_dst_queue_pop(DSTQueue *q)
{
    Job *job;
    DSTSlot *slot;

    if (q->started < q->nb_jobs && filling_job(q)->pushed)
        start_job(q, filling_job(q));
    if (!q->started)
        return NULL;

    job = &q->jobs[q->oldest];
    wait_for_job(q, job);
    slot = &job->slots[job->popped++];
    if (job->popped == job->pushed) {
        job->popped = job->pushed = 0;
        q->oldest   = (q->oldest + 1) % q->nb_jobs;
        q->started--;
    }
    return slot;
}

void ff_dst_queue_flush(DSTQueue *q)
{
    for (int i = 0; i < q->nb_jobs; i++) {
        wait_for_job(q, &q->jobs[i]);
        q->jobs[i].popped = q->jobs[i].pushed = 0;
    }
    q->oldest = q->started = 0;
    for (int i = 0; i < q->nb_slots; i++)
        ff_dst_slot_unref(&q->slots[i]);
}

void ff_dst_slot_unref(DSTSlot *slot)
{
    av_packet_unref(slot->dst);
    av_packet_unref(slot->dsd);
    av_frame_unref(slot->pcm);
}
