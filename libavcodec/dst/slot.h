/*
 * A DST frame as a job of the queue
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

#ifndef AVCODEC_DST_SLOT_H
#define AVCODEC_DST_SLOT_H

#include <stdint.h>

#include "libavutil/frame.h"
#include "libavcodec/als_dst_queue.h"
#include "libavcodec/packet.h"

typedef struct DSTSlot {
    AVPacket   *dst;      ///< the frame as DST
    AVPacket   *dsd;      ///< as interleaved DSD
    AVFrame    *pcm;      ///< as PCM, in the decoder
    const char *fault;    ///< NULL, or what unpacking found wrong
    int         silenced; ///< dsd was replaced because of that
    uint32_t    crc;      ///< of dsd, in the encoder
} DSTSlot;

/** Allocate a queue of slots. What setup says of the jobs themselves is filled in. */
int ff_dst_queue_alloc(FFQueue **q, FFQueueSetup *setup);

/** Release all that a DSTSlot refers to. */
void ff_dst_slot_unref(void *slot);

#endif /* AVCODEC_DST_SLOT_H */
