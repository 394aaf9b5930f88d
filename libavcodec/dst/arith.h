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
#include "libavutil/intreadwrite.h"

#include "libavcodec/put_bits.h"

#define DST_FULL_RANGE 4095 ///< the register A at the start of a frame (7.1.2)
#define DST_WORD_BITS  40   ///< code is read and written in words of this size

/**
 * Each decision of an arithmetic coder waits for the one before it. Frames are
 * independent, so this many are coded in lock step to fill the waits.
 */
#define DST_LANES 3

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

/** x86/dst/dsp.asm has the same layout. */
typedef struct DSTArithDecoder {
    uint64_t       code;  ///< the register C, followed by bits read ahead
    uint32_t       range; ///< the register A
    int32_t        ahead; ///< number of those bits, below DST_WORD_BITS
    /** The next word is at end + next; at 0 and above, it is all zeros. */
    int64_t        next;
    const uint8_t *end;   ///< three bytes from here on must be readable
} DSTArithDecoder;

/**
 * @param start the first bit of the code, at most 8 * size
 * @return 0, or a negative value if no code begins like this
 */
int ff_dst_arith_decoder_init(DSTArithDecoder *d, const uint8_t *data, int size, int start);

/** @return the bits of code not yet used; negative if zeros past its end were */
int64_t ff_dst_arith_bits_left(const DSTArithDecoder *d);

static av_always_inline void ff_dst_arith_refill(DSTArithDecoder *d)
{
    d->code <<= DST_WORD_BITS;
    if (d->next < 0)
        d->code |= AV_RB64(d->end + d->next) >> (64 - DST_WORD_BITS);
    d->next  += DST_WORD_BITS / 8;
    d->ahead += DST_WORD_BITS;
}

/**
 * @param probability of a wrong prediction, in 1 .. 128
 * @return 1 if the prediction was right; the standard's E is the opposite
 */
static av_always_inline unsigned ff_dst_arith_decode(DSTArithDecoder *d, const DSTRangeTables *t,
                                                     unsigned probability)
{
    const unsigned shift = t->shift[d->range];
    const unsigned wrong = t->k[d->range] * probability;
    const unsigned right = (d->range << shift) - wrong;
    uint64_t border, mask;

    d->ahead -= shift;
    if (d->ahead < 0)
        ff_dst_arith_refill(d);

    /* Masks, since compilers would branch on this, and it cannot be foreseen. */
    border   = (uint64_t)right << d->ahead;
    mask     = -(uint64_t)(d->code < border);
    d->code -= border & ~mask;
    d->range = wrong ^ ((wrong ^ right) & mask);
    return -mask;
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
