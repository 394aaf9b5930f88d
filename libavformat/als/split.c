/*
 * MPEG-4 ALS: from a unit to one packet for each frame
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

#include <string.h>

#include "libavutil/mathematics.h"
#include "libavutil/mem.h"
#include "libavcodec/als/format/packet.h"

#include "libavformat/demux.h"
#include "split.h"

/* Frames in a packet; only a stream without random access can have more than 255. */
#define MAX_FRAMES (1 << 20)
/* Bytes of the first packet after a seek, at which it goes out short of its target. */
#define MAX_JOINED (1 << 28)

void ff_als_splitter_init(ALSSplitter *sp, const ALSConfig *config)
{
    ff_als_window_init(&sp->window, NULL, config, 0);
    sp->target = AV_NOPTS_VALUE;
}

void ff_als_splitter_uninit(ALSSplitter *sp)
{
    ff_als_window_uninit(&sp->window);
    av_packet_free(&sp->joined);
}

void ff_als_splitter_seek(ALSSplitter *sp, int64_t timestamp, int flags)
{
    sp->target = flags & AVSEEK_FLAG_ANY ? timestamp : AV_NOPTS_VALUE;
    av_packet_free(&sp->joined);
}

static int join_packet(ALSSplitter *sp, AVPacket *pkt)
{
    int ret;

    if (!sp->joined) {
        if (!(sp->joined = av_packet_clone(pkt)))
            return AVERROR(ENOMEM);
    } else {
        if ((ret = ff_als_extend_packet(sp->joined, pkt)) < 0)
            return ret;
        sp->joined->duration += pkt->duration;
        sp->joined->flags    |= pkt->flags & AV_PKT_FLAG_CORRUPT;
    }
    if (av_sat_add64(pkt->pts, pkt->duration) <= sp->target && sp->joined->size < MAX_JOINED)
        return FFERROR_REDO;
    av_packet_unref(pkt);
    av_packet_move_ref(pkt, sp->joined);
    ff_als_splitter_seek(sp, 0, 0);
    return 0;
}

static int find_ends(ALSWindow *w, const AVPacket *pkt, int first, int64_t samples, int *ends)
{
    ALSSpan span = { .pos = first ? 0 : ff_als_size_field(w->config), .limit = pkt->size, .first = first };

    ff_als_window_show(w, pkt);
    for (; samples > 0; samples -= span.samples, span.first++) {
        int ret;

        span.samples = FFMIN(samples, w->config->frame_length);
        span.exact   = span.samples == samples;
        if ((ret = ff_als_window_scan(w, &span)) < 0)
            return ret;
        *ends++ = span.pos += span.size;
    }
    return 0;
}

/* The first frame keeps the unit's size field, its side data and its key flag. */
static int queue_frames(AVFormatContext *s, const ALSConfig *c, const AVPacket *pkt, int64_t samples, const int *ends)
{
    const AVRational sample = { 1, c->sample_rate }, tick = s->streams[pkt->stream_index]->time_base;
    AVPacket *frame = av_packet_alloc();
    int ret = frame ? av_packet_copy_props(frame, pkt) : AVERROR(ENOMEM), start = 0;

    for (int64_t time = 0; time < samples && ret >= 0; time += c->frame_length, start = *ends++) {
        const int64_t offset = av_rescale_q(time, sample, tick);

        if ((ret = av_grow_packet(frame, *ends - start)) < 0)
            break;
        memcpy(frame->data, pkt->data + start, frame->size);
        frame->stream_index = pkt->stream_index;
        frame->flags        = time ? pkt->flags & ~AV_PKT_FLAG_KEY : pkt->flags;
        frame->pos          = av_sat_add64(pkt->pos, start);
        frame->pts          = av_sat_add64(pkt->pts, offset);
        frame->dts          = av_sat_add64(pkt->dts, offset);
        frame->duration     = av_rescale_q(FFMIN(time + c->frame_length, samples), sample, tick) - offset;
        ret = ff_buffer_packet(s, frame);
    }
    av_packet_free(&frame);
    return ret;
}

static int split_packet(AVFormatContext *s, ALSSplitter *sp, AVPacket *pkt, int first, int64_t samples)
{
    ALSWindow *w = &sp->window;
    const int64_t frame = av_rescale_q(w->config->frame_length, (AVRational){ 1, w->config->sample_rate },
                                       s->streams[pkt->stream_index]->time_base);
    const int64_t frames = (samples - 1) / w->config->frame_length + 1;
    int *ends, ret;

    if (sp->joined || (sp->target >= av_sat_add64(pkt->pts, frame) && pkt->pts >= 0))
        return join_packet(sp, pkt);
    sp->target = AV_NOPTS_VALUE;
    if (frames <= 1 || frames > FFMIN(pkt->size, MAX_FRAMES) || pkt->flags & AV_PKT_FLAG_CORRUPT)
        return 0;
    if (!(ends = av_malloc_array(frames, sizeof(*ends))))
        return AVERROR(ENOMEM);
    if ((ret = find_ends(w, pkt, first, samples, ends)) < 0)
        ret = ff_als_is_fatal(ret) ? ret : 0;
    else if ((ret = queue_frames(s, w->config, pkt, samples, ends)) >= 0)
        ret = FFERROR_REDO;
    av_free(ends);
    return ret;
}

int ff_als_split_packet(AVFormatContext *s, ALSSplitter *sp, AVPacket *pkt, int first, int64_t samples)
{
    const int ret = split_packet(s, sp, pkt, first, samples);

    /* The demuxer has moved on, and avformat_find_stream_info() keeps an error to itself. */
    if (ret < 0 && ret != FFERROR_REDO)
        av_log(s, AV_LOG_ERROR, "A unit is lost, as it could not be made into packets: %s\n", av_err2str(ret));
    return ret;
}
