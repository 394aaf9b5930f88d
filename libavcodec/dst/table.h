/*
 * DST prediction filters and probability tables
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

#ifndef AVCODEC_DST_TABLE_H
#define AVCODEC_DST_TABLE_H

#include <stdint.h>

#include "libavcodec/get_bits.h"
#include "libavcodec/put_bits.h"

#define DST_MAX_ORDER  128
#define DST_MAX_PTABLE 64
#define DST_HALF       128 ///< a probability of one half; the unit is 1/256

/** Filters and Ptables are coded alike (tables 13 and 14). */
enum DSTTableKind {
    DST_FILTER, ///< 1 .. 128 coefficients in -256 .. 255; the first is for the latest sample
    DST_PTABLE, ///< 1 .. 64 probabilities of a wrong prediction, in 1 .. 128
    DST_NB_KINDS,
};

typedef struct DSTTable {
    int     length;
    int16_t value[DST_MAX_ORDER];
} DSTTable;

/** @return NULL, or what is wrong with the table */
const char *ff_dst_read_table(GetBitContext *gb, DSTTable *table, enum DSTTableKind kind);

/** Write a table in the shortest of its codings. */
void ff_dst_write_table(PutBitContext *pb, const DSTTable *table, enum DSTTableKind kind);

/** @return the number of bits that ff_dst_write_table() writes */
int ff_dst_table_bits(const DSTTable *table, enum DSTTableKind kind);

#endif /* AVCODEC_DST_TABLE_H */
