/*
 * MPEG-4 ALS: block_data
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

#ifndef AVCODEC_ALS_FORMAT_BLOCK_H
#define AVCODEC_ALS_FORMAT_BLOCK_H

#include <stdint.h>

#include "libavcodec/get_bits.h"
#include "libavcodec/put_bits.h"

#include "bgmc.h"
#include "conf.h"
#include "encdsp.h"
#include "ltp.h"
#include "mcc.h"

/** The order that RLS-LMS blocks count as having, for start values and the LTP lag. */
#define ALS_RLSLMS_BLOCK_ORDER 10

/** Bytes that writers want to be free: more than the longest block header takes. */
#define ALS_WRITE_MARGIN 16384

/** One block of one channel (table 3), as read or as planned. */
typedef struct ALSBlock {
    int offset, length;  ///< within the frame
    int ra;              ///< the first block of an RA frame: no history, progressive order
    int js;              ///< holds second minus first channel of a pair
    int constant;        ///< every sample is value; of what follows only mcc counts
    int32_t value;       ///< fits ff_als_coded_bits(); 0 makes a zero block

    int shift;           ///< empty low bits, 0 to 16
    int log2_parts;      ///< of the sub-block count
    uint16_t param[ALS_MAX_SUB_BLOCKS]; ///< Rice: s; BGMC: 16 * s + sx
    int order;           ///< max_order if !adapt_order; ALS_RLSLMS_BLOCK_ORDER with RLS-LMS
    ALSLTP ltp;
    ALSMCC mcc;          ///< in MCC frames
    int8_t parcor[ALS_MAX_ORDER];
} ALSBlock;

/**
 * The two readings of the width of opt_order. They differ when length >> 3 is
 * one above a power of two.
 */
enum ALSDialect {
    ALS_DIALECT_REFERENCE, ///< the MPEG reference software's; the one that we write
    ALS_DIALECT_TEXT,      ///< table 11's
};

/** Width of opt_order in a stream with adapt_order. */
static inline int ff_als_order_bits(const ALSConfig *c, int length, enum ALSDialect dialect)
{
    int span = (length >> 3) - (dialect == ALS_DIALECT_TEXT);

    if (length < 8)
        return 1;
    return FFMIN(av_ceil_log2(c->max_order + 1), av_ceil_log2(FFMAX(span, 2)));
}

/** How many residuals go first, in Rice codes of their own. They must fit the first sub-block. */
static inline int ff_als_start_values(const ALSBlock *b)
{
    return b->ra ? FFMIN3(b->order, b->length, 3) : 0;
}

/** Rice parameter of start value i. */
static inline int ff_als_start_param(const ALSConfig *c, const ALSBlock *b, int i)
{
    int s = c->bgmc ? b->param[0] >> 4 : b->param[0];

    return i ? FFMIN(s + (i == 1 ? 3 : 1), ff_als_max_rice_param(c)) : ff_als_coded_bits(c) - 4;
}

/** Store the values of a constant block. */
static inline void ff_als_block_fill(const ALSBlock *b, int32_t *dst)
{
    for (int i = 0, len = b->length, value = b->value; i < len; i++)
        dst[i] = value;
}

/**
 * Read a block as far as its last residual, or as the arithmetic code word that
 * holds them. Its length and ra are inputs.
 *
 * @param residual gets b->length values; for a constant block, the constant
 * @return 0; 1 if word has been begun; or AVERROR_INVALIDDATA
 */
int ff_als_block_read(const ALSDSPContext *dsp, GetBitContext *gb, const ALSConfig *c,
                      enum ALSDialect dialect, ALSBlock *b, int32_t *residual, ALSBGMCReader *word,
                      const char **why);

/** @return 0, AVERROR(ENOSPC), or AVERROR_BUG if the syntax cannot express the block */
int ff_als_block_write(const ALSEncDSPContext *dsp, PutBitContext *pb, const ALSConfig *c,
                       const ALSBlock *b, const int32_t *residual);

/** Bits that ff_als_block_write() puts before the first residual. */
int ff_als_block_header_bits(const ALSConfig *c, const ALSBlock *b);

#endif /* AVCODEC_ALS_FORMAT_BLOCK_H */
