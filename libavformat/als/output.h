/*
 * MPEG-4 ALS: following a stream as it is muxed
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

#ifndef AVFORMAT_ALS_OUTPUT_H
#define AVFORMAT_ALS_OUTPUT_H

#include <stdint.h>

#include "libavcodec/als/format/conf.h"
#include "libavcodec/packet.h"

#include "libavformat/avformat.h"

/**
 * What the raw and the MP4 muxer share. It checks that the packets make a valid
 * stream, and keeps the header true to them. The header never changes its size.
 */
typedef struct ALSMux {
    uint8_t  *header;         ///< extradata for the output, as far as it is known
    int       header_size;
    ALSConfig config;         ///< points into header
    int64_t   samples;        ///< so far
    int       header_changed; ///< since the muxer cleared this on writing it
    int       coding_changed; ///< likewise, and the old header would give wrong audio

    AVFormatContext *s;
    AVStream *st;
    int       ra_flag;        ///< of the output, if it has random access
    ALSConfig input;          ///< the packets' own layout; no embedded data
    int       needs_history;  ///< the first packet predicts from audio before it
    int       late_start;     ///< the first packet's time is above 0
} ALSMux;

/** @param ra_flag ALS_SIZES_NONE, or ALS_SIZES_IN_FRAMES if the muxer will write them */
int ff_als_mux_init(ALSMux *m, AVFormatContext *s, AVStream *st, int ra_flag);
void ff_als_mux_uninit(ALSMux *m);

/**
 * Check and count a packet, and leave in it only complete frames: no
 * ra_unit_size and no new extradata. It may come out empty.
 */
int ff_als_mux_packet(ALSMux *m, AVPacket *pkt);

/** Make the header final. */
int ff_als_mux_finish(ALSMux *m);

#endif /* AVFORMAT_ALS_OUTPUT_H */
