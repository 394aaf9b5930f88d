/*
 * Test of the DST decoder and bitstream filters through the API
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
 * usage: dst-codec packets|flush|delay|damage|parameters
 */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "libavutil/common.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/opt.h"
#include "libavcodec/avcodec.h"
#include "libavcodec/bsf.h"

#include "tests/tools/dsdgen.h"

#define CHANNELS    2
#define RATE        (64 * 44100 / 8)
#define BYTES       (RATE / 75)
#define FRAME       (CHANNELS * BYTES)
#define FRAMES      19 ///< more than one run of the encoder, and more than the decoder has lanes
#define START       1000
#define MAX_PACKETS 512

#define CHECK(condition) check(!!(condition), __LINE__, #condition)

typedef struct List {
    AVPacket *pkt[MAX_PACKETS];
    int       count;
    int       errors;    ///< returned in place of a packet
    int       concealed; ///< frames that the decoder marked so
} List;

static uint8_t  source[FRAMES * FRAME];
static uint32_t seed = 1;
static int      logged; ///< errors
static char     last_error[256];

static void check(int holds, int line, const char *condition)
{
    if (!holds) {
        fprintf(stderr, "line %d: %s\n%s", line, condition, last_error);
        exit(1);
    }
}

static void log_errors(void *context, int level, const char *format, va_list args)
{
    if (level <= AV_LOG_ERROR) {
        vsnprintf(last_error, sizeof(last_error), format, args);
        logged++;
    }
}

static int draw(int count)
{
    return dsdgen_random(&seed) % count;
}

static AVPacket *append(List *list, const uint8_t *data, int size, int64_t pts)
{
    AVPacket *pkt = av_packet_alloc();

    CHECK(pkt && list->count < MAX_PACKETS && av_new_packet(pkt, size) >= 0);
    memcpy(pkt->data, data, size);
    pkt->pts = pkt->dts = pts;
    return list->pkt[list->count++] = pkt;
}

static void clear(List *list)
{
    while (list->count)
        av_packet_free(&list->pkt[--list->count]);
    list->errors = list->concealed = 0;
}

static int same_packet(const AVPacket *a, const AVPacket *b)
{
    return a->pts == b->pts && a->size == b->size && !memcmp(a->data, b->data, a->size);
}

static int same_list(const List *a, const List *b)
{
    int same = a->count == b->count;

    for (int i = 0; same && i < a->count; i++)
        same = same_packet(a->pkt[i], b->pkt[i]);
    return same;
}

/* The source in packets of the given bytes per channel, or of random sizes. */
static void split(List *list, enum AVCodecID id, int bytes)
{
    const int planar = id == AV_CODEC_ID_DSD_MSBF_PLANAR || id == AV_CODEC_ID_DSD_LSBF_PLANAR;
    const int lsbf   = id == AV_CODEC_ID_DSD_LSBF        || id == AV_CODEC_ID_DSD_LSBF_PLANAR;

    for (int start = 0, n; start < FRAMES * BYTES; start += n) {
        const uint8_t *from = source + (ptrdiff_t)start * CHANNELS;
        AVPacket *pkt;

        n   = bytes ? bytes : 1 + draw(1 << draw(16));
        n   = FFMIN(n, FRAMES * BYTES - start);
        pkt = append(list, from, n * CHANNELS, START + start);
        for (int i = 0; i < pkt->size; i++) {
            const int byte = from[planar ? i % n * CHANNELS + i / n : i];

            for (int bit = 0; bit < 8; bit++)
                pkt->data[i] = 2 * pkt->data[i] + (byte >> (lsbf ? bit : 7 - bit) & 1);
        }
    }
}

static int try_filter(AVBSFContext **bsf, const char *name, enum AVCodecID id, int rate, int channels)
{
    CHECK(av_bsf_list_parse_str(name, bsf) >= 0);
    (*bsf)->par_in->codec_type  = AVMEDIA_TYPE_AUDIO;
    (*bsf)->par_in->codec_id    = id;
    (*bsf)->par_in->sample_rate = rate;
    (*bsf)->time_base_in        = (AVRational){ 1, RATE };
    av_channel_layout_default(&(*bsf)->par_in->ch_layout, channels);
    return av_bsf_init(*bsf);
}

static int try_decoder(AVCodecContext **dec, const char *options, int rate, int channels)
{
    CHECK(*dec = avcodec_alloc_context3(avcodec_find_decoder_by_name("dst")));
    (*dec)->sample_rate  = rate;
    (*dec)->pkt_timebase = (AVRational){ 1, RATE };
    av_channel_layout_default(&(*dec)->ch_layout, channels);
    CHECK(av_set_options_string(*dec, options, "=", ":") >= 0);
    return avcodec_open2(*dec, NULL, NULL);
}

