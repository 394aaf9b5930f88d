/*
 * The habits of real programs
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
 * usage: client play FILE
 *        client bounds FILE MIN_TS TS MAX_TS
 *        client copy UNITS exact|zero|rounded|none FIRST IN OUT
 *
 * play prints the MD5 of the audio as a program gets it that takes one frame from each packet,
 * never drains and sets no time base. The same must come with other settings, and after seeks.
 * bounds prints where a seek lands. copy remuxes from a packet on, with durations of that kind,
 * or with no times at all.
 */

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "libavutil/intreadwrite.h"
#include "libavutil/md5.h"
#include "libavutil/mem.h"
#include "libavutil/opt.h"
#include "libavcodec/avcodec.h"
#include "libavformat/avformat.h"

#define MAX_FRAME_BYTES 192000
#define MAX_AUDIO       (1 << 26)

#define CHECK_SUBJECT setting
#include "check.h"

typedef struct Client {
    AVFormatContext *format;
    AVCodecContext  *decoder;
    AVPacket        *packet;
    AVFrame         *frame;
    int              stride;
    int64_t          skip;  ///< samples that the decoder has asked us to drop
    int64_t          start; ///< time of the audio
    int64_t          first_start, first_end; ///< times of the first packet
    uint8_t         *audio;
    int              size;
} Client;

static const char *setting = "";

static AVFormatContext *open_input(const char *path, int units)
{
    AVFormatContext *format = NULL;
    AVDictionary *options = NULL;

    CHECK(!units || av_dict_set(&options, "als_units", "1", 0) >= 0);
    CHECK(avformat_open_input(&format, path, NULL, &options) >= 0);
    CHECK(avformat_find_stream_info(format, NULL) >= 0);
    av_dict_free(&options);
    return format;
}

static void open_client(Client *c, const char *path, int units, const char *options)
{
    const AVCodecParameters *par;
    AVDictionary *dict = NULL;

    setting = options;
    *c  = (Client){ .format = open_input(path, units) };
    par = c->format->streams[0]->codecpar;
    CHECK((c->packet = av_packet_alloc()) && (c->frame = av_frame_alloc()) && (c->audio = av_malloc(MAX_AUDIO)));
    CHECK(c->decoder = avcodec_alloc_context3(avcodec_find_decoder(par->codec_id)));
    CHECK(avcodec_parameters_to_context(c->decoder, par) >= 0);
    CHECK(av_dict_parse_string(&dict, options, "=", ":", 0) >= 0);
    c->decoder->err_recognition = AV_EF_CRCCHECK | AV_EF_EXPLODE;
    CHECK(avcodec_open2(c->decoder, NULL, &dict) >= 0);
    av_dict_free(&dict);
    c->stride = av_get_bytes_per_sample(c->decoder->sample_fmt) * par->ch_layout.nb_channels;
}

static void close_client(Client *c)
{
    avcodec_free_context(&c->decoder);
    avformat_close_input(&c->format);
    av_packet_free(&c->packet);
    av_frame_free(&c->frame);
    av_free(c->audio);
}

/** @return whether there was a frame */
static int take_frame(Client *c)
{
    const AVFrame *frame = c->frame;
    const AVFrameSideData *side;
    const int coded  = c->format->streams[0]->codecpar->frame_size;
    const int planes = av_sample_fmt_is_planar(c->decoder->sample_fmt) ? c->decoder->ch_layout.nb_channels : 1;
    const int width  = c->stride / planes;
    int ret = avcodec_receive_frame(c->decoder, c->frame), skip;

    if (ret == AVERROR(EAGAIN) || ret == AVERROR_EOF)
        return 0;
    CHECK(ret >= 0 && (frame->nb_samples <= c->decoder->frame_size || !c->decoder->frame_size));
    CHECK(frame->nb_samples <= coded || frame->nb_samples * c->stride <= MAX_FRAME_BYTES);
    CHECK(frame->nb_samples * c->stride <= MAX_AUDIO - c->size);

    if ((side = av_frame_get_side_data(frame, AV_FRAME_DATA_SKIP_SAMPLES)))
        c->skip += AV_RL32(side->data);
    skip     = frame->flags & AV_FRAME_FLAG_DISCARD ? frame->nb_samples : FFMIN(c->skip, frame->nb_samples);
    c->skip -= FFMIN(skip, c->skip);
    if (!c->size)
        c->start = frame->pts + skip;
    for (int i = skip; i < frame->nb_samples; i++)
        for (int plane = 0; plane < planes; plane++, c->size += width)
            memcpy(c->audio + c->size, frame->extended_data[plane] + i * width, width);
    return 1;
}

