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

#include "slot.h"

static av_cold int init_slot(void *job)
{
    DSTSlot *slot = job;

    slot->dst = av_packet_alloc();
    slot->dsd = av_packet_alloc();
    slot->pcm = av_frame_alloc();
    return slot->dst && slot->dsd && slot->pcm ? 0 : AVERROR(ENOMEM);
}

static av_cold void free_slot(void *job)
{
    DSTSlot *slot = job;

    av_packet_free(&slot->dst);
    av_packet_free(&slot->dsd);
    av_frame_free(&slot->pcm);
}

void ff_dst_slot_unref(void *job)
{
    DSTSlot *slot = job;

    av_packet_unref(slot->dst);
    av_packet_unref(slot->dsd);
    av_frame_unref(slot->pcm);
}

av_cold int ff_dst_queue_alloc(FFQueue **q, FFQueueSetup *setup)
{
    setup->job_size  = sizeof(DSTSlot);
    setup->init_job  = init_slot;
    setup->clear_job = ff_dst_slot_unref;
    setup->free_job  = free_slot;
    return ff_queue_alloc(q, setup);
}
