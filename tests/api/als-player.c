/*
 * MPEG-4 ALS: drive the demuxers and the decoder as a player does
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
 * usage: als-player [-n SEEKS] FILE...
 *
 * Plays each file once and prints the MD5 of its audio. Whatever is played
 * after that must be the same audio: after seeks, after a drain, with a new
 * decoder, and with two players at once. Any logged error is a failure.
 */

#include <inttypes.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "libavutil/lfg.h"
#include "libavutil/md5.h"
#include "libavutil/mem.h"
#include "libavutil/thread.h"
#include "libavcodec/avcodec.h"
#include "libavformat/avformat.h"

#define CHECK_SUBJECT (p->path)
#include "check.h"

typedef struct Audio {
    uint8_t *data;
    int64_t  samples;
    int      stride; ///< bytes of one sample of every channel
} Audio;

typedef struct Player {
    const char      *path;
    int              threads, seeks;
    Audio           *audio;
    AVLFG            random;
    AVFormatContext *format;
    AVStream        *stream;
    AVCodecContext  *decoder;
    AVPacket        *packet;
    AVFrame         *frame;
} Player;

static atomic_int logged_errors;

static void count_errors(void *context, int level, const char *format, va_list args)
{
    if (level <= AV_LOG_ERROR) {
        atomic_fetch_add(&logged_errors, 1);
        av_log_default_callback(context, level, format, args);
    }
}

static void open_decoder(Player *p)
{
    const AVCodec *codec = avcodec_find_decoder(p->stream->codecpar->codec_id);

    avcodec_free_context(&p->decoder);
    CHECK(codec && !strcmp(codec->name, "als"));
    CHECK(p->decoder = avcodec_alloc_context3(codec));
    CHECK(avcodec_parameters_to_context(p->decoder, p->stream->codecpar) >= 0);
    p->decoder->pkt_timebase    = p->stream->time_base;
    p->decoder->thread_count    = p->threads;
    p->decoder->err_recognition = AV_EF_CRCCHECK | AV_EF_EXPLODE;
    CHECK(avcodec_open2(p->decoder, codec, NULL) >= 0);
}

static void open_player(Player *p)
{
    int index;

    av_lfg_init(&p->random, p->threads);
    CHECK((p->packet = av_packet_alloc()) && (p->frame = av_frame_alloc()));
    CHECK(avformat_open_input(&p->format, p->path, NULL, NULL) >= 0);
    CHECK(avformat_find_stream_info(p->format, NULL) >= 0);
    CHECK((index = av_find_best_stream(p->format, AVMEDIA_TYPE_AUDIO, -1, -1, NULL, 0)) >= 0);
    p->stream = p->format->streams[index];
    CHECK(p->stream->time_base.num == 1 && p->stream->time_base.den == p->stream->codecpar->sample_rate);
    open_decoder(p);
}

static void close_player(Player *p)
{
    avcodec_free_context(&p->decoder);
    avformat_close_input(&p->format);
    av_packet_free(&p->packet);
    av_frame_free(&p->frame);
}

/* @return whether there is another frame; if not, the decoder has been drained */
static int next_frame(Player *p)
{
    int ret;

    while ((ret = avcodec_receive_frame(p->decoder, p->frame)) == AVERROR(EAGAIN)) {
        ret = av_read_frame(p->format, p->packet);
        CHECK(ret >= 0 || ret == AVERROR_EOF);
        if (ret < 0)
            CHECK(avcodec_send_packet(p->decoder, NULL) >= 0);
        else if (p->packet->stream_index == p->stream->index)
            CHECK(avcodec_send_packet(p->decoder, p->packet) >= 0);
        av_packet_unref(p->packet);
    }
    CHECK(ret >= 0 || ret == AVERROR_EOF);
    return ret >= 0;
}

static void record(Player *p)
{
    Audio *a = p->audio;

    a->stride = av_get_bytes_per_sample(p->decoder->sample_fmt) * p->decoder->ch_layout.nb_channels;
    while (next_frame(p)) {
        CHECK(p->frame->pts == a->samples);
        CHECK(a->data = av_realloc_array(a->data, a->samples + p->frame->nb_samples, a->stride));
        memcpy(a->data + a->samples * a->stride, p->frame->data[0], p->frame->nb_samples * a->stride);
        a->samples += p->frame->nb_samples;
    }
    CHECK(a->samples);
    CHECK(avcodec_receive_frame(p->decoder, p->frame) == AVERROR_EOF);
}

/* Play from at most the sample first to beyond the sample last, or to the end. */
static void play(Player *p, int64_t first, int64_t last)
{
    const Audio *a = p->audio;
    int64_t time = -1;

    while (time <= last && next_frame(p)) {
        const AVFrame *frame = p->frame;

        CHECK(time < 0 ? frame->pts >= 0 && frame->pts <= first : frame->pts == time);
        time = frame->pts + frame->nb_samples;
        CHECK(time <= a->samples);
        CHECK(!memcmp(frame->data[0], a->data + frame->pts * a->stride, frame->nb_samples * a->stride));
    }
    CHECK(time > last || time == a->samples);
}

static void seek(Player *p, int64_t target)
{
    CHECK(av_seek_frame(p->format, p->stream->index, target, AVSEEK_FLAG_BACKWARD) >= 0);
    avcodec_flush_buffers(p->decoder);
}

static void *browse(void *opaque)
{
    Player *p = opaque;
    int64_t samples = p->audio->samples;

    /* The very end first, while nothing is known of the file. */
    seek(p, samples - 1);
    play(p, samples - 1, INT64_MAX);

    for (int i = 0; i < p->seeks; i++) {
        int64_t target = av_lfg_get(&p->random) % samples;

        seek(p, target);
        if (i % 4 == 3)
            open_decoder(p);
        /* Mostly stop within a packet, with frames left in the decoder. */
        play(p, target, i % 8 == 5 ? INT64_MAX : target + av_lfg_get(&p->random) % 3000);
    }

    seek(p, 0);
    play(p, 0, INT64_MAX);
    return NULL;
}

static void test_file(const char *path, int seeks)
{
    Audio audio = { 0 };
    Player players[2] = {
        { .path = path, .audio = &audio, .seeks = seeks, .threads = 1 },
        { .path = path, .audio = &audio, .seeks = seeks, .threads = 3 },
    }, *p = players;
    uint8_t md5[16];

    open_player(p);
    record(p);
    close_player(p);

    open_player(&players[0]);
    open_player(&players[1]);
#if HAVE_THREADS
    pthread_t thread;
    CHECK(!pthread_create(&thread, NULL, browse, &players[1]));
    browse(&players[0]);
    CHECK(!pthread_join(thread, NULL));
#else
    browse(&players[0]);
    browse(&players[1]);
#endif
    close_player(&players[0]);
    close_player(&players[1]);
    CHECK(!atomic_load(&logged_errors));

    av_md5_sum(md5, audio.data, audio.samples * audio.stride);
    printf("MD5=");
    for (int i = 0; i < 16; i++)
        printf("%02x", md5[i]);
    printf("\n");
    av_free(audio.data);
}

int main(int argc, char **argv)
{
    int counted = argc > 2 && !strcmp(argv[1], "-n");
    int seeks = counted ? strtol(argv[2], NULL, 10) : 16;

    av_log_set_callback(count_errors);
    for (int i = counted ? 3 : 1; i < argc; i++)
        test_file(argv[i], seeks);
    return argc < 2;
}
