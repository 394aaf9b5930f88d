/*
 * Drive the ALS encoder and decoders from a test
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

#ifndef TESTS_API_ALS_ENC_H
#define TESTS_API_ALS_ENC_H

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "libavcodec/avcodec.h"
#include "libavutil/mem.h"
#include "libavutil/opt.h"

#include "tests/tools/siggen.h"

#define REQUIRE(condition)                                                      \
    do {                                                                        \
        if (!(condition)) {                                                     \
            fprintf(stderr, "%s:%d: not true: %s\n", __FILE__, __LINE__, #condition); \
            exit(1);                                                            \
        }                                                                       \
    } while (0)

typedef struct Audio {
    int      bits; ///< or SIGGEN_FLOAT
    int      channels, rate, length;
    int32_t *samples; ///< as siggen_read() gives them
} Audio;

typedef struct Stream {
    AVCodecContext *encoder; ///< its extradata are final once it is drained
    AVPacket      **packets; ///< the last, empty one included
    int             nb_packets;
} Stream;

/** Warnings and errors logged so far; the text of the latest. */
static atomic_int nb_logged;
static char       last_logged[512];

static inline void count_log(void *context, int level, const char *fmt, va_list args)
{
    static atomic_flag busy = ATOMIC_FLAG_INIT;

    if (level > AV_LOG_WARNING)
        return;
    nb_logged++;
    if (!atomic_flag_test_and_set(&busy)) {
        vsnprintf(last_logged, sizeof(last_logged), fmt, args);
        atomic_flag_clear(&busy);
    }
}

/** Fill in the samples of audio whose other fields are set. */
static inline void audio_generate(Audio *a, int signal, uint32_t seed)
{
    SigGen g;

    REQUIRE(a->samples = av_calloc(a->length + 1, a->channels * sizeof(*a->samples)));
    REQUIRE(!siggen_init(&g, signal, a->bits, a->channels, a->rate, seed));
    siggen_read(&g, a->samples, a->length);
}

/** @param options as in "name=value:name=value" */
static inline int stream_open(Stream *s, const Audio *a, enum AVSampleFormat format, const char *options)
{
    AVCodecContext *enc = avcodec_alloc_context3(avcodec_find_encoder_by_name("als"));

    REQUIRE(enc && enc->codec);
    *s = (Stream){ .encoder = enc };
    enc->sample_fmt            = format;
    enc->sample_rate           = a->rate;
    enc->time_base             = (AVRational){ 1, a->rate };
    enc->ch_layout.nb_channels = a->channels;
    enc->bits_per_raw_sample   = a->bits;
    REQUIRE(av_set_options_string(enc, options, "=", ":") >= 0);
    return avcodec_open2(enc, NULL, NULL);
}

static inline void stream_free(Stream *s)
{
    for (int i = 0; i < s->nb_packets; i++)
        av_packet_free(&s->packets[i]);
    av_freep(&s->packets);
    avcodec_free_context(&s->encoder);
}

/** The input frame that starts at a sample. */
static inline AVFrame *stream_frame(const Stream *s, const Audio *a, int start)
{
    const int planar = av_sample_fmt_is_planar(s->encoder->sample_fmt);
    const int width  = av_get_bytes_per_sample(s->encoder->sample_fmt);
    AVFrame *frame   = av_frame_alloc();

    REQUIRE(frame);
    frame->format     = s->encoder->sample_fmt;
    frame->nb_samples = FFMIN(s->encoder->frame_size, a->length - start);
    frame->pts        = start;
    REQUIRE(!av_channel_layout_copy(&frame->ch_layout, &s->encoder->ch_layout));
    REQUIRE(!av_frame_get_buffer(frame, 0));

    for (int i = 0; i < frame->nb_samples; i++) {
        for (int ch = 0; ch < a->channels; ch++) {
            const uint32_t value = a->samples[(size_t)(start + i) * a->channels + ch];
            const int index      = planar ? i : i * a->channels + ch;
            uint8_t *plane       = frame->extended_data[planar ? ch : 0];

            if (width == 1)
                plane[index] = value >> 24 ^ 0x80;
            else if (width == 2)
                ((uint16_t *)plane)[index] = value >> 16;
            else
                ((uint32_t *)plane)[index] = value;
        }
    }
    return frame;
}

