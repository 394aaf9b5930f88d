/*
 * MPEG-4 ALS: kernels shared by decoder and encoder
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

#include <string.h>

#include "config.h"
#include "libavutil/attributes.h"
#include "libavutil/avassert.h"
#include "libavutil/common.h"
#include "libavutil/crc.h"
#include "libavcodec/mathops.h"

#include "bgmc.h"
#include "dsp.h"
#include "parcor.h"
#include "rice.h"

static av_always_inline int32_t restore(int32_t residual, uint64_t sum, int bits)
{
    return sign_extend((uint32_t)residual - (uint32_t)(sum >> 20), bits);
}

/** Four outputs at a time, so that each load of a sample or coefficient serves four products. */
static av_always_inline void lpc_restore(int32_t *x, const int32_t *coef, int order, int len, int bits)
{
    for (const int32_t *end = x + len; x < end; x += 4) {
        uint64_t s0 = 1 << 19, s1 = s0, s2 = s0, s3 = s0;
        int64_t c0, c1 = 0, c2 = 0, c3 = 0, v;

        /* Oldest first: the newest samples are still on their way. */
        for (ptrdiff_t k = FFALIGN(order, 4); k > 0; k -= 4) {
#define TAP(j, a, b, c, d)   \
    (a) = coef[k - (j) - 1]; \
    v   = x[(j) - k];        \
    s0 += v * (a);           \
    s1 += v * (b);           \
    s2 += v * (c);           \
    s3 += v * (d)
            TAP(0, c0, c1, c2, c3);
            TAP(1, c3, c0, c1, c2);
            TAP(2, c2, c3, c0, c1);
            TAP(3, c1, c2, c3, c0);
#undef TAP
        }
        /* c1, c2 and c3 are now the first three coefficients. */
        v = x[0] = restore(x[0], s0, bits);
        s2 += c2 * v;
        s3 += c3 * v;
        v = x[1] = restore(x[1], s1 + c1 * v, bits);
        s3 += c2 * v;
        v = x[2] = restore(x[2], s2 + c1 * v, bits);
        x[3] = restore(x[3], s3 + c1 * v, bits);
    }
}

static void lpc_restore_c(int32_t *x, const int32_t *coef, int order, int len)
{
    lpc_restore(x, coef, order, len, 32);
}

static int lpc_restore16_c(int32_t *x, const int32_t *coef, int order, int len,
                           const ALSSplitCoefs *split, int16_t *x16)
{
    uint32_t excess = 0;

    lpc_restore(x, coef, order, len, ALS_RESTORE16_BITS);
    for (int i = 0; i < len; i++)
        excess |= x[i] + 0x8000;
    return !(excess >> 16);
}

static uint32_t parcor_step_c(int32_t *dst, const int32_t *src, int par, int m)
{
    uint32_t magnitude = 0;

    for (int i = 0; i <= m; i++) {
        dst[i] = src[i] + (uint32_t)(((int64_t)par * src[m - 1 - i] + (1 << 19)) >> 20);
        magnitude |= FFABSU(dst[i]);
    }
    return magnitude;
}

static void add_taps_c(int32_t *dst, const int32_t *src, const int *gain, const int *tap, int len)
{
    const int32_t *s0 = src + tap[0], *s1 = src + tap[1], *s2 = src + tap[2],
                  *s3 = src + tap[3], *s4 = src + tap[4], *s5 = src + tap[5];
    const int64_t g0 = gain[0], g1 = gain[1], g2 = gain[2], g3 = gain[3], g4 = gain[4], g5 = gain[5];

    for (int i = 0; i < len; i++)
        dst[i] += (uint32_t)((64 + g0 * s0[i] + g1 * s1[i] + g2 * s2[i] +
                                   g3 * s3[i] + g4 * s4[i] + g5 * s5[i]) >> 7);
}

static void undo_difference_c(int32_t *x, const int32_t *other, int negate, int len)
{
    const uint32_t sign = 1 - 2 * negate;

    for (int i = 0; i < len; i++)
        x[i] = other[i] + sign * x[i];
}

#define INTERLEAVE2(bits)                                                                       \
static void interleave2_ ## bits ## _c(void *dst, const int32_t *left, const int32_t *right,    \
                                       int shift, int len)                                      \
{                                                                                               \
    uint ## bits ## _t *out = dst;                                                              \
                                                                                                \
    for (int i = 0; i < len; i++) {                                                             \
        *out++ = (uint32_t)left[i]  << shift;                                                   \
        *out++ = (uint32_t)right[i] << shift;                                                   \
    }                                                                                           \
}

