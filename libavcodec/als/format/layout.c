/*
 * MPEG-4 ALS: channel layouts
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

#include <stdlib.h>
#include <string.h>

#include "libavutil/channel_layout.h"
#include "libavutil/common.h"
#include "libavutil/intreadwrite.h"

#include "conf.h"
#include "original.h"

#define MAX_AMBISONIC_ORDER 22 ///< the root of ALS_MAX_CHANNELS

/** Table 17, in the order of the channels and of the bits, from 0x8000 down. */
static const enum AVChannel speakers[] = {
    AV_CHAN_FRONT_LEFT,    AV_CHAN_FRONT_RIGHT,
    AV_CHAN_BACK_LEFT,     AV_CHAN_BACK_RIGHT,
    AV_CHAN_SIDE_LEFT,     AV_CHAN_SIDE_RIGHT,
    AV_CHAN_FRONT_CENTER,  AV_CHAN_BACK_CENTER,
    AV_CHAN_LOW_FREQUENCY,
    AV_CHAN_STEREO_LEFT,   AV_CHAN_STEREO_RIGHT,
    AV_CHAN_UNKNOWN,       /* mono downmix */
};

/** @return the channel mask in a RIFF, RF64 or Wave64 header, or 0 */
static uint32_t wave_mask(const ALSEmbedded *header)
{
    ALSOriginal o;
    ALSChunk fmt;
    uint8_t buf[24];

    if (!ff_als_original_open_stored(&o, *header, 0, (ALSEmbedded){ 0 }) || o.syntax->big_endian ||
        !ff_als_chunk_find(&o, "fmt ", &fmt) || fmt.size < sizeof(buf))
        return 0;
    ff_als_original_peek(&o, fmt.body, buf, sizeof(buf));
    return AV_RL16(buf) == ALS_WAVE_EXTENSIBLE ? AV_RL32(buf + 20) : 0;
}

static int layout_from_info(AVChannelLayout *layout, int info, int channels)
{
    int ret = av_channel_layout_custom_init(layout, channels);

    if (ret < 0)
        return ret;
    for (int i = 0, ch = 0; i < FF_ARRAY_ELEMS(speakers); i++)
        if (info & 0x8000 >> i)
            layout->u.map[ch++].id = speakers[i];
    if (channels == 1 && layout->u.map[0].id == AV_CHAN_UNKNOWN)
        layout->u.map[0].id = AV_CHAN_FRONT_CENTER;
    return FFMIN(av_channel_layout_retype(layout, 0, AV_CHANNEL_LAYOUT_RETYPE_FLAG_CANONICAL), 0);
}

/** @return 0, AVERROR(ENOMEM), or another error if aux holds no layout that fits */
static int layout_from_aux(AVChannelLayout *layout, const ALSEmbedded *aux, int channels)
{
    char text[ALS_MAX_LAYOUT_TEXT + 1] = { 0 };
    size_t tag = sizeof(ALS_AUX_LAYOUT) - 1;
    int ret;

    if (aux->size <= tag || aux->size > tag + ALS_MAX_LAYOUT_TEXT || memcmp(aux->data, ALS_AUX_LAYOUT, tag))
        return AVERROR_INVALIDDATA;
    memcpy(text, aux->data + tag, aux->size - tag);
    /* With channels to follow, the parser allocates for any ambisonic order. */
    if (!strncmp(text, "ambisonic ", 10) && (unsigned long)strtol(text + 10, NULL, 0) > MAX_AMBISONIC_ORDER)
        return AVERROR_INVALIDDATA;
    if ((ret = av_channel_layout_from_string(layout, text)) < 0)
        return ret;
    if (layout->nb_channels == channels && av_channel_layout_check(layout))
        return 0;
    av_channel_layout_uninit(layout);
    return AVERROR_INVALIDDATA;
}

int ff_als_channel_layout(const ALSConfig *c, AVChannelLayout *layout)
{
    uint32_t mask = wave_mask(&c->header);
    int info = c->chan_config ? c->chan_config_info & 0xFFF0 : 0, ret;

    av_channel_layout_uninit(layout);
    ret = layout_from_aux(layout, &c->aux, c->channels);
    if (ret >= 0 || ret == AVERROR(ENOMEM))
        return ret;
    if (!(mask & ~ALS_WAVE_SPEAKERS) && av_popcount(mask) == c->channels)
        return av_channel_layout_from_mask(layout, mask);
    if (av_popcount(info) == c->channels)
        return layout_from_info(layout, info, c->channels);

    if (c->channels <= 2)
        av_channel_layout_default(layout, c->channels);
    else
        *layout = (AVChannelLayout){ .order = AV_CHANNEL_ORDER_UNSPEC, .nb_channels = c->channels };
    return 0;
}

int ff_als_chan_config_info(const AVChannelLayout *layout)
{
    int info = 0, ch = 0;

    for (int i = 0; speakers[i] != AV_CHAN_UNKNOWN && ch < layout->nb_channels; i++) {
        if (av_channel_layout_channel_from_index(layout, ch) == speakers[i]) {
            info |= 0x8000 >> i;
            ch++;
        }
    }
    return ch == layout->nb_channels ? info : 0;
}
