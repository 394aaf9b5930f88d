/*
 * MPEG-4 ALS: choice of the encoder's kernels on AArch64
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

#include <assert.h>
#include <stddef.h>

#include "libavutil/attributes.h"
#include "libavutil/cpu.h"
#include "libavutil/aarch64/cpu.h"

#include "libavcodec/aarch64/als/offsets.h"
#include "libavcodec/als/format/bgmc.h"
#include "libavcodec/als/format/bulk.h"
#include "libavcodec/als/format/encdsp.h"
#include "libavcodec/als/format/rice.h"

CHECK_OFFSET(BulkWriter, ptr,   WRITER_PTR);
CHECK_OFFSET(BulkWriter, bits,  WRITER_BITS);
CHECK_OFFSET(BulkWriter, count, WRITER_COUNT);

void ff_als_deinterleave16_neon(int32_t *left, int32_t *right, const void *src, int shift, int len);
void ff_als_deinterleave32_neon(int32_t *left, int32_t *right, const void *src, int shift, int len);
void ff_als_lpc_residual_neon(int32_t *dst, const int32_t *x, const int32_t *coef, int order, int len);
uint64_t ff_als_sum_folded_neon(const int32_t *src, int len, int shift);
void ff_als_subtract_neon(int32_t *dst, const int32_t *a, const int32_t *b, int len);

void ff_als_to_real_neon(double *dst, const int32_t *src, int len);
void ff_als_correlate_neon(double *r, const double *a, const double *b, int len, int lags);
void ff_als_dot_neon(double *sum, const double *a, const double *b, int len);
void ff_als_taper_neon(double *y, const double *weight, int len);
void ff_als_schur_neon(double (*f)[ALS_SCHUR_LANES], double (*b)[ALS_SCHUR_LANES], int order);
void ff_als_add_scaled_neon(double *dst, const double *src, const double *gain, int len);
void ff_als_lattice_neon(double *f, double *b, const double *k, int len);
void ff_als_lattice_corr_neon(double *p, double *u, double *v, const double *k, int len);

/* These stop before a group that is incomplete, has a long code or may not fit, and return their count. */
#define GROUP 8
int ff_als_rice_groups_neon(BulkWriter *w, const int32_t *src, int len, int s);
int ff_als_low_groups_neon(BulkWriter *w, const int32_t *src, int len, int k, int max_msb);

static void rice_write_neon(BulkWriter *w, const int32_t *src, int len, int s)
{
    for (int i = 0; i < len; i += GROUP) {
        i += ff_als_rice_groups_neon(w, src + i, len - i, s);
        ff_als_rice_write_c(w, src + i, FFMIN(len - i, GROUP), s);
    }
}

static void bgmc_write_low_neon(BulkWriter *w, const int32_t *src, int len, int s, int k, int max_msb)
{
    if (4 * k > BULK_BITS) {
        ff_als_bgmc_write_low_c(w, src, len, s, k, max_msb);
        return;
    }
    for (int i = 0; i < len; i += GROUP) {
        i += ff_als_low_groups_neon(w, src + i, len - i, k, max_msb);
        ff_als_bgmc_write_low_c(w, src + i, FFMIN(len - i, GROUP), s, k, max_msb);
    }
}

av_cold void ff_als_encdsp_init_aarch64(ALSEncDSPContext *dsp)
{
    if (have_neon(av_get_cpu_flags())) {
        dsp->deinterleave[0] = ff_als_deinterleave16_neon;
        dsp->deinterleave[1] = ff_als_deinterleave32_neon;
        dsp->lpc_residual    = ff_als_lpc_residual_neon;
        dsp->sum_folded      = ff_als_sum_folded_neon;
        dsp->subtract        = ff_als_subtract_neon;

        dsp->to_real         = ff_als_to_real_neon;
        dsp->correlate       = ff_als_correlate_neon;
        dsp->dot             = ff_als_dot_neon;
        dsp->taper           = ff_als_taper_neon;
        dsp->schur           = ff_als_schur_neon;
        dsp->add_scaled      = ff_als_add_scaled_neon;
        dsp->lattice         = ff_als_lattice_neon;
        dsp->lattice_corr    = ff_als_lattice_corr_neon;

        dsp->rice_write      = rice_write_neon;
        dsp->bgmc_write_low  = bgmc_write_low_neon;
    }
}
