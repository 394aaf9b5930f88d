/*
 * Deterministic test signals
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
 * Test audio made with integer arithmetic alone, so that every machine gets
 * the same samples. The generator needs no library and allocates nothing, and
 * its output does not depend on how the reads are split.
 */

#ifndef TESTS_TOOLS_SIGGEN_H
#define TESTS_TOOLS_SIGGEN_H

#include <stdint.h>
#include <string.h>

#define SIGGEN_FLOAT   0   ///< in place of a bit depth: IEEE single precision
#define SIGGEN_VOICES  4
#define SIGGEN_HISTORY 512 ///< a power of two above every delay and period

enum SigGenSignal {
    SIGGEN_MUSIC,
    SIGGEN_TONE,
    SIGGEN_SWEEP,
    SIGGEN_NOISE,
    SIGGEN_QUIET,
    SIGGEN_SILENCE,
    SIGGEN_CONSTANT,
    SIGGEN_EXTREMES,
    SIGGEN_IMPULSES,
    SIGGEN_PERIODIC,
    SIGGEN_CORRELATED,
    SIGGEN_SAME,
    SIGGEN_LOWBITS,
    SIGGEN_GAPS,
    SIGGEN_CHANGES,
    SIGGEN_NB_INTEGER, ///< the signals from here on exist only as floats
    SIGGEN_FLOAT_PCM = SIGGEN_NB_INTEGER,
    SIGGEN_FLOAT_GAIN,
    SIGGEN_FLOAT_LOUD,
    SIGGEN_FLOAT_TINY,
    SIGGEN_FLOAT_SPECIAL,
    SIGGEN_FLOAT_RANDOM,
    SIGGEN_NB_SIGNALS
};

static const struct {
    const char *name, *help;
} siggen_signals[SIGGEN_NB_SIGNALS] = {
    [SIGGEN_MUSIC]         = { "music",         "decaying notes and drums over a noise floor" },
    [SIGGEN_TONE]          = { "tone",          "pure sine at half scale: 1 kHz, and 100 Hz more each channel" },
    [SIGGEN_SWEEP]         = { "sweep",         "full-scale sine of rising pitch" },
    [SIGGEN_NOISE]         = { "noise",         "full-scale white noise" },
    [SIGGEN_QUIET]         = { "quiet",         "mostly zero, sometimes one step up or down" },
    [SIGGEN_SILENCE]       = { "silence",       "zeros" },
    [SIGGEN_CONSTANT]      = { "constant",      "another constant on each channel" },
    [SIGGEN_EXTREMES]      = { "extremes",      "only the two ends of the range, neighbours opposed" },
    [SIGGEN_IMPULSES]      = { "impulses",      "rare full-scale clicks in silence" },
    [SIGGEN_PERIODIC]      = { "periodic",      "noise that repeats every 200 samples" },
    [SIGGEN_CORRELATED]    = { "correlated",    "one noisy source, scaled and delayed for each channel" },
    [SIGGEN_SAME]          = { "same",          "the same music on every channel" },
    [SIGGEN_LOWBITS]       = { "lowbits",       "music with a changing number of empty low bits" },
    [SIGGEN_GAPS]          = { "gaps",          "music broken by digital silence" },
    [SIGGEN_CHANGES]       = { "changes",       "sudden switches between the signals above" },
    [SIGGEN_FLOAT_PCM]     = { "float-pcm",     "16-bit music as floats" },
    [SIGGEN_FLOAT_GAIN]    = { "float-gain",    "16-bit music times a gain" },
    [SIGGEN_FLOAT_LOUD]    = { "float-loud",    "music far above full scale" },
    [SIGGEN_FLOAT_TINY]    = { "float-tiny",    "music that mixes normal and denormal numbers" },
    [SIGGEN_FLOAT_SPECIAL] = { "float-special", "music with NaNs, infinities, denormals and -0" },
    [SIGGEN_FLOAT_RANDOM]  = { "float-random",  "random bit patterns" },
};

typedef struct SigGenVoice {
    uint32_t phase, step; ///< a full turn is 2^32
    int32_t  level;       ///< Q30
    uint64_t next_note;
} SigGenVoice;

typedef struct SigGen {
    enum SigGenSignal signal;
    int      bits, channels, rate;
    uint32_t seed;
    uint64_t time;        ///< samples per channel made so far

    SigGenVoice voices[SIGGEN_VOICES];
    int32_t  drum_level, drum;
    /** Recent output of each voice, then of the drum; all within +-2^29. */
    int32_t  history[SIGGEN_VOICES + 1][SIGGEN_HISTORY];
} SigGen;

