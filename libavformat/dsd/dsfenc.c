/*
 * DSF (DSD Stream File) muxer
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

#include "libavutil/common.h"
#include "libavutil/intreadwrite.h"
#include "libavcodec/dst/packet.h"
#include "libavformat/avio_internal.h"
#include "libavformat/mux.h"
#include "dsf.h"
#include "output.h"

#define BLOCK_SIZE   4096
#define MAX_CHANNELS 6

typedef struct DSFMuxContext {
    DSDMuxContext common;
    int     channels;
    int     channel_type;
    int     source[MAX_CHANNELS]; ///< of each of the file's channels in the stream
    int64_t start;
    int64_t samples; ///< bytes per channel so far, those in blocks included
    uint8_t blocks[MAX_CHANNELS][BLOCK_SIZE]; ///< being filled, earliest bit on top
} DSFMuxContext;

/** DSF's channels come in the order of a channel mask. */
static void sort_channels(DSFMuxContext *c, const AVChannelLayout *layout)
{
    for (int channel = 0, count = 0; count < c->channels; channel++) {
        const int index = av_channel_layout_index_from_channel(layout, channel);

        if (index >= 0)
            c->source[count++] = index;
    }
}

/** The type with the layout's channels, else the first with as many. */
static int choose_channel_type(AVFormatContext *s, const AVChannelLayout *layout)
{
    DSFMuxContext *c = s->priv_data;
    const uint64_t sides = AV_CH_SIDE_LEFT | AV_CH_SIDE_RIGHT;
    const uint64_t backs = AV_CH_BACK_LEFT | AV_CH_BACK_RIGHT;
    uint64_t mask = av_channel_layout_subset(layout, UINT64_MAX);
    int nearest = 0;

    /* DSF has one surround pair. */
    if ((mask & (sides | backs)) == sides)
        mask ^= sides | backs;
    for (int type = DSF_CHANNEL_TYPES - 1; type > 0; type--) {
        if (av_popcount64(ff_dsf_channel_mask(type)) != c->channels)
            continue;
        if (ff_dsf_channel_mask(type) == mask) {
            sort_channels(c, layout);
            return type;
        }
        nearest = type;
    }

    if (layout->order != AV_CHANNEL_ORDER_UNSPEC) {
        AVChannelLayout stored = { 0 };
        char from[64] = "", to[64] = "";

        av_channel_layout_from_mask(&stored, ff_dsf_channel_mask(nearest));
        av_channel_layout_describe(layout, from, sizeof(from));
        av_channel_layout_describe(&stored, to, sizeof(to));
        av_log(s, AV_LOG_WARNING, "DSF has no %s layout; the channels keep their order and are "
               "labelled %s\n", from, to);
    }
    return nearest;
}

static int dsf_init(AVFormatContext *s)
{
    DSFMuxContext *c = s->priv_data;
    int ret = ff_dsd_mux_init(s);

    if (ret < 0)
        return ret;
    c->channels = c->common.audio->codecpar->ch_layout.nb_channels;
    if (c->channels > MAX_CHANNELS) {
        av_log(s, AV_LOG_ERROR, "DSF does not allow %d channels, only 1 to %d\n",
               c->channels, MAX_CHANNELS);
        return AVERROR(EINVAL);
    }
    if (ff_dsd_check_limit(s, "number of chapters", s->nb_chapters, DSD_MAX_ID3_CHAPTERS) < 0)
        return AVERROR(EINVAL);
    for (int ch = 0; ch < c->channels; ch++)
        c->source[ch] = ch;
    c->channel_type = choose_channel_type(s, &c->common.audio->codecpar->ch_layout);
    return ff_dsd_mux_convert(s, AV_CODEC_ID_DSD_MSBF);
}

static int64_t data_size(const DSFMuxContext *c, int64_t samples)
{
    return FFALIGN(samples, BLOCK_SIZE) * c->channels;
}

