/*
 * Check of a DST stream against the rules for encoders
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

/**
 * @file
 * Decoders police few of the rules of 6.1.3, 6.2.1 and 7.2. This decodes a
 * DSDIFF file whose frames have one segment, writes its DSD, and prints how many
 * frames have each property and break each rule.
 */

#include <stdio.h>
#include <string.h>

#include "dstplain.h"

enum Finding {
    FRAMES, UNCODED, SHARED_FILTER, SHARED_PTABLE, FULL_ORDER,
    FIRST_RULE,
    TOO_LONG = FIRST_RULE, BAD_UNCODED, SEGMENTS, TOO_MANY_ERRORS, BELOW_MINIMUM, Y_BIT, X_BIT,
    WIDE_COEFFICIENT, LONGER_THAN_PLAIN, BAD_START, UNREAD_BITS,
    SHORT_PTABLE, NOT_CHEAPEST, ABOVE_MINIMUM, ZERO_AT_END,
    NB_FINDINGS,
};

static const char *const names[NB_FINDINGS] = {
    [FRAMES]            = "frames",
    [UNCODED]           = "uncoded",
    [SHARED_FILTER]     = "shared filter",
    [SHARED_PTABLE]     = "shared Ptable",
    [FULL_ORDER]        = "order above 120",
    [TOO_LONG]          = "longer than an uncoded frame",
    [BAD_UNCODED]       = "uncoded with a wrong size or first byte",
    [SEGMENTS]          = "several segments",
    [TOO_MANY_ERRORS]   = "over half of the predictions wrong",
    [BELOW_MINIMUM]     = "probability below the minimum",
    [Y_BIT]             = "DST_Y_Bit clear",
    [X_BIT]             = "DST_X_Bit set",
    [WIDE_COEFFICIENT]  = "coefficient of -256",
    [LONGER_THAN_PLAIN] = "table longer than its plain form",
    [BAD_START]         = "code starts with a one",
    [UNREAD_BITS]       = "over seven bits unread",
    /* The rest is legal, but our encoder promises better. */
    [SHORT_PTABLE]      = "Ptable of one entry",
    [NOT_CHEAPEST]      = "table not in its cheapest coding",
    [ABOVE_MINIMUM]     = "probability above the minimum",
    [ZERO_AT_END]       = "code ends in a zero byte",
};

typedef struct Frame {
    uint8_t    data[2 * PLAIN_CHANNELS * PLAIN_BYTES];
    int        size, position;
    int        channels, bytes;
    int        count[2], map[2][PLAIN_CHANNELS], half_prob[PLAIN_CHANNELS];
    PlainTable table[2][PLAIN_CHANNELS];
    int        a, c;
    int        found[NB_FINDINGS];
} Frame;

static void require(int condition, const char *what)
{
    if (!condition) {
        fprintf(stderr, "dstrules: expected %s\n", what);
        exit(1);
    }
}

static int get(Frame *f, int width)
{
    int value = 0;

    for (; width--; f->position++)
        value = 2 * value + (f->position / 8 < f->size && f->data[f->position / 8] & 128 >> f->position % 8);
    return value;
}

static void get_map(Frame *f, int kind)
{
    const int same = get(f, 1);

    f->count[kind] = 0;
    for (int ch = 0; ch < f->channels; ch++) {
        f->map[kind][ch] = same ? 0 : get(f, plain_width(f->count[kind]));
        require(f->map[kind][ch] <= f->count[kind], "tables in order of use");
        f->count[kind] += f->map[kind][ch] == f->count[kind];
    }
}

static int cheapest_rice_bits(const PlainTable *t, int kind)
{
    int best = 1 << 30;

    for (int method = 0; method < 3 && method + 1 < t->length; method++) {
        for (int rice = 0; rice <= plain_syntax[kind].max_rice; rice++) {
            int bits = 2 + (method + 1) * plain_syntax[kind].value_bits + 3;

            for (int i = method + 1; i < t->length; i++) {
                const int d = abs(t->value[i] - plain_guess(kind, method, t->value + i));

                bits += (d >> rice) + 1 + rice + (d > 0);
            }
            best = bits < best ? bits : best;
        }
    }
    return best;
}

