/*
 * MPEG-4 ALS Masked-LZ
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
 * Masked-LZ (clause 6.9.3.2.5) is LZW with codes of 9 to 15 bits.
 * It packs byte strings ("parts") of a length that both sides know. The
 * dictionary lasts from one part to the next; the previous code does not.
 */

#ifndef AVCODEC_ALS_FORMAT_MLZ_H
#define AVCODEC_ALS_FORMAT_MLZ_H

#include <stdint.h>

#include "libavcodec/get_bits.h"
#include "libavcodec/put_bits.h"

#define ALS_MLZ_MAX_BITS  15
#define ALS_MLZ_CODES     (1 << ALS_MLZ_MAX_BITS)
#define ALS_MLZ_HASH_BITS (ALS_MLZ_MAX_BITS + 1)

/** A string of the dictionary: an earlier string and one more byte. */
typedef struct ALSMLZEntry {
    uint16_t prefix;
    uint16_t length;
    uint8_t  last;
} ALSMLZEntry;

/** What reader and writer must agree on, besides the strings. */
typedef struct ALSMLZState {
    int code_bits;
    int next_code;  ///< the first code that has no string
    int frozen;     ///< no strings are added
} ALSMLZState;

typedef struct ALSMLZReader {
    ALSMLZState state;
    ALSMLZEntry entries[ALS_MLZ_CODES];
} ALSMLZReader;

/** Must be zeroed before its first reset. */
typedef struct ALSMLZWriter {
    ALSMLZState state;
    int flush_bits;                         ///< width of a flush code that the reader is owed, or 0
    uint32_t keys[ALS_MLZ_CODES];           ///< by code: prefix << 8 | last byte
    uint16_t slots[ALS_MLZ_CODES];          ///< by code: its place in hash
    uint16_t hash[1 << ALS_MLZ_HASH_BITS];  ///< codes by key, linearly probed; 0 is free
} ALSMLZWriter;

/** Empty the dictionary, as at the start of a stream or of a random-access frame. */
void ff_als_mlz_reset_reader(ALSMLZReader *r);
void ff_als_mlz_reset_writer(ALSMLZWriter *w);

/**
 * Unpack a part of size bytes.
 *
 * @return 0 or AVERROR_INVALIDDATA
 */
int ff_als_mlz_read(ALSMLZReader *r, GetBitContext *gb, uint8_t *dst, int size);

/**
 * Pack a part of size bytes, if that takes fewer than limit bits.
 *
 * @return 1 if it did. 0 if not: then pb is as it was, though up to limit bits
 *         of its free space are overwritten, and the reader must not be called.
 */
int ff_als_mlz_write(ALSMLZWriter *w, PutBitContext *pb, const uint8_t *src, int size, int limit);

#endif /* AVCODEC_ALS_FORMAT_MLZ_H */
