/*
 * MPEG-4 ALS RLS-LMS predictor: x86 kernels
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

#include "libavcodec/als/rlslms/dsp.h"

int64_t ff_als_nlms_wide_avx2(ALSNLMSFilter *f, int32_t step, int32_t newest);
int64_t ff_als_nlms_narrow_avx2(ALSNLMSFilter *f, int32_t step, int32_t newest);
int64_t ff_als_nlms_narrow_avx512icl(ALSNLMSFilter *f, int32_t step, int32_t newest);

#define DECLARE_RLS_KERNELS(opt)                                                  \
int64_t ff_als_rls_project_##opt(ALSRLSFilter *f, const int32_t *history);        \
int64_t ff_als_rls_gain_##opt(ALSRLSFilter *f, int32_t factor, int32_t error,     \
                              const int32_t *history);                            \
void ff_als_rls_update_wide_##opt(ALSRLSFilter *f, const ALSRLSLambda *lambda);   \
void ff_als_rls_update_narrow_##opt(ALSRLSFilter *f, const ALSRLSLambda *lambda)

int64_t ff_als_rls_project_lower_avx2(ALSRLSFilter *f, const int32_t *history);

DECLARE_RLS_KERNELS(avx2);
DECLARE_RLS_KERNELS(avx512icl);

av_cold void ff_als_rlslms_dsp_init_x86(ALSRLSLMSDSPContext *dsp)
{
#if ARCH_X86_64
    const int cpu_flags = av_get_cpu_flags();

    if (EXTERNAL_AVX2_FAST(cpu_flags) && cpu_flags & AV_CPU_FLAG_FMA3) {
        dsp->nlms_wide         = ff_als_nlms_wide_avx2;
        dsp->nlms_narrow       = ff_als_nlms_narrow_avx2;
        dsp->rls_project       = ff_als_rls_project_avx2;
        dsp->rls_project_lower = ff_als_rls_project_lower_avx2;
        dsp->rls_gain          = ff_als_rls_gain_avx2;
        dsp->rls_update_wide   = ff_als_rls_update_wide_avx2;
        dsp->rls_update_narrow = ff_als_rls_update_narrow_avx2;
    }
    if (EXTERNAL_AVX512ICL(cpu_flags)) {
        dsp->nlms_narrow       = ff_als_nlms_narrow_avx512icl;
        dsp->rls_project       = ff_als_rls_project_avx512icl;
        dsp->rls_project_lower = ff_als_rls_project_avx512icl;
        dsp->rls_gain          = ff_als_rls_gain_avx512icl;
        dsp->rls_update_wide   = ff_als_rls_update_wide_avx512icl;
        dsp->rls_update_narrow = ff_als_rls_update_narrow_avx512icl;
    }
#endif
}
