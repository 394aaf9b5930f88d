/*
 * Tags of a raw ALS file: writing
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
 * They follow the audio as an APEv2 tag. A decoder that goes by the header's
 * sample count never gets there, and a tagger can change them in place.
 */

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "libavutil/avstring.h"
#include "libavutil/mem.h"

#include "libavformat/als_dst_text.h"
#include "libavformat/apetag.h"
#include "libavformat/avio_internal.h"
#include "libavformat/id3v2.h"
#include "ape.h"
#include "tags.h"

#define FRONT_COVER 3

typedef struct TagWriter {
    AVFormatContext *s;
    AVIOContext     *pb;    ///< NULL while the tag is only measured
    int              size;  ///< of the items so far
    int              items;
} TagWriter;

static const char *extension_of(enum AVCodecID id)
{
    for (const APEPictureFormat *f = ff_als_ape_picture_formats; f->id; f++)
        if (f->id == id)
            return f->extension;
    return NULL;
}

int ff_als_query_codec(enum AVCodecID id, int std_compliance)
{
    return extension_of(id) ? MKTAG('A', 'P', 'I', 'C') : id == AV_CODEC_ID_MP4ALS;
}

int ff_als_check_streams(AVFormatContext *s)
{
    int audio = -1;

    for (int i = 0; i < s->nb_streams; i++) {
        const enum AVCodecID id = s->streams[i]->codecpar->codec_id;

        if (id == AV_CODEC_ID_MP4ALS && audio < 0) {
            audio = i;
        } else if (!extension_of(id)) {
            av_log(s, AV_LOG_ERROR, "Cannot store stream %d (%s): the file holds one stream of ALS, and "
                   "cover pictures\n", i, avcodec_get_name(id));
            return AVERROR(EINVAL);
        }
    }
    if (audio < 0 || s->nb_streams - 1 > APE_MAX_COVERS) {
        av_log(s, AV_LOG_ERROR, "The file needs a stream of ALS, and holds at most %d pictures\n", APE_MAX_COVERS);
        return AVERROR(EINVAL);
    }
    if (s->nb_chapters)
        av_log(s, AV_LOG_WARNING, "A raw ALS file cannot hold chapters; an .m4a file can\n");
    return audio;
}

int ff_als_keep_cover(AVFormatContext *s, const AVPacket *pkt)
{
    AVStream *st = s->streams[pkt->stream_index];

    if (st->nb_frames == 1)
        av_log(s, AV_LOG_WARNING, "Only the first picture of stream %d is stored\n", st->index);
    return st->attached_pic.data ? 0 : av_packet_ref(&st->attached_pic, pkt);
}

static int is_valid_key(const char *key)
{
    const size_t length = strlen(key);

    for (size_t i = 0; i < length; i++)
        if (key[i] < 0x20 || key[i] > 0x7E)
            return 0;
    return length >= 2 && length <= 255 && av_strcasecmp(key, "ID3") && av_strcasecmp(key, "TAG") &&
           av_strcasecmp(key, "OggS") && av_strcasecmp(key, "MP+");
}

/* @param picture makes it a cover, and text its name; or NULL */
static void put_item(TagWriter *t, const char *key, const char *text, const AVPacket *picture)
{
    const int64_t value_size = strlen(text) + (picture ? 1 + (int64_t)picture->size : 0);
    const int64_t size       = 8 + strlen(key) + 1 + value_size;

    if (!is_valid_key(key) || t->items == APE_MAX_ITEMS || size > APE_MAX_SIZE - APE_TAG_FOOTER_BYTES - t->size) {
        if (!t->pb)
            av_log(t->s, AV_LOG_WARNING, "The tag \"%s\" is left out: %s\n", key, is_valid_key(key) ?
                   "the tags are too many or too large" : "APEv2 does not allow that name");
        return;
    }
    t->size += size;
    t->items++;
    if (!t->pb)
        return;
    avio_wl32(t->pb, value_size);
    avio_wl32(t->pb, picture ? APE_BINARY : 0);
    avio_put_str(t->pb, key);
    avio_write(t->pb, text, strlen(text) + !!picture);
    if (picture)
        avio_write(t->pb, picture->data, picture->size);
}

