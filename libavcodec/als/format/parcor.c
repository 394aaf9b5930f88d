/*
 * MPEG-4 ALS: predictor coefficients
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

#include <string.h>

#include "libavutil/avassert.h"

#include "parcor.h"
#include "rice.h"

#define PLAIN_TABLE 3 ///< coef_table in which an index takes 7 bits

typedef struct Code {
    int8_t offset, s;
} Code;

/** Table 20. */
static const Code first_codes[3][20] = {
    { { -52, 4 }, { -29, 5 }, { -31, 4 }, { 19, 4 }, { -16, 4 }, { 12, 3 }, {  -7, 3 },
      {   9, 3 }, {  -5, 3 }, {   6, 3 }, { -4, 3 }, {   3, 3 }, { -3, 2 }, {   3, 2 },
      {  -2, 2 }, {   3, 2 }, {  -1, 2 }, {  2, 2 }, {  -1, 2 }, {  2, 2 } },
    { { -58, 3 }, { -42, 4 }, { -46, 4 }, {  37, 5 }, { -36, 4 }, {  29, 4 }, { -29, 4 },
      {  25, 4 }, { -23, 4 }, {  20, 4 }, { -17, 4 }, {  16, 4 }, { -12, 4 }, {  12, 3 },
      { -10, 4 }, {   7, 3 }, {  -4, 4 }, {   3, 3 }, {  -1, 3 }, {   1, 3 } },
    { { -59, 3 }, { -45, 5 }, { -50, 4 }, {  38, 4 }, { -39, 4 }, {  32, 4 }, { -30, 4 },
      {  25, 3 }, { -23, 3 }, {  20, 3 }, { -20, 3 }, {  16, 3 }, { -13, 3 }, {  10, 3 },
      {  -7, 3 }, {   3, 3 }, {   0, 3 }, {  -1, 3 }, {   2, 3 }, {  -1, 2 } },
};

static Code code_of(int k, int coef_table)
{
    if (k < 20)
        return first_codes[coef_table][k];
    return k < 127 ? (Code){ k & 1, 2 } : (Code){ 0, 1 };
}

int ff_als_parcor_read(const ALSDSPContext *dsp, GetBitContext *gb, int8_t *index, int order,
                       int coef_table, const char **why)
{
    int32_t v[ALS_MAX_ORDER];

    if (coef_table == PLAIN_TABLE) {
        for (int k = 0; k < order; k++)
            index[k] = (int)get_bits(gb, 7) - 64;
        return 0;
    }

    for (int k = 0; k < FFMIN(order, 20); k++)
        v[k] = ff_als_rice_read(gb, first_codes[coef_table][k].s);
    ff_als_rice_read_array(dsp, gb, v + 20,  FFMIN(order, 127) - 20, 2);
    ff_als_rice_read_array(dsp, gb, v + 127, order - 127,            1);
    if (get_bits_left(gb) < 0)
        return ff_als_damaged(why, "the data ends within the coefficients");

    for (int k = 0; k < order; k++) {
        int64_t value = (int64_t)v[k] + code_of(k, coef_table).offset;

        if (value < -64 || value > 63)
            return ff_als_damaged(why, "predictor coefficient out of range");
        index[k] = value;
    }
    return 0;
}

void ff_als_parcor_write(PutBitContext *pb, const int8_t *index, int order, int coef_table)
{
    for (int k = 0; k < order; k++) {
        if (coef_table == PLAIN_TABLE) {
            put_bits(pb, 7, index[k] + 64);
        } else {
            Code code = code_of(k, coef_table);
            ff_als_rice_write(pb, index[k] - code.offset, code.s);
        }
    }
}

int ff_als_parcor_bits(int k, int index, int coef_table)
{
    Code code;

    if (coef_table == PLAIN_TABLE)
        return 7;
    code = code_of(k, coef_table);
    return ff_als_rice_bits(index - code.offset, code.s);
}

/** Coefficients alternate between two buffers, each led by zeros and the 1 of the current sample. */
static int32_t *buffer(ALSPredictor *p, int order)
{
    return p->buf[order & 1] + 2 * ALS_DSP_STEP;
}

void ff_als_predictor_start(ALSPredictor *p, int max_order)
{
    av_assert1(max_order <= ALS_MAX_ORDER);
    for (int i = 0; i < 2; i++) {
        memset(p->buf[i], 0, (2 * ALS_DSP_STEP + max_order + ALS_COEF_PADDING) * sizeof(int32_t));
        buffer(p, i)[-1] = 1 << 20;
    }
    p->coef      = buffer(p, 0);
    p->order     = 0;
    p->magnitude = 0;
}

void ff_als_predictor_grow(ALSPredictor *p, const ALSDSPContext *dsp, const int8_t *index, int order)
{
    for (int m = p->order; m < order; m++)
        p->magnitude |= dsp->parcor_step(buffer(p, m + 1), buffer(p, m),
                                         ff_als_parcor_value(m, index[m]), m);
    p->order = FFMAX(p->order, order);
    p->coef  = buffer(p, p->order);
}
