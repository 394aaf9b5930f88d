/*
 * MPEG-4 ALS: block Gilbert-Moore codes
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

#include "libavutil/thread.h"

#include "bgmc.h"
#include "bulk.h"
#include "rice.h"

#define FREQ_BITS  ALS_BGMC_FREQ_BITS
#define VALUE_BITS 18
#define QUARTER    (1U << (VALUE_BITS - 2))
#define HALF       (2 * QUARTER)
#define WHOLE      (4 * QUARTER)

#define LOOKUP_SHIFT 2

static uint8_t first_symbol[16][1 << (FREQ_BITS - LOOKUP_SHIFT)];

static av_cold void init_first_symbol(void)
{
    for (int sx = 0; sx < 16; sx++) {
        int symbol = 0;

        for (int i = FF_ARRAY_ELEMS(first_symbol[0]) - 1; i >= 0; i--) {
            while (ff_als_bgmc_freq[sx][symbol + 1] > (i + 1) << LOOKUP_SHIFT)
                symbol++;
            first_symbol[sx][i] = symbol;
        }
    }
}

const uint8_t *ff_als_bgmc_first_symbols(int sx)
{
    static AVOnce once = AV_ONCE_INIT;

    ff_thread_once(&once, init_first_symbol);
    return first_symbol[sx];
}

/**
 * How often the loop of 6.6.2.3 doubles an interval: once for each leading bit
 * that its ends share, then once for each further bit that is 1 in low and 0 in
 * high. The interval is at least 4 wide, so the result is at most 16.
 */
static av_always_inline int doublings(uint32_t low, uint32_t range)
{
    uint32_t high = low + range - 1;

    return VALUE_BITS - 1 - av_log2((low ^ high) & ~((low & ~high) << 1));
}

static av_always_inline uint32_t scale(uint32_t range, unsigned freq)
{
    return (uint64_t)range * freq >> FREQ_BITS;
}

void ff_als_bgmc_symbols_c(int32_t *dst, const uint8_t *buf, ALSBGMCDecoder *state, const uint16_t *freq,
                           const uint8_t *first, int delta, int len)
{
    const int step = 1 << delta;
    ALSBGMCDecoder d = *state;

    for (int i = 0; i < len; i++) {
        /* Doubling keeps this ratio, so the division need not wait for it.
         * The target of the standard is this one or the next. */
        unsigned index = first[d.offset / d.range >> LOOKUP_SHIFT] & -step;
        uint64_t next  = bulk_peek(buf, FFMIN(d.pos, d.end)) >> 32;
        int n = doublings(d.low, d.range);
        uint32_t below;

        d.offset  = ((uint64_t)d.offset << 32 | next) << n >> 32;
        d.low     = d.low << n & (HALF - 1);
        d.range <<= n;
        d.pos    += n;

        while ((below = scale(d.range, freq[index + step])) > d.offset >> FREQ_BITS)
            index += step;
        d.range   = scale(d.range, freq[index]) - below;
        d.low    += below;
        d.offset -= below << FREQ_BITS;
        dst[i]    = index >> delta;
    }
    *state = d;
}

static av_always_inline int32_t join(int32_t symbol, const uint8_t *buf, unsigned pos, int k, int tail_code)
{
    uint32_t folded = symbol - (symbol > tail_code);
    uint64_t msbs   = folded >> 1 ^ -(folded & 1);

    return (msbs << 32 | bulk_peek(buf, pos) >> 32) << k >> 32;
}

int ff_als_bgmc_low_bits_c(int32_t *x, const uint8_t *buf, unsigned pos, int k, int tail_code, int len)
{
    int count = 0;

    while (count < len && x[count] != tail_code)
        count++;
    count &= ~7;
    for (int i = 0; i < count; i++, pos += k)
        x[i] = join(x[i], buf, pos, k, tail_code);
    return count;
}

static void read_low_bits(const ALSDSPContext *dsp, GetBitContext *gb, int32_t *x, int len,
                          const ALSBGMCCode *code)
{
    const int k = code->k, tail_code = code->tail_code;

    while (len > 0) {
        unsigned pos = get_bits_count(gb);
        int32_t tail;
        int i = 0;

        /* A tail takes more than k bits, so no valid block fails this. */
        if (get_bits_left(gb) < k * len) {
            skip_bits_long(gb, k * len);
            return;
        }
        if (k <= ALS_BGMC_FAST_LOW_BITS)
            i = dsp->bgmc_low_bits(x, gb->buffer, pos, k, tail_code, len);
        for (; i < len && x[i] != tail_code; i++)
            x[i] = join(x[i], gb->buffer, pos + i * k, k, tail_code);
        skip_bits_long(gb, i * k);
        if (i == len)
            return;

        tail = ff_als_rice_read(gb, code->s);
        x[i] = tail + ((uint32_t)(tail >= 0 ? code->max_msb : 1 - code->max_msb) << k);
        x   += i + 1;
        len -= i + 1;
    }
}

