/*
 * Packets of DSD and DST that are only partly audio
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

#ifndef AVCODEC_DST_TRIM_H
#define AVCODEC_DST_TRIM_H

/**
 * @file
 * The last DST frame of a stream is filled up with silence, and a cut may fall
 * inside any packet. AV_PKT_DATA_SKIP_SAMPLES and AV_PKT_FLAG_DISCARD tell that,
 * as they do to a decoder; a packet's duration is never relied on. Its time is
 * that of its first sample, skipped or not.
 */

#include <string.h>

#include "libavutil/common.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/mathematics.h"

#include "libavcodec/codec_par.h"
#include "libavcodec/packet.h"

#define SKIP_SAMPLES_SIZE 10

/** The samples to leave out of a packet. Together they never exceed its own. */
typedef struct DSDTrim {
    int start, end;
} DSDTrim;

/** Tell whether a codec is DST or a packing of plain DSD. */
static inline int ff_dsd_is_codec(enum AVCodecID id)
{
    return id == AV_CODEC_ID_DST      ||
           id == AV_CODEC_ID_DSD_MSBF || id == AV_CODEC_ID_DSD_MSBF_PLANAR ||
           id == AV_CODEC_ID_DSD_LSBF || id == AV_CODEC_ID_DSD_LSBF_PLANAR;
}

/**
 * @param samples      in the whole packet
 * @param[in,out] skip what earlier packets have left to be skipped; 0 at first
 */
static inline DSDTrim ff_dsd_trim_get(const AVPacket *pkt, int samples, int *skip)
{
    size_t size;
    const uint8_t *data = av_packet_get_side_data(pkt, AV_PKT_DATA_SKIP_SAMPLES, &size);
    DSDTrim trim = { 0 };

    if (size >= SKIP_SAMPLES_SIZE) {
        *skip    = FFMAX(*skip, (int32_t)AV_RL32(data));
        trim.end = (int32_t)AV_RL32(data + 4);
    }
    trim.start = pkt->flags & AV_PKT_FLAG_DISCARD ? samples : FFMIN(*skip, samples);
    trim.end   = av_clip(trim.end, 0, samples - trim.start);
    *skip      = FFMAX(*skip - samples, 0);
    return trim;
}

/** Replace what a packet says is to be left out. */
static inline int ff_dsd_trim_set(AVPacket *pkt, DSDTrim trim)
{
    uint8_t *data;

    av_packet_side_data_remove(pkt->side_data, &pkt->side_data_elems, AV_PKT_DATA_SKIP_SAMPLES);
    if (!trim.start && !trim.end)
        return 0;
    if (!(data = av_packet_new_side_data(pkt, AV_PKT_DATA_SKIP_SAMPLES, SKIP_SAMPLES_SIZE)))
        return AVERROR(ENOMEM);
    AV_WL32(data,     trim.start);
    AV_WL32(data + 4, trim.end);
    return 0;
}

/** Take the samples out of a packet of plain DSD, and move its times to match. */
static inline int ff_dsd_trim_apply(AVPacket *pkt, DSDTrim trim, const AVCodecParameters *par,
                                    AVRational time_base)
{
    const int channels = par->ch_layout.nb_channels, samples = pkt->size / channels;
    const int planes   = par->codec_id == AV_CODEC_ID_DSD_MSBF_PLANAR ||
                         par->codec_id == AV_CODEC_ID_DSD_LSBF_PLANAR ? channels : 1;
    const int width    = channels / planes, kept = samples - trim.start - trim.end;
    int ret;

    av_packet_side_data_remove(pkt->side_data, &pkt->side_data_elems, AV_PKT_DATA_SKIP_SAMPLES);
    if (kept == samples)
        return 0;
    if ((ret = av_packet_make_writable(pkt)) < 0)
        return ret;
    for (int p = 0; p < planes; p++)
        memmove(pkt->data + p * kept, pkt->data + p * samples + trim.start * width, kept * width);
    av_shrink_packet(pkt, kept * channels);

    if (time_base.num > 0 && par->sample_rate > 0) {
        const AVRational sample = { 1, par->sample_rate };

        if (pkt->pts != AV_NOPTS_VALUE)
            pkt->pts = pkt->dts = av_sat_add64(pkt->pts, av_rescale_q(trim.start, sample, time_base));
        pkt->duration = av_rescale_q(kept, sample, time_base);
    }
    return 0;
}

#endif /* AVCODEC_DST_TRIM_H */
