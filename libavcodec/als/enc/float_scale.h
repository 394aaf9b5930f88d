/*
 * MPEG-4 ALS encoder: the choice of scales for floats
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

#ifndef AVCODEC_ALS_ENC_FLOAT_SCALE_H
#define AVCODEC_ALS_ENC_FLOAT_SCALE_H

#include <stdint.h>

#define ALS_NO_SCALE UINT32_MAX

/** A stretch of whole frames of one channel that have the same scale. */
typedef struct ALSScaleSpan {
    uint32_t scale;
    int      first;     ///< scratch for the search
} ALSScaleSpan;

typedef struct ALSScaleSearch {
    int      nb_samples;
    int      span_length;
    int      plain;     ///< neither a common factor nor Masked-LZ will be used
    uint32_t shared;    ///< the scale that suits the channels as a whole, or ALS_NO_SCALE
} ALSScaleSearch;

/**
 * Find the best power of two for all channels. Channels on the same scale
 * predict each other best, so each leans towards it.
 */
uint32_t ff_als_float_shared_scale(const ALSScaleSearch *search, int32_t *const *samples, int channels);

/**
 * Choose a scale for each span of a channel.
 *
 * @param previous the scale of the samples that will predict the first ones, or ALS_NO_SCALE
 */
void ff_als_float_choose_scales(const ALSScaleSearch *search, const uint32_t *samples,
                                uint32_t previous, ALSScaleSpan *spans);

#endif /* AVCODEC_ALS_ENC_FLOAT_SCALE_H */
