/*
 * MPEG-4 ALS: block_data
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

#include "bgmc.h"
#include "block.h"
#include "parcor.h"
#include "rice.h"

/** Bits of the first code parameter, which also bound the others. */
static int param_bits(const ALSConfig *c)
{
    return (c->bgmc ? 8 : 4) + (c->bits > 16);
}

/** Rice parameter of the differences between code parameters. */
static int param_step_code(const ALSConfig *c)
{
    return c->bgmc ? 2 : 0;
}

/** Width of ec_sub. One bit chooses between 1 and 4 sub-blocks. */
static int parts_bits(const ALSConfig *c)
{
    return c->bgmc + c->sb_part;
}

/** 8-bit constants alone are sent as unsigned. */
static int constant_bias(const ALSConfig *c)
{
    return c->bits == 8 ? 128 : 0;
}

static int parts_fit(const ALSBlock *b)
{
    return !av_zero_extend(b->length, b->log2_parts) &&
           ff_als_start_values(b) <= b->length >> b->log2_parts;
}

static void read_constant(GetBitContext *gb, const ALSConfig *c, ALSBlock *b, int32_t *residual)
{
    int has_value = get_bits1(gb), bits = ff_als_coded_bits(c);

    av_assert0(bits >= 8);
    b->js = get_bits1(gb);
    skip_bits(gb, 5);
    b->value       = has_value ? sign_extend(get_bits_long(gb, bits) ^ constant_bias(c), bits) : 0;
    b->order       = 0;
    b->shift       = 0;
    b->ltp.enabled = 0;
    ff_als_block_fill(b, residual);
}

static int write_constant(PutBitContext *pb, const ALSConfig *c, const ALSBlock *b)
{
    int bits = ff_als_coded_bits(c);

    if (b->value != sign_extend(b->value, bits))
        return AVERROR_BUG;
    put_bits(pb, 1, b->value != 0);
    put_bits(pb, 1, b->js);
    put_bits(pb, 5, 0);
    if (b->value)
        put_bits64(pb, bits, (uint32_t)(b->value ^ constant_bias(c)) & UINT32_MAX >> (32 - bits));
    return 0;
}

static int read_header(const ALSDSPContext *dsp, GetBitContext *gb, const ALSConfig *c,
                       enum ALSDialect dialect, ALSBlock *b, const char **why)
{
    uint32_t param;
    int ret;

    b->js         = get_bits1(gb);
    b->log2_parts = get_bitsz(gb, parts_bits(c)) << (parts_bits(c) == 1);
    b->param[0]   = param = get_bits(gb, param_bits(c));
    for (int i = 1; i < 1 << b->log2_parts; i++) {
        b->param[i] = param += ff_als_rice_read(gb, param_step_code(c));
        if (param >> param_bits(c))
            return ff_als_damaged(why, "code parameter out of range");
    }
    b->shift = get_bits1(gb) ? get_bits(gb, 4) + 1 : 0;

    if (c->rlslms) {
        b->order = ALS_RLSLMS_BLOCK_ORDER;
    } else {
        b->order = c->adapt_order ? get_bitsz(gb, ff_als_order_bits(c, b->length, dialect))
                                  : c->max_order;
        if (b->order > c->max_order)
            return ff_als_damaged(why, "prediction order above max_order");
        if ((ret = ff_als_parcor_read(dsp, gb, b->parcor, b->order, c->coef_table, why)) < 0)
            return ret;
    }
    if (!parts_fit(b))
        return ff_als_damaged(why, "sub-blocks do not fit their block");

    b->ltp.enabled = 0;
    return c->ltp ? ff_als_ltp_read(gb, c, &b->ltp, b->order, why) : 0;
}

static int is_expressible(const ALSConfig *c, const ALSBlock *b)
{
    int order_bits = ff_als_order_bits(c, b->length, ALS_DIALECT_REFERENCE);
    unsigned lag = b->ltp.lag - ff_als_ltp_min_lag(b->order);

    if (!parts_fit(b) || b->shift > 16)
        return 0;
    if (b->log2_parts && parts_bits(c) != 2 && b->log2_parts != 2 * parts_bits(c))
        return 0;
    for (int i = 0; i < 1 << b->log2_parts; i++)
        if (b->param[i] >> param_bits(c))
            return 0;
    if (b->ltp.enabled && (!c->ltp || lag >= ff_als_ltp_lags(c)))
        return 0;
    if (c->rlslms)
        return b->order == ALS_RLSLMS_BLOCK_ORDER;
    return c->adapt_order ? b->order <= c->max_order && !(b->order >> order_bits)
                          : b->order == c->max_order;
}

