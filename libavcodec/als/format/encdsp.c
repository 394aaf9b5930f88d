/*
 * MPEG-4 ALS encoder: kernels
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

#include "config.h"

#include "libavutil/attributes.h"
#include "libavutil/common.h"

#include "bgmc.h"
#include "encdsp.h"
#include "encmath.h"
#include "rice.h"

#define DEINTERLEAVE(bits)                                                                             \
static void deinterleave##bits##_c(int32_t *left, int32_t *right, const void *src, int shift, int len) \
{                                                                                                      \
    const int##bits##_t *pair = src;                                                                   \
                                                                                                       \
    for (int i = 0; i < len; i++, pair += 2) {                                                         \
        left[i]  = pair[0] >> shift;                                                                   \
        right[i] = pair[1] >> shift;                                                                   \
    }                                                                                                  \
}

DEINTERLEAVE(16)
DEINTERLEAVE(32)

static void lpc_residual_c(int32_t *dst, const int32_t *x, const int32_t *coef, int order, int len)
{
    for (int i = 0; i < len; i += 4, x += 4) {
        uint64_t s0 = 1 << 19, s1 = s0, s2 = s0, s3 = s0;
        int64_t x1 = x[0], x2 = x[1], x3 = x[2];

        for (int k = 0; k < order; k++) {
            int64_t c = coef[k], x0 = x[-1 - k];

            s0 += c * x0;
            s1 += c * x1;
            s2 += c * x2;
            s3 += c * x3;
            x3  = x2;
            x2  = x1;
            x1  = x0;
        }
        dst[i    ] = x[0] + (uint32_t)(s0 >> 20);
        dst[i + 1] = x[1] + (uint32_t)(s1 >> 20);
        dst[i + 2] = x[2] + (uint32_t)(s2 >> 20);
        dst[i + 3] = x[3] + (uint32_t)(s3 >> 20);
    }
}

static void lpc_residual16_c(int32_t *dst, const int16_t *x, const ALSSplitCoefs *coef, int order, int len)
{
    for (int i = 0; i < len; i++, x++) {
        int32_t high = 0, low = 1 << 19;

        for (int k = 0; k < order; k++) {
            high += coef->high[k][1] * x[-1 - k];
            low  += coef->low[k][1]  * x[-1 - k];
        }
        dst[i] = x[0] + ((high + (low >> coef->shift)) >> (20 - coef->shift));
    }
}

static uint32_t to_int16_c(int16_t *dst, const int32_t *src, int len)
{
    uint32_t peak = 0;

    for (int i = 0; i < len; i++) {
        dst[i] = av_clip_int16(src[i]);
        peak  |= src[i] ^ src[i] >> 31;
    }
    return peak;
}

static uint64_t sum_folded_c(const int32_t *src, int len, int shift)
{
    uint64_t sum = 0;

    for (int i = 0; i < len; i++)
        sum += ff_als_fold(src[i]) >> shift;
    return sum;
}

static void subtract_c(int32_t *dst, const int32_t *a, const int32_t *b, int len)
{
    for (int i = 0; i < len; i++)
        dst[i] = (uint32_t)a[i] - b[i];
}

static void to_real_c(double *dst, const int32_t *src, int len)
{
    for (int i = 0; i < len; i++)
        dst[i] = (float)src[i];
}

/** @param sum eight lags, to which every second sample is added */
static av_always_inline void correlate_half(double *sum, const double *a, const double *b, int len)
{
    for (int run = 0; run < len; run += ALS_CORRELATE_STEP)
        for (int phase = run; phase < run + 8; phase += 2)
            for (int i = phase; i < phase + ALS_CORRELATE_STEP; i += 8)
                for (int j = 0; j < 8; j++)
                    sum[j] += a[i] * b[i + j];
}

