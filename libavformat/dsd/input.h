/*
 * What the demuxers of DSD share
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

#ifndef AVFORMAT_DSD_INPUT_H
#define AVFORMAT_DSD_INPUT_H

#include <stdarg.h>
#include <string.h>

#include "libavcodec/defs.h"
#include "libavcodec/dst/trim.h"
#include "libavformat/avformat.h"

/** Later than any sample. Times are clipped to it, so that positions cannot overflow. */
#define DSD_MAX_TIME (INT64_C(1) << 50)

/** A time in samples of the first stream; stream_index tells its unit, as in a seek. */
static inline int64_t ff_dsd_seek_time(const AVFormatContext *s, int stream_index, int64_t ts,
                                       enum AVRounding rounding)
{
    return av_rescale_q_rnd(ts, stream_index < 0 ? AV_TIME_BASE_Q : s->streams[stream_index]->time_base,
                            s->streams[0]->time_base, rounding | AV_ROUND_PASS_MINMAX);
}

/** The last sample of the longest stream of audio. */
static inline int64_t ff_dsd_last_sample(const AVFormatContext *s)
{
    int64_t duration = 1;

    for (unsigned i = 0; i < s->nb_streams; i++)
        if (s->streams[i]->codecpar->codec_type == AVMEDIA_TYPE_AUDIO)
            duration = FFMAX(duration, s->streams[i]->duration);
    return s->streams[0]->duration == AV_NOPTS_VALUE ? DSD_MAX_TIME : duration - 1;
}

/**
 * Choose where avformat_seek_file() goes, in sound that can be entered at every
 * multiple of step: to the point at or before ts, else to the next.
 *
 * @param origin the sample of the sound that is at time 0, and is a point too
 * @return the sample of the sound, or AVERROR(ERANGE) if there is no point within the bounds
 */
static inline int64_t ff_dsd_seek_point(const AVFormatContext *s, int stream_index, int64_t min_ts,
                                        int64_t ts, int64_t max_ts, int step, int64_t origin)
{
    const int64_t last = ff_dsd_last_sample(s);
    int64_t point;

    /* Rounding must not leave the bounds without the time that lay between them. */
    ts     = ff_dsd_seek_time(s, stream_index, ts, AV_ROUND_NEAR_INF);
    min_ts = FFMIN(ts, ff_dsd_seek_time(s, stream_index, min_ts, AV_ROUND_UP));
    max_ts = FFMAX(ts, ff_dsd_seek_time(s, stream_index, max_ts, AV_ROUND_DOWN));

    point = (origin + av_clip64(ts, 0, last)) / step * step - origin;
    point = FFMAX(point, 0) < min_ts ? point + step : FFMAX(point, 0);
    return point < min_ts || point > FFMIN(max_ts, last) ? AVERROR(ERANGE) : origin + point;
}

/** The same for av_seek_frame(), which has a direction in place of bounds. */
static inline int64_t ff_dsd_seek_packet(const AVFormatContext *s, int stream_index, int64_t ts,
                                         int flags, int step, int64_t origin)
{
    ts = FFMAX(ff_dsd_seek_time(s, stream_index, ts, AV_ROUND_NEAR_INF), 0);
    return ff_dsd_seek_point(s, 0, flags & AVSEEK_FLAG_BACKWARD ? INT64_MIN : ts, ts, INT64_MAX, step, origin);
}

/**
 * Log damage that can be survived.
 *
 * @return 0, or AVERROR_INVALIDDATA under AV_EF_EXPLODE
 */
static inline av_printf_format(2, 3) int ff_dsd_damage(AVFormatContext *s, const char *format, ...)
{
    va_list args;

    va_start(args, format);
    av_vlog(s, AV_LOG_ERROR, format, args);
    va_end(args);
    return s->error_recognition & AV_EF_EXPLODE ? AVERROR_INVALIDDATA : 0;
}

/**
 * What reading returns when the sound ends early, once that has been logged.
 * A player tries again after an error, so it gets one only if it has asked.
 */
static inline int ff_dsd_early_end(const AVFormatContext *s)
{
    return s->error_recognition & AV_EF_EXPLODE ? AVERROR_INVALIDDATA : AVERROR_EOF;
}

/** The name of FFmpeg's demuxer whose files one of ours has taken over, or NULL. */
static inline const char *ff_dsd_replaced_demuxer(const AVInputFormat *format)
{
    return strcmp(format->name, "dsdiff") ? NULL : "iff";
}

#endif /* AVFORMAT_DSD_INPUT_H */
