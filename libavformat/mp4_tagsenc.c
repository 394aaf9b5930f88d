/*
 * Tags of MP4 files that hold ALS, DST or DSD: writing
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

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "libavutil/avstring.h"
#include "libavutil/mem.h"

#include "avio_internal.h"
#include "movenc.h"
#include "mp4_tagmap.h"
#include "mp4_tags.h"
#include "version.h"

int ff_mp4_tags_init(AVFormatContext *s)
{
    const MOVMuxContext *mov = s->priv_data;
    const int too_early = mov->flags & FF_MOV_FLAG_EMPTY_MOOV && !(mov->flags & FF_MOV_FLAG_DELAY_MOOV);

    if (!ff_mp4_tags_apply(s))
        return 0;
    for (unsigned i = 0; i < s->nb_streams; i++)
        if (s->streams[i]->disposition == AV_DISPOSITION_ATTACHED_PIC &&
            (too_early || mov->flags & FF_MOV_FLAG_USE_MDTA))
            av_log(s, AV_LOG_WARNING, "The file cannot hold the cover picture in stream %u, because of %s\n", i,
                   too_early ? "empty_moov without delay_moov" : "use_metadata_tags");
    return ff_mp4_tags_make_utf8(s);
}

static int64_t begin_box(AVIOContext *pb, const char *type)
{
    const int64_t start = avio_tell(pb);

    avio_wb32(pb, 0);
    ffio_wfourcc(pb, type);
    return start;
}

static void end_box(AVIOContext *pb, int64_t start)
{
    const int64_t end = avio_tell(pb);

    avio_seek(pb, start, SEEK_SET);
    avio_wb32(pb, end - start);
    avio_seek(pb, end, SEEK_SET);
}

static void begin_data(AVIOContext *pb, int kind, int size)
{
    avio_wb32(pb, 16 + size);
    ffio_wfourcc(pb, "data");
    avio_wb32(pb, kind);
    avio_wb32(pb, 0); // locale
}

/* FFmpeg joins values with a bare semicolon. One with a space after it is a person's punctuation. */
static size_t first_value_length(const char *text)
{
    for (const char *p = text; (p = strchr(p + 1, ';'));)
        if (p[1] && p[1] != ' ' && p[1] != ';')
            return p - text;
    return strlen(text);
}

/* @param text not empty */
static void write_text(AVIOContext *pb, enum MP4TagType type, const char *text)
{
    do {
        const size_t length = type == MP4_TAG_LIST ? first_value_length(text) : strlen(text);

        begin_data(pb, MP4_DATA_UTF8, length);
        avio_write(pb, text, length);
        text += length;
    } while (*text++);
}

static int number_in(const AVDictionary *dict, const char *box)
{
    const AVDictionaryEntry *e = av_dict_get(dict, box, NULL, AV_DICT_MATCH_CASE);

    return e ? strtol(e->value, NULL, 10) : 0;
}

static void write_box(AVIOContext *pb, const MP4TagList *list, const AVDictionaryEntry *tag)
{
    const int type = ff_mp4_box_tag_type(tag->key), number = number_in(list->boxes, tag->key);
    const int64_t start = begin_box(pb, tag->key);

    if (type == MP4_TAG_TEXT || type == MP4_TAG_LIST) {
        write_text(pb, type, tag->value);
    } else if (type == MP4_TAG_NUMBER) {
        begin_data(pb, MP4_DATA_IMPLICIT, 8);
        avio_wb32(pb, number);
        avio_wb16(pb, number_in(list->totals, tag->key));
        avio_wb16(pb, 0);
    } else {
        int size = type == MP4_TAG_INT32 ? 4 : type == MP4_TAG_INT16 ? 2 : 1;

        begin_data(pb, MP4_DATA_INTEGER, size);
        while (size--)
            avio_w8(pb, number >> 8 * size & 0xFF);
    }
    end_box(pb, start);
}

static void write_name(AVIOContext *pb, const char *type, const char *name)
{
    const int64_t start = begin_box(pb, type);

    avio_wb32(pb, 0); // version and flags
    avio_write(pb, name, strlen(name));
    end_box(pb, start);
}

static int write_list(AVIOContext *pb, const MP4TagList *list)
{
    const AVDictionaryEntry *tag = NULL;
    char *originals;
    int64_t start;
    int ret;

    while ((tag = av_dict_iterate(list->boxes, tag)))
        write_box(pb, list, tag);
    while ((tag = av_dict_iterate(list->totals, tag)))
        if (!number_in(list->boxes, tag->key))
            write_box(pb, list, tag);
    while ((tag = av_dict_iterate(list->named, tag))) {
        start = begin_box(pb, "----");
        write_name(pb, "mean", MP4_TAG_DOMAIN);
        write_name(pb, "name", tag->key);
        write_text(pb, ff_mp4_named_tag_type(tag->key), tag->value);
        end_box(pb, start);
    }

    if (!list->originals)
        return 0;
    if ((ret = av_dict_get_string(list->originals, &originals, '=', '|')) < 0)
        return ret;
    start = begin_box(pb, MP4_ORIGINALS_BOX);
    write_text(pb, MP4_TAG_TEXT, originals);
    end_box(pb, start);
    av_free(originals);
    return 0;
}

static int describe_covers(MP4TagList *list, const MOVMuxContext *mov)
{
    int covers = 0, ret = 0;

    for (int i = 0; i < mov->nb_streams; i++) {
        const MOVTrack *track = &mov->tracks[i];
        const AVDictionaryEntry *tag = NULL;
        char key[64];

        if (!track->cover_image || track->cover_image->size <= 0)
            continue;
        while (ret >= 0 && (tag = av_dict_iterate(track->st->metadata, tag))) {
            if (!*tag->value || (av_strcasecmp(tag->key, "comment") && av_strcasecmp(tag->key, "title")))
                continue;
            ff_mp4_cover_key(key, covers, track->cover_image, tag->key);
            ret = av_dict_set(&list->originals, key, tag->value, 0);
        }
        covers++;
    }
    return ret;
}

static int make_list(MP4TagList *list, const AVFormatContext *s)
{
    /* These tell of the file that the audio came from, or are in the movie header.
     * iTunSMPB would have players cut the audio. */
    static const char *const left_out[] = {
        "encoder", "major_brand", "minor_version", "compatible_brands", "creation_time", "iTunSMPB",
    };
    AVDictionary *tags = NULL;
    int ret = av_dict_copy(&tags, s->metadata, 0);

    for (int i = 0; i < FF_ARRAY_ELEMS(left_out) && ret >= 0; i++)
        ret = av_dict_set(&tags, left_out[i], NULL, 0);
    if (ret >= 0)
        ret = ff_mp4_tags_to_list(list, tags);
    av_dict_free(&tags);
    if (ret >= 0 && !(s->flags & AVFMT_FLAG_BITEXACT))
        ret = av_dict_set(&list->boxes, "\251too", LIBAVFORMAT_IDENT, AV_DICT_DONT_OVERWRITE);
    return ret < 0 ? ret : describe_covers(list, s->priv_data);
}

void ff_mp4_tags_write(AVFormatContext *s, AVIOContext *pb)
{
    MP4TagList list = { 0 };
    int ret = make_list(&list, s);

    if (ret >= 0)
        ret = write_list(pb, &list);
    ff_mp4_tag_list_uninit(&list);
    /* movenc.c ignores what its writers of tags return. */
    if (ret < 0)
        s->pb->error = ret;
}
