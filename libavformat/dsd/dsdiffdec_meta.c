/*
 * DSDIFF demuxer: tags, comments and markers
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
#include "libavutil/bprint.h"
#include "libavutil/mem.h"
#include "libavformat/demux.h"
#include "dsdiffdec.h"

#define COMMENT_SIZE 14 ///< without the text
#define UTF8_BOM     "\xEF\xBB\xBF"

static int64_t bytes_left(AVFormatContext *s, const DSDIFFChunk *chunk)
{
    return chunk->data + chunk->size - avio_tell(s->pb);
}

static int damaged(AVFormatContext *s, const DSDIFFChunk *chunk)
{
    return ff_dsd_damage(s, "The '%s' chunk at byte %"PRId64" is damaged\n",
                         av_fourcc2str(chunk->id), chunk->pos);
}

/**
 * Text is ISO 8859-1 by custom, but some writers put UTF-8 there. Real words in
 * the former are hardly ever valid as the latter.
 *
 * @param[out] text UTF-8, or NULL if empty
 */
static int read_text(AVFormatContext *s, const DSDIFFChunk *chunk, int64_t size, char **text)
{
    DSDIFFMetadata *meta = &((DSDIFFDemuxContext *)s->priv_data)->meta;
    AVBPrint raw;
    int ret;

    *text = NULL;
    if (size > bytes_left(s, chunk)) {
        size = FFMAX(bytes_left(s, chunk), 0);
        if ((ret = damaged(s, chunk)) < 0)
            return ret;
    }
    meta->text_size += size;
    ret = ff_dsd_check_limit(s, "size of the text in DIIN and COMT", meta->text_size,
                             DSDIFF_MAX_TEXT);
    if (ret < 0)
        return ret;

    av_bprint_init(&raw, 0, AV_BPRINT_SIZE_UNLIMITED);
    ret = avio_read_to_bprint(s->pb, &raw, size);
    if (ret >= 0 && raw.str[0]) {
        const char *start = raw.str;

        av_strstart(start, UTF8_BOM, &start);
        *text = ff_text_is_utf8(start) ? av_strdup(start) : ff_text_from_latin1(start);
        if (!*text)
            ret = AVERROR(ENOMEM);
    }
    av_bprint_finalize(&raw, NULL);
    return ret;
}

/** @param join keep earlier text of the same key, on a line of its own */
static int read_tag(AVFormatContext *s, const DSDIFFChunk *chunk, int64_t size,
                    const char *key, int join)
{
    DSDIFFMetadata *meta = &((DSDIFFDemuxContext *)s->priv_data)->meta;
    char *text;
    int ret = read_text(s, chunk, size, &text);

    if (!text)
        return ret;
    if (join && av_dict_get(meta->native, key, NULL, 0))
        ret = av_dict_set(&meta->native, key, "\n", AV_DICT_APPEND);
    if (ret >= 0)
        ret = av_dict_set(&meta->native, key, text, join ? AV_DICT_APPEND : 0);
    av_free(text);
    return ret;
}

static int read_comments(AVFormatContext *s, const DSDIFFChunk *chunk)
{
    DSDIFFMetadata *meta = &((DSDIFFDemuxContext *)s->priv_data)->meta;
    AVIOContext *pb = s->pb;
    int ret = 0;

    for (int count = avio_rb16(pb); count > 0 && ret >= 0 && !avio_feof(pb); count--) {
        char key[DSDIFF_KEY_SIZE], time[DSDIFF_KEY_SIZE];
        int year, month, day, hour, minute, type, reference;
        uint32_t size;

        if (bytes_left(s, chunk) < COMMENT_SIZE)
            return damaged(s, chunk);
        ret = ff_dsd_check_limit(s, "number of comments", ++meta->comments, DSDIFF_MAX_COMMENTS);
        if (ret < 0)
            return ret;

        year      = avio_rb16(pb);
        month     = avio_r8(pb);
        day       = avio_r8(pb);
        hour      = avio_r8(pb);
        minute    = avio_r8(pb);
        type      = avio_rb16(pb);
        reference = avio_rb16(pb);
        size      = avio_rb32(pb);

        snprintf(time, sizeof(time), "%04d-%02d-%02d %02d:%02d", year, month, day, hour, minute);
        if (year)
            ret = av_dict_set(&s->streams[0]->metadata, DSDIFF_KEY_COMMENT_TIME, time, 0);
        if (ret >= 0)
            ret = read_tag(s, chunk, size, ff_dsdiff_comment_key(key, type, reference), 1);
        if (size & 1)
            avio_r8(pb);
    }
    return ret;
}

