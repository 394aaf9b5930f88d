/*
 * The ALS encoder's side of the libavcodec API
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

#include "libavcodec/als/enc/codec.h"
#include "libavcodec/als/enc/verify.h"
#include "libavutil/crc.h"
#include "libavutil/intreadwrite.h"

#include "als-enc.h"

static Audio make_audio(int signal, int bits, int channels, int length)
{
    Audio a = { bits, channels, 44100, length };

    audio_generate(&a, signal, 0);
    return a;
}

static void encode(Stream *s, const Audio *a, enum AVSampleFormat format, const char *options)
{
    REQUIRE(!stream_open(s, a, format, options));
    REQUIRE(!stream_encode(s, a) && s->packets);
}

static ALSConfig read_config(const Stream *s)
{
    ALSConfig c;

    REQUIRE(!ff_als_config_read(&c, s->encoder->extradata, s->encoder->extradata_size, NULL));
    return c;
}

/** The same audio gives the same stream, in whichever format it comes. */
static void test_formats(void)
{
    static const enum AVSampleFormat formats[] = {
        AV_SAMPLE_FMT_U8,  AV_SAMPLE_FMT_U8P,  AV_SAMPLE_FMT_S16, AV_SAMPLE_FMT_S16P,
        AV_SAMPLE_FMT_S32, AV_SAMPLE_FMT_S32P, AV_SAMPLE_FMT_FLT, AV_SAMPLE_FMT_FLTP,
    };
    static const int depths[] = { 1, 8, 12, 16, 20, 24, 25, 32, SIGGEN_FLOAT };

    for (int d = 0; d < FF_ARRAY_ELEMS(depths); d++) {
        Audio a = make_audio(SIGGEN_MUSIC, depths[d], 3, 5001);
        Stream first = { 0 }, other;

        printf(depths[d] ? "%d-bit input:" : "float input:", depths[d]);
        for (int f = 0; f < FF_ARRAY_ELEMS(formats); f++) {
            if ((f >= 6) != (depths[d] == SIGGEN_FLOAT) || 8 * av_get_bytes_per_sample(formats[f]) < depths[d])
                continue;
            printf(" %s", av_get_sample_fmt_name(formats[f]));
            encode(first.encoder ? &other : &first, &a, formats[f], "compression_level=1");
            if (first.encoder->sample_fmt != formats[f]) {
                REQUIRE(streams_equal(&first, &other));
                stream_free(&other);
            }
        }
        REQUIRE(stream_decodes(&first, &a, "als", 0));
        printf(" give one %d-bit stream\n", first.encoder->bits_per_raw_sample);
        stream_free(&first);
        av_free(a.samples);
    }
}

/** One bit below the announced depth, wherever it is, stops the encoder for good. */
static void test_low_bits(void)
{
    static const struct {
        enum AVSampleFormat format;
        int bits, stray_bit, index;
    } cases[] = {
        { AV_SAMPLE_FMT_S16,   8, 16, 0     }, { AV_SAMPLE_FMT_S16,   8, 23, 20001 },
        { AV_SAMPLE_FMT_S16P,  8, 20, 20001 }, { AV_SAMPLE_FMT_S32,  16, 15, 7     },
        { AV_SAMPLE_FMT_S32,  24,  0, 20001 }, { AV_SAMPLE_FMT_S32P, 24,  7, 10002 },
    };
    Stream s;
    Audio a;

    for (int i = 0; i < FF_ARRAY_ELEMS(cases); i++) {
        a = make_audio(SIGGEN_MUSIC, cases[i].bits, 2, 10001);
        a.samples[cases[i].index] |= 1 << cases[i].stray_bit;
        REQUIRE(!stream_open(&s, &a, cases[i].format, "compression_level=0"));
        REQUIRE(stream_encode(&s, &a) == AVERROR_INVALIDDATA);
        REQUIRE(strstr(last_logged, "bits_per_raw_sample"));
        REQUIRE(stream_send(&s, NULL) == AVERROR_INVALIDDATA);
        stream_free(&s);
        av_free(a.samples);
    }

    /* 20 bits are coded as 24, which has room for more. */
    a = make_audio(SIGGEN_MUSIC, 24, 2, 3000);
    encode(&s, &a, AV_SAMPLE_FMT_S32, "bits_per_raw_sample=20");
    REQUIRE(stream_decodes(&s, &a, "als", 0));
    stream_free(&s);
    av_free(a.samples);
    printf("low bits are kept or refused\n");
}