/** A bitstream filter, or the decoder with its PCM put into packets. */
typedef struct Stage {
    AVBSFContext   *bsf;
    AVCodecContext *dec;
} Stage;

/* @param name of a filter, with its options; or "dst=" and the decoder's */
static Stage open_stage(const char *name, enum AVCodecID id)
{
    Stage s = { 0 };

    CHECK((strncmp(name, "dst=", 4) ? try_filter(&s.bsf, name, id, RATE, CHANNELS)
                                    : try_decoder(&s.dec, name + 4, RATE, CHANNELS)) >= 0);
    return s;
}

static void close_stage(Stage *s)
{
    av_bsf_free(&s->bsf);
    avcodec_free_context(&s->dec);
}

/* The stage gets a reference to the data, which it must not change. */
static void send(const Stage *s, const AVPacket *pkt)
{
    AVPacket *copy = pkt ? av_packet_clone(pkt) : NULL;

    CHECK((s->bsf ? av_bsf_send_packet(s->bsf, copy) : avcodec_send_packet(s->dec, copy)) >= 0);
    av_packet_free(&copy);
}

static int receive(const Stage *s, List *out)
{
    static const uint8_t zeros[AV_INPUT_BUFFER_PADDING_SIZE];
    AVPacket *pkt  = av_packet_alloc();
    AVFrame *frame = av_frame_alloc();
    int ret;

    CHECK(pkt && frame);
    while ((ret = s->bsf ? av_bsf_receive_packet(s->bsf, pkt) : avcodec_receive_frame(s->dec, frame)) >= 0 ||
           ret == AVERROR_INVALIDDATA) {
        if (ret < 0) {
            out->errors++;
        } else if (s->bsf) {
            CHECK(!memcmp(pkt->data + pkt->size, zeros, sizeof(zeros)));
            CHECK(av_packet_copy_props(append(out, pkt->data, pkt->size, 0), pkt) >= 0);
            av_packet_unref(pkt);
        } else {
            CHECK(frame->nb_samples == BYTES && !av_dict_count(frame->metadata));
            append(out, frame->data[0], sizeof(float[FRAME]), frame->pts);
            out->concealed += !!(frame->decode_error_flags & FF_DECODE_ERROR_CONCEALMENT_ACTIVE);
        }
    }
    av_packet_free(&pkt);
    av_frame_free(&frame);
    return ret;
}

static void play(const Stage *s, const List *in, List *out)
{
    clear(out);
    for (int i = 0; i < in->count; i++) {
        send(s, in->pkt[i]);
        CHECK(receive(s, out) == AVERROR(EAGAIN));
    }
    send(s, NULL);
    CHECK(receive(s, out) == AVERROR_EOF && receive(s, out) == AVERROR_EOF);
}

static void convert(const char *name, enum AVCodecID id, const List *in, List *out)
{
    Stage s = open_stage(name, id);

    play(&s, in, out);
    close_stage(&s);
}

/** The source frame by frame, in each of its forms. */
static List dsd, dst, pcm;
static List input, output;

/* Neither the packing, the packets' sizes nor the threads change the output. */
static void test_packets(void)
{
    static const enum AVCodecID ids[] = {
        AV_CODEC_ID_DSD_MSBF, AV_CODEC_ID_DSD_LSBF, AV_CODEC_ID_DSD_MSBF_PLANAR, AV_CODEC_ID_DSD_LSBF_PLANAR,
    };

    for (int i = 0; i < FF_ARRAY_ELEMS(ids); i++) {
        char name[32];
        int size = 0;

        split(&input, ids[i], 0);
        append(&input, source, FRAME, 0)->flags = AV_PKT_FLAG_DISCARD;
        snprintf(name, sizeof(name), "dsd_to_dst=threads=%d", i);
        convert(name, ids[i], &input, &output);
        CHECK(same_list(&output, &dst));

        convert("dst_to_dsd", ids[i], &input, &output);
        for (int n = 0; n < output.count; size += output.pkt[n++]->size)
            CHECK(size + output.pkt[n]->size <= sizeof(source) &&
                  !memcmp(output.pkt[n]->data, source + size, output.pkt[n]->size));
        CHECK(size == sizeof(source));
        clear(&input);
        printf("%s: same\n", avcodec_get_name(ids[i]));
    }

    for (int i = 0; i < FRAMES; i++)
        CHECK(dst.pkt[i]->pts == START + i * BYTES && dst.pkt[i]->duration == BYTES &&
              dst.pkt[i]->flags == AV_PKT_FLAG_KEY && pcm.pkt[i]->pts == dst.pkt[i]->pts);
    convert("dsd_to_dst", AV_CODEC_ID_DST, &dst, &output);
    CHECK(same_list(&output, &dst));

    dst.pkt[0]->flags |= AV_PKT_FLAG_DISCARD;
    convert("dst_to_dsd", AV_CODEC_ID_DST, &dst, &output);
    CHECK(output.count == FRAMES - 1 && same_packet(output.pkt[0], dsd.pkt[1]));
    convert("dst=threads=2", AV_CODEC_ID_DST, &dst, &output);
    CHECK(output.count == FRAMES - 1 && same_packet(output.pkt[0], pcm.pkt[1]) && !logged);
}

