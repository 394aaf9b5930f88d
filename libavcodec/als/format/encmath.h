/*
 * MPEG-4 ALS encoder: arithmetic that is the same everywhere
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

#ifndef AVCODEC_ALS_FORMAT_ENCMATH_H
#define AVCODEC_ALS_FORMAT_ENCMATH_H

#include <stdint.h>

#include "libavutil/intfloat.h"

/*
 * The search steers by floating-point estimates, yet has to write the same
 * bytes on every machine. So it keeps to the operations that IEEE 754 defines
 * exactly, which rules out libm but for sqrt(), and every file that computes
 * includes this one, so that no product is fused with a sum. GCC has no such
 * pragma, and does not fuse in the ISO mode that FFmpeg selects.
 */
#if defined(__clang__)
#pragma STDC FP_CONTRACT OFF
#elif defined(_MSC_VER)
#pragma fp_contract(off)
#endif

/** log2 of a positive, normal number, to 2e-6. */
static inline double ff_als_log2(double x)
{
    /* x = m * 2^e, with m between sqrt(1/2) and sqrt(2) */
    uint64_t bits = av_double2int(x);
    int e     = (int)((bits + 0x00095F619980C433) >> 52) - 1023;
    double m  = av_int2double(bits - ((uint64_t)e << 52));
    double t  = (m - 1) / (m + 1);
    double t2 = t * t;

    return e + t * (2.885390082 + t2 * (0.961796694 + t2 * 0.577078016));
}

#endif /* AVCODEC_ALS_FORMAT_ENCMATH_H */
