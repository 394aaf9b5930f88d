/*
 * Tests of the MPEG-4 ALS encoder's kernels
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

#include "libavutil/intmath.h"
#include "libavcodec/als/format/als.h"
#include "libavcodec/als/format/bgmc.h"
#include "libavcodec/als/format/bulk.h"
#include "libavcodec/als/format/encdsp.h"
#include "libavcodec/als_dst_host.h"

#include "checkasm.h"
#include "guard.h"

#define MAX_LEN   4096
#define BENCH_LEN 1024
#define ROUNDS    16
#define BUFFERS   6

/* Results are compared bit for bit: the stream must not depend on the CPU. */

static Guard guards[BUFFERS];

/** Odd rounds have their buffers against the upper fence, even ones against the lower. */
static void *place(int buffer, size_t size, int round)
{
    return guard_place(&guards[buffer], size, round & 1);
}

/** The last round has the length for the benchmark. */
static int round_length(int round, int step)
{
    if (round == ROUNDS - 1)
        return BENCH_LEN;
    return round < 2 ? step : step * (1 + rnd() % (MAX_LEN / step));
}

static int32_t random_int(void)
{
    switch (rnd() % 8) {
    case 0:  return INT32_MIN;
    case 1:  return INT32_MAX;
    default: return (int32_t)rnd32() >> rnd() % 32;
    }
}

static int32_t *random_ints(int buffer, int count, int round)
{
    int32_t *v = place(buffer, count * sizeof(*v), round);

    for (int i = 0; i < count; i++)
        v[i] = random_int();
    return v;
}

/** Between -1 and 1, with a full mantissa. */
static double random_real(void)
{
    return (int32_t)rnd32() / 2147483659.0;
}

static double *random_reals(int buffer, int count, int round)
{
    double *v = place(buffer, count * sizeof(*v), round);

    for (int i = 0; i < count; i++)
        v[i] = random_real();
    return v;
}

static double *random_floats(int buffer, int count, int round)
{
    double *v = random_reals(buffer, count, round);

    for (int i = 0; i < count; i++)
        v[i] = (float)(v[i] * random_int());
    return v;
}

static double *copy_reals(int buffer, const double *src, int count, int round)
{
    return memcpy(place(buffer, count * sizeof(*src), round), src, count * sizeof(*src));
}

static void compare(const void *ref, const void *new, size_t size)
{
    if (memcmp(ref, new, size))
        fail();
}

static void check_deinterleave(const ALSEncDSPContext *dsp, int wide)
{
    const int bits = 16 << wide;

    declare_func(void, int32_t *left, int32_t *right, const void *src, int shift, int len);

    if (!check_func(dsp->deinterleave[wide], "als_deinterleave%d", bits))
        return;
    for (int round = 0; round < ROUNDS; round++) {
        int len = round_length(round, ALS_INT_STEP), shift = round & 2 ? rnd() % bits : 0;
        int32_t *src = random_ints(0, len << wide, round), *ref[2], *new[2];

        for (int i = 0; i < 2; i++) {
            ref[i] = random_ints(1 + 2 * i, len, round);
            new[i] = random_ints(2 + 2 * i, len, round);
        }
        call_ref(ref[0], ref[1], src, shift, len);
        call_new(new[0], new[1], src, shift, len);
        for (int i = 0; i < 2; i++)
            compare(ref[i], new[i], len * sizeof(*src));
        if (round == ROUNDS - 1)
            bench_new(new[0], new[1], src, shift, len);
    }
}

