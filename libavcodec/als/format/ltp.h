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

#ifndef AVCODEC_ALS_FORMAT_LTP_H
#define AVCODEC_ALS_FORMAT_LTP_H

#include <stdint.h>

#include "libavcodec/get_bits.h"
#include "libavcodec/put_bits.h"

#include "conf.h"
#include "dsp.h"

typedef struct ALSLTP {
    int enabled;
    int lag;     ///< from ff_als_ltp_min_lag() on, one of ff_als_ltp_lags() values
    /**
     * Q7 gains of the residuals at -lag - 2 to -lag + 2. The middle one is in
     * ff_als_ltp_center_gain, the others are multiples of 8.
     */
    int gain[5];
} ALSLTP;

/** Table 23. */
extern const uint8_t ff_als_ltp_center_gain[16];

static inline int ff_als_ltp_min_lag(int order)
{
    return FFMAX(order, 3) + 1;
}

static inline int ff_als_ltp_lags(const ALSConfig *c)
{
    return 256 << ff_als_rate_class(c);
}

/* The syntax, from LTPenable on (6.4). */
int  ff_als_ltp_read(GetBitContext *gb, const ALSConfig *c, ALSLTP *ltp, int order, const char **why);
void ff_als_ltp_write(PutBitContext *pb, const ALSConfig *c, const ALSLTP *ltp, int order);
int  ff_als_ltp_bits(const ALSConfig *c, const ALSLTP *ltp);

/** Add the prediction to a block's residuals, in place. */
void ff_als_ltp_restore(const ALSDSPContext *dsp, const ALSLTP *ltp, int32_t *residual, int len);

/** The reverse, from src to another buffer. */
void ff_als_ltp_remove(const ALSDSPContext *dsp, const ALSLTP *ltp, int32_t *dst,
                       const int32_t *src, int len);

#endif /* AVCODEC_ALS_FORMAT_LTP_H */
