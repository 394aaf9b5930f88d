/*
 * MPEG-4 ALS encoder: the choice of scales for floats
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
 * Any scale is lossless; the choice decides the size alone. Floats that were
 * integers once, perhaps times a gain, want the step of those integers, which
 * leaves no difference to send. Other floats want the finest scale that holds
 * their peak. A change of scale spoils the predictor's history, so the scales
 * of a channel are found as the cheapest path through all its spans.
 *
 * Costs count the integer part as if it were not predicted, since prediction
 * saves about the same at every scale.
 */

#include <string.h>

#include "libavutil/common.h"

#include "libavcodec/als/format/float_split.h"
#include "float_scale.h"

#define BIT          64                 ///< the unit of costs is 1/64 bit
#define NEVER        (INT64_MAX / 4)    ///< the cost of a scale that is ruled out
#define SHIFTS       256
#define FACTORS      3                  ///< scales with a common factor that are followed at a time
#define WITNESSES    16                 ///< values that must agree on a common factor
#define MAX_MULTIPLE (1 << 16)          ///< of the common factor, for the least of those values

/* Costs for each sample. */
#define PART_A_COST   (33 * BIT)
#define SPIKE_COST    (128 * BIT)       ///< more, for the hole that a peak in part A leaves
#define PART_B_COST   (BIT + 1)         ///< a bit there is dearer than one that may be predicted
#define UNSHARED_COST (BIT / 16)
#define CHANGE_COST   (2 * BIT)         ///< in the span where the scale changes

/** Normal numbers by exponent field: enough to cost any power of two. */
typedef struct Histogram {
    int64_t  below[SHIFTS];     ///< how many have a lower exponent
    uint32_t bits[SHIFTS];      ///< the OR of their patterns, with the sign inverted
    int64_t  nonzero;           ///< all patterns but the two zeros, normal or not
} Histogram;

/** The cheapest way to reach the current span at one scale. */
typedef struct Path {
    int64_t  cost;
    uint32_t scale;
    int      first;             ///< the span from which the scale holds
} Path;

static void make_histogram(Histogram *h, const uint32_t *const *planes, int nb_planes, int n)
{
    int64_t count[SHIFTS] = { 0 };

    memset(h->bits, 0, sizeof(h->bits));
    h->nonzero = 0;
    for (int c = 0; c < nb_planes; c++) {
        for (int i = 0; i < n; i++) {
            const uint32_t x = planes[c][i];

            count[x >> 23 & 0xFF]++;
            h->bits[x >> 23 & 0xFF] |= x ^ ALS_FLOAT_SIGN;
            h->nonzero += x << 1 != 0;
        }
    }
    h->below[0] = h->below[1] = 0;
    for (int e = 2; e < SHIFTS; e++)
        h->below[e] = h->below[e - 1] + count[e - 1];
}

static int64_t normal_count(const Histogram *h)
{
    return h->below[SHIFTS - 1];
}

/* Roughly what Masked-LZ needs for a difference of which few bits ever vary. */
static int packed_cost(int varying_bits, int width)
{
    return varying_bits * BIT * 3 / 2 + (width + 7) / 8 * BIT / 4;
}

/* A sample in part A leaves a 0 among the integers, and the entropy code,
 * which is fitted to its neighbours, spends as much on that as on them. */
static int64_t integer_cost(int64_t bits, int64_t held, int64_t holes)
{
    return held ? bits * BIT + bits * BIT / held * holes : 0;
}

static int64_t shift_cost(const Histogram *h, int shift, int plain)
{
    /* Exponents from low to high - 1 have an integer part. That of the shift
     * itself is reached by one number only, whose integer part is -2^23. */
    const int low  = FFMAX(shift - 23, 1);
    const int high = shift + (shift < SHIFTS - 1 && h->bits[shift] == (uint32_t)shift << 23);
    const int64_t held  = high > low ? h->below[high] - h->below[low] : 0;
    const int64_t above = normal_count(h) - h->below[high];
    int64_t cost = (normal_count(h) - held) * PART_A_COST + FFMIN(above * SPIKE_COST, held * 8 * BIT);
    int64_t bits = 0, as_is = 0, packed = 0;
    uint32_t differences = 0;

    if (!held)
        return cost;

    for (int e = low; e < high; e++)
        differences |= av_zero_extend(h->bits[e], shift - e);
    for (int e = low; e < high; e++) {
        const int64_t count = h->below[e + 1] - h->below[e];
        const int width = differences ? FFMIN(shift - e, (av_log2(differences) | 7) + 1) : 0;

        bits   += count * (24 - (shift - e));
        as_is  += count * width * PART_B_COST;
        packed += count * packed_cost(av_popcount(av_zero_extend(h->bits[e], width)), width);
    }
    return cost + integer_cost(bits, held, h->nonzero - held) + (plain ? as_is : FFMIN(as_is, packed));
}