INTERLEAVE2(16)
INTERLEAVE2(32)

static uint32_t crc32_c(uint32_t crc, const uint8_t *buf, size_t size)
{
    return av_crc(av_crc_get_table(AV_CRC_32_IEEE_LE), crc, buf, size);
}

av_cold void ff_als_dsp_init(ALSDSPContext *dsp)
{
    dsp->rice_read       = ff_als_rice_read_c;
    dsp->bgmc_symbols    = ff_als_bgmc_symbols_c;
    dsp->bgmc_symbols2   = ff_als_bgmc_symbols2_c;
    dsp->bgmc_low_bits   = ff_als_bgmc_low_bits_c;
    dsp->lpc_restore     = lpc_restore_c;
    dsp->lpc_restore16   = lpc_restore16_c;
    dsp->parcor_step     = parcor_step_c;
    dsp->add_taps        = add_taps_c;
    dsp->undo_difference = undo_difference_c;
    dsp->interleave2[0]  = interleave2_16_c;
    dsp->interleave2[1]  = interleave2_32_c;
    dsp->crc32           = crc32_c;

#if ARCH_X86 && HAVE_X86ASM
    ff_als_dsp_init_x86(dsp);
#endif
#if ARCH_AARCH64
    ff_als_dsp_init_aarch64(dsp);
#endif
}

void ff_als_add_taps(const ALSDSPContext *dsp, int32_t *dst, const int32_t *src,
                     const int *gain, const int *tap, int len)
{
    int bulk = len & ~(ALS_DSP_STEP - 1);

    for (int j = 0; j < 6; j++)
        if (dst == src && tap[j] > -ALS_DSP_STEP)
            bulk = 0;
    if (bulk)
        dsp->add_taps(dst, src, gain, tap, bulk);
    if (bulk < len)
        add_taps_c(dst + bulk, src + bulk, gain, tap, len - bulk);
}

void ff_als_undo_difference(const ALSDSPContext *dsp, int32_t *x, const int32_t *other,
                            int negate, int len)
{
    int bulk = len & ~(ALS_DSP_STEP - 1);

    if (bulk)
        dsp->undo_difference(x, other, negate, bulk);
    undo_difference_c(x + bulk, other + bulk, negate, len - bulk);
}

/** @return the sum of the low parts' magnitudes, or INT_MAX if a high part does not fit */
static int split_at(ALSSplitCoefs *dst, const int32_t *coef, int order, int shift)
{
    uint32_t excess = 0, high_sum = 0, low_sum = 0;
    int older_high = 0, older_low = 0;

    for (int k = order - 1; k >= 0; k--) {
        const int low = sign_extend(coef[k], shift), high = ((int64_t)coef[k] - low) >> shift;

        excess   |= high + 0x8000;
        high_sum += FFABS(high);
        low_sum  += FFABS(low);
        dst->high[k][0] = older_high;
        dst->low[k][0]  = older_low;
        dst->high[k][1] = older_high = high;
        dst->low[k][1]  = older_low  = low;
    }
    dst->shift    = shift;
    dst->high_sum = high_sum;
    return excess >> 16 ? INT_MAX : low_sum;
}

int ff_als_split_coefs(ALSSplitCoefs *dst, const int32_t *coef, int order, uint32_t peak)
{
    const int room = (INT32_MAX - (1 << 19)) / (peak + INT64_C(1));
    /* The larger the shift, the smaller the high parts. Low parts average 2^shift / 4. */
    const int shift = av_clip(av_log2(room / order * 7LL / 2), 8, 15);

    av_assert1(order <= ALS_MAX_ORDER);
    memset(dst->high + order, 0, ALS_COEF_PADDING * sizeof(*dst->high));
    memset(dst->low  + order, 0, ALS_COEF_PADDING * sizeof(*dst->low));
    return peak <= INT16_MAX && (split_at(dst, coef, order, shift) <= room ||
                                 shift > 8 && split_at(dst, coef, order, shift - 1) <= room);
}

void ff_als_lpc_restore(const ALSDSPContext *dsp, int32_t *x, const int32_t *coef, int order, int len)
{
    int bulk = len & ~(ALS_DSP_STEP - 1);

    if (!order)
        return;
    if (bulk)
        dsp->lpc_restore(x, coef, order, bulk);
    for (int i = bulk; i < len; i++)
        x[i] -= (uint32_t)ff_als_predict(x + i, coef, order);
}