static void check_lpc_residual(const ALSEncDSPContext *dsp)
{
    static const int orders[] = { 1, 2, 15, 32, 127, ALS_MAX_ORDER };

    declare_func(void, int32_t *dst, const int32_t *x, const int32_t *coef, int order, int len);

    for (int o = 0; o < FF_ARRAY_ELEMS(orders); o++) {
        const int order = orders[o], history = FFALIGN(order + 1, ALS_INT_STEP);

        if (!check_func(dsp->lpc_residual, "als_lpc_residual_%d", order))
            continue;
        for (int round = 0; round < ROUNDS; round++) {
            int len       = round_length(round, ALS_RESIDUAL_STEP);
            int32_t *x    = random_ints(0, history + len + 1, round) + history;
            int32_t *coef = random_ints(1, order + ALS_COEF_PADDING, round);
            int32_t *ref  = random_ints(2, len, round), *new = random_ints(3, len, round);

            memset(coef + order, 0, ALS_COEF_PADDING * sizeof(*coef));
            call_ref(ref, x, coef, order, len);
            call_new(new, x, coef, order, len);
            compare(ref, new, len * sizeof(*ref));
            if (round == ROUNDS - 1)
                bench_new(new, x, coef, order, len);
        }
    }
}

static int split_coefs(ALSSplitCoefs *split, const int32_t *coef, int order, uint32_t peak)
{
    return ff_als_split_coefs(split, coef, order, peak) && ff_als_high_parts_fit(split, peak);
}

/** Raise the magnitude of coefficients by step, one after the other, for as long as they are accepted. */
static void grow_to_bound(ALSSplitCoefs *split, int32_t *coef, int order, uint32_t peak, int step)
{
    for (int i = 0; i < 1 << 10; i++) {
        int32_t *c = coef + i % order, before = *c;

        *c += before < 0 ? -step : step;
        if (!split_coefs(split, coef, order, peak)) {
            *c = before;
            return;
        }
    }
}

/** The predictor is as large as the bounds allow, and the first output adds up all its products. */
static void check_lpc_residual16(const ALSEncDSPContext *dsp)
{
    static const int orders[] = { 1, 2, 15, 32, 127, 128, 300, ALS_MAX_ORDER };

    declare_func(void, int32_t *dst, const int16_t *x, const ALSSplitCoefs *coef, int order, int len);

    for (int o = 0; o < FF_ARRAY_ELEMS(orders); o++) {
        const int order = orders[o], history = FFALIGN(order, 2);

        if (!check_func(dsp->lpc_residual16, "als_lpc_residual16_%d", order))
            continue;
        for (int round = 0; round < ROUNDS; round++) {
            const int len = round == ROUNDS - 1 ? BENCH_LEN : ALS_RESIDUAL_STEP * (1 + rnd() % 4);
            const int peak = INT16_MAX >> (round & 8 ? rnd() % 4 : 0), low = 1 << (7 + rnd() % 8);
            int32_t *wide = random_ints(0, ALS_MAX_ORDER + len + 2, round) + ALS_MAX_ORDER + 1;
            int16_t *x    = (int16_t *)place(1, (history + len) * sizeof(*x), round) + history;
            int32_t *ref  = random_ints(2, len, round), *new = random_ints(3, len, round);
            ALSSplitCoefs *split = place(4, sizeof(*split), round);
            int32_t coef[ALS_MAX_ORDER + ALS_COEF_PADDING] = { 0 };

            /* Low parts first, in half of the rounds; then high parts in falling steps; then low parts. */
            for (int k = 0; k < order; k++) {
                coef[k] = round & 4 ? -low : rnd() & 1 ? 1 : -1;
                if (round & 4 && !split_coefs(split, coef, order, peak))
                    coef[k] = 0;
            }
            for (int step = 1 << 24; step; step >>= 2)
                grow_to_bound(split, coef, order, peak, step);
            if (!split_coefs(split, coef, order, peak))
                fail();

            for (int i = -history; i < len; i++) {
                int sign = i < 0 ? (coef[-1 - i] < 0) ^ (round >> 1 & 1) : rnd() & 1;

                wide[i] = x[i] = (i < len / 2 ? peak : rnd() & peak) ^ -sign;
            }
            dsp->lpc_residual(ref, wide, coef, order, len);
            call_new(new, x, split, order, len);
            compare(ref, new, len * sizeof(*ref));
            call_ref(new, x, split, order, len);
            compare(ref, new, len * sizeof(*ref));
            if (round == ROUNDS - 1)
                bench_new(new, x, split, order, len);
        }
    }
}