/** @return the signal of that name, or -1 */
static inline int siggen_find(const char *name)
{
    for (int i = 0; i < SIGGEN_NB_SIGNALS; i++)
        if (!strcmp(name, siggen_signals[i].name))
            return i;
    return -1;
}

/**
 * @param bits 1 to 32, or SIGGEN_FLOAT
 * @return 0, or -1 if a parameter is out of range
 */
static inline int siggen_init(SigGen *g, int signal, int bits, int channels,
                              int rate, uint32_t seed)
{
    if (signal < 0 || signal >= (bits == SIGGEN_FLOAT ? SIGGEN_NB_SIGNALS : SIGGEN_NB_INTEGER) ||
        bits < 0 || bits > 32 || channels < 1 || rate < 1)
        return -1;
    memset(g, 0, sizeof(*g));
    g->signal   = signal;
    g->bits     = bits;
    g->channels = channels;
    g->rate     = rate;
    g->seed     = seed;
    return 0;
}

/** 32 random bits that depend only on the seed and the two arguments. */
static inline uint32_t siggen_random(const SigGen *g, uint64_t index, uint32_t stream)
{
    uint64_t x = index * 0x9E3779B97F4A7C15 + ((uint64_t)g->seed << 32 | stream) * 0xD1B54A32D192ED03 + 1;

    x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9;
    x = (x ^ x >> 27) * 0x94D049BB133111EB;
    return x >> 32;
}

/** Sine in Q30, from its Taylor series; the error is a few units. */
static inline int32_t siggen_sine(uint32_t phase)
{
    static const int32_t terms[] = { 61, -3864, 172272, -5026995, 85569306, -693598668, 1686629713 };
    int64_t x = (int32_t)phase, sum = 0, square;

    if (x > 1 << 30 || x < -(1 << 30))
        x = (x > 0 ? 1 : -1) * (INT64_C(1) << 31) - x;
    square = x * x >> 30;
    for (int i = 0; i < 7; i++)
        sum = (sum * square >> 30) + terms[i];
    return sum * x >> 30;
}

/** Advance the instruments by one sample. They take the rate to be 44100. */
static inline void siggen_play(SigGen *g)
{
    static const uint16_t scale_hz[] = { 110, 131, 147, 165, 196, 220, 262, 294 };
    const int now = g->time % SIGGEN_HISTORY;
    int64_t hiss;

    for (int i = 0; i < SIGGEN_VOICES; i++) {
        SigGenVoice *v = &g->voices[i];
        int64_t sum = 0;

        if (g->time >= v->next_note) {
            uint32_t r = siggen_random(g, g->time, 0x10000 + i);
            v->step      = scale_hz[r & 7] * 97392U << i;
            v->level     = (1 << 28) + (r >> 4);
            v->next_note = g->time + 5512 * (2 + (r >> 3 & 7));
        }
        v->phase += v->step;
        v->level -= v->level >> (14 - i / 2);
        for (int partial = 1; partial <= 4; partial++)
            sum += siggen_sine(v->phase * partial) >> partial;
        g->history[i][now] = sum * v->level >> 30;
    }

    if (g->time % 22050 == 11025)
        g->drum_level = 1 << 27;
    g->drum_level -= g->drum_level >> 10;
    hiss     = (int32_t)siggen_random(g, g->time, 0x20000);
    g->drum += (hiss * (g->drum_level + (1 << 22)) >> 31) - (g->drum >> 2);
    g->history[SIGGEN_VOICES][now] = g->drum;
}

/** The instruments as one channel hears them, in Q31. */
static inline int32_t siggen_music(const SigGen *g, int channel)
{
    uint32_t place = siggen_random(g, channel, 0x30000);
    int64_t sum = (int32_t)siggen_random(g, g->time, channel) >> 12;

    for (int i = 0; i <= SIGGEN_VOICES; i++, place >>= 6) {
        int gain = 4 + (place & 7), delay = i < SIGGEN_VOICES ? place >> 3 & 7 : 0;
        sum += (int64_t)g->history[i][(g->time - delay) % SIGGEN_HISTORY] * gain >> 4;
    }
    return sum;
}

