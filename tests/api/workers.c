/*
 * Test of the worker threads that the ALS and DST codecs share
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

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

#include "config.h"

#include "libavutil/lfg.h"
#include "libavutil/time.h"
#include "libavcodec/als_dst_workers.h"

#define JOBS 12

#define CHECK(condition) do {                                   \
    if (!(condition)) {                                         \
        fprintf(stderr, "line %d: %s\n", __LINE__, #condition); \
        exit(1);                                                \
    }                                                           \
} while (0)

/** turns is not atomic, so that ThreadSanitizer checks each handover. */
typedef struct Job {
    FFWorkersJob work;
    int          turns; ///< left
    atomic_int   running, done;
} Job;

typedef struct Test {
    FFWorkers *workers;
    int        threads;
    Job        job[JOBS];
    atomic_int busy[FF_MAX_WORKERS];
} Test;

static int64_t take_turn(void *opaque, FFWorkersJob *work, int thread)
{
    Test *t  = opaque;
    Job *job = (Job *)work;

    CHECK(thread >= 0 && thread < t->threads && !atomic_exchange(&t->busy[thread], 1));
    CHECK(!atomic_exchange(&job->running, 1) && job->turns > 0);
    if (job->turns % 4 == 1)
        av_usleep(20);
    job->turns--;
    atomic_store(&job->done, !job->turns);
    atomic_store(&job->running, 0);
    atomic_store(&t->busy[thread], 0);
    return job->turns;
}

static void start(Test *t, int threads)
{
    *t = (Test){ .threads = ff_workers_count(threads) };
    CHECK(t->threads == (HAVE_THREADS ? threads : 1));
    CHECK(ff_workers_alloc(&t->workers, t->threads, take_turn, t) >= 0);
}

static void add(Test *t, Job *job, int turns)
{
    job->turns = turns;
    atomic_store(&job->done, 0);
    ff_workers_add(t->workers, &job->work, turns);
}

static void check_stopped(Test *t)
{
    for (int i = 0; i < JOBS; i++) {
        CHECK(!atomic_load(&t->job[i].running));
        t->job[i].turns = 0; /* a further turn would fail */
    }
}

/** Jobs are added, waited for and cancelled in any order, and freed unfinished. */
static void test_random(int threads)
{
    int added[JOBS] = { 0 };
    AVLFG random;
    Test t;

    av_lfg_init(&random, threads);
    start(&t, threads);
    for (int step = 0; step < 1000; step++) {
        const int i = av_lfg_get(&random) % JOBS;

        if (step % 128 == 127) {
            ff_workers_cancel(t.workers);
            check_stopped(&t);
            for (int j = 0; j < JOBS; j++)
                added[j] = 0;
            continue;
        }
        ff_workers_wait(t.workers, &t.job[added[i] ? i : (i + 1) % JOBS].work);
        if (added[i])
            CHECK(!t.job[i].turns);
        else
            add(&t, &t.job[i], 1 + av_lfg_get(&random) % 6);
        added[i] ^= 1;
    }
    ff_workers_free(&t.workers);
    check_stopped(&t);
    printf("%d threads: each job gets its turns, one at a time\n", threads);
}

/** On one thread, nothing is done before it is due. */
static void test_order(void)
{
    Test t;

    start(&t, 1);
    for (int i = 0; i < JOBS; i++)
        add(&t, &t.job[i], 1 + i);
    for (int i = 0; i < JOBS; i++) {
        CHECK(t.job[i].turns == 1 + i);
        ff_workers_wait(t.workers, &t.job[i].work);
        CHECK(!t.job[i].turns);
    }
    ff_workers_free(&t.workers);
    printf("the oldest job goes first\n");
}

static void test_background(void)
{
    Test t;

    start(&t, 2);
    for (int i = 0; i < JOBS; i++)
        add(&t, &t.job[i], 5);
    ff_workers_wait(t.workers, &t.job[0].work);
    /* The limit only keeps a failure from hanging. */
    for (int i = 0, naps = 0; i < JOBS && HAVE_THREADS; i++)
        for (; !atomic_load(&t.job[i].done); av_usleep(1000))
            CHECK(naps++ < 60000);
    ff_workers_free(&t.workers);
    printf("jobs get done while the user is away\n");
}

int main(void)
{
    CHECK(ff_workers_count(0) >= 1 && ff_workers_count(1000) == (HAVE_THREADS ? FF_MAX_WORKERS : 1));
    test_order();
    test_background();
    test_random(1);
    test_random(2);
    test_random(5);
    test_random(FF_MAX_WORKERS);
    return 0;
}
