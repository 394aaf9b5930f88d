/*
 * MPEG-4 ALS RLS-LMS kernel tests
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

#include <stddef.h>
#include <string.h>

#include "libavcodec/als/rlslms/predictor.h"
#include "libavcodec/als/rlslms/dsp.h"
#include "libavcodec/als_dst_host.h"

#include "checkasm.h"
#include "guard.h"

#define HISTORY_BITS 27
#define ROUNDS       64
#define ROW_SIZE     (ALS_NLMS_LANES * sizeof(int32_t))

static const int bench_rls_orders[] = { 8, 12, 16, 24, 30 };

static uint64_t random_u64(void)
{
    uint64_t high = rnd32();

    return high << 32 | rnd32();
}

/** A value in [-2^bits, 2^bits), often at one of the ends. */
static int64_t random_signed(int bits)
{
    switch (rnd() % 8) {
    case 0:  return -(INT64_C(1) << bits);
    case 1:  return  (INT64_C(1) << bits) - 1;
    default: return (int64_t)random_u64() >> (63 - bits);
    }
}

/** The largest width in the early rounds, then any. */
static int random_bits(int round, int max)
{
    return round < ROUNDS / 4 ? max : rnd() % (max + 1);
}

static void fill(int32_t *values, int count, int bits)
{
    for (int i = 0; i < count; i++)
        values[i] = random_signed(bits);
}

static void check_nlms_call(const Guard *guards, const int32_t *weight, const int32_t *history,
                            int lanes, int rows, int32_t step, int32_t newest, int round)
{
    const size_t size = rows * ROW_SIZE;
    ALSNLMSFilter f[2];
    int32_t *start[2];
    int64_t sum_ref, sum_new;

    declare_func(int64_t, ALSNLMSFilter *f, int32_t step, int32_t newest);

    for (int n = 0; n < 2; n++) {
        start[n] = guard_place(&guards[2 * n], size + ROW_SIZE, round & 1);
        f[n] = (ALSNLMSFilter){ .history = start[n], .rows = rows,
                                .weight  = guard_place(&guards[2 * n + 1], size, round & 1) };
        for (int lane = 1; lane < ALS_NLMS_LANES; lane++)
            f[n].feed[lane] = lane - (lane < lanes);
        memcpy(f[n].weight,  weight,  size);
        memcpy(f[n].history, history, size);
        memset(f[n].history + rows * ALS_NLMS_LANES, 0xA5, ROW_SIZE);
    }
    sum_ref = call_ref(&f[0], step, newest);
    sum_new = call_new(&f[1], step, newest);
    if (sum_ref != sum_new || f[1].history - start[1] != ALS_NLMS_LANES ||
        memcmp(f[0].weight, f[1].weight, size) || memcmp(start[0], start[1], size + ROW_SIZE))
        fail();
    if (!round)
        bench_new((f[1].history = start[1], &f[1]), 0, 0);
}

static void check_nlms_wide(const ALSRLSLMSDSPContext *dsp, const Guard *guards, int lanes, int rows)
{
    int32_t weight[ALS_LMS_MAX_ORDER], history[ALS_LMS_MAX_ORDER] = { 0 };

    if (!check_func(dsp->nlms_wide, "als_nlms_wide_%d", lanes * rows))
        return;
    for (int round = 0; round < ROUNDS; round++) {
        const int bits = random_bits(round, HISTORY_BITS);

        fill(weight, rows * ALS_NLMS_LANES, random_bits(round, 31));
        for (int row = 0; row < rows; row++)
            fill(history + row * ALS_NLMS_LANES, lanes, bits);
        check_nlms_call(guards, weight, history, lanes, rows, random_signed(random_bits(round, 31)),
                        random_signed(bits), round);
    }
}

