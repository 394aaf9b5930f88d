/*
 * Tags of MP4 files that hold ALS, DST or DSD: reading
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
#include <string.h>

#include "libavutil/bprint.h"
#include "libavutil/mem.h"

#include "avio_internal.h"
#include "isom.h"
#include "mp4_tagmap.h"
#include "mp4_tags.h"

/* Past any of these, the tags are left as mov.c reads them. */
#define MAX_TAGS       2048
#define MAX_BOXES      65536      ///< at all levels
#define MAX_TEXT       (16 << 20) ///< bytes of all names and values
#define MAX_PIPED_LIST (64 << 20) ///< bytes of an ilst box, covers included, that must be held in memory
#define PAST_LIMIT     AVERROR(E2BIG)

typedef struct ListReader {
    AVIOContext *pb;
    MP4TagList  *list;
    int          boxes_left;
    int          text_left;
} ListReader;

typedef struct Box {
    char    type[5];
    int64_t size;    ///< of the contents
    int64_t end;
} Box;

/* Go to the contents of the box that follows b. @return 1, 0 if there is no whole one, or an error */
static int next_box(ListReader *r, Box *b, int64_t parent_end)
{
    if (parent_end - b->end < 8 || avio_seek(r->pb, b->end, SEEK_SET) < 0)
        return 0;
    if (!r->boxes_left--)
        return PAST_LIMIT;
    b->size = avio_rb32(r->pb) - INT64_C(8);
    if (avio_read(r->pb, b->type, 4) < 4 || b->size < 0 || b->size > parent_end - b->end - 8)
        return 0;
    b->end += 8 + b->size;
    return 1;
}

/* Append text, up to any null character. */
static int read_text(ListReader *r, AVBPrint *out, int64_t size, int utf16)
{
    const int room = 2 * FFMIN(size, MAX_TEXT) + 1;
    char *text;

    if (size > r->text_left)
        return PAST_LIMIT;
    r->text_left -= size;
    if (!(text = av_malloc(room)))
        return AVERROR(ENOMEM);
    (utf16 ? avio_get_str16be : avio_get_str)(r->pb, size, text, room);
    av_bprintf(out, "%s%s", out->len && *text ? ";" : "", text);
    av_free(text);
    return av_bprint_is_complete(out) ? 0 : AVERROR(ENOMEM);
}

static int read_number_and_total(ListReader *r, const char *box, AVBPrint *value, int64_t size)
{
    const unsigned number = size >= 4 ? avio_rb32(r->pb) & 0xFFFF : 0;
    const unsigned total  = size >= 6 ? avio_rb16(r->pb) : 0;

    if (number)
        av_bprintf(value, "%u", number);
    return total ? av_dict_set_int(&r->list->totals, box, total, 0) : 0;
}

/* Append the value in a data box, of which size bytes are left. One of an unknown kind is skipped. */
static int read_value(ListReader *r, const char *box, enum MP4TagType type, AVBPrint *value, int64_t size)
{
    const uint32_t kind = avio_rb32(r->pb);
    const int is_text   = type == MP4_TAG_TEXT || type == MP4_TAG_LIST;
    uint64_t number = 0;

    avio_rb32(r->pb); // locale
    size -= 8;
    if (kind == MP4_DATA_UTF8 || kind == MP4_DATA_UTF16 || (kind == MP4_DATA_IMPLICIT && is_text))
        return read_text(r, value, size, kind == MP4_DATA_UTF16);
    if (type == MP4_TAG_NUMBER)
        return value->len ? 0 : read_number_and_total(r, box, value, size);
    if ((kind != MP4_DATA_IMPLICIT && kind != MP4_DATA_INTEGER && kind != MP4_DATA_UNSIGNED) || !size || size > 8)
        return 0;
    while (size--)
        number = number << 8 | avio_r8(r->pb);
    av_bprintf(value, "%s%"PRIu64, value->len ? ";" : "", number);
    return 0;
}

/* Some taggers repeat a tag's box for each value. */
static int add_values(AVDictionary **dict, const char *key, const AVBPrint *values)
{
    const int flags = AV_DICT_MATCH_CASE | AV_DICT_APPEND;
    int ret = 0;

    if (!av_bprint_is_complete(values))
        return AVERROR(ENOMEM);
    if (!*key || !values->len)
        return 0;
    if (av_dict_get(*dict, key, NULL, AV_DICT_MATCH_CASE))
        ret = av_dict_set(dict, key, ";", flags);
    return ret < 0 ? ret : av_dict_set(dict, key, values->str, flags);
}

/* Damaged originals are dropped: the other boxes have the tags. */
static int parse_originals(MP4TagList *list, const char *text)
{
    int count = 0, ret;

    for (const char *p = text; *p; p++) {
        if (*p == '\\' && p[1])
            p++;
        else
            count += *p == '|';
    }
    if (count >= MAX_TAGS)
        return PAST_LIMIT;
    av_dict_free(&list->originals);
    if ((ret = av_dict_parse_string(&list->originals, text, "=", "|", 0)) < 0)
        av_dict_free(&list->originals);
    return ret == AVERROR(ENOMEM) ? ret : 0;
}

