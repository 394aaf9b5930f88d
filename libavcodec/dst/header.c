/*
 * DST frame header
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
#include "libavutil/reverse.h"

#include "header.h"

/* MINSEGLEN and MAXNRSEGS (6.2.1.1.5.2.2). A common segmentation has the filters'. */
static const struct {
    int min_bytes, max_count;
} segment_limits[DST_NB_KINDS] = {
    [DST_FILTER] = { 128, 4 },
    [DST_PTABLE] = {   4, DST_MAX_SEGMENTS },
};

/* The width of a field that holds 0 .. max. */
static int width(int max)
{
    return max ? av_log2(max) + 1 : 0;
}

/* Tables 6 and 7 */
static const char *read_segmentation(GetBitContext *gb, DSTSegments *segments,
                                     enum DSTTableKind kind, int channels, int bytes)
{
    const int min  = segment_limits[kind].min_bytes;
    const int same = get_bits1(gb);
    int resolution = 0;

    for (int ch = 0; ch < channels; ch++) {
        DSTSegments *s = &segments[ch];
        int start = 0;

        if (same && ch) {
            *s = segments[0];
            continue;
        }
        for (s->count = 1; !get_bits1(gb); s->count++) {
            int room = bytes - start - min, length;

            if (s->count == segment_limits[kind].max_count)
                return "a channel has too many segments";
            if (!resolution) {
                resolution = get_bits(gb, width(bytes - min));
                if (!resolution || resolution > bytes - min)
                    return "the segments' resolution is out of range";
            }
            length = resolution * get_bitsz(gb, width(room / resolution));
            if (length < min || length > room)
                return "a segment's length is out of range";
            s->end[s->count - 1] = start += length;
        }
        s->end[s->count - 1] = bytes;
    }
    return NULL;
}

static const char *copy_map(DSTSegments *to, const DSTSegments *from)
{
    if (to->count != from->count)
        return "one mapping serves different numbers of segments";
    memcpy(to->table, from->table, from->count);
    return NULL;
}

/* Tables 9 and 10 */
static const char *read_maps(GetBitContext *gb, DSTTableSet *set, int channels)
{
    const int same = get_bits1(gb);
    const char *error = NULL;

    set->count = 0;
    for (int ch = 0; ch < channels && !error; ch++) {
        DSTSegments *s = &set->segments[ch];

        if (same && ch) {
            error = copy_map(s, set->segments);
            continue;
        }
        for (int i = 0; i < s->count; i++) {
            s->table[i] = get_bitsz(gb, width(set->count));
            if (s->table[i] > set->count || s->table[i] == 2 * channels)
                return "a segment is mapped to a table that cannot exist";
            set->count += s->table[i] == set->count;
        }
    }
    return error;
}

static void write_maps(PutBitContext *pb, const DSTTableSet *set, int channels)
{
    put_bits(pb, 1, set->count == 1);
    for (int ch = 1, count = 1; ch < channels && set->count > 1; ch++) {
        put_bits(pb, width(count), set->segments[ch].table[0]);
        count += set->segments[ch].table[0] == count;
    }
}

static const char *read_fields(GetBitContext *gb, DSTHeader *h, int channels, int bytes)
{
    DSTTableSet *filters = &h->set[DST_FILTER], *ptables = &h->set[DST_PTABLE];
    const char *error;
    int same;

    same = get_bits1(gb);
    if ((error = read_segmentation(gb, filters->segments, DST_FILTER, channels, bytes)))
        return error;
    if (same)
        memcpy(ptables->segments, filters->segments, channels * sizeof(*ptables->segments));
    else if ((error = read_segmentation(gb, ptables->segments, DST_PTABLE, channels, bytes)))
        return error;

    same = get_bits1(gb);
    if ((error = read_maps(gb, filters, channels)))
        return error;
    if (same) {
        ptables->count = filters->count;
        for (int ch = 0; ch < channels; ch++)
            if ((error = copy_map(&ptables->segments[ch], &filters->segments[ch])))
                return error;
    } else if ((error = read_maps(gb, ptables, channels))) {
        return error;
    }

    h->half_prob = 0;
    for (int ch = 0; ch < channels; ch++)
        h->half_prob |= get_bits1(gb) << ch;

    for (int kind = 0; kind < DST_NB_KINDS; kind++)
        for (int i = 0; i < h->set[kind].count; i++)
            if ((error = ff_dst_read_table(gb, &h->set[kind].table[i], kind)))
                return error;
    return NULL;
}

const char *ff_dst_read_header(GetBitContext *gb, DSTHeader *h, int channels, int bytes)
{
    const char *error = read_fields(gb, h, channels, bytes);

    return get_bits_left(gb) < 0 ? "it ends inside its header" : error;
}

void ff_dst_write_header(PutBitContext *pb, const DSTHeader *h, int channels)
{
    const DSTTableSet *filters = &h->set[DST_FILTER], *ptables = &h->set[DST_PTABLE];
    int same = 1;

    for (int ch = 0; ch < channels; ch++) {
        av_assert1(filters->segments[ch].count == 1 && ptables->segments[ch].count == 1);
        same &= filters->segments[ch].table[0] == ptables->segments[ch].table[0];
    }

    /* Same_Segmentation, Same_Segm_For_All_Channels, End_Of_Channel_Segm */
    put_bits(pb, 3, 7);
    put_bits(pb, 1, same);
    write_maps(pb, filters, channels);
    if (!same)
        write_maps(pb, ptables, channels);

    for (int ch = 0; ch < channels; ch++)
        put_bits(pb, 1, h->half_prob >> ch & 1);

    for (int kind = 0; kind < DST_NB_KINDS; kind++)
        for (int i = 0; i < h->set[kind].count; i++)
            ff_dst_write_table(pb, &h->set[kind].table[i], kind);
}

int ff_dst_x_bit_probability(const DSTHeader *h)
{
    return (ff_reverse[h->set[DST_FILTER].table[0].value[0] & 127] >> 1) + 1;
}
