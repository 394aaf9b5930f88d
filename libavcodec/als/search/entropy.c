/*
 * MPEG-4 ALS encoder: choice of sub-blocks and code parameters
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

#include <float.h>
#include <string.h>

#include "libavutil/attributes.h"
#include "libavutil/thread.h"

#include "libavcodec/als/format/bgmc.h"
#include "libavcodec/als/format/encmath.h"
#include "libavcodec/als/format/rice.h"
#include "entropy.h"

#define MAX_BITS  (1 << 30)
#define COST_UNIT 1024 ///< parts of a bit in symbol_cost

/** By sx, delta and folded high part. The entry after the last of those is the tail code's. */
static uint16_t symbol_cost[16][6][256];

static av_cold void init_symbol_costs(void)
{
    for (int sx = 0; sx < 16; sx++) {
        for (int delta = 0; delta < 6; delta++) {
            ALSBGMCCode code = ff_als_bgmc_code(16 * (5 - delta) + sx, ALS_MAX_FRAME_LENGTH);
            int tail = 2 * code.max_msb - 1;

            for (int i = 0; i <= tail; i++) {
                int y      = i == tail ? code.tail_code : i + (i >= code.tail_code);
                int freq   = code.freq[y << delta] - code.freq[(y + 1) << delta];
                int halves = 2 * COST_UNIT * (ALS_BGMC_FREQ_BITS - ff_als_log2(freq));

                symbol_cost[sx][delta][i] = (halves + 1) / 2;
            }
        }
    }
}

static int max_param(const ALSConfig *c)
{
    return c->bgmc ? 16 * ff_als_max_rice_param(c) + 15 : ff_als_max_rice_param(c);
}

static int may_divide(const ALSConfig *c, const ALSBlock *b, int log2_parts)
{
    int tools = c->bgmc + c->sb_part;

    if (!log2_parts)
        return 1;
    /* FFmpeg's original decoder wants more than the start values in a sub-block. */
    return (tools == 2 || tools == 1 && log2_parts == 2) &&
           !(b->length & ((1 << log2_parts) - 1)) &&
           b->length >> log2_parts > ff_als_start_values(b);
}

static int finest_division(const ALSConfig *c, const ALSBlock *b)
{
    int log2_parts = av_log2(ALS_MAX_SUB_BLOCKS);

    while (!may_divide(c, b, log2_parts))
        log2_parts--;
    return log2_parts;
}

/** Bits of parameter i, given the one before it. */
static int param_bits(const ALSConfig *c, const uint16_t *param, int i)
{
    if (!i)
        return av_log2(max_param(c) + 1);
    return ff_als_rice_bits(param[i] - param[i - 1], 2 * c->bgmc);
}

static uint64_t sum_folded(const ALSEncDSPContext *dsp, const int32_t *src, int len, int shift)
{
    int bulk     = len & -ALS_INT_STEP;
    uint64_t sum = bulk ? dsp->sum_folded(src, bulk, shift) : 0;

    for (int i = bulk; i < len; i++)
        sum += ff_als_fold(src[i]) >> shift;
    return sum;
}

/**
 * The best parameter and its bits per residual. The constants fit distributions
 * between Gauss's and Laplace's; a mean + 1/2 undoes the rounding to integers.
 */
static av_always_inline double code_for_mean(const ALSConfig *c, double mean, uint16_t *param)
{
    double spread = mean + 0.5, bits;

    if (!c->bgmc) {
        int s = FFMIN(av_log2((uint32_t)FFMIN(spread * 0.97, UINT32_MAX)), max_param(c));
        double quotient = spread / (1U << s);

        *param = s;
        return s ? s + 0.5 + quotient + 0.06 / quotient : 1 + mean;
    }
    if (spread < 1) {
        *param = 0;
        return 0.84 + 1.1 * mean;
    }
    bits   = ff_als_log2(spread);
    *param = FFMIN((int)(16 * bits - 0.4), max_param(c));
    if (bits > 16 && c->bits <= 16)
        return 16.4 + spread / (1 << 16);
    return bits + 1.39;
}

double ff_als_bits_for_mean(const ALSConfig *c, double mean)
{
    uint16_t param;

    return code_for_mean(c, mean, &param);
}