static void check_to_int16(void)
{
    declare_func(uint32_t, int16_t *dst, const int32_t *src, int len);

    for (int round = 0; round < ROUNDS; round++) {
        int len      = round_length(round, ALS_INT_STEP);
        int32_t *src = random_ints(0, len, round);
        int16_t *ref = place(1, len * sizeof(*ref), round), *new = place(2, len * sizeof(*new), round);
        uint32_t ref_peak, new_peak;

        /* Mostly, one value alone decides the result. */
        for (int i = 0, loud = rnd() % len; round > 2 && i < len; i++)
            src[i] >>= i == loud ? 0 : 28;
        ref_peak = call_ref(ref, src, len);
        new_peak = call_new(new, src, len);
        compare(ref, new, len * sizeof(*ref));
        compare(&ref_peak, &new_peak, sizeof(ref_peak));
        if (round == ROUNDS - 1)
            bench_new(new, src, len);
    }
}

static void check_sum_folded(void)
{
    declare_func(uint64_t, const int32_t *src, int len, int shift);

    for (int round = 0; round < ROUNDS; round++) {
        int len = round_length(round, ALS_INT_STEP), shift = round & 2 ? rnd() % 32 : 0;
        int32_t *src = random_ints(0, len, round);
        uint64_t ref, new;

        ref = call_ref(src, len, shift);
        new = call_new(src, len, shift);
        compare(&ref, &new, sizeof(ref));
        if (round == ROUNDS - 1)
            bench_new(src, len, shift);
    }
}

static void check_subtract(void)
{
    declare_func(void, int32_t *dst, const int32_t *a, const int32_t *b, int len);

    for (int round = 0; round < ROUNDS; round++) {
        int len = round_length(round, ALS_INT_STEP);
        int32_t *a   = random_ints(0, len, round), *b   = random_ints(1, len, round);
        int32_t *ref = random_ints(2, len, round), *new = random_ints(3, len, round);

        call_ref(ref, a, b, len);
        call_new(new, a, b, len);
        compare(ref, new, len * sizeof(*ref));
        if (round == ROUNDS - 1)
            bench_new(new, a, b, len);
    }
}

static void check_to_real(void)
{
    declare_func(void, double *dst, const int32_t *src, int len);

    for (int round = 0; round < ROUNDS; round++) {
        int len      = round_length(round, ALS_INT_STEP);
        int32_t *src = random_ints(0, len, round);
        double *ref  = random_reals(1, len, round), *new = random_reals(2, len, round);

        call_ref(ref, src, len);
        call_new(new, src, len);
        compare(ref, new, len * sizeof(*ref));
        if (round == ROUNDS - 1)
            bench_new(new, src, len);
    }
}

static void check_correlate(const ALSEncDSPContext *dsp)
{
    static const int lag_counts[] = { 1, 16, 32, 33, 64, 96, 128, 321 };

    declare_func(void, double *r, const double *a, const double *b, int len, int lags);

    for (int l = 0; l < FF_ARRAY_ELEMS(lag_counts); l++) {
        const int lags = lag_counts[l], room = FFALIGN(lags, ALS_LAG_STEP);

        if (!check_func(dsp->correlate, "als_correlate_%d", lags))
            continue;
        for (int round = 0; round < ROUNDS; round++) {
            int len     = round_length(round, ALS_CORRELATE_STEP);
            double *a   = random_floats(0, len, round), *b = random_floats(1, len + room - 1, round);
            double *ref = random_reals(2, room, round), *new = copy_reals(3, ref, room, round);

            call_ref(ref, a, b, len, lags);
            call_new(new, a, b, len, lags);
            compare(ref, new, lags * sizeof(*ref));
            if (round == ROUNDS - 1)
                bench_new(new, a, b, len, lags);
        }
    }
}

