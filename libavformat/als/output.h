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
#include "window.h"

/**
 * What the raw and the MP4 muxer share. It makes units of the packets, checks that they form a
 * valid stream, and keeps the header true to them. The header never changes its size.
 *
 * A packet's duration may be missing or rounded, so packets are parsed. To keep copies fast, one that
 * claims to be a whole unit is believed if the next packet's time bears that out.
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
    ALSWindow window;
    int64_t   input_start;    ///< samples before the stream that input describes; above 0 after a join
    int64_t   origin;         ///< the time of sample 0, with the gaps so far
    int       needs_history;  ///< the first packet predicts from audio before it
    int       late_start;     ///< the first packet's time is above 0
    int       rough;          ///< a packet's duration has been wrong
    int       has_keys;       ///< the key flags, or the packets' sizes, show where units begin

    AVPacket *unit;           ///< the frames of an unfinished unit
    AVPacket *latest;         ///< the packet before this one, as it came
    int64_t   latest_samples;
    int       latest_parsed;
} ALSMux;

/** @param ra_flag ALS_SIZES_NONE, or ALS_SIZES_IN_FRAMES if the muxer will write them */
int ff_als_mux_init(ALSMux *m, AVFormatContext *s, AVStream *st, int ra_flag);
void ff_als_mux_uninit(ALSMux *m);

/**
 * Check and count a packet, and put in its place the unit that it completes, or nothing.
 * That has exact times and only complete frames: no ra_unit_size and no new extradata.
 */
int ff_als_mux_packet(ALSMux *m, AVPacket *pkt);

/**
 * Make the header final. The last unit is left in m->unit, unless it has been given out.
 *
 * @param[out] surplus ticks by which that unit's duration was too long, if it has
 */
int ff_als_mux_finish(ALSMux *m, int64_t *surplus);

#endif /* AVFORMAT_ALS_OUTPUT_H */
