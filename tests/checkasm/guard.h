/*
 * Buffers that touch an unmapped page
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

#ifndef TESTS_CHECKASM_GUARD_H
#define TESTS_CHECKASM_GUARD_H

#include <stddef.h>
#include <stdint.h>

#include "config.h"
#include "libavutil/avassert.h"
#include "libavutil/macros.h"
#include "libavutil/mem.h"

#if HAVE_MMAP && HAVE_MPROTECT
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>
#endif

/**
 * Sanitizers do not see into assembly. A kernel that strays from a buffer
 * placed against one of these fences faults, which checkasm reports.
 */
typedef struct Guard {
    uint8_t *start, *end; ///< the usable bytes
} Guard;

/** A multiple of every page size. */
#define GUARD_FENCE ((size_t)1 << 16)

/** At least size zeroed bytes between two fences. */
static inline Guard guard_alloc(size_t size)
{
    uint8_t *base;

    size = FFALIGN(size, GUARD_FENCE);
#if HAVE_MMAP && HAVE_MPROTECT
    {
        int fd = open("/dev/zero", O_RDWR);

        av_assert0(fd >= 0);
        base = mmap(NULL, size + 2 * GUARD_FENCE, PROT_NONE, MAP_PRIVATE, fd, 0);
        close(fd);
        av_assert0(base != MAP_FAILED);
        av_assert0(!mprotect(base + GUARD_FENCE, size, PROT_READ | PROT_WRITE));
    }
#else
    base = av_mallocz(size + 2 * GUARD_FENCE);
    av_assert0(base);
#endif
    return (Guard){ base + GUARD_FENCE, base + GUARD_FENCE + size };
}

static inline void guard_free(const Guard *g)
{
#if HAVE_MMAP && HAVE_MPROTECT
    munmap(g->start - GUARD_FENCE, g->end - g->start + 2 * GUARD_FENCE);
#else
    av_free(g->start - GUARD_FENCE);
#endif
}

/** A buffer of size bytes that touches the upper fence if at_end, else the lower. Test with both. */
static inline void *guard_place(const Guard *g, size_t size, int at_end)
{
    av_assert0(size <= (size_t)(g->end - g->start));
    return at_end ? g->end - size : g->start;
}

#endif /* TESTS_CHECKASM_GUARD_H */
