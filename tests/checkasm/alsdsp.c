/*
 * checkasm: the shared kernels of MPEG-4 ALS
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

#include "libavutil/common.h"
#include "libavcodec/als/format/als.h"
#include "libavcodec/als/format/bgmc.h"
#include "libavcodec/als/format/dsp.h"
#include "libavcodec/als/format/parcor.h"
#include "libavcodec/als/format/rice.h"
#include "libavcodec/als_dst_host.h"
#include "libavcodec/mathops.h"

#include "checkasm.h"
#include "guard.h"

#define MAX_LEN   1024
#define MAX_WORDS 4096

/** Each kernel runs twice, with all of its buffers against their lower and their upper fence. */
typedef struct Buffers {
    Guard guard[3];
    int32_t ref[MAX_WORDS];
} Buffers;

/** count random values of any size, the extremes among them. */
static int32_t *random_words(const Buffers *b, int which, int count, int at_end)
{
    int32_t *p = guard_place(&b->guard[which], count * sizeof(*p), at_end);

    for (int i = 0; i < count; i++)
        p[i] = rnd() & 15 ? (int32_t)rnd32() >> (rnd() & 15) : rnd() & 1 ? INT32_MIN : INT32_MAX;
    return p;
}

static int random_len(int bench)
{
    return bench ? MAX_LEN : ALS_DSP_STEP * (1 + rnd() % 6);
}

/** Random data of the given length, and the 32 bytes that an entropy decoder may read beyond it. */
static uint8_t *random_bits(const Buffers *b, unsigned bits, int at_end)
{
    size_t size = (bits >> 3) + 32;
    uint8_t *p = guard_place(&b->guard[1], size, at_end);

    for (size_t i = 0; i < size; i++)
        p[i] = rnd();
    return p;
}

static void check_rice_read(const ALSDSPContext *dsp, Buffers *b)
{
    declare_func(unsigned, int32_t *dst, const uint8_t *buf, unsigned pos, unsigned end, int len, int s);

    if (check_func(dsp->rice_read, "als_rice_read")) {
        for (int i = 8; i < 8 * 32; i++) {
            int s = i >> 3, bench = i == 8 * 8, len = bench ? MAX_LEN : 1 + rnd() % 200;
            /* Some runs have long prefixes, and some too little data. */
            unsigned pos = rnd() & 7, end = pos + (i & 4 ? rnd() % (len * s) : len * (s + 4) + 512), ref, new;
            uint8_t *buf = random_bits(b, end, i & 1);
            int32_t *dst = random_words(b, 0, len, i & 1);

            if (i & 2) {
                unsigned start = rnd() % ((end >> 3) + 1);
                memset(buf + start, 0xFF, 1 + rnd() % 32);
            }
            ref = call_ref(b->ref, buf, pos, end, len, s);
            new = call_new(dst, buf, pos, end, len, s);
            if (ref > end ? new <= end : ref != new || memcmp(b->ref, dst, len * sizeof(*dst)))
                fail();
            if (bench)
                bench_new(dst, buf, pos, end, len, s);
        }
    }
    report("rice_read");
}

/** The start of a code word of random bits. Some begin at an end of the interval, where guesses miss the table. */
static ALSBGMCDecoder random_word(const uint8_t *buf, int32_t *dst, int round)
{
    const ALSBGMCCode code = ff_als_bgmc_code(round / 3, ALS_MAX_FRAME_LENGTH);
    ALSBGMCDecoder d;

    memset(&d, 0, sizeof(d));
    d.dst    = dst;
    d.buf    = buf;
    d.table  = ff_als_bgmc_table(&code);
    d.range  = 1 << 18;
    d.offset = round % 3 ? round % 3 == 1 ? 0 : d.range - 1 : rnd() % d.range;
    d.pos    = rnd() & 7;
    return d;
}

static int same_word(const ALSBGMCDecoder *a, const ALSBGMCDecoder *b, int len)
{
    return a->low == b->low && a->range == b->range && a->offset == b->offset && a->pos == b->pos &&
           !memcmp(a->dst, b->dst, len * sizeof(*a->dst));
}

#define WORD_ROUNDS (3 * 16 * 6)
#define BENCH_WORD  (3 * 16 * 4)

