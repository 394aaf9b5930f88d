/*
 * MPEG-4 ALS: multi-channel coding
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

#include "mcc.h"
#include "rice.h"

const int16_t ff_als_mcc_weight[32] = {
    204, 192, 179, 166, 153, 140, 128, 115,  102,   89,   76,   64,   51,   38,   25,   12,
      0, -12, -25, -38, -51, -64, -76, -89, -102, -115, -128, -140, -153, -166, -179, -192,
};

static const uint8_t weight_offset[6] = { 16, 14, 16, 16, 16, 16 };
static const uint8_t weight_param[6]  = {  1,  2,  1,  1,  1,  1 };

static int master_bits(const ALSConfig *c)
{
    return av_ceil_log2(FFMAX(c->channels, 2));
}

static int lag_bits(const ALSConfig *c)
{
    return av_log2(ff_als_mcc_lags(c));
}

static int nb_weights(int has_lag)
{
    return has_lag ? 6 : 3;
}

int ff_als_mcc_read(GetBitContext *gb, const ALSConfig *c, ALSMCC *mcc, int channel, const char **why)
{
    for (mcc->nb_stages = 0; !get_bits1(gb); mcc->nb_stages++) {
        ALSMCCStage *stage = &mcc->stage[mcc->nb_stages];
        int has_lag;

        if (mcc->nb_stages == ALS_MAX_MCC_STAGES)
            return ff_als_damaged(why, "MCC stages above the limit of " AV_STRINGIFY(ALS_MAX_MCC_STAGES));
        stage->master = get_bits(gb, master_bits(c));
        stage->lag    = 0;
        if (stage->master >= c->channels)
            return ff_als_damaged(why, "MCC master channel out of range");
        if (stage->master == channel)
            continue;

        has_lag = get_bits1(gb);
        for (int j = 0; j < nb_weights(has_lag); j++) {
            uint32_t index = (uint32_t)ff_als_rice_read(gb, weight_param[j]) + weight_offset[j];

            if (index >= FF_ARRAY_ELEMS(ff_als_mcc_weight))
                return ff_als_damaged(why, "MCC weight out of range");
            stage->weight[j] = index;
        }
        if (has_lag) {
            int sign = get_bits1(gb) ? -1 : 1;
            stage->lag = sign * (ALS_MCC_MIN_LAG + (int)get_bits(gb, lag_bits(c)));
        }
    }
    return 0;
}

void ff_als_mcc_write(PutBitContext *pb, const ALSConfig *c, const ALSMCC *mcc, int channel)
{
    for (const ALSMCCStage *stage = mcc->stage; stage < mcc->stage + mcc->nb_stages; stage++) {
        put_bits(pb, 1, 0);
        put_bits(pb, master_bits(c), stage->master);
        if (stage->master == channel)
            continue;

        put_bits(pb, 1, stage->lag != 0);
        for (int j = 0; j < nb_weights(stage->lag); j++)
            ff_als_rice_write(pb, stage->weight[j] - weight_offset[j], weight_param[j]);
        if (stage->lag) {
            put_bits(pb, 1, stage->lag < 0);
            put_bits(pb, lag_bits(c), FFABS(stage->lag) - ALS_MCC_MIN_LAG);
        }
    }
    put_bits(pb, 1, 1);
}

int ff_als_mcc_bits(const ALSConfig *c, const ALSMCC *mcc, int channel)
{
    int bits = 1;

    for (const ALSMCCStage *stage = mcc->stage; stage < mcc->stage + mcc->nb_stages; stage++) {
        bits += 1 + master_bits(c);
        if (stage->master == channel)
            continue;
        bits += 1 + (stage->lag ? 1 + lag_bits(c) : 0);
        for (int j = 0; j < nb_weights(stage->lag); j++)
            bits += ff_als_rice_bits(stage->weight[j] - weight_offset[j], weight_param[j]);
    }
    return bits;
}

void ff_als_mcc_restore(const ALSDSPContext *dsp, const ALSMCCStage *stage, int32_t *residual,
                        const int32_t *master, int len)
{
    const int lag = stage->lag, tap[6] = { -1, 0, 1, lag - 1, lag, lag + 1 };
    /* Only samples whose taps all lie in the block are changed. */
    int first = 1 + FFMAX(-lag, 0), count = len - 2 - FFABS(lag);
    int gain[6] = { 0 };

    for (int j = 0; j < nb_weights(lag); j++)
        gain[j] = ff_als_mcc_weight[stage->weight[j]];
    if (count > 0)
        ff_als_add_taps(dsp, residual + first, master + first, gain, tap, count);
}

void ff_als_mcc_remove(const ALSDSPContext *dsp, const ALSMCCStage *stage, int32_t *dst,
                       const int32_t *src, const int32_t *master, int len)
{
    memset(dst, 0, len * sizeof(*dst));
    ff_als_mcc_restore(dsp, stage, dst, master, len);
    ff_als_undo_difference(dsp, dst, src, 1, len);
}
