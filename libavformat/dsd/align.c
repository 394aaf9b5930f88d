/*
 * Whole DST frames from a stream with cuts and joins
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

#include "libavcodec/dst/packet.h"
#include "libavcodec/dst/trim.h"
#include "align.h"
#include "output.h"

static int open_recoder(AVFormatContext *s, DSTAligner *a)
{
    char unpack[DSD_FILTER_OPTIONS_SIZE], pack[DSD_FILTER_OPTIONS_SIZE], filters[3 * DSD_FILTER_OPTIONS_SIZE];
    int ret;

    snprintf(filters, sizeof(filters), "dst_to_dsd=%s,dsd_to_dst=%s",
             ff_dsd_mux_filter_options(s, AV_CODEC_ID_DSD_MSBF, unpack),
             ff_dsd_mux_filter_options(s, AV_CODEC_ID_DST, pack));
    ret = av_bsf_list_parse_str(filters, &a->recoder);
    av_log(s, AV_LOG_INFO, "A cut or a join falls inside a DST frame; "
           "the frames from there on are coded anew\n");
    if (ret >= 0 && (ret = avcodec_parameters_copy(a->recoder->par_in, a->st->codecpar)) >= 0) {
        a->recoder->time_base_in = a->st->time_base;
        ret = av_bsf_init(a->recoder);
    }
    if (ret < 0)
        av_bsf_free(&a->recoder);
    return ret;
}

/** Pass on the held packet; if it is blank, drain. */
static int recode(AVFormatContext *s, DSTAligner *a)
{
    int ret = av_bsf_send_packet(a->recoder, a->held);

    while (ret >= 0 && (ret = av_bsf_receive_packet(a->recoder, a->held)) >= 0) {
        ret = a->write(s, a->held);
        av_packet_unref(a->held);
    }
    return ret == AVERROR(EAGAIN) || ret == AVERROR_EOF ? 0 : ret;
}

int ff_dst_aligner_send(AVFormatContext *s, DSTAligner *a, const AVPacket *pkt)
{
    const int samples = a->st->codecpar->sample_rate / DST_FRAME_RATE;
    DSDTrim trim;
    int ret;

    if (!a->held && !(a->held = av_packet_alloc()))
        return AVERROR(ENOMEM);
    if (!pkt)
        return a->recoder ? recode(s, a) : a->held->size ? a->write(s, a->held) : 0;

    trim = ff_dsd_trim_get(pkt, samples, &a->skip);
    if (trim.start + trim.end == samples)
        return 0;
    if (!a->recoder && (trim.start || a->held->size) &&
        ((ret = open_recoder(s, a)) < 0 || (a->held->size && (ret = recode(s, a)) < 0)))
        return ret;
    if (!a->recoder && !trim.end)
        return a->write(s, pkt);

    av_packet_unref(a->held);
    if ((ret = av_packet_ref(a->held, pkt)) < 0 || (ret = ff_dsd_trim_set(a->held, trim)) < 0)
        return ret;
    return a->recoder ? recode(s, a) : 0;
}

void ff_dst_aligner_uninit(DSTAligner *a)
{
    av_packet_free(&a->held);
    av_bsf_free(&a->recoder);
}
