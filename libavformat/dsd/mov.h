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

#include "libavcodec/codec_par.h"

/**
 * If the extradata is an AudioSpecificConfig for DST or plain DSD, turn it into
 * codec parameters and free it.
 *
 * @return 1 if it was one, 0 if not, or an error
 */
int ff_mp4_read_dst_config(void *logctx, AVCodecParameters *par);

/** If a stream is DST, give it the AudioSpecificConfig, frame size and tag that the muxer needs. */
int ff_mp4_init_dst_track(void *logctx, AVCodecParameters *par, int *tag);

#endif /* AVFORMAT_DSD_MOV_H */
