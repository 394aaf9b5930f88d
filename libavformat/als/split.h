/*
 * MPEG-4 ALS: from a unit to one packet for each frame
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

#ifndef AVFORMAT_ALS_SPLIT_H
#define AVFORMAT_ALS_SPLIT_H

#include "libavutil/opt.h"

#include "libavformat/avformat.h"
#include "window.h"

/** An int; units are whole if it is above 0. A program may take -1 for leave to choose. */
#define ALS_UNITS_OPTION(offset)                                                              \
    { "als_units", "give whole random-access units of ALS, not single frames, which is faster", \
      offset, AV_OPT_TYPE_BOOL, { .i64 = -1 }, -1, 1, AV_OPT_FLAG_AUDIO_PARAM | AV_OPT_FLAG_DECODING_PARAM }

typedef struct ALSSplitter {
    ALSWindow window;
    int64_t   target; ///< a time that the next packet has to reach, or AV_NOPTS_VALUE
    AVPacket *joined; ///< the packets so far that have not
} ALSSplitter;

void ff_als_splitter_init(ALSSplitter *sp, const ALSConfig *config);
void ff_als_splitter_uninit(ALSSplitter *sp);

/**
 * To be called at each seek. A program that seeks with AVSEEK_FLAG_ANY looks for its time in the first
 * packet. Decoding cannot start at any frame, so that packet then holds all from the seek point on.
 */
void ff_als_splitter_seek(ALSSplitter *sp, int64_t timestamp, int flags);

/**
 * Queue a demuxer's packet as single frames, if it has several and they all parse.
 * Many programs take only one frame from a packet, or have room for no more.
 *
 * @param first   index of the packet's first frame in its unit
 * @param samples in the packet
 * @return what read_packet() should: FFERROR_REDO, 0 if pkt is to go out, or an error
 */
int ff_als_split_packet(AVFormatContext *s, ALSSplitter *sp, AVPacket *pkt, int first, int64_t samples);

#endif /* AVFORMAT_ALS_SPLIT_H */
