/*
 * Whole DST frames from a stream with cuts and joins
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

#ifndef AVFORMAT_DSD_ALIGN_H
#define AVFORMAT_DSD_ALIGN_H

/**
 * @file
 * A file can say that its last frame is only partly audio, but not that any
 * other is. From such a frame on, the DSD is unpacked and coded anew.
 */

#include "libavcodec/bsf.h"
#include "libavformat/avformat.h"

typedef struct DSTAligner {
    const AVStream *st;
    /** Takes each frame. Only the last can have samples to leave out, at its end. */
    int (*write)(AVFormatContext *s, const AVPacket *pkt);

    int           skip;    ///< for ff_dsd_trim_get()
    AVPacket     *held;    ///< a short frame, until it is known whether more follow
    AVBSFContext *recoder;
} DSTAligner;

/** @param pkt a DST frame, or NULL at the end */
int ff_dst_aligner_send(AVFormatContext *s, DSTAligner *a, const AVPacket *pkt);

void ff_dst_aligner_uninit(DSTAligner *a);

#endif /* AVFORMAT_DSD_ALIGN_H */
