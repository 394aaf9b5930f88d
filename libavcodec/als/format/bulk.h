/*
 * MPEG-4 ALS: branch-free bit access for runs of residuals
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

#ifndef AVCODEC_ALS_FORMAT_BULK_H
#define AVCODEC_ALS_FORMAT_BULK_H

#include <stdint.h>

#include "libavutil/avassert.h"
#include "libavutil/common.h"
#include "libavutil/intmath.h"
#include "libavutil/intreadwrite.h"
#include "libavcodec/put_bits.h"

#include "als.h"

/** Bits that bulk_peek() gives, and that fit between two calls of bulk_flush(). */
#define BULK_BITS 56

/** The bits from pos on, at the top of the result. Reads 8 bytes. */
static av_always_inline uint64_t bulk_peek(const uint8_t *buf, unsigned pos)
{
    return AV_RB64(buf + (pos >> 3)) << (pos & 7);
}

/** @param v not 0 */
static av_always_inline int bulk_clz(uint64_t v)
{
#if HAVE_FAST_CLZ && defined(__GNUC__)
    return __builtin_clzll(v);
#else
    return v >> 32 ? 31 - av_log2(v >> 32) : 63 - av_log2(v);
#endif
}

/**
 * Takes over from a PutBitContext, whose test for a full word mispredicts on
 * codes of random length. The assembly knows this layout.
 */
typedef struct BulkWriter {
    uint8_t *ptr, *end; ///< ptr stops at end, 8 bytes before the buffer does
    uint64_t bits;      ///< the low count of them are not yet stored
    unsigned count;
} BulkWriter;

/** @return 0 or AVERROR(ENOSPC) */
static av_always_inline int bulk_open(BulkWriter *w, PutBitContext *pb)
{
    int pos = put_bits_count(pb);

    if (put_bytes_left(pb, 1) < 16)
        return AVERROR(ENOSPC);
    flush_put_bits(pb);
    w->ptr   = pb->buf + (pos >> 3);
    w->end   = pb->buf_end - 8;
    w->count = pos & 7;
    w->bits  = w->count ? *w->ptr >> (8 - w->count) : 0;
    return 0;
}

static av_always_inline void bulk_put(BulkWriter *w, unsigned n, uint64_t value)
{
    av_assert2(w->count + n < 64);
    w->bits   = w->bits << n | value;
    w->count += n;
}

static av_always_inline void bulk_advance(BulkWriter *w, size_t bytes)
{
    w->ptr = FFMIN(w->ptr + bytes, w->end);
}

static av_always_inline void bulk_flush(BulkWriter *w)
{
    AV_WB64(w->ptr, w->bits << (-w->count & 63));
    bulk_advance(w, w->count >> 3);
    w->count &= 7;
}

/** Hand back to the PutBitContext, after a flush. @return 0 or AVERROR(ENOSPC) */
static av_always_inline int bulk_close(const BulkWriter *w, PutBitContext *pb)
{
    const int count = w->count & 7; /* all that a flush leaves */

    if (w->ptr == w->end)
        return AVERROR(ENOSPC);
    pb->buf_ptr = w->ptr;
    put_bits(pb, count, av_zero_extend(w->bits, count));
    return 0;
}

/** The s bits that end the Rice code of v: 1 for v >= 0, then the low bits of the magnitude. */
static av_always_inline uint32_t rice_subcode(int32_t v, int s)
{
    uint32_t sign = 1U << s >> 1, negative = v >> 31;

    return ((v ^ negative) & ((1U << s) - 1) >> 1) | (sign & ~negative);
}

/** The number of ones that begin it. */
static av_always_inline uint32_t rice_prefix(int32_t v, int s)
{
    return ff_als_fold(v) >> s;
}

/** Write one Rice code of any length, and flush. */
static av_always_inline void bulk_put_rice(BulkWriter *w, int32_t v, int s)
{
    uint32_t ones = rice_prefix(v, s);

    for (; ones > 16; ones -= 16) {
        if (w->ptr == w->end)
            return;
        bulk_put(w, 16, 0xFFFF);
        bulk_flush(w);
    }
    bulk_put(w, ones + 1, (2 << ones) - 2);
    bulk_put(w, s, rice_subcode(v, s));
    bulk_flush(w);
}

#endif /* AVCODEC_ALS_FORMAT_BULK_H */
