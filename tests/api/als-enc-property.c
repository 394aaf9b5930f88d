/*
 * Seeded property test of the ALS encoder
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
 * Each case draws a signal, a length, a depth, a channel count and options.
 * Its stream must decode exactly, in FFmpeg's original decoder too unless the
 * encoder has said otherwise, and be the same at other CPU flags and thread counts.
 *
 * usage: als-enc-property FIRST COUNT [write]
 *
 * "write" also leaves each stream in a file N.als, for another decoder to try.
 */

#include "libavutil/avstring.h"
#include "libavutil/cpu.h"
#include "libavutil/lfg.h"

#include "als-enc.h"

/** Samples over all channels in a case. */
#define MAX_SAMPLES 24000

typedef struct Case {
    AVLFG lfg;
    Audio audio;
    int   signal;
    enum AVSampleFormat format;
    char  options[512];
    int   frame_length; ///< 0 if the level chooses it
    int   rlslms, float_compat;
} Case;

static int draw(Case *c, int count)
{
    return av_lfg_get(&c->lfg) % count;
}

#define PICK(c, ...) ((const int[]){ __VA_ARGS__ })[draw(c, sizeof((const int[]){ __VA_ARGS__ }) / sizeof(int))]

static int set(Case *c, const char *name, int value)
{
    av_strlcatf(c->options, sizeof(c->options), "%s=%d:", name, value);
    return value;
}

/** Set an option in one case out of four. @return its value, or -1 */
static int maybe_set(Case *c, const char *name, int value)
{
    return draw(c, 4) ? -1 : set(c, name, value);
}

static void draw_format(Case *c)
{
    Audio *a = &c->audio;
    int width;

    a->bits     = PICK(c, 4, 8, 8, 12, 16, 16, 16, 20, 24, 24, 32, 32, SIGGEN_FLOAT, SIGGEN_FLOAT);
    a->channels = PICK(c, 1, 1, 2, 2, 2, 2, 2, 3, 4, 5, 6, 8, 17, 64);
    a->rate     = PICK(c, 1, 8000, 44100, 44100, 48000, 96000, 192000, 768000);
    c->signal   = draw(c, a->bits == SIGGEN_FLOAT ? SIGGEN_NB_SIGNALS : SIGGEN_NB_INTEGER);
    if (!draw(c, 4))
        c->signal = PICK(c, SIGGEN_CHANGES, SIGGEN_GAPS);

    width     = PICK(c, 8, 16, 32);
    width     = FFMAX(width, a->bits);
    c->format = a->bits == SIGGEN_FLOAT ? AV_SAMPLE_FMT_FLT :
                width > 16              ? AV_SAMPLE_FMT_S32 :
                width > 8               ? AV_SAMPLE_FMT_S16 : AV_SAMPLE_FMT_U8;
    if (draw(c, 2))
        c->format = av_get_planar_sample_fmt(c->format);
}

static void draw_lpc_options(Case *c)
{
    const int fixed_order = !c->float_compat && !maybe_set(c, "adapt_order", draw(c, 2));
    const int order       = PICK(c, 0, 1, 2, 3, 4, 15, 20, 32, 127, 200, 1023);
    int levels = draw(c, 6);

    while (c->frame_length % (1 << levels))
        levels--;
    maybe_set(c, "block_switching", levels);
    maybe_set(c, "max_order", fixed_order && c->frame_length ? FFMIN(order, c->frame_length) : order);
    maybe_set(c, "coef_table", draw(c, 3));
    maybe_set(c, "mcc",        draw(c, 2));
    maybe_set(c, "low_bits",   draw(c, 2));
}

static void draw_options(Case *c)
{
    set(c, "compression_level", draw(c, 9));
    if (!draw(c, 6))
        c->rlslms = set(c, "rlslms", 1 + draw(c, 3));
    else if (c->audio.bits == SIGGEN_FLOAT)
        c->float_compat = set(c, "float_compat", draw(c, 2));
    if (draw(c, 3))
        c->frame_length = set(c, "frame_length", PICK(c, 1, 7, 32, 64, 96, 160, 256, 500, 1024, 1024, 2048, 4096));
    if (draw(c, 2))
        set(c, "ra_distance", PICK(c, 0, 1, 1, 2, 3, c->audio.channels < 32 ? 255 : 30));
    if (!c->rlslms)
        draw_lpc_options(c);

    maybe_set(c, "bgmc",            draw(c, 2));
    maybe_set(c, "sub_blocks",      draw(c, 2));
    maybe_set(c, "ltp",             draw(c, 2));
    maybe_set(c, "constant_blocks", draw(c, 2));
    maybe_set(c, "effort",          draw(c, 5));
    if (maybe_set(c, "joint_stereo", draw(c, 2)))
        maybe_set(c, "chan_sort", draw(c, 3));
    /* This also shows each seek point to be independent. */
    set(c, "verify", 1);
}