/** Bits of sub-block i's parameter, and of the start values if it has them. */
static double side_bits(const ALSConfig *c, const ALSBlock *b, const int32_t *residual, int i)
{
    int64_t bits = param_bits(c, b->param, i);

    for (int j = 0; !i && j < ff_als_start_values(b); j++)
        bits += ff_als_rice_bits(residual[j], ff_als_start_param(c, b, j));
    return bits;
}

/** Sums of the folded residuals of each sub-block, weighted as their codes are. */
static void sum_parts(const ALSEncDSPContext *dsp, const ALSBlock *b, const int32_t *residual,
                      int log2_parts, double *sum)
{
    static const double start_weight[3] = { 0, 0.125, 0.5 };
    const int len = b->length >> log2_parts;
    double surplus = 0;

    for (int i = FFMIN(ff_als_start_values(b), 3) - 1; i >= 0; i--)
        surplus += (1 - start_weight[i]) * ff_als_fold(residual[i]);
    for (int i = 0; i < 1 << log2_parts; i++)
        sum[i] = (int64_t)sum_folded(dsp, residual + i * len, len, 0) - (i ? 0 : surplus);
}

/** @param[out] low_bits the part of the result that follows the arithmetic code word */
static double count_bgmc(const int32_t *residual, int len, int param, int block_length, int64_t *low_bits)
{
    static AVOnce once = AV_ONCE_INIT;
    const ALSBGMCCode code = ff_als_bgmc_code(param, block_length);
    const uint16_t *cost   = symbol_cost[code.sx][code.delta];
    const uint32_t tail    = 2 * code.max_msb - 1;
    int64_t low = (int64_t)len * code.k;
    int word    = 0;

    ff_thread_once(&once, init_symbol_costs);
    for (int i = 0; i < len; i++) {
        uint32_t high = ff_als_fold(residual[i] >> code.k);

        if (high >= tail) {
            int64_t edge = (int64_t)(residual[i] < 0 ? 1 - code.max_msb : code.max_msb) * (1U << code.k);

            low += (int64_t)ff_als_rice_bits(residual[i] - edge, code.s) - code.k;
            high = tail;
        }
        word += cost[high];
    }
    *low_bits = low;
    return (double)word / COST_UNIT + low;
}

/** Bits of sub-block i of a BGMC block, with its parameter as it stands. */
static double count_bgmc_part(const ALSConfig *c, const ALSBlock *b, const int32_t *residual, int i,
                              int64_t *low_bits)
{
    const int start = i ? 0 : ff_als_start_values(b), len = b->length >> b->log2_parts;

    return side_bits(c, b, residual, i) +
           count_bgmc(residual + i * len + start, len - start, b->param[i], b->length, low_bits);
}

/** The same for either kind of code. */
static double count_part(const ALSEncDSPContext *dsp, const ALSConfig *c, const ALSBlock *b,
                         const int32_t *residual, int i)
{
    const int start = i ? 0 : ff_als_start_values(b), len = b->length >> b->log2_parts;
    int64_t low_bits;

    if (c->bgmc)
        return count_bgmc_part(c, b, residual, i, &low_bits);
    return side_bits(c, b, residual, i) + (len - start) * (b->param[i] + 1) +
           (int64_t)sum_folded(dsp, residual + i * len + start, len - start, b->param[i]);
}

/** Move each parameter downhill. */
static double refine_params(const ALSEncDSPContext *dsp, const ALSConfig *c, ALSBlock *b,
                            const int32_t *residual)
{
    double total = 0;

    for (int i = 0; i < 1 << b->log2_parts; i++) {
        int first = b->param[i], best = first;
        double least = count_part(dsp, c, b, residual, i);

        for (int step = -1; step <= 1 && best == first; step += 2) {
            /* BGMC's tables differ in shape too, so its costs are not quite convex. */
            for (int p = first + step; p >= 0 && p <= max_param(c) && FFABS(p - best) <= 1 + c->bgmc; p += step) {
                double bits;

                b->param[i] = p;
                bits = count_part(dsp, c, b, residual, i);
                if (bits < least) {
                    least = bits;
                    best  = p;
                }
            }
        }
        b->param[i] = best;
        total += least;
    }
    return total;
}

