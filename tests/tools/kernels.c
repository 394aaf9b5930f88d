/*
 * Print which kernels the codecs choose on this CPU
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

#include <stdio.h>
#include <string.h>

#include "config.h"

#include "libavutil/cpu.h"
#include "libavutil/macros.h"

#include "libavcodec/als/format/dsp.h"
#include "libavcodec/als/format/encdsp.h"
#include "libavcodec/als/rlslms/dsp.h"
#include "libavcodec/dst/dsp.h"
#include "libavcodec/dst/enc/dsp.h"

#define AVX512 (AV_CPU_FLAG_AVX512 | AV_CPU_FLAG_AVX512ICL)

/* In rising order; a level lacks the flags of those after it. */
static const struct {
    const char *name;
    int lacks;
} levels[] = {
    { "plain C",    ~0 },
    { ARCH_AARCH64 ? "NEON" : "SSE or AVX", AV_CPU_FLAG_AVX2 | AVX512 },
    { "AVX2",       AVX512 },
    { "AVX-512",    0 },
};

/* The tables are zeroed first, so their padding is equal too. */
static int differ(const void *a, const void *b, size_t size)
{
    return memcmp(a, b, size);
}

/* Print the highest level at which init() changes its table of kernels. */
#define PRINT_LEVEL(label, Table, init) do {                  \
    Table tables[FF_ARRAY_ELEMS(levels)];                     \
    int used = 0;                                             \
                                                              \
    memset(tables, 0, sizeof(tables));                        \
    for (int i = 0; i < FF_ARRAY_ELEMS(levels); i++) {        \
        av_force_cpu_flags(flags & ~levels[i].lacks);         \
        init(&tables[i]);                                     \
        if (differ(&tables[i], &tables[used], sizeof(Table))) \
            used = i;                                         \
    }                                                         \
    printf("  %-14s %s\n", label, levels[used].name);         \
} while (0)

int main(void)
{
    int flags = av_get_cpu_flags();

    PRINT_LEVEL("ALS decoding", ALSDSPContext,       ff_als_dsp_init);
    PRINT_LEVEL("ALS encoding", ALSEncDSPContext,    ff_als_encdsp_init);
    PRINT_LEVEL("ALS RLS-LMS",  ALSRLSLMSDSPContext, ff_als_rlslms_dsp_init);
    PRINT_LEVEL("DST decoding", DSTDSPContext,       ff_dst_dsp_init);
    PRINT_LEVEL("DST encoding", DSTEncDSPContext,    ff_dst_encdsp_init);
    return 0;
}
