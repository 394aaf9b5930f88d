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

#include <math.h>

#include "libavutil/avassert.h"
#include "libavutil/common.h"

#include "covariance.h"

#define N DST_MAX_ORDER

/* Return the length of (x, y), and the rotation that turns it onto the x axis. */
static double rotation(double x, double y, double *cos, double *sin)
{
    const double length = sqrt(x * x + y * y);

    *cos = length > 1e-100 ? x / length : 1;
    *sin = length > 1e-100 ? y / length : 0;
    return length;
}

/* u is row k of U, from its diagonal on. */
static void set_row(DSTCovariance *c, int k, const double *u)
{
    const double scale = 1 / u[0];

    c->diagonal[k] = u[0];
    for (int j = k & ~7; j <= k; j++)
        c->rows[k][j] = c->columns[k][j] = 0;
    for (int j = k + 1; j < N; j++) {
        const double t = u[j - k] * scale;

        /* Products of smaller values could be denormal, and slow. */
        c->rows[k][j] = c->columns[N - 1 - j][N - 1 - k] = fabs(t) > 1e-12 ? t : 0;
    }
}

/*
 * The generalized Schur algorithm, which takes N^2 steps rather than N^3.
 * C[i][j] - C[i - 1][j - 1] = p[i] p[j] + a[i] a[j] - m[i] m[j] - b[i] b[j]:
 * p and m describe a Toeplitz matrix, a and b the samples at the stretch's two
 * ends. Rotations that keep this sum leave p alone in column k, and p is then
 * row k of U. Moved on by one place, it serves for the next row.
 */
void ff_dst_covariance_factor(DSTCovariance *c, const double *lags, const uint8_t *bits,
                              int count, double ridge)
{
    const double root = sqrt(count + ridge);
    double p[N], m[N], a[N], b[N];

    av_assert1(ridge > 0);

    for (int i = 0; i < N; i++) {
        m[i] = i ? lags[i - 1] / root : 0;
        p[i] = i ? m[i] : root;
        a[i] = 2 * bits[-1 - i] - 1;
        b[i] = 2 * bits[count - 1 - i] - 1;
    }

    for (int k = 0; k < N; k++) {
        double cos_p, sin_p, cos_m, sin_m;
        const double plus  = rotation(p[0], a[k], &cos_p, &sin_p);
        const double minus = rotation(m[k], b[k], &cos_m, &sin_m);
        /* The ridge keeps this further from 1 than rounding can bring it. */
        const double tanh  = FFMIN(minus / plus, 1 - 1e-12);
        const double sech  = sqrt(1 - tanh * tanh), cosh = 1 / sech;

        for (int j = k; j < N; j++) {
            const double pj = cos_p * p[j - k] + sin_p * a[j];
            const double mj = cos_m * m[j]     + sin_m * b[j];
            const double uj = (pj - tanh * mj) * cosh;

            a[j]     = cos_p * a[j] - sin_p * p[j - k];
            b[j]     = cos_m * b[j] - sin_m * m[j];
            m[j]     = sech * mj - tanh * uj;
            p[j - k] = uj;
        }
        set_row(c, k, p);
    }
}

void ff_dst_covariance_apply(const DSTEncDSPContext *dsp, const DSTCovariance *c, double *v)
{
    LOCAL_ALIGNED_32(float, in, [N]);
    LOCAL_ALIGNED_32(float, out, [N]);

    for (int i = 0; i < N; i++) {
        out[N - 1 - i] =  v[i];
        in[N - 1 - i]  = -v[i];
    }
    dsp->sweep(out, in, *c->columns);
    for (int i = 0; i < N; i++)
        v[i] = out[N - 1 - i] * c->diagonal[i];
}

void ff_dst_covariance_unapply(const DSTEncDSPContext *dsp, const DSTCovariance *c, double *v,
                               int order)
{
    LOCAL_ALIGNED_32(float, x, [N]);

    for (int i = 0; i < N; i++)
        x[N - 1 - i] = i < order ? v[i] / c->diagonal[i] : 0;
    dsp->sweep(x, x, *c->columns);
    for (int i = 0; i < N; i++)
        v[i] = x[N - 1 - i];
}

void ff_dst_covariance_solve(const DSTEncDSPContext *dsp, const DSTCovariance *c, double *v)
{
    LOCAL_ALIGNED_32(float, x, [N]);

    for (int i = 0; i < N; i++)
        x[i] = v[i];
    dsp->sweep(x, x, *c->rows);
    for (int i = 0; i < N; i++)
        v[i] = x[i] / c->diagonal[i];
    ff_dst_covariance_unapply(dsp, c, v, N);
}
