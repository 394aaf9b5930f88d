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

#ifndef AVCODEC_ALS_FORMAT_MCC_H
#define AVCODEC_ALS_FORMAT_MCC_H

#include <stdint.h>

#include "libavcodec/get_bits.h"
#include "libavcodec/put_bits.h"

#include "conf.h"
#include "dsp.h"

#define ALS_MCC_MIN_LAG 3

/** One entry of channel_data (table 4). */
typedef struct ALSMCCStage {
    uint16_t master;   ///< the channel's own index: nothing to do at this stage
    int16_t  lag;      ///< 0: three taps; else six, and |lag| - ALS_MCC_MIN_LAG < ff_als_mcc_lags()
    uint8_t  weight[6]; ///< indices into ff_als_mcc_weight, for -1, 0, 1, lag - 1, lag, lag + 1
} ALSMCCStage;

typedef struct ALSMCC {
    int nb_stages;
    ALSMCCStage stage[ALS_MAX_MCC_STAGES];
} ALSMCC;

/** Q7, falling (table 42). */
extern const int16_t ff_als_mcc_weight[32];

static inline int ff_als_mcc_lags(const ALSConfig *c)
{
    return 32 << ff_als_rate_class(c);
}

/* channel_data of the given channel. */
int  ff_als_mcc_read(GetBitContext *gb, const ALSConfig *c, ALSMCC *mcc, int channel, const char **why);
void ff_als_mcc_write(PutBitContext *pb, const ALSConfig *c, const ALSMCC *mcc, int channel);
int  ff_als_mcc_bits(const ALSConfig *c, const ALSMCC *mcc, int channel);

/** Add the weighted residuals of the master to a block's own. */
void ff_als_mcc_restore(const ALSDSPContext *dsp, const ALSMCCStage *stage, int32_t *residual,
                        const int32_t *master, int len);

/** The reverse, from src to another buffer. */
void ff_als_mcc_remove(const ALSDSPContext *dsp, const ALSMCCStage *stage, int32_t *dst,
                       const int32_t *src, const int32_t *master, int len);

#endif /* AVCODEC_ALS_FORMAT_MCC_H */
