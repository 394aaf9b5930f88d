/*
 * MPEG-4 ALS encoder: what the configuration says of the original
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

#include "libavutil/bprint.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/mem.h"
#include "libavcodec/bytestream.h"

#include "libavcodec/als/format/original.h"
#include "header.h"

/** @return the WAVE channel mask of a layout, or 0 if none describes it */
static av_cold uint32_t wave_mask(const AVChannelLayout *layout)
{
    const uint64_t mask = av_channel_layout_subset(layout, ALS_WAVE_SPEAKERS);
    AVChannelLayout native = { 0 };

    if (av_channel_layout_from_mask(&native, mask) < 0 || av_channel_layout_compare(layout, &native))
        return 0;
    return mask;
}

/** A size that is unknown or too large becomes 0xFFFFFFFF, which readers take for "to the end". */
static void set_wave_sizes(uint8_t *header, int header_size, uint64_t audio_size)
{
    AV_WL32(header + 4,               FFMIN(audio_size + header_size - 8, UINT32_MAX));
    AV_WL32(header + header_size - 4, FFMIN(audio_size, UINT32_MAX));
}

static av_cold int make_wave_header(uint8_t *header, const ALSConfig *c, uint32_t mask)
{
    static const uint8_t guid_tail[12] = { 0, 0, 0x10, 0, 0x80, 0, 0, 0xAA, 0, 0x38, 0x9B, 0x71 };
    const uint32_t implied = c->channels == 1 ? AV_CH_LAYOUT_MONO : AV_CH_LAYOUT_STEREO;
    const int extensible   = c->channels > 2 || (mask && mask != implied);
    const int tag          = c->floating ? ALS_WAVE_FLOAT : ALS_WAVE_PCM;
    const int block_align  = c->channels * c->bits / 8;
    uint8_t *p = header;

    bytestream_put_buffer(&p, "RIFF....WAVEfmt ", 16);
    bytestream_put_le32(&p, extensible ? 40 : 16);
    bytestream_put_le16(&p, extensible ? ALS_WAVE_EXTENSIBLE : tag);
    bytestream_put_le16(&p, c->channels);
    bytestream_put_le32(&p, c->sample_rate);
    bytestream_put_le32(&p, FFMIN((uint64_t)c->sample_rate * block_align, UINT32_MAX));
    bytestream_put_le16(&p, block_align);
    bytestream_put_le16(&p, c->bits);
    if (extensible) {
        bytestream_put_le16(&p, 22);
        bytestream_put_le16(&p, c->bits);
        bytestream_put_le32(&p, mask);
        bytestream_put_le32(&p, tag);
        bytestream_put_buffer(&p, guid_tail, sizeof(guid_tail));
    }
    bytestream_put_buffer(&p, "data....", 8);
    set_wave_sizes(header, p - header, UINT32_MAX);
    return p - header;
}

/** Fill aux_data, which other decoders skip: the name of a layout, if given, then the caller's bytes. */
static av_cold int make_aux(ALSHeader *h, ALSConfig *c, const ALSOptions *o, const AVChannelLayout *layout)
{
    AVBPrint aux;
    int ret = 0;

    av_bprint_init(&aux, 0, AV_BPRINT_SIZE_UNLIMITED);
    if (layout) {
        av_bprintf(&aux, ALS_AUX_LAYOUT);
        ret = av_channel_layout_describe_bprint(layout, &aux);
    }
    if (o->aux_size) {
        av_bprint_chars(&aux, 0, layout != NULL);
        av_bprint_append_data(&aux, o->aux, o->aux_size);
    }
    if (ret >= 0 && !av_bprint_is_complete(&aux))
        ret = AVERROR(ENOMEM);
    if (ret < 0) {
        av_bprint_finalize(&aux, NULL);
        return ret;
    }
    c->aux_enabled = aux.len > 0;
    c->aux.size    = aux.len;
    ret            = av_bprint_finalize(&aux, &h->aux);
    c->aux.data    = h->aux;
    return ret;
}

