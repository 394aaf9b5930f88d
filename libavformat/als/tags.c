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

#include <stdlib.h>
#include <string.h>

#include "libavutil/avstring.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/mem.h"

#include "libavformat/als_dst_text.h"
#include "libavformat/apetag.h"
#include "libavformat/demux.h"
#include "libavformat/id3v1.h"
#include "libavformat/id3v2.h"
#include "libavformat/internal.h"
#include "ape.h"
#include "tags.h"

/* Keeps sizes in bytes, for any sample format, within 63 bits. */
#define MAX_SAMPLES (INT64_C(1) << 48)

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

/* Null characters part the values of an item. */
static int export_text(AVFormatContext *s, const char *key, const uint8_t *value, int size)
{
    char *text = av_malloc(size + 1), *out = text;

    if (!text)
        return AVERROR(ENOMEM);
    for (int i = 0; i < size; i++) {
        if (value[i] && out > text && !value[i - 1])
            *out++ = ';';
        if (value[i])
            *out++ = value[i];
    }
    *out = 0;
    return av_dict_set(&s->metadata, key, text, AV_DICT_DONT_STRDUP_VAL);
}

static enum AVCodecID picture_codec(const char *name, const uint8_t *data, int size)
{
    const APEPictureFormat *f;

    for (f = ff_als_ape_picture_formats; f->id; f++)
        if (size >= 4 && !memcmp(data, f->magic, strlen(f->magic)))
            return f->id;
    for (f = ff_als_ape_picture_formats; f->id && !av_match_ext(name, f->extension); f++)
        ;
    return f->id;
}

static int describe_cover(AVStream *st, const char *type, const char *name)
{
    const char *dot = strrchr(name, '.'), *rest;
    char *title = av_strndup(name, dot ? dot - name : strlen(name));
    int ret = title ? 0 : AVERROR(ENOMEM);

    if (title && *title && strcmp(title, APE_COVER_NAME))
        ret = av_dict_set(&st->metadata, "title", title, 0);
    av_free(title);
    for (int i = 0; i < FF_ARRAY_ELEMS(ff_als_ape_picture_types) && ret >= 0; i++)
        if (av_stristart(type, ff_als_ape_picture_types[i], &rest) && *rest == ')')
            ret = av_dict_set(&st->metadata, "comment", ff_id3v2_picture_types[i], 0);
    return ret < 0 ? ret : ff_text_make_utf8(&st->metadata);
}

/* The value is a file's name, a null character and the file. */
static int export_cover(AVFormatContext *s, const char *type, const uint8_t *value, int size)
{
    const int skip = av_strnlen(value, size) + 1;
    const enum AVCodecID id = skip < size ? picture_codec(value, value + skip, size - skip) : AV_CODEC_ID_NONE;
    AVBufferRef *picture;
    int ret;

    if (!id || s->nb_streams > APE_MAX_COVERS) {
        av_log(s, AV_LOG_WARNING, "Skipping a cover picture %s\n", id ? "past the limit on their number" :
               "of an unknown format");
        return 0;
    }
    if (!(picture = av_buffer_allocz(size - skip + AV_INPUT_BUFFER_PADDING_SIZE)))
        return AVERROR(ENOMEM);
    memcpy(picture->data, value + skip, size - skip);
    ret = ff_add_attached_pic(s, NULL, NULL, &picture, 0);
    av_buffer_unref(&picture);
    if (ret < 0)
        return ret;
    s->streams[s->nb_streams - 1]->codecpar->codec_id = id;
    return describe_cover(s->streams[s->nb_streams - 1], type, value);
}

