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

#define DECODE_ALONE(name) \
void name(DSTLane *lane, DSTModels *models, const DSTRangeTables *tables, int bytes)

#define TO_PCM(name) \
void name(float *pcm, const uint8_t *dsd, const DSTPCMTables *tables, DSTPCMScratch *scratch, \
          ptrdiff_t stride, int count)

DECODE_ALONE(ff_dst_decode_alone1_avx2);
DECODE_ALONE(ff_dst_decode_alone2_avx2);
DECODE_ALONE(ff_dst_decode_alone3_avx2);
DECODE_ALONE(ff_dst_decode_alone4_avx2);
DECODE_ALONE(ff_dst_decode_alone5_avx2);
DECODE_ALONE(ff_dst_decode_alone6_avx2);
void ff_dst_decode_lanes_avx2(DSTLane *lanes, DSTModels *models, int nb_lanes,
                              int channels, int bytes);
TO_PCM(ff_dst_to_pcm_avx2);
TO_PCM(ff_dst_to_pcm_avx512icl);

av_cold void ff_dst_dsp_init_x86(DSTDSPContext *c)
{
#if ARCH_X86_64
    const int cpu_flags = av_get_cpu_flags();

    static_assert(DST_LANES == 16 && DST_CODE_SHIFT == 48 && sizeof(DSTLane) == 40 &&
                  offsetof(DSTModel, near) == 4928 && sizeof(DSTModel) == 6016 &&
                  offsetof(DSTModels, lane) == 512 && sizeof(DSTModels) == 490176,
                  "dsp.asm has another layout");
    static_assert(DST_PCM_RUN == 96, "pcm.asm has another layout");

    if (EXTERNAL_AVX2_FAST(cpu_flags)) {
        c->decode_alone[0] = ff_dst_decode_alone1_avx2;
        c->decode_alone[1] = ff_dst_decode_alone2_avx2;
        c->decode_alone[2] = ff_dst_decode_alone3_avx2;
        c->decode_alone[3] = ff_dst_decode_alone4_avx2;
        c->decode_alone[4] = ff_dst_decode_alone5_avx2;
        c->decode_alone[5] = ff_dst_decode_alone6_avx2;
        c->decode_lanes    = ff_dst_decode_lanes_avx2;
        c->min_lanes       = 5;
        c->max_lanes       = DST_LANES;
        c->to_pcm          = ff_dst_to_pcm_avx2;
    }
    if (EXTERNAL_AVX512ICL(cpu_flags))
        c->to_pcm = ff_dst_to_pcm_avx512icl;
#endif
}
