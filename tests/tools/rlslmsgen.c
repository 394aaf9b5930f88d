/*
 * Generator of ALS streams that use every corner of RLS-LMS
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

/**
 * @file
 * The encoder keeps to a few well-behaved parameter sets. These streams change
 * any parameter in any block, with or without a reset, and switch between joint
 * and mono pairs at random.
 */

#include <stdio.h>
#include <stdlib.h>

#include "libavcodec/als/format/frame.h"
#include "libavcodec/als/rlslms/predictor.h"
#include "libavutil/avassert.h"
#include "libavutil/common.h"
#include "libavutil/crc.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/lfg.h"
#include "libavutil/mem.h"

#include "siggen.h"

#define MAX_CHANNELS 6
#define MAX_LENGTH   700
#define FRAMES       12

typedef struct Generator {
    AVLFG lfg;
    SigGen signal;
    ALSConfig config;
    ALSFrame frame;
    ALSRLSLMS *predictor;
    ALSRLSParams params;
    int32_t pcm[MAX_CHANNELS * MAX_LENGTH];
    uint8_t stream[FRAMES * MAX_CHANNELS * MAX_LENGTH * 8 + ALS_WRITE_MARGIN];
    int size;
} Generator;

static int pick(Generator *g, int count)
{
    return (av_lfg_get(&g->lfg) >> 8) % count;
}

static int pick_lambda(Generator *g)
{
    return 1 + pick(g, pick(g, 4) ? 1023 : 3);
}

static void pick_extension(Generator *g, ALSRLSExtension *ext, int first)
{
    static const uint16_t orders[] = { 2, 3, 5, 8, 9, 16, 18, 28, 36, 48, 128, 1024 };
    ALSRLSParams *p = &g->params;

    ext->mono    = !pick(g, 5);
    ext->present = first || !pick(g, 2 * g->config.channels);
    ext->bits    = first ? ALS_RLS_EXT_ALL : ext->present ? pick(g, 8) : 0;

    if (ext->bits & ALS_RLS_EXT_ORDERS) {
        int stages = pick(g, ALS_RLS_MAX_STAGES + 1);

        /* Nothing may be used that has not been sent. */
        while (!(ext->bits & ALS_RLS_EXT_STEPS) && stages && !p->mu[stages - 1])
            stages--;
        p->has_orders = 1;
        p->nb_stages  = stages;
        p->rls_order  = ext->bits & ALS_RLS_EXT_LAMBDA || p->lambda ? 2 * pick(g, 16) : 0;
        for (int j = 0; j < stages; j++)
            p->lms_order[j] = orders[pick(g, FF_ARRAY_ELEMS(orders))];
    }
    if (ext->bits & ALS_RLS_EXT_LAMBDA && p->rls_order) {
        p->lambda_start = pick_lambda(g);
        p->lambda       = pick_lambda(g);
    }
    if (ext->bits & ALS_RLS_EXT_STEPS) {
        for (int j = 0; j < p->nb_stages; j++)
            p->mu[j] = ff_als_lms_mu[pick(g, FF_ARRAY_ELEMS(ff_als_lms_mu))];
        p->sigma = pick(g, 8);
    }
    ext->params = *p;
}

/** Take the next samples into the frame, and append them to the file and the CRC. */
static void load_samples(Generator *g, FILE *raw)
{
    ALSConfig *c = &g->config;
    const int bytes = c->bits / 8;

    siggen_read(&g->signal, g->pcm, g->frame.length);
    for (int i = 0; i < g->frame.length * c->channels; i++) {
        uint8_t sample[4];

        g->frame.ch[i % c->channels].data[i / c->channels] = g->pcm[i] >> (32 - c->bits);
        AV_WL32(sample, g->pcm[i] >> (32 - c->bits));
        c->crc = ~av_crc(av_crc_get_table(AV_CRC_32_IEEE_LE), ~c->crc, sample, bytes);
        av_assert0(fwrite(sample, bytes, 1, raw) == 1);
    }
}

static int is_constant(const int32_t *values, int length)
{
    return !memcmp(values, values + 1, (length - 1) * sizeof(*values));
}

