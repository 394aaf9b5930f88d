/*
 * DST decoder kernels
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

#include "config.h"

#include "libavutil/attributes.h"
#include "libavutil/common.h"

#include "dsp.h"

static av_always_inline void finish_byte(DSTLane *lane, DSTModel *m, const DSTLongModel *l,
                                         unsigned node)
{
    ff_dst_model_push(m, l, node & 255);
    *lane->dsd++ = node;
}

/* Decode sample n of the current byte, and return the next node. */
static av_always_inline unsigned decode_by_odds(DSTArithDecoder *coder, const DSTModels *models,
                                                const DSTRangeTables *tables,
                                                int lane, size_t node, int n)
{
    const DSTModel *m   = &models->lane[lane];
    const DSTOdds *odds = &models->long_lane[lane].odds[(size_t)m->score[n] + m->near[node]];

    return (2 * node + odds->prediction) ^ ff_dst_arith_decode(coder, tables, odds->probability);
}

static av_always_inline void decode_few(DSTLane *lanes, DSTModels *models,
                                        const DSTRangeTables *tables,
                                        int nb_lanes, int channels, int bytes)
{
    /* Copies that can stay in registers */
    DSTArithDecoder a = lanes[0].coder, b = lanes[nb_lanes > 1].coder,
                    c = lanes[nb_lanes - 1].coder;
    unsigned node[DST_MAX_CHANNELS][DST_FEW_LANES];

    while (bytes--) {
        for (int ch = 0; ch < channels; ch++)
            for (int lane = 0; lane < nb_lanes; lane++)
                node[ch][lane] = 1;
        for (int n = 0; n < 8; n++) {
            for (int ch = 0; ch < channels; ch++) {
                node[ch][0] = decode_by_odds(&a, &models[ch], tables, 0, node[ch][0], n);
                if (nb_lanes > 1)
                    node[ch][1] = decode_by_odds(&b, &models[ch], tables, 1, node[ch][1], n);
                if (nb_lanes > 2)
                    node[ch][2] = decode_by_odds(&c, &models[ch], tables, 2, node[ch][2], n);
            }
        }
        for (int ch = 0; ch < channels; ch++)
            for (int lane = 0; lane < nb_lanes; lane++)
                finish_byte(&lanes[lane], &models[ch].lane[lane], &models[ch].long_lane[lane],
                            node[ch][lane]);
    }

    lanes[0].coder = a;
    if (nb_lanes > 1)
        lanes[1].coder = b;
    if (nb_lanes > 2)
        lanes[2].coder = c;
}

#define DECODE_ALONE(channels)                                                      \
static void decode_alone ## channels ## _c(DSTLane *lane, DSTModels *models,        \
                                           const DSTRangeTables *tables, int bytes) \
{                                                                                   \
    decode_few(lane, models, tables, 1, channels, bytes);                           \
}

DECODE_ALONE(1)
DECODE_ALONE(2)
DECODE_ALONE(3)
DECODE_ALONE(4)
DECODE_ALONE(5)
DECODE_ALONE(6)

/* Like decode_by_odds(), but slower and without a long model. */
static av_always_inline unsigned decode_sample(DSTArithDecoder *coder, const DSTModel *m,
                                               const DSTRangeTables *tables,
                                               unsigned node, int n, int half)
{
    const int z     = 2 * (m->score[n] + m->near[node]) - m->range;
    const int index = FFMIN(FFABS(z) >> 3, DST_MAX_PTABLE - 1);

    return (2 * node + (z >= 0)) ^
           ff_dst_arith_decode(coder, tables, half ? DST_HALF : m->probability[index]);
}

void ff_dst_decode_lane(DSTLane *lanes, DSTModels *models, int lane, int channels, int bytes,
                        const int *half)
{
    const DSTRangeTables *tables = ff_dst_range_tables();
    DSTArithDecoder coder = lanes[lane].coder;
    unsigned node[DST_MAX_CHANNELS];

    for (int pos = 0; pos < bytes; pos++) {
        for (int ch = 0; ch < channels; ch++)
            node[ch] = 1;
        for (int n = 0; n < 8; n++)
            for (int ch = 0; ch < channels; ch++)
                node[ch] = decode_sample(&coder, &models[ch].lane[lane], tables, node[ch], n,
                                         half && 8 * pos + n < half[ch]);
        for (int ch = 0; ch < channels; ch++)
            finish_byte(&lanes[lane], &models[ch].lane[lane], NULL, node[ch]);
    }
    lanes[lane].coder = coder;
    ff_dst_arith_settle(&lanes[lane].coder);
}

static void decode_lanes_c(DSTLane *lanes, DSTModels *models, int nb_lanes, int channels, int bytes)
{
    if (nb_lanes == DST_FEW_LANES) {
        decode_few(lanes, models, ff_dst_range_tables(), DST_FEW_LANES, channels, bytes);
        for (int lane = 0; lane < nb_lanes; lane++)
            ff_dst_arith_settle(&lanes[lane].coder);
    } else {
        for (int lane = 0; lane < nb_lanes; lane++)
            ff_dst_decode_lane(lanes, models, lane, channels, bytes, NULL);
    }
}

av_cold void ff_dst_pcm_tables_init(DSTPCMTables *t, const double (*late)[256], const double (*early)[256])
{
    t->late  = late;
    t->early = early;
    for (int age = 0; age < DST_PCM_AGES; age++) {
        const double *parts = age < DST_PCM_AGES / 2 ? late[age] : early[DST_PCM_AGES - 1 - age];

        for (int byte = 0; byte < 256; byte++)
            t->rows[age / 4][byte][age % 4] = parts[byte];
    }
}

static void to_pcm_c(float *pcm, const uint8_t *dsd, const DSTPCMTables *tables,
                     DSTPCMScratch *scratch, ptrdiff_t stride, int count)
{
    const double (*const late)[256] = tables->late, (*const early)[256] = tables->early;

    for (ptrdiff_t n = 0; n < count * stride; n += stride) {
        double sum = 0;

        /* Any other order of the additions would round differently. */
        for (int i = 0; i < DST_PCM_AGES / 2; i++)
            sum += late[i][dsd[n - i * stride]] +
                   early[i][dsd[n - (DST_PCM_AGES - 1 - i) * stride]];
        pcm[n] = sum;
    }
}

av_cold void ff_dst_dsp_init(DSTDSPContext *c)
{
    c->decode_alone[0] = decode_alone1_c;
    c->decode_alone[1] = decode_alone2_c;
    c->decode_alone[2] = decode_alone3_c;
    c->decode_alone[3] = decode_alone4_c;
    c->decode_alone[4] = decode_alone5_c;
    c->decode_alone[5] = decode_alone6_c;
    c->decode_lanes    = decode_lanes_c;
    c->min_lanes       = DST_FEW_LANES;
    c->max_lanes       = DST_FEW_LANES;
    c->to_pcm          = to_pcm_c;

#if ARCH_AARCH64
    ff_dst_dsp_init_aarch64(c);
#endif
#if ARCH_X86 && HAVE_X86ASM
    ff_dst_dsp_init_x86(c);
#endif
}