static void check_nlms_narrow(const ALSRLSLMSDSPContext *dsp, const Guard *guards, int order)
{
    int32_t weight[ALS_LMS_MAX_ORDER], history[ALS_LMS_MAX_ORDER];

    if (!check_func(dsp->nlms_narrow, "als_nlms_narrow_%d", order))
        return;
    for (int round = 0; round < 4 * ROUNDS; round++) {
        /* The history's width decides how far the step and the new weights can go. */
        const int bits = round % (ALS_NLMS_NARROW_HISTORY + 1);
        const int64_t max_weight = FFMIN((INT64_C(1) << (ALS_NLMS_NARROW_SUM - bits)) / order - 1, INT32_MAX);
        const int32_t step = random_signed(random_bits(round / 4, FFMIN(ALS_NLMS_NARROW_CHANGE + 16 - bits, 31)));
        /* Terms of one sign, close to the largest, give the largest rounding errors. */
        const int aligned = round & 2;

        for (int i = 0; i < order; i++) {
            const int64_t wanted = aligned ? max_weight - rnd() % (max_weight / 64 + 1)
                                           : random_signed(62) % max_weight;

            history[i] = aligned ? (1 << bits) - rnd() % ((1 << bits) / 64 + 1) : random_signed(bits);
            if (((uint32_t)history[i] * step & 0xffff) == 0x8000)
                history[i] = 0;
            weight[i] = wanted - (((int64_t)history[i] * step + (1 << 15)) >> 16);
        }
        check_nlms_call(guards, weight, history, ALS_NLMS_LANES, order / ALS_NLMS_LANES,
                        step, random_signed(bits), round);
    }
}

static void check_nlms(const ALSRLSLMSDSPContext *dsp, const Guard *guards)
{
    static const uint8_t shapes[][2] = {
        { 2, 1 }, { 7, 1 }, { 8, 1 }, { 3, 3 }, { 8, 2 }, { 6, 6 }, { 8, 16 }, { 8, 80 }, { 8, 128 },
    };
    static const int narrow_orders[] = { ALS_NLMS_NARROW_ORDER, 64, 80, 128, 640, ALS_LMS_MAX_ORDER };

    for (int i = 0; i < FF_ARRAY_ELEMS(shapes); i++)
        check_nlms_wide(dsp, guards, shapes[i][0], shapes[i][1]);
    for (int i = 0; i < FF_ARRAY_ELEMS(narrow_orders); i++)
        check_nlms_narrow(dsp, guards, narrow_orders[i]);
    report("nlms");
}

/** A filter whose matrix is symmetric and has entries of less than 2^bits in size. */
static void random_filter(ALSRLSFilter *f, int order, int round, int bits)
{
    const int64_t limit = (UINT64_C(1) << bits) - 1;
    const int v_bits    = random_bits(round, 28);
    const int gain_bits = random_bits(round, 30);
    uint64_t magnitude  = 0;

    memset(f, 0, sizeof(*f));
    f->order      = order;
    f->v_scale    = (int)(rnd() % 99) - 63;
    f->gain_scale = rnd() % 34;
    fill(f->weight, order, 31);
    for (int i = 0; i < order; i++) {
        f->v[i]    = random_signed(v_bits);
        f->gain[i] = random_signed(gain_bits);
        for (int j = 0; j <= i; j++) {
            const int64_t p = random_signed(bits);

            f->matrix[i][j] = f->matrix[j][i] = FFMAX(p, -limit);
            magnitude      |= FFABS(f->matrix[i][j]);
        }
    }
    f->matrix_bits = als_bit_length(magnitude);
}

/* In any member; the padding after the last one does not count. */
static int filters_differ(const ALSRLSFilter *a, const ALSRLSFilter *b)
{
    return memcmp(a, b, offsetof(ALSRLSFilter, gain_scale) + sizeof(a->gain_scale));
}

static int is_benched(int order, int round)
{
    for (int i = 0; i < FF_ARRAY_ELEMS(bench_rls_orders); i++)
        if (order == bench_rls_orders[i])
            return round == ROUNDS - 1;
    return 0;
}

/** Copy the tiles above the diagonal, or spoil them if src is NULL. */
static void set_upper_tiles(ALSRLSFilter *f, const ALSRLSFilter *src)
{
    for (int i = 0; i < f->order; i++)
        for (int j = (i | (ALS_RLS_TILE - 1)) + 1; j < f->order; j++)
            f->matrix[i][j] = src ? src->matrix[i][j] : random_signed(62);
}

