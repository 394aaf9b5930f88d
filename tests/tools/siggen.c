/*
 * Write a deterministic test signal as WAVE or raw PCM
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

#include <stdio.h>
#include <stdlib.h>

#include "siggen.h"

#define MAX_CHANNELS 4096

typedef struct Options {
    int64_t bits, rate, channels, samples, seconds, seed, mask;
    int raw;
    const char *signal, *output;
} Options;

static int usage(void)
{
    fputs("usage: siggen [OPTION...] SIGNAL OUTPUT     (- is standard output)\n"
          "  -b BITS      1 to 32, or float (16; float for the float signals)\n"
          "  -r RATE      sample rate (44100)\n"
          "  -c CHANNELS  channel count (2)\n"
          "  -n SAMPLES   length in samples\n"
          "  -t SECONDS   length in whole seconds (1)\n"
          "  -s SEED      (0)\n"
          "  -m MASK      WAVE channel mask (none)\n"
          "  -raw         no header: u8, s16le, s24le, s32le or f32le\n"
          "signals:\n", stderr);
    for (int i = 0; i < SIGGEN_NB_SIGNALS; i++)
        fprintf(stderr, "  %-14s %s\n", siggen_signals[i].name, siggen_signals[i].help);
    return 2;
}

static int parse_number(const char *text, int64_t max, int64_t *value)
{
    char *end;

    *value = strtoll(text, &end, 0);
    return end == text || *end || *value < 0 || *value > max ? -1 : 0;
}

static int parse_option(Options *o, const char *name, const char *value)
{
    if (name[0] != '-' || !name[1] || name[2])
        return -1;
    switch (name[1]) {
    case 'b': return parse_number(strcmp(value, "float") ? value : "0", 32, &o->bits);
    case 'r': return parse_number(value, INT32_MAX,       &o->rate);
    case 'c': return parse_number(value, MAX_CHANNELS,    &o->channels);
    case 'n': return parse_number(value, INT64_MAX >> 16, &o->samples);
    case 't': return parse_number(value, 1 << 16,         &o->seconds);
    case 's': return parse_number(value, UINT32_MAX,      &o->seed);
    case 'm': return parse_number(value, UINT32_MAX,      &o->mask);
    default:  return -1;
    }
}

static int parse_options(Options *o, int argc, char **argv)
{
    int i;

    *o = (Options){ .bits = -1, .rate = 44100, .channels = 2, .samples = -1, .seconds = 1 };
    for (i = 1; i < argc - 2; i++) {
        if (!strcmp(argv[i], "-raw"))
            o->raw = 1;
        else if (parse_option(o, argv[i], argv[i + 1]) < 0)
            return -1;
        else
            i++;
    }
    if (i != argc - 2)
        return -1;
    o->signal = argv[i];
    o->output = argv[i + 1];
    if (o->bits < 0)
        o->bits = siggen_find(o->signal) >= SIGGEN_NB_INTEGER ? SIGGEN_FLOAT : 16;
    if (o->samples < 0)
        o->samples = o->seconds * o->rate;
    return 0;
}

static void put_le(FILE *f, uint64_t value, int bytes)
{
    for (int i = 0; i < bytes; i++)
        putc(value >> 8 * i & 0xFF, f);
}

static void put_size(FILE *f, uint64_t size)
{
    put_le(f, size > UINT32_MAX ? UINT32_MAX : size, 4);
}

static void write_wave_header(FILE *f, const Options *o, int width, uint64_t size)
{
    const int tag        = o->bits == SIGGEN_FLOAT ? 3 : 1;
    const int valid_bits = o->bits == SIGGEN_FLOAT ? 32 : o->bits;
    const int extensible = o->mask || o->channels > 2 || valid_bits != 8 * width;
    const int fmt_size   = extensible ? 40 : 16;

    fputs("RIFF", f);
    put_size(f, 20 + fmt_size + size + (size & 1));
    fputs("WAVEfmt ", f);
    put_le(f, fmt_size, 4);
    put_le(f, extensible ? 0xFFFE : tag, 2);
    put_le(f, o->channels, 2);
    put_le(f, o->rate, 4);
    put_size(f, o->rate * o->channels * width);
    put_le(f, o->channels * width, 2);
    put_le(f, UINT64_C(8) * width, 2);
    if (extensible) {
        put_le(f, 22, 2);
        put_le(f, valid_bits, 2);
        put_le(f, o->mask, 4);
        put_le(f, tag, 4);
        fwrite("\x00\x00\x10\x00\x80\x00\x00\xAA\x00\x38\x9B\x71", 1, 12, f);
    }
    fputs("data", f);
    put_size(f, size);
}

static void write_samples(FILE *f, SigGen *g, int64_t nb_samples, int width)
{
    const uint32_t bias = width == 1 ? 0x80000000 : 0;
    int32_t samples[MAX_CHANNELS] = { 0 };
    uint8_t bytes[4 * MAX_CHANNELS];

    while (nb_samples > 0 && !ferror(f)) {
        int count  = MAX_CHANNELS / g->channels;
        uint8_t *p = bytes;

        if (count > nb_samples)
            count = nb_samples;
        siggen_read(g, samples, count);
        for (int i = 0; i < count * g->channels; i++)
            for (int b = 4 - width; b < 4; b++)
                *p++ = (samples[i] ^ bias) >> 8 * b;
        fwrite(bytes, 1, p - bytes, f);
        nb_samples -= count;
    }
}

int main(int argc, char **argv)
{
    Options o;
    SigGen g;
    FILE *f;
    uint64_t size;
    int width, failed;

    if (parse_options(&o, argc, argv) < 0 ||
        siggen_init(&g, siggen_find(o.signal), o.bits, o.channels, o.rate, o.seed) < 0)
        return usage();
    width = o.bits == SIGGEN_FLOAT ? 4 : (o.bits + 7) / 8;
    size  = o.samples * o.channels * width;

    f = strcmp(o.output, "-") ? fopen(o.output, "wb") : stdout;
    if (!f) {
        perror(o.output);
        return 1;
    }
    if (!o.raw)
        write_wave_header(f, &o, width, size);
    write_samples(f, &g, o.samples, width);
    if (!o.raw && size & 1)
        putc(0, f);
    failed = ferror(f);
    if (fclose(f) || failed) {
        perror(o.output);
        return 1;
    }
    return 0;
}
