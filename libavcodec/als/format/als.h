/*
 * MPEG-4 ALS: constants and limits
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

#ifndef AVCODEC_ALS_FORMAT_ALS_H
#define AVCODEC_ALS_FORMAT_ALS_H

#include <stdint.h>

#include "libavutil/error.h"

/* Limits of the format (ISO/IEC 14496-3, subpart 11). */
#define ALS_MAX_FRAME_LENGTH 65536
#define ALS_MAX_RA_DISTANCE    255
#define ALS_MAX_ORDER         1023
#define ALS_MAX_BLOCKS          32 ///< per channel and frame
#define ALS_MAX_SUB_BLOCKS       8

/* Limits of this implementation. */
#define ALS_MAX_CHANNELS       512       ///< the most that libavcodec takes
#define ALS_MAX_FRAME_SAMPLES  (1 << 24) ///< channels x frame length
#define ALS_MAX_EMBEDDED_SIZE  (1 << 26) ///< bytes of the header, the trailer or the aux data
#define ALS_MAX_UNIT_TABLE     (1 << 22) ///< unit sizes stored in the configuration
#define ALS_MAX_MCC_STAGES     16

/** In a sample count or an embedded size: not known. */
#define ALS_UNKNOWN 0xFFFFFFFFU

/** 0, -1, 1, -2 become 0, 1, 2, 3. */
static inline uint32_t ff_als_fold(int32_t v)
{
    return 2U * v ^ (v >> 31);
}

/**
 * Fail on damaged data. Readers of frames do not log, because their caller may
 * try another reading or run on a worker thread; they name the cause instead.
 *
 * @param cause a static string, such as "prediction order above max_order"
 */
static inline int ff_als_damaged(const char **why, const char *cause)
{
    *why = cause;
    return AVERROR_INVALIDDATA;
}

#endif /* AVCODEC_ALS_FORMAT_ALS_H */