/**
 * The cost of a scale with a common factor.
 *
 * @param exact set to 1 if the scale leaves no difference, else left alone
 */
static int64_t factor_cost(uint32_t scale, const uint32_t *x, int n, int *exact)
{
    int64_t cost = 0, bits = 0, held = 0, varying = 0;
    int misfits = 0, holes = 0, width;
    uint32_t differences = 0;

    for (int i = 0; i < n; i++) {
        uint32_t difference;
        const int32_t y = als_float_split(scale, x[i], &difference);

        if (y) {
            bits        += av_log2(FFABS(y)) + 1;
            varying     += av_log2(2 * difference + 1);
            differences |= difference;
            misfits     += difference > 0xFF;
            held++;
        } else if (als_float_is_normal(x[i] & ~ALS_FLOAT_SIGN)) {
            cost += PART_A_COST + SPIKE_COST;
            misfits++;
        }
        holes += !y && x[i] << 1;
        if (misfits > 8 + i / 2)
            return NEVER;
    }
    cost += integer_cost(bits, held, holes);
    if (!differences) {
        *exact |= !misfits;
        return cost;
    }
    width = (av_log2(differences) | 7) + 1;
    return cost + varying * packed_cost(1, 0) + held * packed_cost(1, width);
}

/* Gather the least distinct magnitudes from floor up, in rising order. */
static int least_values(uint32_t least[WITNESSES], const uint32_t *x, int n, uint32_t floor)
{
    uint32_t ceiling = ALS_FLOAT_INFINITY;
    int count = 0;

    for (int i = 0; i < n; i++) {
        const uint32_t v = x[i] & ~ALS_FLOAT_SIGN;
        int at = 0;

        if (v >= ceiling || v < floor)
            continue;
        while (at < count && least[at] < v)
            at++;
        if (at < count && least[at] == v)
            continue;
        count = FFMIN(count + 1, WITNESSES);
        memmove(least + at + 1, least + at, (count - 1 - at) * sizeof(*least));
        least[at] = v;
        if (count == WITNESSES)
            ceiling = least[count - 1];
    }
    return count;
}

/* Whether value * k / unit is a whole number, given that value and unit may
 * each be off by a unit in the last place. rest is value * k % unit. */
static int is_whole(uint64_t product, uint32_t rest, uint32_t unit)
{
    return FFMIN(rest, unit - rest) <= product >> 22;
}

/**
 * An approximate greatest common divisor: the least k up to limit such that
 * every value is a multiple of values[0] / k; or 0. The values are below 2^47.
 */
static int find_multiple(const uint64_t *values, int count, int limit)
{
    const uint32_t unit = values[0], step = values[count - 1] % unit;
    uint32_t rest = 0;

    for (int k = 1; k <= limit; k++) {
        int i = count - 2;

        /* Nearly every k fails on the first value, so test that without a division. */
        rest += step;
        rest -= rest >= unit ? unit : 0;
        if (!is_whole(values[count - 1] * k, rest, unit))
            continue;
        while (i > 0 && is_whole(values[i] * k, values[i] * k % unit, unit))
            i--;
        if (i <= 0)
            return k;
    }
    return 0;
}

/* Differences cannot be negative, so the scale wanted is the greatest one near
 * the estimate whose products do not overshoot. Where the gain was applied in
 * single precision, that is the gain itself. */
static uint32_t refine_scale(uint32_t estimate, const uint32_t *x, int n)
{
    const uint32_t lowest = estimate - 4;
    uint32_t scale = estimate + 2;

    for (int i = 0; i < n && scale > lowest; i++) {
        uint32_t difference;
        const uint32_t y = FFABS(als_float_split(lowest, x[i] & ~ALS_FLOAT_SIGN, &difference));

        /* Skip what is no multiple, and what is so large that the error of the
         * estimate may hide which multiple it is. */
        if (!y || y >> 19 || difference > 16)
            continue;
        while (als_float_product(scale, y) > (x[i] & ~ALS_FLOAT_SIGN))
            scale--;
    }
    return scale;
}