static int read_tag(ListReader *r, const Box *tag)
{
    const int named     = !strcmp(tag->type, "----");
    const int originals = !strcmp(tag->type, MP4_ORIGINALS_BOX);
    const int type      = named || originals ? MP4_TAG_TEXT : ff_mp4_box_tag_type(tag->type);
    Box b = { .end = tag->end - tag->size };
    AVBPrint domain, name, value;
    int ret = 0;

    if (type < 0)
        return 0;
    av_bprint_init(&domain, 0, AV_BPRINT_SIZE_UNLIMITED);
    av_bprint_init(&name,   0, AV_BPRINT_SIZE_UNLIMITED);
    av_bprint_init(&value,  0, AV_BPRINT_SIZE_UNLIMITED);
    while (ret >= 0 && (ret = next_box(r, &b, tag->end)) > 0) {
        if (!strcmp(b.type, "data") && b.size >= 8) {
            ret = read_value(r, tag->type, type, &value, b.size);
        } else if ((!strcmp(b.type, "mean") || !strcmp(b.type, "name")) && b.size >= 4) {
            avio_rb32(r->pb); // version and flags
            ret = read_text(r, *b.type == 'm' ? &domain : &name, b.size - 4, 0);
        }
    }

    if (ret >= 0 && originals)
        ret = parse_originals(r->list, value.str);
    else if (ret >= 0 && !named)
        ret = add_values(&r->list->boxes, tag->type, &value);
    else if (ret >= 0 && !strcmp(domain.str, MP4_TAG_DOMAIN))
        ret = add_values(&r->list->named, name.str, &value);
    av_bprint_finalize(&domain, NULL);
    av_bprint_finalize(&name,   NULL);
    av_bprint_finalize(&value,  NULL);
    return ret;
}

static int read_list(MP4TagList *list, AVIOContext *pb, int64_t size)
{
    ListReader r = { pb, list, MAX_BOXES, MAX_TEXT };
    const int64_t start = avio_tell(pb);
    Box tag = { .end = start };
    int64_t pos;
    int ret = 0;

    if (!(pb->seekable & AVIO_SEEKABLE_NORMAL))
        ret = size > MAX_PIPED_LIST ? PAST_LIMIT : ffio_ensure_seekback(pb, size);
    for (int tags = 0; ret >= 0 && (ret = next_box(&r, &tag, av_sat_add64(start, size))) > 0; tags++)
        ret = tags == MAX_TAGS ? PAST_LIMIT : read_tag(&r, &tag);
    pos = avio_seek(pb, start, SEEK_SET);
    return pos < 0 ? pos : ret;
}

int ff_mp4_tags_read(AVFormatContext *s, AVIOContext *pb, int64_t size)
{
    MOVContext *mov = s->priv_data;
    int ret;

    if (mov->trak_index >= 0 || (s->nb_streams && !ff_mp4_tags_apply(s)))
        return 0;
    ff_mp4_tags_free(&mov->tag_list);
    if (!(mov->tag_list = av_mallocz(sizeof(*mov->tag_list))))
        return AVERROR(ENOMEM);
    if ((ret = read_list(mov->tag_list, pb, size)) != PAST_LIMIT)
        return ret;

    av_log(s, s->nb_streams ? AV_LOG_WARNING : AV_LOG_VERBOSE,
           "The tags are too many or too large, and may not all be read\n");
    ff_mp4_tags_free(&mov->tag_list);
    return 0;
}

/* Players show the first cover, so it is the front unless the originals say otherwise. */
static int describe_cover(AVStream *st, int index, const AVDictionary *originals)
{
    static const char *const fields[] = { "comment", "title" };
    int ret = index ? 0 : av_dict_set(&st->metadata, "comment", "Cover (front)", 0);

    for (int i = 0; i < FF_ARRAY_ELEMS(fields) && originals && ret >= 0; i++) {
        const AVDictionaryEntry *tag;
        char key[64];

        ff_mp4_cover_key(key, index, &st->attached_pic, fields[i]);
        if ((tag = av_dict_get(originals, key, NULL, 0)))
            ret = av_dict_set(&st->metadata, fields[i], tag->value, 0);
    }
    return ret;
}

int ff_mp4_tags_export(AVFormatContext *s)
{
    MOVContext *mov = s->priv_data;
    const MP4TagList *list = mov->tag_list;
    int covers = 0, ret = 0;

    if (!ff_mp4_tags_apply(s))
        return 0;
    for (unsigned i = 0; i < s->nb_streams && ret >= 0; i++) {
        AVStream *st = s->streams[i];
        MOVStreamContext *sc = st->priv_data;

        if (st->disposition != AV_DISPOSITION_ATTACHED_PIC)
            continue;
        /* mov.c would warn, and then do the same. */
        if (sc->time_scale <= 0)
            sc->time_scale = FFMAX(mov->time_scale, 1);
        ret = describe_cover(st, covers++, list ? list->originals : NULL);
    }
    if (ret >= 0 && list)
        ret = ff_mp4_tags_from_list(&s->metadata, list);
    ff_mp4_tags_free(&mov->tag_list);
    return ret < 0 ? ret : ff_mp4_tags_make_utf8(s);
}

void ff_mp4_tags_free(MP4TagList **list)
{
    if (*list)
        ff_mp4_tag_list_uninit(*list);
    av_freep(list);
}
