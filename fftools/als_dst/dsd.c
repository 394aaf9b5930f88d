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

#include "libavutil/avstring.h"
#include <stdlib.h>

#include "libavutil/opt.h"
#include "libavcodec/dst/trim.h"
#include "libavformat/dsd/id3frame.h"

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

int als_dst_threads_asked_for(const OptionsContext *o)
{
    const AVDictionaryEntry *threads = av_dict_get(o->g->codec_opts, "threads", NULL, AV_DICT_IGNORE_SUFFIX);

    return threads ? av_clip64(strtoll(threads->value, NULL, 10), 0, INT_MAX) : -1;
}

/** The muxer's filters stand in for both the decoder and the encoder, and so take the options of either. */
static void pass_options_to_muxer(const OptionsContext *o, AVFormatContext *oc, const InputFile *in)
{
    const int threads = als_dst_threads_asked_for(o);

    oc->error_recognition |= in->ctx->error_recognition;
    av_opt_set_int(oc->priv_data, "threads", threads >= 0 ? threads : FFMAX(in->threads, 0), 0);
}

int als_dst_choose_dsd_codec(const OptionsContext *o, AVFormatContext *oc, OutputStream *ost,
                             const char **codec)
{
    const char *change;

    ost->to_dsd = holds_only_dsd(oc);
    if (ost->to_dsd && ost->ist && ost->type == AVMEDIA_TYPE_AUDIO)
        pass_options_to_muxer(o, oc, ost->ist->file);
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

static int drop_frames(AVDictionary **metadata)
{
    const AVDictionaryEntry *entry;
    int ret = 0;

    while (ret >= 0 && (entry = av_dict_get(*metadata, ID3_PREFIX, NULL, AV_DICT_IGNORE_SUFFIX)))
        ret = av_dict_set(metadata, entry->key, NULL, 0);
    return ret;
}

int als_dst_drop_id3_frames(AVFormatContext *oc)
{
    int ret, from_dsd = 0;

    for (InputStream *ist = ist_iter(NULL); ist; ist = ist_iter(ist))
        from_dsd |= ff_dsd_is_codec(ist->par->codec_id);
    if (!from_dsd || holds_only_dsd(oc) || av_match_name(oc->oformat->name, "ffmetadata,tee"))
        return 0;
    ret = drop_frames(&oc->metadata);
    for (unsigned i = 0; i < oc->nb_streams && ret >= 0; i++)
        ret = drop_frames(&oc->streams[i]->metadata);
    for (unsigned i = 0; i < oc->nb_chapters && ret >= 0; i++)
        ret = drop_frames(&oc->chapters[i]->metadata);
    return ret;
}
