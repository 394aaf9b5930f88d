/*
 * DST source model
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

#include "libavutil/avassert.h"
#include "libavutil/common.h"

#include "model.h"

#define ROW FF_ARRAY_ELEMS(((DSTModel *)0)->far[0])

/* [sample][tap]: the tap's part in a score */
typedef uint16_t Parts[2][ROW + 4];

static void fill_near(DSTModel *m, Parts part)
{
    m->near[0] = m->near[1] = 0;
    for (int tap = 0; tap < 8; tap++)
        for (int bits = 0; bits < 2 << tap; bits++)
            m->near[2 << tap | bits] = m->near[1 << tap | bits] + part[bits >> tap][tap];
}

/* Bit b of a nibble meets tap i + b in the score of the i-th sample after it. */
static void fill_far(DSTModel *m, Parts part)
{
    for (int nibble = 0; nibble < 16; nibble++) {
        for (int i = 0; i < ROW; i += 4) {
            uint64_t sum = 0;

            for (int b = 0; b < 4; b++)
                sum += AV_RN64(&part[nibble >> b & 1][i + b]);
            AV_WN64A(&m->far[nibble][i], sum);
        }
    }
}

void ff_dst_models_set_filter(DSTModels *models, int lane, const DSTTable *filter)
{
    DSTModel *m = &models->lane[lane];
    Parts part  = { 0 };

    m->range = 0;
    for (int i = 0; i < filter->length; i++) {
        part[filter->value[i] > 0][i] = FFABS(filter->value[i]);
        m->range                     += FFABS(filter->value[i]);
    }
    av_assert1(m->range <= DST_MAX_SCORE);
    fill_near(m, part);
    fill_far(m, part);

    for (int n = 0; n < 8; n++)
        models->start[n][lane] = m->near[1 << n] - (m->range + 1) / 2;
    for (int i = 0; i < 7; i++)
        models->tap[i][lane] = part[1][i] - part[0][i];
    models->odd[lane] = -(m->range & 1);
}

void ff_dst_model_set_ptable(DSTModel *m, const DSTTable *ptable)
{
    for (int i = 0; i < DST_MAX_PTABLE; i++)
        m->probability[i] = ptable->value[FFMIN(i, ptable->length - 1)];
}

void ff_dst_long_model_set_far(DSTLongModel *l, const DSTModel *m)
{
    for (int early = 0; early < 16; early++) {
        for (int i = 0; i < DST_MAX_ORDER; i += 8) {
            const uint64_t a = AV_RN64A(m->far[early] + i + 4), b = AV_RN64A(m->far[early] + i + 8);

            for (int late = 0; late < 16; late++) {
                AV_WN64A(l->far[16 * early + late] + i,     a + AV_RN64A(m->far[late] + i));
                AV_WN64A(l->far[16 * early + late] + i + 4, b + AV_RN64A(m->far[late] + i + 4));
            }
        }
    }
}

static void fill_odds(DSTOdds *odds, int count, DSTOdds value)
{
    const DSTOdds four[4] = { value, value, value, value };

    for (; count >= 4; count -= 4, odds += 4)
        memcpy(odds, four, sizeof(four));
    while (count-- > 0)
        *odds++ = value;
}

void ff_dst_long_model_set_odds(DSTLongModel *l, const DSTModel *m)
{
    const int end = m->range + 1;

    /* The lowest score of an entry with Z >= 0; the scores with Z < 0 mirror
     * them. Where the range is even, the two meet in Z = 0, which predicts a one. */
    for (int i = 0, low = end / 2; i < DST_MAX_PTABLE && low < end; i++, low += 4) {
        const int count = i < DST_MAX_PTABLE - 1 ? FFMIN(4, end - low) : end - low;

        fill_odds(l->odds + end - low - count, count, (DSTOdds){ m->probability[i], 0 });
        fill_odds(l->odds + low,               count, (DSTOdds){ m->probability[i], 1 });
    }
}