static void get_table(Frame *f, PlainTable *t, int kind)
{
    const int width = plain_syntax[kind].value_bits;
    int coded, start, method, first, rice;

    t->length = get(f, plain_syntax[kind].length_bits) + 1;
    if (kind == PTABLE && t->length == 1) {
        t->value[0]            = 128;
        f->found[SHORT_PTABLE] = 1;
        return;
    }
    coded  = get(f, 1);
    start  = f->position;
    method = get(f, 2 * coded);
    first  = coded ? method + 1 : t->length;
    require(!coded || method < 3 && first < t->length, "a valid method");
    for (int i = 0; i < first; i++)
        t->value[i] = (get(f, width) + plain_syntax[kind].offset + 256) % 512 - 256;

    rice = get(f, 3 * coded);
    require(rice <= plain_syntax[kind].max_rice, "a valid Rice parameter");
    for (int i = first; i < t->length; i++) {
        int d = 0;

        for (; !get(f, 1); d += 1 << rice)
            require(d < 4096, "the end of a Rice code");
        d += get(f, rice);
        t->value[i] = plain_guess(kind, method, t->value + i) + (get(f, d > 0) ? -d : d);
    }

    for (int i = 0; i < t->length; i++)
        f->found[WIDE_COEFFICIENT] |= abs(t->value[i]) > 255;
    f->found[FULL_ORDER]        |= t->length > 120;
    f->found[LONGER_THAN_PLAIN] |= f->position - start > width * t->length;
    f->found[NOT_CHEAPEST]      |= f->position - start > cheapest_rice_bits(t, kind);
}

static void get_header(Frame *f)
{
    const int same = get(f, 1);

    get_map(f, FILTER);
    f->count[PTABLE] = f->count[FILTER];
    memcpy(f->map[PTABLE], f->map[FILTER], sizeof(*f->map));
    if (!same)
        get_map(f, PTABLE);
    for (int ch = 0; ch < f->channels; ch++)
        f->half_prob[ch] = get(f, 1);
    for (int kind = FILTER; kind <= PTABLE; kind++)
        for (int i = 0; i < f->count[kind]; i++)
            get_table(f, &f->table[kind][i], kind);

    f->found[SHARED_FILTER] = f->count[FILTER] < f->channels;
    f->found[SHARED_PTABLE] = f->count[PTABLE] < f->channels;
    f->found[Y_BIT]         = !(f->table[FILTER]->value[0] & 1);
}

static int get_decision(Frame *f, int probability)
{
    const int part = plain_part(f->a, probability), wrong = f->c >= f->a - part;

    f->c -= wrong * (f->a - part);
    for (f->a = wrong ? part : f->a - part; f->a < 2048; f->a *= 2)
        f->c = (2 * f->c + get(f, 1)) & 0xFFFFFF;
    return wrong;
}

/* 7.2.2 */
static void check_probability(Frame *f, int probability, int uses, int errors)
{
    int minimum = uses ? (512 * errors + uses) / (2 * uses) : 1;

    minimum = minimum < 1 ? 1 : minimum > 128 ? 128 : minimum;
    f->found[BELOW_MINIMUM] |= probability < minimum;
    f->found[ABOVE_MINIMUM] |= probability > minimum;
}

