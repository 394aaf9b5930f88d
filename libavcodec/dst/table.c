/*
 * DST prediction filters and probability tables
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
#include "libavutil/common.h"

#include "table.h"

#define NB_METHODS 3    ///< method k predicts a value from the k + 1 before it
#define PLAIN      (-1) ///< in place of a method: no prediction
#define MAX_RICE   6

typedef struct TableSyntax {
    int    length_bits, value_bits;
    int    min, max;
    int    max_rice;
    int8_t weight[NB_METHODS][NB_METHODS]; ///< in eighths, nearest value first
    const char *bad_coding, *bad_value;
} TableSyntax;

static const TableSyntax syntax[DST_NB_KINDS] = {
    [DST_FILTER] = { 7, 9, -256, 255, MAX_RICE, { { -8 }, { -16, 8 }, {  -9, -5,  6 } },
                     "a filter has an invalid coding method",
                     "a filter coefficient is out of range" },
    [DST_PTABLE] = { 6, 7,    1, 128,        4, { { -8 }, { -16, 8 }, { -24, 24, -8 } },
                     "a probability table has an invalid coding method",
                     "a probability is out of range" },
};

typedef struct TableCoding {
    int method, rice, bits;
} TableCoding;

static int predict(const TableSyntax *s, int method, const int16_t *value)
{
    int sum = 4;

    for (int i = 0; i <= method; i++)
        sum += s->weight[method][i] * value[-1 - i];
    return -(sum >> 3);
}

/* A Ptable of one entry is all in its length. */
static int is_implied(const DSTTable *table, enum DSTTableKind kind)
{
    return kind == DST_PTABLE && table->length == 1;
}

const char *ff_dst_read_table(GetBitContext *gb, DSTTable *table, enum DSTTableKind kind)
{
    const TableSyntax *s = &syntax[kind];
    int method = PLAIN, plain, rice;

    table->length = plain = get_bits(gb, s->length_bits) + 1;
    if (is_implied(table, kind)) {
        table->value[0] = DST_HALF;
        return NULL;
    }

    if (get_bits1(gb)) {
        method = get_bits(gb, 2);
        plain  = method + 1;
        if (method >= NB_METHODS)
            return s->bad_coding;
    }
    for (int i = 0; i < plain; i++)
        table->value[i] = kind == DST_FILTER ? get_sbits(gb, s->value_bits)
                                             : (int)get_bits(gb, s->value_bits) + 1;
    if (method == PLAIN)
        return NULL;

    /* An encoder must keep to max_rice and to plain < length, but the meaning is clear without. */
    rice = get_bits(gb, 3);
    for (int i = plain; i < table->length; i++) {
        int value = 0, next;

        /* No prediction is off by more than four times the range. */
        for (; !(next = show_bits(gb, 16)); skip_bits(gb, 16))
            if ((value += 16 << rice) > 4 << s->value_bits)
                return s->bad_value;
        value += (15 - av_log2(next)) << rice;
        skip_bits(gb, 16 - av_log2(next));
        value += get_bitsz(gb, rice);
        if (value)
            value *= 1 - 2 * (int)get_bits1(gb);
        value += predict(s, method, table->value + i);
        if (value < s->min || value > s->max)
            return s->bad_value;
        table->value[i] = value;
    }
    return NULL;
}

static TableCoding choose_coding(const DSTTable *table, enum DSTTableKind kind)
{
    const TableSyntax *s = &syntax[kind];
    TableCoding best = { PLAIN, 0, s->length_bits + 1 + table->length * s->value_bits };

    for (int method = 0; method < FFMIN(NB_METHODS, table->length - 1); method++) {
        int fixed = s->length_bits + 1 + 2 + (method + 1) * s->value_bits + 3;
        int runs[MAX_RICE + 1] = { 0 };

        for (int i = method + 1; i < table->length; i++) {
            int size = FFABS(table->value[i] - predict(s, method, table->value + i));

            fixed += 1 + !!size;
            for (int rice = 0; rice <= MAX_RICE; rice++)
                runs[rice] += size >> rice;
        }
        for (int rice = 0; rice <= s->max_rice; rice++) {
            int bits = fixed + runs[rice] + rice * (table->length - method - 1);

            if (bits < best.bits)
                best = (TableCoding){ method, rice, bits };
        }
    }
    return best;
}

int ff_dst_table_bits(const DSTTable *table, enum DSTTableKind kind)
{
    return is_implied(table, kind) ? syntax[kind].length_bits : choose_coding(table, kind).bits;
}

void ff_dst_write_table(PutBitContext *pb, const DSTTable *table, enum DSTTableKind kind)
{
    const TableSyntax *s = &syntax[kind];
    const TableCoding c  = choose_coding(table, kind);
    const int plain      = c.method == PLAIN ? table->length : c.method + 1;

    for (int i = 0; i < table->length; i++)
        av_assert1(table->value[i] >= s->min && table->value[i] <= s->max);

    put_bits(pb, s->length_bits, table->length - 1);
    if (is_implied(table, kind))
        return;

    put_bits(pb, 1, c.method != PLAIN);
    if (c.method != PLAIN)
        put_bits(pb, 2, c.method);
    for (int i = 0; i < plain; i++)
        put_sbits(pb, s->value_bits, table->value[i] - (kind == DST_PTABLE));
    if (c.method == PLAIN)
        return;

    put_bits(pb, 3, c.rice);
    for (int i = plain; i < table->length; i++) {
        int delta = table->value[i] - predict(s, c.method, table->value + i);
        int size  = FFABS(delta);

        for (int run = size >> c.rice; run > 0; run--)
            put_bits(pb, 1, 0);
        put_bits(pb, 1 + c.rice, 1 << c.rice | av_zero_extend(size, c.rice));
        if (delta)
            put_bits(pb, 1, delta < 0);
    }
}
