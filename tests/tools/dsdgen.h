/*
 * DSD test signals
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
 * Deterministic DSD from integer arithmetic alone. Needs no library.
 */

#ifndef TESTS_TOOLS_DSDGEN_H
#define TESTS_TOOLS_DSDGEN_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

enum DSDGenSignal {
    DSDGEN_MUSIC,   ///< decaying notes over faint noise, different in each channel
    DSDGEN_TONE,    ///< 1 kHz at half of full modulation
    DSDGEN_NOISE,   ///< random bits, which nothing compresses
    DSDGEN_SILENCE, ///< the byte 0x69
    DSDGEN_CHANGES, ///< the above and constant bytes in turn, at random moments
    DSDGEN_NB,
};

#define DSDGEN_VOICES 4
#define DSDGEN_ONE    (INT64_C(1) << 24) ///< full modulation

typedef struct DSDGenVoice {
    int64_t sin, cos; ///< DSDGEN_ONE << 6 is full modulation
    int64_t step;     ///< radians per byte, Q24
} DSDGenVoice;

/** One channel. */
typedef struct DSDGen {
    enum DSDGenSignal signal, now;
    int         byte_rate;
    uint32_t    seed;
    int         note_left, part_left; ///< bytes until the next note or change
    int         constant;
    DSDGenVoice voice[DSDGEN_VOICES];
    int64_t     integrator[5];
} DSDGen;

static inline uint32_t dsdgen_random(uint32_t *seed)
{
    uint32_t x = *seed += 0x9E3779B9;

    x = (x ^ x >> 16) * 0x85EBCA6B;
    x = (x ^ x >> 13) * 0xC2B2AE35;
    return x ^ x >> 16;
}

static inline void dsdgen_strike(DSDGen *g, DSDGenVoice *v, int hertz, int64_t level)
{
    v->step = INT64_C(105414357) * hertz / g->byte_rate; /* 2 pi in Q24 */
    v->sin  = 0;
    v->cos  = level * 64;
}

/** @param multiple the one-bit rate divided by 44100 */
static inline void dsdgen_init(DSDGen *g, enum DSDGenSignal signal, int multiple,
                               int channel, uint32_t seed)
{
    memset(g, 0, sizeof(*g));
    g->signal    = g->now = signal;
    g->byte_rate = multiple * 44100 / 8;
    g->seed      = seed * 1000003 + channel * 7919;
    g->constant  = 0x69;
    if (signal == DSDGEN_TONE)
        dsdgen_strike(g, g->voice, 1000, DSDGEN_ONE / 2);
}

/* A fifth-order feed-forward sigma-delta modulator with two resonators. */
static inline int dsdgen_modulate(DSDGen *g, int64_t level)
{
    int64_t *s = g->integrator;
    int byte = 0;

    for (int i = 0; i < 8; i++) {
        int bit = 830348 * s[0] + 319339 * s[1] + 73327 * s[2] + 9957 * s[3] + 636 * s[4] >= 0;

        s[4] += s[3];
        s[3] += s[2] - s[4] / 559;
        s[2] += s[1];
        s[1] += s[0] - s[2] / 2016;
        s[0] += level - (bit ? DSDGEN_ONE : -DSDGEN_ONE);
        byte  = 2 * byte + bit;
    }
    /* Only an overloaded loop gets this far. */
    if (s[0] > 16 * DSDGEN_ONE || s[0] < -16 * DSDGEN_ONE)
        memset(g->integrator, 0, sizeof(g->integrator));
    return byte;
}

static inline int dsdgen_byte(DSDGen *g)
{
    int64_t level = 0;

    if (g->signal == DSDGEN_CHANGES && --g->part_left < 0) {
        static const enum DSDGenSignal parts[] = { DSDGEN_MUSIC, DSDGEN_NOISE, DSDGEN_SILENCE };
        static const uint8_t constants[] = { 0x69, 0x55, 0xAA, 0x00, 0xFF, 0x33 };

        g->part_left = dsdgen_random(&g->seed) % (g->byte_rate / 25);
        g->now       = parts[dsdgen_random(&g->seed) % 3];
        g->constant  = constants[dsdgen_random(&g->seed) % sizeof(constants)];
    }
    if (g->now == DSDGEN_NOISE)
        return dsdgen_random(&g->seed) >> 24;
    if (g->now == DSDGEN_SILENCE)
        return g->constant;

    if (g->now == DSDGEN_MUSIC) {
        if (--g->note_left < 0) {
            uint32_t r = dsdgen_random(&g->seed);

            g->note_left = g->byte_rate / 16;
            dsdgen_strike(g, &g->voice[r % DSDGEN_VOICES], (55 + (r >> 8 & 63)) << (r >> 16) % 7,
                          DSDGEN_ONE / (10 + (r >> 27)));
        }
        level = (int)(dsdgen_random(&g->seed) >> 18) - 8192;
    }
    for (int i = 0; i < DSDGEN_VOICES; i++) {
        DSDGenVoice *v = &g->voice[i];

        v->cos -= v->sin * v->step / (1 << 24);
        v->sin += v->cos * v->step / (1 << 24);
        if (g->now == DSDGEN_MUSIC)
            v->sin -= v->sin / 65536;
        level += v->sin / 64;
    }
    return dsdgen_modulate(g, level);
}

/** Write the next bytes of each channel g[0 .. channels - 1], interleaved. */
static inline void dsdgen_read(DSDGen *g, int channels, uint8_t *dsd, size_t bytes)
{
    for (size_t i = 0; i < bytes; i++)
        for (int ch = 0; ch < channels; ch++)
            *dsd++ = dsdgen_byte(&g[ch]);
}

#endif /* TESTS_TOOLS_DSDGEN_H */
