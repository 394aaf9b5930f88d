/*
 * DSDIFF muxer: tags, comments and markers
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
 * The ID3 chunk holds every tag. Those for which DSDIFF has a field are written
 * there as well, for programs that keep to the specification.
 */

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "libavutil/common.h"
#include "libavutil/mathematics.h"
#include "libavutil/mem.h"
#include "libavformat/avio_internal.h"
#include "dsdiff.h"
#include "dsdiffenc.h"
#include "output.h"

#define MAX_SECONDS (UINT16_MAX * 3600 + 3599)

typedef struct MetadataWriter {
    AVFormatContext *s;
    AVIOContext     *pb;
    const AVStream  *audio;
    int              rate;      ///< of one-bit samples
    int64_t          text_size; ///< so far, to keep within DSDIFF_MAX_TEXT
    int              error;
} MetadataWriter;

int64_t ff_dsdiff_start_chunk(AVIOContext *pb, uint32_t id)
{
    avio_wl32(pb, id);
    avio_wb64(pb, 0);
    return avio_tell(pb);
}

void ff_dsdiff_end_chunk(AVIOContext *pb, int64_t data)
{
    const int64_t end = avio_tell(pb);

    avio_seek(pb, data - 8, SEEK_SET);
    avio_wb64(pb, end - data);
    avio_seek(pb, end, SEEK_SET);
    ffio_fill(pb, 0, (end - data) & 1);
}

static const char *find_tag(const AVDictionary *metadata, const char *key)
{
    const AVDictionaryEntry *entry = av_dict_get(metadata, key, NULL, 0);

    return entry ? entry->value : "";
}

/** Convert valid UTF-8 in place; return 0 on meeting a character that ISO 8859-1 lacks. */
static int to_latin1(uint8_t *text)
{
    uint8_t *out = text;

    for (; *text; text++) {
        if (*text > 0xC3)
            return 0;
        if (*text & 0x80) {
            *out++ = text[0] << 6 | (text[1] & 0x3F);
            text++;
        } else {
            *out++ = *text;
        }
    }
    *out = 0;
    return 1;
}

/**
 * Write text as ISO 8859-1. What that cannot express, or what would then be
 * taken for UTF-8 on reading, stays UTF-8.
 *
 * @param counted precede it with its length
 * @return that length
 */
static int write_text(MetadataWriter *w, const char *text, int counted)
{
    char *latin1 = NULL;
    size_t size;

    if (ff_text_is_utf8(text)) {
        if (!(latin1 = av_strdup(text)))
            w->error = AVERROR(ENOMEM);
        else if (to_latin1(latin1) && !ff_text_is_utf8(latin1))
            text = latin1;
    }
    size = strlen(text);
    if (size > DSDIFF_MAX_TEXT - w->text_size) {
        av_log(w->s, AV_LOG_WARNING, "A text of %zu bytes is left out of DIIN and COMT, which "
               "are limited to %d\n", size, DSDIFF_MAX_TEXT);
        size = 0;
    }
    w->text_size += size;

    if (counted)
        avio_wb32(w->pb, size);
    avio_write(w->pb, text, size);
    av_free(latin1);
    return size;
}

static void write_text_chunk(MetadataWriter *w, uint32_t id, const char *text)
{
    if (*text) {
        int64_t data = ff_dsdiff_start_chunk(w->pb, id);

        write_text(w, text, id != ID_EMID);
        ff_dsdiff_end_chunk(w->pb, data);
    }
}

/** @return the stream's start time in one-bit samples, or -1 if it has none */
static int64_t start_time(const AVStream *audio)
{
    const int64_t rate = audio->codecpar->sample_rate * INT64_C(8);
    unsigned hours, minutes, seconds, samples;

    if (sscanf(find_tag(audio->metadata, DSDIFF_KEY_START_TIME), "%5uh:%2um:%2us:%9u",
               &hours, &minutes, &seconds, &samples) != 4 ||
        hours > UINT16_MAX || minutes > 59 || seconds > 59 || samples >= rate)
        return -1;
    return (hours * 3600 + minutes * 60 + seconds) * rate + samples;
}

static void write_time(AVIOContext *pb, int64_t time, int rate)
{
    const int seconds = FFMIN(time / rate, MAX_SECONDS);

    avio_wb16(pb, seconds / 3600);
    avio_w8(pb, seconds / 60 % 60);
    avio_w8(pb, seconds % 60);
    avio_wb32(pb, time % rate);
}

void ff_dsdiff_write_start_time(AVFormatContext *s, AVIOContext *pb)
{
    const AVStream *audio = ((DSDMuxContext *)s->priv_data)->audio;
    const int64_t time = start_time(audio);

    if (time >= 0) {
        int64_t data = ff_dsdiff_start_chunk(pb, ID_ABSS);

        write_time(pb, time, audio->codecpar->sample_rate * 8);
        ff_dsdiff_end_chunk(pb, data);
    }
}

