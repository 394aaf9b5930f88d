/*
 * The ALS decoder on packets of every shape, whole and damaged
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
 * The audio of these streams is vouched for by the test als-syntax. Here it has
 * to come out the same however the frames are packed, timed and threaded.
 */

#include <stdio.h>
#include <stdlib.h>

#include "libavutil/crc.h"
#include "libavcodec/avcodec.h"
#include "tests/tools/alsgen.h"

#define SEEDS     40
#define MAX_AUDIO (2 * SYNTAX_MAX_FRAMES * 1400 * 5 * 4)

enum Damage { INTACT, SHORTER, LONGER, GARBAGE, CUT };

/** One way to feed a stream to the decoder. */
typedef struct Run {
    int group;          ///< frames in a packet
    int first;          ///< frame at which to start, without a flush
    int threads, no_durations, explode, skip;
    enum Damage damage;
    int victim;         ///< first frame of the packet that suffers it
    int false_start;    ///< frames to send, and flush away, beforehand
    int twice;          ///< send the stream again after its end
    int abandon;        ///< close the decoder without draining it
} Run;

typedef struct Result {
    uint8_t audio[MAX_AUDIO];
    int samples, errors, messages;
    char message[256]; ///< the first
} Result;

static Result truth, got, other, *current;
static unsigned seed;

#define CHECK(condition) do {                                                          \
    if (!(condition)) {                                                                \
        fprintf(stderr, "seed %u, line %d: %s\nfirst message: %s\n", seed, __LINE__,   \
                #condition, current ? current->message : "");                          \
        exit(1);                                                                       \
    }                                                                                  \
} while (0)

static void take_log(void *context, int level, const char *format, va_list args)
{
    if (level <= AV_LOG_WARNING && !current->messages++)
        vsnprintf(current->message, sizeof(current->message), format, args);
}

static int sample_size(const ALSConfig *c)
{
    return c->channels * av_get_bytes_per_sample(ff_als_sample_format(c));
}

static int frame_start(const SyntaxStream *s, int frame)
{
    return FFMIN(frame * s->config.frame_length, s->config.samples);
}

static void make_packet(AVPacket *pkt, const SyntaxStream *s, const Run *run, int frame)
{
    int end = FFMIN(frame + run->group, s->nb_frames), size = s->offset[end] - s->offset[frame];
    enum Damage damage = frame == run->victim ? run->damage : INTACT;

    CHECK(av_new_packet(pkt, size + 1) >= 0);
    memcpy(pkt->data, s->data + s->offset[frame], size + 1);
    if (damage == GARBAGE)
        memset(pkt->data + size / 2, 0xFF, size - size / 2);
    av_shrink_packet(pkt, size + (damage == LONGER) - (damage == SHORTER || damage == CUT));
    pkt->flags    = damage == CUT ? AV_PKT_FLAG_CORRUPT : 0;
    pkt->pts      = frame_start(s, frame);
    pkt->duration = run->no_durations ? 0 : frame_start(s, end) - pkt->pts;
    if (run->skip && frame == run->first) {
        uint8_t *side = av_packet_new_side_data(pkt, AV_PKT_DATA_SKIP_SAMPLES, 10);

        CHECK(side);
        AV_WL32(side, run->skip);
    }
}

static void receive(AVCodecContext *avctx, const ALSConfig *c, int start, Result *r)
{
    AVFrame *frame = av_frame_alloc();
    int ret;

    CHECK(frame);
    while ((ret = avcodec_receive_frame(avctx, frame)) != AVERROR(EAGAIN) && ret != AVERROR_EOF) {
        r->errors += ret < 0;
        if (ret < 0)
            continue;
        CHECK(frame->pts == start + r->samples && frame->duration == frame->nb_samples);
        CHECK((r->samples + frame->nb_samples) * sample_size(c) <= MAX_AUDIO);
        memcpy(r->audio + r->samples * sample_size(c), frame->data[0], frame->nb_samples * sample_size(c));
        r->samples += frame->nb_samples;
    }
    av_frame_free(&frame);
}

static void send_frames(AVCodecContext *avctx, const SyntaxStream *s, const Run *run, int end,
                        int64_t time, Result *r)
{
    AVPacket *pkt = av_packet_alloc();

    CHECK(pkt);
    for (int frame = run->first; frame < end; frame += run->group) {
        make_packet(pkt, s, run, frame);
        pkt->pts  += time;
        r->errors += avcodec_send_packet(avctx, pkt) < 0;
        av_packet_unref(pkt);
        receive(avctx, &s->config, frame_start(s, run->first) + run->skip, r);
        if (run->damage == CUT && frame == run->victim)
            break;
    }
    av_packet_free(&pkt);
}