static void get_code(Frame *f, PlainChannel *samples)
{
    int uses[PLAIN_CHANNELS][64] = { 0 }, errors[PLAIN_CHANNELS][64] = { 0 }, all_errors = 0;

    f->found[ZERO_AT_END] = 8 * (f->size - 1) >= f->position && !f->data[f->size - 1];
    f->found[BAD_START]   = get(f, 1);
    f->a = 4095;
    f->c = get(f, 12);
    f->found[X_BIT] = get_decision(f, plain_x_bit_probability(f->table[FILTER]));

    for (int n = 0; n < 8 * f->bytes; n++) {
        for (int ch = 0; ch < f->channels; ch++) {
            const int t = f->map[PTABLE][ch];
            const PlainTable *filter = &f->table[FILTER][f->map[FILTER][ch]];
            const int z = plain_predict(&samples[ch], filter, n), i = plain_index(&f->table[PTABLE][t], z);
            const int counts = !f->half_prob[ch] || n >= filter->length;
            const int wrong  = get_decision(f, counts ? f->table[PTABLE][t].value[i] : 128);

            uses[t][i]   += counts;
            errors[t][i] += counts && wrong;
            all_errors   += wrong;
            samples[ch].x[PLAIN_ORDER + n] = wrong == (z < 0) ? 1 : -1;
        }
    }

    f->found[TOO_MANY_ERRORS] = all_errors > 4 * f->bytes * f->channels;
    f->found[UNREAD_BITS]     = 8 * f->size - f->position > 7;
    for (int t = 0; t < f->count[PTABLE]; t++)
        for (int i = 0; i < f->table[PTABLE][t].length; i++)
            check_probability(f, f->table[PTABLE][t].value[i], uses[t][i], errors[t][i]);
}

static void check_frame(Frame *f, FILE *raw)
{
    static PlainChannel samples[PLAIN_CHANNELS];
    static uint8_t dsd[PLAIN_CHANNELS * PLAIN_BYTES];
    const int size = f->channels * f->bytes;

    require(f->channels > 0 && f->channels <= PLAIN_CHANNELS && f->bytes > 0 && f->bytes <= PLAIN_BYTES,
            "a rate and channels that DST allows");
    memset(f->found, 0, sizeof(f->found));
    f->position        = 0;
    f->found[FRAMES]   = 1;
    f->found[TOO_LONG] = f->size > size + 1;

    if (!get(f, 1)) {
        f->found[UNCODED]     = 1;
        f->found[BAD_UNCODED] = f->data[0] || f->size != size + 1;
        memcpy(dsd, f->data + 1, size);
    } else if (get(f, 3) != 7) {
        f->found[SEGMENTS] = 1;
    } else {
        for (int ch = 0; ch < f->channels; ch++)
            plain_start(&samples[ch]);
        get_header(f);
        get_code(f, samples);
        plain_interleave(dsd, samples, f->channels, f->bytes);
    }
    fwrite(dsd, 1, size, raw);
}

int main(int argc, char **argv)
{
    static Frame f;
    int total[NB_FINDINGS] = { 0 };
    FILE *in, *raw;
    char id[4];

    require(argc == 3 && (in = fopen(argv[1], "rb")) && (raw = fopen(argv[2], "wb")), "IN.dff OUT.raw");

    while (fread(id, 4, 1, in) && fread(f.data, 8, 1, in)) {
        f.size     = 8;
        f.position = 34;
        f.size     = !memcmp(id, "DST ", 4) ? 0 :
                     !memcmp(id, "FRM8", 4) || !memcmp(id, "PROP", 4) ? 4 : get(&f, 30);
        require(f.size < sizeof(f.data) && (!f.size || fread(f.data, f.size + (f.size & 1), 1, in)),
                "a whole chunk");
        f.position = 0;

        if (!memcmp(id, "FS  ", 4)) {
            f.position = 2;
            f.bytes    = get(&f, 30) / 8 / 75;
        } else if (!memcmp(id, "CHNL", 4)) {
            f.channels = get(&f, 16);
        } else if (!memcmp(id, "DSTF", 4)) {
            check_frame(&f, raw);
            for (int i = 0; i < NB_FINDINGS; i++)
                total[i] += f.found[i];
        }
    }

    for (int i = 0; i < NB_FINDINGS; i++)
        if (i < FIRST_RULE || total[i])
            printf("%s%s: %d\n", i < FIRST_RULE ? "" : "broken: ", names[i], total[i]);
    return fclose(in) | fclose(raw);
}
