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

#include "libavutil/common.h"

#include "model.h"

#define WORDS (DST_MAX_ORDER / 4) ///< 64-bit words in a row of far

void ff_dst_model_set_filter(DSTModel *m, const DSTTable *filter)
{
    /* [sample][tap]: the tap's part in a score */
    uint16_t part[2][DST_MAX_ORDER + 8] = { 0 };

    m->range = 0;
    for (int i = 0; i < filter->length; i++) {
        part[filter->value[i] > 0][i] = FFABS(filter->value[i]);
        m->range                     += FFABS(filter->value[i]);
    }

    m->near[0] = m->near[1] = 0;
    for (int tap = 0; tap < 7; tap++)
        for (int bits = 0; bits < 2 << tap; bits++)
            m->near[2 << tap | bits] = m->near[1 << tap | bits] + part[bits >> tap][tap];

    /* Bit b of a byte meets tap i + b in the score of the i-th sample after it.
     * Begin with the byte 0; each bit in turn then doubles the rows that are known.
     * A step may borrow between a word's four parts, but no result does. */
    for (int w = 0; w < WORDS; w++) {
        uint64_t sum = 0;

        for (int b = 0; b < 8; b++)
            sum += AV_RN64(&part[0][4 * w + b]);
        AV_WN64A(&m->far[0][4 * w], sum);
    }
    for (int b = 0; b < 8; b++) {
        uint64_t step[WORDS];

        for (int w = 0; w < WORDS; w++)
            step[w] = AV_RN64(&part[1][4 * w + b]) - AV_RN64(&part[0][4 * w + b]);
        for (int byte = 0; byte < 1 << b; byte++) {
            const uint16_t *from = m->far[byte];
            uint16_t *to         = m->far[byte | 1 << b];

            for (int w = 0; w < WORDS; w += 2) {
                AV_WN64A(to + 4 * w,     AV_RN64A(from + 4 * w)     + step[w]);
                AV_WN64A(to + 4 * w + 4, AV_RN64A(from + 4 * w + 4) + step[w + 1]);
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

void ff_dst_model_set_ptable(DSTModel *m, const DSTTable *ptable)
{
    const int last = ptable->length - 1;

    /* The lowest score of an entry with Z >= 0; the scores with Z < 0 mirror
     * them. Where the range is even, the two meet in Z = 0, which predicts a one. */
    for (int i = 0, low = (m->range + 1) / 2; i <= last && low <= m->range; i++, low += 4) {
        int count = i < last ? FFMIN(4, m->range + 1 - low) : m->range + 1 - low;

        fill_odds(m->odds + m->range + 1 - low - count, count, (DSTOdds){ ptable->value[i], 1 });
        fill_odds(m->odds + low,                        count, (DSTOdds){ ptable->value[i], 0 });
    }
}