/** Each packet gives its audio at once, in one frame. */
static void play_simply(Client *c)
{
    int64_t next = AV_NOPTS_VALUE;
    int ret;

    c->size = c->skip = 0;
    for (; (ret = av_read_frame(c->format, c->packet)) >= 0; av_packet_unref(c->packet)) {
        if (c->packet->stream_index)
            continue;
        CHECK(next == AV_NOPTS_VALUE ? c->packet->flags & AV_PKT_FLAG_KEY : c->packet->pts == next);
        next = c->packet->pts + c->packet->duration;
        CHECK(avcodec_send_packet(c->decoder, c->packet) >= 0);
        CHECK(take_frame(c) || !c->size);
        CHECK(!take_frame(c));
    }
    CHECK(ret == AVERROR_EOF);
    CHECK(avcodec_send_packet(c->decoder, NULL) >= 0 && !take_frame(c));
}

/** No more than so many packets are held back. */
static void play_draining(Client *c, int lookahead)
{
    int64_t ends[64] = { 0 };

    for (int sent = 0; av_read_frame(c->format, c->packet) >= 0; av_packet_unref(c->packet)) {
        if (c->packet->stream_index)
            continue;
        ends[sent & 63] = c->packet->pts + c->packet->duration;
        if (!sent) {
            c->first_start = c->packet->pts;
            c->first_end   = ends[0];
        }
        CHECK(avcodec_send_packet(c->decoder, c->packet) >= 0);
        while (take_frame(c))
            ;
        CHECK(sent < lookahead || (c->size ? FFMAX(c->start, 0) + c->size / c->stride : 0) >= ends[(sent - lookahead) & 63]);
        sent++;
    }
    CHECK(avcodec_send_packet(c->decoder, NULL) >= 0);
    while (take_frame(c))
        ;
}

static void check_same(const Client *c, const Client *truth, int64_t start)
{
    /* After a seek, the filter that makes PCM of DSD needs some samples to settle. */
    const int from = c->decoder->codec_id != AV_CODEC_ID_MP4ALS ? 16 * c->stride : 0;

    CHECK(start >= 0 && c->size == truth->size - start * c->stride);
    CHECK(!memcmp(c->audio + from, truth->audio + start * c->stride + from, c->size - from));
}

/** Without a time base, libavcodec cannot move a frame's time on when it skips, so the program skips. */
static void check_seeks(const char *path, const Client *truth)
{
    const int64_t samples = truth->size / truth->stride;
    Client c;

    for (int part = 3; part >= 0; part--) {
        const int64_t target = (samples - 1) * part / 3;

        open_client(&c, path, 0, "flags2=skip_manual");
        CHECK(av_seek_frame(c.format, 0, target, AVSEEK_FLAG_BACKWARD) >= 0);
        play_simply(&c);
        CHECK(c.start <= target);
        check_same(&c, truth, c.start);

        /* Some programs seek to any frame, and skip to their time within the first packet only. */
        avcodec_flush_buffers(c.decoder);
        CHECK(av_seek_frame(c.format, 0, target, AVSEEK_FLAG_BACKWARD | AVSEEK_FLAG_ANY) >= 0);
        c.size = c.skip = 0;
        play_draining(&c, 0);
        CHECK(c.start <= target && (target < c.first_end || c.first_start < 0));
        check_same(&c, truth, c.start);
        close_client(&c);
    }
}