static void write_header(AVFormatContext *s, int64_t samples, uint64_t length, int64_t tag_pos)
{
    const DSFMuxContext *c = s->priv_data;
    AVIOContext *pb = s->pb;

    ffio_wfourcc(pb, "DSD ");
    avio_wl64(pb, DSF_DSD_SIZE);
    avio_wl64(pb, length);
    avio_wl64(pb, tag_pos);

    ffio_wfourcc(pb, "fmt ");
    avio_wl64(pb, DSF_FMT_SIZE);
    avio_wl32(pb, DSF_VERSION);
    avio_wl32(pb, 0); /* format: plain DSD */
    avio_wl32(pb, c->channel_type);
    avio_wl32(pb, c->channels);
    avio_wl32(pb, c->common.audio->codecpar->sample_rate * 8);
    avio_wl32(pb, DSF_LSB_FIRST);
    avio_wl64(pb, samples * 8);
    avio_wl32(pb, BLOCK_SIZE);
    avio_wl32(pb, 0);

    ffio_wfourcc(pb, "data");
    avio_wl64(pb, DSF_DATA_HEADER_SIZE + data_size(c, samples));
}

static int dsf_write_header(AVFormatContext *s)
{
    DSFMuxContext *c = s->priv_data;
    const int seekable = s->pb->seekable & AVIO_SEEKABLE_NORMAL;

    if (!seekable)
        av_log(s, AV_LOG_WARNING, "On a pipe, DSF can state neither its length nor its tags\n");
    c->start = avio_tell(s->pb);
    write_header(s, DSF_OPEN_SAMPLES, seekable ? DSF_LENGTH_UNFINISHED : DSF_LENGTH_STREAMED, 0);
    avio_flush(s->pb); /* from here on, what a killed writer leaves can be opened */
    return 0;
}

static uint64_t reverse_each_byte(uint64_t v)
{
    v = (v & UINT64_C(0x0F0F0F0F0F0F0F0F)) << 4 | (v >> 4 & UINT64_C(0x0F0F0F0F0F0F0F0F));
    v = (v & UINT64_C(0x3333333333333333)) << 2 | (v >> 2 & UINT64_C(0x3333333333333333));
    v = (v & UINT64_C(0x5555555555555555)) << 1 | (v >> 1 & UINT64_C(0x5555555555555555));
    return v;
}

static void write_blocks(AVFormatContext *s)
{
    DSFMuxContext *c = s->priv_data;

    for (int ch = 0; ch < c->channels; ch++) {
        uint8_t *block = c->blocks[ch];

        for (int i = 0; i < BLOCK_SIZE; i += 8)
            AV_WN64(block + i, reverse_each_byte(AV_RN64(block + i)));
        avio_write(s->pb, block, BLOCK_SIZE);
    }
}

static uint32_t even_bytes(uint64_t v)
{
    v &= UINT64_C(0x00FF00FF00FF00FF);
    v  = (v | v >> 8) & UINT64_C(0x0000FFFF0000FFFF);
    return v | v >> 16;
}

static void take_channel(uint8_t *out, const uint8_t *in, int count, int channels)
{
    int i = 0;

    if (channels == 2)
        for (; i + 8 < count; i += 8)
            AV_WL64(out + i, even_bytes(AV_RL64(in + 2 * i)) | (uint64_t)even_bytes(AV_RL64(in + 2 * i + 8)) << 32);
    for (; i < count; i++)
        out[i] = in[i * channels];
}

static int dsf_write_packet(AVFormatContext *s, AVPacket *pkt)
{
    DSFMuxContext *c = s->priv_data;
    const int channels = c->channels;
    const uint8_t *src;
    int left;

    if (pkt->stream_index != c->common.audio->index)
        return pkt->size ? ff_dsd_mux_add_picture(s, pkt) : 0;

    left = ff_dsd_mux_trim(s, pkt);
    for (src = pkt->data; left > 0;) {
        const int filled = c->samples % BLOCK_SIZE;
        const int count  = FFMIN(left, BLOCK_SIZE - filled);

        for (int ch = 0; ch < channels; ch++)
            take_channel(c->blocks[ch] + filled, src + c->source[ch], count, channels);
        src        += count * channels;
        left       -= count;
        c->samples += count;
        if (filled + count == BLOCK_SIZE)
            write_blocks(s);
    }
    return left;
}

