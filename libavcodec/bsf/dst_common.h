/*
 * What the two DST bitstream filters share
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

#ifndef AVCODEC_BSF_DST_COMMON_H
#define AVCODEC_BSF_DST_COMMON_H

#include "libavutil/opt.h"

#include "libavcodec/als_dst_queue.h"
#include "libavcodec/bsf.h"

#define DST_BSF_THREADS_OPTION(offset, flags)                                             \
    { "threads", "number of threads", offset,                                             \
      AV_OPT_TYPE_INT, { .i64 = 0 }, 0, FF_QUEUE_MAX_THREADS, flags, .unit = "threads" }, \
        { "auto", "one per CPU", 0, AV_OPT_TYPE_CONST, { .i64 = 0 }, 0, 0, flags, .unit = "threads" }

/** What both bitstream filters take: DST and every packing of DSD. */
extern const enum AVCodecID ff_dst_bsf_codec_ids[];

/** Describe a filter's output as AV_CODEC_ID_DST or AV_CODEC_ID_DSD_MSBF. */
void ff_dst_bsf_set_output(AVBSFContext *ctx, enum AVCodecID id);

/**
 * Like ff_bsf_get_packet_ref(), but drops packets that are to be skipped whole,
 * and makes each of the others state its own DSDTrim.
 *
 * @param skip the filter's state for ff_dsd_trim_get()
 */
int ff_dst_bsf_get_packet(AVBSFContext *ctx, AVPacket *pkt, int *skip);

/** Cut a packet of AV_CODEC_ID_DSD_MSBF as it says; on failure it is released. */
int ff_dst_bsf_trim(const AVBSFContext *ctx, AVPacket *pkt);

/**
 * Like ff_dst_bsf_get_packet(), for a filter whose input is plain DSD.
 * The packet comes out cut, and as AV_CODEC_ID_DSD_MSBF.
 */
int ff_dst_bsf_get_dsd(AVBSFContext *ctx, AVPacket *pkt, int *skip);

#endif /* AVCODEC_BSF_DST_COMMON_H */
