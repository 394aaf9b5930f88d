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

#include <string.h>

#include "libavcodec/als/rlslms.h"
#include "libavcodec/als/rlslms_dsp.h"
#include "libavcodec/als_dst_host.h"

#include "checkasm.h"
#include "guard.h"

#define HISTORY_BITS 27
#define ROUNDS       64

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

static void check_nlms(const ALSRLSLMSDSPContext *dsp, const Guard *guards)
{
    static const int orders[] = { 2, 3, 7, 8, 9, 16, 18, 32, 36, 48, 128, 640, ALS_LMS_MAX_ORDER };

    declare_func(int64_t, int32_t *weight, const int32_t *history, int order, int32_t step);

    for (int o = 0; o < FF_ARRAY_ELEMS(orders); o++) {
        const int order = orders[o], padded = FFALIGN(order, ALS_NLMS_BLOCK);
        const size_t size = padded * sizeof(int32_t);

        if (!check_func(dsp->nlms, "als_nlms_%d", order))
            continue;
        for (int round = 0; round < ROUNDS; round++) {
            int32_t *weight    = guard_place(&guards[0], size, round & 1);
            int32_t *history   = guard_place(&guards[1], size + 2 * sizeof(int32_t), round & 1);
            int32_t *reference = guard_place(&guards[2], size, 0);
            const int32_t step = random_signed(random_bits(round, 31));
            int64_t sum_ref, sum_new;

            memset(weight, 0, size);
            fill(weight + padded - order, order, random_bits(round, 31));
            fill(history, padded + 2, random_bits(round, HISTORY_BITS));
            memcpy(reference, weight, size);

            sum_ref = call_ref(reference, history, order, step);
            sum_new = call_new(weight, history, order, step);
            if (sum_ref != sum_new || memcmp(reference, weight, size))
                fail();
            if (round == ROUNDS - 1)
                bench_new(weight, history, order, step);
        }
    }
    report("nlms");
}

/** A filter whose matrix is symmetric and has entries of less than 2^bits in size. */
static void random_filter(ALSRLSFilter *f, int order, int round, int bits)
{
    const int64_t limit = (UINT64_C(1) << bits) - 1;
    const int v_bits    = random_bits(round, 28);
    const int gain_bits = random_bits(round, 30);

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
            f->magnitude   |= FFABS(f->matrix[i][j]);
        }
    }
}

static int is_benched(int order, int round)
{
    for (int i = 0; i < FF_ARRAY_ELEMS(bench_rls_orders); i++)
        if (order == bench_rls_orders[i])
            return round == ROUNDS - 1;
    return 0;
}

static void check_project(const ALSRLSLMSDSPContext *dsp, const Guard *guards, int order)
{
    declare_func(int64_t, ALSRLSFilter *f, const int32_t *history);

    if (!check_func(dsp->rls_project, "als_rls_project_%d", order))
        return;
    for (int round = 0; round < ROUNDS; round++) {
        const int count   = FFALIGN(order, 8);
        ALSRLSFilter *f   = guard_place(&guards[0], sizeof(*f), round & 1);
        ALSRLSFilter *ref = guard_place(&guards[2], sizeof(*f), 0);
        int32_t *history  = guard_place(&guards[1], count * sizeof(int32_t), round & 1);
        int64_t dot_ref, dot_new;

        random_filter(f, order, round, random_bits(round, 63));
        if (round & 2)  /* as after a change of order; magnitude does not cover this entry */
            f->matrix[order - 1][0] = random_signed(62);
        fill(history, count, random_bits(round, HISTORY_BITS));
        memcpy(ref, f, sizeof(*f));

        dot_ref = call_ref(ref, history);
        dot_new = call_new(f, history);
        if (dot_ref != dot_new || memcmp(ref, f, sizeof(*f)))
            fail();
        if (is_benched(order, round))
            bench_new(f, history);
    }
}

static void check_gain(const ALSRLSLMSDSPContext *dsp, const Guard *guards, int order)
{
    declare_func(void, ALSRLSFilter *f, int32_t factor, int32_t error);

    if (!check_func(dsp->rls_gain, "als_rls_gain_%d", order))
        return;
    for (int round = 0; round < ROUNDS; round++) {
        ALSRLSFilter *f   = guard_place(&guards[0], sizeof(*f), round & 1);
        ALSRLSFilter *ref = guard_place(&guards[2], sizeof(*f), 0);
        const int32_t factor = random_signed(random_bits(round, 31));
        const int32_t error  = random_signed(random_bits(round, 28));

        random_filter(f, order, round, 0);
        memcpy(ref, f, sizeof(*f));

        call_ref(ref, factor, error);
        call_new(f, factor, error);
        if (memcmp(ref, f, sizeof(*f)))
            fail();
        if (is_benched(order, round))
            bench_new(f, factor, error);
    }
}

