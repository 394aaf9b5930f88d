/*
 * MPEG-4 ALS encoder: choice of the channel order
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

#include <stdlib.h>

#include "libavutil/mem.h"
#include "libavutil/qsort.h"

#include "libavcodec/als/format/encmath.h"
#include "plan.h"

/** Samples of each channel that are looked at. */
#define POINTS 2048

/** Bits per sample that a pair has to save to be formed at all. */
#define MIN_SAVING 0.02

typedef struct Pair {
    float saving;
    int first, second;
} Pair;

static int compare_pairs(const Pair *a, const Pair *b)
{
    return FFDIFFSIGN(b->saving, a->saving);
}

/** Bits per sample, up to a constant, of b - a. */
static double bits_of_difference(const float *a, const float *b)
{
    double sum = POINTS / 4.0;

    for (int i = 0; i < POINTS; i++)
        sum += FFABS((double)b[i] - a[i]);
    return ff_als_log2(sum);
}

/** @param points for each channel, then zeros */
static int list_pairs(Pair *pair, const float *points, int channels, double *saving_in_order)
{
    double bits[ALS_MAX_CHANNELS];
    int count = 0;

    for (int j = 0; j < channels; j++) {
        bits[j] = bits_of_difference(points + channels * POINTS, points + j * POINTS);
        for (int i = 0; i < j; i++) {
            double saving = FFMAX(bits[i], bits[j]) - bits_of_difference(points + i * POINTS, points + j * POINTS);

            if (saving < MIN_SAVING)
                continue;
            pair[count++] = (Pair){ saving, i, j };
            if (j == i + 1 && j & 1)
                *saving_in_order += saving;
        }
    }
    return count;
}

/** Take the best pairs first. @return the bits per sample that they save */
static double match(uint16_t *chan_pos, Pair *pair, int count, int channels)
{
    uint8_t placed[ALS_MAX_CHANNELS] = { 0 };
    double saving = 0;

    AV_QSORT(pair, count, Pair, compare_pairs);
    for (const Pair *p = pair; p < pair + count; p++) {
        if (placed[p->first] || placed[p->second])
            continue;
        placed[p->first] = placed[p->second] = 1;
        *chan_pos++ = p->first;
        *chan_pos++ = p->second;
        saving += p->saving;
    }
    for (int i = 0; i < channels; i++)
        if (!placed[i])
            *chan_pos++ = i;
    return saving;
}

int ff_als_propose_order(const ALSConfig *c, uint16_t *chan_pos,
                         const int32_t *const *samples, int nb_samples)
{
    const int channels = c->channels;
    float *points = av_calloc(channels + 1, POINTS * sizeof(*points));
    Pair *pair    = av_malloc_array(channels * channels / 2 + 1, sizeof(*pair));
    int ret = points && pair ? 0 : AVERROR(ENOMEM);

    if (!ret && nb_samples > 2) {
        double in_order = 0;
        int count;

        /* Second differences stand in for the residuals. */
        for (int ch = 0; ch < channels; ch++) {
            for (int i = 0; i < POINTS; i++) {
                const int32_t *x = samples[ch] + (int64_t)i * (nb_samples - 2) / POINTS;
                points[ch * POINTS + i] = x[0] - 2 * (int64_t)x[1] + x[2];
            }
        }
        count = list_pairs(pair, points, channels, &in_order);
        ret   = match(chan_pos, pair, count, channels) > in_order + MIN_SAVING;
    }
    for (int i = 0; ret <= 0 && i < channels; i++)
        chan_pos[i] = i;

    av_free(points);
    av_free(pair);
    return ret;
}
