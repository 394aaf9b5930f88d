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

#include <assert.h>
#include <stddef.h>

#include "config.h"

#include "libavutil/attributes.h"
#include "libavutil/cpu.h"
#include "libavutil/x86/cpu.h"

#include "libavcodec/dst/enc/dsp.h"

#define ANALYSIS(opt)                                                                       \
void ff_dst_predict_ ## opt(int16_t *z, const uint8_t *dsd, const int16_t *taps, int bias,  \
                            DSTKernelScratch *scratch, ptrdiff_t count);                    \
void ff_dst_loss_ ## opt(int8_t *residual, const int16_t *z, const uint8_t *bits,           \
                         int32_t sums[2], ptrdiff_t count);                                 \
void ff_dst_classify_ ## opt(uint8_t *symbol, const int16_t *z, const uint8_t *bits,        \
                             ptrdiff_t count)

#define ENCODE(name)                                                                        \
void name(DSTArithEncoder *coders, const DSTSymbols (*symbols)[DST_ENC_LANES],                  \
          const DSTRangeTables *tables, int channels, ptrdiff_t count)

ANALYSIS(avx2);
ANALYSIS(avx512icl);
void ff_dst_correlate_avx2(int32_t *sums, const int8_t *values, const uint8_t *dsd,
                           DSTKernelScratch *scratch, ptrdiff_t count);
void ff_dst_sweep_avx2(float *out, const float *in, const float *matrix);
ENCODE(ff_dst_encode1_avx2);
ENCODE(ff_dst_encode2_avx2);
ENCODE(ff_dst_encode3_avx2);

av_cold void ff_dst_encdsp_init_x86(DSTEncDSPContext *c)
{
#if ARCH_X86_64
    const int cpu_flags = av_get_cpu_flags();

    static_assert(DST_ENC_LANES == 3 && DST_WORD_BITS == 40 && sizeof(DSTArithEncoder) == 24 &&
                  offsetof(DSTSymbols, symbol) == 192 && sizeof(DSTSymbols) == 301248 &&
                  offsetof(DSTKernelScratch, wide) == 73728,
                  "dsp.asm has another layout");

    if (EXTERNAL_AVX2_FAST(cpu_flags)) {
        c->predict   = ff_dst_predict_avx2;
        c->loss      = ff_dst_loss_avx2;
        c->correlate = ff_dst_correlate_avx2;
        c->sweep     = ff_dst_sweep_avx2;
        c->classify  = ff_dst_classify_avx2;
        c->encode[0] = ff_dst_encode1_avx2;
        c->encode[1] = ff_dst_encode2_avx2;
        c->encode[2] = ff_dst_encode3_avx2;
    }
    if (EXTERNAL_AVX512ICL(cpu_flags)) {
        c->predict   = ff_dst_predict_avx512icl;
        c->loss      = ff_dst_loss_avx512icl;
        c->classify  = ff_dst_classify_avx512icl;
    }
#endif
}
