/*
 * MPEG-4 ALS floating point: the difference data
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
 * diff_float_data() (tables 6 to 8). Each channel has a header and two parts:
 * part A holds the differences of the samples whose integer part is 0, and
 * part B those of the others. A part is absent (all zeros), plain or packed.
 */

#include <string.h>

#include "libavutil/intreadwrite.h"
#include "libavutil/mem.h"
#include "libavcodec/get_bits.h"

#include "float.h"
#include "float_split.h"
#include "frame.h"
#include "mlz.h"

enum Part { PART_A, PART_B };

typedef struct Header {
    uint32_t scale;
    int highest_byte;   ///< part B is cut to so many low bytes for each sample
    int has_part_a;
} Header;

struct ALSFloatReader {
    int channels;
    uint32_t scale[ALS_MAX_CHANNELS];
    ALSMLZReader mlz;
    uint8_t bytes[];    ///< an unpacked part
};

struct ALSFloatWriter {
    int channels;
    int stock;
    uint32_t scale[ALS_MAX_CHANNELS];
    uint8_t  stale[ALS_MAX_CHANNELS]; ///< the last frame may have had a difference that is not 0
    ALSMLZWriter mlz;
    uint8_t bytes[];    ///< a part to be packed
};

static uint32_t magnitude(int32_t integer)
{
    return FFABSU(integer);
}

/* The bits that a sample has in a part. */
static av_always_inline int width_in(enum Part part, const Header *h, int32_t integer)
{
    if (part == PART_A)
        return integer ? 0 : 32;
    return integer ? FFMIN(8 * h->highest_byte, als_float_difference_bits(h->scale, magnitude(integer))) : 0;
}

static void read_header(Header *h, GetBitContext *gb, int use_acf, uint32_t last_scale)
{
    int factor = use_acf ? als_scale_factor(last_scale) : 0;
    int shift  = als_scale_shift(last_scale);
    int has_shift;

    if (use_acf && get_bits1(gb))
        factor = get_bits(gb, 23);
    h->highest_byte = get_bits(gb, 2);
    has_shift       = get_bits1(gb);
    h->has_part_a   = get_bits1(gb);
    if (has_shift)
        shift = get_bits(gb, 8);
    h->scale = (uint32_t)shift << 23 | factor;
}

static void write_header(const Header *h, PutBitContext *pb, int use_acf, uint32_t last_scale, int force_shift)
{
    const int has_factor = als_scale_factor(h->scale) != als_scale_factor(last_scale);
    const int has_shift  = als_scale_shift(h->scale)  != als_scale_shift(last_scale) || force_shift;

    if (use_acf) {
        put_bits(pb, 1, has_factor);
        if (has_factor)
            put_bits(pb, 23, als_scale_factor(h->scale));
    }
    put_bits(pb, 2, h->highest_byte);
    put_bits(pb, 1, has_shift);
    put_bits(pb, 1, h->has_part_a);
    if (has_shift)
        put_bits(pb, 8, als_scale_shift(h->scale));
}

/* A packed part has each difference left-justified in whole bytes. */
static av_always_inline int read_part(ALSFloatReader *s, GetBitContext *gb, enum Part part, const Header *h,
                                      const int32_t *integer, uint32_t *difference, int n)
{
    const uint8_t *p = s->bytes;
    int size = 0;

    if (!get_bits1(gb)) {
        for (int i = 0; i < n; i++)
            difference[i] |= get_bits_long(gb, width_in(part, h, integer[i]));
        return 0;
    }

    for (int i = 0; i < n; i++)
        size += (width_in(part, h, integer[i]) + 7) >> 3;
    if (ff_als_mlz_read(&s->mlz, gb, s->bytes, size) < 0)
        return AVERROR_INVALIDDATA;
    for (int i = 0; i < n; i++) {
        int width = width_in(part, h, integer[i]);
        uint32_t value = 0;

        for (; width > 0; width -= 8)
            value = value << 8 | *p++;
        difference[i] |= value >> -width;
    }
    return 0;
}

static av_always_inline void write_part(ALSFloatWriter *s, PutBitContext *pb, enum Part part, const Header *h,
                                        const int32_t *integer, const uint32_t *difference, int n)
{
    if (!s->stock) {
        PutBitContext packed = *pb;
        uint8_t *p = s->bytes;
        int plain_bits = 0;

        for (int i = 0; i < n; i++) {
            const int width = width_in(part, h, integer[i]);

            AV_WB32(p, (uint64_t)difference[i] << (32 - width));
            p          += (width + 7) >> 3;
            plain_bits += width;
        }
        put_bits(&packed, 1, 1);
        if (ff_als_mlz_write(&s->mlz, &packed, s->bytes, p - s->bytes, plain_bits)) {
            *pb = packed;
            return;
        }
    }

    put_bits(pb, 1, 0);
    for (int i = 0; i < n; i++) {
        if (part == PART_A && !integer[i])
            put_bits32(pb, difference[i]);
        else if (part == PART_B && integer[i])
            put_bits(pb, width_in(part, h, integer[i]), difference[i]);
    }
}

