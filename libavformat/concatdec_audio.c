/*
 * The concat demuxer: lossless audio whose frames do not describe themselves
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

#include "libavcodec/dst/trim.h"

#include "concatdec_audio.h"

static int is_checked(enum AVCodecID id)
{
    return id == AV_CODEC_ID_MP4ALS || ff_dsd_is_codec(id) ||
           (id >= AV_CODEC_ID_PCM_S16LE && id < AV_CODEC_ID_ADPCM_IMA_QT);
}

static const char *obstacle(const AVCodecParameters *first, const AVCodecParameters *par)
{
    if (par->codec_id != first->codec_id)
        return "another codec or sample format";
    if (par->sample_rate != first->sample_rate)
        return "another sample rate";
    if (par->ch_layout.nb_channels != first->ch_layout.nb_channels)
        return "other channels";
    if (par->codec_id != AV_CODEC_ID_MP4ALS)
        return NULL;

    /* These would decode well, but programs convert all audio to the format of the first. */
    if (par->ch_layout.order != AV_CHANNEL_ORDER_UNSPEC && first->ch_layout.order != AV_CHANNEL_ORDER_UNSPEC &&
        av_channel_layout_compare(&par->ch_layout, &first->ch_layout))
        return "other channels";
    if (par->format == AV_SAMPLE_FMT_FLT ? first->format != AV_SAMPLE_FMT_FLT :
        par->bits_per_raw_sample > (first->format == AV_SAMPLE_FMT_FLT ? 24 : first->bits_per_raw_sample))
        return "a greater depth";
    return NULL;
}

int ff_concat_audio_packet(AVFormatContext *s, const AVStream *out, AVStream *in, AVPacket *pkt)
{
    const AVCodecParameters *par = in->codecpar;
    const char *why;
    uint8_t *header;
    int begun;

    /* A script may declare streams, and leave their parameters out. */
    if (!out->codecpar->sample_rate || (!is_checked(par->codec_id) && !is_checked(out->codecpar->codec_id)))
        return 0;
    /* The mark goes with the file, which is opened anew after a seek. Nobody else sees its tags. */
    begun = !!av_dict_get(in->metadata, "concat_begun", NULL, 0);
    if (!begun && av_dict_set(&in->metadata, "concat_begun", "1", 0) < 0)
        return AVERROR(ENOMEM);

    if ((why = obstacle(out->codecpar, par))) {
        if (begun)
            return AVERROR_EOF;
        av_log(s, AV_LOG_ERROR, "Cannot join a file that has %s than the first; convert it, "
               "or use the concat filter\n", why);
        return AVERROR_INPUT_CHANGED;
    }
    if (par->codec_id != AV_CODEC_ID_MP4ALS)
        return 0;

    av_packet_rescale_ts(pkt, in->time_base, out->time_base);
    if (begun || av_packet_get_side_data(pkt, AV_PKT_DATA_NEW_EXTRADATA, NULL) || !par->extradata_size)
        return 0;
    if (!(header = av_packet_new_side_data(pkt, AV_PKT_DATA_NEW_EXTRADATA, par->extradata_size)))
        return AVERROR(ENOMEM);
    memcpy(header, par->extradata, par->extradata_size);
    return 0;
}