static int64_t marker_time(const MetadataWriter *w, int64_t time, AVRational time_base)
{
    time = av_rescale_q(time, time_base, (AVRational){ 1, w->rate });
    return av_clip64(time, 0, (int64_t)MAX_SECONDS * w->rate) + FFMAX(start_time(w->audio), 0);
}

static void write_marker(MetadataWriter *w, enum DSDIFFMarkerType type, int64_t time,
                         const char *text)
{
    const int64_t data = ff_dsdiff_start_chunk(w->pb, ID_MARK);

    write_time(w->pb, time, w->rate);
    avio_wb32(w->pb, 0); /* offset */
    avio_wb16(w->pb, type);
    avio_wb32(w->pb, 0); /* all channels, no flags */
    write_text(w, text, 1);
    ff_dsdiff_end_chunk(w->pb, data);
}

static void write_markers(MetadataWriter *w)
{
    for (unsigned i = 0; i < w->s->nb_chapters; i++) {
        const AVChapter *chapter = w->s->chapters[i];
        const AVChapter *next    = i + 1 < w->s->nb_chapters ? w->s->chapters[i + 1] : NULL;
        const int64_t start      = marker_time(w, chapter->start, chapter->time_base);
        const int64_t end        = marker_time(w, chapter->end,   chapter->time_base);
        const int64_t next_start = next ? marker_time(w, next->start, next->time_base) : 0;

        write_marker(w, DSDIFF_TRACK_START, start, find_tag(chapter->metadata, "title"));
        /* The start of the next track ends this one too. */
        if (end > start && (next_start < start || next_start > end || !next))
            write_marker(w, DSDIFF_TRACK_STOP, end, "");
    }
}

static void write_master_info(MetadataWriter *w)
{
    const char *id     = find_tag(w->s->metadata, DSDIFF_KEY_EMID);
    const char *artist = find_tag(w->s->metadata, "artist");
    const char *title  = find_tag(w->s->metadata, "title");
    int64_t data;

    if (!*id && !*artist && !*title && !w->s->nb_chapters)
        return;
    data = ff_dsdiff_start_chunk(w->pb, ID_DIIN);
    write_text_chunk(w, ID_EMID, id);
    write_markers(w);
    write_text_chunk(w, ID_DIAR, artist);
    write_text_chunk(w, ID_DITI, title);
    ff_dsdiff_end_chunk(w->pb, data);
}

static void write_comments(MetadataWriter *w)
{
    const AVDictionaryEntry *entry = NULL;
    unsigned year, month, day, hour, minute;
    int count = 0, type, reference;
    int64_t data;

    while ((entry = av_dict_iterate(w->s->metadata, entry)))
        count += ff_dsdiff_comment_type(entry->key, &type, &reference);
    if (!(count = FFMIN(count, DSDIFF_MAX_COMMENTS)))
        return;
    if (sscanf(find_tag(w->audio->metadata, DSDIFF_KEY_COMMENT_TIME), "%4u-%2u-%2u %2u:%2u",
               &year, &month, &day, &hour, &minute) != 5)
        year = month = day = hour = minute = 0;

    data = ff_dsdiff_start_chunk(w->pb, ID_COMT);
    avio_wb16(w->pb, count);
    while (count && (entry = av_dict_iterate(w->s->metadata, entry))) {
        if (!ff_dsdiff_comment_type(entry->key, &type, &reference))
            continue;
        avio_wb16(w->pb, year & 0xFFFF);
        avio_wb32(w->pb, MKBETAG(month & 0xFF, day & 0xFF, hour & 0xFF, minute & 0xFF));
        avio_wb16(w->pb, type);
        avio_wb16(w->pb, reference);
        ffio_fill(w->pb, 0, write_text(w, entry->value, 1) & 1);
        count--;
    }
    ff_dsdiff_end_chunk(w->pb, data);
}

static int write_id3(MetadataWriter *w)
{
    AVIOContext *tag = NULL;
    int ret = avio_open_dyn_buf(&tag);

    if (ret >= 0 && (ret = ff_dsd_mux_write_id3(w->s, tag)) >= 0 && avio_tell(tag)) {
        int64_t data = ff_dsdiff_start_chunk(w->pb, ID_ID3);

        ret = ff_dsd_mux_append(w->pb, tag);
        ff_dsdiff_end_chunk(w->pb, data);
    }
    ffio_free_dyn_buf(&tag);
    return ret;
}

int ff_dsdiff_write_metadata(AVFormatContext *s, AVIOContext *pb)
{
    const AVStream *audio = ((DSDMuxContext *)s->priv_data)->audio;
    MetadataWriter w = { .s = s, .pb = pb, .audio = audio, .rate = audio->codecpar->sample_rate * 8 };

    write_master_info(&w);
    write_comments(&w);
    if (w.error >= 0)
        w.error = write_id3(&w);
    avio_flush(pb);
    return w.error < 0 ? w.error : pb->error;
}