av_cold int ff_als_header_init(ALSHeader *h, ALSConfig *c, const ALSOptions *o, const AVChannelLayout *layout)
{
    const int described = o->header_size || o->trailer_size || o->msb_first;
    const uint32_t mask = wave_mask(layout);
    int has_mask = 0;

    c->samples   = ALS_UNKNOWN;
    c->file_type = o->file_type >= 0 ? o->file_type : described ? ALS_FILE_RAW : ALS_FILE_WAVE;
    c->header    = (ALSEmbedded){ o->header,  o->header_size  };
    c->trailer   = (ALSEmbedded){ o->trailer, o->trailer_size };
    if (c->file_type == ALS_FILE_WAVE && !o->header_size) {
        c->header = (ALSEmbedded){ h->wave, make_wave_header(h->wave, c, mask) };
        has_mask  = mask != 0;
    }

    c->chan_config_info = ff_als_chan_config_info(layout);
    c->chan_config      = c->chan_config_info != 0;
    if (has_mask || c->chan_config || layout->order == AV_CHANNEL_ORDER_UNSPEC)
        layout = NULL;
    return make_aux(h, c, o, layout);
}

void ff_als_header_finish(ALSHeader *h, ALSConfig *c, int64_t samples, uint32_t crc)
{
    c->samples = FFMIN(samples, ALS_UNKNOWN);
    c->crc     = crc;
    if (c->header.data == h->wave)
        set_wave_sizes(h->wave, c->header.size, ff_als_audio_size(c, samples));
}

av_cold void ff_als_header_uninit(ALSHeader *h)
{
    av_freep(&h->aux);
}

av_cold int ff_als_pair_speakers(const AVChannelLayout *layout, uint16_t *chan_pos)
{
    static const enum AVChannel speakers[][2] = {
        { AV_CHAN_FRONT_LEFT,           AV_CHAN_FRONT_RIGHT           },
        { AV_CHAN_BACK_LEFT,            AV_CHAN_BACK_RIGHT            },
        { AV_CHAN_FRONT_LEFT_OF_CENTER, AV_CHAN_FRONT_RIGHT_OF_CENTER },
        { AV_CHAN_SIDE_LEFT,            AV_CHAN_SIDE_RIGHT            },
        { AV_CHAN_TOP_FRONT_LEFT,       AV_CHAN_TOP_FRONT_RIGHT       },
        { AV_CHAN_TOP_BACK_LEFT,        AV_CHAN_TOP_BACK_RIGHT        },
        { AV_CHAN_STEREO_LEFT,          AV_CHAN_STEREO_RIGHT          },
        { AV_CHAN_WIDE_LEFT,            AV_CHAN_WIDE_RIGHT            },
        { AV_CHAN_SURROUND_DIRECT_LEFT, AV_CHAN_SURROUND_DIRECT_RIGHT },
        { AV_CHAN_TOP_SIDE_LEFT,        AV_CHAN_TOP_SIDE_RIGHT        },
        { AV_CHAN_BOTTOM_FRONT_LEFT,    AV_CHAN_BOTTOM_FRONT_RIGHT    },
    };
    uint16_t order[ALS_MAX_CHANNELS];
    uint8_t paired[ALS_MAX_CHANNELS] = { 0 };
    int count = 0, gain = 0;

    for (int i = 0; i < FF_ARRAY_ELEMS(speakers); i++) {
        const int left  = av_channel_layout_index_from_channel(layout, speakers[i][0]);
        const int right = av_channel_layout_index_from_channel(layout, speakers[i][1]);

        if (left < 0 || right < 0)
            continue;
        gain          |= left / 2 != right / 2;
        order[count++] = left;
        order[count++] = right;
        paired[left]   = paired[right] = 1;
    }
    if (!gain)
        return 0;

    for (int ch = 0; ch < layout->nb_channels; ch++)
        if (!paired[ch])
            order[count++] = ch;
    memcpy(chan_pos, order, count * sizeof(*order));
    return 1;
}