/** @return a scale with a factor that the floats seem to have in common, or ALS_NO_SCALE */
static uint32_t find_factor(const Histogram *h, const uint32_t *x, int n)
{
    uint32_t least[WITNESSES];
    uint64_t values[WITNESSES], quotient;
    int64_t estimate;
    int top = SHIFTS - 2, bottom, count, k, excess;

    /* The exponent of the peak, but for a few strays. */
    while (top > 1 && normal_count(h) - h->below[top] <= normal_count(h) / 64)
        top--;
    count = least_values(least, x, n, FFMAX(top - 22, 1) << 23);
    while (count && least[count - 1] >> 23 > top)
        count--;
    if (!count)
        return ALS_NO_SCALE;

    bottom = least[0] >> 23;
    for (int i = 0; i < count; i++)
        values[i] = (uint64_t)als_float_mantissa(least[i]) << ((least[i] >> 23) - bottom);
    /* Beyond this the peak would not fit in the integer part. */
    k = find_multiple(values, count, FFMIN(1 << (24 - (top - bottom)), MAX_MULTIPLE));
    if (!k)
        return ALS_NO_SCALE;

    quotient = (values[0] << 24) / k;
    excess   = av_log2(quotient >> 23);
    estimate = (int64_t)(bottom + excess - 2) * ALS_FLOAT_ONE + (int64_t)(quotient >> excess);
    if (estimate < 4 || estimate > INT32_MAX - 2)
        return ALS_NO_SCALE;
    /* A power of two is costed from the histogram. */
    if (!als_scale_factor(estimate))
        return ALS_NO_SCALE;
    return refine_scale(estimate, x, n);
}

uint32_t ff_als_float_shared_scale(const ALSScaleSearch *search, int32_t *const *samples, int channels)
{
    Histogram h;
    int64_t least = NEVER;
    uint32_t best = 0;

    if (channels < 2)
        return ALS_NO_SCALE;
    make_histogram(&h, (const uint32_t *const *)samples, channels, search->nb_samples);
    for (int shift = 0; shift < SHIFTS; shift++) {
        const int64_t cost = shift_cost(&h, shift, search->plain);

        if (cost < least) {
            least = cost;
            best  = shift;
        }
    }
    return best << 23;
}

/* Go on at the same scale, or change to it from the best path if that is cheaper. */
static void extend_path(Path *path, int span, int64_t by_change, int64_t cost)
{
    if (by_change < path->cost) {
        path->cost  = by_change;
        path->first = span;
    }
    path->cost = FFMIN(path->cost + cost, NEVER);
}

/* Extend the paths with a common factor. Unless one fits exactly, look for a
 * new factor to replace the worst. */
static void extend_factors(Path paths[FACTORS], int span, int64_t by_change,
                           const Histogram *h, const uint32_t *x, int n)
{
    Path *worst = paths;
    uint32_t scale;
    int exact = 0;

    for (Path *p = paths; p < paths + FACTORS; p++) {
        if (p->scale != ALS_NO_SCALE)
            extend_path(p, span, by_change, factor_cost(p->scale, x, n, &exact));
        if (p->cost > worst->cost)
            worst = p;
    }
    if (exact || !normal_count(h))
        return;

    scale = find_factor(h, x, n);
    if (scale == ALS_NO_SCALE || !als_scale_factor(scale))
        return;
    for (const Path *p = paths; p < paths + FACTORS; p++)
        if (p->scale == scale)
            return;
    *worst = (Path){ NEVER, scale };
    extend_path(worst, span, by_change, factor_cost(scale, x, n, &exact));
}

void ff_als_float_choose_scales(const ALSScaleSearch *search, const uint32_t *samples,
                                uint32_t previous, ALSScaleSpan *spans)
{
    Path paths[SHIFTS + FACTORS];
    int64_t by_change = 0;
    int span = 0;

    for (int i = 0; i < SHIFTS + FACTORS; i++)
        paths[i] = (Path){ NEVER, i < SHIFTS ? (uint32_t)i << 23 : ALS_NO_SCALE };
    if (previous != ALS_NO_SCALE) {
        paths[als_scale_factor(previous) ? SHIFTS : als_scale_shift(previous)] = (Path){ 0, previous };
        by_change = (int64_t)search->span_length * CHANGE_COST;
    }

    for (int left = search->nb_samples; left > 0; left -= search->span_length, span++) {
        const uint32_t *x = samples + search->nb_samples - left;
        const int n = FFMIN(left, search->span_length);
        const Path *best = &paths[als_scale_shift(ALS_FLOAT_INITIAL_SCALE)];
        Histogram h;

        make_histogram(&h, &x, 1, n);
        for (int shift = 0; shift < SHIFTS; shift++)
            extend_path(&paths[shift], span, by_change, shift_cost(&h, shift, search->plain) +
                        (paths[shift].scale != search->shared) * normal_count(&h) * UNSHARED_COST);
        if (!search->plain)
            extend_factors(paths + SHIFTS, span, by_change, &h, x, n);

        for (int i = 0; i < SHIFTS + FACTORS; i++)
            if (paths[i].cost < best->cost)
                best = &paths[i];
        spans[span] = (ALSScaleSpan){ best->scale, best->first };
        /* After silence there is no history to spoil. */
        by_change = best->cost + 32 * BIT + normal_count(&h) * CHANGE_COST;
    }

    /* Each span has noted the last stretch of the best path that ends in it. */
    while (span > 0) {
        const ALSScaleSpan stretch = spans[span - 1];

        while (span > stretch.first)
            spans[--span].scale = stretch.scale;
    }
}
