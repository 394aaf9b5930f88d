/*
 * What the DSDIFF and DSF muxers share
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

#ifndef AVFORMAT_DSD_OUTPUT_H
#define AVFORMAT_DSD_OUTPUT_H

#include <stddef.h>

#include "libavutil/opt.h"
#include "libavformat/als_dst_text.h"
#include "libavformat/avformat.h"
#include "id3.h"

/** The start of both muxers' private data. */
typedef struct DSDMuxContext {
    const AVClass *class;
    int       id3v2_version; ///< 0 to choose
    int       threads;       ///< of the filters that the muxer runs
    AVStream *audio;
    int       skip;          ///< for ff_dsd_trim_get()
    AVPacket *pictures[DSD_MAX_PICTURES];
    int       nb_pictures;
} DSDMuxContext;

#define DSD_MUX_OPTIONS                                                                           \
    { "threads", "threads for packing or unpacking DST", offsetof(DSDMuxContext, threads),        \
      AV_OPT_TYPE_INT, { .i64 = 0 }, 0, INT_MAX, AV_OPT_FLAG_ENCODING_PARAM, .unit = "threads" }, \
    { "auto", "one per CPU", 0,                                                                   \
      AV_OPT_TYPE_CONST, { .i64 = 0 }, 0, 0, AV_OPT_FLAG_ENCODING_PARAM, .unit = "threads" },     \
    { "id3v2_version", "ID3v2 version of the tag", offsetof(DSDMuxContext, id3v2_version),        \
      AV_OPT_TYPE_INT, { .i64 = 0 }, 0, 4, AV_OPT_FLAG_ENCODING_PARAM, .unit = "id3v2" },         \
    { "auto", "that of the source, or 3 if that can hold the tags", 0,                            \
      AV_OPT_TYPE_CONST, { .i64 = 0 }, 0, 0, AV_OPT_FLAG_ENCODING_PARAM, .unit = "id3v2" }

/** Find the audio stream, and check the streams and tags. */
int ff_dsd_mux_init(AVFormatContext *s);

#define DSD_FILTER_OPTIONS_SIZE 48

/**
 * The options of the filter that makes codec_id: the muxer's threads and error_recognition.
 *
 * @return options
 */
char *ff_dsd_mux_filter_options(const AVFormatContext *s, enum AVCodecID codec_id,
                                char options[DSD_FILTER_OPTIONS_SIZE]);

/** Have the audio arrive as AV_CODEC_ID_DST or as AV_CODEC_ID_DSD_MSBF. */
int ff_dsd_mux_convert(AVFormatContext *s, enum AVCodecID codec_id);

/**
 * Cut a packet of interleaved DSD down to what is to be stored.
 *
 * @return the samples that are left, or an error if they are not whole
 */
int ff_dsd_mux_trim(AVFormatContext *s, AVPacket *pkt);

/** Keep a packet of a picture stream for the tag. */
int ff_dsd_mux_add_picture(AVFormatContext *s, const AVPacket *pkt);

/**
 * Write tags, chapters and pictures as an ID3v2 tag; nothing if there are none.
 *
 * @param pb an empty dynamic buffer
 */
int ff_dsd_mux_write_id3(AVFormatContext *s, AVIOContext *pb);

/** Append a dynamic buffer to pb, unless it has failed. */
int ff_dsd_mux_append(AVIOContext *pb, AVIOContext *buffer);

void ff_dsd_mux_deinit(AVFormatContext *s);

/** FFOutputFormat.query_codec for both muxers. */
int ff_dsd_mux_query_codec(enum AVCodecID codec_id, int std_compliance);

#endif /* AVFORMAT_DSD_OUTPUT_H */