/** Set up two code words on the same bits, each twice. @return their length */
static int random_words_twice(Buffers *b, ALSBGMCDecoder ref[2], ALSBGMCDecoder new[2], int round)
{
    const int len = round == BENCH_WORD ? MAX_LEN : 1 + rnd() % MAX_LEN;
    uint8_t *buf  = random_bits(b, 7 + ALS_BGMC_MAX_STEP * len, round & 1);

    if (round % 3)
        memset(buf, round % 3 == 1 ? 0 : 0xFF, len / 4);
    for (int i = 0; i < 2; i++) {
        new[i]     = random_word(buf, random_words(b, 2 * i, len, round & 1), (round + 51 * i) % WORD_ROUNDS);
        ref[i]     = new[i];
        ref[i].dst = b->ref + i * MAX_LEN;
    }
    return len;
}

static void check_bgmc_symbols(const ALSDSPContext *dsp, Buffers *b)
{
    declare_func(void, ALSBGMCDecoder *d, int len);

    if (check_func(dsp->bgmc_symbols, "als_bgmc_symbols")) {
        for (int i = 0; i < WORD_ROUNDS; i++) {
            ALSBGMCDecoder ref[2], new[2];
            const int len = random_words_twice(b, ref, new, i);

            call_ref(ref, len);
            call_new(new, len);
            if (!same_word(ref, new, len))
                fail();
            if (i == BENCH_WORD)
                bench_new(memcpy(ref + 1, new + 1, sizeof(*new)), len);
        }
    }
    report("bgmc_symbols");
}

static void check_bgmc_symbols2(const ALSDSPContext *dsp, Buffers *b)
{
    declare_func(void, ALSBGMCDecoder *d, ALSBGMCDecoder *other, int len);

    if (check_func(dsp->bgmc_symbols2, "als_bgmc_symbols2")) {
        for (int i = 0; i < WORD_ROUNDS; i++) {
            ALSBGMCDecoder ref[2], new[2], start[2];
            const int len = random_words_twice(b, ref, new, i);

            memcpy(start, new, sizeof(start));
            call_ref(ref, ref + 1, len);
            call_new(new, new + 1, len);
            if (!same_word(ref, new, len) || !same_word(ref + 1, new + 1, len))
                fail();
            if (i == BENCH_WORD)
                bench_new(memcpy(new, start, sizeof(new)), new + 1, len);
        }
    }
    report("bgmc_symbols2");
}

static void check_bgmc_low_bits(const ALSDSPContext *dsp, Buffers *b)
{
    declare_func(int, int32_t *x, const uint8_t *buf, unsigned pos, int k, int tail_code, int len);

    if (check_func(dsp->bgmc_low_bits, "als_bgmc_low_bits")) {
        for (int i = 0; i < 16 * (ALS_BGMC_FAST_LOW_BITS + 1); i++) {
            int k = i >> 4, pos = i >> 1 & 7, len = 1 + rnd() % 100, tail_code = rnd() & 255, ref, new;
            const uint8_t *buf = random_bits(b, pos + k * len, i & 1);
            int32_t *x = random_words(b, 0, len, i & 1);

            for (int j = 0; j < len; j++)
                b->ref[j] = x[j] = rnd() & 255;
            ref = call_ref(b->ref, buf, pos, k, tail_code, len);
            new = call_new(x, buf, pos, k, tail_code, len);
            if (ref != new || memcmp(b->ref, x, len * sizeof(*x)))
                fail();
        }
        /* Zero symbols without low bits stay as they are from run to run. */
        memset(b->ref, 0, sizeof(b->ref));
        bench_new(b->ref, b->guard[1].start, 0, 0, 1, MAX_LEN);
    }
    report("bgmc_low_bits");
}

static void check_lpc_orders(const ALSDSPContext *dsp, Buffers *b, int lowest, int highest)
{
    declare_func(void, int32_t *x, const int32_t *coef, int order, int len);

    if (!check_func(dsp->lpc_restore, "als_lpc_restore_%d", highest))
        return;
    for (int i = 2 * lowest; i < 2 * (highest + 1); i++) {
        int order = i >> 1, at_end = i & 1, history = FFALIGN(order, ALS_DSP_STEP), len = random_len(order == highest);
        int32_t *x    = random_words(b, 0, history + len, at_end);
        int32_t *coef = random_words(b, 1, order + ALS_COEF_PADDING, at_end);

        memset(coef + order, 0, ALS_COEF_PADDING * sizeof(*coef));
        memcpy(b->ref, x, (history + len) * sizeof(*x));
        call_ref(b->ref + history, coef, order, len);
        call_new(x + history, coef, order, len);
        if (memcmp(b->ref, x, (history + len) * sizeof(*x)))
            fail();
        if (order == highest && !at_end)
            bench_new(x + history, coef, order, len);
    }
}

