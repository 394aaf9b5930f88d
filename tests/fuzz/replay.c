/*
 * Fuzz targets: run them on files, or with allocations that fail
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
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "libavutil/avstring.h"
#include "libavutil/file.h"

#include "fuzz.h"

static atomic_int countdown;  ///< allocations up to the one that fails; none does if it is 0
static atomic_int spared;     ///< none fails for the moment
static atomic_int live;       ///< blocks that are not freed yet

/* The linker sends av_malloc() and its kin here; see --wrap in rules.mak. */
int   __real_posix_memalign(void **block, size_t alignment, size_t size);
int   __wrap_posix_memalign(void **block, size_t alignment, size_t size);
void *__real_malloc(size_t size);
void *__wrap_malloc(size_t size);
void *__real_realloc(void *block, size_t size);
void *__wrap_realloc(void *block, size_t size);
void  __real_free(void *block);
void  __wrap_free(void *block);

void __sanitizer_print_stack_trace(void) __attribute__((weak));

static int must_fail(void)
{
    if (atomic_load(&spared) || atomic_load(&countdown) <= 0 || atomic_fetch_sub(&countdown, 1) != 1)
        return 0;
    fuzz_starved = 1;
    if (getenv("FUZZ_VERBOSE") && __sanitizer_print_stack_trace)
        __sanitizer_print_stack_trace();
    return 1;
}

int __wrap_posix_memalign(void **block, size_t alignment, size_t size)
{
    const int ret = must_fail() ? ENOMEM : __real_posix_memalign(block, alignment, size);

    atomic_fetch_add(&live, !ret);
    return ret;
}

void *__wrap_malloc(size_t size)
{
    void *block = must_fail() ? NULL : __real_malloc(size);

    atomic_fetch_add(&live, block != NULL);
    return block;
}

void *__wrap_realloc(void *block, size_t size)
{
    const int is_new = !block;
    void *moved = must_fail() ? NULL : __real_realloc(block, size);

    atomic_fetch_add(&live, moved && is_new);
    return moved;
}

void __wrap_free(void *block)
{
    atomic_fetch_sub(&live, block != NULL);
    __real_free(block);
}

/*
 * These functions of FFmpeg's leak, abort or go on in silence if one of their
 * own allocations fails. They fail as a whole, or not at all.
 */
#define SPARE(statement) do {             \
        atomic_fetch_add(&spared, 1);     \
        statement;                        \
        atomic_fetch_sub(&spared, 1);     \
    } while (0)

#define WRAP(function) __typeof__(function) __real_ ## function, __wrap_ ## function
WRAP(avcodec_alloc_context3);

AVCodecContext *__wrap_avcodec_alloc_context3(const AVCodec *codec)
{
    AVCodecContext *avctx = NULL;

    if (!must_fail())
        SPARE(avctx = __real_avcodec_alloc_context3(codec));
    return avctx;
}

static FuzzRun run_without_leak(FuzzTarget *target, const uint8_t *data, size_t size)
{
    const int before  = atomic_load(&live);
    const FuzzRun run = fuzz_run(target, data, size);

    fuzz_require(atomic_load(&live) == before, "all memory is freed");
    return run;
}

/* Fail the first allocation, then in a new run the second, and so on. */
static void starve(FuzzTarget *target, const uint8_t *data, size_t size, const FuzzRun *whole)
{
    int turn = 0;

    fuzz_require(!whole->failed, "the input runs without an error");
    do {
        FuzzRun run;

        if (getenv("FUZZ_VERBOSE"))
            fprintf(stderr, "Failing allocation %d\n", turn + 1);
        fuzz_starved = 0;
        atomic_store(&countdown, ++turn);
        run = run_without_leak(target, data, size);
        /* FFmpeg's own MP4 code loses tables in silence. */
        fuzz_require(run.failed || run.digest == whole->digest || run.used_mp4, "an error, or else the same output");
    } while (fuzz_starved);
    atomic_store(&countdown, 0);
    fuzz_require(turn > 10, "allocations are intercepted");
}

int main(int argc, char **argv)
{
    const int starving = argc > 1 && !strcmp(argv[1], "-starve");
    FuzzTarget *target;

    if (argc < 3 + starving) {
        fprintf(stderr, "usage: %s [-starve] TARGET FILE...\n", argv[0]);
        return 2;
    }
    target = fuzz_init(argv[1 + starving]);

    for (int i = 2 + starving; i < argc; i++) {
        uint8_t *data;
        size_t size;
        FuzzRun run;

        if (av_file_map(argv[i], &data, &size, 0, NULL) < 0) {
            fprintf(stderr, "Cannot read %s\n", argv[i]);
            return 2;
        }
        printf("%s: ", av_basename(argv[i]));
        fflush(stdout);
        run = run_without_leak(target, data, size);
        if (starving)
            starve(target, data, size, &run);
        puts(starving ? "survives" : run.failed ? "error reported" : "no error");
        av_file_unmap(data, size);
    }
    return 0;
}
