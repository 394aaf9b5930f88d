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
#include "libavutil/intreadwrite.h"
#include "libavutil/log.h"
#include "libavutil/mem.h"

#include "fuzz.h"

#define CONTROL_SIZE   11
#define MAX_STARVE     2000
#define IO_BUFFER_SIZE 1024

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
        TARGET(concat),      TARGET(wav_demuxer),    TARGET(sacd_demuxer), TARGET(alsarchive),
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

/* Run afresh on the same input, with other flags. */
static FuzzRun run_with(FuzzTarget *target, const FuzzRun *model, int flags)
{
    FuzzRun run = { .control = model->control, .input = model->input };
    const int live = fuzz_live_blocks();

    run.control.flags = flags;
    atomic_store(&error_logged, 0);
    atomic_store(&warning_logged, 0);
    av_force_cpu_flags(flags & FUZZ_SIMD ? -1 : 0);
    av_cpu_force_count(fuzz_threads(&run));
    target(&run);
    fuzz_failed(&run);
    fuzz_require(fuzz_live_blocks() == live, "all memory is freed");
    run.control = model->control;
    return run;
}

int fuzz_starve(FuzzTarget *target, const FuzzRun *whole, int number)
{
    FuzzRun run;
    int starved;

    if (verbose)
        fprintf(stderr, "Failing allocation %d\n", number);
    fuzz_fail_allocation(number);
    run     = run_with(target, whole, whole->control.flags);
    starved = fuzz_starved;
    fuzz_fail_allocation(0);
    /* FFmpeg's own code loses tables and tags in silence. */
    fuzz_require(run.failed || run.digest == whole->digest || run.hosted, "an error, or else the same output");
    return starved;
}

/*
 * No sanitizer sees into assembly, so it is judged by its results. So are
 * threads and the options for speed, unless a seek drops what they hold back.
 */
static void compare_ways(FuzzTarget *target, const FuzzRun *run)
{
    const int flags = run->control.flags, seeks = run->control.seek_every;
    const int speed = flags & (seeks ? FUZZ_SIMD : FUZZ_SIMD | FUZZ_THREADS);
    const int delay = flags & (FUZZ_AHEAD | FUZZ_UNITS);

    if (speed)
        fuzz_require(run_with(target, run, flags & ~speed).digest == run->digest,
                     "the output is that of plain C on one thread");
    if (delay && !seeks && !run->failed && !run->partial) {
        const FuzzRun plain = run_with(target, run, flags & ~delay);

        fuzz_require(plain.failed || plain.partial || plain.digest == run->digest,
                     "the output is that of single frames without delay");
    }
}

FuzzRun fuzz_run(FuzzTarget *target, const uint8_t *data, size_t size)
{
    FuzzRun run = { .input.data = (uint8_t *)data };

    if (size < CONTROL_SIZE)
        return run;
    data += run.input.size = size - CONTROL_SIZE;
    run.control = (FuzzControl){ data[0], AV_RB16(data + 1) & ~ignored_flags, data[3], data[4],
                                 { data[5], data[6], data[7], data[8] }, AV_RB16(data + 9) };

    run = run_with(target, &run, run.control.flags);
    compare_ways(target, &run);
    if (run.control.starve && run.control.starve < MAX_STARVE && !run.failed && !run.hosted)
        fuzz_starve(target, &run, run.control.starve);
    return run;
}

int fuzz_failed(FuzzRun *run)
{
    return run->failed |= atomic_load(&error_logged);
}

int fuzz_warned(void)
{
    return atomic_load(&warning_logged);
}

void fuzz_write_file(const char *name, const MemFile *content)
{
    FILE *f = fopen(name, "wb");

    fuzz_require(f && (!content->size || fwrite(content->data, content->size, 1, f)) && !fclose(f),
                 "the current folder can be written to");
}

AVIOContext *fuzz_io_open(const FuzzRun *run, MemFile *b, int write)
{
    return mem_open(b, IO_BUFFER_SIZE, write, !(run->control.flags & FUZZ_PIPE));
}
