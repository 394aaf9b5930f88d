/*
 * DST encoder: choice of NEON kernels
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

#include "libavutil/attributes.h"
#include "libavutil/cpu.h"
#include "libavutil/aarch64/cpu.h"

#include "libavcodec/dst/enc/dsp.h"

static_assert(DST_CERTAIN == 1023 && DST_MISS == 126 && DST_LOSS_SCALE == 10 &&
              sizeof(DSTKernelScratch) >= 256 * 288, "dsp.S has other constants");

void ff_dst_predict_neon(int16_t *z, const uint8_t *dsd, const int16_t *taps, int bias,
                         DSTKernelScratch *scratch, ptrdiff_t count);
void ff_dst_loss_neon(int8_t *residual, const int16_t *z, const uint8_t *bits, int32_t sums[2],
                      ptrdiff_t count);
void ff_dst_correlate_neon(int32_t *sums, const int8_t *values, const uint8_t *dsd,
                           DSTKernelScratch *scratch, ptrdiff_t count);
void ff_dst_sweep_neon(float *out, const float *in, const float *matrix);
void ff_dst_classify_neon(uint8_t *symbol, const int16_t *z, const uint8_t *bits, ptrdiff_t count);

av_cold void ff_dst_encdsp_init_aarch64(DSTEncDSPContext *c)
{
    if (have_neon(av_get_cpu_flags())) {
        c->predict   = ff_dst_predict_neon;
        c->loss      = ff_dst_loss_neon;
        c->correlate = ff_dst_correlate_neon;
        c->sweep     = ff_dst_sweep_neon;
        c->classify  = ff_dst_classify_neon;
    }
}
