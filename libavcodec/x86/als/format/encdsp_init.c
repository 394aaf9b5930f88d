/*
 * MPEG-4 ALS encoder: choice of x86 kernels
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
#include "libavutil/cpu.h"
#include "libavutil/x86/cpu.h"
#include "libavcodec/als/format/bgmc.h"
#include "libavcodec/als/format/bulk.h"
#include "libavcodec/als/format/encdsp.h"
#include "libavcodec/als/format/rice.h"

#define DECLARE_KERNELS(cpu)                                                                 \
void ff_als_lpc_residual_##cpu(int32_t *dst, const int32_t *x, const int32_t *coef,          \
                               int order, int len);                                          \
void ff_als_lpc_residual16_##cpu(int32_t *dst, const int16_t *x, const ALSSplitCoefs *coef,  \
                                 int order, int len);                                        \
uint64_t ff_als_sum_folded_##cpu(const int32_t *src, int len, int shift);                    \
void ff_als_subtract_##cpu(int32_t *dst, const int32_t *a, const int32_t *b, int len);       \
void ff_als_to_real_##cpu(double *dst, const int32_t *src, int len);                         \
void ff_als_correlate_##cpu(double *r, const double *a, const double *b, int len, int lags); \
void ff_als_dot_##cpu(double *sum, const double *a, const double *b, int len);               \
void ff_als_taper_##cpu(double *y, const double *weight, int len);                           \
void ff_als_schur_##cpu(double (*f)[ALS_SCHUR_LANES], double (*b)[ALS_SCHUR_LANES],          \
                        int order);                                                          \
void ff_als_add_scaled_##cpu(double *dst, const double *src, const double *gain, int len);   \
void ff_als_lattice_##cpu(double *f, double *b, const double *k, int len);                   \
void ff_als_lattice_corr_##cpu(double *p, double *u, double *v, const double *k, int len)

#define SET_KERNELS(cpu)                               \
    dsp->lpc_residual   = ff_als_lpc_residual_##cpu;   \
    dsp->lpc_residual16 = ff_als_lpc_residual16_##cpu; \
    dsp->sum_folded     = ff_als_sum_folded_##cpu;     \
    dsp->subtract       = ff_als_subtract_##cpu;       \
    dsp->to_real        = ff_als_to_real_##cpu;        \
    dsp->correlate      = ff_als_correlate_##cpu;      \
    dsp->dot            = ff_als_dot_##cpu;            \
    dsp->taper          = ff_als_taper_##cpu;          \
    dsp->schur          = ff_als_schur_##cpu;          \
    dsp->add_scaled     = ff_als_add_scaled_##cpu;     \
    dsp->lattice        = ff_als_lattice_##cpu;        \
    dsp->lattice_corr   = ff_als_lattice_corr_##cpu

DECLARE_KERNELS(avx2);
DECLARE_KERNELS(avx512icl);

void ff_als_deinterleave16_avx2(int32_t *left, int32_t *right, const void *src, int shift, int len);
void ff_als_deinterleave32_avx2(int32_t *left, int32_t *right, const void *src, int shift, int len);
uint32_t ff_als_to_int16_avx2(int16_t *dst, const int32_t *src, int len);
void ff_als_bgmc_encode_avx2(ALSBGMCEncoder *e, const int32_t *src, const ALSBGMCInterval *table,
                             int k, int max_msb, int len);

/* These stop before a group that is incomplete, has a long code or may not fit, and return their count. */
#define GROUP 8
int ff_als_rice_groups_avx2(BulkWriter *w, const int32_t *src, int len, int s);
int ff_als_low_groups_avx2(BulkWriter *w, const int32_t *src, int len, int s, int k, int max_msb);

#if ARCH_X86_64 && HAVE_AVX2_EXTERNAL
static void rice_write_avx2(BulkWriter *w, const int32_t *src, int len, int s)
{
    for (int i = 0; i < len; i += GROUP) {
        i += ff_als_rice_groups_avx2(w, src + i, len - i, s);
        ff_als_rice_write_c(w, src + i, FFMIN(len - i, GROUP), s);
    }
}

static void bgmc_write_low_avx2(BulkWriter *w, const int32_t *src, int len, int s, int k, int max_msb)
{
    for (int i = 0; i < len; i += GROUP) {
        i += ff_als_low_groups_avx2(w, src + i, len - i, s, k, max_msb);
        ff_als_bgmc_write_low_c(w, src + i, FFMIN(len - i, GROUP), s, k, max_msb);
    }
}
#endif

av_cold void ff_als_encdsp_init_x86(ALSEncDSPContext *dsp)
{
#if ARCH_X86_64 && HAVE_AVX2_EXTERNAL
    int cpu_flags = av_get_cpu_flags();

    if (EXTERNAL_AVX2_FAST(cpu_flags) && cpu_flags & AV_CPU_FLAG_FMA3) {
        SET_KERNELS(avx2);
        dsp->rice_write     = rice_write_avx2;
        dsp->bgmc_encode    = ff_als_bgmc_encode_avx2;
        dsp->bgmc_write_low = bgmc_write_low_avx2;

        dsp->deinterleave[0]      = ff_als_deinterleave16_avx2;
        dsp->deinterleave[1]      = ff_als_deinterleave32_avx2;
        dsp->to_int16             = ff_als_to_int16_avx2;
        dsp->residual16_is_faster = 1;
    }
    if (EXTERNAL_AVX512ICL(cpu_flags)) {
        SET_KERNELS(avx512icl);
    }
#endif
}
