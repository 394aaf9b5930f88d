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

#include "config.h"

#include "libavutil/common.h"
#include "libavutil/cpu.h"
#include "libavutil/executor.h"
#include "libavutil/mem.h"
#include "libavutil/thread.h"

#include "als_dst_workers.h"

#define MAX_AUTO_THREADS 16

/** A task of the executor, which takes turns for as long as there are any. */
typedef struct Worker {
    AVTask task;
    int    awake;
} Worker;

struct FFWorkers {
    FFWorkersTurn *turn;
    void          *opaque;
    int            threads;
    AVExecutor    *executor;

    AVMutex lock; ///< over all below, and every FFWorkersJob
    AVCond  turn_ended;
    int     has_lock, has_turn_ended;

    FFWorkersJob *jobs; ///< those not done, oldest first
    int64_t       left; ///< of them all
    int           cancelling;
    Worker        worker[FF_MAX_WORKERS]; ///< [thread]; 0 is the user's
};

/**
 * The oldest job is due first. But one with a thread's share of all the work
 * cannot wait, or the other threads would run out before it ends.
 */
static FFWorkersJob *choose_job(const FFWorkers *w)
{
    const int64_t share = w->left / w->threads;
    FFWorkersJob *oldest = NULL;

    for (FFWorkersJob *job = w->jobs; job && !w->cancelling; job = job->next) {
        if (job->held)
            continue;
        if (job->left >= share)
            return job;
        if (!oldest)
            oldest = job;
    }
    return oldest;
}

static FFWorkersJob **find_link(FFWorkers *w, const FFWorkersJob *job)
{
    FFWorkersJob **link = &w->jobs;

    while (*link != job)
        link = &(*link)->next;
    return link;
}

static void set_left(FFWorkers *w, FFWorkersJob *job, int64_t left)
{
    w->left  += left - job->left;
    job->left = left;
    if (!left)
        *find_link(w, job) = job->next;
}

/** Called with the lock, which it gives up meanwhile. */
static void take_turn(FFWorkers *w, FFWorkersJob *job, int thread)
{
    int64_t left;

    job->held = 1;
    ff_mutex_unlock(&w->lock);
    left = w->turn(w->opaque, job, thread);
    ff_mutex_lock(&w->lock);
    job->held = 0;
    set_left(w, job, left);
}

static int run_worker(AVTask *task, void *local, void *opaque)
{
    FFWorkers *w   = opaque;
    Worker *worker = (Worker *)task;
    FFWorkersJob *job;

    ff_mutex_lock(&w->lock);
    while ((job = choose_job(w))) {
        take_turn(w, job, worker - w->worker);
        if (!job->left || w->cancelling)
            ff_cond_signal(&w->turn_ended);
    }
    worker->awake = 0;
    ff_mutex_unlock(&w->lock);
    return 0;
}

/** The user's thread leaves: see that another takes over. */
static void unlock_and_wake(FFWorkers *w)
{
    Worker *worker = NULL;

    if (choose_job(w))
        for (int i = 1; i < w->threads && !worker; i++)
            if (!w->worker[i].awake)
                worker = &w->worker[i];
    if (worker)
        worker->awake = 1;
    ff_mutex_unlock(&w->lock);
    if (worker)
        av_executor_execute(w->executor, &worker->task);
}

void ff_workers_add(FFWorkers *w, FFWorkersJob *job, int64_t work)
{
    ff_mutex_lock(&w->lock);
    *find_link(w, NULL) = job;
    job->next = NULL;
    set_left(w, job, work);
    unlock_and_wake(w);
}

void ff_workers_wait(FFWorkers *w, const FFWorkersJob *job)
{
    ff_mutex_lock(&w->lock);
    while (job->left) {
        FFWorkersJob *chosen = choose_job(w);

        if (chosen)
            take_turn(w, chosen, 0);
        else
            ff_cond_wait(&w->turn_ended, &w->lock);
    }
    unlock_and_wake(w);
}

void ff_workers_cancel(FFWorkers *w)
{
    ff_mutex_lock(&w->lock);
    w->cancelling = 1;
    while (w->jobs) {
        if (w->jobs->held)
            ff_cond_wait(&w->turn_ended, &w->lock);
        else
            set_left(w, w->jobs, 0);
    }
    w->cancelling = 0;
    ff_mutex_unlock(&w->lock);
}

av_cold int ff_workers_count(int wanted)
{
    if (!HAVE_THREADS)
        return 1;
    return wanted > 0 ? FFMIN(wanted, FF_MAX_WORKERS) : av_clip(av_cpu_count(), 1, MAX_AUTO_THREADS);
}

static int comes_first(const AVTask *queued, const AVTask *added)
{
    return 1;
}

static int is_ready(const AVTask *task, void *opaque)
{
    return 1;
}

av_cold int ff_workers_alloc(FFWorkers **workers, int threads, FFWorkersTurn *turn, void *opaque)
{
    FFWorkers *w = *workers = av_mallocz(sizeof(*w));
    const AVTaskCallbacks callbacks = {
        .user_data       = w,
        .priority_higher = comes_first,
        .ready           = is_ready,
        .run             = run_worker,
    };

    if (!w)
        return AVERROR(ENOMEM);
    w->turn    = turn;
    w->opaque  = opaque;
    w->threads = threads;

    w->has_lock       = !ff_mutex_init(&w->lock, NULL);
    w->has_turn_ended = !ff_cond_init(&w->turn_ended, NULL);
    if (w->has_lock && w->has_turn_ended &&
        (threads == 1 || (w->executor = av_executor_alloc(&callbacks, threads - 1))))
        return 0;
    ff_workers_free(workers);
    return AVERROR(ENOMEM);
}

av_cold void ff_workers_free(FFWorkers **workers)
{
    FFWorkers *w = *workers;

    if (!w)
        return;
    if (w->executor)
        ff_workers_cancel(w);
    av_executor_free(&w->executor);
    if (w->has_turn_ended)
        ff_cond_destroy(&w->turn_ended);
    if (w->has_lock)
        ff_mutex_destroy(&w->lock);
    av_freep(workers);
}
