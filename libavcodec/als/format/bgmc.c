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

#include "als.h"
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

/** For each sx, the tables of ff_als_bgmc_intervals() from delta 0 on, each half as long as the last. */
static ALSBGMCInterval intervals[16][512];

static ALSBGMCInterval *intervals_of(const ALSBGMCCode *code)
{
    return intervals[code->sx] + 512 - (512 >> code->delta);
}

static av_cold void init_intervals(void)
{
    for (int param = 0; param < 6 * 16; param++) {
        const ALSBGMCCode code = ff_als_bgmc_code(param, ALS_MAX_FRAME_LENGTH);

        for (int msbs = 1 - code.max_msb; msbs <= code.max_msb; msbs++) {
            int folded = msbs < 0 ? -2 * msbs - 1 : 2 * msbs;
            int symbol = msbs == code.max_msb ? code.tail_code : folded + (folded >= code.tail_code);

            intervals_of(&code)[ff_als_bgmc_index(msbs, code.max_msb)] =
                (ALSBGMCInterval){ code.freq[(symbol + 1) << code.delta], code.freq[symbol << code.delta] };
        }
    }
}

const ALSBGMCInterval *ff_als_bgmc_intervals(const ALSBGMCCode *code)
{
    static AVOnce once = AV_ONCE_INIT;

    ff_thread_once(&once, init_intervals);
    return intervals_of(code);
}

static av_always_inline void add_to_word(ALSBGMCEncoder *e, uint32_t value)
{
    uint64_t addend = (uint64_t)value << e->shift;

    e->sum += addend;
    if (e->sum < addend)
        for (uint8_t *p = e->ptr - 1; !++*p; p--)
            ;
}

/** Keeping at least 7 bits of the word back makes a carry out of them rare. */
static av_always_inline void store_word(ALSBGMCEncoder *e)
{
    int bits = (39 - e->shift) & ~7;

    AV_WB64(e->ptr, e->sum);
    e->ptr   += bits >> 3;
    e->sum  <<= bits;
    e->shift += bits;
}

void ff_als_bgmc_encode_c(ALSBGMCEncoder *state, const int32_t *src, const ALSBGMCInterval *table,
                          int k, int max_msb, int len)
{
    ALSBGMCEncoder e = *state;

    for (int i = 0; i < len;) {
        for (int stop = FFMIN(i + 3, len); i < stop; i++) {
            const ALSBGMCInterval *interval = table + ff_als_bgmc_index(src[i] >> k, max_msb);
            uint32_t below = scale(e.range, interval->low);
            int n;

            e.range = scale(e.range, interval->high) - below;
            e.low  += below;
            add_to_word(&e, below);

            n         = doublings(e.low, e.range);
            e.low     = e.low << n & (HALF - 1);
            e.range <<= n;
            e.shift  -= n;
        }
        store_word(&e);
    }
    *state = e;
}

void ff_als_bgmc_write_low_c(BulkWriter *writer, const int32_t *src, int len, int s, int k, int max_msb)
{
    BulkWriter w = *writer;

    for (int i = 0; i < len; i++) {
        int32_t v = src[i];

        if (is_tail(v >> k, max_msb)) {
            bulk_put_rice(&w, v - ((uint32_t)(v >= 0 ? max_msb : 1 - max_msb) << k), s);
        } else {
            bulk_put(&w, k, av_zero_extend(v, k));
            bulk_flush(&w);
        }
    }
    *writer = w;
}

/** @param w at least a byte into its buffer */
static int write_word(const ALSEncDSPContext *dsp, BulkWriter *w, const int32_t *residual,
                      int start, int length, const uint16_t *param, int log2_parts)
{
    ALSBGMCEncoder e = {
        .ptr   = w->ptr - 1,
        .sum   = (uint64_t)(w->ptr[-1] << w->count | av_zero_extend(w->bits, w->count)) << (56 - w->count),
        .shift = 56 - VALUE_BITS - w->count,
        .range = WHOLE,
    };
    int bits;

    store_word(&e);
    for (int part = 0; part < 1 << log2_parts; part++) {
        const ALSBGMCCode code = ff_als_bgmc_code(param[part], length);

        for (int stop = (part + 1) * (length >> log2_parts), count; start < stop; start += count) {
            if ((count = FFMIN(stop - start, (w->end - e.ptr) / 2 - 4)) <= 0)
                return AVERROR(ENOSPC);
            dsp->bgmc_encode(&e, residual + start, ff_als_bgmc_intervals(&code), code.k, code.max_msb, count);
        }
    }

    /* Two more bits name a quarter that lies within the interval. */
    add_to_word(&e, (e.low < QUARTER ? QUARTER : HALF) - e.low);
    bits     = 64 - (VALUE_BITS - 2) - e.shift;
    w->ptr   = e.ptr;
    w->bits  = e.sum >> (64 - bits);
    w->count = bits;
    bulk_flush(w);
    return 0;
}

int ff_als_bgmc_write(const ALSEncDSPContext *dsp, PutBitContext *pb, const int32_t *residual,
                      int start, int length, const uint16_t *param, int log2_parts)
{
    BulkWriter w;
    int ret;

    if ((ret = bulk_open(&w, pb)) < 0 ||
        (ret = write_word(dsp, &w, residual, start, length, param, log2_parts)) < 0)
        return ret;

    for (int part = 0; part < 1 << log2_parts; part++) {
        const ALSBGMCCode code = ff_als_bgmc_code(param[part], length);
        int stop = (part + 1) * (length >> log2_parts);

        dsp->bgmc_write_low(&w, residual + start, stop - start, code.s, code.k, code.max_msb);
        start = stop;
    }
    return bulk_close(&w, pb);
}
