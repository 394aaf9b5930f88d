/*
 * DST decoder kernels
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

#include "libavcodec/dst/dsp.h"

#define DECODE(name) \
void name(DSTLane *lanes, DSTModel (*models)[DST_LANES], const DSTRangeTables *tables, \
          int channels, int bytes)

#define TO_PCM(name) \
void name(float *pcm, const uint8_t *dsd, const DSTPCMTables *tables, DSTPCMScratch *scratch, \
          ptrdiff_t stride, int count)

DECODE(ff_dst_decode1_avx2);
DECODE(ff_dst_decode2_avx2);
DECODE(ff_dst_decode3_avx2);
DECODE(ff_dst_decode1_avx512icl);
DECODE(ff_dst_decode2_avx512icl);
DECODE(ff_dst_decode3_avx512icl);
TO_PCM(ff_dst_to_pcm_avx2);
TO_PCM(ff_dst_to_pcm_avx512icl);

av_cold void ff_dst_dsp_init_x86(DSTDSPContext *c)
{
#if ARCH_X86_64
    const int cpu_flags = av_get_cpu_flags();

    static_assert(DST_LANES == 3 && DST_WORD_BITS == 40 && sizeof(DSTLane) == 40 &&
                  offsetof(DSTModel, far) == 832 && sizeof(DSTModel) == 131968,
                  "dsp.asm has another layout");
    static_assert(DST_PCM_RUN == 96, "pcm.asm has another layout");

    if (EXTERNAL_AVX2_FAST(cpu_flags)) {
        c->decode[0] = ff_dst_decode1_avx2;
        c->decode[1] = ff_dst_decode2_avx2;
        c->decode[2] = ff_dst_decode3_avx2;
        c->to_pcm    = ff_dst_to_pcm_avx2;
    }
    if (EXTERNAL_AVX512ICL(cpu_flags)) {
        c->decode[0] = ff_dst_decode1_avx512icl;
        c->decode[1] = ff_dst_decode2_avx512icl;
        c->decode[2] = ff_dst_decode3_avx512icl;
        c->to_pcm    = ff_dst_to_pcm_avx512icl;
    }
#endif
}