static void correlate_c(double *r, const double *a, const double *b, int len, int lags)
{
    for (int l = 0; l < lags; l += 8) {
        double even[8], odd[8] = { 0 };

        for (int j = 0; j < 8; j++)
            even[j] = r[l + j];
        correlate_half(even, a,     b + l,     len);
        correlate_half(odd,  a + 1, b + l + 1, len);
        for (int j = 0; j < 8; j++)
            r[l + j] = even[j] + odd[j];
    }
}

static void dot_c(double *sum, const double *a, const double *b, int len)
{
    double part[ALS_INT_STEP] = { 0 };

    for (int i = 0; i < len; i += ALS_INT_STEP)
        for (int j = 0; j < ALS_INT_STEP; j++)
            part[j] += a[i + j] * b[i + j];
    for (int half = ALS_INT_STEP / 2; half; half /= 2)
        for (int j = 0; j < half; j++)
            part[j] += part[half + j];
    *sum = part[0];
}

static void taper_c(double *y, const double *weight, int len)
{
    for (int i = 0; i < len; i++)
        y[i] = (float)(y[i] * weight[i]);
}

static void schur_c(double (*f)[ALS_SCHUR_LANES], double (*b)[ALS_SCHUR_LANES], int order)
{
    for (; order > 0; order--, f++) {
        double k[ALS_SCHUR_LANES];

        for (int j = 0; j < ALS_SCHUR_LANES; j++) {
            k[j]     = f[0][j] / b[0][j];
            b[0][j] -= k[j] * f[0][j];
            f[0][j]  = -k[j];
        }
        for (int i = 1; i < order; i++) {
            for (int j = 0; j < ALS_SCHUR_LANES; j++) {
                double f0 = f[i][j], b0 = b[i][j];

                f[i][j] = f0 - k[j] * b0;
                b[i][j] = b0 - k[j] * f0;
            }
        }
    }
}

static void add_scaled_c(double *dst, const double *src, const double *gain, int len)
{
    double g = *gain;

    for (int i = 0; i < len; i++)
        dst[i] += g * src[i];
}

static void lattice_c(double *f, double *b, const double *coef, int len)
{
    double k = *coef;

    for (int i = 0; i < len; i++) {
        double f0 = f[i], b0 = b[i];

        f[i] = f0 + k * b0;
        b[i] = b0 + k * f0;
    }
}

static void lattice_corr_c(double *p, double *u, double *v, const double *coef, int len)
{
    double k = *coef, k2 = k * k;

    for (int i = 0; i < len; i++) {
        double p0 = p[i], u0 = u[i], v0 = v[i], cross = (k + k) * p0;

        p[i] = (p0 + k2 * p0) + k * (u0 + v0);
        u[i] = (u0 + cross) + k2 * v0;
        v[i] = (v0 + cross) + k2 * u0;
    }
}

av_cold void ff_als_encdsp_init(ALSEncDSPContext *dsp)
{
    dsp->deinterleave[0] = deinterleave16_c;
    dsp->deinterleave[1] = deinterleave32_c;

    dsp->lpc_residual = lpc_residual_c;
    dsp->sum_folded   = sum_folded_c;
    dsp->subtract     = subtract_c;
    dsp->to_real      = to_real_c;
    dsp->correlate    = correlate_c;
    dsp->dot          = dot_c;
    dsp->taper        = taper_c;
    dsp->schur        = schur_c;
    dsp->add_scaled   = add_scaled_c;
    dsp->lattice      = lattice_c;
    dsp->lattice_corr = lattice_corr_c;

    dsp->lpc_residual16       = lpc_residual16_c;
    dsp->to_int16             = to_int16_c;
    dsp->residual16_is_faster = 0;

    dsp->rice_write     = ff_als_rice_write_c;
    dsp->bgmc_encode    = ff_als_bgmc_encode_c;
    dsp->bgmc_write_low = ff_als_bgmc_write_low_c;

#if ARCH_X86_64 && HAVE_X86ASM
    ff_als_encdsp_init_x86(dsp);
#endif
#if ARCH_AARCH64
    ff_als_encdsp_init_aarch64(dsp);
#endif
}
