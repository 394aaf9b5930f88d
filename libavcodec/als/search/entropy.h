/*
 * MPEG-4 ALS encoder: choice of sub-blocks and code parameters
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

#ifndef AVCODEC_ALS_SEARCH_ENTROPY_H
#define AVCODEC_ALS_SEARCH_ENTROPY_H

#include <stdint.h>

#include "libavcodec/als/format/block.h"
#include "libavcodec/als/format/conf.h"
#include "libavcodec/als/format/encdsp.h"

/**
 * Set log2_parts and param[] of a block, whose length, ra and order are inputs.
 * Any residuals are coded in little more than their word length.
 *
 * @param exact 0: go by the mean magnitudes; 1: count bits for several candidates
 * @return bits of the code parameters and residuals, estimated unless exact; at most 2^30
 */
int ff_als_choose_codes(const ALSEncDSPContext *dsp, const ALSConfig *c, ALSBlock *b,
                        const int32_t *residual, int exact);

/** Bits per residual, by the mean of the folded residuals. */
double ff_als_bits_for_mean(const ALSConfig *c, double mean);

/** A lower bound on the size in bits of a block, normal or constant. */
int ff_als_least_bits(const ALSConfig *c, const ALSBlock *b);

/** Raise a normal block's code parameters until ff_als_least_bits() reaches bits, if it can. */
void ff_als_inflate_codes(const ALSConfig *c, ALSBlock *b, int bits);

/**
 * Change the parameters of a BGMC block, as cheaply as possible, so that its
 * low bits and tails take at least the given number of bits, 15 at most.
 *
 * @return by how many bits the block grows
 */
int ff_als_require_low_bits(const ALSConfig *c, ALSBlock *b, const int32_t *residual, int bits);

#endif /* AVCODEC_ALS_SEARCH_ENTROPY_H */
