/*
 * Checks of the DST encoder's kernels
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
#include "libavcodec/dst/enc/dsp.h"

#include "checkasm.h"
#include "guard.h"

#define BENCH_COUNT  (DST_MAX_SAMPLES / 4)
#define MAX_CODED    2048 ///< samples of a channel
#define MAX_WORDS    (MAX_CODED * DST_MAX_CHANNELS * 8 / DST_WORD_BITS + 1)
#define SYMBOLS_SIZE sizeof(DSTSymbols[DST_ENC_LANES])

/** Even runs have all buffers against their lower fence, odd runs against the upper. */
enum {
    RUN_BENCH,
    RUN_SHORTEST,
    RUN_LONGEST, ///< this and the next have the data that gives the greatest sums
    NB_RUNS = 8,
};

typedef struct Buffers {
    Guard in[2], out[DST_ENC_LANES], scratch, ref;
} Buffers;

static int is_extreme(int run)
{
    return run == RUN_LONGEST || run == RUN_LONGEST + 1;
}

static int run_count(int run)
{
    return run == RUN_BENCH    ? BENCH_COUNT :
           run == RUN_SHORTEST ? 128         :
           is_extreme(run)     ? DST_MAX_SAMPLES : 128 * (1 + rnd() % 64);
}

static uint8_t *random_bytes(const Guard *g, int size, int mask, int run)
{
    uint8_t *p = guard_place(g, size, run & 1);

    for (int i = 0; i < size; i++)
        p[i] = rnd() & mask;
    return p;
}

static int16_t *random_words(const Guard *g, int count, int min, int run)
{
    int16_t *p = guard_place(g, count * sizeof(*p), run & 1);

    for (int i = 0; i < count; i++)
        p[i] = rnd() & 31 ? (int16_t)rnd() / (2 << (rnd() & 15)) : rnd() & 1 ? min : INT16_MAX;
    return p;
}

static DSTKernelScratch *dirty_scratch(const Buffers *b, int run)
{
    return memset(guard_place(&b->scratch, sizeof(DSTKernelScratch), run & 1), rnd() & 255,
                  sizeof(DSTKernelScratch));
}

static void check_predict(const DSTEncDSPContext *dsp, const Buffers *b)
{
    declare_func(void, int16_t *z, const uint8_t *dsd, const int16_t *taps, int bias,
                 DSTKernelScratch *scratch, ptrdiff_t count);

    if (check_func(dsp->predict, "dst_predict")) {
        for (int run = 0; run < NB_RUNS; run++) {
            const int count = run_count(run), bias = (int)(rnd() & 0xFFFFF) - 0x80000;
            const uint8_t *dsd = random_bytes(&b->in[0], 16 + count / 8, 255, run) + 16;
            int16_t *taps = random_words(&b->in[1], 8 + DST_MAX_ORDER + 8, INT16_MIN, run) + 8;
            int16_t *ref  = guard_place(&b->ref,    count * sizeof(*ref), run & 1);
            int16_t *new  = guard_place(&b->out[0], count * sizeof(*new), run & 1);

            memset(taps - 8,             0, 8 * sizeof(*taps));
            memset(taps + DST_MAX_ORDER, 0, 8 * sizeof(*taps));
            call_ref(ref, dsd, taps, bias, dirty_scratch(b, run), count);
            call_new(new, dsd, taps, bias, dirty_scratch(b, run), count);
            if (memcmp(ref, new, count * sizeof(*new)))
                fail();
            if (run == RUN_BENCH)
                bench_new(new, dsd, taps, bias, (DSTKernelScratch *)b->scratch.start, count);
        }
    }
    report("predict");
}