static DSDIFFTime read_time(AVIOContext *pb)
{
    DSDIFFTime time;

    time.seconds  = avio_rb16(pb) * 3600;
    time.seconds += avio_r8(pb) * 60;
    time.seconds += avio_r8(pb);
    time.samples  = avio_rb32(pb);
    return time;
}

static int read_start_time(AVFormatContext *s)
{
    DSDIFFMetadata *meta = &((DSDIFFDemuxContext *)s->priv_data)->meta;
    const DSDIFFTime time = meta->start_time = read_time(s->pb);
    char text[64];

    snprintf(text, sizeof(text), "%02dh:%02dm:%02ds:%"PRId64, (int)(time.seconds / 3600),
             (int)(time.seconds / 60 % 60), (int)(time.seconds % 60), time.samples);
    return av_dict_set(&s->streams[0]->metadata, DSDIFF_KEY_START_TIME, text, 0);
}

static int read_marker(AVFormatContext *s, const DSDIFFChunk *chunk)
{
    DSDIFFMetadata *meta = &((DSDIFFDemuxContext *)s->priv_data)->meta;
    DSDIFFMarker marker = { .order = meta->nb_markers }, *markers;
    int ret = ff_dsd_check_limit(s, "number of markers", ++meta->all_markers, DSDIFF_MAX_MARKERS);

    if (ret < 0)
        return ret;
    if (chunk->size < DSDIFF_MARK_SIZE)
        return damaged(s, chunk);

    marker.time          = read_time(s->pb);
    marker.time.samples += (int32_t)avio_rb32(s->pb);
    marker.type          = avio_rb16(s->pb);
    avio_rb32(s->pb); /* channel and flags */
    if (avio_feof(s->pb) || (marker.type != DSDIFF_TRACK_START && marker.type != DSDIFF_TRACK_STOP))
        return 0;

    markers = av_fast_realloc(meta->markers, &meta->markers_size,
                              (meta->nb_markers + 1) * sizeof(marker));
    if (!markers)
        return AVERROR(ENOMEM);
    meta->markers = markers;
    ret = read_text(s, chunk, avio_rb32(s->pb), &marker.text);
    markers[meta->nb_markers++] = marker;
    return ret;
}

static int read_id3(AVFormatContext *s, const DSDIFFChunk *chunk)
{
    DSDIFFDemuxContext *c = s->priv_data;
    DSDIFFMetadata *meta = &c->meta;
    int ret = ff_dsd_check_limit(s, "number of ID3 chunks", meta->nb_tags + 1, DSDIFF_MAX_ID3_TAGS);

    if (ret < 0 || !chunk->size)
        return ret;
    ret = ff_dsd_read_id3(s, &meta->tags[meta->nb_tags++], chunk->size, &meta->census,
                          !c->streaming);
    return ret > 0 ? damaged(s, chunk) : ret;
}

int ff_dsdiff_read_metadata(AVFormatContext *s, const DSDIFFChunk *chunk)
{
    switch (chunk->id) {
    case ID_ABSS: return read_start_time(s);
    case ID_COMT: return chunk->size < 2 ? 0 : read_comments(s, chunk);
    case ID_MARK: return read_marker(s, chunk);
    case ID_ID3:  return read_id3(s, chunk);
    case ID_EMID: return read_tag(s, chunk, chunk->size, DSDIFF_KEY_EMID, 0);
    case ID_DIAR:
    case ID_DITI:
        return chunk->size <= 4 ? 0 : read_tag(s, chunk, avio_rb32(s->pb),
                                               chunk->id == ID_DIAR ? "artist" : "title", 0);
    /* The text chunks that any IFF file may have */
    case MKTAG('A','N','N','O'):
    case MKTAG('T','E','X','T'): return read_tag(s, chunk, chunk->size, "comment",   0);
    case MKTAG('A','U','T','H'): return read_tag(s, chunk, chunk->size, "artist",    0);
    case MKTAG('N','A','M','E'): return read_tag(s, chunk, chunk->size, "title",     0);
    case MKTAG('(','c',')',' '): return read_tag(s, chunk, chunk->size, "copyright", 0);
    }
    return 0;
}

static int compare_markers(const void *pa, const void *pb)
{
    const DSDIFFMarker *a = pa, *b = pb;

    if (a->position != b->position)
        return FFDIFFSIGN(a->position, b->position);
    /* One track stops before the next starts. */
    return a->type != b->type ? (int)b->type - (int)a->type : a->order - b->order;
}

