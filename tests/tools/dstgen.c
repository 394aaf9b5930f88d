/*
 * Generator of DST streams with random legal syntax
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
 * Draws a header, then draws the samples from the model that it describes.
 * Writes a DSDIFF file and the DSD that it holds.
 */

#include <stdio.h>
#include <string.h>

#include "dsdgen.h"
#include "dsdiff_head.h"
#include "dstplain.h"

#define MAX_SEGMENTS 8
#define ZERO_RUN     200 ///< samples; longer than any filter

/** The filters or the Ptables. */
typedef struct Set {
    struct { int count, end[MAX_SEGMENTS], table[MAX_SEGMENTS]; } channel[PLAIN_CHANNELS];
    int        count;
    PlainTable table[2 * PLAIN_CHANNELS];
} Set;

typedef struct Generator {
    uint32_t     seed;
    int          channels, bytes;
    Set          set[2];
    int          half_prob[PLAIN_CHANNELS];
    PlainChannel samples[PLAIN_CHANNELS];
    int          a;
    int          nb_bits;
    uint8_t      bits[2 * 8 * PLAIN_CHANNELS * PLAIN_BYTES]; ///< the frame, one bit to a byte
} Generator;

static int draw(Generator *g, int count)
{
    return dsdgen_random(&g->seed) % count;
}

/* From min to max, and often one of the two. */
static int draw_between(Generator *g, int min, int max)
{
    const int choice = draw(g, 6);

    return !choice ? min : choice == 1 ? max : min + draw(g, max - min + 1);
}

static int put(Generator *g, int width, int value)
{
    while (width--)
        g->bits[g->nb_bits++] = value >> width & 1;
    return value;
}

/* A first segment has at least the 16 bytes that Half_Prob may cover. */
static void put_segmentation(Generator *g, Set *set, int min, int max_count)
{
    const int same = put(g, 1, draw(g, 2));
    int resolution = 0;

    for (int ch = 0; ch < g->channels; ch++) {
        int count = 0, start = 0;

        if (same && ch) {
            set->channel[ch] = set->channel[0];
            continue;
        }
        for (int wanted = draw_between(g, 1, max_count); count + 1 < wanted; ) {
            const int room = g->bytes - start - min, least = start || min > 16 ? min : 16;
            const int unit = resolution ? resolution : draw_between(g, 1, room >> draw(g, 8));
            const int low  = (least + unit - 1) / unit, high = room / unit;

            if (low > high)
                break;
            put(g, 1, 0);
            if (!resolution)
                resolution = put(g, plain_width(g->bytes - min), unit);
            start += unit * put(g, plain_width(high),
                                draw_between(g, low, low + (high - low) / (wanted - count - 1)));
            set->channel[ch].end[count++] = start;
        }
        put(g, 1, 1);
        set->channel[ch].end[count] = g->bytes;
        set->channel[ch].count      = count + 1;
    }
}

static void put_maps(Generator *g, Set *set)
{
    int same = draw(g, 2);

    for (int ch = 0; ch < g->channels; ch++)
        same &= set->channel[ch].count == set->channel[0].count;
    put(g, 1, same);

    set->count = 0;
    for (int ch = 0; ch < g->channels; ch++) {
        for (int i = 0; i < set->channel[ch].count; i++) {
            int *table = &set->channel[ch].table[i];

            if (same && ch) {
                *table = set->channel[0].table[i];
                continue;
            }
            *table = !set->count || set->count < 2 * g->channels && draw(g, 3) ? set->count :
                     draw(g, set->count);
            put(g, plain_width(set->count), *table);
            set->count += *table == set->count;
        }
    }
}

static void draw_table(Generator *g, PlainTable *t, int kind)
{
    const int shift = draw(g, 6), extreme = kind == FILTER && !draw(g, 8);

    t->length = extreme ? PLAIN_ORDER : draw_between(g, 1, 1 << plain_syntax[kind].length_bits);
    for (int i = 0; i < t->length; i++)
        t->value[i] = extreme        ? -256 :
                      kind == FILTER ? draw_between(g, -256, 255) >> shift :
                      t->length == 1 ? 128 : 1 + (draw_between(g, 0, 127) >> shift);
}

static void put_table(Generator *g, const PlainTable *t, int kind)
{
    const int method = draw(g, 4), coded = method < 3 && method + 1 < t->length;
    const int first  = coded ? method + 1 : t->length;
    int rice;

    put(g, plain_syntax[kind].length_bits, t->length - 1);
    if (kind == PTABLE && t->length == 1)
        return;
    if (put(g, 1, coded))
        put(g, 2, method);
    for (int i = 0; i < first; i++)
        put(g, plain_syntax[kind].value_bits, t->value[i] - plain_syntax[kind].offset);
    if (!coded)
        return;

    rice = put(g, 3, draw(g, plain_syntax[kind].max_rice + 1));
    for (int i = first; i < t->length; i++) {
        const int d = t->value[i] - plain_guess(kind, method, t->value + i);

        for (int run = abs(d) >> rice; run >= 0; run--)
            put(g, 1, !run);
        put(g, rice, abs(d));
        put(g, !!d, d < 0);
    }
}