/** @return the number of bytes added to each channel */
static int fill_last_blocks(AVFormatContext *s, int byte)
{
    DSFMuxContext *c = s->priv_data;
    const int filled = c->samples % BLOCK_SIZE;

    if (!filled)
        return 0;
    for (int ch = 0; ch < c->channels; ch++)
        memset(c->blocks[ch] + filled, byte, BLOCK_SIZE - filled);
    write_blocks(s);
    return BLOCK_SIZE - filled;
}

/**
 * The header is filled in first: should the disk fill up after that, no reader
 * takes the padding or half a tag for sound.
 */
static int finish_file(AVFormatContext *s, AVIOContext *tag)
{
    const DSFMuxContext *c = s->priv_data;
    const int64_t pos      = avio_tell(s->pb);
    const int64_t tag_pos  = DSF_HEADER_SIZE + data_size(c, c->samples);
    const int64_t tag_size = tag ? avio_tell(tag) : 0;
    int64_t ret;

    if ((ret = avio_seek(s->pb, c->start, SEEK_SET)) < 0)
        return ret;
    write_header(s, c->samples, tag_pos + tag_size, tag_size ? tag_pos : 0);
    if ((ret = avio_seek(s->pb, pos, SEEK_SET)) < 0)
        return ret;
    fill_last_blocks(s, 0);
    return tag ? ff_dsd_mux_append(s->pb, tag) : 0;
}

static int dsf_write_trailer(AVFormatContext *s)
{
    AVIOContext *tag = NULL;
    int ret, finished;

    if (!(s->pb->seekable & AVIO_SEEKABLE_NORMAL)) {
        if ((ret = fill_last_blocks(s, DST_SILENCE)))
            av_log(s, AV_LOG_WARNING, "The last block is filled with %d one-bit samples of "
                   "silence, which become part of the audio\n", ret * 8);
        return 0;
    }

    /* If the tag fails, the audio still gets a valid file. */
    if ((ret = avio_open_dyn_buf(&tag)) >= 0)
        ret = ff_dsd_mux_write_id3(s, tag);
    finished = finish_file(s, ret < 0 ? NULL : tag);
    ffio_free_dyn_buf(&tag);
    return ret < 0 ? ret : finished;
}

static const AVOption dsf_options[] = {
    DSD_MUX_OPTIONS,
    { NULL },
};

static const AVClass dsf_muxer_class = {
    .class_name = "DSF muxer",
    .item_name  = av_default_item_name,
    .option     = dsf_options,
    .version    = LIBAVUTIL_VERSION_INT,
};

const FFOutputFormat ff_dsf_muxer = {
    .p.name            = "dsf",
    .p.long_name       = NULL_IF_CONFIG_SMALL("DSD Stream File (DSF)"),
    .p.extensions      = "dsf",
    .p.audio_codec     = AV_CODEC_ID_DSD_LSBF_PLANAR,
    .p.video_codec     = AV_CODEC_ID_PNG,
    .p.flags           = AVFMT_NOTIMESTAMPS | AVFMT_NODIMENSIONS,
    .p.priv_class      = &dsf_muxer_class,
    .priv_data_size    = sizeof(DSFMuxContext),
    .init              = dsf_init,
    .write_header      = dsf_write_header,
    .write_packet      = dsf_write_packet,
    .write_trailer     = dsf_write_trailer,
    .deinit            = ff_dsd_mux_deinit,
    .query_codec       = ff_dsd_mux_query_codec,
    .interleave_packet = ff_interleave_packet_passthrough,
};
