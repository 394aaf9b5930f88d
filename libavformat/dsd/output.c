/*
 * What the DSDIFF and DSF muxers share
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

#include <inttypes.h>
#include <limits.h>

#include "libavutil/avstring.h"
#include "libavcodec/als_dst_queue.h"
#include "libavcodec/dst/trim.h"
#include "libavformat/avio_internal.h"
#include "libavformat/internal.h"
#include "libavformat/mux.h"
#include "id3frame.h"
#include "output.h"

#define QUERY_PICTURE MKTAG('A', 'P', 'I', 'C')

int ff_dsd_mux_query_codec(enum AVCodecID codec_id, int std_compliance)
{
    return *ff_id3_usual_mime(codec_id) ? QUERY_PICTURE : ff_dsd_is_codec(codec_id);
}

/** Refuse at the start what could not be read back. */
static int check_tags(AVFormatContext *s)
{
    DSDMuxContext *c = s->priv_data;
    const AVDictionaryEntry *time = av_dict_get(s->metadata, "creation_time", NULL, 0);
    AVIOContext *trial = NULL;
    int ret = ff_dsd_check_limit(s, "number of pictures", s->nb_streams - 1, DSD_MAX_PICTURES);

    if (ret >= 0 && time && !av_strcasecmp(time->value, "now"))
        ret = ff_standardize_creation_time(s);
    c->id3v2_version = ff_dsd_choose_id3_version(s, c->id3v2_version);
    if (ret >= 0 && (ret = avio_open_dyn_buf(&trial)) >= 0)
        ret = ff_dsd_mux_write_id3(s, trial);
    ffio_free_dyn_buf(&trial);
    return ret == AVERROR_INVALIDDATA ? AVERROR(EINVAL) : ret;
}

int ff_dsd_mux_init(AVFormatContext *s)
{
    DSDMuxContext *c = s->priv_data;

    if (c->id3v2_version == 1 || c->id3v2_version == 2) {
        av_log(s, AV_LOG_ERROR, "id3v2_version must be 3, 4 or auto\n");
        return AVERROR(EINVAL);
    }

    for (unsigned i = 0; i < s->nb_streams; i++) {
        const enum AVCodecID codec_id = s->streams[i]->codecpar->codec_id;
        const int kind = ff_dsd_mux_query_codec(codec_id, 0);

        if (kind == QUERY_PICTURE)
            continue;
        if (!kind || c->audio) {
            av_log(s, AV_LOG_ERROR, "Cannot store stream %u (%s): the file holds one stream of "
                   "DSD or DST, and cover pictures\n", i, avcodec_get_name(codec_id));
            return AVERROR(EINVAL);
        }
        c->audio = s->streams[i];
    }
    if (!c->audio || c->audio->codecpar->ch_layout.nb_channels < 1) {
        av_log(s, AV_LOG_ERROR, "There is no DSD or DST audio to store\n");
        return AVERROR(EINVAL);
    }
    if (ff_dsd_check_limit(s, "DSD rate", c->audio->codecpar->sample_rate * INT64_C(8), INT_MAX) < 0)
        return AVERROR(EINVAL);

    avpriv_set_pts_info(c->audio, 64, 1, c->audio->codecpar->sample_rate);
    return check_tags(s);
}

char *ff_dsd_mux_filter_options(const AVFormatContext *s, enum AVCodecID codec_id,
                                char options[DSD_FILTER_OPTIONS_SIZE])
{
    const DSDMuxContext *c = s->priv_data;

    snprintf(options, DSD_FILTER_OPTIONS_SIZE, "threads=%d", FFMIN(c->threads, FF_QUEUE_MAX_THREADS));
    if (codec_id != AV_CODEC_ID_DST)
        av_strlcatf(options, DSD_FILTER_OPTIONS_SIZE, ":err_detect=%d",
                    s->error_recognition & (AV_EF_EXPLODE | AV_EF_IGNORE_ERR));
    return options;
}

int ff_dsd_mux_convert(AVFormatContext *s, enum AVCodecID codec_id)
{
    const DSDMuxContext *c = s->priv_data;
    const char *filter = codec_id == AV_CODEC_ID_DST ? "dsd_to_dst" : "dst_to_dsd";
    char options[DSD_FILTER_OPTIONS_SIZE];
    int ret;

    if (c->audio->codecpar->codec_id == codec_id)
        return 0;
    if (!(s->flags & AVFMT_FLAG_AUTO_BSF)) {
        av_log(s, AV_LOG_ERROR, "The audio needs a bitstream filter, and autobsf is off, as it is "
               "under the segment muxer; add -bsf:a %s\n", filter);
        return AVERROR(EINVAL);
    }
    ret = ff_stream_add_bitstream_filter(c->audio, filter, ff_dsd_mux_filter_options(s, codec_id, options));
    return FFMIN(ret, 0);
}

int ff_dsd_mux_trim(AVFormatContext *s, AVPacket *pkt)
{
    DSDMuxContext *c = s->priv_data;
    const int channels = c->audio->codecpar->ch_layout.nb_channels;
    const AVCodecParameters par = { .codec_id = AV_CODEC_ID_DSD_MSBF, .ch_layout.nb_channels = channels };
    int ret;

    if (pkt->size % channels) {
        av_log(s, AV_LOG_ERROR, "A packet of %d bytes does not divide among %d channels\n",
               pkt->size, channels);
        return AVERROR_INVALIDDATA;
    }
    ret = ff_dsd_trim_apply(pkt, ff_dsd_trim_get(pkt, pkt->size / channels, &c->skip), &par,
                            c->audio->time_base);
    return ret < 0 ? ret : pkt->size / channels;
}

int ff_dsd_mux_add_picture(AVFormatContext *s, const AVPacket *pkt)
{
    DSDMuxContext *c = s->priv_data;

    for (int i = 0; i < c->nb_pictures; i++) {
        if (c->pictures[i]->stream_index == pkt->stream_index) {
            if (s->streams[pkt->stream_index]->nb_frames == 1)
                av_log(s, AV_LOG_WARNING, "Only the first picture of stream %d is stored\n",
                       pkt->stream_index);
            return 0;
        }
    }
    if (!(c->pictures[c->nb_pictures] = av_packet_clone(pkt)))
        return AVERROR(ENOMEM);
    /* Keep the order of the streams, whichever packet comes first. */
    for (int i = c->nb_pictures++; i && c->pictures[i - 1]->stream_index > pkt->stream_index; i--)
        FFSWAP(AVPacket *, c->pictures[i - 1], c->pictures[i]);
    return 0;
}

int ff_dsd_mux_write_id3(AVFormatContext *s, AVIOContext *pb)
{
    const DSDMuxContext *c = s->priv_data;

    return ff_dsd_write_id3(s, pb, c->id3v2_version, c->pictures, c->nb_pictures);
}

int ff_dsd_mux_append(AVIOContext *pb, AVIOContext *buffer)
{
    uint8_t *data;
    int size = avio_get_dyn_buf(buffer, &data);

    if (buffer->error < 0)
        return buffer->error;
    avio_write(pb, data, size);
    return 0;
}

void ff_dsd_mux_deinit(AVFormatContext *s)
{
    DSDMuxContext *c = s->priv_data;

    while (c->nb_pictures)
        av_packet_free(&c->pictures[--c->nb_pictures]);
}
