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

#define MAX_BYTES   128 ///< of a channel
#define MAX_DSD     (MAX_BYTES * DST_MAX_CHANNELS)
#define MODELS_SIZE sizeof(DSTModels)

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
static void random_model(DSTModels *models, int lane, int extreme)
{
    DSTModel *m = &models->lane[lane];
    DSTTable filter = { .length = extreme ? DST_MAX_ORDER : 1 + rnd() % DST_MAX_ORDER };
    DSTTable ptable = { .length = 1 + rnd() % DST_MAX_PTABLE };
    const int shift = rnd() % 5, constant = rnd() & 1 ? 0xFF : 0;

    for (int i = 0; i < filter.length; i++)
        filter.value[i] = extreme ? -256 : ((int)(rnd() & 511) - 256) >> shift;
    for (int i = 0; i < ptable.length; i++)
        ptable.value[i] = 1 + (rnd() % DST_HALF >> (rnd() & 7));

    ff_dst_models_set_filter(models, lane, &filter);
    ff_dst_model_set_ptable(m, &ptable);
    for (int i = 0; i < DST_HISTORY; i++)
        ff_dst_model_push(m, NULL, extreme ? constant : rnd() & 255);
    if (lane < DST_FEW_LANES) {
        ff_dst_long_model_set_far(&models->long_lane[lane], m);
        ff_dst_long_model_set_odds(&models->long_lane[lane], m);
    }
}

static void random_code(DSTArithDecoder *d, const Guard *g, int size, int at_end)
{
    uint8_t *code   = random_bytes(g, size + 7, at_end);
    const int start = rnd() & 7;

    code[0] &= 0x3F >> start;
    if (start == 7)
        code[1] &= 0x7F;
    ff_dst_arith_decoder_init(d, code, size, start);
    ff_dst_arith_settle(d);
}

/** The same frames twice: [0] for the reference, [1] for the kernel. */
typedef struct Frames {
    int        nb_lanes, channels, bytes;
    DSTModels *models[2];
    DSTLane    start[DST_LANES], lanes[2][DST_LANES];
    uint8_t    ref_dsd[DST_LANES][MAX_DSD];
} Frames;

static void random_frames(Frames *f, const Buffers *b, int nb_lanes, int channels, int at_end,
                          int bench)
{
    f->nb_lanes = nb_lanes;
    f->channels = channels;
    f->bytes    = bench ? MAX_BYTES : rnd() & 7 ? 1 + rnd() % MAX_BYTES : 1;
    for (int i = 0; i < 2; i++)
        f->models[i] = guard_place(&b->models[i], channels * MODELS_SIZE, at_end);
    /* Unused lanes may hold anything. */
    memset(f->models[0], rnd(), channels * MODELS_SIZE);

    for (int lane = 0; lane < nb_lanes; lane++) {
        const int size = f->bytes * channels;

        for (int ch = 0; ch < channels; ch++)
            random_model(&f->models[0][ch], lane, !bench && !(rnd() & 3));
        /* Most codes end early, and are continued with zeros. */
        random_code(&f->start[lane].coder, &b->code[lane], bench ? size : 2 + rnd() % size, at_end);
        f->start[lane].dsd    = random_bytes(&b->out[lane], size, at_end);
        f->lanes[0][lane]     = f->lanes[1][lane] = f->start[lane];
        f->lanes[0][lane].dsd = f->ref_dsd[lane];
    }
    memcpy(f->models[1], f->models[0], channels * MODELS_SIZE);
}

static int frames_differ(const Frames *f)
{
    const int size = f->bytes * f->channels;

    for (int lane = 0; lane < f->nb_lanes; lane++)
        if (f->lanes[0][lane].coder.code  != f->lanes[1][lane].coder.code  ||
            f->lanes[0][lane].coder.range != f->lanes[1][lane].coder.range ||
            f->lanes[0][lane].coder.next  != f->lanes[1][lane].coder.next  ||
            memcmp(f->ref_dsd[lane], f->start[lane].dsd, size) ||
            f->lanes[1][lane].dsd != f->start[lane].dsd + size)
            return 1;
    return memcmp((void *)f->models[0], (void *)f->models[1], f->channels * MODELS_SIZE);
}

static void check_decode_alone(const DSTDSPContext *dsp, const Buffers *b, int channels)
{
    const DSTRangeTables *tables = ff_dst_range_tables();
    Frames f;

    declare_func(void, DSTLane *lane, DSTModels *models, const DSTRangeTables *tables, int bytes);

    if (!check_func(dsp->decode_alone[channels - 1], "dst_decode_alone%d", channels))
        return;

    for (int i = 0; i <= 8; i++) {
        random_frames(&f, b, 1, channels, i & 1, i == 8);
        call_ref(f.lanes[0], f.models[0], tables, f.bytes);
        call_new(f.lanes[1], f.models[1], tables, f.bytes);
        if (frames_differ(&f))
            fail();
    }
    bench_new(memcpy(f.lanes[1], f.start, sizeof(*f.start)), f.models[1], tables, f.bytes);
}

static void check_decode_lanes(const DSTDSPContext *dsp, const Buffers *b)
{
    Frames f;

    declare_func(void, DSTLane *lanes, DSTModels *models, int nb_lanes, int channels, int bytes);

    if (!check_func(dsp->decode_lanes, "dst_decode_lanes"))
        return;

    for (int nb_lanes = 1; nb_lanes <= DST_LANES; nb_lanes++) {
        const int bench = nb_lanes == DST_LANES;

        random_frames(&f, b, nb_lanes, bench ? 2 : 1 + nb_lanes % DST_MAX_CHANNELS, rnd() & 1, bench);
        call_ref(f.lanes[0], f.models[0], nb_lanes, f.channels, f.bytes);
        call_new(f.lanes[1], f.models[1], nb_lanes, f.channels, f.bytes);
        if (frames_differ(&f))
            fail();
    }
    bench_new(memcpy(f.lanes[1], f.start, sizeof(f.start)), f.models[1], DST_LANES, 2, f.bytes);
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

    for (int channels = 1; channels <= DST_MAX_CHANNELS; channels++)
        check_decode_alone(&dsp, &b, channels);
    report("decode_alone");

    check_decode_lanes(&dsp, &b);
    report("decode_lanes");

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
