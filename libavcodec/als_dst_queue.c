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

#include "config.h"

#include "libavutil/avassert.h"
#include "libavutil/common.h"
#include "libavutil/cpu.h"
#include "libavutil/mem.h"
#include "libavutil/thread.h"

#include "als_dst_queue.h"

#define MAX_AUTO_THREADS 16
#define SCRATCH_ALIGN    64 ///< av_malloc() gives less in some builds

typedef struct Group {
    uint8_t *jobs;
    int      pushed, popped;
    int64_t  left; ///< work
    int      held; ///< a thread is taking a turn at it
} Group;

typedef struct Worker {
    FFQueue *queue;
    uint8_t *scratch;
#if HAVE_THREADS
    pthread_t thread;
#endif
} Worker;

struct FFQueue {
    FFQueueSetup setup;
    uint8_t *jobs;
    Group   *groups;
    int      nb_groups;
    int      size;
    int      running; ///< threads, the user's included. They are started as they are needed

    AVMutex lock;     ///< over all below, and left and held of a released group
    AVCond  work_added, turn_ended;
    int     has_lock, has_work_added, has_turn_ended;
    Group **order;    ///< the released groups, oldest first; the one being filled; the spare ones
    int     released;
    int     threads;  ///< the most that may run
    int     idle;
    int     paused, ending;
    Worker  worker[FF_QUEUE_MAX_THREADS]; ///< 0 is the user's
};

static void *job_at(const FFQueue *q, uint8_t *jobs, int index)
{
    return jobs + index * q->setup.job_size;
}

/**
 * The oldest group is due first. But one with a thread's share of all the work
 * cannot wait, or the other threads would run out before it ends.
 */
static Group *choose_group(const FFQueue *q)
{
    Group *oldest = NULL;
    int64_t all = 0;

    for (int i = 0; i < q->released; i++)
        all += q->order[i]->left;
    for (int i = 0; i < q->released && !q->paused; i++) {
        Group *g = q->order[i];

        if (g->held || !g->left)
            continue;
        if (g->left >= all / q->threads)
            return g;
        if (!oldest)
            oldest = g;
    }
    return oldest;
}

/** Called with the lock, which it gives up meanwhile. */
static void take_turn(FFQueue *q, Group *g, const Worker *w)
{
    uint8_t *scratch = w->scratch + -(uintptr_t)w->scratch % SCRATCH_ALIGN;
    int64_t left;

    g->held = 1;
    ff_mutex_unlock(&q->lock);
    left = q->setup.turn(q->setup.opaque, g->jobs, g->pushed, w - q->worker, scratch);
    ff_mutex_lock(&q->lock);
    g->held = 0;
    g->left = left;
}

#if HAVE_THREADS
static void *run_worker(void *opaque)
{
    const Worker *w = opaque;
    FFQueue *q = w->queue;

    ff_mutex_lock(&q->lock);
    while (!q->ending) {
        Group *g = choose_group(q);

        if (g) {
            take_turn(q, g, w);
            if (!g->left || q->paused)
                ff_cond_signal(&q->turn_ended);
        } else {
            q->idle++;
            ff_cond_wait(&q->work_added, &q->lock);
            q->idle--;
        }
    }
    ff_mutex_unlock(&q->lock);
    return NULL;
}
#endif

/** The user's thread leaves: see that another takes over. */
static void unlock_and_wake(FFQueue *q)
{
#if HAVE_THREADS
    const int has_work = !!choose_group(q);

    if (has_work && q->idle) {
        ff_cond_signal(&q->work_added);
    } else if (has_work && q->running < q->threads) {
        Worker *w = &q->worker[q->running];

        if (pthread_create(&w->thread, NULL, run_worker, w))
            q->threads = q->running;
        else
            q->running++;
    }
#endif
    ff_mutex_unlock(&q->lock);
}

void *ff_queue_vacancy(FFQueue *q)
{
    const Group *g;

    if (q->size == q->setup.capacity || q->released == q->nb_groups)
        return NULL;
    g = q->order[q->released];
    return job_at(q, g->jobs, g->pushed);
}

void ff_queue_push(FFQueue *q, int64_t work)
{
    Group *g = q->order[q->released];

    av_assert1(ff_queue_vacancy(q) && work >= 0);
    q->size++;
    g->left += work;
    if (++g->pushed == q->setup.group) {
        ff_mutex_lock(&q->lock);
        q->released++;
        unlock_and_wake(q);
    }
}

int ff_queue_size(const FFQueue *q)
{
    return q->size;
}

void *ff_queue_peek(const FFQueue *q, int place)
{
    Group *const *g = q->order;

    av_assert1(place >= 0 && place < q->size);
    for (place += (*g)->popped; place >= (*g)->pushed; g++)
        place -= (*g)->pushed;
    return job_at(q, (*g)->jobs, place);
}

int ff_queue_is_ready(FFQueue *q)
{
    int ready;

    ff_mutex_lock(&q->lock);
    ready = q->released && (!q->order[0]->left || q->running == 1);
    ff_mutex_unlock(&q->lock);
    return ready;
}

