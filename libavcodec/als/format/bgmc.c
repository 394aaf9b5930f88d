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

#include <string.h>

#include "libavutil/avassert.h"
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

/** How far the decoder is beyond a code word's end: the word has a bit for each doubling, and two more. */
#define READ_AHEAD (VALUE_BITS - 2)

#define SLOT_BITS ALS_BGMC_SLOT_BITS
#define SLOTS     (1 << SLOT_BITS)

/** By sx and delta */
static ALSBGMCTable tables[16][6];

static av_cold void init_tables(void)
{
    for (int param = 0; param < 6 * 16; param++) {
        const ALSBGMCCode code = ff_als_bgmc_code(param, ALS_MAX_FRAME_LENGTH);
        ALSBGMCTable *table    = &tables[code.sx][code.delta];

        for (int y = 0, end = SLOTS; y < 2 * code.max_msb; y++) {
            const int low   = code.freq[(y + 1) << code.delta], high = code.freq[y << code.delta];
            const int first = ROUNDED_DIV(low, 1 << (FREQ_BITS - SLOT_BITS));

            table->symbol[y] = (ALSBGMCSymbol){ low, high, UINT32_MAX / (high - low) & ~255U | y };
            memset(table->guess + first, y, end - first);
            end = first;
        }
    }
}

const ALSBGMCTable *ff_als_bgmc_table(const ALSBGMCCode *code)
{
    static AVOnce once = AV_ONCE_INIT;

    ff_thread_once(&once, init_tables);
    return &tables[code->sx][code->delta];
}

/**
 * How often the loop of 6.6.2.3 doubles an interval: once for each leading bit
 * that its ends share, then once for each further bit that is 1 in low and 0 in
 * high. The interval is at least 4 wide, so the result is at most 16.
 */
static av_always_inline int doublings(uint32_t low, uint32_t range)
{
    uint32_t high = low + range - 1;

    av_assert2(range >= 4);
    return VALUE_BITS - 1 - av_log2((low ^ high) & ~((low & ~high) << 1));
}

static av_always_inline uint32_t scale(uint32_t range, unsigned freq)
{
    return (uint64_t)range * freq >> FREQ_BITS;
}

/*
 * The target, offset / range, names the symbol, but a division takes long. But
 * for rounding, the next target is this one's place within its symbol's share.
 * That guess is right some 19 times in 20, and lets each division take two
 * symbols' time. A wrong guess is found out and mended, so it costs only time.
 */
void ff_als_bgmc_symbols_c(ALSBGMCDecoder *d, int len)
{
    const ALSBGMCTable *table = d->table;
    const uint8_t *buf = d->buf;
    int32_t *dst       = d->dst;
    uint32_t low = d->low, range = d->range, pos = d->pos;
    uint64_t offset = (uint64_t)d->offset << 32 | bulk_peek(buf, pos) >> 32; /* 18.32 */
    int64_t target  = offset / range;                                        /*  0.32 */
    int64_t slot    = target >> (32 - SLOT_BITS);

    for (int i = 0; i < len; i++) {
        const ALSBGMCSymbol *s = &table->symbol[table->guess[slot]];
        uint32_t below, width;
        int n;

        for (;;) {
            below = scale(range, s->low);
            width = scale(range, s->high) - below;
            if ((offset >> 32) - below < width)
                break;
            s += offset >> 32 < below ? 1 : -1;
        }
        dst[i] = s->stretch & 255;

        slot = (target + (1 << 14) - ((int64_t)s->low << (32 - FREQ_BITS))) * s->stretch >>
               (64 - FREQ_BITS - SLOT_BITS);
        if ((uint64_t)slot >= SLOTS)
            slot = slot < 0 ? 0 : SLOTS - 1;
        offset -= (uint64_t)below << 32;
        target  = offset / width;

        n      = doublings(low + below, width);
        low    = (low + below) << n & (HALF - 1);
        range  = width << n;
        pos   += n;
        offset = offset << n | bulk_peek(buf, pos) >> 32;
    }
    *d = (ALSBGMCDecoder){ dst, buf, table, low, range, offset >> 32, pos };
}

void ff_als_bgmc_symbols2_c(ALSBGMCDecoder *d, ALSBGMCDecoder *other, int len)
{
    ff_als_bgmc_symbols_c(d,     len);
    ff_als_bgmc_symbols_c(other, len);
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

void ff_als_bgmc_begin(ALSBGMCReader *r, const GetBitContext *gb)
{
    const unsigned pos = get_bits_count(gb);

    r->end     = gb->size_in_bits + READ_AHEAD;
    r->decoder = (ALSBGMCDecoder){
        .dst    = r->residual + r->start,
        .buf    = gb->buffer,
        .range  = WHOLE,
        .offset = bulk_peek(gb->buffer, pos) >> (64 - VALUE_BITS),
        .pos    = pos + VALUE_BITS,
    };
}

/** Set the table for the next symbols. @return how many may follow; 0 at the end of the word or of the data */
static int next_run(ALSBGMCReader *r)
{
    ALSBGMCDecoder *d = &r->decoder;
    const int done = d->dst - r->residual, size = r->length >> r->log2_parts;
    ALSBGMCCode code;

    if (done == r->length || d->pos > r->end)
        return 0;
    code     = ff_als_bgmc_code(r->param[done / size], r->length);
    d->table = ff_als_bgmc_table(&code);
    /* Eight symbols more than surely fit stay within the padding. */
    return FFMIN(size - done % size, (r->end - d->pos) / ALS_BGMC_MAX_STEP + 8);
}

int ff_als_bgmc_read_symbols(const ALSDSPContext *dsp, ALSBGMCReader *r, ALSBGMCReader *other)
{
    for (int count; (count = next_run(r)); r->decoder.dst += count) {
        if (other) {
            const int other_count = next_run(other);

            if (!other_count)
                return 1;
            count = FFMIN(count, other_count);
            dsp->bgmc_symbols2(&r->decoder, &other->decoder, count);
            other->decoder.dst += count;
        } else {
            dsp->bgmc_symbols(&r->decoder, count);
        }
    }
    return 0;
}

void ff_als_bgmc_finish(const ALSDSPContext *dsp, const ALSBGMCReader *r, GetBitContext *gb)
{
    skip_bits_long(gb, r->decoder.pos - READ_AHEAD - get_bits_count(gb));
    for (int part = 0, i = r->start; part < 1 << r->log2_parts; part++) {
        const ALSBGMCCode code = ff_als_bgmc_code(r->param[part], r->length);
        int stop = (part + 1) * (r->length >> r->log2_parts);

        read_low_bits(dsp, gb, r->residual + i, stop - i, &code);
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
            int folded = ff_als_fold(msbs);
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

    av_assert1(w->count < 8);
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
