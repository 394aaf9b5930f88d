/*
 * alsarchive: an ALS file and the fields of its header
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
#include "libavutil/crc.h"
#include "libavutil/intreadwrite.h"

#include "archive.h"
#include "file.h"
#include "report.h"

#define SEAL_TAG MKBETAG('o', 'c', 'r', 'c')

void archive_make_seal(uint8_t seal[SEAL_SIZE], ALSEmbedded header, ALSEmbedded trailer)
{
    const AVCRC *table = av_crc_get_table(AV_CRC_32_IEEE_LE);
    const uint32_t crc = av_crc(table, UINT32_MAX, header.data, header.size);

    AV_WB32(seal,     SEAL_TAG);
    AV_WB32(seal + 4, ~av_crc(table, crc, trailer.data, trailer.size));
}

/** Where an MP4 file keeps the header and the trailer apart, the demuxer has put them back in the extradata. */
static int read_config(Archive *a)
{
    const AVCodecParameters *par = a->stream->codecpar;
    const ALSConfig *c = &a->config;
    uint32_t aux_size;

    if (ff_als_config_read(&a->config, par->extradata, par->extradata_size, NULL) < 0)
        return report_error(AVERROR_INVALIDDATA, "the ALS header is damaged");
    /* A copy that is cut has lost its CRC, and has another header. */
    aux_size = ff_als_stored_size(&c->aux);
    if (c->crc_enabled && aux_size >= SEAL_SIZE && AV_RB32(c->aux.data + aux_size - SEAL_SIZE) == SEAL_TAG)
        a->seal = c->aux.data + aux_size - SEAL_SIZE;
    return 0;
}

static int open_demuxer(Archive *a, const char *name)
{
    const AVInputFormat *format = NULL;
    const int log_level = av_log_get_level();
    AVDictionary *options = NULL;
    int ret = av_probe_input_buffer2(a->pb, &format, name, NULL, 0, 0);

    if (ret < 0 && ret != AVERROR_INVALIDDATA)
        return ret;
    if (ret < 0 || !av_match_list(format->name, "als,mp4", ','))
        return report_error(AVERROR_INVALIDDATA, "not an ALS or MP4 file");

    /* The MP4 demuxer warns of much that does not concern the audio, such as any cover picture. */
    if (format != av_find_input_format("als"))
        av_log_set_level(AV_LOG_ERROR);
    /* The CRC covers every sample, whatever an edit list leaves out. */
    if ((ret = av_dict_set(&options, "ignore_editlist", "1", 0)) >= 0) {
        if ((a->demuxer = avformat_alloc_context())) {
            a->demuxer->pb = a->pb;
            ret = avformat_open_input(&a->demuxer, name, format, &options);
        } else {
            ret = AVERROR(ENOMEM);
        }
    }
    av_dict_free(&options);
    av_log_set_level(log_level);
    return ret;
}

int archive_open(Archive *a, const char *name)
{
    int ret;

    *a = (Archive){ 0 };
    if ((ret = file_open(&a->pb, name)) < 0 || (ret = open_demuxer(a, name)) < 0)
        return ret;

    for (unsigned i = 0; i < a->demuxer->nb_streams; i++) {
        AVStream *st = a->demuxer->streams[i];

        if (!a->stream && st->codecpar->codec_id == AV_CODEC_ID_MP4ALS)
            a->stream = st;
        else
            st->discard = AVDISCARD_ALL;
    }
    if (!a->stream)
        return report_error(AVERROR_INVALIDDATA, "the file has no ALS stream");
    return read_config(a);
}

void archive_close(Archive *a)
{
    avformat_close_input(&a->demuxer);
    avio_closep(&a->pb);
}
