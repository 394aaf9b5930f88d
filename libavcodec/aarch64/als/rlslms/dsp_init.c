/*
 * MPEG-4 ALS: choice of the RLS-LMS kernels on AArch64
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
#include "libavcodec/als/rlslms/dsp.h"

CHECK_OFFSET(ALSNLMSFilter, feed,        NLMS_FEED);
CHECK_OFFSET(ALSNLMSFilter, weight,      NLMS_WEIGHT);
CHECK_OFFSET(ALSNLMSFilter, history,     NLMS_HISTORY);
CHECK_OFFSET(ALSNLMSFilter, rows,        NLMS_ROWS);
CHECK_OFFSET(ALSRLSFilter,  matrix[1],   RLS_ROW);
CHECK_OFFSET(ALSRLSFilter,  v,           RLS_V);
CHECK_OFFSET(ALSRLSFilter,  gain,        RLS_GAIN);
CHECK_OFFSET(ALSRLSFilter,  weight,      RLS_WEIGHT);
CHECK_OFFSET(ALSRLSFilter,  order,       RLS_ORDER);
CHECK_OFFSET(ALSRLSFilter,  matrix_bits, RLS_MATRIX_BITS);
CHECK_OFFSET(ALSRLSFilter,  v_scale,     RLS_V_SCALE);
CHECK_OFFSET(ALSRLSFilter,  gain_scale,  RLS_GAIN_SCALE);
CHECK_OFFSET(ALSRLSLambda,  fold,        LAMBDA_FOLD);
CHECK_OFFSET(ALSRLSLambda,  rest,        LAMBDA_REST);
CHECK_OFFSET(ALSRLSLambda,  above,       LAMBDA_ABOVE);

int64_t ff_als_nlms_wide_neon(ALSNLMSFilter *f, int32_t step, int32_t newest);
int64_t ff_als_nlms_narrow_neon(ALSNLMSFilter *f, int32_t step, int32_t newest);
int64_t ff_als_rls_project_neon(ALSRLSFilter *f, const int32_t *history);
int64_t ff_als_rls_gain_neon(ALSRLSFilter *f, int32_t factor, int32_t error, const int32_t *history);
void ff_als_rls_update_wide_neon(ALSRLSFilter *f, const ALSRLSLambda *lambda);
void ff_als_rls_update_narrow_neon(ALSRLSFilter *f, const ALSRLSLambda *lambda);

av_cold void ff_als_rlslms_dsp_init_aarch64(ALSRLSLMSDSPContext *dsp)
{
    if (have_neon(av_get_cpu_flags())) {
        dsp->nlms_wide         = ff_als_nlms_wide_neon;
        dsp->nlms_narrow       = ff_als_nlms_narrow_neon;
        dsp->rls_project       = ff_als_rls_project_neon;
        dsp->rls_gain          = ff_als_rls_gain_neon;
        dsp->rls_update_wide   = ff_als_rls_update_wide_neon;
        dsp->rls_update_narrow = ff_als_rls_update_narrow_neon;
    }
}
