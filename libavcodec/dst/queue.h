/*
 * Work on DST frames in parallel and in order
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

/**
 * @file
 * A bounded first-in, first-out queue of frames, with worker threads between
 * its ends. How many frames it holds back does not depend on timing.
 *
 *     while ((slot = ff_dst_queue_vacancy(q)) && input has not ended)
 *         fill slot, then ff_dst_queue_push(q);
 *     slot = ff_dst_queue_pop(q);
 */

#ifndef AVCODEC_DST_QUEUE_H
#define AVCODEC_DST_QUEUE_H

#include <stddef.h>
#include <stdint.h>

#include "libavutil/frame.h"

#include "libavcodec/packet.h"

/** One frame on its way through the queue. */
typedef struct DSTSlot {
    AVPacket   *dst;      ///< the frame as DST
    AVPacket   *dsd;      ///< as interleaved DSD
    AVFrame    *pcm;      ///< as PCM, in the decoder
    const char *fault;    ///< NULL, or what unpacking found wrong
    int         silenced; ///< dsd was replaced because of that
    uint32_t    crc;      ///< of dsd, in the encoder
} DSTSlot;

typedef struct DSTQueueSetup {
    int    threads;      ///< 0 for one per CPU
    int    group;        ///< the most slots that one call of work() gets
    size_t scratch_size;
    void  *opaque;
    /** @param scratch the calling thread's own memory, as the last call left it */
    void (*work)(void *opaque, void *scratch, DSTSlot *slots, int count);
} DSTQueueSetup;

typedef struct DSTQueue DSTQueue;

/** On failure too, *q must be given to ff_dst_queue_free(). */
int ff_dst_queue_alloc(DSTQueue **q, const DSTQueueSetup *setup);

void ff_dst_queue_free(DSTQueue **q);

/** @return the slot to fill next, the same one until it is pushed; NULL if the queue is full */
DSTSlot *ff_dst_queue_vacancy(DSTQueue *q);

/** Add the slot that ff_dst_queue_vacancy() gave. */
void ff_dst_queue_push(DSTQueue *q);

/**
 * Wait for the oldest frame. Call this when the queue is full or the input has ended.
 *
 * @return its slot, which the caller must empty before using the queue again;
 *         NULL if there is none
 */
DSTSlot *ff_dst_queue_pop(DSTQueue *q);

/** Drop every frame, including one that has not been pushed yet. */
void ff_dst_queue_flush(DSTQueue *q);

/** Release all that a slot refers to. */
void ff_dst_slot_unref(DSTSlot *slot);

#endif /* AVCODEC_DST_QUEUE_H */
