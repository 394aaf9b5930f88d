/*
 * DSDIFF muxer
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

#ifndef AVFORMAT_DSD_DSDIFFENC_H
#define AVFORMAT_DSD_DSDIFFENC_H

#include <stdint.h>

#include "libavformat/avformat.h"

/**
 * Start a chunk in a dynamic buffer.
 *
 * @return the position of its data, for ff_dsdiff_end_chunk()
 */
int64_t ff_dsdiff_start_chunk(AVIOContext *pb, uint32_t id);

/** Fill in the size of a chunk and pad it. */
void ff_dsdiff_end_chunk(AVIOContext *pb, int64_t data);

/** Write ABSS into a dynamic buffer, if the stream has a start time. */
void ff_dsdiff_write_start_time(AVFormatContext *s, AVIOContext *pb);

/** Write DIIN, COMT and ID3 into a dynamic buffer, as far as there is anything for them. */
int ff_dsdiff_write_metadata(AVFormatContext *s, AVIOContext *pb);

#endif /* AVFORMAT_DSD_DSDIFFENC_H */