static void check_dot(void)
{
    declare_func(void, double *sum, const double *a, const double *b, int len);

    for (int round = 0; round < ROUNDS; round++) {
        int len   = round_length(round, ALS_INT_STEP);
        double *a = random_reals(0, len, round), *b = random_reals(1, len, round);
        double ref = 0, new = 1;

        call_ref(&ref, a, b, len);
        call_new(&new, a, b, len);
        compare(&ref, &new, sizeof(ref));
        if (round == ROUNDS - 1)
            bench_new(&new, a, b, len);
    }
}

static void check_taper(void)
{
    declare_func(void, double *y, const double *weight, int len);

    for (int round = 0; round < ROUNDS; round++) {
        int len        = round_length(round, ALS_REAL_STEP);
        double *weight = random_reals(0, len, round);
        double *ref    = random_floats(1, len, round), *new = copy_reals(2, ref, len, round);

        call_ref(ref, weight, len);
        call_new(new, weight, len);
        compare(ref, new, len * sizeof(*ref));
        if (round == ROUNDS - 1)
            bench_new(memset(new, 0, len * sizeof(*new)), weight, len);
    }
}

static void check_schur(void)
{
    typedef double Row[ALS_SCHUR_LANES];

    declare_func(void, Row *f, Row *b, int order);

    for (int round = 0; round < ROUNDS; round++) {
        int order = round < 4 ? 1 + round / 2 : round == ROUNDS - 1 ? 127 : 1 + rnd() % 300;
        int count = order * ALS_SCHUR_LANES;
        double *f_ref = random_reals(0, count, round), *f_new = copy_reals(1, f_ref, count, round);
        double *b_ref = random_reals(2, count, round), *b_new;

        /* A dominant lag 0 makes any lags an autocorrelation. */
        for (int i = 0; i < count; i++)
            b_ref[i] = i < ALS_SCHUR_LANES ? 2 * order + 1 : f_ref[i - ALS_SCHUR_LANES];
        b_new = copy_reals(3, b_ref, count, round);

        call_ref((Row *)f_ref, (Row *)b_ref, order);
        call_new((Row *)f_new, (Row *)b_new, order);
        compare(f_ref, f_new, count * sizeof(*f_ref));
        if (round == ROUNDS - 1)
            bench_new(memset(f_new, 0, count * sizeof(*f_new)), (Row *)b_new, order);
    }
}

static void check_add_scaled(void)
{
    declare_func(void, double *dst, const double *src, const double *gain, int len);

    for (int round = 0; round < ROUNDS; round++) {
        int len     = round_length(round, ALS_REAL_STEP);
        double *src = random_reals(0, len, round), gain = random_real();
        double *ref = random_reals(1, len, round), *new = copy_reals(2, ref, len, round);

        call_ref(ref, src, &gain, len);
        call_new(new, src, &gain, len);
        compare(ref, new, len * sizeof(*ref));
        if (round == ROUNDS - 1)
            bench_new(new, src, &gain, len);
    }
}

/** A coefficient with which a benchmark's repeated runs stay finite. */
static const double tiny = 1e-12;

static void check_lattice(void)
{
    declare_func(void, double *f, double *b, const double *k, int len);

    for (int round = 0; round < ROUNDS; round++) {
        int len = round_length(round, ALS_REAL_STEP);
        double *ref[2], *new[2], k = random_real();

        for (int i = 0; i < 2; i++) {
            ref[i] = random_reals(2 * i, len, round);
            new[i] = copy_reals(2 * i + 1, ref[i], len, round);
        }
        call_ref(ref[0], ref[1], &k, len);
        call_new(new[0], new[1], &k, len);
        for (int i = 0; i < 2; i++)
            compare(ref[i], new[i], len * sizeof(k));
        if (round == ROUNDS - 1)
            bench_new(new[0], new[1], &tiny, len);
    }
}

