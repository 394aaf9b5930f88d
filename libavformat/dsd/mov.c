/*
 * DST in MP4: the AudioSpecificConfig of audio object type 35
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
 * ISO/IEC 14496-3, 1.6.2.1 and subpart 10. A DSD rate needs both escapes of the
 * AudioSpecificConfig, so its fields have fixed places in one 64-bit word.
 */

#include "libavutil/channel_layout.h"
#include "libavutil/common.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/mem.h"
#include "libavcodec/dst/packet.h"
#include "libavcodec/dst/trim.h"
#include "libavcodec/mpeg4audio.h"
#include "libavformat/internal.h"
#include "libavformat/isom.h"
#include "libavformat/movenc.h"
#include "mov.h"

#define CONFIG_SIZE 8

#define OBJECT_TYPE   (AOT_ESCAPE << 6 | (AOT_DST - 32))
#define EXPLICIT_RATE 15
#define MAX_RATE      0xFFFFFF

/* The lowest bit of each field. A reserved bit and five of padding follow. */
enum {
    POS_OBJECT_TYPE   = 53, // 11 bits
    POS_RATE_INDEX    = 49, //  4
    POS_RATE          = 25, // 24, of one-bit samples
    POS_CONFIGURATION = 21, //  4
    POS_DST_CODED     = 20, //  1
    POS_CHANNELS      =  6, // 14
};

/** By channelConfiguration. The channels are in the order of DSDIFF, not of AAC. */
static const uint64_t channel_masks[DST_MAX_CHANNELS + 1] = {
    0, AV_CH_LAYOUT_MONO, AV_CH_LAYOUT_STEREO, AV_CH_LAYOUT_SURROUND, AV_CH_LAYOUT_4POINT0,
    AV_CH_LAYOUT_5POINT0, AV_CH_LAYOUT_5POINT1,
};

void ff_mp4_read_dst_config(void *logctx, AVCodecParameters *par)
{
    const uint64_t config = AV_RB64(par->extradata); /* the padding covers a short one */
    const int rate        = config >> POS_RATE & MAX_RATE;
    const int channels    = config >> POS_CHANNELS & 0x3FFF;
    const int coded       = config >> POS_DST_CODED & 1;
    int frame_size;

    if (config >> POS_OBJECT_TYPE != OBJECT_TYPE)
        return;

    /* A track that cannot be decoded must not cost the file its others. */
    par->codec_id = AV_CODEC_ID_NONE;
    if (par->extradata_size < CONFIG_SIZE || (config >> POS_RATE_INDEX & 15) != EXPLICIT_RATE ||
        rate % 8) {
        av_log(logctx, AV_LOG_ERROR, "The DST configuration is short or has no DSD rate\n");
        return;
    }
    if ((frame_size = ff_dst_frame_bytes(logctx, rate / 8, channels)) < 0)
        return;

    av_channel_layout_uninit(&par->ch_layout);
    par->ch_layout.nb_channels = channels;
    if ((config >> POS_CONFIGURATION & 15) == channels)
        av_channel_layout_from_mask(&par->ch_layout, channel_masks[channels]);
    par->codec_id              = coded ? AV_CODEC_ID_DST : AV_CODEC_ID_DSD_MSBF;
    par->sample_rate           = rate / 8;
    par->frame_size            = frame_size;
    par->bits_per_coded_sample = coded ? 0 : 8;

    av_freep(&par->extradata);
    par->extradata_size = 0;
}

/** How many samples short of a frame a sample's duration is. */
static int filling(const AVCodecParameters *par, int64_t duration, int time_scale)
{
    const int64_t samples = av_rescale(duration, par->sample_rate, FFMAX(time_scale, 1));

    return samples > 0 ? FFMAX(par->frame_size - samples, 0) : 0;
}

void ff_mp4_read_dst_length(AVStream *st)
{
    const MOVStreamContext *sc = st->priv_data;

    if (st->codecpar->codec_id == AV_CODEC_ID_DST && sc->stts_count)
        st->codecpar->trailing_padding =
            filling(st->codecpar, sc->stts_data[sc->stts_count - 1].duration, sc->time_scale);
}

