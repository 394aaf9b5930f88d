/*
 * MPEG-4 ALS: tags after the audio of a raw file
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

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "libavutil/avstring.h"
#include "libavutil/intreadwrite.h"

#include "libavformat/apetag.h"
#include "libavformat/avio_internal.h"
#include "libavformat/id3v1.h"
#include "tags.h"

#define APE_HAS_HEADER (1U << 31)
#define APE_IS_HEADER  (1U << 29)

#define SAMPLES_KEY "ALS_SAMPLES"
#define CRC_KEY     "ALS_CRC"

/* Tags are searched for our items up to this size; a cover picture may come first. */
#define MAX_SEARCHED (1 << 24)
/* Keeps sizes in bytes, for any sample format, within 63 bits. */
#define MAX_SAMPLES (INT64_C(1) << 48)

static void write_ape_frame(AVIOContext *pb, int items_size, int items, unsigned flags)
{
    avio_write(pb, APE_TAG_PREAMBLE, 8);
    avio_wl32(pb, APE_TAG_VERSION);
    avio_wl32(pb, items_size + APE_TAG_FOOTER_BYTES);
    avio_wl32(pb, items);
    avio_wl32(pb, flags);
    ffio_fill(pb, 0, 8);
}

void ff_als_write_length_tag(AVIOContext *pb, const ALSLengthTag *tag)
{
    static const char *const keys[] = { SAMPLES_KEY, CRC_KEY };
    char values[2][24];
    int items = tag->crc < 0 ? 1 : 2, size = 0;

    snprintf(values[0], sizeof(values[0]), "%"PRId64, tag->samples);
    snprintf(values[1], sizeof(values[1]), "%08"PRIX32, (uint32_t)tag->crc);
    for (int i = 0; i < items; i++)
        size += 8 + strlen(keys[i]) + 1 + strlen(values[i]);

    write_ape_frame(pb, size, items, APE_HAS_HEADER | APE_IS_HEADER);
    for (int i = 0; i < items; i++) {
        avio_wl32(pb, strlen(values[i]));
        avio_wl32(pb, 0); // flags: UTF-8 text
        avio_put_str(pb, keys[i]);
        avio_write(pb, values[i], strlen(values[i]));
    }
    write_ape_frame(pb, size, items, APE_HAS_HEADER);
}

/* The number in an item's value, or -1 unless it lies in 0..max. */
static int64_t item_number(const uint8_t *value, uint32_t size, int base, int64_t max)
{
    char text[24] = "", *rest;
    long long number;

    if (!size || size >= sizeof(text))
        return -1;
    memcpy(text, value, size);
    number = strtoll(text, &rest, base);
    return *rest || number < 0 || number > max ? -1 : number;
}

static void read_items(const uint8_t *item, const uint8_t *end, ALSLengthTag *tag)
{
    while (end - item > 8) {
        const uint8_t *key = item + 8, *value = memchr(key, 0, end - key);
        uint32_t size = AV_RL32(item);

        if (!value || size > end - ++value)
            return;
        if (!av_strcasecmp(key, SAMPLES_KEY))
            tag->samples = item_number(value, size, 10, MAX_SAMPLES);
        else if (!av_strcasecmp(key, CRC_KEY))
            tag->crc = item_number(value, size, 16, UINT32_MAX);
        item = value + size;
    }
}

/* Get the last bytes before the window's end: 1, or 0 if they would start before first. */
static int get_last(ALSWindow *w, int64_t first, int size, const uint8_t **data)
{
    int64_t pos = w->end - size;
    int ret;

    if (pos < first)
        return 0;
    if (w->pb->seekable & AVIO_SEEKABLE_NORMAL)
        ff_als_window_move(w, pos);
    ret = ff_als_window_get(w, pos, size, data);
    return ret < 0 ? ret : ret >= size;
}

/* Three letters turn up in audio too often, so the year must be blank or a number too. */
static int strip_id3v1(ALSWindow *w, int64_t first)
{
    const uint8_t *data;
    int ret = get_last(w, first, ID3v1_TAG_SIZE, &data);

    if (ret <= 0 || memcmp(data, "TAG", 3))
        return ret;
    for (int i = 93; i < 97; i++)
        if (data[i] && data[i] != ' ' && !av_isdigit(data[i]))
            return 0;
    w->end -= ID3v1_TAG_SIZE;
    return 0;
}

static int strip_ape(ALSWindow *w, int64_t first, ALSLengthTag *tag)
{
    const uint8_t *data;
    int ret = get_last(w, first, APE_TAG_FOOTER_BYTES, &data);
    int64_t size, header;

    if (ret <= 0 || memcmp(data, APE_TAG_PREAMBLE, 8))
        return ret;
    size   = AV_RL32(data + 12);
    header = AV_RL32(data + 20) & APE_HAS_HEADER ? APE_TAG_FOOTER_BYTES : 0;
    if (size < APE_TAG_FOOTER_BYTES || size + header > w->end - first)
        return 0;

    ret = size <= MAX_SEARCHED ? get_last(w, first, size, &data) : 0;
    if (ret > 0)
        read_items(data, data + size - APE_TAG_FOOTER_BYTES, tag);
    w->end -= size + header;
    return ret;
}

int ff_als_strip_tags(ALSWindow *w, ALSLengthTag *tag)
{
    int64_t first = w->keep, end;
    int ret;

    *tag = (ALSLengthTag) { -1, -1 };
    /* Taggers put the two in either order. APE goes first: its text may hold "TAG". */
    end = w->end;
    ret = strip_ape(w, first, tag);
    if (ret >= 0) {
        int found_ape = w->end != end;

        ret = strip_id3v1(w, first);
        if (ret >= 0 && !found_ape)
            ret = strip_ape(w, first, tag);
    }
    ff_als_window_move(w, first);
    return FFMIN(ret, 0);
}

int ff_als_tag_starts_at(ALSWindow *w, int64_t pos)
{
    const uint8_t *data;
    int size = ff_als_window_get(w, pos, 8, &data);

    return size < 0 ? size : size >= 8 && !memcmp(data, APE_TAG_PREAMBLE, 8);
}
