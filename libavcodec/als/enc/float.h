/*
 * MPEG-4 ALS encoder: floating-point input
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

#ifndef AVCODEC_ALS_ENC_FLOAT_H
#define AVCODEC_ALS_ENC_FLOAT_H

#include <stddef.h>
#include <stdint.h>

#include "libavcodec/put_bits.h"

/** Splits floats and writes their difference data. Each thread needs its own. */
typedef struct ALSFloatEncoder ALSFloatEncoder;

/**
 * @param stock keep to the difference data that FFmpeg's original decoder reads;
 *              the caller must also use order 0 in random-access blocks
 * @return NULL if memory is short
 */
ALSFloatEncoder *ff_als_float_encoder_alloc(int channels, int frame_length, int stock);

void ff_als_float_encoder_free(ALSFloatEncoder **enc);

/**
 * Replace the floats of a run of frames by their 24-bit integer parts, and keep
 * what is left over for ff_als_float_encode_frame().
 *
 * @param samples    a plane per channel, in coded order, of IEEE 754 bit patterns.
 *                   The planes must stay as this leaves them until the run is written.
 * @param nb_samples per channel; whole frames, except at the end of the stream
 * @param reset      1 if the run starts the stream or a random-access unit, 0 if
 *                   it follows on from this encoder's last run
 * @return 0 or AVERROR(ENOMEM)
 */
int ff_als_float_split(ALSFloatEncoder *enc, int32_t *const *samples, int nb_samples, int reset);

/** The room that ff_als_float_encode_frame() needs for a frame of n samples. */
static inline size_t ff_als_float_max_size(int channels, int n)
{
    return 16 + (size_t)channels * (4 * n + 8);
}

/**
 * Write num_bytes_diff_float and diff_float_data() of the run's next frame.
 *
 * @param pb at a byte boundary, after the frame's last block; left at one
 * @return 0, or 1 if the data are legal but too long for the reference decoder,
 *         which takes 50 channels or more of patterns that nothing can pack
 */
int ff_als_float_encode_frame(ALSFloatEncoder *enc, PutBitContext *pb);

#endif /* AVCODEC_ALS_ENC_FLOAT_H */