/** A track runs from its start to the next start or stop, or to the end. */
static int export_tracks(AVFormatContext *s)
{
    DSDIFFDemuxContext *c = s->priv_data;
    DSDIFFMetadata *meta = &c->meta;
    const int64_t duration = s->streams[0]->duration;

    if (!meta->nb_markers)
        return 0;
    for (int i = 0; i < meta->nb_markers; i++) {
        DSDIFFMarker *marker = &meta->markers[i];

        marker->position = FFMAX((marker->time.seconds - meta->start_time.seconds) * c->rate +
                                  marker->time.samples - meta->start_time.samples, 0);
    }
    qsort(meta->markers, meta->nb_markers, sizeof(*meta->markers), compare_markers);

    for (int i = 0; i < meta->nb_markers; i++) {
        const DSDIFFMarker *marker = &meta->markers[i];
        int64_t end = AV_NOPTS_VALUE;

        if (marker->type != DSDIFF_TRACK_START)
            continue;
        if (i + 1 < meta->nb_markers)
            end = marker[1].position;
        else if (duration != AV_NOPTS_VALUE)
            end = FFMAX(FFMIN(duration, DSDIFF_FAR / 2) * 8, marker->position);
        if (!avpriv_new_chapter(s, s->nb_chapters, (AVRational){ 1, c->rate },
                                marker->position, end, marker->text))
            return AVERROR(ENOMEM);
    }
    return 0;
}

/** Markers have the exact times, CHAP frames the full tags: join those that agree. */
static int join_id3_chapters(AVFormatContext *s, const DSDTag *tag)
{
    int ret = 0;

    for (unsigned i = 0; i < s->nb_chapters && i < tag->nb_chapters && ret >= 0; i++) {
        AVChapter *chapter = s->chapters[i];
        int64_t start = av_rescale_q(chapter->start, chapter->time_base, (AVRational){ 1, 1000 });

        if (FFABS(start - tag->chapters[i].start) <= 1)
            ret = av_dict_copy(&chapter->metadata, tag->chapters[i].metadata, 0);
    }
    return ret;
}

/** With a tag for each track, only what they all say holds for the file. */
static int export_album(AVFormatContext *s, const DSDIFFMetadata *meta)
{
    const AVDictionaryEntry *entry = NULL;
    int ret = 0;

    for (int i = 0; i < meta->nb_tags && ret >= 0; i++)
        ret = av_dict_copy(&s->chapters[i]->metadata, meta->tags[i].metadata, 0);

    while (ret >= 0 && (entry = av_dict_iterate(meta->tags[0].metadata, entry))) {
        int common = 1;

        for (int i = 1; i < meta->nb_tags && common; i++) {
            const AVDictionaryEntry *other = av_dict_get(meta->tags[i].metadata, entry->key, NULL, 0);

            common = other && !strcmp(other->value, entry->value);
        }
        if (common)
            ret = av_dict_set(&s->metadata, entry->key, entry->value, 0);
    }
    return ret;
}

int ff_dsdiff_export_metadata(AVFormatContext *s)
{
    const DSDIFFMetadata *meta = &((DSDIFFDemuxContext *)s->priv_data)->meta;
    int ret = av_dict_copy(&s->metadata, meta->native, 0);

    if (ret >= 0 && !s->nb_chapters)
        ret = export_tracks(s);
    if (ret >= 0 && meta->nb_tags > 1 && meta->nb_tags == s->nb_chapters)
        return export_album(s, meta);

    /* ID3 goes before DIIN and COMT, and an earlier tag before a later one. */
    for (int i = meta->nb_tags - 1; i >= 0 && ret >= 0; i--) {
        const DSDTag *tag = &meta->tags[i];

        if ((ret = av_dict_copy(&s->metadata, tag->metadata, 0)) >= 0)
            ret = s->nb_chapters ? join_id3_chapters(s, tag) : ff_dsd_export_id3_chapters(s, tag);
    }
    return ret;
}

void ff_dsdiff_free_metadata(DSDIFFMetadata *meta)
{
    for (int i = 0; i < meta->nb_markers; i++)
        av_freep(&meta->markers[i].text);
    for (int i = 0; i < meta->nb_tags; i++)
        ff_dsd_free_tag(&meta->tags[i]);
    av_freep(&meta->markers);
    av_dict_free(&meta->native);
}
