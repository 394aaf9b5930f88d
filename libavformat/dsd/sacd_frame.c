/*
 * Super Audio CD images: joining and finding frames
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

#include <string.h>

#include "libavutil/avassert.h"
#include "sacd.h"

/** @return 1 if the frame is whole, 0 if not, or an error */
static int gather(AVFormatContext *s, SACDArea *a, SACDCursor *at, SACDPart part, AVPacket *pkt)
{
    const int frame = part.frame, count = part.count;
    const int64_t first = at->sector;
    int size = 0, ret;

    for (int taken = 1; part.size <= pkt->size - size; taken++) {
        const int spanned = at->sector - first + 1;

        memcpy(pkt->data + size, part.data, part.size);
        size += part.size;
        at->part++;
        if (a->is_dst ? taken == count : size == pkt->size) {
            av_shrink_packet(pkt, size);
            ret = spanned > 1 ? ff_sacd_may_be_spliced(s, a, *at, frame, part.is_last) : 0;
            return ret < 0 ? ret : size && !ret;
        }

        if ((ret = ff_sacd_find_part(s, a, at, &part)) < 0)
            return ret == AVERROR_EOF ? 0 : ret;
        if (part.after_bad)
            break;
        if (part.frame >= 0) {
            /* The count may include sectors that hold no audio. */
            av_shrink_packet(pkt, size);
            return size && spanned == count && part.frame == frame + 1;
        }
    }
    return 0;
}

int ff_sacd_join_frame(AVFormatContext *s, SACDArea *a, SACDCursor *at, AVPacket *pkt)
{
    SACDPart part;
    int ret = ff_sacd_find_part(s, a, at, &part);

    if (ret < 0)
        return ret;
    av_assert1(part.frame >= 0);
    ret = av_new_packet(pkt, a->is_dst ? FFMAX(part.count, 1) * SACD_SECTOR : a->channels * SACD_FRAME_BYTES);
    if (ret < 0)
        return ret;
    pkt->pos = at->sector * ((SACDDemuxContext *)s->priv_data)->storage.size;
    if ((ret = gather(s, a, at, part, pkt)) <= 0)
        av_packet_unref(pkt);
    return ret;
}

/**
 * Read the first time code after the cursor that a later sector continues.
 *
 * @return its frame, INT_MAX if there is none, or an error
 */
static int probe_frame(AVFormatContext *s, SACDArea *a, SACDCursor at)
{
    int64_t sector = -1;
    int frame = -1, ret;
    SACDPart part;

    for (; (ret = ff_sacd_find_start(s, a, &at, &part)) >= 0; at.part++) {
        if (frame >= 0 && part.frame == frame + 1 && at.sector != sector)
            return frame;
        frame  = part.frame;
        sector = at.sector;
    }
    return ret == AVERROR_EOF ? INT_MAX : ret;
}

/* A bisection of the time codes needs no access list, and cannot be misled by one. */
int ff_sacd_locate(AVFormatContext *s, SACDArea *a, int frame, SACDCursor *at)
{
    int64_t low = a->first_sector, high = a->end_sector;

    while (high - low > SACD_FRAME_REACH) {
        const int64_t middle = (low + high) / 2;
        const int found = probe_frame(s, a, (SACDCursor){ middle, 0, FFMIN(high + SACD_FRAME_REACH, a->end_sector) });

        if (found < 0)
            return found;
        if (found < frame)
            low  = middle;
        else
            high = middle;
    }
    *at = (SACDCursor){ low, 0, a->end_sector };
    return 0;
}
