/*
 * MPEG-4 ALS: choice of the shared kernels on AArch64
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
#include "libavcodec/als/format/dsp.h"

CHECK_OFFSET(ALSBGMCSymbol,  low,       SYMBOL_LOW);
CHECK_OFFSET(ALSBGMCSymbol,  high,      SYMBOL_HIGH);
CHECK_OFFSET(ALSBGMCSymbol,  stretch,   SYMBOL_STRETCH);
CHECK_OFFSET(ALSBGMCTable,   symbol[1], SLOTS + 8);
CHECK_OFFSET(ALSBGMCDecoder, dst,       BGMC_DST);
CHECK_OFFSET(ALSBGMCDecoder, table,     BGMC_TABLE);
CHECK_OFFSET(ALSBGMCDecoder, low,       BGMC_LOW);
CHECK_OFFSET(ALSBGMCDecoder, offset,    BGMC_OFFSET);

void ff_als_bgmc_symbols_neon(ALSBGMCDecoder *d, int len);
void ff_als_bgmc_symbols2_neon(ALSBGMCDecoder *d, ALSBGMCDecoder *other, int len);
int ff_als_bgmc_low_bits_neon(int32_t *x, const uint8_t *buf, unsigned pos, int k, int tail_code, int len);
void ff_als_lpc_restore_neon(int32_t *x, const int32_t *coef, int order, int len);
int ff_als_lpc_restore16_neon(int32_t *x, const int32_t *coef, int order, int len,
                              const ALSSplitCoefs *split, int16_t *x16);
uint32_t ff_als_parcor_step_neon(int32_t *dst, const int32_t *src, int par, int m);
void ff_als_add_taps_neon(int32_t *dst, const int32_t *src, const int *gain, const int *tap, int len);
void ff_als_undo_difference_neon(int32_t *x, const int32_t *other, int negate, int len);
void ff_als_interleave2_16_neon(void *dst, const int32_t *left, const int32_t *right, int shift, int len);
void ff_als_interleave2_32_neon(void *dst, const int32_t *left, const int32_t *right, int shift, int len);

av_cold void ff_als_dsp_init_aarch64(ALSDSPContext *dsp)
{
    if (have_neon(av_get_cpu_flags())) {
        dsp->bgmc_symbols    = ff_als_bgmc_symbols_neon;
        dsp->bgmc_symbols2   = ff_als_bgmc_symbols2_neon;
        dsp->bgmc_low_bits   = ff_als_bgmc_low_bits_neon;
        dsp->lpc_restore     = ff_als_lpc_restore_neon;
        dsp->lpc_restore16   = ff_als_lpc_restore16_neon;
        dsp->parcor_step     = ff_als_parcor_step_neon;
        dsp->add_taps        = ff_als_add_taps_neon;
        dsp->undo_difference = ff_als_undo_difference_neon;
        dsp->interleave2[0]  = ff_als_interleave2_16_neon;
        dsp->interleave2[1]  = ff_als_interleave2_32_neon;
    }
}
