/*
 * Checks of the DST decoder's kernels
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
#include "libavcodec/dst/dsp.h"
#include "libavcodec/dst/packet.h"

#include "checkasm.h"
#include "guard.h"

#define MAX_BYTES   256 ///< of a channel
#define MAX_DSD     (MAX_BYTES * DST_MAX_CHANNELS)
#define MODELS_SIZE sizeof(DSTModel[DST_LANES])

/** Kernels run with all of their buffers against the lower fence, and against the upper. */
typedef struct Buffers {
    Guard models[2], code[DST_LANES], out[DST_LANES], pcm, scratch;
} Buffers;

static uint8_t *random_bytes(const Guard *g, int size, int at_end)
{
    uint8_t *p = guard_place(g, size, at_end);

    for (int i = 0; i < size; i++)
        p[i] = rnd();
    return p;
}

/* An extreme model has the greatest range, and its next score is one end of that. */
static void random_model(DSTModel *m, int extreme)
{
    DSTTable filter = { .length = extreme ? DST_MAX_ORDER : 1 + rnd() % DST_MAX_ORDER };
    DSTTable ptable = { .length = 1 + rnd() % DST_MAX_PTABLE };
    const int shift = rnd() % 5, constant = rnd() & 1 ? 0xFF : 0;

    for (int i = 0; i < filter.length; i++)
        filter.value[i] = extreme ? -256 : ((int)(rnd() & 511) - 256) >> shift;
    for (int i = 0; i < ptable.length; i++)
        ptable.value[i] = 1 + (rnd() % DST_HALF >> (rnd() & 7));

    ff_dst_model_set_filter(m, &filter);
    ff_dst_model_set_ptable(m, &ptable);
    for (int i = 0; i < DST_HISTORY; i++)
        ff_dst_model_push(m, extreme ? constant : rnd() & 255);
    m->node = 1;
}

static void random_code(DSTArithDecoder *d, const Guard *g, int size, int at_end)
{
    uint8_t *code   = random_bytes(g, size + 3, at_end);
    const int start = rnd() & 7;

    code[0] &= 0x3F >> start;
    if (start == 7)
        code[1] &= 0x7F;
    ff_dst_arith_decoder_init(d, code, size, start);
}

static void check_decode(const DSTDSPContext *dsp, const Buffers *b, int nb_lanes)
{
    const DSTRangeTables *tables = ff_dst_range_tables();

    declare_func(void, DSTLane *lanes, DSTModel (*models)[DST_LANES],
                 const DSTRangeTables *tables, int channels, int bytes);

    if (!check_func(dsp->decode[nb_lanes - 1], "dst_decode%d", nb_lanes))
        return;

    for (int i = 0; i < 2 * DST_MAX_CHANNELS; i++) {
        const int channels = 1 + i / 2, at_end = i & 1, bench = i == 2;
        const int bytes    = bench ? MAX_BYTES : i ? 1 + rnd() % MAX_BYTES : 1;
        const int size     = bytes * channels;
        DSTModel (*ref_models)[DST_LANES] = guard_place(&b->models[0], channels * MODELS_SIZE, at_end);
        DSTModel (*new_models)[DST_LANES] = guard_place(&b->models[1], channels * MODELS_SIZE, at_end);
        DSTLane ref[DST_LANES], new[DST_LANES], start[DST_LANES];
        uint8_t ref_dsd[DST_LANES][MAX_DSD];

        for (int lane = 0; lane < nb_lanes; lane++) {
            for (int ch = 0; ch < channels; ch++)
                random_model(&ref_models[ch][lane], !bench && !(rnd() & 3));
            /* Most codes end early, and are continued with zeros. */
            random_code(&start[lane].coder, &b->code[lane], bench ? size : 2 + rnd() % size, at_end);
            start[lane].dsd = random_bytes(&b->out[lane], size, at_end);
            ref[lane]       = new[lane] = start[lane];
            ref[lane].dsd   = ref_dsd[lane];
        }
        memcpy(new_models, ref_models, channels * MODELS_SIZE);

        call_ref(ref, ref_models, tables, channels, bytes);
        call_new(new, new_models, tables, channels, bytes);
        if (memcmp(ref_models, new_models, channels * MODELS_SIZE))
            fail();
        for (int lane = 0; lane < nb_lanes; lane++)
            if (memcmp(&ref[lane].coder, &new[lane].coder, sizeof(ref->coder)) ||
                memcmp(ref_dsd[lane], start[lane].dsd, size) || new[lane].dsd != start[lane].dsd + size)
                fail();

        if (bench)
            bench_new(memcpy(new, start, sizeof(new)), new_models, tables, channels, bytes);
    }
}

