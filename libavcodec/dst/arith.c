/*
 * DST arithmetic coder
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

#include "libavutil/common.h"
#include "libavutil/intmath.h"
#include "libavutil/thread.h"

#include "arith.h"

#define START_BITS 13 ///< a zero, then the register C
#define NONE_AHEAD (UINT64_C(1) << (DST_CODE_SHIFT - 1))

static DSTRangeTables range_tables;

static av_cold void init_range_tables(void)
{
    for (int range = 1; range <= DST_FULL_RANGE; range++) {
        int shift = 11 - av_log2(range), a = range << shift;

        range_tables.shift[range] = shift;
        range_tables.k[range]     = a >> 8 | (a >> 7 & 1);
    }
}

const DSTRangeTables *ff_dst_range_tables(void)
{
    static AVOnce once = AV_ONCE_INIT;

    ff_thread_once(&once, init_range_tables);
    return &range_tables;
}

int ff_dst_arith_decoder_init(DSTArithDecoder *d, const uint8_t *data, int size, int start)
{
    /* Zeros are implied after the end, so those before it may be padding. */
    while (size > (start + 7) / 8 && !data[size - 1])
        size--;

    *d = (DSTArithDecoder){
        .code  = NONE_AHEAD,
        .range = DST_FULL_RANGE,
        .next  = start - INT64_C(8) * size,
        .end   = data + size,
    };
    ff_dst_arith_refill(d);
    d->code <<= START_BITS;

    return d->code >> DST_CODE_SHIFT < d->range ? 0 : -1;
}

static int bits_ahead(const DSTArithDecoder *d)
{
    return DST_CODE_SHIFT - 1 - ff_ctzll(d->code);
}

int64_t ff_dst_arith_bits_left(const DSTArithDecoder *d)
{
    return bits_ahead(d) - d->next - ff_dst_range_tables()->shift[d->range];
}

void ff_dst_arith_settle(DSTArithDecoder *d)
{
    const int shift = ff_dst_range_tables()->shift[d->range];

    if (!(uint32_t)d->code)
        ff_dst_arith_refill(d);
    d->range <<= shift;
    d->code  <<= shift;
    d->next   -= bits_ahead(d);
    d->code    = d->code & -NONE_AHEAD | NONE_AHEAD;
}

void ff_dst_arith_encoder_init(DSTArithEncoder *e, uint64_t *words)
{
    /* The one bit pending is the code's leading zero. */
    *e = (DSTArithEncoder){ .range = DST_FULL_RANGE, .pending = START_BITS - 12, .word = words };
}

int ff_dst_arith_encoder_finish(DSTArithEncoder *e, uint64_t *words)
{
    const int shift    = ff_dst_range_tables()->shift[e->range];
    const int rest     = 12 + e->pending + shift;
    const uint64_t low = e->low << shift;
    uint64_t code      = FFALIGN(low, 4096), carry = 0;
    int bits = 0;

    if (code >= low + (e->range << shift))
        code = FFALIGN(low, 2048);

    if (rest > DST_WORD_BITS) {
        *e->word++ = code >> (rest - DST_WORD_BITS);
        *e->word++ = code << (64 + DST_WORD_BITS - rest) >> (64 - DST_WORD_BITS);
    } else {
        *e->word++ = code << (DST_WORD_BITS - rest);
    }

    for (int i = e->word - words - 1; i >= 0; i--) {
        words[i] += carry;
        carry     = words[i] >> DST_WORD_BITS;
        words[i] -= carry << DST_WORD_BITS;
        if (!bits && words[i])
            bits = (i + 1) * DST_WORD_BITS - ff_ctzll(words[i]);
    }
    return bits;
}

void ff_dst_arith_write(PutBitContext *pb, const uint64_t *words, int bits)
{
    for (; bits >= DST_WORD_BITS; bits -= DST_WORD_BITS)
        put_bits64(pb, DST_WORD_BITS, *words++);
    if (bits)
        put_bits64(pb, bits, *words >> (DST_WORD_BITS - bits));
}