/* After a flush, in mid-stream or at the end, a stage is as new. It may be closed while busy. */
static void flush_stage(const char *name, enum AVCodecID id, const List *in, const List *expected)
{
    Stage s = open_stage(name, id);

    for (int round = 0; round < 3; round++) {
        for (int i = 1; i < in->count; i++) {
            send(&s, in->pkt[i]);
            receive(&s, &output);
        }
        if (round == 2)
            break;
        for (int ended = 0; ended < 2; ended++) {
            if (s.bsf)
                av_bsf_flush(s.bsf);
            else
                avcodec_flush_buffers(s.dec);
            if (!ended)
                play(&s, in, &output);
        }
        CHECK(same_list(&output, expected) && !logged);
    }
    close_stage(&s);
    printf("%s: same\n", name);
}

static void test_flush(void)
{
    split(&input, AV_CODEC_ID_DSD_MSBF, 4096);
    flush_stage("dsd_to_dst=threads=1", AV_CODEC_ID_DSD_MSBF, &input, &dst);
    flush_stage("dsd_to_dst=threads=2", AV_CODEC_ID_DSD_MSBF, &input, &dst);
    flush_stage("dst_to_dsd=threads=1", AV_CODEC_ID_DST, &dst, &dsd);
    flush_stage("dst_to_dsd=threads=3", AV_CODEC_ID_DST, &dst, &dsd);
    flush_stage("dst=threads=1",        AV_CODEC_ID_DST, &dst, &pcm);
    flush_stage("dst=threads=3",        AV_CODEC_ID_DST, &dst, &pcm);
}

/* However long the stream, a stage holds only so many frames. */
static void print_delay(const char *name, enum AVCodecID id, const AVPacket *pkt)
{
    Stage s = open_stage(name, id);
    int most = 0;

    for (int held = 0, i = 0; i < 80; i++) {
        clear(&output);
        send(&s, pkt);
        receive(&s, &output);
        held += 1 - output.count;
        most  = FFMAX(most, held);
    }
    close_stage(&s);
    printf("%s: holds back at most %d frames\n", name, most);
}

static void test_delay(void)
{
    print_delay("dsd_to_dst=threads=1",          AV_CODEC_ID_DSD_MSBF, dsd.pkt[0]);
    print_delay("dsd_to_dst=threads=2",          AV_CODEC_ID_DSD_MSBF, dsd.pkt[0]);
    print_delay("dst_to_dsd=threads=1",          AV_CODEC_ID_DST, dst.pkt[0]);
    print_delay("dst=threads=1",                 AV_CODEC_ID_DST, dst.pkt[0]);
    print_delay("dst=threads=1:lookahead=1",     AV_CODEC_ID_DST, dst.pkt[0]);
    print_delay("dst=threads=2:lookahead=0",     AV_CODEC_ID_DST, dst.pkt[0]);
    print_delay("dst=threads=2",                 AV_CODEC_ID_DST, dst.pkt[0]);
    print_delay("dst=threads=2:flags=low_delay", AV_CODEC_ID_DST, dst.pkt[0]);
}

static int is_silent(const AVPacket *pkt)
{
    return pkt->size == FRAME && pkt->data[0] == 0x69 && !memcmp(pkt->data, pkt->data + 1, FRAME - 1);
}

/* Copy the coded frames, and return the one to damage. */
static AVPacket *copy_frames(int which, int crc)
{
    clear(&input);
    for (int i = 0; i < FRAMES; i++) {
        AVPacket *pkt = append(&input, dst.pkt[i]->data, dst.pkt[i]->size, dst.pkt[i]->pts);

        CHECK(!crc || av_packet_copy_props(pkt, dst.pkt[i]) >= 0);
    }
    return input.pkt[which];
}

