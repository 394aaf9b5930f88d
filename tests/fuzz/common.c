/*
 * Fuzz targets: runs, logging and files in memory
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
#include <string.h>

#include "libavutil/cpu.h"
#include "libavutil/log.h"
#include "libavutil/mem.h"

#include "fuzz.h"

#define IO_BUFFER_SIZE 1024

_Atomic int fuzz_starved;

static atomic_int error_logged, warning_logged;
static int verbose, ignored_flags;

/* Messages are formatted even when nobody reads them, to check their arguments. */
static void log_message(void *context, int level, const char *format, va_list args)
{
    char line[256];

    if (level > AV_LOG_VERBOSE)
        return;
    vsnprintf(line, sizeof(line), format, args);
    if (level <= AV_LOG_ERROR)
        atomic_store(&error_logged, 1);
    else if (level <= AV_LOG_WARNING)
        atomic_store(&warning_logged, 1);
    if (verbose || level == AV_LOG_PANIC)
        fputs(line, stderr);
}

FuzzTarget *fuzz_init(const char *name)
{
    static const struct {
        const char *name;
        FuzzTarget *target;
    } targets[] = {
#define TARGET(name) { #name, fuzz_ ## name }
        TARGET(als_decoder), TARGET(als_parser),     TARGET(als_demuxer), TARGET(als_encoder),
        TARGET(dst_decoder), TARGET(dsdiff_demuxer), TARGET(dst_to_dsd),  TARGET(dsd_to_dst),
        TARGET(sacd_demuxer), TARGET(alsarchive),
    };

    verbose = getenv("FUZZ_VERBOSE") != NULL;
    /* What these cover depends on the machine and on timing. */
    ignored_flags = getenv("FUZZ_REPEATABLE") ? FUZZ_SIMD | FUZZ_THREADS : 0;
    av_log_set_callback(log_message);
    for (int i = 0; name && i < FF_ARRAY_ELEMS(targets); i++)
        if (!strcmp(name, targets[i].name))
            return targets[i].target;
    fputs("The target must be one of these:\n", stderr);
    for (int i = 0; i < FF_ARRAY_ELEMS(targets); i++)
        fprintf(stderr, "    %s\n", targets[i].name);
    exit(2);
}

static FuzzRun run_without(FuzzTarget *target, FuzzRun run, int flags)
{
    run.control.flags &= ~flags;
    atomic_store(&error_logged, 0);
    atomic_store(&warning_logged, 0);
    av_force_cpu_flags(run.control.flags & FUZZ_SIMD ? -1 : 0);
    av_cpu_force_count(fuzz_threads(&run));
    target(&run);
    fuzz_failed(&run);
    return run;
}

FuzzRun fuzz_run(FuzzTarget *target, const uint8_t *data, size_t size)
{
    FuzzRun start = { .input.data = (uint8_t *)data }, plain;
    int compared;

    if (size < sizeof(start.control))
        return start;
    start.input.size = size - sizeof(start.control);
    memcpy(&start.control, data + start.input.size, sizeof(start.control));
    start.control.flags &= ~ignored_flags;

    /*
     * No sanitizer sees into assembly, so it is judged by its results. So are
     * threads, unless a seek drops the frames that they hold back.
     */
    compared = start.control.flags & (start.control.seek_every ? FUZZ_SIMD : FUZZ_SIMD | FUZZ_THREADS);
    plain    = run_without(target, start, compared);
    if (compared) {
        const FuzzRun fast = run_without(target, start, 0);

        fuzz_require(fast.digest == plain.digest || (fuzz_starved && (fast.failed || plain.failed)),
                     "the output is that of plain C on one thread");
    }
    return plain;
}

int fuzz_failed(FuzzRun *run)
{
    return run->failed |= atomic_load(&error_logged);
}

int fuzz_warned(void)
{
    return atomic_load(&warning_logged);
}

AVIOContext *fuzz_io_open(const FuzzRun *run, MemFile *b, int write)
{
    return mem_open(b, IO_BUFFER_SIZE, write, !(run->control.flags & FUZZ_PIPE));
}