/** Very short streams and very short last frames hold most of the traps. */
static void draw_length(Case *c)
{
    const int frame = c->frame_length ? c->frame_length : 2048;
    const int limit = FFMIN(MAX_SAMPLES / c->audio.channels, 200 * frame);
    const int tail  = draw(c, PICK(c, 4, 50, 300));

    c->audio.length = draw(c, 2) ? draw(c, limit / frame + 1) * frame + tail : draw(c, limit);
    c->audio.length = FFMAX(c->audio.length, 1);
}

static void write_stream(const Stream *s, int number)
{
    char name[32];
    FILE *f;

    snprintf(name, sizeof(name), "%d.als", number);
    REQUIRE(f = fopen(name, "wb"));
    fwrite(s->encoder->extradata + 6, 1, s->encoder->extradata_size - 6, f);
    for (int i = 0; i < s->nb_packets - 1; i++)
        fwrite(s->packets[i]->data, 1, s->packets[i]->size, f);
    REQUIRE(!ferror(f) && !fclose(f));
}

/** The decoders disagree on the width of the order field where length / 8 is 2^j + 1, j > 0. */
static int is_disputed_length(int length)
{
    const int span = (length >> 3) - 1;

    return span >= 2 && !(span & (span - 1));
}

/** @return NULL, or what is wrong */
static const char *check_stock(const Case *c, const Stream *s, int excused)
{
    const uint8_t *config  = s->encoder->extradata + 6;
    const int frame_length = (config[15] << 8 | config[16]) + 1;
    const int adapt_order  = config[18] >> 5 & 1;
    const int last_frame   = (c->audio.length - 1) % frame_length + 1;
    const int rlslms       = c->rlslms && c->audio.bits <= 24;

    if (rlslms || (c->audio.bits == SIGGEN_FLOAT && !c->float_compat))
        return nb_logged ? NULL : "no notice that the original decoder cannot read it";
    if (excused)
        return (adapt_order ? is_disputed_length(last_frame) : last_frame <= 3) ? NULL : "a notice without need";
    return stream_decodes(s, &c->audio, "als_stock", 0) ? NULL : "the original decoder fails";
}

static const char *check_case(Case *c, Stream *s, Stream *again)
{
    const Audio *a = &c->audio;
    const char *fault;
    int excused;

    nb_logged      = 0;
    last_logged[0] = 0;
    av_force_cpu_flags(-1);
    if (stream_open(s, a, c->format, c->options) < 0 || stream_encode(s, a) < 0)
        return "encoding fails";
    excused = !!strstr(last_logged, "will lose");
    if (!stream_decodes(s, a, "als", 0))
        return "decoding fails";
    if ((fault = check_stock(c, s, excused)))
        return fault;

    av_force_cpu_flags(PICK(c, 0, av_get_cpu_flags() & ~(AV_CPU_FLAG_AVX512 | AV_CPU_FLAG_AVX512ICL)));
    set(c, "threads", 2 + draw(c, 3));
    set(c, "verify", 0);
    if (stream_open(again, a, c->format, c->options) < 0 || stream_encode(again, a) < 0 ||
        !streams_equal(s, again))
        return "the bytes depend on the CPU flags or the threads";
    return NULL;
}

static int run_case(int number, int write)
{
    Stream stream = { 0 }, again = { 0 };
    Case c = { 0 };
    const char *fault;

    av_lfg_init(&c.lfg, number);
    draw_format(&c);
    draw_options(&c);
    draw_length(&c);
    audio_generate(&c.audio, c.signal, number);

    if ((fault = check_case(&c, &stream, &again)))
        printf("case %d: %s\n  %s, %d bits in %s, %d channels, %d Hz, %d samples\n  %s\n  %s\n",
               number, fault, siggen_signals[c.signal].name, c.audio.bits, av_get_sample_fmt_name(c.format),
               c.audio.channels, c.audio.rate, c.audio.length, c.options, last_logged);
    else if (write)
        write_stream(&stream, number);
    stream_free(&stream);
    stream_free(&again);
    av_free(c.audio.samples);
    return !fault;
}

int main(int argc, char **argv)
{
    int first, count, passed = 0;

    if (argc < 3) {
        fprintf(stderr, "usage: %s FIRST COUNT [write]\n", argv[0]);
        return 2;
    }
    first = strtol(argv[1], NULL, 10);
    count = strtol(argv[2], NULL, 10);
    av_log_set_callback(count_log);
    for (int i = 0; i < count; i++)
        passed += run_case(first + i, argc > 3);
    printf("%d of %d cases hold\n", passed, count);
    return passed != count;
}