/** One sample of an integer signal in Q31, before it is cut to the depth. */
static inline int32_t siggen_integer(const SigGen *g, int signal, int channel)
{
    const int      depth = g->bits == SIGGEN_FLOAT ? 24 : g->bits;
    const uint64_t t     = g->time;
    const uint32_t r     = siggen_random(g, t, channel);

    switch (signal) {
    case SIGGEN_MUSIC:
        return siggen_music(g, channel);
    case SIGGEN_TONE:
        return siggen_sine((t % g->rate * (1000 + 100 * (uint64_t)channel) % g->rate << 32) / g->rate);
    case SIGGEN_SWEEP:
        return (int64_t)siggen_sine(t * t * (4096 + channel)) * 2047 >> 10;
    case SIGGEN_NOISE:
        return r;
    case SIGGEN_QUIET:
        return r % 16 > 1 ? 0 : (r & 1 ? 1U : ~0U) << (32 - depth);
    case SIGGEN_CONSTANT:
        return siggen_random(g, channel, 0x40000);
    case SIGGEN_EXTREMES:
        return ((t & 2048 ? r : siggen_random(g, t >> (t >> 12 & 7), 0x50000)) ^ channel) & 1 ? INT32_MAX : INT32_MIN;
    case SIGGEN_IMPULSES:
        return r % 1500 ? 0 : r >> 31 ? INT32_MIN : INT32_MAX;
    case SIGGEN_PERIODIC:
        return ((int32_t)siggen_random(g, t % 200, channel + 0x60000) >> 2) + ((int32_t)r >> 8);
    case SIGGEN_CORRELATED:
        return ((int32_t)siggen_random(g, t - (channel % 3 == 2 ? 5 : 0), 0x70000) >> 8) * (16 - channel * 5 % 11) +
               (siggen_music(g, 0) >> 2) + ((int32_t)r >> 11);
    case SIGGEN_SAME:
        return siggen_music(g, 0);
    case SIGGEN_LOWBITS:
        return siggen_music(g, channel) & ~0U << (32 - depth + depth / 4 + (t >> 14) % (depth / 4 + 1));
    case SIGGEN_GAPS:
        return siggen_random(g, t / 3001, 0x80000 + (t / 30010 & 1 ? channel : 0)) & 1 ? 0 : siggen_music(g, channel);
    default:
        return 0;
    }
}

/** The float nearest to value * 2^exponent, ties away from zero, as its bit pattern. */
static inline uint32_t siggen_to_float(int64_t value, int exponent)
{
    const uint32_t sign = value < 0 ? 0x80000000 : 0;
    uint64_t mantissa   = value < 0 ? -value : value;
    int field = exponent + 127 + 62, shift = 62 - 23;

    if (!value)
        return 0;
    for (; !(mantissa >> 62); field--)
        mantissa <<= 1;
    if (field < 1) {
        shift += 1 - field;
        field  = 1;
    }
    if (shift > 63)
        return sign;
    return sign | (((uint32_t)(field - 1) << 23) + (uint32_t)(((mantissa >> (shift - 1)) + 1) >> 1));
}

static inline uint32_t siggen_float(const SigGen *g, int signal, int channel)
{
    static const uint32_t special[8] = {
        0x7FC00000, 0xFF800001, 0x7F800000, 0xFF800000, 0x80000000, 0x00000001, 0x807FFFFF, 0x7F7FFFFF,
    };
    const uint32_t r = siggen_random(g, g->time, 0x90000 + channel);

    switch (signal) {
    case SIGGEN_FLOAT_PCM:
        return siggen_to_float(siggen_music(g, channel) >> 16, -15);
    case SIGGEN_FLOAT_GAIN: /* -3 dB as a float */
        return siggen_to_float((int64_t)(siggen_music(g, channel) >> 16) * 0xB53BEF, -15 - 24);
    case SIGGEN_FLOAT_LOUD:
        return siggen_to_float(siggen_music(g, channel), 40);
    case SIGGEN_FLOAT_TINY:
        return siggen_to_float(siggen_music(g, channel), -152);
    case SIGGEN_FLOAT_SPECIAL:
        return r % 37 ? siggen_to_float(siggen_music(g, channel), -31) : special[r >> 29];
    case SIGGEN_FLOAT_RANDOM:
        return r;
    default:
        return siggen_to_float(siggen_integer(g, signal, channel), -31);
    }
}

/**
 * Make the next nb_samples samples of every channel, interleaved. Integers
 * are left-justified in 32 bits; floats are given as their bit patterns.
 */
static inline void siggen_read(SigGen *g, int32_t *dst, int nb_samples)
{
    for (int i = 0; i < nb_samples; i++, g->time++) {
        int signal = g->signal;

        if (signal == SIGGEN_CHANGES)
            signal = siggen_random(g, g->time / 1777, 0xA0000) % SIGGEN_CHANGES;
        siggen_play(g);
        for (int c = 0; c < g->channels; c++)
            *dst++ = g->bits == SIGGEN_FLOAT ? siggen_float(g, signal, c)
                                             : siggen_integer(g, signal, c) & ~0U << (32 - g->bits);
    }
}

#endif /* TESTS_TOOLS_SIGGEN_H */
