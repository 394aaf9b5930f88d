/*
 * FFmpeg's four packings of plain DSD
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

#ifndef AVCODEC_DST_PACKING_H
#define AVCODEC_DST_PACKING_H

#include "libavcodec/bsf.h"

/** What both bitstream filters take: DST and every packing of DSD. */
extern const enum AVCodecID ff_dst_bsf_codec_ids[];

/** Describe a filter's output as AV_CODEC_ID_DST or AV_CODEC_ID_DSD_MSBF. */
void ff_dst_bsf_set_output(AVBSFContext *ctx, enum AVCodecID id);

/**
 * Like ff_bsf_get_packet_ref(), for a filter whose input is plain DSD.
 * The packet comes out as AV_CODEC_ID_DSD_MSBF.
 */
int ff_dst_bsf_get_dsd(AVBSFContext *ctx, AVPacket *pkt);

#endif /* AVCODEC_DST_PACKING_H */
