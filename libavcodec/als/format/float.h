/*
 * MPEG-4 ALS: floating-point difference data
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

#ifndef AVCODEC_ALS_FORMAT_FLOAT_H
#define AVCODEC_ALS_FORMAT_FLOAT_H

#include <stdint.h>

#include "libavcodec/put_bits.h"

#include "conf.h"

struct ALSFrame;
typedef struct ALSFloatReader ALSFloatReader;
typedef struct ALSFloatWriter ALSFloatWriter;

/** @return NULL if out of memory */
ALSFloatReader *ff_als_float_reader_alloc(const ALSConfig *c);
void ff_als_float_reader_free(ALSFloatReader **s);

/** Go back to the state of a stream's start. The caller does so before each RA frame too. */
void ff_als_float_reader_reset(ALSFloatReader *s);

/**
 * Read a frame's diff_float_data and join it with the decoded integer part.
 *
 * @param f   its data, the integer part, is not changed
 * @param buf the bytes after num_bytes_diff_float, followed by padding
 * @param dst for each coded channel, room for f->length IEEE 754 patterns
 * @return 0 or AVERROR_INVALIDDATA
 */
int ff_als_float_read(ALSFloatReader *s, const struct ALSFrame *f, const uint8_t *buf, int size,
                      int32_t *const *dst, const char **why);

/** One channel of a frame, as als_float_split() divides it. */
typedef struct ALSFloatChannel {
    uint32_t scale;
    const int32_t  *integer;
    const uint32_t *difference;
} ALSFloatChannel;

/**
 * @param stock keep to what FFmpeg's original decoder reads; then no scale may
 *              have a common factor
 * @return NULL if out of memory
 */
ALSFloatWriter *ff_als_float_writer_alloc(int channels, int frame_length, int stock);
void ff_als_float_writer_free(ALSFloatWriter **s);

/** As ff_als_float_reader_reset(). */
void ff_als_float_writer_reset(ALSFloatWriter *s);

/**
 * Write the diff_float_data of a frame of n samples: at most 4 * n + 5 bytes
 * for each channel, and one more.
 */
void ff_als_float_write(ALSFloatWriter *s, PutBitContext *pb, const ALSFloatChannel *ch, int n);

#endif /* AVCODEC_ALS_FORMAT_FLOAT_H */
