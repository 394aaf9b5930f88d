/*
 * DST arithmetic coder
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

#ifndef AVCODEC_DST_ARITH_H
#define AVCODEC_DST_ARITH_H

#include <stddef.h>
#include <stdint.h>

#include "libavutil/attributes.h"
#include "libavutil/avassert.h"
#include "libavutil/intreadwrite.h"

#include "libavcodec/put_bits.h"

#define DST_FULL_RANGE 4095 ///< the register A at the start of a frame (7.1.2)
#define DST_CODE_SHIFT 48   ///< the place of the register C in DSTArithDecoder.code
#define DST_WORD_BITS  40   ///< the encoder writes words of this size

/**
 * Each decision of an arithmetic coder waits for the one before it. Frames are
 * independent, so several are coded side by side, each in a "lane" of its own.
 * The lanes take one decision each, then the next.
 */
#define DST_LANES     16 ///< for vector kernels
#define DST_FEW_LANES 3  ///< as many as scalar registers hold

/**
 * Both coders renormalize before a decision, not after it, so that one look-up
 * by the register A gives all that they need of it.
 */
typedef struct DSTRangeTables {
    uint8_t k[DST_FULL_RANGE + 1];     ///< K, the renormalized A in four bits
    uint8_t shift[DST_FULL_RANGE + 1]; ///< brings A into 2048 .. 4095; at most 8
} DSTRangeTables;

/** @return the tables, which the first call builds */
const DSTRangeTables *ff_dst_range_tables(void);

/**
 * The assembly has the same layout. A decoder is "settled" if its range is
 * renormalized and it has read no bits ahead.
 */
typedef struct DSTArithDecoder {
    uint64_t       code;  ///< the register C, bits read ahead, a one bit, then zeros
    uint32_t       range; ///< the register A
    int64_t        next;  ///< the next bit to read, counted from end; zeros from 0 on
    const uint8_t *end;   ///< seven bytes from here on must be readable
} DSTArithDecoder;

/**
 * @param start the first bit of the code, at most 8 * size
 * @return 0, or a negative value if no code begins like this
 */
int ff_dst_arith_decoder_init(DSTArithDecoder *d, const uint8_t *data, int size, int start);

/** @return the bits of code not yet used; negative if zeros past its end were */
int64_t ff_dst_arith_bits_left(const DSTArithDecoder *d);

/** @return whether the register C, or a bit read ahead, is not 0 */
static inline int ff_dst_arith_has_ones(const DSTArithDecoder *d)
{
    return !!(d->code & d->code - 1);
}

void ff_dst_arith_settle(DSTArithDecoder *d);

/** Read 32 bits more, when fewer than 16 are left. */
static av_always_inline void ff_dst_arith_refill(DSTArithDecoder *d)
{
    const uint64_t one = d->code & -d->code;
    uint64_t bits = 0;

    if (d->next < 0) {
        bits = AV_RB64(d->end + (d->next >> 3)) << (d->next & 7);
        if (d->next > -64)
            bits &= ~(UINT64_MAX >> -d->next);
    }
    d->code += (bits >> 31 | 1) * (one >> 32) - one;
    d->next += 32;
}

/**
 * @param probability of a wrong prediction, in 1 .. 128
 * @return the standard's E: 1 if the prediction was wrong
 */
static av_always_inline unsigned ff_dst_arith_decode(DSTArithDecoder *d, const DSTRangeTables *t,
                                                     unsigned probability)
{
    unsigned shift, wrong, right;
    uint64_t border, mask;

    av_assert2(probability >= 1 && probability <= 128);

    if (!(uint32_t)d->code)
        ff_dst_arith_refill(d);
    shift     = t->shift[d->range];
    wrong     = t->k[d->range] * probability;
    right     = (d->range << shift) - wrong;
    border    = (uint64_t)right << DST_CODE_SHIFT;
    d->code <<= shift;

    /* Masks, since compilers would branch on this, and it cannot be foreseen. */
    mask     = -(uint64_t)(d->code < border);
    d->code += (border & mask) - border;
    d->range = wrong ^ ((wrong ^ right) & mask);
    return mask + 1;
}

/** x86/dst/enc/dsp.asm has the same layout. */
typedef struct DSTArithEncoder {
    uint64_t  low;     ///< the interval's start: a carry, pending bits, then 12 bits
    uint32_t  range;   ///< the register A
    int32_t   pending; ///< below DST_WORD_BITS
    /** Where the next word goes, with a carry into the word before it on top. */
    uint64_t *word;
} DSTArithEncoder;

/** @param words room for the code, rounded up to whole words, and two more */
void ff_dst_arith_encoder_init(DSTArithEncoder *e, uint64_t *words);

/**
 * End the code as briefly as possible and resolve its carries.
 *
 * @return its length in bits, without the zeros at its end
 */
int ff_dst_arith_encoder_finish(DSTArithEncoder *e, uint64_t *words);

/** Write the first bits of a finished code. */
void ff_dst_arith_write(PutBitContext *pb, const uint64_t *words, int bits);

/** @param wrong the standard's E: 1 if the prediction was wrong, else 0 */
static av_always_inline void ff_dst_arith_encode(DSTArithEncoder *e, const DSTRangeTables *t,
                                                 unsigned probability, unsigned wrong)
{
    const unsigned shift = t->shift[e->range];
    const unsigned part  = t->k[e->range] * probability;
    const unsigned right = (e->range << shift) - part;

    av_assert2(probability >= 1 && probability <= 128 && wrong <= 1);

    e->low    <<= shift;
    e->pending += shift;
    if (e->pending >= DST_WORD_BITS) {
        e->pending -= DST_WORD_BITS;
        *e->word++  = e->low >> (12 + e->pending);
        e->low     &= (1 << (12 + e->pending)) - 1;
    }
    e->low  += right & -wrong;
    e->range = right ^ ((right ^ part) & -wrong);
}

#endif /* AVCODEC_DST_ARITH_H */
