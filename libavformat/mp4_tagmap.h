/*
 * Between FFmpeg's tags and those of MP4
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

#ifndef AVFORMAT_MP4_TAGMAP_H
#define AVFORMAT_MP4_TAGMAP_H

/**
 * @file
 * A tag goes where taggers and players look for it. That place may lose the
 * tag's spelling (TOTALTRACKS or TRACKTOTAL) or part of its value ("03", "96.5"),
 * so such a tag is also kept as it was given, among the "originals". An original
 * is used only while its place still holds what was made of it: what a tagger
 * has changed or deleted since stays so.
 */

#include "libavutil/dict.h"
#include "libavcodec/packet.h"
#include "avformat.h"

#define MP4_TAG_DOMAIN    "com.apple.iTunes"
#define MP4_ORIGINALS_BOX "FFog" ///< our own; its text is "key=value|key=value"

/** Types of the value in a data box */
enum { MP4_DATA_IMPLICIT = 0, MP4_DATA_UTF8 = 1, MP4_DATA_UTF16 = 2, MP4_DATA_INTEGER = 21, MP4_DATA_UNSIGNED = 22 };

enum MP4TagType {
    MP4_TAG_TEXT,
    MP4_TAG_LIST,   ///< text that is often several values
    MP4_TAG_NUMBER, ///< of a track or disc, which shares its box with the total
    MP4_TAG_TOTAL,
    MP4_TAG_FLAG,
    MP4_TAG_INT8,
    MP4_TAG_INT16,
    MP4_TAG_INT32,
};

/** The contents of an ilst box. Numbers are decimal, and several values are joined with ";". */
typedef struct MP4TagList {
    AVDictionary *boxes;     ///< by the type of the box
    AVDictionary *totals;    ///< likewise: the second number of trkn and disk
    AVDictionary *named;     ///< by the name in a "----" box
    AVDictionary *originals; ///< by FFmpeg's key
} MP4TagList;

void ff_mp4_tag_list_uninit(MP4TagList *list);

/** @return the type of the box with these four letters, or a negative number if it is unknown */
int ff_mp4_box_tag_type(const char *box);

/** The type of the "----" box with this name. */
enum MP4TagType ff_mp4_named_tag_type(const char *name);

/** @param list empty; to be uninitialized, on failure too */
int ff_mp4_tags_to_list(MP4TagList *list, const AVDictionary *tags);

/** Set the list's tags, and remove whatever else tags has under another spelling of them. */
int ff_mp4_tags_from_list(AVDictionary **tags, const MP4TagList *list);

/**
 * MP4 has no place for a cover's type and description, so they are among the
 * originals, under a key that tells this picture from one that has replaced it.
 *
 * @param index among the file's covers
 */
void ff_mp4_cover_key(char key[64], int index, const AVPacket *picture, const char *field);

/** Make valid UTF-8 of the tags of the file, its streams and its chapters. */
int ff_mp4_tags_make_utf8(AVFormatContext *s);

#endif /* AVFORMAT_MP4_TAGMAP_H */
