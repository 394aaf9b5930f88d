/*
 * MPEG-4 ALS: Rice codes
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

#include "bulk.h"
#include "rice.h"

static av_always_inline int32_t rice_value(uint32_t ones, uint32_t subcode, int s)
{
    if (!s)
        return ones >> 1 ^ -(ones & 1);
    return (ones << (s - 1) | av_zero_extend(subcode, s - 1)) ^ ((subcode >> (s - 1)) - 1);
}

int32_t ff_als_rice_read(GetBitContext *gb, int s)
{
    uint32_t ones = 0;
    int run;

    do {
        run   = 15 - av_log2(~show_bits(gb, 16) & 0xFFFF);
        ones += run;
        skip_bits(gb, run);
    } while (get_bits1(gb) && ++ones && get_bits_left(gb) >= 0);

    return rice_value(ones, get_bits_long(gb, s), s);
}

void ff_als_rice_write(PutBitContext *pb, int32_t v, int s)
{
    uint32_t ones = rice_prefix(v, s);

    for (; ones > 16; ones -= 16)
        put_bits(pb, 16, 0xFFFF);
    put_bits(pb, ones + 1, (2 << ones) - 2);
    put_bits(pb, s, rice_subcode(v, s));
}

/**
 * Read groups of codes from one load each, for as long as they fit it.
 *
 * @return the number of codes read
 */
static av_always_inline int read_groups(GetBitContext *gb, int32_t *dst, int len, int s, int group)
{
    const uint8_t *buf = gb->buffer;
    unsigned start = get_bits_count(gb), pos = start, end = gb->size_in_bits;
    uint64_t sign = (uint64_t)1 << s >> 1;
    int i;

    for (i = 0; i + group <= len && pos <= end; i += group) {
        /* Inverted, so that the prefix is leading zeros. */
        uint64_t bits = ~bulk_peek(buf, pos);
        unsigned used = group * (s + 1);

#pragma GCC unroll 4
        for (int j = 0; j < group; j++) {
            unsigned ones = bulk_clz(bits | 1);

            if (s) {
                /* From the top: a 1, the inverted sign, the inverted low bits. */
                uint64_t code = bits << ones;
                uint32_t low  = (code >> (63 - s)) & (sign - 1);

                dst[i + j] = ((ones + 1) * sign - 1 - low) ^ ((int64_t)(code << 1) >> 63);
            } else {
                dst[i + j] = rice_value(ones, 0, 0);
            }
            bits  = bits << (s + 1) << ones;
            used += ones;
        }
        if (used > BULK_BITS)
            break;
        pos += used;
    }
    skip_bits_long(gb, pos - start);
    return i;
}

void ff_als_rice_read_array(GetBitContext *gb, int32_t *dst, int len, int s)
{
    for (int i = 0; i < len && get_bits_left(gb) >= 0;) {
        if (!s)
            i += read_groups(gb, dst + i, len - i, 0, 4);
        else if (s <= 10)
            i += read_groups(gb, dst + i, len - i, s, 4);
        else if (s <= 14)
            i += read_groups(gb, dst + i, len - i, s, 3);
        else if (s <= 23)
            i += read_groups(gb, dst + i, len - i, s, 2);
        if (i < len)
            dst[i++] = ff_als_rice_read(gb, s);
    }
}

int ff_als_rice_write_array(PutBitContext *pb, const int32_t *src, int len, int s)
{
    const uint64_t stop = (uint64_t)2 << s;
    BulkWriter w;
    int i = 0, ret = bulk_open(&w, pb);

    if (ret < 0)
        return ret;
    for (; i + 1 < len; i += 2) {
        uint64_t ones0 = rice_prefix(src[i], s), ones1 = rice_prefix(src[i + 1], s);

        if (ones0 + ones1 + 2 * (s + 1) > BULK_BITS) {
            bulk_put_rice(&w, src[i],     s);
            bulk_put_rice(&w, src[i + 1], s);
            continue;
        }
        bulk_put(&w, ones0 + s + 1, (stop << ones0) - stop + rice_subcode(src[i],     s));
        bulk_put(&w, ones1 + s + 1, (stop << ones1) - stop + rice_subcode(src[i + 1], s));
        bulk_flush(&w);
    }
    if (i < len)
        bulk_put_rice(&w, src[i], s);
    return bulk_close(&w, pb);
}
