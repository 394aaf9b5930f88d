/*
 * alsarchive: opening an archive, and what pack adds to an ALS stream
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
 * After any channel layout that the encoder has put there, the aux data hold
 *   "onam", the original's name, a zero byte, the CRC of the name (optional)
 *   "ocrc", the CRC of the header followed by the trailer
 * Each CRC is the CRC-32 of zip, high byte first.
 */

#include <string.h>

#include "libavutil/avstring.h"
#include "libavutil/crc.h"
#include "libavutil/intreadwrite.h"

#include "archive.h"
#include "report.h"

#define NAME_TAG  "onam"
#define SEAL_TAG  "ocrc"
#define SEAL_SIZE 8

static uint32_t add_to_crc(uint32_t crc, const void *data, size_t size)
{
    return size ? ~av_crc(av_crc_get_table(AV_CRC_32_IEEE_LE), ~crc, data, size) : crc;
}

static uint32_t crc_of_parts(ALSEmbedded header, ALSEmbedded trailer)
{
    return add_to_crc(add_to_crc(0, header.data, ff_als_stored_size(&header)),
                      trailer.data, ff_als_stored_size(&trailer));
}

static void append_crc(AVBPrint *aux, uint32_t crc)
{
    char bytes[4];

    AV_WB32(bytes, crc);
    av_bprint_append_data(aux, bytes, sizeof(bytes));
}

void archive_make_aux(AVBPrint *aux, const char *name, ALSEmbedded header, ALSEmbedded trailer)
{
    if (name) {
        av_bprintf(aux, NAME_TAG "%s%c", name, 0);
        append_crc(aux, add_to_crc(0, name, strlen(name)));
    }
    av_bprintf(aux, SEAL_TAG);
    append_crc(aux, crc_of_parts(header, trailer));
}

static void read_name(Archive *a, const uint8_t *p, const uint8_t *end)
{
    const uint8_t *zero = memchr(p, 0, end - p);

    if (zero && end - p >= 4 && !memcmp(p, ALS_AUX_LAYOUT, 4))
        p = zero + 1;
    if (end - p < 9 || memcmp(p, NAME_TAG, 4))
        return;
    p += 4;
    if (memchr(p, 0, end - p) == end - 5 && AV_RB32(end - 4) == add_to_crc(0, p, end - 5 - p))
        a->name = (const char *)p;
    else
        a->name_is_damaged = 1;
}

static void read_aux(Archive *a)
{
    const ALSConfig *c  = &a->config;
    const uint32_t size = ff_als_stored_size(&c->aux);
    const uint8_t *seal = size >= SEAL_SIZE ? c->aux.data + size - SEAL_SIZE : NULL;

    if (!seal || memcmp(seal, SEAL_TAG, 4))
        return;
    if (AV_RB32(seal + 4) == crc_of_parts(c->header, c->trailer)) {
        a->seal = SEAL_WHOLE;
        read_name(a, c->aux.data, seal);
    } else if (c->crc_enabled) {
        /* Not so in a copy that is cut. That has another header, no CRC, and no claim to the name. */
        a->seal = SEAL_BROKEN;
    }
}

static int open_demuxer(Archive *a, const AVInputFormat *format)
{
    AVDictionary *options = NULL;
    /* The CRC covers every sample, whatever an edit list leaves out. */
    int ret = av_dict_parse_string(&options, "ignore_editlist=1:als_units=1", "=", ":", 0);

    /* No other demuxer is to look for tags in the stored header, and find fault with it. */
    if (ret >= 0)
        ret = av_dict_set(&options, "format_whitelist", format->name, 0);
    if (ret >= 0 && !(a->demuxer = avformat_alloc_context()))
        ret = AVERROR(ENOMEM);
    if (ret >= 0) {
        a->demuxer->pb = a->file->pb;
        ret = avformat_open_input(&a->demuxer, a->file->name, format, &options);
    }
    av_dict_free(&options);
    return ret;
}

static int open_container(Archive *a)
{
    const AVInputFormat *format = NULL;
    const int log_level = av_log_get_level();
    int ret = av_probe_input_buffer2(a->file->pb, &format, a->file->name, NULL, 0, 0);

    if (ret < 0 && ret != AVERROR_INVALIDDATA)
        return ret;
    if (ret < 0 || !av_match_list(format->name, "als,mp4", ','))
        return report_error(AVERROR_INVALIDDATA, "not an ALS or MP4 file");

    /* The MP4 demuxer warns of much that does not concern the audio, such as any cover picture. */
    if ((a->is_mp4 = strcmp(format->name, "als") != 0))
        av_log_set_level(AV_LOG_ERROR);
    ret = open_demuxer(a, format);
    av_log_set_level(log_level);
    return ret;
}

int archive_open(Archive *a, File *file)
{
    const AVCodecParameters *par;
    int ret;

    *a = (Archive){ .file = file };
    if ((ret = open_container(a)) < 0)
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

    /* Where an MP4 file keeps the header and the trailer apart, the demuxer has put them back. */
    par = a->stream->codecpar;
    if (ff_als_config_read(&a->config, par->extradata, par->extradata_size, NULL) < 0)
        return report_error(AVERROR_INVALIDDATA, "the ALS header is damaged");
    ff_als_original_open_stored(&a->original, a->config.header, 0, (ALSEmbedded){ 0 });
    read_aux(a);
    return 0;
}

void archive_close(Archive *a)
{
    avformat_close_input(&a->demuxer);
}
