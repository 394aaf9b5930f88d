/*
 * DST encoder kernels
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
#include "libavutil/common.h"
#include "libavutil/intreadwrite.h"

#include "dsp.h"

#define ROW (DST_MAX_ORDER + 8) ///< the samples that a byte has a part in: its own and 128 more

static void predict_c(int16_t *z, const uint8_t *dsd, const int16_t *taps, int bias,
                      DSTKernelScratch *scratch, ptrdiff_t count)
{
    uint16_t (*part)[ROW] = (uint16_t (*)[ROW])scratch->table;

    memset(part[0], 0, sizeof(part[0]));
    for (int b = 0; b < 8; b++)
        for (int byte = 0; byte < 1 << b; byte++)
            for (int i = 0; i < ROW; i++)
                part[byte | 1 << b][i] = part[byte][i] + taps[i + b - 8];

    for (ptrdiff_t n = 0; n < count; n += 8, dsd++) {
        uint16_t sum[8] = { 0 };

        for (int back = 0; back < ROW / 8; back++)
            for (int i = 0; i < 8; i++)
                sum[i] += part[dsd[-back]][8 * back + i];
        for (int i = 0; i < 8; i++)
            z[n + i] = sum[i] + bias;
    }
}

static av_always_inline int mul_q15(int a, int b)
{
    return (a * b + (1 << 14)) >> 15;
}

static void loss_c(int8_t *residual, const int16_t *z, const uint8_t *bits, int32_t sums[2],
                   ptrdiff_t count)
{
    uint32_t loss = 0;
    int sum = 0;

    for (ptrdiff_t n = 0; n < count; n++) {
        const int zero   = bits[n] - 1;        /* masks */
        const int wrong  = z[n] >> 15 ^ zero;
        const int size   = FFMIN(FFABS(z[n]), DST_CERTAIN), doubt = DST_CERTAIN - size;
        const int square = mul_q15(32 * doubt, 32 * doubt);
        const int fourth = mul_q15(square, square); /* twice the probability of a miss */
        int r = mul_q15(fourth, DST_MISS / 2);

        r           = (r ^ wrong) + (wrong & (DST_MISS + 1)); /* wrong ? DST_MISS - r : r */
        r           = FFMIN(r, doubt);
        residual[n] = (r ^ zero) - zero;
        sum        += residual[n];
        loss       += mul_q15(fourth, doubt) + (DST_LOSS_SCALE * size & wrong);
    }
    sums[0] = loss;
    sums[1] = sum;
}

/*
 * The values that follow each byte of the DSD are added up by the byte's value,
 * four to a word, and only those totals meet the single bits. An offset keeps
 * the values from being negative.
 */
#define OFFSET    128
#define MAX_USES  256 ///< more would overflow 16 bits
#define BLOCK     1024

static void empty_total(int32_t *sums, uint16_t *total, int byte, int uses)
{
    for (int b = 0; b < 8; b++)
        if (byte >> b & 1)
            for (int i = 0; i < DST_MAX_ORDER; i++)
                sums[i] += total[i + 8 - b] - OFFSET * uses;
    memset(total, 0, ROW * sizeof(*total));
}

static void correlate_c(int32_t *sums, const int8_t *values, const uint8_t *dsd,
                        DSTKernelScratch *scratch, ptrdiff_t count)
{
    uint16_t (*total)[ROW] = (uint16_t (*)[ROW])scratch->table;
    DECLARE_ALIGNED(8, uint16_t, wide)[BLOCK + DST_MAX_ORDER];
    uint16_t uses[256] = { 0 };

    memset(sums, 0, DST_MAX_ORDER * sizeof(*sums));
    memset(total, 0, 256 * sizeof(*total));

    for (ptrdiff_t start = -DST_MAX_ORDER; start < count; start += BLOCK) {
        const int size = FFMIN(BLOCK, count - start);

        for (int n = 0; n < size + DST_MAX_ORDER; n++)
            wide[n] = values[start + n] + OFFSET;
        for (int n = 0; n < size; n += 8) {
            const int byte = dsd[(start + n) / 8];
            uint16_t *to   = total[byte];

            for (int i = 0; i < ROW; i += 8) {
                AV_WN64A(to + i,     AV_RN64A(to + i)     + AV_RN64A(wide + n + i));
                AV_WN64A(to + i + 4, AV_RN64A(to + i + 4) + AV_RN64A(wide + n + i + 4));
            }
            if (++uses[byte] == MAX_USES) {
                empty_total(sums, to, byte, MAX_USES);
                uses[byte] = 0;
            }
        }
    }
    for (int byte = 0; byte < 256; byte++)
        if (uses[byte])
            empty_total(sums, total[byte], byte, uses[byte]);
}