/** Decode s under the configuration c. */
static void decode(Result *r, const SyntaxStream *s, const ALSConfig *c, Run run)
{
    AVCodecContext *avctx = avcodec_alloc_context3(avcodec_find_decoder(AV_CODEC_ID_MP4ALS));

    current    = r;
    r->samples = r->errors = r->messages = r->message[0] = 0;
    CHECK(avctx);
    avctx->extradata_size  = ff_als_config_write(c, &avctx->extradata, NULL);
    avctx->pkt_timebase    = (AVRational){ 1, c->sample_rate };
    avctx->thread_count    = FFMAX(run.threads, 1);
    avctx->err_recognition = run.explode ? AV_EF_EXPLODE : 0;
    CHECK(avcodec_open2(avctx, NULL, NULL) >= 0);

    if (run.false_start) {
        send_frames(avctx, s, &run, run.false_start, 0, r);
        avcodec_flush_buffers(avctx);
        r->samples = 0;
    }
    for (int pass = 0; pass <= run.twice; pass++)
        send_frames(avctx, s, &run, s->nb_frames, pass * s->config.samples, r);
    if (!run.abandon) {
        r->errors += avcodec_send_packet(avctx, NULL) < 0;
        receive(avctx, &s->config, frame_start(s, run.first) + run.skip, r);
    }
    avcodec_free_context(&avctx);
}

/** Whether the result is the true audio from start to end. */
static int is_span(const Result *r, const ALSConfig *c, int start, int end)
{
    return r->samples == end - start &&
           !memcmp(r->audio, truth.audio + start * sample_size(c), r->samples * sample_size(c));
}

static int is_clean(const Result *r, const ALSConfig *c, int start)
{
    return !r->messages && !r->errors && is_span(r, c, start, truth.samples);
}

/** The CRC of the true audio, byte by byte as the original file would hold it. */
static uint32_t true_crc(const ALSConfig *c)
{
    const AVCRC *table = av_crc_get_table(AV_CRC_32_IEEE_LE);
    uint32_t crc = UINT32_MAX;

    for (int i = 0; i < truth.samples * c->channels; i++) {
        uint32_t v = c->bits > 16 ? AV_RN32(truth.audio + 4 * i) : (uint32_t)AV_RN16(truth.audio + 2 * i) << 16;

        for (int shift = 32 - c->bits; shift < 32; shift += 8)
            crc = av_crc(table, crc, &(uint8_t){ v >> shift ^ (c->bits == 8 ? 0x80 : 0) }, 1);
    }
    return ~crc;
}

static int unit_is_dependent(const SyntaxStream *s, int first)
{
    for (int i = first; i < FFMIN(first + s->config.ra_distance, s->nb_frames); i++)
        if (s->dependent[i])
            return 1;
    return 0;
}

static void test_shapes(const SyntaxStream *s, int unit)
{
    const int groups[] = { 1, unit, 3 * unit, s->nb_frames };
    ALSConfig unknown = s->config;

    for (int i = 0; i < 16; i++) {
        decode(&got, s, &s->config, (Run){ groups[i & 3], .threads = i & 4 ? 3 : 1, .no_durations = i & 8 });
        CHECK(is_clean(&got, &s->config, 0));
    }

    unknown.samples = ALS_UNKNOWN;
    decode(&got, s, &unknown, (Run){ unit, .threads = 2 });
    CHECK(is_clean(&got, &s->config, 0));

    decode(&got, s, &s->config, (Run){ unit, .threads = 2, .skip = unit * s->config.frame_length + 5 });
    CHECK(is_clean(&got, &s->config, unit * s->config.frame_length + 5));
}

/** Each of these comes while threads are decoding ahead. */
static void test_interruptions(const SyntaxStream *s, int unit)
{
    const ALSConfig *c = &s->config;
    const int size = truth.samples * sample_size(c);

    decode(&got, s, c, (Run){ unit, .threads = 3, .false_start = s->nb_frames - 1 });
    CHECK(is_clean(&got, c, 0));

    decode(&got, s, c, (Run){ unit, .threads = 3, .abandon = 1 });
    CHECK(!got.messages && !got.errors && is_span(&got, c, 0, got.samples));

    decode(&got, s, c, (Run){ unit, .threads = 3, .twice = 1 });
    CHECK(got.messages == 1 && strstr(got.message, "More audio") && !got.errors);
    CHECK(got.samples == 2 * truth.samples);
    CHECK(!memcmp(got.audio, truth.audio, size) && !memcmp(got.audio + size, truth.audio, size));
}

