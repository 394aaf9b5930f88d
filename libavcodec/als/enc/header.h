/*
 * MPEG-4 ALS encoder: what the configuration says of the original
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

#ifndef AVCODEC_ALS_ENC_HEADER_H
#define AVCODEC_ALS_ENC_HEADER_H

#include <stdint.h>

#include "libavutil/channel_layout.h"

#include "libavcodec/als/format/conf.h"
#include "options.h"

#define ALS_MAX_WAVE_HEADER_SIZE 68

/** Holds the bytes that an ALSConfig points to. */
typedef struct ALSHeader {
    uint8_t wave[ALS_MAX_WAVE_HEADER_SIZE];
    char   *aux;
} ALSHeader;

/**
 * Set the original's type, header and trailer, the channel layout and the aux
 * data. Unless the options describe an original, a WAVE header is made up, so
 * that a decoder which restores files gives a playable one. The length is left
 * unknown.
 */
int ff_als_header_init(ALSHeader *h, ALSConfig *c, const ALSOptions *o, const AVChannelLayout *layout);

/** Put in the length and the CRC. The size of the configuration stays the same. */
void ff_als_header_finish(ALSHeader *h, ALSConfig *c, int64_t samples, uint32_t crc);

void ff_als_header_uninit(ALSHeader *h);

/**
 * Find a coded order in which the left and right speakers of a layout form pairs.
 *
 * @param[out] chan_pos written only if the result is 1
 * @return whether that order has more such pairs than the layout's own
 */
int ff_als_pair_speakers(const AVChannelLayout *layout, uint16_t *chan_pos);

#endif /* AVCODEC_ALS_ENC_HEADER_H */