static void check_update(const ALSRLSLMSDSPContext *dsp, const Guard *guards, int order)
{
    declare_func(void, ALSRLSFilter *f, const ALSRLSLambda *lambda);

    if (!check_func(dsp->rls_update, "als_rls_update_%d", order))
        return;
    for (int round = 0; round < ROUNDS; round++) {
        ALSRLSFilter *f      = guard_place(&guards[0], sizeof(*f), round & 1);
        ALSRLSFilter *ref    = guard_place(&guards[2], sizeof(*f), 0);
        ALSRLSLambda *lambda = guard_place(&guards[1], sizeof(*lambda), round & 1);

        ff_als_rls_lambda_init(lambda, round % 8 ? 2 + rnd() % 1022 : round & 8 ? 2 : 1023);
        random_filter(f, order, round, random_bits(round, 61));
        if (round & 2)  /* the largest product */
            f->v_scale = 14 - f->gain_scale;
        memcpy(ref, f, sizeof(*f));

        call_ref(ref, lambda);
        call_new(f, lambda);
        if (memcmp(ref, f, sizeof(*f)))
            fail();
        if (is_benched(order, round)) {
            /* Zeros stay within the limit however often the kernel runs. */
            *f = (ALSRLSFilter){ .order = order };
            bench_new(f, lambda);
        }
    }
}

/**
 * Compare with true division, which not even the C kernel uses: every lambda,
 * on both sides of multiples of it, up to the limit.
 */
static void check_division(const ALSRLSLMSDSPContext *dsp, const Guard *guards)
{
    enum { ORDER = 8 };
    ALSRLSFilter *f   = guard_place(&guards[0], sizeof(*f), 0);
    ALSRLSFilter *ref = guard_place(&guards[2], sizeof(*f), 0);
    int64_t expected[ORDER][ORDER];
    ALSRLSLambda lambda;

    declare_func(void, ALSRLSFilter *f, const ALSRLSLambda *lambda);

    if (!check_func(dsp->rls_update, "als_rls_update_division"))
        return;
    for (int value = 2; value < 1024; value++) {
        *f = (ALSRLSFilter){ .order = ORDER };
        for (int i = 0; i < ORDER; i++) {
            for (int j = 0; j <= i; j++) {
                int64_t p = j ? random_u64() >> (3 + (j > 2 ? rnd() % 61 : 0)) : ALS_RLS_UPDATE_LIMIT - 1;

                p -= p % value + (rnd() & 1);
                f->matrix[i][j] = f->matrix[j][i] = p = rnd() & 1 ? p : -p;
                expected[i][j]  = expected[j][i]  = p + p / value;
            }
        }
        ff_als_rls_lambda_init(&lambda, value);
        memcpy(ref, f, sizeof(*f));
        call_ref(ref, &lambda);
        call_new(f, &lambda);
        for (int i = 0; i < ORDER; i++)
            if (memcmp(ref->matrix[i], expected[i], sizeof(*expected)) ||
                memcmp(f->matrix[i],   expected[i], sizeof(*expected)))
                fail();
    }
}

void checkasm_check_alsrlslms(void)
{
    ALSRLSLMSDSPContext dsp;
    Guard guards[3];

    ff_als_rlslms_dsp_init(&dsp);
    for (int i = 0; i < FF_ARRAY_ELEMS(guards); i++)
        guards[i] = guard_alloc(sizeof(ALSRLSFilter));

    check_nlms(&dsp, guards);

    for (int order = 2; order <= ALS_RLS_MAX_ORDER; order += 2)
        check_project(&dsp, guards, order);
    report("rls_project");

    for (int order = 2; order <= ALS_RLS_MAX_ORDER; order += 2)
        check_gain(&dsp, guards, order);
    report("rls_gain");

    for (int order = 2; order <= ALS_RLS_MAX_ORDER; order += 2)
        check_update(&dsp, guards, order);
    check_division(&dsp, guards);
    report("rls_update");

    for (int i = 0; i < FF_ARRAY_ELEMS(guards); i++)
        guard_free(&guards[i]);
}