static void check_lattice_corr(void)
{
    declare_func(void, double *p, double *u, double *v, const double *k, int len);

    for (int round = 0; round < ROUNDS; round++) {
        int len = round_length(round, ALS_REAL_STEP);
        double *ref[3], *new[3], k = random_real();

        for (int i = 0; i < 3; i++) {
            ref[i] = random_reals(2 * i, len, round);
            new[i] = copy_reals(2 * i + 1, ref[i], len, round);
        }
        call_ref(ref[0], ref[1], ref[2], &k, len);
        call_new(new[0], new[1], new[2], &k, len);
        for (int i = 0; i < 3; i++)
            compare(ref[i], new[i], len * sizeof(k));
        if (round == ROUNDS - 1)
            bench_new(new[0], new[1], new[2], &tiny, len);
    }
}

#define CODER_ROUNDS 256
#define CODER_ROOM   (8 * MAX_LEN)

/** The parameter of a round of an entropy coder: each in turn, and a usual one for the benchmark. */
static int round_parameter(int round)
{
    return round == CODER_ROUNDS - 1 ? 7 : round / 2 % 32;
}

static int coder_length(int round)
{
    return round == CODER_ROUNDS - 1 ? BENCH_LEN : 1 + rnd() % (round % 3 ? 40 : BENCH_LEN);
}

/** Values that suit Rice(s). In some rounds, a few have codes on either side of every limit on length. */
static int32_t *random_residuals(int len, int s, int round)
{
    int32_t *v = place(0, len * sizeof(*v), round);

    for (int i = 0; i < len; i++) {
        uint32_t ones = round % 5 && !(rnd() % 16) ? rnd() % 70 : ff_ctz(rnd32() | 256);
        uint32_t folded = ones << s | av_zero_extend(rnd32(), s);

        v[i] = s > 24 && !(rnd() % 16) ? random_int() : folded >> 1 ^ -(folded & 1);
    }
    return v;
}

/** Two writers in the same state, which in some rounds run out of room. */
static void open_writers(BulkWriter *w, int round)
{
    int size  = round % 7 ? CODER_ROOM : 16 + rnd() % 100;
    int count = rnd() % 8, bits = rnd();

    for (int i = 0; i < 2; i++) {
        uint8_t *buf = place(1 + i, size, 1);

        w[i] = (BulkWriter){ buf, buf + size - 8, bits, count };
    }
}

static void compare_writers(const BulkWriter *start, const BulkWriter *w)
{
    ptrdiff_t size = w[0].ptr - start[0].ptr;

    if (size != w[1].ptr - start[1].ptr)
        fail();
    else if (w[0].ptr != w[0].end &&
             (memcmp(start[0].ptr, start[1].ptr, size) || w[0].count != w[1].count ||
              av_zero_extend(w[0].bits ^ w[1].bits, w[0].count)))
        fail();
}

static void check_rice_write(void)
{
    declare_func(void, BulkWriter *w, const int32_t *src, int len, int s);

    for (int round = 0; round < CODER_ROUNDS; round++) {
        int len = coder_length(round), s = round_parameter(round);
        int32_t *src = random_residuals(len, s, round);
        BulkWriter start[2], w[2];

        open_writers(start, round);
        memcpy(w, start, sizeof(w));
        call_ref(&w[0], src, len, s);
        call_new(&w[1], src, len, s);
        compare_writers(start, w);
        if (round == CODER_ROUNDS - 1)
            bench_new(memcpy(w, start, sizeof(w)), src, len, s);
    }
}

/** The benchmark has the same code for every version. */
static ALSBGMCCode random_code(int round)
{
    if (round == CODER_ROUNDS - 1)
        return ff_als_bgmc_code(16 * round_parameter(round) + 8, MAX_LEN);
    return ff_als_bgmc_code(16 * round_parameter(round) + rnd() % 16, 1 << rnd() % 17);
}

