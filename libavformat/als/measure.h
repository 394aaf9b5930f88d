/*
 * MPEG-4 ALS: counting the samples of a packet by parsing it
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

#ifndef AVFORMAT_ALS_MEASURE_H
#define AVFORMAT_ALS_MEASURE_H

#include <stdint.h>

#include "libavcodec/packet.h"

#include "window.h"

/** What is known of a packet. A frame does not state its length, and silence parses at any. */
typedef struct ALSClues {
    int     first;    ///< index of its first frame in its unit
    int64_t to_end;   ///< samples from its start to the end of the stream, if the header and the count so far are right
    int64_t pts;      ///< in samples; programs shift it
    int64_t duration; ///< in samples; may be 0, rounded, or libavformat's guess of one frame
    int     rough;    ///< an earlier duration was wrong
    int     last;     ///< the packet ends the stream, so that every length is worth trying
} ALSClues;

typedef struct ALSMeasure {
    int64_t samples;   ///< in the frames that parse
    int     size;      ///< their bytes, with any size field; less than the packet's if it is damaged or cut
    int     dependent; ///< they need something from before their unit
    int     ambiguous; ///< for a last packet: its last frame parses at other lengths too
} ALSMeasure;

/** @param w has the configuration. @return 0 or AVERROR(ENOMEM) */
int ff_als_measure_packet(ALSWindow *w, const AVPacket *pkt, const ALSClues *clues, ALSMeasure *result);

#endif /* AVFORMAT_ALS_MEASURE_H */