static int read_items(const uint8_t *item, const uint8_t *end, ALSLengthTag *tag, AVFormatContext *s)
{
    int ret = 0;

    for (int count = 0; end - item > 8 && ret >= 0; count++) {
        const uint8_t *key = item + 8, *value = memchr(key, 0, end - key);
        const uint32_t size = AV_RL32(item);
        const char *type;

        if (!value || size > end - ++value || count == APE_MAX_ITEMS) {
            if (s)
                av_log(s, AV_LOG_WARNING, "The APE tag is damaged or has too many items; the rest of it is skipped\n");
            break;
        }
        if (!av_strcasecmp(key, APE_SAMPLES_KEY))
            tag->samples = item_number(value, size, 10, MAX_SAMPLES);
        else if (!av_strcasecmp(key, APE_CRC_KEY))
            tag->crc = item_number(value, size, 16, UINT32_MAX);
        else if (s && (AV_RL32(item + 4) & APE_KIND_MASK) != APE_BINARY)
            ret = export_text(s, key, value, size);
        else if (s && av_stristart(key, APE_COVER_KEY, &type))
            ret = export_cover(s, type, value, size);
        item = value + size;
    }
    return ret;
}

/* An ID3 tag before the file is a tagger's, and so the later word. libavformat would discard it. */
static int finish_text(AVFormatContext *s)
{
    AVDictionary **id3 = &ffformatcontext(s)->id3v2_meta;
    int ret = 0;

    for (const AVMetadataConv *key = ff_als_ape_keys; key->native && ret >= 0; key++) {
        const AVDictionaryEntry *tag = av_dict_get(s->metadata, key->native, NULL, 0);

        if (tag && !av_dict_get(s->metadata, key->generic, NULL, 0) &&
            (ret = av_dict_set(&s->metadata, key->generic, tag->value, 0)) >= 0)
            ret = av_dict_set(&s->metadata, key->native, NULL, 0);
    }
    if (ret >= 0)
        ret = av_dict_copy(&s->metadata, *id3, 0);
    av_dict_free(id3);
    return ret < 0 ? ret : ff_text_make_utf8(&s->metadata);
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

static int strip_ape(ALSWindow *w, int64_t first, ALSLengthTag *tag, AVFormatContext *s)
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

    if (size > APE_MAX_SIZE && s)
        av_log(s, AV_LOG_WARNING, "Skipping an APE tag of more than %d MiB\n", APE_MAX_SIZE >> 20);
    ret = size <= APE_MAX_SIZE ? get_last(w, first, size, &data) : 0;
    if (ret > 0 && (ret = read_items(data, data + size - APE_TAG_FOOTER_BYTES, tag, s)) >= 0 && s)
        ret = finish_text(s);
    w->end -= size + header;
    return ret;
}

int ff_als_strip_tags(ALSWindow *w, ALSLengthTag *tag, AVFormatContext *s)
{
    int64_t first = w->keep, end;
    int ret;

    *tag = (ALSLengthTag) { -1, -1 };
    /* Taggers put the two in either order. APE goes first: its text may hold "TAG". */
    end = w->end;
    ret = strip_ape(w, first, tag, s);
    if (ret >= 0) {
        int found_ape = w->end != end;

        ret = strip_id3v1(w, first);
        if (ret >= 0 && !found_ape)
            ret = strip_ape(w, first, tag, s);
    }
    ff_als_window_move(w, first);
    return FFMIN(ret, 0);
}

int ff_als_read_through_tag(ALSWindow *w, int64_t pos)
{
    const uint8_t *data, *end, *p;
    int ret = ff_als_window_get(w, pos, 0, &data);

    if (ret <= 0 || w->end != INT64_MAX)
        return FFMIN(ret, 0);
    /* The bytes that are held back are there too. */
    end = data + ret + ALS_WINDOW_HOLD_BACK - APE_TAG_FOOTER_BYTES;
    for (p = data; p < end && (p = memchr(p, 'A', end - p)); p++) {
        if (!memcmp(p, APE_TAG_PREAMBLE, 8) && AV_RL32(p + 20) & APE_IS_HEADER && AV_RL32(p + 12) <= APE_MAX_SIZE) {
            ret = ff_als_window_get(w, pos + (p - data), APE_TAG_FOOTER_BYTES + AV_RL32(p + 12), &data);
            break;
        }
    }
    return FFMIN(ret, 0);
}

int ff_als_tag_starts_at(ALSWindow *w, int64_t pos)
{
    const uint8_t *data;
    int size = ff_als_window_get(w, pos, 8, &data);

    return size < 0 ? size : size >= 8 && !memcmp(data, APE_TAG_PREAMBLE, 8);
}
