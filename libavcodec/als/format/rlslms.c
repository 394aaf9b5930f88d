/*
 * MPEG-4 ALS: the syntax of RLS-LMS parameters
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

#include "libavutil/avassert.h"

#include "als.h"
#include "rlslms.h"

/* Table 30 */
static const uint16_t lms_orders[31] = {
     2,  3,  4,  5,  6,  7,   8,   9,  10,  12,  14,  16,  18,  20,   24, 28,
    32, 36, 48, 64, 80, 96, 128, 256, 384, 448, 512, 640, 768, 896, 1024,
};

const uint8_t ff_als_lms_mu[32] = {
     1,  2,  3,  4,  5,  6,  7,  8,  9, 10, 11, 12, 13, 14, 15,  16,
    18, 20, 22, 24, 26, 28, 30, 35, 40, 45, 50, 55, 60, 70, 80, 100,
};

int ff_als_rlslms_read(GetBitContext *gb, ALSRLSExtension *ext, ALSRLSParams *params, const char **why)
{
    ALSRLSParams *p = &ext->params;

    ext->mono    = get_bits1(gb);
    ext->present = get_bits1(gb);
    ext->bits    = ext->present ? get_bits(gb, 3) : 0;
    *p = *params;

    if (ext->bits & ALS_RLS_EXT_ORDERS) {
        p->has_orders = 1;
        p->rls_order  = 2 * get_bits(gb, 4);
        p->nb_stages  = get_bits(gb, 3);
        for (int j = 0; j < p->nb_stages; j++) {
            unsigned index = get_bits(gb, 5);

            if (index >= FF_ARRAY_ELEMS(lms_orders))
                return ff_als_damaged(why, "reserved LMS order");
            p->lms_order[j] = lms_orders[index];
        }
    }
    if (ext->bits & ALS_RLS_EXT_LAMBDA && p->rls_order) {
        p->lambda_start = get_bits(gb, 10);
        p->lambda       = get_bits(gb, 10);
        if (!p->lambda_start || !p->lambda)
            return ff_als_damaged(why, "RLS lambda of zero");
    }
    if (ext->bits & ALS_RLS_EXT_STEPS) {
        for (int j = 0; j < p->nb_stages; j++)
            p->mu[j] = ff_als_lms_mu[get_bits(gb, 5)];
        p->sigma = get_bits(gb, 3);
    }

    *params = *p;
    return 0;
}

#define PUT_INDEX(pb, table, value) do {                    \
    unsigned index = 0;                                     \
    while ((table)[index] != (value)) {                     \
        index++;                                            \
        av_assert0(index < FF_ARRAY_ELEMS(table));          \
    }                                                       \
    put_bits(pb, 5, index);                                 \
} while (0)

void ff_als_rlslms_write(PutBitContext *pb, const ALSRLSExtension *ext)
{
    const ALSRLSParams *p = &ext->params;

    put_bits(pb, 1, ext->mono);
    put_bits(pb, 1, ext->present);
    if (!ext->present)
        return;
    put_bits(pb, 3, ext->bits);

    if (ext->bits & ALS_RLS_EXT_ORDERS) {
        put_bits(pb, 4, p->rls_order / 2);
        put_bits(pb, 3, p->nb_stages);
        for (int j = 0; j < p->nb_stages; j++)
            PUT_INDEX(pb, lms_orders, p->lms_order[j]);
    }
    if (ext->bits & ALS_RLS_EXT_LAMBDA && p->rls_order) {
        put_bits(pb, 10, p->lambda_start);
        put_bits(pb, 10, p->lambda);
    }
    if (ext->bits & ALS_RLS_EXT_STEPS) {
        for (int j = 0; j < p->nb_stages; j++)
            PUT_INDEX(pb, ff_als_lms_mu, p->mu[j]);
        put_bits(pb, 3, p->sigma);
    }
}
