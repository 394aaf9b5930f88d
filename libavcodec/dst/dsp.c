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

#include "dsp.h"

/* Decode the sample at position bit of the current byte. */
static av_always_inline void decode_sample(DSTArithDecoder *coder, DSTModel *m,
                                           const DSTRangeTables *tables, int bit, int half)
{
    const unsigned node = m->node;
    const DSTOdds *odds = &m->odds[m->score[bit] + m->near[node]];
    const unsigned zero = odds->zero;

    m->node = (2 * node + zero) ^
              ff_dst_arith_decode(coder, tables, half ? DST_HALF : odds->probability);
}

static av_always_inline void finish_byte(DSTLane *lane, DSTModel *m)
{
    const unsigned byte = m->node & 255;

    m->node = 1;
    ff_dst_model_push(m, byte);
    *lane->dsd++ = byte;
}

void ff_dst_decode_start(DSTLane *lanes, DSTModel (*models)[DST_LANES], int lane,
                         const int *half, int channels, int bytes)
{
    const DSTRangeTables *tables = ff_dst_range_tables();

    for (int n = 0; n < 8 * bytes; n++) {
        for (int ch = 0; ch < channels; ch++) {
            decode_sample(&lanes[lane].coder, &models[ch][lane], tables, n & 7, n < half[ch]);
            if ((n & 7) == 7)
                finish_byte(&lanes[lane], &models[ch][lane]);
        }
    }
}

static av_always_inline void decode_lanes(DSTLane *lanes, DSTModel (*models)[DST_LANES],
                                          const DSTRangeTables *tables,
                                          int channels, int bytes, int nb_lanes)
{
    /* Copies that can stay in registers */
    DSTArithDecoder a = lanes[0].coder, b = lanes[nb_lanes > 1].coder,
                    c = lanes[nb_lanes - 1].coder;
    DSTModel (*const end)[DST_LANES] = models + channels;

    while (bytes--) {
        for (int bit = 0; bit < 8; bit++) {
            for (DSTModel (*m)[DST_LANES] = models; m < end; m++) {
                decode_sample(&a, *m, tables, bit, 0);
                if (nb_lanes > 1)
                    decode_sample(&b, *m + 1, tables, bit, 0);
                if (nb_lanes > 2)
                    decode_sample(&c, *m + 2, tables, bit, 0);
            }
        }
        for (int ch = 0; ch < channels; ch++)
            for (int lane = 0; lane < nb_lanes; lane++)
                finish_byte(&lanes[lane], &models[ch][lane]);
    }

    lanes[0].coder = a;
    if (nb_lanes > 1)
        lanes[1].coder = b;
    if (nb_lanes > 2)
        lanes[2].coder = c;
}

#define DECODE(n)                                                               \
static void decode ## n ## _c(DSTLane *lanes, DSTModel (*models)[DST_LANES],    \
                              const DSTRangeTables *tables,                     \
                              int channels, int bytes)                          \
{                                                                               \
    decode_lanes(lanes, models, tables, channels, bytes, n);                    \
}

DECODE(1)
DECODE(2)
DECODE(3)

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
    c->decode[0] = decode1_c;
    c->decode[1] = decode2_c;
    c->decode[2] = decode3_c;
    c->to_pcm    = to_pcm_c;

#if ARCH_X86 && HAVE_X86ASM
    ff_dst_dsp_init_x86(c);
#endif
}
