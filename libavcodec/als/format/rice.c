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

/** Read a code of any length, from a position that is not beyond end. */
static av_always_inline int32_t read_one(const uint8_t *buf, unsigned *pos, unsigned end, int s)
{
    unsigned start = *pos, run;
    uint32_t ones, subcode;

    do {
        run   = bulk_clz(~bulk_peek(buf, *pos) | 1U << 31);
        *pos += run;
    } while (run == 32 && *pos <= end);

    ones    = (*pos)++ - start;
    subcode = bulk_peek(buf, *pos) >> 32 << s >> 32;
    *pos   += s;
    return rice_value(ones, subcode, s);
}

int32_t ff_als_rice_read(GetBitContext *gb, int s)
{
    unsigned pos = get_bits_count(gb);
    int32_t v = read_one(gb->buffer, &pos, gb->size_in_bits, s);

    skip_bits_long(gb, pos - get_bits_count(gb));
    return v;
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
static av_always_inline int read_groups(int32_t *dst, const uint8_t *buf, unsigned *position, unsigned end,
                                        int len, int s, int group)
{
    unsigned pos = *position;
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
    *position = pos;
    return i;
}

unsigned ff_als_rice_read_c(int32_t *dst, const uint8_t *buf, unsigned pos, unsigned end, int len, int s)
{
    for (int i = 0; i < len && pos <= end;) {
        /* Each size of group leaves at least 8 bits for the prefixes. */
        if (!s)
            i += read_groups(dst + i, buf, &pos, end, len - i, 0, 4);
        else if (s <= 10)
            i += read_groups(dst + i, buf, &pos, end, len - i, s, 4);
        else if (s <= 14)
            i += read_groups(dst + i, buf, &pos, end, len - i, s, 3);
        else if (s <= 23)
            i += read_groups(dst + i, buf, &pos, end, len - i, s, 2);
        if (i < len)
            dst[i++] = read_one(buf, &pos, end, s);
    }
    return pos;
}

void ff_als_rice_read_array(const ALSDSPContext *dsp, GetBitContext *gb, int32_t *dst, int len, int s)
{
    unsigned pos = get_bits_count(gb);

    if (len > 0)
        skip_bits_long(gb, (s ? dsp->rice_read : ff_als_rice_read_c)(dst, gb->buffer, pos, gb->size_in_bits,
                                                                     len, s) - pos);
}

void ff_als_rice_write_c(BulkWriter *writer, const int32_t *src, int len, int s)
{
    const uint64_t stop = (uint64_t)2 << s;
    BulkWriter w = *writer;
    int i = 0;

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
    *writer = w;
}

int ff_als_rice_write_array(const ALSEncDSPContext *dsp, PutBitContext *pb, const int32_t *src, int len, int s)
{
    BulkWriter w;
    int ret = bulk_open(&w, pb);

    if (ret < 0)
        return ret;
    dsp->rice_write(&w, src, len, s);
    return bulk_close(&w, pb);
}