static void overwrite(AVPacket *pkt, int size, const void *start, int start_size)
{
    CHECK(size <= pkt->size || av_grow_packet(pkt, size - pkt->size) >= 0);
    av_shrink_packet(pkt, size);
    memset(pkt->data, 0, size);
    memcpy(pkt->data, start, start_size);
}

/* Frame 4 alone is lost, or under explode refused, by the filter and the decoder alike. */
static void expect_loss(void)
{
    /* The PCM filter reaches this far into the next frame. */
    const size_t reach = sizeof(float[11 * CHANNELS]);

    logged = 0;
    convert("dst_to_dsd=threads=2", AV_CODEC_ID_DST, &input, &output);
    CHECK(logged == 1 && output.count == FRAMES && !output.errors);
    for (int i = 0; i < FRAMES; i++)
        CHECK(i == 4 ? is_silent(output.pkt[i]) : same_packet(output.pkt[i], dsd.pkt[i]));
    fputs(last_error, stdout);

    convert("dst=threads=1", AV_CODEC_ID_DST, &input, &output);
    CHECK(logged == 2 && output.count == FRAMES && output.concealed == 1);
    for (int i = 0; i < FRAMES; i++)
        CHECK(i == 4 || same_packet(output.pkt[i], pcm.pkt[i]) ||
              i == 5 && !memcmp(output.pkt[i]->data + reach, pcm.pkt[i]->data + reach, pcm.pkt[i]->size - reach));

    convert("dst_to_dsd=err_detect=explode", AV_CODEC_ID_DST, &input, &output);
    CHECK(logged == 3 && output.count == FRAMES - 1 && output.errors == 1);
}

static void test_damage(void)
{
    /* Each is followed by zeros. */
    static const struct { const char *start; int start_size, size; } frames[] = {
        { "\x01",                 1, FRAME + 1 },
        { "\x00",                 1, FRAME     },
        { "\xFF",                 1, 1         },
        { "\xE0",                 1, 100       }, /* Resolution 0 */
        { "\xE0\x00\x80",         3, 100       }, /* Resolution 1, Scaled_Length 0 */
        { "\xE0\x40\x02\x08\x21", 5, 100       }, /* Resolution 128, Scaled_Length 1 four times */
        { "\xC0\x40\x03\xF0",     4, 100       }, /* two segments and one, Same_Maps_For_All_Channels */
        { "\xE0\x40\x03\xB8",     4, 100       }, /* Element 3 as the third */
        { "\xFC\x0F\xC0",         3, 100       }, /* CC_Method 3 */
        { "\xFC\x0F",             2, 1000      }, /* a Rice code without end */
        { "\xFC\x00\x00\x81",     4, 100       }, /* A_Data starts with a one */
    };
    int noticed = 0;

    for (int i = 0; i < FF_ARRAY_ELEMS(frames); i++) {
        overwrite(copy_frames(4, 0), frames[i].size, frames[i].start, frames[i].start_size);
        expect_loss();
    }
    copy_frames(4, 1)->flags |= AV_PKT_FLAG_CORRUPT;
    expect_loss();
    av_shrink_packet(copy_frames(4, 0), dst.pkt[4]->size / 2);
    expect_loss();
    /* Zeros after the code are only padding. */
    logged = 0;
    overwrite(copy_frames(4, 0), dst.pkt[4]->size + 16, dst.pkt[4]->data, dst.pkt[4]->size);
    convert("dst_to_dsd", AV_CODEC_ID_DST, &input, &output);
    CHECK(!logged && same_packet(output.pkt[4], dsd.pkt[4]));
    input.pkt[4]->data[input.pkt[4]->size - 1] = 1;
    expect_loss();
    /* A checksum vouches for the audio of the same frame. */
    overwrite(copy_frames(4, 1), dst.pkt[4]->size + 8, dst.pkt[4]->data, dst.pkt[4]->size);
    input.pkt[4]->data[input.pkt[4]->size - 1] = 1;
    convert("dst_to_dsd", AV_CODEC_ID_DST, &input, &output);
    CHECK(same_list(&output, &dsd));
    fputs(last_error, stdout);

    /* Legal: with order 1 and a probability of one half, this code goes round a cycle. */
    overwrite(copy_frames(4, 0), 5, "\xFC\x00\x00\x80\x20", 5);
    logged = 0;
    convert("dst_to_dsd", AV_CODEC_ID_DST, &input, &output);
    CHECK(!logged);
    printf("cycle: %08"PRIX32"\n", AV_RB32(output.pkt[4]->data + FRAME - 4));

    /* Not legal, but clear: the same filter as a Rice-coded one without any code, and with CCM 7. */
    overwrite(copy_frames(4, 0), 5, "\xFC\x01\x00\x3C\x01", 5);
    append(&input, (const uint8_t *)"\xFC\x00\x00\x80\x20", 5, 0);
    convert("dst_to_dsd", AV_CODEC_ID_DST, &input, &output);
    CHECK(!logged && !memcmp(output.pkt[4]->data, output.pkt[FRAMES]->data, FRAME));

    copy_frames(4, 1)->data[1000] ^= 1;
    expect_loss();
    convert("dst_to_dsd=err_detect=ignore_err", AV_CODEC_ID_DST, &input, &output);
    CHECK(!memcmp(output.pkt[4]->data, dsd.pkt[4]->data, 100) && !same_packet(output.pkt[4], dsd.pkt[4]));
    fputs(last_error, stdout);

    /* One bit of every frame: with checksums nothing wrong gets through, and without them less than half. */
    for (int round = 0; round < 20; round++) {
        copy_frames(0, round & 1);
        for (int i = 0; i < FRAMES; i++) {
            const int position = draw(input.pkt[i]->size);

            input.pkt[i]->data[position] ^= 1 << draw(8);
        }
        convert("dst_to_dsd", AV_CODEC_ID_DST, &input, &output);
        CHECK(output.count == FRAMES);
        for (int i = 0; i < FRAMES; i++) {
            CHECK(!(round & 1) || is_silent(output.pkt[i]) || same_packet(output.pkt[i], dsd.pkt[i]));
            noticed += !(round & 1) && is_silent(output.pkt[i]);
        }
    }
    CHECK(noticed > 6 * FRAMES);
}