/** Send a frame, which is freed, or NULL; and collect the packets. */
static inline int stream_send(Stream *s, AVFrame *frame)
{
    int ret = avcodec_send_frame(s->encoder, frame);

    av_frame_free(&frame);
    while (ret >= 0) {
        AVPacket *packet = av_packet_alloc();

        REQUIRE(packet);
        if ((ret = avcodec_receive_packet(s->encoder, packet)) < 0)
            av_packet_free(&packet);
        else
            REQUIRE(av_dynarray_add_nofree(&s->packets, &s->nb_packets, packet) >= 0);
    }
    return ret == AVERROR(EAGAIN) || ret == AVERROR_EOF ? 0 : ret;
}

/** Encode all the audio and drain the encoder. */
static inline int stream_encode(Stream *s, const Audio *a)
{
    for (int start = 0; start < a->length; start += s->encoder->frame_size) {
        int ret = stream_send(s, stream_frame(s, a, start));

        if (ret < 0)
            return ret;
    }
    return stream_send(s, NULL);
}

static inline int64_t stream_size(const Stream *s)
{
    int64_t size = 0;

    for (int i = 0; i < s->nb_packets; i++)
        size += s->packets[i]->size;
    return size;
}

static inline int streams_equal(const Stream *a, const Stream *b)
{
    if (a->nb_packets != b->nb_packets || a->encoder->extradata_size != b->encoder->extradata_size ||
        memcmp(a->encoder->extradata, b->encoder->extradata, a->encoder->extradata_size))
        return 0;
    for (int i = 0; i < a->nb_packets; i++) {
        const AVPacket *p = a->packets[i], *q = b->packets[i];

        if (p->size != q->size || (p->size && memcmp(p->data, q->data, p->size)))
            return 0;
    }
    return 1;
}

static inline int frame_matches(const AVFrame *frame, const Audio *a, int64_t start)
{
    const int32_t *expected = a->samples + start * a->channels;
    const int narrow        = frame->format == AV_SAMPLE_FMT_S16;

    if (frame->ch_layout.nb_channels != a->channels || frame->nb_samples > a->length - start)
        return 0;
    for (int i = 0; i < frame->nb_samples * a->channels; i++)
        if (expected[i] != (narrow ? ((const int16_t *)frame->data[0])[i] * 65536
                                   : ((const int32_t *)frame->data[0])[i]))
            return 0;
    return 1;
}

/**
 * Whether a decoder that is given the packets from first on returns exactly
 * the audio from there on, and logs nothing.
 */
static inline int stream_decodes(const Stream *s, const Audio *a, const char *decoder, int first)
{
    AVCodecContext *dec    = avcodec_alloc_context3(avcodec_find_decoder_by_name(decoder));
    AVCodecParameters *par = avcodec_parameters_alloc();
    AVFrame *frame         = av_frame_alloc();
    const int logged       = nb_logged;
    int64_t position       = s->packets[first]->pts;
    int ret;

    REQUIRE(dec && dec->codec && par && frame);
    REQUIRE(avcodec_parameters_from_context(par, s->encoder) >= 0);
    REQUIRE(avcodec_parameters_to_context(dec, par) >= 0);
    dec->pkt_timebase = s->encoder->time_base;
    ret = avcodec_open2(dec, NULL, NULL);
    if (first && ret >= 0)
        avcodec_flush_buffers(dec);

    for (int i = first; i < s->nb_packets && ret >= 0; i++) {
        ret = avcodec_send_packet(dec, s->packets[i]->size ? s->packets[i] : NULL);
        while (ret >= 0 && (ret = avcodec_receive_frame(dec, frame)) >= 0) {
            ret       = frame_matches(frame, a, position) ? 0 : AVERROR_INVALIDDATA;
            position += frame->nb_samples;
        }
        if (ret == AVERROR(EAGAIN))
            ret = 0;
    }
    av_frame_free(&frame);
    avcodec_parameters_free(&par);
    avcodec_free_context(&dec);
    return ret == AVERROR_EOF && position == a->length && nb_logged == logged;
}

#endif /* TESTS_API_ALS_ENC_H */