static void sweep_c(float *out, const float *in, const float *matrix)
{
    for (int i = 0; i < DST_MAX_ORDER; i++, matrix += DST_MAX_ORDER) {
        const float x = in[i];

        for (int j = i & ~7; j < DST_MAX_ORDER; j++) {
            const float product = x * matrix[j]; /* apart, so that no compiler fuses it */

            out[j] -= product;
        }
    }
}

static void classify_c(uint8_t *symbol, const int16_t *z, const uint8_t *bits, ptrdiff_t count)
{
    for (ptrdiff_t n = 0; n < count; n++)
        symbol[n] = 2 * FFMIN(FFABS(z[n]) >> 3, DST_MAX_PTABLE - 1) + ((z[n] >= 0) ^ bits[n]);
}

static av_always_inline void encode_symbol(DSTArithEncoder *coder, const DSTSymbols *s,
                                           const DSTRangeTables *tables, ptrdiff_t n)
{
    ff_dst_arith_encode(coder, tables, s->probability[s->symbol[n]], s->symbol[n] & 1);
}

static av_always_inline void encode_lanes(DSTArithEncoder *coders,
                                          const DSTSymbols (*symbols)[DST_ENC_LANES],
                                          const DSTRangeTables *tables,
                                          int channels, ptrdiff_t count, int nb_lanes)
{
    /* Copies that can stay in registers */
    DSTArithEncoder a = coders[0], b = coders[nb_lanes > 1], c = coders[nb_lanes - 1];
    const DSTSymbols (*const end)[DST_ENC_LANES] = symbols + channels;

    for (ptrdiff_t n = 0; n < count; n++) {
        for (const DSTSymbols (*s)[DST_ENC_LANES] = symbols; s < end; s++) {
            encode_symbol(&a, *s, tables, n);
            if (nb_lanes > 1)
                encode_symbol(&b, *s + 1, tables, n);
            if (nb_lanes > 2)
                encode_symbol(&c, *s + 2, tables, n);
        }
    }

    coders[0] = a;
    if (nb_lanes > 1)
        coders[1] = b;
    if (nb_lanes > 2)
        coders[2] = c;
}

#define ENCODE(n)                                                                         \
static void encode ## n ## _c(DSTArithEncoder *coders,                                    \
                              const DSTSymbols (*symbols)[DST_ENC_LANES],                     \
                              const DSTRangeTables *tables, int channels, ptrdiff_t count)\
{                                                                                         \
    encode_lanes(coders, symbols, tables, channels, count, n);                            \
}

ENCODE(1)
ENCODE(2)
ENCODE(3)

av_cold void ff_dst_encdsp_init(DSTEncDSPContext *c)
{
    c->predict   = predict_c;
    c->loss      = loss_c;
    c->correlate = correlate_c;
    c->sweep     = sweep_c;
    c->classify  = classify_c;
    c->encode[0] = encode1_c;
    c->encode[1] = encode2_c;
    c->encode[2] = encode3_c;

#if ARCH_AARCH64
    ff_dst_encdsp_init_aarch64(c);
#endif
#if ARCH_X86 && HAVE_X86ASM
    ff_dst_encdsp_init_x86(c);
#endif
}