static void test_parameters(void)
{
    static const struct { int rate, channels; } bad[] = {
        { RATE / 8, 2 }, { 128 * RATE, 2 }, { 64 * 48000 / 8, 2 }, { 0, 2 }, { INT_MAX, 2 }, { RATE, 7 },
    };

    for (int i = 0; i < FF_ARRAY_ELEMS(bad); i++) {
        char first[sizeof(last_error)];
        Stage s = { 0 };

        logged = 0;
        CHECK(try_filter(&s.bsf, "dsd_to_dst", AV_CODEC_ID_DSD_MSBF, bad[i].rate, bad[i].channels) < 0);
        memcpy(first, last_error, sizeof(first));
        close_stage(&s);
        CHECK(try_filter(&s.bsf, "dst_to_dsd", AV_CODEC_ID_DST, bad[i].rate, bad[i].channels) < 0);
        CHECK(logged == 2 && !strcmp(first, last_error));
        CHECK(try_decoder(&s.dec, "", bad[i].rate, bad[i].channels) < 0);
        /* FFmpeg 9.0 refuses a rate of 0 in its own words, before the decoder sees it. */
        CHECK(logged == 3 && (!bad[i].rate || !strcmp(first, last_error)));
        close_stage(&s);
        fputs(first, stdout);
    }
}

int main(int argc, char **argv)
{
    static const struct { const char *name; void (*run)(void); } tests[] = {
        { "packets", test_packets }, { "flush", test_flush }, { "delay", test_delay },
        { "damage",  test_damage  }, { "parameters", test_parameters },
    };
    List *const lists[] = { &dsd, &dst, &pcm, &input, &output };
    DSDGen gen[CHANNELS];
    int test = 0;

    while (argc == 2 && test < FF_ARRAY_ELEMS(tests) && strcmp(argv[1], tests[test].name))
        test++;
    CHECK(argc == 2 && test < FF_ARRAY_ELEMS(tests));
    av_log_set_callback(log_errors);

    for (int ch = 0; ch < CHANNELS; ch++)
        dsdgen_init(&gen[ch], DSDGEN_MUSIC, 64, ch, 1);
    dsdgen_read(gen, CHANNELS, source, sizeof(source) / CHANNELS);
    split(&dsd, AV_CODEC_ID_DSD_MSBF, BYTES);
    convert("dsd_to_dst=threads=1", AV_CODEC_ID_DSD_MSBF, &dsd, &dst);
    convert("dst=threads=1", AV_CODEC_ID_DST, &dst, &pcm);
    CHECK(dst.count == FRAMES && pcm.count == FRAMES && !logged);

    tests[test].run();

    for (int i = 0; i < FF_ARRAY_ELEMS(lists); i++)
        clear(lists[i]);
    return 0;
}
