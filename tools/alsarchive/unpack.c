/*
 * alsarchive: the unpack and verify commands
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
#include <string.h>

#include "libavcodec/avcodec.h"
#include "libavutil/crc.h"
#include "libavutil/mem.h"

#include "archive.h"
#include "commands.h"
#include "file.h"
#include "pcm.h"
#include "report.h"

typedef struct Unpacker {
    Archive         archive;
    Output          output; ///< zeroed when only verifying
    AVCodecContext *decoder;
    AVPacket       *packet;
    AVFrame        *frame;
    uint8_t        *bytes;
    unsigned        bytes_size;
    int64_t         samples;
    uint32_t        crc;    ///< of the very bytes that go to the file
} Unpacker;

static int open_decoder(Unpacker *u, const Options *options)
{
    const AVCodec *codec = avcodec_find_decoder(AV_CODEC_ID_MP4ALS);
    int ret;

    if (!codec)
        return report_error(AVERROR_DECODER_NOT_FOUND, "this libavcodec has no ALS decoder");
    u->decoder = avcodec_alloc_context3(codec);
    u->packet  = av_packet_alloc();
    u->frame   = av_frame_alloc();
    if (!u->decoder || !u->packet || !u->frame)
        return AVERROR(ENOMEM);
    if ((ret = avcodec_parameters_to_context(u->decoder, u->archive.stream->codecpar)) < 0)
        return ret;
    u->decoder->pkt_timebase     = u->archive.stream->time_base;
    u->decoder->thread_count     = options->threads;
    u->decoder->err_recognition |= AV_EF_EXPLODE;
    u->decoder->flags2          |= AV_CODEC_FLAG2_SKIP_MANUAL;
    return avcodec_open2(u->decoder, codec, NULL);
}

static int restore_frame(Unpacker *u, const AVFrame *frame)
{
    const ALSConfig *c = &u->archive.config;
    const size_t count = (size_t)frame->nb_samples * c->channels, size = count * (c->bits / 8);

    if (frame->format != ff_als_sample_format(c) || frame->ch_layout.nb_channels != c->channels)
        return report_error(AVERROR_INVALIDDATA, "the decoded audio is not in the format of the ALS header");
    av_fast_malloc(&u->bytes, &u->bytes_size, size);
    if (!u->bytes)
        return AVERROR(ENOMEM);

    pcm_to_bytes(c, u->bytes, frame->data[0], count);
    u->crc      = av_crc(av_crc_get_table(AV_CRC_32_IEEE_LE), u->crc, u->bytes, size);
    u->samples += frame->nb_samples;
    if (!u->output.pb)
        return 0;
    avio_write(u->output.pb, u->bytes, size);
    return output_check(&u->output);
}

/** Decode a packet, or drain the decoder, and restore the frames that are ready. */
static int decode(Unpacker *u, const AVPacket *packet)
{
    int ret = avcodec_send_packet(u->decoder, packet);

    while (ret >= 0 && (ret = avcodec_receive_frame(u->decoder, u->frame)) >= 0)
        if ((ret = restore_frame(u, u->frame)) >= 0)
            ret = report_progress(u->samples, u->archive.config.samples);
    return ret == AVERROR(EAGAIN) || ret == AVERROR_EOF ? 0 : ret;
}

/** @return 1 if the CRC is right, 0 if there is none */
static int check_audio(const Unpacker *u)
{
    const ALSConfig *c = &u->archive.config;
    const uint32_t crc = ~u->crc;

    if (c->samples != ALS_UNKNOWN && c->samples != u->samples)
        return report_error(AVERROR_INVALIDDATA, "the audio has %"PRId64" samples, not %"PRIu32,
                            u->samples, c->samples);
    if (c->crc_enabled && crc == c->crc)
        return 1;
    if (c->samples == ALS_UNKNOWN && !c->crc)
        return report_error(AVERROR_INVALIDDATA, "the header has neither length nor CRC: the encoder "
                            "did not finish, or wrote to a pipe; ffmpeg can still decode the audio");
    if (c->crc_enabled)
        return report_error(AVERROR_INVALIDDATA, "the CRC of the audio is %08"PRIX32", not %08"PRIX32,
                            crc, c->crc);
    return 0;
}

static int restore_audio(Unpacker *u, const Options *options)
{
    int ret = open_decoder(u, options);

    u->crc = UINT32_MAX;
    while (ret >= 0 && (ret = av_read_frame(u->archive.demuxer, u->packet)) >= 0) {
        if (u->packet->stream_index == u->archive.stream->index && u->packet->size)
            ret = decode(u, u->packet);
        av_packet_unref(u->packet);
    }
    if (ret != AVERROR_EOF || (ret = decode(u, NULL)) < 0)
        return ret;
    return check_audio(u);
}

static int check_parts(const Archive *a)
{
    const ALSConfig *c = &a->config;
    uint8_t seal[SEAL_SIZE];

    if (c->header.size == ALS_UNKNOWN || c->trailer.size == ALS_UNKNOWN)
        return report_error(AVERROR_INVALIDDATA, "the original %s is not in this file; "
                            "ffmpeg can still decode the audio", c->header.size == ALS_UNKNOWN ? "header" : "trailer");
    archive_make_seal(seal, c->header, c->trailer);
    if (a->seal && memcmp(a->seal, seal, SEAL_SIZE))
        return report_error(AVERROR_INVALIDDATA, "the original's header or trailer is damaged; "
                            "ffmpeg can still decode the audio");
    return 0;
}

static int unpack(Unpacker *u, const Options *options, const char *input, const char *output)
{
    const Archive *a = &u->archive;
    int ret;

    if ((ret = archive_open(&u->archive, input)) < 0 || (ret = check_parts(a)) < 0)
        return ret;
    if (!output)
        return restore_audio(u, options);

    if ((ret = output_open(&u->output, output, input, options->force)) < 0)
        return ret;
    avio_write(u->output.pb, a->config.header.data, a->config.header.size);
    ret = restore_audio(u, options);
    avio_write(u->output.pb, a->config.trailer.data, a->config.trailer.size);
    return ret;
}

int command_unpack(const Options *options, const char *input, const char *output)
{
    Unpacker u = { 0 };
    int ret = unpack(&u, options, input, output);

    av_free(u.bytes);
    av_frame_free(&u.frame);
    av_packet_free(&u.packet);
    avcodec_free_context(&u.decoder);
    archive_close(&u.archive);
    return output_close(&u.output, ret);
}

int command_verify(const Options *options, const char *input)
{
    return command_unpack(options, input, NULL);
}
