/*
 * WAV and Wave64 demuxers: how PCM samples are laid out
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

#ifndef AVFORMAT_WAVDEC_PCM_H
#define AVFORMAT_WAVDEC_PCM_H

#include "libavcodec/codec_par.h"

#include "avformat.h"

/**
 * Read a fmt chunk as ff_get_wav_header() does, but choose the codec of PCM by
 * the bytes that a sample takes and by the file's byte order. After a
 * big-endian chunk, the position may be short of its end.
 */
int ff_wav_read_format(AVFormatContext *s, AVIOContext *pb, AVCodecParameters *par, int size, int big_endian);

/**
 * A plain header that states 24 bits in four bytes may mean integers, or Cool
 * Edit's floats. Tell by the audio, at whose start the file must stand.
 * Any other format is left alone.
 */
int ff_wav_settle_24_in_32(AVFormatContext *s, AVCodecParameters *par, int64_t data_end);

#endif /* AVFORMAT_WAVDEC_PCM_H */