static void check_bgmc_write_low(void)
{
    declare_func(void, BulkWriter *w, const int32_t *src, int len, int s, int k, int max_msb);

    for (int round = 0; round < CODER_ROUNDS; round++) {
        const ALSBGMCCode code = random_code(round);
        int len = coder_length(round);
        int32_t *src = random_residuals(len, code.s, round);
        BulkWriter start[2], w[2];

        open_writers(start, round);
        memcpy(w, start, sizeof(w));
        call_ref(&w[0], src, len, code.s, code.k, code.max_msb);
        call_new(&w[1], src, len, code.s, code.k, code.max_msb);
        compare_writers(start, w);
        if (round == CODER_ROUNDS - 1)
            bench_new(memcpy(w, start, sizeof(w)), src, len, code.s, code.k, code.max_msb);
    }
}

static void check_bgmc_encode(void)
{
    declare_func(void, ALSBGMCEncoder *e, const int32_t *src, const ALSBGMCInterval *table,
                 int k, int max_msb, int len);

    for (int round = 0; round < CODER_ROUNDS; round++) {
        const ALSBGMCCode code = random_code(round);
        const ALSBGMCInterval *table = ff_als_bgmc_intervals(&code);
        int len = coder_length(round), shift = 32 + rnd() % 8, size = 4 + 2 * len + 8;
        int32_t *src = random_residuals(len, code.s, round);
        ALSBGMCEncoder start[2], e[2];
        uint8_t *buf[2];

        /* The word so far ends in ones, for a carry to run through. */
        for (int i = 0; i < 2; i++) {
            buf[i] = place(1 + i, size, round);
            AV_WB32(buf[i], 0x00FFFFFF);
            e[i] = start[i] = (ALSBGMCEncoder){ buf[i] + 4, UINT64_MAX << (shift + 16), 1 << 16, 3 << 16, shift };
        }
        call_ref(&e[0], src, table, code.k, code.max_msb, len);
        call_new(&e[1], src, table, code.k, code.max_msb, len);
        if (e[0].ptr - buf[0] != e[1].ptr - buf[1] || memcmp(buf[0], buf[1], e[0].ptr - buf[0]) ||
            e[0].sum != e[1].sum || e[0].low != e[1].low || e[0].range != e[1].range || e[0].shift != e[1].shift)
            fail();
        if (round == CODER_ROUNDS - 1) {
            start[0].sum = 0;
            bench_new(memcpy(e, start, sizeof(e)), src, table, code.k, code.max_msb, len);
        }
    }
}

#define CHECK(kernel) do {                      \
    if (check_func(dsp.kernel, "als_" #kernel)) \
        check_##kernel();                       \
    report(#kernel);                            \
} while (0)

void checkasm_check_alsencdsp(void)
{
    ALSEncDSPContext dsp;

    ff_als_encdsp_init(&dsp);
    for (int i = 0; i < BUFFERS; i++)
        guards[i] = guard_alloc((MAX_LEN + ALS_MAX_ORDER + 2) * sizeof(double));

    check_deinterleave(&dsp, 0);
    check_deinterleave(&dsp, 1);
    report("deinterleave");
    check_lpc_residual(&dsp);
    report("lpc_residual");
    check_lpc_residual16(&dsp);
    report("lpc_residual16");
    check_correlate(&dsp);
    report("correlate");
    CHECK(to_int16);
    CHECK(sum_folded);
    CHECK(subtract);
    CHECK(to_real);
    CHECK(dot);
    CHECK(taper);
    CHECK(schur);
    CHECK(add_scaled);
    CHECK(lattice);
    CHECK(lattice_corr);
    CHECK(rice_write);
    CHECK(bgmc_encode);
    CHECK(bgmc_write_low);

    for (int i = 0; i < BUFFERS; i++)
        guard_free(&guards[i]);
}
