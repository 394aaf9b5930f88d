/*
 * DST's formulas in their plainest form, for tests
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

/**
 * @file
 * Shares nothing with the codec, so that the one can check the other.
 */

#ifndef TESTS_TOOLS_DSTPLAIN_H
#define TESTS_TOOLS_DSTPLAIN_H

#include <stdint.h>
#include <stdlib.h>

#define PLAIN_CHANNELS 6
#define PLAIN_BYTES    75264 ///< the most in a channel's frame
#define PLAIN_ORDER    128

enum { FILTER, PTABLE };

/** Tables 13 and 14 */
static const struct {
    int length_bits, value_bits, offset, max_rice;
} plain_syntax[] = { [FILTER] = { 7, 9, 0, 6 }, [PTABLE] = { 6, 7, 1, 4 } };

typedef struct PlainTable {
    int length, value[PLAIN_ORDER];
} PlainTable;

/** One channel's samples as +1 and -1, after those that stand for its past. */
typedef struct PlainChannel {
    int8_t x[PLAIN_ORDER + 8 * PLAIN_BYTES];
} PlainChannel;

static inline int plain_width(int max)
{
    return max ? 1 + plain_width(max / 2) : 0;
}

/** What a Rice-coded table's difference is added to, for the value at v. */
static inline int plain_guess(int kind, int method, const int *v)
{
    if (method < 2)
        return method ? 2 * v[-1] - v[-2] : v[-1];
    if (kind == PTABLE)
        return 3 * v[-1] - 3 * v[-2] + v[-3];
    return -((-9 * v[-1] - 5 * v[-2] + 6 * v[-3] + 4) >> 3);
}

static inline void plain_start(PlainChannel *c)
{
    for (int n = 0; n < PLAIN_ORDER; n++)
        c->x[n] = n & 1 ? -1 : 1;
}

/** The prediction Z of sample n */
static inline int plain_predict(const PlainChannel *c, const PlainTable *filter, int n)
{
    int z = 0;

    for (int i = 0; i < filter->length; i++)
        z += filter->value[i] * c->x[PLAIN_ORDER + n - 1 - i];
    return z;
}

static inline int plain_index(const PlainTable *ptable, int z)
{
    return abs(z) / 8 < ptable->length ? abs(z) / 8 : ptable->length - 1;
}

/** The part of the register A that stands for a wrong prediction */
static inline int plain_part(int a, int probability)
{
    return (a >> 8 | (a & 128) >> 7) * probability;
}

static inline int plain_x_bit_probability(const PlainTable *filter)
{
    int reversed = 0;

    for (int i = 0; i < 7; i++)
        reversed = 2 * reversed + (filter->value[0] >> i & 1);
    return reversed + 1;
}

static inline void plain_interleave(uint8_t *dsd, const PlainChannel *c, int channels, int bytes)
{
    for (int i = 0; i < bytes * channels; i++)
        for (int bit = 0; bit < 8; bit++)
            dsd[i] = 2 * dsd[i] + (c[i % channels].x[PLAIN_ORDER + i / channels * 8 + bit] > 0);
}

#endif /* TESTS_TOOLS_DSTPLAIN_H */
