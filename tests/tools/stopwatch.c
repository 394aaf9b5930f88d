/*
 * Time a command for the benchmark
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

#include <stdio.h>
#include <stdlib.h>

#include "config.h"

#if HAVE_GETRUSAGE && HAVE_UNISTD_H

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "libavutil/macros.h"
#include "libavutil/time.h"

/** No further run starts once this many microseconds have passed. */
#define PATIENCE 2000000

typedef struct Times {
    int64_t cpu, wall;  ///< in microseconds
} Times;

static Times now(void)
{
    struct rusage used = { 0 };

    getrusage(RUSAGE_CHILDREN, &used);
    return (Times){ (used.ru_utime.tv_sec + used.ru_stime.tv_sec) * INT64_C(1000000) +
                    used.ru_utime.tv_usec + used.ru_stime.tv_usec, av_gettime_relative() };
}

static int succeeds(char **command, unsigned limit)
{
    const pid_t child = fork();
    int status;

    if (!child) {
        alarm(limit);
        dup2(STDERR_FILENO, STDOUT_FILENO);
        execvp(command[0], command);
        perror(command[0]);
        _exit(127);
    }
    if (child < 0 || waitpid(child, &status, 0) < 0) {
        perror("stopwatch");
        return 0;
    }
    if (WIFSIGNALED(status))
        fprintf(stderr, "%s ended on signal %d\n", command[0], WTERMSIG(status));
    return !status;
}

int main(int argc, char **argv)
{
    const Times first = now();
    Times best = { INT64_MAX, INT64_MAX }, start = first;
    long runs, limit;

    if (argc < 4 || (runs = strtol(argv[1], NULL, 10)) < 1 || (limit = strtol(argv[2], NULL, 10)) < 1) {
        fputs("usage: stopwatch RUNS LIMIT PROGRAM [ARG...]\n"
              "Prints the least CPU and wall seconds of up to RUNS runs; a slow program gets fewer.\n"
              "Fails if a run fails or takes more than LIMIT seconds.\n", stderr);
        return 2;
    }
    do {
        Times end;

        if (!succeeds(argv + 3, limit))
            return 1;
        end       = now();
        best.cpu  = FFMIN(best.cpu,  end.cpu  - start.cpu);
        best.wall = FFMIN(best.wall, end.wall - start.wall);
        start     = end;
    } while (--runs && start.wall - first.wall < PATIENCE);

    printf("%.6f %.6f\n", FFMAX(best.cpu, 1) / 1e6, FFMAX(best.wall, 1) / 1e6);
    return 0;
}

#else

int main(void)
{
    fputs("stopwatch needs fork() and getrusage()\n", stderr);
    return 1;
}

#endif
