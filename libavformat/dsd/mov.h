/*
 * DST in MP4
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

#ifndef AVFORMAT_DSD_MOV_H
#define AVFORMAT_DSD_MOV_H

#include "libavformat/avformat.h"

struct MOVTrack;

/**
 * If the extradata is an AudioSpecificConfig for DST or plain DSD, turn it into
 * codec parameters and free it. A bad one is logged, and leaves no codec.
 */
void ff_mp4_read_dst_config(void *logctx, AVCodecParameters *par);

/** Note by how much the last sample of a DST track is short, before its tables are freed. */
void ff_mp4_read_dst_length(AVStream *st);

/**
 * Have the filling of a track's last DST frame discarded.
 *
 * @param number of the sample in the file, before edits
 */
void ff_mp4_finish_dst_packet(AVStream *st, int64_t number, AVPacket *pkt);

/** If a stream is DST, give it the AudioSpecificConfig, frame size and tag that the muxer needs. */
int ff_mp4_init_dst_track(AVFormatContext *s, AVCodecParameters *par, int *tag);

/** Give a DST frame its true time and duration; refuse one that would leave a gap. */
int ff_mp4_prepare_dst_packet(void *logctx, struct MOVTrack *track, AVPacket *pkt);

#endif /* AVFORMAT_DSD_MOV_H */