/** Residuals are made from the samples that have to come out. In some runs, one of those is too large. */
static void check_lpc16_orders(const ALSDSPContext *dsp, Buffers *b, int lowest, int highest)
{
    declare_func(int, int32_t *x, const int32_t *coef, int order, int len,
                 const ALSSplitCoefs *split, int16_t *x16);

    if (!check_func(dsp->lpc_restore16, "als_lpc_restore16_%d", highest))
        return;
    for (int i = 2 * lowest; i < 2 * (highest + 1); i++) {
        int order = i >> 1, at_end = i & 1, history = FFALIGN(order, ALS_DSP_STEP), len = random_len(order == highest);
        int32_t *x    = random_words(b, 0, history + len, at_end) + history, *ref = b->ref + history;
        int32_t *coef = random_words(b, 1, order + ALS_COEF_PADDING, at_end), samples[MAX_LEN];
        int16_t *x16  = (int16_t *)random_words(b, 2, (history + len) / 2, at_end) + history;
        int fits = rnd() % 4 > 0, ref_fits, new_fits;
        ALSSplitCoefs split;

        memset(coef + order, 0, ALS_COEF_PADDING * sizeof(*coef));
        while (!ff_als_split_coefs(&split, coef, order, INT16_MAX))
            for (int k = 0; k < order; k++)
                coef[k] /= 2;
        /* The first output adds up the low parts' products, all of one sign. */
        for (int k = 0; k < order; k++)
            x16[-1 - k] = (split.low[k][1] < 0) ^ at_end ? INT16_MIN : INT16_MAX;
        for (int j = -order; j < len; j++)
            x[j] = x16[j];
        if (!fits)
            x[rnd() % len] = rnd() & 1 ? INT16_MAX + 1 : INT16_MIN - 1;
        memcpy(samples, x, len * sizeof(*x));
        for (int j = len - 1; j >= 0; j--)
            x[j] += (uint32_t)ff_als_predict(x + j, coef, order);

        memcpy(b->ref, x - history, (history + len) * sizeof(*x));
        ref_fits = call_ref(ref, coef, order, len, &split, x16);
        new_fits = call_new(x,   coef, order, len, &split, x16);
        if (ref_fits != fits || new_fits != fits ||
            fits && (memcmp(ref, samples, len * sizeof(*x)) || memcmp(x, samples, len * sizeof(*x))))
            fail();
        if (order == highest && !at_end)
            bench_new(x, coef, order, len, &split, x16);
    }
}

static void check_lpc_restore(const ALSDSPContext *dsp, Buffers *b)
{
    static const int bench_orders[] = { 0, 4, 10, 32, 128, ALS_MAX_ORDER };

    for (int i = 1; i < FF_ARRAY_ELEMS(bench_orders); i++) {
        check_lpc_orders(dsp, b, bench_orders[i - 1] + 1, bench_orders[i]);
        check_lpc16_orders(dsp, b, bench_orders[i - 1] + 1, bench_orders[i]);
    }
    report("lpc_restore");
}

static void check_parcor_step(const ALSDSPContext *dsp, Buffers *b)
{
    declare_func(uint32_t, int32_t *dst, const int32_t *src, int par, int m);

    if (check_func(dsp->parcor_step, "als_parcor_step")) {
        for (int i = 0; i < 2 * ALS_MAX_ORDER; i++) {
            int m = i >> 1, count = m + ALS_DSP_STEP, par = sign_extend(rnd(), 21) | 1;
            int32_t *src = random_words(b, 0, ALS_DSP_STEP + 1 + count, i & 1) + ALS_DSP_STEP + 1;
            int32_t *dst = guard_place(&b->guard[1], count * sizeof(*dst), i & 1);
            uint32_t ref, new;

            /* Small values, so that the magnitude is not all ones. */
            for (int k = 0; k < m; k++)
                src[k] = i & 2 ? src[k] : src[k] >> 20;
            memset(src - ALS_DSP_STEP - 1, 0, ALS_DSP_STEP * sizeof(*src));
            memset(src + m, 0, ALS_DSP_STEP * sizeof(*src));
            src[-1] = 1 << 20;
            memset(dst,    0, count * sizeof(*dst));
            memset(b->ref, 0, count * sizeof(*dst));
            ref = call_ref(b->ref, src, par, m);
            new = call_new(dst, src, par, m);
            if (ref != new || memcmp(b->ref, dst, count * sizeof(*dst)))
                fail();
            if (i == 512)
                bench_new(dst, src, par, m);
        }
    }
    report("parcor_step");
}

