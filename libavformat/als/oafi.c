/*
 * MPEG-4 ALS in MP4 files: original audio file information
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
 * The header and trailer of the original file may be items of a top-level meta
 * box with the handler "oafi". The reference encoder does that for Wave64.
 */

#include <inttypes.h>
#include <stdio.h>

#include "libavutil/mem.h"
#include "libavcodec/als/format/conf.h"

#include "mov.h"

/* Boxes looked at in one container, which bounds the time spent on a hostile file. */
#define MAX_BOXES 1024

enum { HEADER, TRAILER, AUX, NB_ITEMS };

typedef struct Range {
    int64_t pos, end;
} Range;

/* Go to the payload of the first box of a type. @return its range; empty if there is none */
static Range find_box(AVIOContext *pb, Range in, uint32_t wanted)
{
    for (int i = 0; i < MAX_BOXES && in.end - in.pos >= 8 && avio_seek(pb, in.pos, SEEK_SET) >= 0; i++) {
        uint64_t size = avio_rb32(pb);
        uint32_t type = avio_rl32(pb);

        if (size == 1)
            size = avio_rb64(pb);
        if (size < 8 || size > in.end - in.pos)
            break;
        if (type == wanted)
            return (Range) { avio_tell(pb), in.pos + size };
        in.pos += size;
    }
    return (Range) { 0, 0 };
}

static uint64_t read_number(AVIOContext *pb, int bytes)
{
    uint64_t value = 0;

    while (bytes--)
        value = value << 8 | avio_r8(pb);
    return value;
}

/* Find an item of one extent in an iloc box of version 0 (ISO/IEC 14496-12, 8.11.3). */
static Range locate_item(AVIOContext *pb, Range iloc, unsigned wanted, int64_t file_size)
{
    unsigned widths, items;

    if (avio_seek(pb, iloc.pos, SEEK_SET) < 0 || avio_rb32(pb))
        return (Range) { 0, 0 };
    widths = avio_rb16(pb);
    items  = avio_rb16(pb);
    for (unsigned i = 0; i < items && avio_tell(pb) < iloc.end; i++) {
        unsigned id = avio_rb16(pb), reference = avio_rb16(pb);
        uint64_t base = read_number(pb, widths >> 4 & 15);
        unsigned extents = avio_rb16(pb);
        uint64_t offset = read_number(pb, widths >> 12);
        uint64_t size = read_number(pb, widths >> 8 & 15);

        if (extents != 1)
            break;
        /* The reference encoder writes the position into both fields. */
        if (offset != base)
            offset += base;
        if (id == wanted && !reference && offset <= file_size && size <= file_size - offset)
            return (Range) { offset, offset + size };
    }
    return (Range) { 0, 0 };
}

static void locate_items(AVIOContext *pb, Range items[NB_ITEMS])
{
    int64_t file_size = avio_size(pb);
    Range meta = find_box(pb, (Range) { 0, file_size }, MKTAG('m', 'e', 't', 'a')), iloc;
    unsigned ids[NB_ITEMS];

    meta.pos += 4; // version and flags, as in the boxes below
    if (!find_box(pb, meta, MKTAG('h', 'd', 'l', 'r')).end || avio_skip(pb, 8) < 0 ||
        avio_rl32(pb) != MKTAG('o', 'a', 'f', 'i') ||
        !find_box(pb, meta, MKTAG('d', 'a', 't', 'a')).end || avio_skip(pb, 5) < 0)
        return;
    for (int i = 0; i < NB_ITEMS; i++)
        ids[i] = avio_rb16(pb);

    iloc = find_box(pb, meta, MKTAG('i', 'l', 'o', 'c'));
    for (int i = 0; i < NB_ITEMS && iloc.end; i++)
        if (ids[i])
            items[i] = locate_item(pb, iloc, ids[i], file_size);
}

static int read_item(AVFormatContext *s, Range item, uint8_t **data, ALSEmbedded *embedded)
{
    int64_t size = item.end - item.pos, ret;

    if (embedded->size != ALS_UNKNOWN || !size)
        return 0;
    if (size > ALS_MAX_EMBEDDED_SIZE) {
        av_log(s, AV_LOG_WARNING, "Ignoring an oafi item of %"PRId64" bytes; the limit is %d\n",
               size, ALS_MAX_EMBEDDED_SIZE);
        return 0;
    }
    if (!(*data = av_malloc(size)))
        return AVERROR(ENOMEM);
    if ((ret = avio_seek(s->pb, item.pos, SEEK_SET)) < 0 || (ret = avio_read(s->pb, *data, size)) < size)
        return ret < 0 ? ret : AVERROR(EIO);
    *embedded = (ALSEmbedded) { *data, size };
    return 0;
}

int ff_mov_als_read_oafi(AVFormatContext *s, AVStream *st)
{
    AVCodecParameters *par = st->codecpar;
    ALSConfig c;
    ALSEmbedded *embedded[NB_ITEMS] = { [HEADER] = &c.header, [TRAILER] = &c.trailer, [AUX] = &c.aux };
    Range items[NB_ITEMS] = { 0 };
    uint8_t *data[NB_ITEMS] = { 0 }, *extradata;
    int64_t resume = avio_tell(s->pb), ret = 0;

    if (!(s->pb->seekable & AVIO_SEEKABLE_NORMAL) ||
        ff_als_config_read(&c, par->extradata, par->extradata_size, s) < 0 ||
        (c.header.size != ALS_UNKNOWN && c.trailer.size != ALS_UNKNOWN && c.aux.size != ALS_UNKNOWN))
        return 0;

    locate_items(s->pb, items);
    for (int i = 0; i < NB_ITEMS && ret >= 0; i++)
        ret = read_item(s, items[i], &data[i], embedded[i]);
    if (ret >= 0)
        ret = ff_als_config_parameters(&c, par);
    if (ret >= 0 && (ret = ff_als_config_write(&c, &extradata, s)) >= 0) {
        av_free(par->extradata);
        par->extradata      = extradata;
        par->extradata_size = ret;
        ret = avio_seek(s->pb, resume, SEEK_SET);
    }
    for (int i = 0; i < NB_ITEMS; i++)
        av_free(data[i]);
    return FFMIN(ret, 0);
}
