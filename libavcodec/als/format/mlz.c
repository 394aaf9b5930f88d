/*
 * MPEG-4 ALS Masked-LZ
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

#include "libavutil/error.h"

#include "mlz.h"

/* Table 47. Codes below 256 are single bytes. The code of all ones widens
 * the codes by a bit or, at the greatest width, is a second flush code. */
enum {
    FLUSH_CODE  = 256,
    FREEZE_CODE = 257,
    FIRST_CODE  = 258,
    MAX_CODE    = ALS_MLZ_CODES - 1,
    NO_CODE     = -1,
};

static const ALSMLZState initial_state = { .code_bits = 9, .next_code = FIRST_CODE };

static int bump_code(const ALSMLZState *s)
{
    return (1 << s->code_bits) - 1;
}

void ff_als_mlz_reset_reader(ALSMLZReader *r)
{
    r->state = initial_state;
}

static int string_length(const ALSMLZReader *r, int code)
{
    return code < FIRST_CODE ? 1 : r->entries[code].length;
}

/* Write the string of a code so that it ends just before end. */
static void expand(const ALSMLZReader *r, uint8_t *end, int code)
{
    for (; code >= FIRST_CODE; code = r->entries[code].prefix)
        *--end = r->entries[code].last;
    *--end = code;
}

int ff_als_mlz_read(ALSMLZReader *r, GetBitContext *gb, uint8_t *dst, int size)
{
    ALSMLZState *s = &r->state;
    int previous = NO_CODE, previous_length = 0;

    while (size > 0) {
        int code, length, grows;

        if (get_bits_left(gb) < s->code_bits)
            return AVERROR_INVALIDDATA;
        code = get_bits(gb, s->code_bits);

        if (code == FLUSH_CODE || code == MAX_CODE) {
            ff_als_mlz_reset_reader(r);
            previous = NO_CODE;
            continue;
        }
        if (code == FREEZE_CODE) {
            s->frozen = 1;
            continue;
        }
        if (code == bump_code(s)) {
            s->code_bits++;
            continue;
        }

        /* Each code defines a string: the previous one and this one's first
         * byte. A code may name the very string that it defines. */
        grows = previous != NO_CODE && !s->frozen && s->next_code < MAX_CODE;
        if (code >= s->next_code + grows)
            return AVERROR_INVALIDDATA;
        length = code < s->next_code ? string_length(r, code) : previous_length + 1;
        if (length > size)
            return AVERROR_INVALIDDATA;

        if (code < s->next_code) {
            expand(r, dst + length, code);
        } else {
            expand(r, dst + previous_length, previous);
            dst[previous_length] = dst[0];
        }
        if (grows)
            r->entries[s->next_code++] = (ALSMLZEntry){ previous, previous_length + 1, dst[0] };

        previous        = code;
        previous_length = length;
        dst            += length;
        size           -= length;
    }
    return 0;
}

/* Go back to an earlier state. Taking out the newest strings leaves no gap in
 * the probe sequence of an older one. */
static void rewind_writer(ALSMLZWriter *w, const ALSMLZState *to)
{
    for (int code = to->next_code; code < w->state.next_code; code++)
        w->hash[w->slots[code]] = 0;
    w->state = *to;
}

void ff_als_mlz_reset_writer(ALSMLZWriter *w)
{
    rewind_writer(w, &initial_state);
    w->flush_bits = 0;
}

/* The slot that holds a key's code, or else the free one where it belongs. */
static unsigned find_slot(const ALSMLZWriter *w, uint32_t key)
{
    unsigned slot = key * 0x9E3779B1U >> (32 - ALS_MLZ_HASH_BITS);

    while (w->hash[slot] && w->keys[w->hash[slot]] != key)
        slot = (slot + 1) % FF_ARRAY_ELEMS(w->hash);
    return slot;
}

/* Write a code if the budget of bits outlasts it. */
static int put_code(PutBitContext *pb, int bits, int code, int *budget)
{
    if ((*budget -= bits) <= 0)
        return 0;
    put_bits(pb, bits, code);
    return 1;
}

static int write_codes(ALSMLZWriter *w, PutBitContext *pb, const uint8_t *src, int size, int budget)
{
    ALSMLZState *s = &w->state;
    const uint8_t *end = src + size;

    if (w->flush_bits && !put_code(pb, w->flush_bits, FLUSH_CODE, &budget))
        return 0;

    while (src < end) {
        int code = *src++;
        unsigned slot = 0;

        for (; src < end; src++) {
            slot = find_slot(w, code << 8 | *src);
            if (!w->hash[slot])
                break;
            code = w->hash[slot];
        }

        for (; code >= bump_code(s); s->code_bits++)
            if (!put_code(pb, s->code_bits, bump_code(s), &budget))
                return 0;
        if (!put_code(pb, s->code_bits, code, &budget))
            return 0;

        if (src == end || s->frozen)
            continue;
        if (s->next_code == MAX_CODE) {
            if (!put_code(pb, s->code_bits, FREEZE_CODE, &budget))
                return 0;
            s->frozen = 1;
        } else {
            w->keys[s->next_code]  = code << 8 | *src;
            w->slots[s->next_code] = slot;
            w->hash[slot]          = s->next_code++;
        }
    }
    return 1;
}

int ff_als_mlz_write(ALSMLZWriter *w, PutBitContext *pb, const uint8_t *src, int size, int limit)
{
    PutBitContext trial = *pb;
    ALSMLZState before;

    /* A reader takes no code for an empty part, not even a flush. */
    if (!size)
        return 0;

    /* A full dictionary is frozen to the end of the part, then started afresh.
     * So within a part it only grows, and a failed trial can be undone. */
    if (w->state.frozen) {
        w->flush_bits = w->state.code_bits;
        rewind_writer(w, &initial_state);
    }

    before = w->state;
    if (!write_codes(w, &trial, src, size, limit)) {
        rewind_writer(w, &before);
        return 0;
    }
    w->flush_bits = 0;
    *pb = trial;
    return 1;
}
