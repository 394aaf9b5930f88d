/*
 * One track of an album: the option -track of the sacd and dsdiff demuxers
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

#include "libavutil/mathematics.h"
#include "libavutil/mem.h"
#include "libavcodec/dst/packet.h"
#include "input.h"
#include "track.h"

/** A track that starts inside a byte of DSD gets that byte. */
static int64_t chapter_start(const AVFormatContext *s, const AVStream *st, int index)
{
    const AVChapter *chapter = s->chapters[index];

    return av_clip64(av_rescale_q_rnd(chapter->start, chapter->time_base, st->time_base, AV_ROUND_DOWN),
                     0, DSD_MAX_TIME);
}

/** Give one tag's value to another, if that has none. */
static int fall_back(AVDictionary **tags, const char *key, const char *other)
{
    const AVDictionaryEntry *entry = av_dict_get(*tags, other, NULL, 0);

    return entry ? av_dict_set(tags, key, entry->value, AV_DICT_DONT_OVERWRITE) : 0;
}

/** The album's title is not that of a track; its artist is, unless the track names one. */
static int take_tags(AVFormatContext *s, int number)
{
    char text[24];
    int ret;

    snprintf(text, sizeof(text), "%d/%u", number, s->nb_chapters);
    if ((ret = fall_back(&s->metadata, "album", "title")) < 0 ||
        (ret = fall_back(&s->metadata, "album_artist", "artist")) < 0 ||
        (ret = av_dict_set(&s->metadata, "title", NULL, 0)) < 0 ||
        (ret = av_dict_set(&s->metadata, "track", text, 0)) < 0)
        return ret;
    return av_dict_copy(&s->metadata, s->chapters[number - 1]->metadata, 0);
}

static void drop_chapters(AVFormatContext *s)
{
    while (s->nb_chapters) {
        av_dict_free(&s->chapters[--s->nb_chapters]->metadata);
        av_freep(&s->chapters[s->nb_chapters]);
    }
    av_freep(&s->chapters);
}

int ff_dsd_select_track(AVFormatContext *s, AVStream *st, int number, DSDTrack *track)
{
    int ret;

    *track = (DSDTrack){ 0, INT64_MAX };
    if (!number)
        return 0;
    if (number > s->nb_chapters) {
        av_log(s, AV_LOG_ERROR, "There is no track %d: the file marks %u%s\n", number, s->nb_chapters,
               s->pb->seekable & AVIO_SEEKABLE_NORMAL ? "" : " before its sound, and is read from a pipe");
        return AVERROR(EINVAL);
    }

    if (number > 1)
        track->start = chapter_start(s, st, number - 1);
    if (number < s->nb_chapters)
        track->end = chapter_start(s, st, number);
    if (track->end <= track->start || (st->duration != AV_NOPTS_VALUE && st->duration <= track->start)) {
        av_log(s, AV_LOG_ERROR, "Track %d has no audio: %s\n", number, track->end <= track->start ?
               "the next one does not start after it" : "the sound ends before it starts");
        return AVERROR_INVALIDDATA;
    }
    if (st->duration != AV_NOPTS_VALUE)
        st->duration = FFMIN(st->duration, track->end) - track->start;
    else if (track->end != INT64_MAX)
        st->duration = track->end - track->start;
    st->nb_frames = 0;

    ret = take_tags(s, number);
    drop_chapters(s);
    return ret;
}

int ff_dsd_fit_to_track(const AVStream *st, const DSDTrack *track, AVPacket *pkt)
{
    const AVCodecParameters *par = st->codecpar;
    const int is_dst  = par->codec_id == AV_CODEC_ID_DST;
    const int samples = is_dst ? par->sample_rate / DST_FRAME_RATE : pkt->duration;
    const int64_t first = pkt->pts;
    DSDTrim trim = ff_dsd_trim_get(pkt, samples, &(int){ 0 });

    pkt->pts = pkt->dts = first - track->start;
    if (first >= track->start && first + samples <= track->end)
        return 0;
    trim.start = av_clip64(track->start - first, trim.start, samples - trim.end);
    trim.end   = samples - av_clip64(track->end - first, trim.start, samples - trim.end);
    if (!is_dst)
        return ff_dsd_trim_apply(pkt, trim, par, st->time_base);
    pkt->duration = samples - trim.end;
    return ff_dsd_trim_set(pkt, trim);
}