static void check_project(const ALSRLSLMSDSPContext *dsp, const Guard *guards, int order, int lower)
{
    const int lower_only = lower && dsp->rls_project_lower != dsp->rls_project;

    declare_func(int64_t, ALSRLSFilter *f, const int32_t *history);

    if (!check_func(lower ? dsp->rls_project_lower : dsp->rls_project,
                    "als_rls_project%s_%d", lower ? "_lower" : "", order))
        return;
    for (int round = 0; round < ROUNDS; round++) {
        const int count   = FFALIGN(order, 8);
        ALSRLSFilter *f   = guard_place(&guards[0], sizeof(*f), round & 1);
        ALSRLSFilter *ref = guard_place(&guards[2], sizeof(*f), 0);
        int32_t *history  = guard_place(&guards[1], count * sizeof(int32_t), round & 1);
        int64_t dot_ref, dot_new;

        random_filter(f, order, round, random_bits(round, 63));
        if (round & 2 && !lower)    /* as after a change of order; matrix_bits does not cover this entry */
            f->matrix[order - 1][0] = random_signed(62);
        fill(history, count, random_bits(round, HISTORY_BITS));
        memcpy(ref, f, sizeof(*f));

        dot_ref = call_ref(ref, history);
        if (lower_only)
            set_upper_tiles(f, NULL);
        dot_new = call_new(f, history);
        if (lower_only)
            set_upper_tiles(f, ref);
        if (dot_ref != dot_new || filters_differ(ref, f))
            fail();
        if (is_benched(order, round))
            bench_new(f, history);
    }
}

static void check_gain(const ALSRLSLMSDSPContext *dsp, const Guard *guards, int order)
{
    declare_func(int64_t, ALSRLSFilter *f, int32_t factor, int32_t error, const int32_t *history);

    if (!check_func(dsp->rls_gain, "als_rls_gain_%d", order))
        return;
    for (int round = 0; round < ROUNDS; round++) {
        const int count   = FFALIGN(order, 8);
        ALSRLSFilter *f   = guard_place(&guards[0], sizeof(*f), round & 1);
        ALSRLSFilter *ref = guard_place(&guards[2], sizeof(*f), 0);
        int32_t *history  = guard_place(&guards[1], count * sizeof(int32_t), round & 1);
        const int32_t factor = random_signed(random_bits(round, 31));
        const int32_t error  = random_signed(random_bits(round, 28));
        int64_t dot_ref, dot_new;

        random_filter(f, order, round, 0);
        fill(history, count, random_bits(round, HISTORY_BITS));
        memcpy(ref, f, sizeof(*f));

        dot_ref = call_ref(ref, factor, error, history);
        dot_new = call_new(f, factor, error, history);
        if (dot_ref != dot_new || filters_differ(ref, f))
            fail();
        if (is_benched(order, round))
            bench_new(f, factor, error, history);
    }
}

/** An update kernel with its bounds. */
typedef struct Update {
    const char *name;
    void (*kernel)(ALSRLSFilter *f, const ALSRLSLambda *lambda);
    int bits, min_shift, min_lambda;
    int lower_only;
} Update;

/** The update by true division, which not even the C kernels use. */
static void update_exactly(ALSRLSFilter *f, int lambda)
{
    uint64_t magnitude = 0;

    for (int i = 0; i < f->order; i++) {
        for (int j = 0; j < f->order; j++) {
            int64_t *p = &f->matrix[i][j];

            *p -= f->gain[FFMAX(i, j)] * f->v[FFMIN(i, j)] >> als_rls_update_shift(f);
            *p += *p / lambda;
            magnitude |= FFABS(*p);
        }
    }
    f->matrix_bits = als_bit_length(magnitude);
}