/* Turn differences into floats, in place. */
static int join(uint32_t scale, const int32_t *integer, uint32_t *samples, int n)
{
    for (int i = 0; i < n; i++) {
        int64_t bits;

        if (!integer[i])
            continue;
        bits = als_float_add(als_float_product(scale, magnitude(integer[i])), samples[i]);
        if (!als_float_is_normal(bits))
            return AVERROR_INVALIDDATA;
        samples[i] = bits | (integer[i] & ALS_FLOAT_SIGN);
    }
    return 0;
}

static int read_channel(ALSFloatReader *s, GetBitContext *gb, const Header *h,
                        const int32_t *integer, uint32_t *dst, int n, const char **why)
{
    uint32_t all = 0;

    for (int i = 0; i < n; i++)
        all |= magnitude(integer[i]);
    if (all >> 24)
        return ff_als_damaged(why, "integer part of a float has more than 24 bits");

    memset(dst, 0, n * sizeof(*dst));
    if ((h->has_part_a   && read_part(s, gb, PART_A, h, integer, dst, n) < 0) ||
        (h->highest_byte && read_part(s, gb, PART_B, h, integer, dst, n) < 0))
        return ff_als_damaged(why, "invalid Masked-LZ code");
    if (get_bits_left(gb) < 0)
        return ff_als_damaged(why, "float data runs past its size");
    if (join(h->scale, integer, dst, n) < 0)
        return ff_als_damaged(why, "float exponent out of range");
    align_get_bits(gb);
    return 0;
}

static void write_channel(ALSFloatWriter *s, PutBitContext *pb, int use_acf, int c,
                          const ALSFloatChannel *ch, int n)
{
    Header h = { ch->scale };
    uint32_t part_a = 0, part_b = 0;

    for (int i = 0; i < n; i++) {
        part_a |= ch->integer[i] ? 0 : ch->difference[i];
        part_b |= ch->integer[i] ? ch->difference[i] : 0;
    }
    h.highest_byte = part_b ? av_log2(part_b) / 8 + 1 : 0;
    h.has_part_a   = part_a != 0;

    /* FFmpeg's original decoder swaps shift_amp and partA_flag, so both must
     * be set, and for an absent part it takes what the last frame left. */
    if (s->stock) {
        h.has_part_a   = 1;
        h.highest_byte = FFMAX(h.highest_byte, s->stale[c]);
        s->stale[c]    = part_a || part_b;
    }

    write_header(&h, pb, use_acf, s->scale[c], s->stock);
    s->scale[c] = h.scale;
    if (h.has_part_a)
        write_part(s, pb, PART_A, &h, ch->integer, ch->difference, n);
    if (h.highest_byte)
        write_part(s, pb, PART_B, &h, ch->integer, ch->difference, n);
    align_put_bits(pb);
}

int ff_als_float_read(ALSFloatReader *s, const ALSFrame *f, const uint8_t *buf, int size,
                      int32_t *const *dst, const char **why)
{
    GetBitContext gb;
    int use_acf, ret;

    if (init_get_bits8(&gb, buf, size) < 0)
        return ff_als_damaged(why, "float data too large");

    use_acf = get_bits1(&gb);
    for (int c = 0; c < s->channels; c++) {
        Header h;

        read_header(&h, &gb, use_acf, s->scale[c]);
        s->scale[c] = h.scale;
        ret = read_channel(s, &gb, &h, f->ch[c].data, (uint32_t *)dst[c], f->length, why);
        if (ret < 0)
            return ret;
    }
    if (get_bits_left(&gb))
        return ff_als_damaged(why, "float data ends before its size");
    return 0;
}

void ff_als_float_write(ALSFloatWriter *s, PutBitContext *pb, const ALSFloatChannel *ch, int n)
{
    int use_acf = 0;

    for (int c = 0; c < s->channels; c++)
        use_acf |= als_scale_factor(ch[c].scale) != 0;
    put_bits(pb, 1, use_acf);
    for (int c = 0; c < s->channels; c++)
        write_channel(s, pb, use_acf, c, &ch[c], n);
}

void ff_als_float_reader_reset(ALSFloatReader *s)
{
    for (int c = 0; c < s->channels; c++)
        s->scale[c] = ALS_FLOAT_INITIAL_SCALE;
    ff_als_mlz_reset_reader(&s->mlz);
}

void ff_als_float_writer_reset(ALSFloatWriter *s)
{
    for (int c = 0; c < s->channels; c++) {
        s->scale[c] = ALS_FLOAT_INITIAL_SCALE;
        s->stale[c] = 1; /* another writer may have made the last frame */
    }
    ff_als_mlz_reset_writer(&s->mlz);
}

av_cold ALSFloatReader *ff_als_float_reader_alloc(const ALSConfig *c)
{
    ALSFloatReader *s = av_malloc(sizeof(*s) + 4 * (size_t)c->frame_length);

    if (!s)
        return NULL;
    s->channels = c->channels;
    ff_als_float_reader_reset(s);
    return s;
}

av_cold ALSFloatWriter *ff_als_float_writer_alloc(int channels, int frame_length, int stock)
{
    ALSFloatWriter *s = av_mallocz(sizeof(*s) + 4 * (size_t)frame_length);

    if (!s)
        return NULL;
    s->channels = channels;
    s->stock    = stock;
    ff_als_float_writer_reset(s);
    return s;
}

av_cold void ff_als_float_reader_free(ALSFloatReader **s)
{
    av_freep(s);
}

av_cold void ff_als_float_writer_free(ALSFloatWriter **s)
{
    av_freep(s);
}
