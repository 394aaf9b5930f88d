/*
 * The ffmpeg command: exact cuts in copies of DSD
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
 * The command cuts a copy between packets. Here plain DSD is cut at the sample,
 * and a DST frame is marked for a filter or a muxer to do that. Each time is
 * rounded on the input's own clock, so that parts meet however they were asked for.
 */

#include "libavutil/avstring.h"
#include "libavcodec/dst/packet.h"
#include "libavcodec/dst/trim.h"

#include "fftools/ffmpeg.h"
#include "dsd.h"

/* In microseconds: the 16 samples that fill the filter from DSD to PCM, at any usual rate */
#define PREROLL 200

/* FFmpeg's own demuxers of DSD are left to behave as they always have. */
static int is_our_dsd(const AVFormatContext *ic, const AVCodecParameters *par)
{
    return ff_dsd_is_codec(par->codec_id) && !av_match_name(ic->iformat->name, "iff,wsd");
}

static int has_our_dsd(const AVFormatContext *ic)
{
    for (unsigned i = 0; i < ic->nb_streams; i++)
        if (is_our_dsd(ic, ic->streams[i]->codecpar))
            return 1;
    return 0;
}

int64_t als_dst_seek_preroll(const AVFormatContext *ic, const OptionsContext *o, int64_t timestamp)
{
    return o->accurate_seek && has_our_dsd(ic) ? av_clip64(timestamp, 0, PREROLL) : 0;
}

void als_dst_open_dsd_input(InputFile *f, const OptionsContext *o, int64_t timestamp,
                            int64_t recording_time)
{
    f->threads   = als_dst_threads_asked_for(o);
    f->cut_start = f->start_time != AV_NOPTS_VALUE && o->accurate_seek ? timestamp : INT64_MIN;
    f->cut_end   = recording_time != INT64_MAX ? av_sat_add64(timestamp, recording_time) : INT64_MAX;
    /* Otherwise a file that is cut short just ends. */
    if (exit_on_error && has_our_dsd(f->ctx))
        f->ctx->error_recognition |= AV_EF_EXPLODE;
}

int als_dst_cuts_exactly(const InputStream *ist, const OutputStream *ost)
{
    const AVCodecParameters *par = ist->par;

    return par->ch_layout.nb_channels > 0 && par->sample_rate >= DST_FRAME_RATE &&
           (is_our_dsd(ist->file->ctx, par) || (ost && ost->to_dsd && ff_dsd_is_codec(par->codec_id)));
}

/** Turn a time on the input's own clock into the sample that packets now give for it. */
static int64_t to_sample(const InputStream *ist, int64_t time)
{
    const int rate = ist->par->sample_rate;

    if (time == INT64_MIN || time == INT64_MAX)
        return time;
    return av_sat_add64(av_rescale(time, rate, AV_TIME_BASE),
                        av_rescale(ist->file->ts_offset, rate, AV_TIME_BASE));
}

/** Narrow a packet's trim to the input's and the output's times; AVERROR_EOF if it is past them. */
static int narrow(const OutputFile *of, OutputStream *ost, int64_t first, int samples, DSDTrim *trim)
{
    const InputStream *ist = ost->ist;
    const InputFile *f = ist->file;
    const int64_t zero = av_sat_sub64(of->start_time == AV_NOPTS_VALUE ? 0 : of->start_time, f->ts_offset);
    int64_t start = f->cut_start, end = f->cut_end;

    if (of->start_time != AV_NOPTS_VALUE)
        start = FFMAX(start, zero);
    if (of->recording_time != INT64_MAX)
        end = FFMIN(end, av_sat_add64(zero, of->recording_time));
    start = av_sat_sub64(to_sample(ist, start), first);
    end   = av_sat_sub64(to_sample(ist, end),   first);
    if (end <= 0)
        return AVERROR_EOF;
    /* Times may go back later on, as under -stream_loop. */
    if (!ost->dsd_started)
        trim->start = av_clip64(start, trim->start, samples - trim->end);
    ost->dsd_started |= start < samples;
    trim->end   = samples - av_clip64(end, trim->start, samples - trim->end);
    return 0;
}

int als_dst_cut_packet(const OutputFile *of, OutputStream *ost, AVPacket *pkt)
{
    const AVCodecParameters *par = ost->ist->par;
    const AVRational sample = { 1, par->sample_rate };
    const int coded   = par->codec_id == AV_CODEC_ID_DST;
    const int samples = coded ? par->sample_rate / DST_FRAME_RATE : pkt->size / par->ch_layout.nb_channels;
    DSDTrim trim = ff_dsd_trim_get(pkt, samples, &ost->dsd_skip);
    int ret;

    if (pkt->dts != AV_NOPTS_VALUE) {
        ret = narrow(of, ost, av_rescale_q(pkt->dts, pkt->time_base, sample), samples, &trim);
        if (ret < 0)
            return ret;
        if (of->start_time != AV_NOPTS_VALUE) {
            const int64_t zero = to_sample(ost->ist, av_sat_sub64(of->start_time, ost->ist->file->ts_offset));

            pkt->dts = av_sat_sub64(pkt->dts, av_rescale_q(zero, sample, pkt->time_base));
        }
        pkt->pts = pkt->dts;
    }
    if (trim.start + trim.end == samples)
        return AVERROR(EAGAIN);
    if (!coded)
        return ff_dsd_trim_apply(pkt, trim, par, pkt->time_base);
    pkt->duration = av_rescale_q(samples - trim.end, sample, pkt->time_base);
    return ff_dsd_trim_set(pkt, trim);
}