static void test_packets(const char *options)
{
    Audio a = make_audio(SIGGEN_MUSIC, 16, 2, 2500);
    const uint8_t *side_data;
    uint32_t crc = UINT32_MAX;
    size_t size;
    ALSConfig c;
    Stream s;

    REQUIRE(!stream_open(&s, &a, AV_SAMPLE_FMT_S16, options));
    c = read_config(&s);
    REQUIRE(c.samples == ALS_UNKNOWN);
    REQUIRE(!stream_encode(&s, &a));
    printf("%s:", options);
    for (int i = 0; i < s.nb_packets; i++) {
        const AVPacket *p = s.packets[i];

        REQUIRE(p->pts == p->dts);
        printf(" %"PRId64"+%"PRId64"%s", p->pts, p->duration, p->size && p->flags & AV_PKT_FLAG_KEY ? "K" : "");
        if (p->size && p->flags & AV_PKT_FLAG_KEY)
            REQUIRE(stream_decodes(&s, &a, "als", i));
    }
    printf("\n");

    side_data = av_packet_get_side_data(s.packets[s.nb_packets - 1], AV_PKT_DATA_NEW_EXTRADATA, &size);
    REQUIRE(side_data && size == c.end && !memcmp(side_data, s.encoder->extradata, size));
    for (int i = 0; i < 2 * a.length; i++) {
        uint8_t bytes[2];

        AV_WL16(bytes, a.samples[i] >> 16);
        crc = av_crc(av_crc_get_table(AV_CRC_32_IEEE_LE), crc, bytes, 2);
    }
    c = read_config(&s);
    REQUIRE(c.samples == a.length && c.crc == ~crc && AV_RL32(c.header.data + 40) == 4 * a.length);
    stream_free(&s);
    av_free(a.samples);
}

/** Packets follow on from the first timestamp, whatever jitter the later ones have. */
static void test_timestamps(void)
{
    Audio a = make_audio(SIGGEN_TONE, 16, 1, 20000);
    int64_t expected = -300;
    Stream s;

    REQUIRE(!stream_open(&s, &a, AV_SAMPLE_FMT_S16, "frame_length=1024:ra_distance=3"));
    for (int start = 0; start < a.length; start += s.encoder->frame_size) {
        AVFrame *frame = stream_frame(&s, &a, start);

        frame->pts += start ? start % 23 - 300 : -300;
        REQUIRE(!stream_send(&s, frame));
    }
    REQUIRE(!stream_send(&s, NULL));
    for (int i = 0; i < s.nb_packets; expected += s.packets[i++]->duration)
        REQUIRE(s.packets[i]->pts == expected);
    printf("timestamps run from -300 to %"PRId64"\n", expected);
    stream_free(&s);
    av_free(a.samples);
}

static void test_empty(void)
{
    Audio a = make_audio(SIGGEN_SILENCE, 16, 4, 0);
    Stream s;

    encode(&s, &a, AV_SAMPLE_FMT_S16, "chan_sort=measure:threads=2");
    REQUIRE(s.nb_packets == 1 && !stream_size(&s) && !read_config(&s).samples && !read_config(&s).crc);
    printf("empty input gives a header alone\n");
    stream_free(&s);
    av_free(a.samples);
}

static void test_changed_input(void)
{
    Audio a = make_audio(SIGGEN_MUSIC, 16, 2, 100);

    for (int i = 0; i < 2; i++) {
        AVFrame *frame;
        Stream s;

        REQUIRE(!stream_open(&s, &a, AV_SAMPLE_FMT_S16, ""));
        frame = stream_frame(&s, &a, 0);
        if (i)
            frame->format = AV_SAMPLE_FMT_U8;
        else
            frame->ch_layout.nb_channels = 1;
        REQUIRE(stream_send(&s, frame) == AVERROR(EINVAL));
        printf("%s", last_logged);
        stream_free(&s);
    }
    av_free(a.samples);
}

