/*
 * MPEG-4 ALS floating point: a float as integer part and difference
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
 * A float x is sent as an integer part y and a difference d (clause 6.9).
 * If y is 0, d is the bit pattern of x. Otherwise x is y times the
 * channel's scale, rounded as IEEE 754 does, plus d units in the last place.
 * Only integer arithmetic is used, so no FPU mode can change a result.
 *
 * A scale is shift_value << 23 | acf_mantissa, and stands for
 * (1 + acf_mantissa / 2^23) * 2^(shift_value - 150). Like the bit patterns of
 * positive floats, scales are in the order of their values.
 */

#ifndef AVCODEC_ALS_FORMAT_FLOAT_SPLIT_H
#define AVCODEC_ALS_FORMAT_FLOAT_SPLIT_H

#include <stdint.h>

#include "libavutil/common.h"

#define ALS_FLOAT_SIGN     0x80000000U
#define ALS_FLOAT_ONE      (1 << 23)           ///< a mantissa's hidden bit; the least normal float
#define ALS_FLOAT_FRACTION (ALS_FLOAT_ONE - 1)
#define ALS_FLOAT_INFINITY 0x7F800000

#define ALS_FLOAT_INITIAL_SCALE (127 << 23)    ///< maps 24-bit integers to -1..1

static inline int als_scale_shift(uint32_t scale)  { return scale >> 23; }
static inline int als_scale_factor(uint32_t scale) { return scale & ALS_FLOAT_FRACTION; }

/** Whether a bit pattern without its sign is a normal number. */
static inline int als_float_is_normal(int64_t bits)
{
    return bits >= ALS_FLOAT_ONE && bits < ALS_FLOAT_INFINITY;
}

static inline uint32_t als_float_mantissa(uint32_t bits)
{
    return ALS_FLOAT_ONE | (bits & ALS_FLOAT_FRACTION);
}

/** The bits that a difference can have (tables 45, 46); magnitude is 1 to 2^24 - 1. */
static inline int als_float_difference_bits(uint32_t scale, uint32_t magnitude)
{
    return als_scale_factor(scale) ? 23 : 23 - av_log2(magnitude);
}

/**
 * @param magnitude 1 to 2^24 - 1
 * @return the bit pattern of magnitude times scale, with an exponent field
 *         that has no bounds: check it with als_float_is_normal()
 */
static inline int64_t als_float_product(uint32_t scale, uint32_t magnitude)
{
    int      exponent = av_log2(magnitude) - 23;
    uint64_t mantissa = magnitude << -exponent;

    if (als_scale_factor(scale)) {
        int carry, drop;

        mantissa *= als_float_mantissa(scale);
        carry     = mantissa >> 47;
        drop      = 23 + carry;
        exponent += carry;
        mantissa  = (mantissa + (1 << (drop - 1)) - 1 + (mantissa >> drop & 1)) >> drop;
    }
    /* The hidden bit adds one to the exponent, or two if rounding reached 2^24. */
    return (int64_t)(exponent + als_scale_shift(scale) - 1) * ALS_FLOAT_ONE + (int64_t)mantissa;
}

/** Add a difference below 2^23 to a product. Past a power of two, units count half. */
static inline int64_t als_float_add(int64_t product, uint32_t difference)
{
    uint32_t fraction = (product & ALS_FLOAT_FRACTION) + difference;

    if (fraction >= ALS_FLOAT_ONE)
        fraction = (fraction + ALS_FLOAT_ONE) >> 1;
    return (product & ~(int64_t)ALS_FLOAT_FRACTION) + fraction;
}

/** Undo als_float_add(): the difference from a product up to bits of less than twice its value. */
static inline uint32_t als_float_subtract(uint32_t bits, uint32_t product)
{
    return bits - product + (bits >> 23 != product >> 23 ? bits & ALS_FLOAT_FRACTION : 0);
}

/**
 * Split a float.
 *
 * @return the 24-bit integer part: one that does not overshoot, or 0
 *         if the float is out of the scale's reach or no normal number
 */
static inline int32_t als_float_split(uint32_t scale, uint32_t bits, uint32_t *difference)
{
    const uint32_t x    = bits & ~ALS_FLOAT_SIGN;
    const int      down = als_scale_shift(scale) - (int)(x >> 23);
    uint32_t magnitude, rest;

    *difference = bits;
    if (!als_float_is_normal(x) || down < 0 || down > 23)
        return 0;

    if (als_scale_factor(scale)) {
        const uint32_t divisor = als_float_mantissa(scale);
        int64_t product;

        /* Try the nearest quotient: rounding may bring its product down to x. */
        magnitude = (((uint64_t)als_float_mantissa(x) << (23 - down)) + divisor / 2) / divisor;
        if (magnitude > ALS_FLOAT_ONE + 1)
            return 0;
        product = als_float_product(scale, magnitude);
        if (product > x) {
            if (!--magnitude)
                return 0;
            product = als_float_product(scale, magnitude);
        }
        if (!als_float_is_normal(product))
            return 0;
        rest = als_float_subtract(x, product);
    } else {
        magnitude = als_float_mantissa(x) >> down;
        rest      = x & ((1 << down) - 1);
    }

    if (magnitude > ALS_FLOAT_FRACTION + (bits >> 31) || rest >= ALS_FLOAT_ONE)
        return 0;
    *difference = rest;
    return bits & ALS_FLOAT_SIGN ? -(int32_t)magnitude : (int32_t)magnitude;
}

#endif /* AVCODEC_ALS_FORMAT_FLOAT_SPLIT_H */
