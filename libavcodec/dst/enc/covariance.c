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
    double first[N], m[N], a[N], b[N];

    for (int i = 0; i < N; i++) {
        m[i]     = i ? lags[i - 1] / root : 0;
        first[i] = i ? m[i] : root;
        a[i]     = 2 * bits[-1 - i] - 1;
        b[i]     = 2 * bits[count - 1 - i] - 1;
    }

    for (int k = 0; k < N; k++) {
        const double *p = k ? c->u[k - 1] + k - 1 : first;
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

            a[j]       = cos_p * a[j] - sin_p * p[j - k];
            b[j]       = cos_m * b[j] - sin_m * m[j];
            m[j]       = sech * mj - tanh * uj;
            c->u[k][j] = uj;
        }
    }
}

void ff_dst_covariance_apply(const DSTCovariance *c, double *v)
{
    for (int i = 0; i < N; i++)
        v[i] = ff_dst_dot(c->u[i] + i, v + i, N - i);
}

void ff_dst_covariance_unapply(const DSTCovariance *c, double *v, int order)
{
    for (int i = order - 1; i >= 0; i--)
        v[i] = (v[i] - ff_dst_dot(c->u[i] + i + 1, v + i + 1, order - i - 1)) / c->u[i][i];
}

void ff_dst_covariance_solve(const DSTCovariance *c, double *v)
{
    for (int i = 0; i < N; i++) {
        const double x = v[i] /= c->u[i][i];

        for (int j = i + 1; j < N; j++)
            v[j] -= x * c->u[i][j];
    }
    ff_dst_covariance_unapply(c, v, N);
}
