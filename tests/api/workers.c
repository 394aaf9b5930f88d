/*
 * Test of the queue of jobs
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

#include <errno.h>
#include <limits.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

#include "config.h"

#include "libavutil/lfg.h"
#include "libavutil/thread.h"
#include "libavutil/time.h"

static int threads_left = INT_MAX;

#if HAVE_THREADS
/* The queue is compiled in, with a system that runs out of threads. */
#define pthread_create(...) (threads_left-- > 0 ? pthread_create(__VA_ARGS__) : EAGAIN)
#endif
#include "libavcodec/als_dst_queue.c" // NOLINT(bugprone-suspicious-include)

#include "check.h"

/** turns is not atomic, so that ThreadSanitizer checks each handover. */
typedef struct Job {
    int        number;
    int        turns; ///< left
    atomic_int running;
} Job;

typedef struct Test {
    FFQueue   *queue;
    int        threads, group;
    int        pushed, popped;
    atomic_int busy[FF_QUEUE_MAX_THREADS], done;
} Test;

static int64_t turn(void *opaque, void *jobs, int count, int thread, void *scratch)
{
    Test *t = opaque;
    int left = 0;

    CHECK(thread >= 0 && thread < t->threads && !atomic_exchange(&t->busy[thread], 1));
    CHECK(count >= 1 && count <= t->group && !((uintptr_t)scratch % 64));
    for (Job *job = jobs; count--; job++) {
        CHECK(!atomic_exchange(&job->running, 1) && (!count || job[1].number == job->number + 1));
        if (job->turns % 4 == 1)
            av_usleep(20);
        if (job->turns && !--job->turns)
            atomic_fetch_add(&t->done, 1);
        left += job->turns;
        atomic_store(&job->running, 0);
    }
    atomic_store(&t->busy[thread], 0);
    return left;
}

static void check_stopped(void *job)
{
    CHECK(!atomic_load(&((Job *)job)->running));
}

static void start(Test *t, int threads, int capacity, int group)
{
    *t = (Test){ .threads = ff_queue_threads(threads), .group = group };
    CHECK(t->threads == (HAVE_THREADS ? threads : 1));
    CHECK(ff_queue_alloc(&t->queue, &(FFQueueSetup){
        .threads = t->threads, .capacity = capacity, .group = group, .job_size = sizeof(Job),
        .clear_job = check_stopped, .free_job = check_stopped, .turn = turn, .opaque = t,
    }) >= 0);
}

static void push(Test *t, int turns)
{
    Job *job = ff_queue_vacancy(t->queue);

    CHECK(job);
    job->number = t->pushed++;
    job->turns  = turns;
    ff_queue_push(t->queue, turns);
}

static void pop(Test *t)
{
    const Job *job = ff_queue_wait(t->queue);

    CHECK(job && job->number == t->popped++ && !job->turns);
    ff_queue_pop(t->queue);
}

/** Jobs are added, waited for and dropped in any order, and freed unfinished. */
static void test_random(int threads, int capacity, int group)
{
    AVLFG random;
    Test t;

    av_lfg_init(&random, threads);
    start(&t, threads, capacity, group);
    for (int step = 0; step < 1000; step++) {
        const int size = t.pushed - t.popped;

        CHECK(ff_queue_size(t.queue) == size && !ff_queue_vacancy(t.queue) == (size == capacity));
        CHECK(!size || ((Job *)ff_queue_peek(t.queue, size - 1))->number == t.pushed - 1);
        if (step % 128 == 127) {
            ff_queue_flush(t.queue);
            t.popped = t.pushed;
        } else if (size == capacity || (size && av_lfg_get(&random) % 5 < 2)) {
            pop(&t);
        } else {
            push(&t, av_lfg_get(&random) % 6);
        }
    }
    ff_queue_free(&t.queue);
    printf("%d threads, groups of %d: each job gets its turns, one at a time\n", threads, group);
}

/** On one thread, nothing is done before it is due. */
static void test_order(void)
{
    Test t;

    start(&t, 1, 12, 1);
    for (int i = 0; i < 12; i++)
        push(&t, 1 + i);
    for (int i = 0; i < 12; i++) {
        CHECK(atomic_load(&t.done) == i);
        pop(&t);
    }
    ff_queue_free(&t.queue);
    printf("the oldest job goes first\n");
}

static void test_background(void)
{
    Test t;

    start(&t, 2, 12, 2);
    for (int i = 0; i < 10; i++)
        push(&t, 5);
    /* The limit only keeps a failure from hanging. */
    for (int naps = 0; (HAVE_THREADS && atomic_load(&t.done) < 10) || !ff_queue_is_ready(t.queue); av_usleep(1000))
        CHECK(naps++ < 60000);
    ff_queue_free(&t.queue);
    printf("jobs get done while the user is away\n");
}

int main(void)
{
    CHECK(ff_queue_threads(0) >= 1 && ff_queue_threads(1000) == (HAVE_THREADS ? FF_QUEUE_MAX_THREADS : 1));
    test_order();
    test_background();
    test_random(1, 7, 3);
    test_random(2, 12, 1);
    test_random(5, 12, 4);
    test_random(FF_QUEUE_MAX_THREADS, 12, 1);
    for (int limit = 0; limit < 2; limit++) {
        printf("where the system allows %d more: ", threads_left = limit);
        test_random(8, 16, 2);
    }
    return 0;
}
