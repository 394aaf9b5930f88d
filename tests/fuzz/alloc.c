/*
 * An allocator for the fuzz targets, which counts blocks and fails on demand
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
#include <stdlib.h>

#include "fuzz.h"

_Atomic int fuzz_starved;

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

/* This function of FFmpeg's leaks if one of its own allocations fails. So it fails as a whole, or not at all. */
AVCodecContext *__real_avcodec_alloc_context3(const AVCodec *codec);
AVCodecContext *__wrap_avcodec_alloc_context3(const AVCodec *codec);
AVCodecContext *__wrap_avcodec_alloc_context3(const AVCodec *codec)
{
    AVCodecContext *avctx;

    if (must_fail())
        return NULL;
    atomic_fetch_add(&spared, 1);
    avctx = __real_avcodec_alloc_context3(codec);
    atomic_fetch_sub(&spared, 1);
    return avctx;
}

void fuzz_fail_allocation(int number)
{
    fuzz_starved = 0;
    atomic_store(&countdown, number);
}

int fuzz_live_blocks(void)
{
    return atomic_load(&live);
}