static void play(const char *path)
{
    static const char *const simple[] = {
        "threads=3:flags=low_delay", "threads=3:thread_type=slice", "threads=3:lookahead=0", "flags2=skip_manual",
    };
    static const struct { const char *options; int units, lookahead; } draining[] = {
        { "", 1, 0 }, { "lookahead=2", 0, 2 }, { "threads=2:lookahead=5", 1, 5 },
        { "threads=3", 0, INT_MAX }, { "lookahead=max:flags2=skip_manual", 1, INT_MAX },
    };
    Client truth, c;
    uint8_t md5[16];

    open_client(&truth, path, 0, "");
    play_simply(&truth);
    CHECK(truth.size);
    for (int i = 0; i < FF_ARRAY_ELEMS(simple); i++) {
        open_client(&c, path, 0, simple[i]);
        play_simply(&c);
        check_same(&c, &truth, 0);
        close_client(&c);
    }
    for (int i = 0; i < FF_ARRAY_ELEMS(draining); i++) {
        open_client(&c, path, draining[i].units, draining[i].options);
        play_draining(&c, draining[i].lookahead);
        check_same(&c, &truth, 0);
        close_client(&c);
    }
    check_seeks(path, &truth);

    av_md5_sum(md5, truth.audio, truth.size);
    printf("MD5=");
    for (int i = 0; i < 16; i++)
        printf("%02x", md5[i]);
    printf("\n");
    close_client(&truth);
}

static void bounds(char **args)
{
    AVFormatContext *format = open_input(args[0], 0);
    AVPacket *packet = av_packet_alloc();
    int ret = avformat_seek_file(format, 0, strtoll(args[1], NULL, 10), strtoll(args[2], NULL, 10),
                                 strtoll(args[3], NULL, 10), 0);

    CHECK(packet && av_read_frame(format, packet) >= 0);
    if (ret < 0)
        printf("refused\n");
    else
        printf("%"PRId64"\n", packet->pts);
    av_packet_free(&packet);
    avformat_close_input(&format);
}

static void blur(AVPacket *packet, const char *kind, AVRational from, AVRational to)
{
    const AVRational ms = { 1, 1000 };

    if (!strcmp(kind, "rounded")) {
        av_packet_rescale_ts(packet, from, ms);
        from = ms;
    } else if (strcmp(kind, "exact")) {
        packet->duration = 0;
    }
    av_packet_rescale_ts(packet, from, to);
    if (!strcmp(kind, "none"))
        packet->pts = packet->dts = AV_NOPTS_VALUE;
}

static int copy(char **args)
{
    AVFormatContext *in = open_input(args[3], *args[0] == '1'), *out = NULL;
    AVPacket *packet = av_packet_alloc();
    int64_t first = strtol(args[2], NULL, 10), start = 0;
    AVStream *st;
    int ret = 0;

    CHECK(packet && avformat_alloc_output_context2(&out, NULL, NULL, args[4]) >= 0);
    CHECK((st = avformat_new_stream(out, NULL)) && avcodec_parameters_copy(st->codecpar, in->streams[0]->codecpar) >= 0);
    CHECK(avio_open(&out->pb, args[4], AVIO_FLAG_WRITE) >= 0 && avformat_write_header(out, NULL) >= 0);
    for (int i = 0; ret >= 0 && av_read_frame(in, packet) >= 0; av_packet_unref(packet), i++) {
        if (i <= first)
            start = packet->pts;
        packet->pts = packet->dts = packet->pts - start;
        blur(packet, args[1], in->streams[0]->time_base, st->time_base);
        if (i >= first)
            ret = av_interleaved_write_frame(out, packet);
    }
    ret |= av_write_trailer(out);
    avio_closep(&out->pb);
    avformat_free_context(out);
    avformat_close_input(&in);
    av_packet_free(&packet);
    return ret < 0;
}

int main(int argc, char **argv)
{
    av_log_set_level(AV_LOG_ERROR);
    if (argc == 3 && !strcmp(argv[1], "play"))
        play(argv[2]);
    else if (argc == 6 && !strcmp(argv[1], "bounds"))
        bounds(argv + 2);
    else
        return argc == 7 && !strcmp(argv[1], "copy") ? copy(argv + 2) : 2;
    return 0;
}
