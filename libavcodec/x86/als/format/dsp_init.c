/*
 * MPEG-4 ALS: choice of the shared kernels on x86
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

#include "libavcodec/als/format/dsp.h"

#define DECLARE_FILTERS(opt)                                                                   \
uint32_t ff_als_parcor_step_ ## opt(int32_t *dst, const int32_t *src, int par, int m);         \
void ff_als_add_taps_ ## opt(int32_t *dst, const int32_t *src, const int *gain, const int *tap, int len)

DECLARE_FILTERS(avx2);
DECLARE_FILTERS(avx512icl);

unsigned ff_als_rice_read_avx2(int32_t *dst, const uint8_t *buf, unsigned pos, unsigned end, int len, int s);
void ff_als_bgmc_symbols_avx2(ALSBGMCDecoder *d, int len);
void ff_als_bgmc_symbols2_avx2(ALSBGMCDecoder *d, ALSBGMCDecoder *other, int len);
int ff_als_bgmc_low_bits_avx2(int32_t *x, const uint8_t *buf, unsigned pos, int k, int tail_code, int len);
void ff_als_lpc_restore_avx2(int32_t *x, const int32_t *coef, int order, int len);
int ff_als_lpc_restore16_avx2(int32_t *x, const int32_t *coef, int order, int len,
                              const ALSSplitCoefs *split, int16_t *x16);
void ff_als_undo_difference_avx2(int32_t *x, const int32_t *other, int negate, int len);
void ff_als_interleave2_16_avx2(void *dst, const int32_t *left, const int32_t *right, int shift, int len);
void ff_als_interleave2_32_avx2(void *dst, const int32_t *left, const int32_t *right, int shift, int len);
uint32_t ff_als_crc32_avx2_clmul(uint32_t crc, const uint8_t *buf, size_t size);

av_cold void ff_als_dsp_init_x86(ALSDSPContext *dsp)
{
#if ARCH_X86_64
    const int cpu_flags = av_get_cpu_flags();

    if (EXTERNAL_AVX2_FAST(cpu_flags)) {
        dsp->rice_read       = ff_als_rice_read_avx2;
        dsp->bgmc_symbols    = ff_als_bgmc_symbols_avx2;
        dsp->bgmc_symbols2   = ff_als_bgmc_symbols2_avx2;
        dsp->bgmc_low_bits   = ff_als_bgmc_low_bits_avx2;
        dsp->lpc_restore     = ff_als_lpc_restore_avx2;
        dsp->lpc_restore16   = ff_als_lpc_restore16_avx2;
        dsp->parcor_step     = ff_als_parcor_step_avx2;
        dsp->add_taps        = ff_als_add_taps_avx2;
        dsp->undo_difference = ff_als_undo_difference_avx2;
        dsp->interleave2[0]  = ff_als_interleave2_16_avx2;
        dsp->interleave2[1]  = ff_als_interleave2_32_avx2;
        /* Not every host has a flag for PCLMULQDQ, which comes with AES-NI. */
        if (cpu_flags & AV_CPU_FLAG_AESNI)
            dsp->crc32 = ff_als_crc32_avx2_clmul;
    }
    if (EXTERNAL_AVX512ICL(cpu_flags)) {
        dsp->parcor_step     = ff_als_parcor_step_avx512icl;
        dsp->add_taps        = ff_als_add_taps_avx512icl;
    }
#endif
}