void ff_mp4_finish_dst_packet(AVStream *st, int64_t number, AVPacket *pkt)
{
    const MOVStreamContext *sc   = st->priv_data;
    const AVCodecParameters *par = st->codecpar;
    const AVRational sample      = { 1, par->sample_rate };
    FFStream *const sti          = ffstream(st);
    int end;

    if (par->codec_id != AV_CODEC_ID_DST || sc->current_sample < sti->nb_index_entries)
        return;
    /* The end of an edit is no guide: it is mostly rounded to milliseconds. */
    if (number < sc->sample_count)
        end = number + 1 == sc->sample_count ? par->trailing_padding : 0;
    else /* in a fragment */
        end = filling(par, av_sat_sub64(av_sat_sub64(sc->track_end, sc->time_offset), pkt->dts),
                      sc->time_scale);

    pkt->duration             = av_rescale_q(par->frame_size, sample, st->time_base);
    sti->last_discard_sample  = av_sat_add64(av_rescale_q(pkt->dts, st->time_base, sample), par->frame_size);
    sti->first_discard_sample = end ? av_sat_sub64(sti->last_discard_sample, end) : 0;
}

static int channel_configuration(void *logctx, const AVChannelLayout *layout)
{
    const uint64_t mask = layout->order == AV_CHANNEL_ORDER_NATIVE ? layout->u.mask : 0;

    if (mask == channel_masks[layout->nb_channels] ||
        mask == AV_CH_LAYOUT_5POINT0_BACK || mask == AV_CH_LAYOUT_5POINT1_BACK)
        return layout->nb_channels;
    if (layout->order != AV_CHANNEL_ORDER_UNSPEC)
        av_log(logctx, AV_LOG_WARNING, "DST in MP4 cannot state this channel layout; "
               "only the number of channels is stored\n");
    return 0;
}

int ff_mp4_init_dst_track(AVFormatContext *s, AVCodecParameters *par, int *tag)
{
    MOVMuxContext *mov      = s->priv_data;
    const uint64_t channels = par->ch_layout.nb_channels;
    int ret;

    if (par->codec_id != AV_CODEC_ID_DST)
        return 0;
    if ((ret = ff_dst_frame_bytes(s, par->sample_rate, par->ch_layout.nb_channels)) < 0)
        return ret;
    if (par->sample_rate > MAX_RATE / 8) {
        av_log(s, AV_LOG_ERROR, "MP4 has no room for a DSD rate of %d Hz; use DSDIFF\n",
               par->sample_rate * 8);
        return AVERROR(EINVAL);
    }
    /* In milliseconds, an edit could end before the audio does. */
    if (mov->movie_timescale == MOV_TIMESCALE)
        mov->movie_timescale = par->sample_rate;
    *tag                  = MKTAG('m', 'p', '4', 'a');
    par->frame_size       = ret;
    par->trailing_padding = 0;
    if ((ret = ff_alloc_extradata(par, CONFIG_SIZE)) < 0)
        return ret;

    AV_WB64(par->extradata,
            (uint64_t)OBJECT_TYPE                                    << POS_OBJECT_TYPE   |
            (uint64_t)EXPLICIT_RATE                                  << POS_RATE_INDEX    |
            (uint64_t)par->sample_rate * 8                           << POS_RATE          |
            (uint64_t)channel_configuration(s, &par->ch_layout)      << POS_CONFIGURATION |
            UINT64_C(1)                                              << POS_DST_CODED     |
            channels                                                 << POS_CHANNELS);
    return 0;
}

int ff_mp4_prepare_dst_packet(void *logctx, MOVTrack *track, AVPacket *pkt)
{
    AVCodecParameters *par = track->par;
    const AVRational sample = { 1, par->sample_rate };
    DSDTrim trim;

    if (par->codec_id != AV_CODEC_ID_DST || !pkt->size)
        return 0;
    trim = ff_dsd_trim_get(pkt, par->frame_size, &(int){ 0 });
    if (par->trailing_padding ||
        (trim.start && pkt->dts >= 0 && track->st->nb_frames && !(pkt->flags & AV_PKT_FLAG_DISCARD))) {
        av_log(logctx, AV_LOG_ERROR, "A join falls inside a DST frame, where MP4 would leave a gap; "
               "add -bsf:a dst_to_dsd,dsd_to_dst\n");
        return AVERROR(EINVAL);
    }
    par->trailing_padding = trim.end;
    pkt->duration = av_rescale_q(par->frame_size - trim.end, sample, track->st->time_base);

    /* A time that was rounded on the way would make the frame before look short. */
    if (track->start_dts != AV_NOPTS_VALUE) {
        const int64_t expected = track->start_dts + track->track_duration;
        const int margin       = track->timescale / DST_FRAME_RATE / 2;

        if (pkt->dts > expected - margin && pkt->dts < expected + margin)
            pkt->pts = pkt->dts = expected;
    }
    return 0;
}
