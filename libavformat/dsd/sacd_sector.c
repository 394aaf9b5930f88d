/*
 * Super Audio CD images: sectors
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
#include "libavutil/intreadwrite.h"
#include "libavutil/mem.h"
#include "libavcodec/dst/packet.h"
#include "sacd.h"

/** Sectors read at once: enough to pass by the buffer of AVIO, and for two areas to take turns. */
#define CACHE_SECTORS 64

enum PartType { AUDIO = 2, SUPPLEMENTARY = 3, PADDING = 7 };

/* Bare data; with a DVD sector's number and its check; with all of a DVD data frame (ECMA-267). */
const SACDStorage ff_sacd_storages[SACD_STORAGES] = { { 2048, 0 }, { 2064, 12 }, { 2054, 6 } };

/** @return the number of bytes read, which is short only at the end of the file, or an error */
static int read_at(AVFormatContext *s, int64_t pos, uint8_t *data, int size)
{
    const SACDDemuxContext *c = s->priv_data;
    int64_t ret;

    if (pos >= c->file_size)
        return 0;
    if ((ret = avio_seek(s->pb, pos, SEEK_SET)) >= 0)
        ret = avio_read(s->pb, data, size);
    if (ret < size && s->pb->error < 0)
        return s->pb->error;
    return ret == AVERROR_EOF ? 0 : ret;
}

int ff_sacd_read_sectors(AVFormatContext *s, int64_t sector, uint8_t *data, int size)
{
    const SACDStorage *storage = &((SACDDemuxContext *)s->priv_data)->storage;
    int ret = 0;

    memset(data, 0, size);
    for (int done = 0; done < size && ret >= 0; done += SACD_SECTOR)
        ret = read_at(s, sector++ * storage->size + storage->offset, data + done,
                      FFMIN(size - done, SACD_SECTOR));
    return FFMIN(ret, 0);
}

/** @return how much of the sector's data the file has, or an error */
static int get_sector(AVFormatContext *s, SACDArea *a, int64_t sector, const uint8_t **data)
{
    const SACDStorage *storage = &((SACDDemuxContext *)s->priv_data)->storage;
    const int room = CACHE_SECTORS * storage->size;
    int64_t pos = (sector - a->cache_sector) * storage->size;

    if (pos < 0 || pos >= a->cache_size) {
        /* A frame is followed by a look ahead, so keep hold of the sector before. */
        const int64_t first = FFMAX(sector - 1, 0);
        int ret;

        if (!a->cache && !(a->cache = av_mallocz(room)))
            return AVERROR(ENOMEM);
        ret             = read_at(s, first * storage->size, a->cache, room);
        a->cache_sector = first;
        a->cache_size   = FFMAX(ret, 0);
        if (ret < 0)
            return ret;
        pos = (sector - first) * storage->size;
    }
    *data = a->cache + pos + storage->offset;
    return av_clip(a->cache_size - pos - storage->offset, 0, SACD_SECTOR);
}

int ff_sacd_frame_number(const uint8_t *time_code)
{
    const int minutes = time_code[0], seconds = time_code[1], frames = time_code[2];

    return seconds < 60 && frames < DST_FRAME_RATE ? (minutes * 60 + seconds) * DST_FRAME_RATE + frames : -1;
}

int ff_sacd_is_blank(const uint8_t *sector)
{
    return !memcmp(sector, sector + 1, SACD_SECTOR - 1);
}

/**
 * A sector has a byte of counts, two bytes on each part, a time code for each
 * frame that starts here, and then the parts. It has no checksum, so all that
 * can be checked is.
 *
 * @return the number of parts that hold audio, or -1 if the sector is bad
 */
static int parse_sector(const SACDArea *a, const uint8_t *sector, SACDPart parts[SACD_MAX_PARTS])
{
    const int nb_parts = sector[0] >> 5, nb_starts = sector[0] >> 2 & 7, is_dst = sector[0] & 1;
    const int start_size = 3 + is_dst;
    const uint8_t *start = sector + 1 + 2 * nb_parts, *starts_end = start + nb_starts * start_size;
    int pos = starts_end - sector, count = 0;

    if (!nb_parts || nb_starts > nb_parts || (nb_starts && is_dst != a->is_dst))
        return -1;
    for (int i = 0; i < nb_parts; i++) {
        const int info = AV_RB16(sector + 1 + 2 * i), type = info >> 11 & 7;
        SACDPart part  = { .data = sector + pos, .size = info & 0x7FF, .frame = -1 };

        pos += part.size;
        if (pos > SACD_SECTOR || (type != AUDIO && type != SUPPLEMENTARY && type != PADDING))
            return -1;
        if (type != AUDIO)
            continue;
        if (info >> 15) {
            if (start == starts_end || (part.frame = ff_sacd_frame_number(start)) < 0)
                return -1;
            part.count = is_dst ? start[3] >> 2 & 31 : 0;
            start     += start_size;
        }
        part.is_last   = pos == SACD_SECTOR;
        parts[count++] = part;
    }
    return count;
}

int ff_sacd_is_audio(const SACDArea *a, const uint8_t *sector)
{
    SACDPart parts[SACD_MAX_PARTS];

    return parse_sector(a, sector, parts) >= 0;
}

int ff_sacd_find_part(AVFormatContext *s, SACDArea *a, SACDCursor *at, SACDPart *part)
{
    av_assert1(at->sector >= 0 && at->part >= 0);

    for (int after_bad = 0; at->sector < at->end; at->sector++, at->part = 0) {
        SACDPart parts[SACD_MAX_PARTS];
        const uint8_t *sector = NULL;
        const int size = get_sector(s, a, at->sector, &sector);
        int count;

        if (size <= 0)
            return size ? size : AVERROR_EOF;
        count      = parse_sector(a, sector, parts);
        after_bad |= count < 0;
        if (at->part < count) {
            *part           = parts[at->part];
            part->after_bad = after_bad;
            return part->data + part->size <= sector + size ? 0 : AVERROR_EOF;
        }
    }
    return AVERROR_EOF;
}

int ff_sacd_find_start(AVFormatContext *s, SACDArea *a, SACDCursor *at, SACDPart *part)
{
    int ret;

    while ((ret = ff_sacd_find_part(s, a, at, part)) >= 0 && part->frame < 0)
        at->part++;
    return ret;
}
