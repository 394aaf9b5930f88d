/*
 * DSDIFF demuxer: the DST frame index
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

#include "dsdiffdec.h"

/** An entry's offset leads to the frame's data; return where its chunk begins. */
static int64_t read_entry(AVFormatContext *s, int *size)
{
    const DSDIFFDemuxContext *c = s->priv_data;
    uint64_t offset = avio_rb64(s->pb);
    uint32_t length = avio_rb32(s->pb);

    if (offset > c->file_size || !length || length > c->frames.max_size)
        return 0;
    *size = length;
    return c->form_start + offset - DSDIFF_HEADER_SIZE;
}

/** Tell whether at most a checksum lies between two positions. */
static int adjoins(int64_t end, int64_t start)
{
    return start == end || start == end + DSDIFF_HEADER_SIZE + DSDIFF_CRC_SIZE;
}

/**
 * That an entry leads to a frame does not prove that it is the right frame.
 * So the entries must also cover the sound from end to end, without a gap.
 */
static int is_consistent(AVFormatContext *s)
{
    const DSDIFFDemuxContext *c = s->priv_data;
    const DSDIFFFrames *f = &c->frames;
    int64_t end = f->first;

    if (avio_seek(s->pb, f->index_pos, SEEK_SET) < 0)
        return 0;
    for (int64_t i = 0; i < f->index_size; i++) {
        int size = 0;
        int64_t pos = read_entry(s, &size);

        if (!adjoins(end, pos))
            return 0;
        end = pos + DSDIFF_HEADER_SIZE + FFALIGN(size, 2);
    }
    return adjoins(end, c->sound_start + FFALIGN(c->sound_end - c->sound_start, 2));
}

static int is_usable(AVFormatContext *s)
{
    DSDIFFFrames *f = &((DSDIFFDemuxContext *)s->priv_data)->frames;

    if (f->index_size && !f->index_checked && !is_consistent(s)) {
        av_log(s, AV_LOG_WARNING, "The DSTI index does not match the frames and is not used\n");
        f->index_size = 0;
    }
    f->index_checked = 1;
    return f->index_size > 0;
}

int64_t ff_dsdiff_index_entry(AVFormatContext *s, int64_t number, int *size)
{
    const DSDIFFFrames *f = &((DSDIFFDemuxContext *)s->priv_data)->frames;

    if (!is_usable(s) || number >= f->index_size ||
        avio_seek(s->pb, f->index_pos + number * DSDIFF_INDEX_ENTRY_SIZE, SEEK_SET) < 0)
        return 0;
    return read_entry(s, size);
}

int64_t ff_dsdiff_index_count(AVFormatContext *s, int64_t pos)
{
    const DSDIFFFrames *f = &((DSDIFFDemuxContext *)s->priv_data)->frames;
    int64_t low = 0, high = f->index_size;

    if (!is_usable(s))
        return -1;
    while (low < high) {
        int size;
        int64_t middle = (low + high) / 2;
        int64_t entry  = ff_dsdiff_index_entry(s, middle, &size);

        if (!entry)
            return -1;
        if (entry < pos)
            low  = middle + 1;
        else
            high = middle;
    }
    return low;
}