static void check_to_pcm(const DSTDSPContext *dsp, const Buffers *b)
{
    static const int counts[] = { 8, 16, DST_PCM_RUN, DST_PCM_RUN + 8, MAX_BYTES };
    static double parts[2][DST_PCM_AGES / 2][256];
    static DSTPCMTables tables;

    declare_func(void, float *pcm, const uint8_t *dsd, const DSTPCMTables *tables,
                 DSTPCMScratch *scratch, ptrdiff_t stride, int count);

    if (!check_func(dsp->to_pcm, "dst_to_pcm"))
        return;

    /* Where the large values cancel, what is left shows the order of the additions. */
    for (int age = 0; age < DST_PCM_AGES; age++)
        for (int byte = 0; byte < 256; byte++)
            parts[age & 1][age / 2][byte] = (rnd() & 0xFFFFF) + (rnd() & 3 ? 0 : rnd() & 1 ? 0x1p62 : -0x1p62);
    ff_dst_pcm_tables_init(&tables, (const double (*)[256])parts[0], (const double (*)[256])parts[1]);

    for (int i = 0; i < 2 * DST_MAX_CHANNELS * FF_ARRAY_ELEMS(counts); i++) {
        const int at_end = i & 1, stride = 1 + i / 2 % DST_MAX_CHANNELS;
        const int count  = counts[i / 2 / DST_MAX_CHANNELS];
        const int size   = (count - 1) * stride + 1, history = DST_PCM_HISTORY * stride;
        const uint8_t *dsd     = random_bytes(&b->out[0], history + size, at_end) + history;
        DSTPCMScratch *scratch = guard_place(&b->scratch, sizeof(*scratch), at_end);
        void *new              = random_bytes(&b->pcm, size * sizeof(float), at_end);
        float ref[MAX_DSD];

        memcpy(ref, new, size * sizeof(float));
        call_ref(ref, dsd, &tables, scratch, stride, count);
        call_new(new, dsd, &tables, scratch, stride, count);
        if (memcmp((void *)ref, new, size * sizeof(float)))
            fail();
        if (count == MAX_BYTES && stride == 2 && !at_end)
            bench_new(new, dsd, &tables, scratch, stride, count);
    }
}

void checkasm_check_dstdsp(void)
{
    DSTDSPContext dsp;
    Buffers b;

    ff_dst_dsp_init(&dsp);
    for (int i = 0; i < 2; i++)
        b.models[i] = guard_alloc(DST_MAX_CHANNELS * MODELS_SIZE);
    for (int i = 0; i < DST_LANES; i++) {
        b.code[i] = guard_alloc(GUARD_FENCE);
        b.out[i]  = guard_alloc(GUARD_FENCE);
    }
    b.pcm     = guard_alloc(MAX_DSD * sizeof(float));
    b.scratch = guard_alloc(sizeof(DSTPCMScratch));

    for (int nb_lanes = 1; nb_lanes <= DST_LANES; nb_lanes++)
        check_decode(&dsp, &b, nb_lanes);
    report("decode");

    check_to_pcm(&dsp, &b);
    report("to_pcm");

    guard_free(&b.pcm);
    guard_free(&b.scratch);
    for (int i = 0; i < 2; i++)
        guard_free(&b.models[i]);
    for (int i = 0; i < DST_LANES; i++) {
        guard_free(&b.code[i]);
        guard_free(&b.out[i]);
    }
}
