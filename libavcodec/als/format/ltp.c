/*
 * MPEG-4 ALS: long-term prediction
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

#include "ltp.h"
#include "rice.h"

#define CENTER 2

/** Far above the 8 at which the standard's tables end; it keeps a gain within 32 bits. */
#define MAX_GAIN_INDEX (1 << 20)

const uint8_t ff_als_ltp_center_gain[16] = {
    0, 8, 16, 24, 32, 40, 48, 56, 64, 70, 76, 82, 88, 92, 96, 100,
};

static const uint8_t gain_param[5] = { 1, 2, 0, 2, 1 };

static int lag_bits(const ALSConfig *c)
{
    return av_log2(ff_als_ltp_lags(c));
}

static int center_index(int gain)
{
    int index = 0;

    while (index < 15 && ff_als_ltp_center_gain[index] < gain)
        index++;
    return index;
}

int ff_als_ltp_read(GetBitContext *gb, const ALSConfig *c, ALSLTP *ltp, int order, const char **why)
{
    if (!(ltp->enabled = get_bits1(gb)))
        return 0;

    for (int j = 0; j < 5; j++) {
        if (j == CENTER) {
            int ones = 0;

            while (get_bits1(gb))
                if (++ones > 3)
                    return ff_als_damaged(why, "LTP gain out of range");
            ltp->gain[j] = ff_als_ltp_center_gain[4 * ones + get_bits(gb, 2)];
        } else {
            int32_t index = ff_als_rice_read(gb, gain_param[j]);

            if (index < -MAX_GAIN_INDEX || index > MAX_GAIN_INDEX)
                return ff_als_damaged(why, "LTP gain out of range");
            ltp->gain[j] = 8 * index;
        }
    }
    ltp->lag = get_bits(gb, lag_bits(c)) + ff_als_ltp_min_lag(order);
    return 0;
}

void ff_als_ltp_write(PutBitContext *pb, const ALSConfig *c, const ALSLTP *ltp, int order)
{
    put_bits(pb, 1, ltp->enabled);
    if (!ltp->enabled)
        return;

    for (int j = 0; j < 5; j++) {
        if (j == CENTER) {
            int index = center_index(ltp->gain[j]), ones = index >> 2;

            put_bits(pb, ones + 1, (2 << ones) - 2);
            put_bits(pb, 2, index & 3);
        } else {
            ff_als_rice_write(pb, ltp->gain[j] / 8, gain_param[j]);
        }
    }
    put_bits(pb, lag_bits(c), ltp->lag - ff_als_ltp_min_lag(order));
}

int ff_als_ltp_bits(const ALSConfig *c, const ALSLTP *ltp)
{
    int bits = 1;

    if (!ltp->enabled)
        return bits;
    for (int j = 0; j < 5; j++)
        bits += j == CENTER ? (center_index(ltp->gain[j]) >> 2) + 3
                            : ff_als_rice_bits(ltp->gain[j] / 8, gain_param[j]);
    return bits + lag_bits(c);
}

/** Add the prediction from src, in which everything before the block counts as 0. */
static void add_prediction(const ALSDSPContext *dsp, const ALSLTP *ltp, int32_t *dst,
                           const int32_t *src, int len)
{
    int gain[6] = { 0 }, tap[6];
    int i = ltp->lag - 2;

    memcpy(gain, ltp->gain, sizeof(ltp->gain));
    for (int j = 0; j < 6; j++)
        tap[j] = FFMIN(j, 4) - 2 - ltp->lag;

    for (; i < FFMIN(ltp->lag + 2, len); i++) {
        int64_t sum = 64;

        for (int j = 0; j < 5; j++)
            if (i + tap[j] >= 0)
                sum += (int64_t)gain[j] * src[i + tap[j]];
        dst[i] += (uint32_t)(sum >> 7);
    }
    if (i < len)
        ff_als_add_taps(dsp, dst + i, src + i, gain, tap, len - i);
}

void ff_als_ltp_restore(const ALSDSPContext *dsp, const ALSLTP *ltp, int32_t *residual, int len)
{
    add_prediction(dsp, ltp, residual, residual, len);
}

void ff_als_ltp_remove(const ALSDSPContext *dsp, const ALSLTP *ltp, int32_t *dst,
                       const int32_t *src, int len)
{
    memset(dst, 0, len * sizeof(*dst));
    add_prediction(dsp, ltp, dst, src, len);
    ff_als_undo_difference(dsp, dst, src, 1, len);
}