static void check_loss(const DSTEncDSPContext *dsp, const Buffers *b)
{
    declare_func(void, int8_t *residual, const int16_t *z, const uint8_t *bits, int32_t sums[2],
                 ptrdiff_t count);

    if (check_func(dsp->loss, "dst_loss")) {
        for (int run = 0; run < NB_RUNS; run++) {
            const int count = run_count(run);
            int16_t *z    = random_words(&b->in[0], count, INT16_MIN, run);
            uint8_t *bits = random_bytes(&b->in[1], count, 1, run);
            int8_t *ref   = guard_place(&b->ref,    count, run & 1);
            int8_t *new   = guard_place(&b->out[0], count, run & 1);
            int32_t *sums = guard_place(&b->out[1], 2 * sizeof(*sums), run & 1), ref_sums[2];

            for (int n = 0; n < count && run == RUN_LONGEST; n++)
                z[n] = bits[n] ? INT16_MIN : INT16_MAX;
            call_ref(ref, z, bits, ref_sums, count);
            call_new(new, z, bits, sums,     count);
            if (memcmp(ref, new, count) || memcmp(ref_sums, sums, sizeof(ref_sums)))
                fail();
            if (run == RUN_BENCH)
                bench_new(new, z, bits, sums, count);
        }
    }
    report("loss");
}

static void check_correlate(const DSTEncDSPContext *dsp, const Buffers *b)
{
    declare_func(void, int32_t *sums, const int8_t *values, const uint8_t *dsd,
                 DSTKernelScratch *scratch, ptrdiff_t count);

    if (check_func(dsp->correlate, "dst_correlate")) {
        for (int run = 0; run < NB_RUNS; run++) {
            const int count = run_count(run);
            int8_t *values = (int8_t *)random_bytes(&b->in[0], 128 + count + 128, 0, run) + 128;
            uint8_t *dsd   = random_bytes(&b->in[1], 16 + count / 8, 255, run) + 16;
            int32_t ref[DST_MAX_ORDER], *new = guard_place(&b->out[0], sizeof(ref), run & 1);

            for (int n = 0; n < count; n++)
                values[n] = (int)(rnd() % (2 * DST_MISS + 1)) - DST_MISS;
            if (is_extreme(run)) {
                memset(values, run & 1 ? DST_MISS : -DST_MISS, count);
                memset(dsd, 255, count / 8);
            }
            call_ref(ref, values, dsd, dirty_scratch(b, run), count);
            call_new(new, values, dsd, dirty_scratch(b, run), count);
            if (memcmp(ref, new, sizeof(ref)))
                fail();
            if (run == RUN_BENCH)
                bench_new(new, values, dsd, (DSTKernelScratch *)b->scratch.start, count);
        }
    }
    report("correlate");
}

static void check_sweep(const DSTEncDSPContext *dsp, const Buffers *b)
{
    enum { N = DST_MAX_ORDER, SIZE = N * sizeof(float) };

    declare_func(void, float *out, const float *in, const float *matrix);

    if (check_func(dsp->sweep, "dst_sweep")) {
        for (int run = 0; run < 4; run++) {
            float *matrix = guard_place(&b->in[0],  N * SIZE, run & 1);
            float *in     = guard_place(&b->in[1],  SIZE, run & 1);
            float *ref    = guard_place(&b->ref,    SIZE, run & 1);
            float *new    = guard_place(&b->out[0], SIZE, run & 1);

            for (int i = 0; i < N; i++) {
                in[i]  = (int16_t)rnd() / 7.0;
                ref[i] = new[i] = (int16_t)rnd() / 7.0;
                for (int j = 0; j < N; j++)
                    matrix[i * N + j] = j > i || j < (i & ~7) ? (int16_t)rnd() / 1e5 : 0;
            }
            call_ref(ref, run & 2 ? ref : in, matrix);
            call_new(new, run & 2 ? new : in, matrix);
            if (memcmp((void *)ref, (void *)new, SIZE))
                fail();
            if (run == RUN_BENCH)
                bench_new(new, in, matrix);
        }
    }
    report("sweep");
}

static void check_classify(const DSTEncDSPContext *dsp, const Buffers *b)
{
    declare_func(void, uint8_t *symbol, const int16_t *z, const uint8_t *bits, ptrdiff_t count);

    if (check_func(dsp->classify, "dst_classify")) {
        for (int run = 0; run < NB_RUNS; run++) {
            const int count     = run_count(run);
            const int16_t *z    = random_words(&b->in[0], count, -INT16_MAX, run);
            const uint8_t *bits = random_bytes(&b->in[1], count, 1, run);
            uint8_t *ref = guard_place(&b->ref,    count, run & 1);
            uint8_t *new = guard_place(&b->out[0], count, run & 1);

            call_ref(ref, z, bits, count);
            call_new(new, z, bits, count);
            if (memcmp(ref, new, count))
                fail();
            if (run == RUN_BENCH)
                bench_new(new, z, bits, count);
        }
    }
    report("classify");
}

