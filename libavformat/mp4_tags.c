/*
 * Tags of MP4 files that hold ALS, DST or DSD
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

#include "als_dst_text.h"
#include "avio_internal.h"
#include "mp4_tags.h"

int ff_mp4_tags_make_utf8(AVFormatContext *s, AVStream *st)
{
    const enum AVCodecID id = st->codecpar->codec_id;
    int ret;

    if (id != AV_CODEC_ID_MP4ALS && id != AV_CODEC_ID_DST && id != AV_CODEC_ID_DSD_MSBF)
        return 0;
    ret = ff_text_make_utf8(&s->metadata);
    for (unsigned i = 0; i < s->nb_chapters && ret >= 0; i++)
        ret = ff_text_make_utf8(&s->chapters[i]->metadata);
    return ret < 0 ? ret : ff_text_make_utf8(&st->metadata);
}

static int needs_freeform_box(const AVDictionaryEntry *tag)
{
    /* These have a box of their own. */
    static const char known[] =
        "title,artist,album_artist,composer,album,date,encoding_tool,comment,genre,copyright,grouping,"
        "lyrics,description,synopsis,show,episode_id,network,keywords,episode_sort,season_number,"
        "media_type,hd_video,gapless_playback,compilation,tmpo,location,creation_time,timecode";
    /* These describe the file that the audio came from; iTunSMPB would have players cut it. */
    static const char stale[] = "encoder,major_brand,minor_version,compatible_brands,iTunSMPB";

    if (!*tag->key || !*tag->value)
        return 0;
    if (!av_strcasecmp(tag->key, "track") || !av_strcasecmp(tag->key, "disc"))
        return !strtol(tag->value, NULL, 10); // such as "A1", on a record
    return strchr(tag->key, ',') || (!av_match_name(tag->key, known) && !av_match_name(tag->key, stale));
}

/* A box of text after one or two 32-bit words, of which only the first is not 0. */
static void write_text_box(AVIOContext *pb, const char *type, int words, uint32_t first, const char *text)
{
    int length = strlen(text);

    avio_wb32(pb, 8 + 4 * words + length);
    ffio_wfourcc(pb, type);
    avio_wb32(pb, first);
    ffio_fill(pb, 0, 4 * (words - 1));
    avio_write(pb, text, length);
}

void ff_mp4_tags_write(AVFormatContext *s, AVIOContext *pb)
{
    static const char domain[] = "com.apple.iTunes";
    const AVDictionaryEntry *tag = NULL;
    int has_als = 0;

    for (unsigned i = 0; i < s->nb_streams; i++)
        has_als |= s->streams[i]->codecpar->codec_id == AV_CODEC_ID_MP4ALS;

    while (has_als && (tag = av_dict_iterate(s->metadata, tag))) {
        if (!needs_freeform_box(tag))
            continue;
        avio_wb32(pb, 8 + 12 + strlen(domain) + 12 + strlen(tag->key) + 16 + strlen(tag->value));
        ffio_wfourcc(pb, "----");
        write_text_box(pb, "mean", 1, 0, domain);
        write_text_box(pb, "name", 1, 0, tag->key);
        write_text_box(pb, "data", 2, 1, tag->value); // type 1: UTF-8
    }
}
