/*
 * DST frame header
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

#ifndef AVCODEC_DST_HEADER_H
#define AVCODEC_DST_HEADER_H

#include <stdint.h>

#include "packet.h"
#include "table.h"

#define DST_MAX_SEGMENTS 8
#define DST_MAX_TABLES   (2 * DST_MAX_CHANNELS)

/** A channel's division of the frame, and the table for each part. */
typedef struct DSTSegments {
    int      count;
    int      end[DST_MAX_SEGMENTS];   ///< in bytes; the last is the frame's length
    uint8_t  table[DST_MAX_SEGMENTS]; ///< tables are numbered in order of first use
} DSTSegments;

/** The filters of a frame, or its Ptables. */
typedef struct DSTTableSet {
    DSTSegments segments[DST_MAX_CHANNELS];
    int         count;
    DSTTable    table[DST_MAX_TABLES];
} DSTTableSet;

/** All of a coded frame between Processing_Mode and the arithmetic code (table 4). */
typedef struct DSTHeader {
    DSTTableSet set[DST_NB_KINDS];
    /**
     * Bit n is channel n's Half_Prob: as many of its first samples as its first
     * filter has coefficients are coded with DST_HALF.
     */
    unsigned    half_prob;
} DSTHeader;

/**
 * @param bytes the frame's length, per channel
 * @return NULL, or what is wrong with the header
 */
const char *ff_dst_read_header(GetBitContext *gb, DSTHeader *h, int channels, int bytes);

/** Write a header that has one segment in every channel. */
void ff_dst_write_header(PutBitContext *pb, const DSTHeader *h, int channels);

/** @return the probability with which DST_X_Bit is coded (7.1.4) */
int ff_dst_x_bit_probability(const DSTHeader *h);

#endif /* AVCODEC_DST_HEADER_H */