/** Move entries toward zero until each dividend is next to a multiple of lambda. */
static void approach_multiples(ALSRLSFilter *f, int lambda)
{
    for (int i = 0; i < f->order; i++) {
        for (int j = 0; j <= i; j++) {
            const int64_t entry = f->matrix[i][j], sign = entry < 0 ? -1 : 1;
            const int64_t dividend = entry - (f->gain[i] * f->v[j] >> als_rls_update_shift(f));

            if (FFABS(entry) > 3 * lambda)
                f->matrix[i][j] = f->matrix[j][i] = entry - dividend % lambda -
                                                    sign * (lambda + (rnd() & 1));
        }
    }
}

static void check_update(const Update *u, const Guard *guards, int order)
{
    /* One small order goes through every lambda. */
    const int rounds = order == 4 ? 1024 : ROUNDS;
    ALSRLSFilter expected;

    declare_func(void, ALSRLSFilter *f, const ALSRLSLambda *lambda);

    if (!check_func(u->kernel, "als_rls_update_%s_%d", u->name, order))
        return;
    for (int round = 0; round < rounds; round++) {
        ALSRLSFilter *f      = guard_place(&guards[0], sizeof(*f), round & 1);
        ALSRLSFilter *ref    = guard_place(&guards[2], sizeof(*f), 0);
        ALSRLSLambda *lambda = guard_place(&guards[1], sizeof(*lambda), round & 1);
        const int value = order == 4 || round < 4 ? round : rnd() % 1024;
        const int phase = order == 4 ? 0 : round;
        const int shift = u->min_shift + (phase & 4 ? rnd() % (64 - u->min_shift) : 0);

        ff_als_rls_lambda_init(lambda, FFMAX(value, u->min_lambda));
        random_filter(f, order, phase, random_bits(phase, u->bits));
        f->v_scale = 14 - f->gain_scale - shift;
        if (!(phase & 8))
            approach_multiples(f, lambda->value);
        memcpy(ref,       f, sizeof(*f));
        memcpy(&expected, f, sizeof(*f));

        update_exactly(&expected, lambda->value);
        call_ref(ref, lambda);
        if (u->lower_only)
            set_upper_tiles(f, NULL);
        call_new(f, lambda);
        if (u->lower_only)
            set_upper_tiles(f, &expected);
        set_upper_tiles(ref, &expected);    /* it may be such a kernel too */
        if (filters_differ(&expected, ref) || filters_differ(&expected, f))
            fail();
        if (is_benched(order, round)) {
            /* Zeros stay within the bounds however often the kernel runs. */
            *f = (ALSRLSFilter){ .order = order };
            bench_new(f, lambda);
        }
    }
}

static void check_updates(const ALSRLSLMSDSPContext *dsp, const Guard *guards)
{
    const int lower_only = dsp->rls_project_lower != dsp->rls_project;
    const Update updates[] = {
        { "wide",   dsp->rls_update_wide,   ALS_RLS_WIDE_BITS,   0,                    2, lower_only },
        { "narrow", dsp->rls_update_narrow, ALS_RLS_NARROW_BITS, ALS_RLS_NARROW_SHIFT, 1, lower_only },
    };

    for (int i = 0; i < FF_ARRAY_ELEMS(updates); i++)
        for (int order = 2; order <= ALS_RLS_MAX_ORDER; order += 2)
            check_update(&updates[i], guards, order);
    report("rls_update");
}

void checkasm_check_alsrlslms(void)
{
    ALSRLSLMSDSPContext dsp;
    Guard guards[4];

    ff_als_rlslms_dsp_init(&dsp);
    for (int i = 0; i < FF_ARRAY_ELEMS(guards); i++)
        guards[i] = guard_alloc(sizeof(ALSRLSFilter));

    check_nlms(&dsp, guards);

    for (int order = 2; order <= ALS_RLS_MAX_ORDER; order += 2)
        for (int lower = 0; lower < 2; lower++)
            check_project(&dsp, guards, order, lower);
    report("rls_project");

    for (int order = 2; order <= ALS_RLS_MAX_ORDER; order += 2)
        check_gain(&dsp, guards, order);
    report("rls_gain");

    check_updates(&dsp, guards);

    for (int i = 0; i < FF_ARRAY_ELEMS(guards); i++)
        guard_free(&guards[i]);
}