void *ff_queue_wait(FFQueue *q)
{
    if (!q->size)
        return NULL;

    ff_mutex_lock(&q->lock);
    q->released = FFMAX(q->released, 1);
    while (q->order[0]->left) {
        Group *g = choose_group(q);

        if (g)
            take_turn(q, g, q->worker);
        else
            ff_cond_wait(&q->turn_ended, &q->lock);
    }
    unlock_and_wake(q);
    return ff_queue_peek(q, 0);
}

/** The spare group that was used last is used next, so that no more memory is touched than needed. */
void ff_queue_pop(FFQueue *q)
{
    Group *g = q->order[0];

    av_assert1(q->released && !g->left);
    if (q->setup.clear_job)
        q->setup.clear_job(job_at(q, g->jobs, g->popped));
    q->size--;
    if (++g->popped < g->pushed)
        return;

    g->popped = g->pushed = 0;
    ff_mutex_lock(&q->lock);
    /* It goes behind the one being filled, whose vacancy may have been given out. */
    for (int i = 1; i <= q->released && i < q->nb_groups; i++)
        FFSWAP(Group *, q->order[i - 1], q->order[i]);
    q->released--;
    ff_mutex_unlock(&q->lock);
}

void ff_queue_cancel(FFQueue *q)
{
    ff_mutex_lock(&q->lock);
    q->paused = 1;
    for (Group *g = q->groups; g < q->groups + q->nb_groups; g++) {
        while (g->held)
            ff_cond_wait(&q->turn_ended, &q->lock);
        g->left = 0;
    }
    q->paused = 0;
    ff_mutex_unlock(&q->lock);
}

void ff_queue_flush(FFQueue *q)
{
    ff_queue_cancel(q);
    while (ff_queue_wait(q))
        ff_queue_pop(q);
    for (int i = 0; q->setup.clear_job && i < q->nb_groups * q->setup.group; i++)
        q->setup.clear_job(job_at(q, q->jobs, i));
}

av_cold int ff_queue_threads(int wanted)
{
    if (!HAVE_THREADS)
        return 1;
    return wanted > 0 ? FFMIN(wanted, FF_QUEUE_MAX_THREADS) : av_clip(av_cpu_count(), 1, MAX_AUTO_THREADS);
}

static av_cold int init_queue(FFQueue *q, const FFQueueSetup *setup)
{
    /* The oldest and the newest group may both be part full. */
    const int nb_groups = (setup->capacity + 2 * setup->group - 2) / setup->group;
    int ret;

    av_assert0(setup->group >= 1 && setup->group <= setup->capacity && setup->threads <= FF_QUEUE_MAX_THREADS);
    q->setup   = *setup;
    q->threads = setup->threads;
    q->running = 1;
    q->jobs    = av_calloc(nb_groups * setup->group, setup->job_size);
    q->groups  = av_calloc(nb_groups, sizeof(*q->groups));
    q->order   = av_calloc(nb_groups, sizeof(Group *));
    if (!q->jobs || !q->groups || !q->order)
        return AVERROR(ENOMEM);

    q->nb_groups = nb_groups;
    for (int i = 0; i < nb_groups; i++) {
        q->order[i]       = &q->groups[i];
        q->groups[i].jobs = job_at(q, q->jobs, i * setup->group);
    }
    for (int i = 0; setup->init_job && i < nb_groups * setup->group; i++)
        if ((ret = setup->init_job(job_at(q, q->jobs, i))) < 0)
            return ret;
    for (Worker *w = q->worker; w < q->worker + q->threads; w++) {
        w->queue = q;
        if (!(w->scratch = av_malloc(setup->scratch_size + SCRATCH_ALIGN)))
            return AVERROR(ENOMEM);
    }

    q->has_lock       = !ff_mutex_init(&q->lock, NULL);
    q->has_work_added = !ff_cond_init(&q->work_added, NULL);
    q->has_turn_ended = !ff_cond_init(&q->turn_ended, NULL);
    return q->has_lock && q->has_work_added && q->has_turn_ended ? 0 : AVERROR(ENOMEM);
}

av_cold int ff_queue_alloc(FFQueue **q, const FFQueueSetup *setup)
{
    int ret = (*q = av_mallocz(sizeof(**q))) ? init_queue(*q, setup) : AVERROR(ENOMEM);

    if (ret < 0)
        ff_queue_free(q);
    return ret;
}

static av_cold void end_threads(FFQueue *q)
{
#if HAVE_THREADS
    ff_mutex_lock(&q->lock);
    q->ending = 1;
    ff_cond_broadcast(&q->work_added);
    ff_mutex_unlock(&q->lock);
    while (q->running > 1)
        pthread_join(q->worker[--q->running].thread, NULL);
#endif
}

av_cold void ff_queue_free(FFQueue **queue)
{
    FFQueue *q = *queue;

    if (!q)
        return;
    if (q->running > 1)
        end_threads(q);
    if (q->has_turn_ended)
        ff_cond_destroy(&q->turn_ended);
    if (q->has_work_added)
        ff_cond_destroy(&q->work_added);
    if (q->has_lock)
        ff_mutex_destroy(&q->lock);

    for (int i = 0; i < q->setup.threads; i++)
        av_free(q->worker[i].scratch);
    for (int i = 0; i < q->nb_groups * q->setup.group; i++)
        q->setup.free_job(job_at(q, q->jobs, i));
    av_free(q->jobs);
    av_free(q->groups);
    av_free(q->order);
    av_freep(queue);
}