int ff_als_choose_codes(const ALSEncDSPContext *dsp, const ALSConfig *c, ALSBlock *b,
                        const int32_t *residual, int exact)
{
    int finest = finest_division(c, b), best = 0;
    uint16_t best_param[ALS_MAX_SUB_BLOCKS] = { 0 };
    double sum[ALS_MAX_SUB_BLOCKS], least = DBL_MAX;

    sum_parts(dsp, b, residual, finest, sum);
    for (int log2_parts = finest; log2_parts >= 0; log2_parts--) {
        int parts = 1 << log2_parts, len = b->length >> log2_parts;

        if (may_divide(c, b, log2_parts)) {
            double to_mean = 1.0 / len, bits = 0;

            for (int i = 0; i < parts; i++) {
                bits += len * code_for_mean(c, sum[i] * to_mean, &b->param[i]);
                bits += param_bits(c, b->param, i);
            }
            b->log2_parts = log2_parts;
            if (exact)
                bits = refine_params(dsp, c, b, residual);
            if (bits <= least) {
                least = bits;
                best  = log2_parts;
                memcpy(best_param, b->param, sizeof(best_param));
            }
        }
        for (int i = 0; i < parts / 2; i++)
            sum[i] = sum[2 * i] + sum[2 * i + 1];
    }
    b->log2_parts = best;
    memcpy(b->param, best_param, sizeof(best_param));
    return FFMIN(least, MAX_BITS);
}

int ff_als_least_bits(const ALSConfig *c, const ALSBlock *b)
{
    int len = b->length >> b->log2_parts, bits = 0;

    if (b->constant)
        return 8;
    for (int i = 0; i < 1 << b->log2_parts; i++) {
        int count = len - (i ? 0 : ff_als_start_values(b));

        /* No symbol of BGMC has a probability above 2^-0.75. */
        if (c->bgmc)
            bits += count * ff_als_bgmc_code(b->param[i], b->length).k + count * 3 / 4;
        else
            bits += count * (b->param[i] + 1);
    }
    return FFMAX(bits, 8);
}

void ff_als_inflate_codes(const ALSConfig *c, ALSBlock *b, int bits)
{
    for (int p = 1; p <= max_param(c) && ff_als_least_bits(c, b) < bits; p++)
        for (int i = 0; i < 1 << b->log2_parts; i++)
            b->param[i] = FFMAX(b->param[i], p);
}

static void divide_finely(const ALSConfig *c, ALSBlock *b)
{
    int finest = finest_division(c, b);

    for (int i = (1 << finest) - 1; i >= 0; i--)
        b->param[i] = b->param[i >> (finest - b->log2_parts)];
    b->log2_parts = finest;
}

int ff_als_require_low_bits(const ALSConfig *c, ALSBlock *b, const int32_t *residual, int bits)
{
    /* The caller has given a lone symbol the table with which it takes a whole bit. */
    const int keep_table = b->length - ff_als_start_values(b) < 2;
    int best_part = 0, best_param = max_param(c);
    double least = DBL_MAX;
    int64_t total = 0, low;

    for (int i = (1 << b->log2_parts) - 1; i >= 0; i--) {
        int count = (b->length >> b->log2_parts) - (i ? 0 : ff_als_start_values(b));

        low = count * ff_als_bgmc_code(b->param[i], b->length).k;
        if (low < bits)
            count_bgmc_part(c, b, residual, i, &low);
        if ((total += low) >= bits)
            return 0;
    }

    /* A lower parameter turns the largest residuals into tails; a higher one brings low bits. */
    divide_finely(c, b);
    for (int i = 0; i < 1 << b->log2_parts; i++) {
        int first = b->param[i];
        double before = count_bgmc_part(c, b, residual, i, &low);
        int64_t needed = bits - (total - low);

        for (int up = 0; up < 2; up++) {
            for (int p = first; up ? p < max_param(c) : p > 0;) {
                double extra;

                p = av_clip(p + (!up ? -4 : keep_table ? 16 : 16 - p % 16), 0, max_param(c));
                b->param[i] = p;
                extra = count_bgmc_part(c, b, residual, i, &low) - before;
                if (extra >= least)
                    break;
                if (low >= needed) {
                    least      = extra;
                    best_part  = i;
                    best_param = p;
                    break;
                }
            }
        }
        b->param[i] = first;
    }
    b->param[best_part] = best_param;
    return FFMIN(least, MAX_BITS);
}