/* Extreme symbols are all wrong against the best odds, and fill words fastest. */
static void random_symbols(DSTSymbols *s, int count, int extreme)
{
    for (int i = 0; i < 2 * DST_NB_INDICES; i++)
        s->probability[i] = extreme ? 1 : 1 + rnd() % DST_HALF;
    for (int n = 0; n < count; n++)
        s->symbol[n] = 2 * (rnd() % DST_NB_INDICES) + (extreme || !(rnd() & 7));
}

static void check_encode(const DSTEncDSPContext *dsp, const Buffers *b, int nb_lanes)
{
    const DSTRangeTables *tables = ff_dst_range_tables();
    uint64_t (*ref_words)[MAX_WORDS] = (uint64_t (*)[MAX_WORDS])b->ref.start;

    declare_func(void, DSTArithEncoder *coders, const DSTSymbols (*symbols)[DST_ENC_LANES],
                 const DSTRangeTables *tables, int channels, ptrdiff_t count);

    if (!check_func(dsp->encode[nb_lanes - 1], "dst_encode%d", nb_lanes))
        return;

    for (int run = 0; run < 2 * DST_MAX_CHANNELS; run++) {
        const int channels = 1 + (run / 2 + 1) % DST_MAX_CHANNELS;
        const int count    = FFMIN(run_count(run), MAX_CODED);
        void *memory = guard_place(&b->in[0], channels * SYMBOLS_SIZE, run & 1);
        DSTSymbols (*symbols)[DST_ENC_LANES] = memory;
        DSTArithEncoder ref[DST_ENC_LANES], new[DST_ENC_LANES], start[DST_ENC_LANES];

        for (int lane = 0; lane < nb_lanes; lane++) {
            for (int ch = 0; ch < channels; ch++)
                random_symbols(&symbols[ch][lane], count, is_extreme(run));
            ff_dst_arith_encoder_init(&ref[lane], ref_words[lane]);
        }
        call_ref(ref, memory, tables, channels, count);

        for (int lane = 0; lane < nb_lanes; lane++) {
            const size_t size = (ref[lane].word - ref_words[lane]) * sizeof(uint64_t);

            ff_dst_arith_encoder_init(&start[lane], guard_place(&b->out[lane], size, run & 1));
            new[lane] = start[lane];
        }
        call_new(new, memory, tables, channels, count);

        for (int lane = 0; lane < nb_lanes; lane++) {
            const ptrdiff_t words = ref[lane].word - ref_words[lane];

            if (new[lane].low != ref[lane].low || new[lane].range != ref[lane].range ||
                new[lane].pending != ref[lane].pending || new[lane].word != start[lane].word + words ||
                memcmp(start[lane].word, ref_words[lane], words * sizeof(uint64_t)))
                fail();
        }
        if (run == RUN_BENCH)
            bench_new(memcpy(new, start, sizeof(new)), memory, tables, channels, count);
    }
}

void checkasm_check_dstencdsp(void)
{
    DSTEncDSPContext dsp;
    Buffers b;
    Guard *const guards[] = { b.in, b.in + 1, b.out, b.out + 1, b.out + 2, &b.scratch, &b.ref };

    ff_dst_encdsp_init(&dsp);
    for (size_t i = 0; i < FF_ARRAY_ELEMS(guards); i++)
        *guards[i] = guard_alloc(DST_MAX_CHANNELS * SYMBOLS_SIZE);

    check_predict(&dsp, &b);
    check_loss(&dsp, &b);
    check_correlate(&dsp, &b);
    check_sweep(&dsp, &b);
    check_classify(&dsp, &b);
    for (int nb_lanes = 1; nb_lanes <= DST_ENC_LANES; nb_lanes++)
        check_encode(&dsp, &b, nb_lanes);
    report("encode");

    for (size_t i = 0; i < FF_ARRAY_ELEMS(guards); i++)
        guard_free(guards[i]);
}