static void add_frame(Generator *g, int first)
{
    const ALSConfig *c = &g->config;
    ALSFrame *f = &g->frame;
    ALSEncDSPContext dsp;
    int size;

    for (int ch = 0; ch < c->channels; ch++) {
        const int partner = c->joint_stereo && (ch ^ 1) < c->channels ? ch ^ 1 : ch;

        av_assert0(ff_als_frame_split(f, c, ch, 0) >= 0);
        pick_extension(g, &f->ch[ch].rls, first && !ch);
        f->ch[ch].block->constant = is_constant(f->ch[ch].data,      f->length) &&
                                    is_constant(f->ch[partner].data, f->length);
    }
    av_assert0(ff_als_rlslms_remove(g->predictor, f) >= 0);

    for (int ch = 0; ch < c->channels; ch++) {
        ALSBlock *b = f->ch[ch].block;
        unsigned largest = 0;

        for (int i = 0; i < f->length; i++)
            largest |= FFABSU(f->ch[ch].data[i]);
        /* A pair's second block may be a zero residual. */
        b->constant |= c->joint_stereo && ch & 1 && !largest;
        b->value     = f->ch[ch].data[0];
        b->order     = ALS_RLSLMS_BLOCK_ORDER;
        b->param[0]  = av_log2(largest);
    }
    ff_als_encdsp_init(&dsp);
    size = ff_als_frame_write(&dsp, c, f, g->stream + g->size, sizeof(g->stream) - g->size);
    av_assert0(size > 0);
    g->size += size;
}

static void generate(Generator *g, FILE *als, FILE *raw)
{
    ALSConfig *c = &g->config;
    uint8_t *header;
    int size;

    g->predictor = ff_als_rlslms_alloc(c);
    av_assert0(g->predictor && ff_als_frame_alloc(&g->frame, c, 0) >= 0);
    for (int n = 0; n < FRAMES; n++) {
        g->frame.length = FFMIN(c->frame_length, c->samples - n * c->frame_length);
        g->frame.ra     = c->ra_distance && !(n % c->ra_distance);
        load_samples(g, raw);
        /* An RA frame need not repeat the parameters. */
        add_frame(g, !n || (g->frame.ra && pick(g, 2)));
    }

    size = ff_als_config_write(c, &header, NULL);
    av_assert0(size > ALS_PREFIX_SIZE);
    av_assert0(fwrite(header + ALS_PREFIX_SIZE, size - ALS_PREFIX_SIZE, 1, als) == 1);
    av_assert0(fwrite(g->stream, g->size, 1, als) == 1);

    av_free(header);
    ff_als_frame_free(&g->frame);
    ff_als_rlslms_free(&g->predictor);
}

int main(int argc, char **argv)
{
    static Generator g;
    ALSConfig *c = &g.config;
    FILE *als, *raw;
    int signal, seed;

    if (argc != 6 || (signal = siggen_find(argv[1])) < 0 || signal >= SIGGEN_NB_INTEGER ||
        (strcmp(argv[2], "24") && strcmp(argv[2], "32"))) {
        fprintf(stderr, "usage: %s SIGNAL 24|32 SEED OUT.als OUT.raw\n", argv[0]);
        return 1;
    }
    seed = strtol(argv[3], NULL, 10);
    av_lfg_init(&g.lfg, seed);

    c->bits         = strtol(argv[2], NULL, 10);
    c->sample_rate  = 44100;
    c->rlslms       = 1;
    c->crc_enabled  = 1;
    c->max_order    = ALS_RLSLMS_BLOCK_ORDER;
    c->channels     = 1 + pick(&g, MAX_CHANNELS);
    c->joint_stereo = c->channels > 1 && pick(&g, 4);
    c->frame_length = 16 + pick(&g, MAX_LENGTH - 15);
    c->samples      = FRAMES * c->frame_length - pick(&g, c->frame_length);
    c->ra_distance  = pick(&g, 2) * 5;
    siggen_init(&g.signal, signal, c->bits, c->channels, c->sample_rate, seed);

    als = fopen(argv[4], "wb");
    raw = fopen(argv[5], "wb");
    av_assert0(als && raw);
    generate(&g, als, raw);
    return fclose(als) | fclose(raw) ? 1 : 0;
}