void ff_als_bgmc_read(const ALSDSPContext *dsp, GetBitContext *gb, int32_t *residual,
                      int start, int length, const uint16_t *param, int log2_parts)
{
    const unsigned begin = get_bits_count(gb);
    ALSBGMCDecoder d = {
        .range  = WHOLE,
        .offset = bulk_peek(gb->buffer, begin) >> 32,
        .pos    = begin + 32,
        .end    = gb->size_in_bits,
    };

    for (int part = 0, i = start; part < 1 << log2_parts; part++) {
        const ALSBGMCCode code = ff_als_bgmc_code(param[part], length);
        int stop = (part + 1) * (length >> log2_parts);

        if (i < stop)
            dsp->bgmc_symbols(residual + i, gb->buffer, &d, code.freq,
                              ff_als_bgmc_first_symbols(code.sx), code.delta, stop - i);
        i = stop;
    }
    /* The code word has a bit for each doubling, and two more. */
    skip_bits_long(gb, d.pos - begin - 32 + doublings(d.low, d.range) + 2);

    for (int part = 0, i = start; part < 1 << log2_parts; part++) {
        const ALSBGMCCode code = ff_als_bgmc_code(param[part], length);
        int stop = (part + 1) * (length >> log2_parts);

        read_low_bits(dsp, gb, residual + i, stop - i, &code);
        i = stop;
    }
}

static av_always_inline int is_tail(int32_t msbs, int max_msb)
{
    return (uint32_t)msbs + max_msb - 1 >= 2U * max_msb - 1;
}

/**
 * The standard's coder holds bits back until it knows them. This one adds up
 * the intervals' lower ends and lets a carry run into what it has stored, which
 * gives the same code word. Its writer keeps VALUE_BITS more bits than it counts.
 */
static av_always_inline void carry(BulkWriter *w)
{
    if (w->bits >> (w->count + VALUE_BITS)) {
        w->bits -= (uint64_t)WHOLE << w->count;
        if (w->ptr < w->end)
            for (uint8_t *p = w->ptr - 1; !++*p; p--)
                ;
    }
}

static void write_symbols(BulkWriter *writer, const int32_t *residual, int start, int length,
                          const uint16_t *param, int log2_parts)
{
    BulkWriter w = *writer;
    uint32_t low = 0, range = WHOLE;

    w.bits = (uint64_t)av_zero_extend(w.bits, w.count) << VALUE_BITS;
    for (int part = 0, i = start; part < 1 << log2_parts; part++) {
        const ALSBGMCCode code = ff_als_bgmc_code(param[part], length);
        const int step = 1 << code.delta;

        for (int stop = (part + 1) * (length >> log2_parts); i < stop; i++) {
            int32_t msbs    = residual[i] >> code.k;
            uint32_t folded = 2U * msbs ^ (msbs >> 31);
            unsigned symbol = is_tail(msbs, code.max_msb) ? code.tail_code
                                                          : folded + (folded >= code.tail_code);
            const uint16_t *freq = code.freq + symbol * step;
            uint32_t below = scale(range, freq[step]);
            unsigned keep;
            int n;

            range   = scale(range, freq[0]) - below;
            low    += below;
            w.bits += below;
            carry(&w);

            n       = doublings(low, range);
            low     = low << n & (HALF - 1);
            range <<= n;
            bulk_put(&w, n, 0);

            /* Keeping 16 to 23 bits back makes a carry out of them rare. */
            keep = FFMIN(w.count, 16 + (w.count & 7));
            AV_WB64(w.ptr, w.bits << (64 - VALUE_BITS - w.count));
            bulk_advance(&w, (w.count - keep) >> 3);
            w.count = keep;
            w.bits &= ((uint64_t)WHOLE << keep) - 1;
        }
    }
    w.bits += (low < QUARTER ? QUARTER : HALF) - low;
    carry(&w);
    w.bits >>= VALUE_BITS - 2;
    w.count += 2;
    bulk_flush(&w);
    *writer = w;
}

static void write_low_bits(BulkWriter *writer, const int32_t *residual, int len, const ALSBGMCCode *code)
{
    const int k = code->k, max_msb = code->max_msb;
    BulkWriter w = *writer;

    for (int i = 0; i < len; i++) {
        int32_t v = residual[i];

        if (is_tail(v >> k, max_msb)) {
            bulk_put_rice(&w, v - ((uint32_t)(v >= 0 ? max_msb : 1 - max_msb) << k), code->s);
        } else {
            bulk_put(&w, k, av_zero_extend(v, k));
            bulk_flush(&w);
        }
    }
    *writer = w;
}

int ff_als_bgmc_write(PutBitContext *pb, const int32_t *residual, int start, int length,
                      const uint16_t *param, int log2_parts)
{
    BulkWriter w;
    int ret = bulk_open(&w, pb);

    if (ret < 0)
        return ret;
    write_symbols(&w, residual, start, length, param, log2_parts);

    for (int part = 0; part < 1 << log2_parts; part++) {
        const ALSBGMCCode code = ff_als_bgmc_code(param[part], length);
        int stop = (part + 1) * (length >> log2_parts);

        write_low_bits(&w, residual + start, stop - start, &code);
        start = stop;
    }
    return bulk_close(&w, pb);
}
