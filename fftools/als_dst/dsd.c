/*
 * Hooks of the ffmpeg command for DSD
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

#include "libavcodec/dst/trim.h"

#include "fftools/ffmpeg.h"
#include "dsd.h"

/** This sees through the segment muxer too. */
static int holds_only_dsd(const AVFormatContext *oc)
{
    return ff_dsd_is_codec(av_guess_codec(oc->oformat, NULL, oc->url, NULL, AVMEDIA_TYPE_AUDIO));
}

/** @return the name of an option that would change the audio, or NULL */
static const char *change_asked_for(const OptionsContext *o, AVFormatContext *oc, OutputStream *ost)
{
    const AVCodecParameters *par = ost->ist->par;
    const char *filter = NULL, *format = NULL, *layout = NULL, *pad = NULL;
    int rate = par->sample_rate, channels = par->ch_layout.nb_channels;

    opt_match_per_stream_str(ost, &o->filters,           oc, ost->st, &filter);
    opt_match_per_stream_str(ost, &o->sample_fmts,       oc, ost->st, &format);
    opt_match_per_stream_str(ost, &o->audio_ch_layouts,  oc, ost->st, &layout);
    opt_match_per_stream_str(ost, &o->apad,              oc, ost->st, &pad);
    opt_match_per_stream_int(ost, &o->audio_sample_rate, oc, ost->st, &rate);
    opt_match_per_stream_int(ost, &o->audio_channels,    oc, ost->st, &channels);
    return filter ? "-af" : format ? "-sample_fmt" : layout ? "-ch_layout" : pad ? "-apad" :
           rate != par->sample_rate ? "-ar" : channels != par->ch_layout.nb_channels ? "-ac" : NULL;
}

int als_dst_choose_dsd_codec(const OptionsContext *o, AVFormatContext *oc, OutputStream *ost,
                             const char **codec)
{
    const char *change;

    ost->to_dsd = holds_only_dsd(oc);
    if (*codec || ost->type != AVMEDIA_TYPE_AUDIO || !ost->to_dsd)
        return 0;
    if (ost->ist && !ff_dsd_is_codec(ost->ist->par->codec_id)) {
        av_log(ost, AV_LOG_FATAL, "This format holds only DSD, and there is no encoder to make "
               "that from %s\n", avcodec_get_name(ost->ist->par->codec_id));
        return AVERROR(EINVAL);
    }
    if ((change = ost->ist ? change_asked_for(o, oc, ost) : "-filter_complex")) {
        av_log(ost, AV_LOG_FATAL, "DSD is copied bit for bit, so %s cannot be applied: filters "
               "work on PCM, and there is no encoder from PCM to DSD\n", change);
        return AVERROR(EINVAL);
    }
    *codec = "copy";
    return 0;
}

/** Behind a complex filtergraph the source is not known, unless all the audio is DSD. */
static int comes_from_dsd(const OutputStream *ost)
{
    int found = 0;

    if (ost->ist)
        return ff_dsd_is_codec(ost->ist->par->codec_id);
    for (InputStream *ist = ist_iter(NULL); ist; ist = ist_iter(ist)) {
        if (ff_dsd_is_codec(ist->par->codec_id))
            found = 1;
        else if (ist->par->codec_type == AVMEDIA_TYPE_AUDIO)
            return 0;
    }
    return found;
}

void als_dst_choose_pcm_depth(OutputStream *ost, AVCodecContext *enc)
{
    if (enc->codec_id != AV_CODEC_ID_MP4ALS || !comes_from_dsd(ost))
        return;
    if (enc->sample_fmt == AV_SAMPLE_FMT_NONE) {
        enc->sample_fmt = AV_SAMPLE_FMT_S32;
        if (!ost->bits_per_raw_sample)
            ost->bits_per_raw_sample = 24;
    }
    if (av_get_packed_sample_fmt(enc->sample_fmt) == AV_SAMPLE_FMT_S32 &&
        ost->bits_per_raw_sample > 0 && ost->bits_per_raw_sample < 32)
        ost->bits_to_round = 32 - ost->bits_per_raw_sample;
}

int als_dst_round_pcm(const OutputStream *ost, AVFrame *frame)
{
    const uint32_t step = 1U << ost->bits_to_round;
    int planes, count, ret;

    if (!frame || !ost->bits_to_round)
        return 0;
    if ((ret = av_frame_make_writable(frame)) < 0)
        return ret;
    planes = av_sample_fmt_is_planar(frame->format) ? frame->ch_layout.nb_channels : 1;
    count  = frame->nb_samples * frame->ch_layout.nb_channels / planes;
    for (int p = 0; p < planes; p++) {
        int32_t *samples = (int32_t *)frame->extended_data[p];

        for (int i = 0; i < count; i++)
            samples[i] = av_sat_add32(samples[i], step / 2) & -step;
    }
    return 0;
}