static void write_header(PutBitContext *pb, const ALSConfig *c, const ALSBlock *b)
{
    put_bits(pb, 1, b->js);
    put_bits(pb, parts_bits(c), b->log2_parts >> (parts_bits(c) == 1));
    put_bits(pb, param_bits(c), b->param[0]);
    for (int i = 1; i < 1 << b->log2_parts; i++)
        ff_als_rice_write(pb, b->param[i] - b->param[i - 1], param_step_code(c));
    put_bits(pb, 1, b->shift > 0);
    if (b->shift)
        put_bits(pb, 4, b->shift - 1);

    if (!c->rlslms) {
        if (c->adapt_order)
            put_bits(pb, ff_als_order_bits(c, b->length, ALS_DIALECT_REFERENCE), b->order);
        ff_als_parcor_write(pb, b->parcor, b->order, c->coef_table);
    }
    if (c->ltp)
        ff_als_ltp_write(pb, c, &b->ltp, b->order);
}

int ff_als_block_header_bits(const ALSConfig *c, const ALSBlock *b)
{
    int bits;

    if (b->constant)
        return 8 + (b->value ? ff_als_coded_bits(c) : 0);

    bits = 2 + parts_bits(c) + param_bits(c) + (b->shift ? 5 : 1);
    for (int i = 1; i < 1 << b->log2_parts; i++)
        bits += ff_als_rice_bits(b->param[i] - b->param[i - 1], param_step_code(c));
    if (!c->rlslms) {
        if (c->adapt_order)
            bits += ff_als_order_bits(c, b->length, ALS_DIALECT_REFERENCE);
        for (int k = 0; k < b->order; k++)
            bits += ff_als_parcor_bits(k, b->parcor[k], c->coef_table);
    }
    return bits + (c->ltp ? ff_als_ltp_bits(c, &b->ltp) : 0);
}

int ff_als_block_read(const ALSDSPContext *dsp, GetBitContext *gb, const ALSConfig *c,
                      enum ALSDialect dialect, ALSBlock *b, int32_t *residual, ALSBGMCReader *word,
                      const char **why)
{
    int i, ret;

    if ((b->constant = !get_bits1(gb))) {
        read_constant(gb, c, b, residual);
        return 0;
    }
    if ((ret = read_header(dsp, gb, c, dialect, b, why)) < 0)
        return ret;

    for (i = 0; i < ff_als_start_values(b); i++)
        residual[i] = ff_als_rice_read(gb, ff_als_start_param(c, b, i));
    if (c->bgmc) {
        *word = (ALSBGMCReader){ residual, b->param, i, b->length, b->log2_parts };
        ff_als_bgmc_begin(word, gb);
        return 1;
    }
    for (int part = 0; part < 1 << b->log2_parts; part++) {
        int stop = (part + 1) * (b->length >> b->log2_parts);

        ff_als_rice_read_array(dsp, gb, residual + i, stop - i, b->param[part]);
        i = stop;
    }
    return 0;
}

int ff_als_block_write(const ALSEncDSPContext *dsp, PutBitContext *pb, const ALSConfig *c,
                       const ALSBlock *b, const int32_t *residual)
{
    int i, ret;

    if (put_bytes_left(pb, 1) < ALS_WRITE_MARGIN)
        return AVERROR(ENOSPC);
    put_bits(pb, 1, !b->constant);
    if (b->constant)
        return write_constant(pb, c, b);
    if (!is_expressible(c, b))
        return AVERROR_BUG;
    write_header(pb, c, b);

    for (i = 0; i < ff_als_start_values(b); i++)
        if ((ret = ff_als_rice_write_array(dsp, pb, residual + i, 1, ff_als_start_param(c, b, i))) < 0)
            return ret;
    if (c->bgmc)
        return ff_als_bgmc_write(dsp, pb, residual, i, b->length, b->param, b->log2_parts);
    for (int part = 0; part < 1 << b->log2_parts; part++) {
        int stop = (part + 1) * (b->length >> b->log2_parts);

        if ((ret = ff_als_rice_write_array(dsp, pb, residual + i, stop - i, b->param[part])) < 0)
            return ret;
        i = stop;
    }
    return 0;
}
