/*
 * DST encoder: the covariance of a channel's past samples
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

#ifndef AVCODEC_DST_ENC_COVARIANCE_H
#define AVCODEC_DST_ENC_COVARIANCE_H

#include <stdint.h>

#include "libavutil/mem_internal.h"

#include "libavcodec/dst/table.h"
#include "dsp.h"

/**
 * The Cholesky factor U of a matrix C = U'U. C[i][j] is the sum, over a stretch
 * of samples x[n] = +1 or -1, of x[n - 1 - i] * x[n - 1 - j]. So |U w|^2 is the
 * energy of the output of the filter w. U is kept as its diagonal times a matrix T
 * that has ones there. Single precision will do for T: it only steers the search.
 */
typedef struct DSTCovariance {
    /** T above its diagonal, for DSTEncDSPContext.sweep */
    DECLARE_ALIGNED(64, float, rows)[DST_MAX_ORDER][DST_MAX_ORDER];
    /** The same, transposed, with both indices counted from the end */
    float  columns[DST_MAX_ORDER][DST_MAX_ORDER];
    double diagonal[DST_MAX_ORDER];
} DSTCovariance;

/**
 * @param lags  [i] is the sum of x[n] * x[n - 1 - i]
 * @param bits  the stretch as 0 or 1, with DST_MAX_ORDER more before it
 * @param ridge added to the diagonal of C; positive
 */
void ff_dst_covariance_factor(DSTCovariance *c, const double *lags, const uint8_t *bits,
                              int count, double ridge);

/** Replace v by U v. */
void ff_dst_covariance_apply(const DSTEncDSPContext *dsp, const DSTCovariance *c, double *v);

/** Undo ff_dst_covariance_apply(), as if only the first order values were not zero. */
void ff_dst_covariance_unapply(const DSTEncDSPContext *dsp, const DSTCovariance *c, double *v,
                               int order);

/** Replace v by the inverse of C times v. */
void ff_dst_covariance_solve(const DSTEncDSPContext *dsp, const DSTCovariance *c, double *v);

static inline double ff_dst_dot(const double *a, const double *b, int n)
{
    double sum[4] = { 0 };

    for (; n >= 4; n -= 4, a += 4, b += 4)
        for (int i = 0; i < 4; i++)
            sum[i] += a[i] * b[i];
    while (n-- > 0)
        sum[0] += a[n] * b[n];
    return (sum[0] + sum[1]) + (sum[2] + sum[3]);
}

#endif /* AVCODEC_DST_ENC_COVARIANCE_H */