static void check_add_taps(const ALSDSPContext *dsp, Buffers *b)
{
    enum { REACH = 40 };
    declare_func(void, int32_t *dst, const int32_t *src, const int *gain, const int *tap, int len);

    if (check_func(dsp->add_taps, "als_add_taps")) {
        for (int i = 0; i < 32; i++) {
            int len = random_len(!i), in_place = i & 2, gain[6], tap[6];
            int32_t *dst = random_words(b, 0, REACH + len, i & 1);
            int32_t *src = random_words(b, 1, 2 * REACH + len, i & 1);
            int highest = in_place ? -ALS_DSP_STEP : REACH;

            for (int j = 0; j < 6; j++) {
                gain[j] = sign_extend(rnd(), 24);
                tap[j]  = j == i % 6 ? highest : j == (i + 1) % 6 ? -REACH
                                               : (int)(rnd() % (highest + REACH)) - REACH;
            }
            memcpy(b->ref, dst, (REACH + len) * sizeof(*dst));
            call_ref(b->ref + REACH, (in_place ? b->ref : src) + REACH, gain, tap, len);
            call_new(dst    + REACH, (in_place ? dst    : src) + REACH, gain, tap, len);
            if (memcmp(b->ref, dst, (REACH + len) * sizeof(*dst)))
                fail();
            if (!i)
                bench_new(dst + REACH, src + REACH, gain, tap, len);
        }
    }
    report("add_taps");
}

static void check_undo_difference(const ALSDSPContext *dsp, Buffers *b)
{
    declare_func(void, int32_t *x, const int32_t *other, int negate, int len);

    if (check_func(dsp->undo_difference, "als_undo_difference")) {
        for (int i = 0; i < 4; i++) {
            int len = random_len(!i);
            int32_t *x = random_words(b, 0, len, i & 1), *other = random_words(b, 1, len, i & 1);

            memcpy(b->ref, x, len * sizeof(*x));
            call_ref(b->ref, other, i >> 1, len);
            call_new(x, other, i >> 1, len);
            if (memcmp(b->ref, x, len * sizeof(*x)))
                fail();
            if (!i)
                bench_new(x, other, 0, len);
        }
    }
    report("undo_difference");
}

static void check_interleave2(const ALSDSPContext *dsp, Buffers *b)
{
    declare_func(void, void *dst, const int32_t *left, const int32_t *right, int shift, int len);

    for (int wide = 0; wide < 2; wide++) {
        if (!check_func(dsp->interleave2[wide], "als_interleave2_%d", 16 << wide))
            continue;
        for (int i = 0; i < 4; i++) {
            int len = random_len(!i), shift = i & 2 ? 8 : 0;
            int32_t *dst  = random_words(b, 0, len << wide, i & 1);
            int32_t *left = random_words(b, 1, len, i & 1), *right = random_words(b, 2, len, i & 1);

            call_ref(b->ref, left, right, shift, len);
            call_new(dst, left, right, shift, len);
            if (memcmp(b->ref, dst, (len << wide) * sizeof(*dst)))
                fail();
            if (!i)
                bench_new(dst, left, right, shift, len);
        }
    }
    report("interleave2");
}

static void check_crc32(const ALSDSPContext *dsp, const Buffers *b)
{
    declare_func(uint32_t, uint32_t crc, const uint8_t *buf, size_t size);

    if (check_func(dsp->crc32, "als_crc32")) {
        for (int i = 0; i < 16; i++) {
            int words = i ? 16 * (1 + i / 2) : MAX_LEN;
            const uint8_t *buf = (const uint8_t *)random_words(b, 0, words, i & 1);
            uint32_t crc = rnd32(), ref, new;

            ref = call_ref(crc, buf, 4 * words);
            new = call_new(crc, buf, 4 * words);
            if (ref != new)
                fail();
            if (!i)
                bench_new(crc, buf, 4 * words);
        }
    }
    report("crc32");
}

void checkasm_check_alsdsp(void)
{
    ALSDSPContext dsp;
    Buffers b;

    ff_als_dsp_init(&dsp);
    for (int i = 0; i < FF_ARRAY_ELEMS(b.guard); i++)
        b.guard[i] = guard_alloc(MAX_WORDS * sizeof(int32_t));

    check_rice_read(&dsp, &b);
    check_bgmc_symbols(&dsp, &b);
    check_bgmc_symbols2(&dsp, &b);
    check_bgmc_low_bits(&dsp, &b);
    check_lpc_restore(&dsp, &b);
    check_parcor_step(&dsp, &b);
    check_add_taps(&dsp, &b);
    check_undo_difference(&dsp, &b);
    check_interleave2(&dsp, &b);
    check_crc32(&dsp, &b);

    for (int i = 0; i < FF_ARRAY_ELEMS(b.guard); i++)
        guard_free(&b.guard[i]);
}