static void test_crc(const SyntaxStream *s, int unit)
{
    ALSConfig wrong = s->config;

    wrong.crc ^= 1;
    for (int explode = 0; explode < 2; explode++) {
        decode(&got, s, &wrong, (Run){ unit, .threads = 1 + explode, .explode = explode });
        CHECK(got.messages == 1 && strstr(got.message, "CRC mismatch") && got.errors == explode);
        CHECK(is_span(&got, &wrong, 0, truth.samples));
    }
}

static void test_late_start(const SyntaxStream *s, int unit)
{
    for (int first = unit; first < s->nb_frames; first += unit) {
        if (unit_is_dependent(s, first))
            continue;
        decode(&got, s, &s->config, (Run){ unit, first, .threads = 2, .no_durations = first & 1, .explode = 1 });
        CHECK(is_clean(&got, &s->config, frame_start(s, first)));
    }
}

static void test_damage(const SyntaxStream *s, int unit, enum Damage damage, int victim)
{
    const ALSConfig *c = &s->config;
    int size = sample_size(c), end = victim + unit, start = frame_start(s, victim);

    /* Units that build on the lost one are lost with it. */
    while (end < s->nb_frames && unit_is_dependent(s, end))
        end += unit;
    memcpy(other.audio, truth.audio, truth.samples * size);
    memset(other.audio + start * size, 0, (frame_start(s, end) - start) * size);

    for (int threads = 1; threads <= 3; threads += 2) {
        decode(&got, s, c, (Run){ unit, .threads = threads, .explode = threads > 1, .damage = damage, .victim = victim });
        CHECK(got.messages == (end - victim) / unit && strstr(got.message, "replaced by silence"));
        CHECK(got.errors == (threads > 1 ? got.messages : 0));
        CHECK(got.samples == truth.samples && !memcmp(got.audio, other.audio, got.samples * size));
    }
}

static void test_loss(const SyntaxStream *s, int unit)
{
    const ALSConfig *c = &s->config;
    int last = (s->nb_frames - 1) / unit * unit;

    decode(&got, s, c, (Run){ unit, .threads = 2, .damage = CUT, .victim = unit });
    CHECK(got.messages == 1 && strstr(got.message, "truncated"));
    CHECK(is_span(&got, c, 0, frame_start(s, 2 * unit - 1)));

    if (!c->ra_distance) {
        decode(&got, s, c, (Run){ unit, .damage = GARBAGE, .victim = 3 });
        CHECK(got.messages == 1 && strstr(got.message, "samples were recovered"));
        CHECK(is_span(&got, c, 0, frame_start(s, 3)));
        return;
    }
    for (enum Damage damage = SHORTER; damage <= GARBAGE; damage++) {
        test_damage(s, unit, damage, 0);
        test_damage(s, unit, damage, unit);
        test_damage(s, unit, damage, last);
    }
}

int main(void)
{
    int seekable = 0;

    av_log_set_callback(take_log);
    for (seed = 0; seed <= SEEDS; seed++) {
        SyntaxStream s;
        int unit;

        (seed < SEEDS ? syntax_make : syntax_make_text_dialect)(&s, seed);
        unit = FFMAX(s.config.ra_distance, 1);
        decode(&truth, &s, &s.config, (Run){ unit });
        CHECK(!truth.messages && !truth.errors && truth.samples == s.config.samples);
        s.config.crc_enabled = 1;
        s.config.crc         = true_crc(&s.config);

        test_shapes(&s, unit);
        test_interruptions(&s, unit);
        test_crc(&s, unit);
        /* In shorter units, one frame can depend on several units. */
        if (seed < SEEDS && (!s.config.ra_distance || unit * s.config.frame_length >= s.config.max_order)) {
            test_loss(&s, unit);
            if (s.config.ra_distance) {
                test_late_start(&s, unit);
                seekable++;
            }
        }
        av_free(s.data);
    }
    printf("%u streams, %d of them with damaged units and late starts\n", seed, seekable);
    return 0;
}
