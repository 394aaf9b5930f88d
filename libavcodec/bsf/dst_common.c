/*
 * What the two DST bitstream filters share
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

#include "libavutil/log.h"
#include "libavutil/mem.h"
#include "libavutil/reverse.h"

#include "libavcodec/bsf_internal.h"

#include "libavcodec/dst/packet.h"
#include "libavcodec/dst/trim.h"
#include "dst_common.h"

const enum AVCodecID ff_dst_bsf_codec_ids[] = {
    AV_CODEC_ID_DST,
    AV_CODEC_ID_DSD_MSBF,        AV_CODEC_ID_DSD_LSBF,
    AV_CODEC_ID_DSD_MSBF_PLANAR, AV_CODEC_ID_DSD_LSBF_PLANAR,
    AV_CODEC_ID_NONE,
};

av_cold void ff_dst_bsf_set_output(AVBSFContext *ctx, enum AVCodecID id)
{
    AVCodecParameters *par = ctx->par_out;
    const int channels = par->ch_layout.nb_channels, plain = id != AV_CODEC_ID_DST;

    par->codec_id              = id;
    par->codec_tag             = 0;
    par->bits_per_coded_sample = plain ? 8 : 0;
    par->block_align           = plain ? channels : 0;
    par->bit_rate              = plain ? INT64_C(8) * channels * par->sample_rate : 0;
    par->frame_size            = plain ? 0 : par->sample_rate / DST_FRAME_RATE;
    par->extradata_size        = 0;
    av_freep(&par->extradata);
}

static int interleave(AVBSFContext *ctx, AVPacket *pkt)
{
    const int channels = ctx->par_in->ch_layout.nb_channels, bytes = pkt->size / channels;
    const uint8_t *src = pkt->data;
    AVBufferRef *buf;

    if (pkt->size % channels) {
        av_log(ctx, AV_LOG_ERROR, "A planar packet of %d bytes cannot hold %d channels\n",
               pkt->size, channels);
        return AVERROR_INVALIDDATA;
    }
    buf = av_buffer_allocz((size_t)pkt->size + AV_INPUT_BUFFER_PADDING_SIZE);
    if (!buf)
        return AVERROR(ENOMEM);

    for (int ch = 0; ch < channels; ch++) {
        uint8_t *dst = buf->data + ch;

        for (int i = 0; i < bytes; i++)
            dst[(ptrdiff_t)i * channels] = *src++;
    }
    av_buffer_unref(&pkt->buf);
    pkt->buf  = buf;
    pkt->data = buf->data;
    return 0;
}

static int reverse_bits(AVPacket *pkt)
{
    int ret = av_packet_make_writable(pkt);

    if (ret < 0)
        return ret;
    for (uint8_t *p = pkt->data, *end = p + pkt->size; p < end; p++)
        *p = ff_reverse[*p];
    return 0;
}

int ff_dst_bsf_get_packet(AVBSFContext *ctx, AVPacket *pkt, int *skip)
{
    const AVCodecParameters *par = ctx->par_in;
    int ret;

    while ((ret = ff_bsf_get_packet_ref(ctx, pkt)) >= 0) {
        const int samples  = par->codec_id == AV_CODEC_ID_DST ? par->sample_rate / DST_FRAME_RATE
                                                              : pkt->size / par->ch_layout.nb_channels;
        const DSDTrim trim = ff_dsd_trim_get(pkt, samples, skip);

        if (samples && trim.start + trim.end == samples) {
            av_packet_unref(pkt);
            continue;
        }
        if ((ret = ff_dsd_trim_set(pkt, trim)) < 0)
            av_packet_unref(pkt);
        break;
    }
    return ret;
}

int ff_dst_bsf_trim(const AVBSFContext *ctx, AVPacket *pkt)
{
    const AVCodecParameters par = {
        .codec_id              = AV_CODEC_ID_DSD_MSBF,
        .sample_rate           = ctx->par_in->sample_rate,
        .ch_layout.nb_channels = ctx->par_in->ch_layout.nb_channels,
    };
    const DSDTrim trim = ff_dsd_trim_get(pkt, pkt->size / par.ch_layout.nb_channels, &(int){ 0 });
    const int ret      = ff_dsd_trim_apply(pkt, trim, &par, ctx->time_base_in);

    if (ret < 0)
        av_packet_unref(pkt);
    return ret;
}

int ff_dst_bsf_get_dsd(AVBSFContext *ctx, AVPacket *pkt, int *skip)
{
    const enum AVCodecID id = ctx->par_in->codec_id;
    int ret = ff_dst_bsf_get_packet(ctx, pkt, skip);

    if (ret < 0 || !pkt->size)
        return ret;
    if (id == AV_CODEC_ID_DSD_MSBF_PLANAR || id == AV_CODEC_ID_DSD_LSBF_PLANAR)
        ret = interleave(ctx, pkt);
    if (ret >= 0 && (id == AV_CODEC_ID_DSD_LSBF || id == AV_CODEC_ID_DSD_LSBF_PLANAR))
        ret = reverse_bits(pkt);
    if (ret >= 0)
        return ff_dst_bsf_trim(ctx, pkt);
    av_packet_unref(pkt);
    return ret;
}