static void put_header(Generator *g)
{
    Set *filters = &g->set[FILTER], *ptables = &g->set[PTABLE];
    int same = put(g, 1, draw(g, 2));

    put_segmentation(g, filters, 128, 4);
    if (same)
        *ptables = *filters;
    else
        put_segmentation(g, ptables, 4, MAX_SEGMENTS);

    same = draw(g, 2);
    for (int ch = 0; ch < g->channels; ch++)
        same &= filters->channel[ch].count == ptables->channel[ch].count;
    put(g, 1, same);
    put_maps(g, filters);
    ptables->count = filters->count;
    for (int ch = 0; ch < g->channels; ch++)
        memcpy(ptables->channel[ch].table, filters->channel[ch].table, sizeof(int[MAX_SEGMENTS]));
    if (!same)
        put_maps(g, ptables);

    for (int ch = 0; ch < g->channels; ch++)
        g->half_prob[ch] = put(g, 1, draw(g, 2));
    for (int kind = FILTER; kind <= PTABLE; kind++) {
        for (int i = 0; i < g->set[kind].count; i++) {
            draw_table(g, &g->set[kind].table[i], kind);
            put_table(g, &g->set[kind].table[i], kind);
        }
    }
}

/* The bits so far end in the start of the coder's interval. */
static void put_decision(Generator *g, int probability, int wrong)
{
    const int part = plain_part(g->a, probability);

    for (int i = g->nb_bits - 1, sum = wrong ? g->a - part : 0; sum; i--, sum >>= 1) {
        sum       += g->bits[i];
        g->bits[i] = sum & 1;
    }
    for (g->a = wrong ? part : g->a - part; g->a < 2048; g->a *= 2)
        put(g, 1, 0);
}

static const PlainTable *table_at(const Set *set, int ch, int n)
{
    int i = 0;

    while (n / 8 >= set->channel[ch].end[i])
        i++;
    return &set->table[set->channel[ch].table[i]];
}

/* Each frame has a run of zeros, for the greatest Z. Some end without wrong predictions. */
static void put_code(Generator *g)
{
    const int zeros = draw(g, 8 * g->bytes), calm = 8 * g->bytes - (draw(g, 2) ? draw(g, 9000) : 0);

    g->a = 4095;
    put(g, 13, 0);
    put_decision(g, plain_x_bit_probability(g->set[FILTER].table), draw(g, 2));

    for (int n = 0; n < 8 * g->bytes; n++) {
        for (int ch = 0; ch < g->channels; ch++) {
            const PlainTable *ptable = table_at(&g->set[PTABLE], ch, n);
            const int z    = plain_predict(&g->samples[ch], table_at(&g->set[FILTER], ch, n), n);
            const int half = g->half_prob[ch] && n < table_at(&g->set[FILTER], ch, 0)->length;
            const int probability = half ? 128 : ptable->value[plain_index(ptable, z)];
            const int wrong = n >= zeros && n < zeros + ZERO_RUN ? z >= 0 :
                              n < calm && draw(g, 256) < probability;

            put_decision(g, probability, wrong);
            g->samples[ch].x[PLAIN_ORDER + n] = (z >= 0) != wrong ? 1 : -1;
        }
    }
}

static void write_frame(Generator *g, FILE *coded, FILE *raw)
{
    static uint8_t dsd[PLAIN_CHANNELS * PLAIN_BYTES];
    const int size = g->channels * g->bytes;
    int header_bits, length;

    g->nb_bits = 0;
    put(g, 1, 1);
    put_header(g);
    header_bits = g->nb_bits;
    put_code(g);
    if (draw(g, 4))
        while (g->nb_bits > header_bits && !g->bits[g->nb_bits - 1])
            g->nb_bits--;

    plain_interleave(dsd, g->samples, g->channels, g->bytes);
    fwrite(dsd, 1, size, raw);
    if (g->nb_bits > 8 * (size + 1) || !draw(g, 10)) {
        g->nb_bits = 0;
        put(g, 8, 0x40 * draw(g, 2));
        for (int i = 0; i < size; i++)
            put(g, 8, dsd[i]);
    }

    length = (g->nb_bits + 7) / 8;
    put(g, -g->nb_bits & 15, 0);
    dsdiff_put_chunk(coded, "DSTF", length);
    for (int i = 0, byte = 0; i < g->nb_bits; i++) {
        byte = (2 * byte + g->bits[i]) & 255;
        if (i % 8 == 7)
            fputc(byte, coded);
    }
}

int main(int argc, char **argv)
{
    static Generator g;
    int multiple = 0, frames;
    FILE *coded, *raw;
    long start, size;

    if (argc == 7) {
        g.channels = strtol(argv[1], NULL, 10);
        multiple   = strtol(argv[2], NULL, 10);
    }
    if (g.channels < 1 || g.channels > PLAIN_CHANNELS || multiple < 16 || multiple > 1024 || multiple % 16) {
        fputs("usage: dstgen CHANNELS RATE/44100 FRAMES SEED OUT.dff OUT.raw\n", stderr);
        return 2;
    }
    frames  = strtol(argv[3], NULL, 10);
    g.seed  = strtoul(argv[4], NULL, 10) * 1000003;
    g.bytes = multiple * 588 / 8;
    for (int ch = 0; ch < g.channels; ch++)
        plain_start(&g.samples[ch]);

    if (!(coded = fopen(argv[5], "wb")) || !(raw = fopen(argv[6], "wb"))) {
        perror("dstgen");
        exit(1);
    }
    dsdiff_put_head(coded, "DST ", g.channels, multiple, 0);
    start = ftell(coded);
    dsdiff_put_chunk(coded, "FRTE", 6);
    dsdiff_put_number(coded, frames, 4);
    dsdiff_put_number(coded, 75, 2);
    while (frames-- > 0)
        write_frame(&g, coded, raw);

    size = ftell(coded) - start;
    if (fseek(coded, 0, SEEK_SET))
        exit(1);
    dsdiff_put_head(coded, "DST ", g.channels, multiple, size);
    return ferror(coded) | ferror(raw) | fclose(coded) | fclose(raw);
}