static void put_length(TagWriter *t, const ALSLengthTag *length)
{
    char text[24];

    snprintf(text, sizeof(text), "%"PRId64, length->samples);
    put_item(t, APE_SAMPLES_KEY, text, NULL);
    snprintf(text, sizeof(text), "%08"PRIX32, (uint32_t)length->crc);
    if (length->crc >= 0)
        put_item(t, APE_CRC_KEY, text, NULL);
}

static void put_text(TagWriter *t, const AVDictionaryEntry *tag)
{
    /* These tell of another file, or are the muxer's to say. */
    static const char *const left_out[] = {
        "encoder", "major_brand", "minor_version", "compatible_brands", APE_SAMPLES_KEY, APE_CRC_KEY,
    };
    const char *key = tag->key;

    for (int i = 0; i < FF_ARRAY_ELEMS(left_out); i++)
        if (!av_strcasecmp(key, left_out[i]))
            return;
    for (const AVMetadataConv *name = ff_als_ape_keys; name->native; name++)
        if (!av_strcasecmp(key, name->generic) && !av_dict_get(t->s->metadata, name->native, NULL, 0))
            key = name->native;
    if (*tag->value)
        put_item(t, key, tag->value, NULL);
}

static int picture_type(const AVStream *st)
{
    const AVDictionaryEntry *tag = av_dict_get(st->metadata, "comment", NULL, 0);

    for (int i = 0; tag && i < FF_ARRAY_ELEMS(ff_als_ape_picture_types); i++)
        if (!av_strcasecmp(tag->value, ff_id3v2_picture_types[i]))
            return i;
    return tag ? 0 : FRONT_COVER;
}

static int put_covers(TagWriter *t)
{
    int seen[FF_ARRAY_ELEMS(ff_als_ape_picture_types)] = { 0 };

    for (unsigned i = 0; i < t->s->nb_streams; i++) {
        const AVStream *st = t->s->streams[i];
        const AVDictionaryEntry *title = av_dict_get(st->metadata, "title", NULL, 0);
        const int type = picture_type(st);
        char key[64], *name;

        if (!st->attached_pic.size)
            continue;
        /* No two items may have the same key. */
        snprintf(key, sizeof(key), APE_COVER_KEY "%s)", ff_als_ape_picture_types[type]);
        if (seen[type]++)
            av_strlcatf(key, sizeof(key), " %d", seen[type]);
        name = av_asprintf("%s.%s", title ? title->value : APE_COVER_NAME, extension_of(st->codecpar->codec_id));
        if (!name)
            return AVERROR(ENOMEM);
        put_item(t, key, name, &st->attached_pic);
        av_free(name);
    }
    return 0;
}

/* The length goes first, so that no limit can leave it out. */
static int put_items(TagWriter *t, const ALSLengthTag *length)
{
    const AVDictionaryEntry *tag = NULL;

    if (length)
        put_length(t, length);
    while ((tag = av_dict_iterate(t->s->metadata, tag)))
        put_text(t, tag);
    return put_covers(t);
}

static void write_header_or_footer(AVIOContext *pb, const TagWriter *measured, unsigned flags)
{
    avio_write(pb, APE_TAG_PREAMBLE, 8);
    avio_wl32(pb, APE_TAG_VERSION);
    avio_wl32(pb, measured->size + APE_TAG_FOOTER_BYTES);
    avio_wl32(pb, measured->items);
    avio_wl32(pb, flags);
    ffio_fill(pb, 0, 8);
}

int ff_als_write_tag(AVFormatContext *s, const ALSLengthTag *length)
{
    TagWriter measured = { s }, writer = { s, s->pb };
    int ret = ff_text_make_utf8(&s->metadata);

    if (ret < 0 || (ret = put_items(&measured, length)) < 0 || !measured.items)
        return ret;
    write_header_or_footer(s->pb, &measured, APE_HAS_HEADER | APE_IS_HEADER);
    ret = put_items(&writer, length);
    write_header_or_footer(s->pb, &measured, APE_HAS_HEADER);
    return ret;
}
