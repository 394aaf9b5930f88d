/*
 * MPEG-4 ALS: the checksum of the original audio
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

#ifndef AVCODEC_ALS_FORMAT_CRC_H
#define AVCODEC_ALS_FORMAT_CRC_H

#include <stddef.h>
#include <stdint.h>

#include "conf.h"
#include "dsp.h"

/**
 * Continue the CRC over samples as the original file stores them.
 *
 * @param crc   0 at the start; the result is the value of the crc field
 * @param pcm   interleaved in original order, in the format of ff_als_sample_format()
 * @param count of all channels together
 */
uint32_t ff_als_crc(const ALSDSPContext *dsp, const ALSConfig *c, uint32_t crc,
                    const void *pcm, size_t count);

#endif /* AVCODEC_ALS_FORMAT_CRC_H */
