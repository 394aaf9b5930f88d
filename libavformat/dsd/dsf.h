/*
 * DSF (DSD Stream File): what demuxer and muxer share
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
 * A file is a 28-byte DSD chunk, a 52-byte fmt chunk, a data chunk and an ID3v2
 * tag. Numbers are little-endian and a chunk's size includes its header. The
 * sound is one block of each channel in turn; the last ones are filled with
 * zeros, which are not silence.
 */

#ifndef AVFORMAT_DSD_DSF_H
#define AVFORMAT_DSD_DSF_H

#include <stdint.h>

#include "libavutil/channel_layout.h"

#define DSF_DSD_SIZE         28
#define DSF_FMT_SIZE         52
#define DSF_DATA_HEADER_SIZE 12
#define DSF_HEADER_SIZE      (DSF_DSD_SIZE + DSF_FMT_SIZE + DSF_DATA_HEADER_SIZE)

#define DSF_VERSION   1
#define DSF_LSB_FIRST 1
#define DSF_MSB_FIRST 8

/*
 * The format has no notation for a length that is not known. The muxer claims
 * DSF_OPEN_SAMPLES bytes for each channel, so that any reader goes on to the end
 * of the file. The file's length then tells a pipe's output from a file never
 * finished.
 */
#define DSF_OPEN_SAMPLES      (INT64_C(1) << 39)
#define DSF_LENGTH_STREAMED   UINT64_MAX
#define DSF_LENGTH_UNFINISHED 0

#define DSF_CHANNEL_TYPES 8

/** The channel mask of a channel type, or 0. */
static inline uint64_t ff_dsf_channel_mask(uint32_t type)
{
    static const uint64_t masks[DSF_CHANNEL_TYPES] = {
        0, AV_CH_LAYOUT_MONO, AV_CH_LAYOUT_STEREO, AV_CH_LAYOUT_SURROUND, AV_CH_LAYOUT_QUAD,
        AV_CH_LAYOUT_3POINT1, AV_CH_LAYOUT_5POINT0_BACK, AV_CH_LAYOUT_5POINT1_BACK,
    };

    return type < DSF_CHANNEL_TYPES ? masks[type] : 0;
}

#endif /* AVFORMAT_DSD_DSF_H */
