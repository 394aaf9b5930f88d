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

#include <string.h>

#include "libavutil/avstring.h"
#include "libavutil/crc.h"
#include "libavutil/intreadwrite.h"
#include "libavcodec/als/format/conf.h"

#include "archive.h"
#include "file.h"
#include "report.h"

#define FIXED_CONFIG_SIZE 22 ///< up to the first optional field
#define SEAL_TAG          MKBETAG('o', 'c', 'r', 'c')

void archive_make_seal(uint8_t seal[SEAL_SIZE], const Part *header, const Part *trailer)
{
    const AVCRC *table = av_crc_get_table(AV_CRC_32_IEEE_LE);
    const uint32_t crc = av_crc(table, UINT32_MAX, header->data, header->size);

    AV_WB32(seal,     SEAL_TAG);
    AV_WB32(seal + 4, ~av_crc(table, crc, trailer->data, trailer->size));
}

/**
 * libavcodec exports none of these fields, so they are read from the extradata.
 * Where an MP4 file keeps the header and the trailer as separate items, the
 * demuxer has put them back there.
 */
static int parse_config(Archive *a, const uint8_t *buf, const uint8_t *end)
{
    Part *parts[] = { &a->header, &a->trailer };
    uint32_t tools, sizes[2];
    int64_t skip;

    /* In MP4, an AudioSpecificConfig of varying length comes first. */
    for (; end - buf >= FIXED_CONFIG_SIZE && memcmp(buf, "ALS", 4); buf++)
        ;
    if (end - buf < FIXED_CONFIG_SIZE)
        return AVERROR_INVALIDDATA;

    a->pcm.rate        = AV_RB32(buf + 4);
    a->samples         = AV_RB32(buf + 8);
    a->pcm.channels    = AV_RB16(buf + 12) + 1;
    a->file_type       = buf[14] >> 5;
    a->pcm.floating    = buf[14] >> 1 & 1;
    a->pcm.width       = a->pcm.floating ? 4 : (buf[14] >> 2 & 7) + 1;
    a->pcm.msb_first   = buf[14] & 1;
    a->frame_length    = AV_RB16(buf + 15) + 1;
    a->random_access   = buf[17];
    tools              = AV_RB32(buf + 18);
    a->adapt_order     = tools >> 29 & 1;
    a->ltp             = tools >> 26 & 1;
    a->max_order       = tools >> 16 & 1023;
    a->block_switching = tools >> 14 & 3;
    a->bgmc            = tools >> 13 & 1;
    a->sb_part         = tools >> 12 & 1;
    a->joint_stereo    = tools >> 11 & 1;
    a->mcc             = tools >> 10 & 1;
    a->chan_sort       = tools >>  8 & 1;
    a->has_crc         = tools >>  7 & 1;
    a->rlslms          = tools >>  6 & 1;

    skip = FIXED_CONFIG_SIZE + 2 * (tools >> 9 & 1); /* chan_config_info */
    if (a->chan_sort)
        skip += (a->pcm.channels * FFMAX(av_ceil_log2(a->pcm.channels), 1) + 7) / 8;
    if (a->pcm.rate <= 0 || a->pcm.width > 4 || end - buf < skip + 8)
        return AVERROR_INVALIDDATA;
    sizes[0] = AV_RB32(buf + skip);
    sizes[1] = AV_RB32(buf + skip + 4);
    buf     += skip + 8;

    for (int i = 0; i < 2; i++) {
        parts[i]->lost = sizes[i] == ALS_UNSET;
        if (parts[i]->lost)
            continue;
        if (end - buf < sizes[i])
            return AVERROR_INVALIDDATA;
        parts[i]->data = buf;
        parts[i]->size = sizes[i];
        buf           += sizes[i];
    }
    /* The reference encoder gives Wave64 no type in this field. */
    if (a->file_type == ALS_FILE_RAW && a->header.size >= 4 && !memcmp(a->header.data, "riff", 4))
        a->file_type = ALS_FILE_WAVE64;
    if (a->has_crc) {
        if (end - buf < 4)
            return AVERROR_INVALIDDATA;
        a->crc = AV_RB32(buf);
        /* The aux data come last. A copy that is cut has lost its CRC, and has another header. */
        if (tools & 1 && end - buf >= 8 + SEAL_SIZE && AV_RB32(end - SEAL_SIZE) == SEAL_TAG)
            a->seal = end - SEAL_SIZE;
    }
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
    const AVCodecParameters *par;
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

    par = a->stream->codecpar;
    if (!par->extradata || parse_config(a, par->extradata, par->extradata + par->extradata_size) < 0)
        return report_error(AVERROR_INVALIDDATA, "the ALS header is damaged");
    return 0;
}

void archive_close(Archive *a)
{
    avformat_close_input(&a->demuxer);
    avio_closep(&a->pb);
}