/** Rather than code 2^32 samples, move the encoder's position close to there. */
static void test_long(int64_t total)
{
    Audio a = make_audio(SIGGEN_MUSIC, 16, 1, 10000);
    ALSEncContext *context;
    ALSConfig c;
    Stream s;

    nb_logged = 0;
    REQUIRE(!stream_open(&s, &a, AV_SAMPLE_FMT_S16, "frame_length=1024:ra_distance=2:adapt_order=0:verify=1"));
    context = s.encoder->priv_data;
    context->position = context->input.start = context->input.end = total - a.length;
    REQUIRE(!stream_encode(&s, &a));
    c = read_config(&s);
    printf("%"PRId64" samples: the header says %"PRIX32", WAVE %"PRIX32", the packets end at %"PRId64", %d warnings\n",
           total, c.samples, AV_RL32(c.header.data + 40), s.packets[s.nb_packets - 1]->pts, (int)nb_logged);
    stream_free(&s);
    av_free(a.samples);
}

/** The encoder cannot be made to err, so its verifier is handed a wrong packet and wrong input. */
static void test_verify(void)
{
    Audio a = make_audio(SIGGEN_MUSIC, 16, 2, 3000);
    ALSVerifier verifier = { 0 };
    ALSInput input;
    ALSConfig c;
    AVFrame *frame;
    AVPacket *p;
    Stream s;

    encode(&s, &a, AV_SAMPLE_FMT_S16, "verify=1:frame_length=1024:ra_distance=4");
    c     = read_config(&s);
    p     = s.packets[0];
    frame = stream_frame(&s, &a, 0);
    ff_als_input_init(&input, &c, s.encoder->frame_size);
    REQUIRE(!ff_als_input_add(&input, frame, NULL) && !ff_als_verifier_init(&verifier, &c, NULL));
    REQUIRE(!ff_als_verify(&verifier, &input, 0, a.length, p->data, p->size, NULL));
    REQUIRE(ff_als_verify(&verifier, &input, 0, a.length, p->data, p->size - 1, NULL) == AVERROR_BUG);

    p->data[p->size / 2] ^= 1;
    REQUIRE(ff_als_verify(&verifier, &input, 0, a.length, p->data, p->size, NULL) == AVERROR_BUG);
    p->data[p->size / 2] ^= 1;
    ((int16_t *)input.frames[0]->data[0])[2 * 2999 + 1] ^= 1;
    REQUIRE(ff_als_verify(&verifier, &input, 0, a.length, p->data, p->size, NULL) == AVERROR_BUG);
    printf("%s", last_logged);

    ff_als_verifier_uninit(&verifier);
    ff_als_input_uninit(&input);
    av_frame_free(&frame);
    stream_free(&s);
    av_free(a.samples);
}

/** The queue holds the units being coded and a frame, however long the stream. */
static void test_bounded_queue(const char *threading, int units)
{
    Audio a = make_audio(SIGGEN_QUIET, 16, 1, 200000);
    const ALSEncContext *context;
    char options[128];
    Stream s;

    snprintf(options, sizeof(options), "compression_level=0:frame_length=2048:ra_distance=3:%s", threading);
    REQUIRE(!stream_open(&s, &a, AV_SAMPLE_FMT_S16, options));
    context = s.encoder->priv_data;
    for (int start = 0; start < a.length; start += s.encoder->frame_size) {
        REQUIRE(!stream_send(&s, stream_frame(&s, &a, start)));
        REQUIRE(context->input.end - context->input.start <= units * 3 * 2048 + s.encoder->frame_size);
    }
    printf("%s: the queue stays within a frame and %d unit(s)\n", threading, units);
    stream_free(&s); /* without draining */
    av_free(a.samples);
}

int main(void)
{
    av_log_set_callback(count_log);
    test_formats();
    test_low_bits();
    test_packets("frame_length=512:ra_distance=2");
    test_packets("frame_length=512:ra_distance=1:threads=3");
    test_packets("frame_length=512:ra_distance=0:threads=3");
    test_packets("frame_length=512:ra_distance=2:rlslms=1");
    test_timestamps();
    test_empty();
    test_changed_input();
    test_long(INT64_C(0x7FFFFFE0));
    test_long(INT64_C(0xFFFFFFFE));
    test_long(INT64_C(0xFFFFFFFF));
    test_long(INT64_C(0x100001000));
    test_verify();
    test_bounded_queue("threads=1", 1);
    test_bounded_queue("threads=2", 16);
    test_bounded_queue("threads=2:flags=low_delay", 2);
    test_bounded_queue("threads=2:thread_type=frame", 1);
    return 0;
}
