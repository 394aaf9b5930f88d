/*
 * Generator of floats that are hard on ALS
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
 * Each channel is a series of stretches. A stretch has one of the kinds below
 * and a scale from anywhere in the range of floats, often at an end of it.
 */

#include <stdio.h>
#include <stdlib.h>

#include "libavutil/intreadwrite.h"
#include "libavutil/lfg.h"

#include "siggen.h"

#define MAX_CHANNELS 512

enum Kind {
    GAIN,       ///< integers times a gain: a common factor
    GAIN_ERROR, ///< and a few units off in the last place, either way
    INTEGERS,   ///< integers times a power of two, up to both ends of their range
    EDGES,      ///< next to the powers of two
    SPARSE,     ///< mantissas in which few bits vary: Masked-LZ in part B
    WORDS,      ///< few distinct patterns, many not numbers: Masked-LZ in part A
    NANS,       ///< payloads that pack a little, and so fill the dictionary
    RANDOM,
    NB_KINDS
};

static const char *const kind_names[NB_KINDS + 1] = {
    "gain", "gain-error", "integers", "edges", "sparse", "words", "nans", "random", "all",
};

typedef struct Stretch {
    enum Kind kind;
    int left;
    int exponent;   ///< of the peak
    int bits;       ///< of the integers
    uint32_t gain;  ///< a mantissa
} Stretch;

static uint32_t below(AVLFG *lfg, uint32_t limit)
{
    return (uint64_t)av_lfg_get(lfg) * limit >> 32;
}

static void start_stretch(Stretch *s, AVLFG *lfg, enum Kind kind)
{
    static const uint32_t gains[] = { 0x800001, 0xFFFFFF, 0xC00000, 0xAAAAAB };
    const int place = below(lfg, 4);

    s->kind     = kind < NB_KINDS ? kind : below(lfg, NB_KINDS);
    s->left     = 1 + below(lfg, 6000);
    s->exponent = place == 0 ? -130 + (int)below(lfg, 32) :
                  place == 1 ?  127 - (int)below(lfg, 3)  : (int)below(lfg, 250) - 125;
    s->bits     = 2 + below(lfg, 24);
    s->gain     = below(lfg, 3) ? 0x800000 + below(lfg, 0x800000) : gains[below(lfg, 4)];
}

static uint32_t next_float(const Stretch *s, AVLFG *lfg)
{
    static const uint32_t words[8] = {
        0, 0x80000000, 0x7FC00000, 0xFFFFFFFF, 0x7F800001, 0xFF800000, 0x00000001, 0x00800000,
    };
    const uint32_t r  = av_lfg_get(lfg);
    const int32_t top = 1 << (s->bits - 1);
    int64_t integer   = (int32_t)av_lfg_get(lfg) >> (32 - s->bits + below(lfg, s->bits));

    if (r >> 27 == 0)
        integer = r & 1 ? -top : top - (r >> 1 & 1);

    switch (s->kind) {
    case GAIN:
    case GAIN_ERROR:
        return siggen_to_float(integer * s->gain, s->exponent - s->bits - 23) +
               (s->kind == GAIN_ERROR && integer ? r % 5 - 2 : 0);
    case INTEGERS:
        return siggen_to_float(integer, s->exponent - s->bits + 1);
    case EDGES:
        return siggen_to_float(r >> 31 ? -1 : 1, s->exponent - (int)below(lfg, 27)) + r % 5 - 2;
    case SPARSE:
        return (siggen_to_float(integer, s->exponent - s->bits) & ~0xFFFU) | (s->gain & 0xFFE) | (r & 1);
    case WORDS:
        return words[r >> 29] ^ (r & 0x300 ? 0 : s->gain);
    case NANS:
        return 0x7FC00000 | (r & 0x80070F0F);
    default:
        return r;
    }
}

int main(int argc, char **argv)
{
    static Stretch stretches[MAX_CHANNELS];
    long channels = 0, samples;
    int kind = 0;
    AVLFG lfg;

    if (argc == 5) {
        while (kind <= NB_KINDS && strcmp(argv[1], kind_names[kind]))
            kind++;
        channels = strtol(argv[2], NULL, 10);
    }
    if (kind > NB_KINDS || channels < 1 || channels > MAX_CHANNELS) {
        fputs("usage: floatgen KIND CHANNELS SAMPLES SEED > f32le\nkinds:", stderr);
        for (int i = 0; i <= NB_KINDS; i++)
            fprintf(stderr, " %s", kind_names[i]);
        fputs("\n", stderr);
        return 2;
    }
    samples = strtol(argv[3], NULL, 10);
    av_lfg_init(&lfg, strtoul(argv[4], NULL, 10));

    while (samples-- > 0) {
        for (Stretch *s = stretches; s < stretches + channels; s++) {
            uint8_t bytes[4];
            uint32_t pattern;

            if (!s->left)
                start_stretch(s, &lfg, kind);
            s->left--;
            pattern = next_float(s, &lfg);
            AV_WL32(bytes, pattern);
            fwrite(bytes, sizeof(bytes), 1, stdout);
        }
    }
    return fflush(stdout) || ferror(stdout);
}
