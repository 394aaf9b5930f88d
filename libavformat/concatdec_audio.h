/*
 * The concat demuxer: lossless audio whose frames do not describe themselves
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

#ifndef AVFORMAT_CONCATDEC_AUDIO_H
#define AVFORMAT_CONCATDEC_AUDIO_H

#include "avformat.h"

/**
 * To be called for each packet. The first of an ALS file gets that file's header.
 * PCM, DSD or ALS that would come out as noise, or converted with loss, is refused.
 *
 * @return 0, AVERROR_INPUT_CHANGED once and then AVERROR_EOF, or another error
 */
int ff_concat_audio_packet(AVFormatContext *s, const AVStream *out, AVStream *in, AVPacket *pkt);

#endif /* AVFORMAT_CONCATDEC_AUDIO_H */
