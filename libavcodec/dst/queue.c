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

#include "libavutil/mem.h"

#include "libavcodec/als_dst_workers.h"

#include "queue.h"

#define SCRATCH_ALIGN 64 ///< av_malloc() gives less in some builds

/** A group of slots. */
typedef struct Job {
    FFWorkersJob work;
    DSTSlot     *slots;
    int          pushed, popped;
} Job;

struct DSTQueue {
    DSTQueueSetup setup;
    FFWorkers    *workers;
    uint8_t      *scratch[FF_MAX_WORKERS]; ///< [thread]

    Job     *jobs; ///< a ring
    int      nb_jobs;
    int      oldest, started; ///< the job after the started ones is being filled
    DSTSlot *slots;
    int      nb_slots;
};

static int64_t run_job(void *opaque, FFWorkersJob *work, int thread)
{
    const DSTQueue *q = opaque;
    const Job *job    = (Job *)work;
    uint8_t *scratch  = q->scratch[thread];

    q->setup.work(q->setup.opaque, scratch + -(uintptr_t)scratch % SCRATCH_ALIGN, job->slots, job->pushed);
    return 0;
}

av_cold int ff_dst_queue_alloc(DSTQueue **queue, const DSTQueueSetup *setup)
{
    DSTQueue *q = *queue = av_mallocz(sizeof(*q));
    const int threads = ff_workers_count(setup->threads);

    if (!q)
        return AVERROR(ENOMEM);
    q->setup = *setup;

    /* Enough that the others have something to go on with while the user's thread is busy */
    q->nb_jobs = threads > 1 ? 2 * threads : 1;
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
    return ff_workers_alloc(&q->workers, threads, run_job, q);
}

av_cold void ff_dst_queue_free(DSTQueue **queue)
{
    DSTQueue *q = *queue;

    if (!q)
        return;

    ff_workers_free(&q->workers);
    for (int i = 0; i < FF_MAX_WORKERS; i++)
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
    ff_workers_add(q->workers, &job->work, job->pushed);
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
    ff_workers_wait(q->workers, &job->work);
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
    ff_workers_cancel(q->workers);
    for (int i = 0; i < q->nb_jobs; i++)
        q->jobs[i].popped = q->jobs[i].pushed = 0;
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
