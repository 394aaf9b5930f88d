/*
 * DSDIFF demuxer: the chunks around the sound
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
 * No id is used at two levels, so the chunks in PROP and DIIN are read by the
 * same loop as those around them. A wrong size of either then costs nothing.
 */

#include <inttypes.h>

#include "libavutil/channel_layout.h"
#include "libavutil/intreadwrite.h"
#include "dsdiffdec.h"

/* How far back from its supposed end the sound is searched for chunks that follow it */
#define TAIL_SIZE (2 * DSD_MAX_ID3_SIZE)

/* Covers CHNL, the largest of the properties. */
#define PROPERTY_SIZE (DSDIFF_HEADER_SIZE + 2 + 4 * DSDIFF_MAX_CHANNELS)

static int is_sound_id(const DSDIFFDemuxContext *c, const DSDIFFChunk *chunk)
{
    return !c->sound_start && (chunk->id == ID_DSD || chunk->id == ID_DST || chunk->id == ID_FRTE);
}

static int is_property(const DSDIFFDemuxContext *c, const DSDIFFChunk *chunk)
{
    return chunk->id == ID_FS   || chunk->id == ID_CHNL || chunk->id == ID_CMPR ||
           chunk->id == ID_ABSS || chunk->id == ID_LSCO;
}

static int is_known(const DSDIFFDemuxContext *c, const DSDIFFChunk *chunk)
{
    return chunk->id == ID_FVER || chunk->id == ID_PROP || chunk->id == ID_EMID ||
           chunk->id == ID_MARK || chunk->id == ID_DIAR || chunk->id == ID_DITI ||
           is_property(c, chunk) || is_sound_id(c, chunk) || ff_dsdiff_is_trailer(c, chunk);
}

static int is_frame_id(const DSDIFFDemuxContext *c, const DSDIFFChunk *chunk)
{
    return chunk->id == ID_DSTF;
}

/** Go by the file's size: that of FRM8 is too often wrong. */
static int fits(const DSDIFFDemuxContext *c, const DSDIFFChunk *chunk)
{
    if ((is_property(c, chunk) || chunk->id == ID_FVER) && chunk->size > PROPERTY_SIZE)
        return 0;
    return chunk->size <= (c->file_size == DSDIFF_FAR ? UINT32_MAX : c->file_size - chunk->data);
}

/** Audio, plain or coded, hardly ever has two zero bytes in a row; metadata does. */
static int looks_like_dsd(AVFormatContext *s, int64_t pos)
{
    uint8_t buf[256];
    int64_t end = pos;
    int size = 0;

    if (ff_dsdiff_find_chunk(s, &end, pos + sizeof(buf), ff_dsdiff_is_trailer) >= 0 &&
        ff_dsdiff_hold(s, pos, 0) >= 0)
        size = avio_read(s->pb, buf, end - pos);
    for (int i = 0; i < size - 1; i++)
        if (!AV_RN16(buf + i))
            return 0;
    return size > 0;
}

static int read_channels(AVFormatContext *s)
{
    AVChannelLayout *layout = &s->streams[0]->codecpar->ch_layout;
    const int count = avio_rb16(s->pb);
    uint64_t mask = 0;
    int ret = ff_dsd_check_limit(s, "number of channels", count, DSDIFF_MAX_CHANNELS);

    av_channel_layout_uninit(layout);
    if (ret < 0 || !count || (ret = av_channel_layout_custom_init(layout, count)) < 0)
        return ret;
    for (int i = 0; i < count; i++) {
        enum AVChannel channel = ff_dsdiff_channel(avio_rl32(s->pb));

        layout->u.map[i].id = channel;
        if (channel != AV_CHAN_UNKNOWN)
            mask |= UINT64_C(1) << channel;
    }
    /* Unless each channel has a role of its own, the layout is left open. */
    if (av_popcount64(mask) != count)
        return av_channel_layout_retype(layout, AV_CHANNEL_ORDER_UNSPEC, 0);
    return av_channel_layout_retype(layout, 0, AV_CHANNEL_LAYOUT_RETYPE_FLAG_CANONICAL);
}

static int read_leaf(AVFormatContext *s, const DSDIFFChunk *chunk)
{
    DSDIFFDemuxContext *c = s->priv_data;

    if (!c->streaming) {
        switch (chunk->id) {
        case ID_FS:   c->rate        = avio_rb32(s->pb); return 0;
        case ID_CMPR: c->compression = avio_rl32(s->pb); return 0;
        case ID_LSCO: c->speakers    = avio_rb16(s->pb); return 0;
        case ID_CHNL: return read_channels(s);
        case ID_MANF: ff_dsdiff_read_length(s, chunk); return 0;
        case ID_DSTI:
            c->frames.index_pos  = chunk->data;
            c->frames.index_size = c->file_size == DSDIFF_FAR ? 0 :
                                   chunk->size / DSDIFF_INDEX_ENTRY_SIZE;
            return 0;
        }
    }
    return c->read_tags ? ff_dsdiff_read_metadata(s, chunk) : 0;
}

/**
 * Sound may hold any bytes, so one header in it does not outweigh a size that
 * leads to the next chunk or to the end of the file. A row of chunks does.
 *
 * @return 1 if the chunks from pos on lead there too, 0 if not, or an error
 */
static int leads_past_sound(AVFormatContext *s, int64_t pos, const DSDIFFChunk *sound)
{
    const DSDIFFDemuxContext *c = s->priv_data;
    DSDIFFChunk chunk;
    int ret;

    while ((ret = ff_dsdiff_read_chunk(s, pos, &chunk)) >= 0) {
        if (!ff_dsdiff_is_id(chunk.id) || !fits(c, &chunk))
            return 0;
        if (pos >= sound->next)
            return 1;
        pos = chunk.next;
    }
    return ret == AVERROR_EOF ? pos >= c->file_size : ret;
}

/** @return 1 if what surrounds the sound's end belies its size, 0 if not, or an error */
static int is_sound_size_wrong(AVFormatContext *s, const DSDIFFChunk *sound)
{
    const DSDIFFDemuxContext *c = s->priv_data;
    int64_t pos = sound->next, tail;
    DSDIFFChunk next = { 0 };
    int ret, at_end, well_formed;

    if (!fits(c, sound))
        return 1;
    ret = ff_dsdiff_read_chunk(s, sound->next, &next);
    if (!(at_end = ret == AVERROR_EOF) && ret < 0)
        return ret;
    well_formed = at_end || is_known(c, &next) || (ff_dsdiff_is_id(next.id) && fits(c, &next));

    /* Is it too large? */
    tail = FFMAX(c->sound_start, c->sound_end - (well_formed ? DSDIFF_SCAN_SIZE : TAIL_SIZE));
    ret  = ff_dsdiff_find_chunk(s, &tail, c->sound_end, ff_dsdiff_is_trailer);
    if (at_end || is_known(c, &next))
        return ret > 0 ? leads_past_sound(s, tail, sound) : ret;
    if (ret)
        return ret;

    /* Or too small? What lies outside FRM8 is not audio, unless FRM8 has none at all. */
    if (next.id == ID_DSTF || next.id == ID_DSTC)
        return 1;
    if (FFABS(c->form_end - sound->next) <= 1 &&
        sound->size > (c->is_dst ? DSDIFF_HEADER_SIZE + DSDIFF_FRTE_SIZE : 0))
        return 0;
    if (c->is_dst && (ret = ff_dsdiff_find_chunk(s, &pos, c->file_size, is_frame_id)))
        return ret;
    return !well_formed && looks_like_dsd(s, sound->next);
}

static int measure_sound(AVFormatContext *s, const DSDIFFChunk *sound)
{
    DSDIFFDemuxContext *c = s->priv_data;
    const int is_short = !fits(c, sound) && c->form_end > c->file_size;
    int64_t end = FFMAX(c->sound_start, is_short ? c->file_size - TAIL_SIZE : 0);
    int ret = is_sound_size_wrong(s, sound);

    c->sound_exact = !ret;
    if (ret <= 0 || (ret = ff_dsdiff_find_chunk(s, &end, c->file_size, ff_dsdiff_is_trailer)) < 0)
        return ret;

    /* Both of these are reported when the end is reached. */
    if (!ret && is_short)
        return 0;
    if (!ret && fits(c, sound) && (c->form_end == DSDIFF_FAR || c->form_end <= sound->next)) {
        c->unfinished = 1;
        c->sound_end  = DSDIFF_FAR;
        return 0;
    }

    c->sound_end = end;
    return ff_dsd_damage(s, "Damaged size of the sound chunk: it has %"PRId64" bytes\n",
                         end - c->sound_start);
}

static int open_sound(AVFormatContext *s, const DSDIFFChunk *sound)
{
    DSDIFFDemuxContext *c = s->priv_data;
    DSDIFFChunk first = { 0 };
    int ret = ff_dsdiff_read_chunk(s, sound->data, &first);

    if (ret < 0 && ret != AVERROR_EOF)
        return ret;
    /* The id, CMPR and the content all tell the coding, and the majority is right. */
    c->is_dst = (sound->id == ID_DST) + (c->compression == ID_DST) +
                (first.id == ID_FRTE || first.id == ID_DSTF) > (sound->id == ID_DSD ||
                                                                c->compression == ID_DSD);
    c->sound_start = sound->data;
    c->sound_end   = FFMIN(sound->data + sound->size, DSDIFF_FAR);

    if (c->form_end == DSDIFF_FAR && sound->size >= DSDIFF_OPEN_SOUND) {
        c->sound_end = DSDIFF_FAR;
        return 0;
    }
    if (c->file_size != DSDIFF_FAR) {
        c->unfinished = 0;
        return measure_sound(s, sound);
    }
    c->unfinished = ret >= 0 && !sound->size && !is_known(c, &first) &&
                    (c->form_end == DSDIFF_FAR || c->form_end <= sound->next);
    if (c->unfinished)
        c->sound_end = DSDIFF_FAR;
    return 0;
}

/** Make *pos the next good header after a bad one at *pos, or the end of the file. */
static int resync(AVFormatContext *s, int64_t *pos, int64_t last_good)
{
    const int64_t bad = *pos;
    int ret;

    /* The fault may be the size of the chunk before, if the input can go back there. */
    *pos = ff_dsdiff_hold(s, last_good, 0) >= 0 ? last_good : bad + 1;
    if ((ret = ff_dsdiff_find_chunk(s, pos, DSDIFF_FAR, is_known)) < 0)
        return ret;
    return ff_dsd_damage(s, "Damaged chunk header at or before byte %"PRId64"\n", bad);
}

/** With no sound chunk in the file, the largest stray chunk may be it under a bad id. */
static int adopt_sound(AVFormatContext *s, const DSDIFFChunk *stray)
{
    const DSDIFFDemuxContext *c = s->priv_data;
    int ret;

    if (c->sound_start || !stray->size || c->file_size == DSDIFF_FAR ||
        (c->compression != ID_DST && (c->compression != ID_DSD || !looks_like_dsd(s, stray->data))))
        return 0;
    ret = ff_dsd_damage(s, "No sound chunk; taking the '%s' chunk at byte %"PRId64" for it\n",
                        av_fourcc2str(stray->id), stray->pos);
    return ret < 0 ? ret : open_sound(s, stray);
}

/** Look for FS and CHNL inside other chunks, whose ids or sizes may be damaged. */
static int recover_properties(AVFormatContext *s)
{
    const DSDIFFDemuxContext *c = s->priv_data;
    const AVChannelLayout *layout = &s->streams[0]->codecpar->ch_layout;
    int64_t pos = c->form_start;
    DSDIFFChunk chunk;
    int ret = 0;

    while (ret >= 0 && (!c->rate || !layout->nb_channels) && ff_dsdiff_hold(s, pos, 0) >= 0 &&
           (ret = ff_dsdiff_find_chunk(s, &pos, c->sound_start, is_property)) > 0 &&
           (ret = ff_dsdiff_read_chunk(s, pos++, &chunk)) >= 0 &&
           (ret = read_leaf(s, &chunk)) >= 0)
        ret = ff_dsd_damage(s, "Damaged chunk header before byte %"PRId64"\n", chunk.pos);
    return ret;
}

/** Tell whether a chunk is the sound. One whose header is lost is made up from FRTE. */
static int is_sound(AVFormatContext *s, DSDIFFChunk *chunk)
{
    const DSDIFFDemuxContext *c = s->priv_data;
    DSDIFFChunk first;

    if (c->sound_start)
        return 0;
    if (chunk->id == ID_FRTE)
        *chunk = (DSDIFFChunk){ .id = ID_DST, .data = chunk->pos, .size = DSDIFF_FAR };
    return chunk->id == ID_DSD || chunk->id == ID_DST ||
           (!is_known(c, chunk) && ff_dsdiff_read_chunk(s, chunk->data, &first) >= 0 &&
            first.id == ID_FRTE && first.size == DSDIFF_FRTE_SIZE);
}

/** Read what can be had of a chunk with an impossible size; most state their own lengths. */
static int read_unsized(AVFormatContext *s, DSDIFFChunk *chunk)
{
    const DSDIFFDemuxContext *c = s->priv_data;

    if (chunk->id == ID_EMID || chunk->id == ID_DSTI)
        return 0;
    chunk->size = c->file_size - chunk->data;
    return read_leaf(s, chunk);
}

static int walk_chunks(AVFormatContext *s, int64_t pos, DSDIFFChunk *stray)
{
    DSDIFFDemuxContext *c = s->priv_data;
    int64_t last_good = pos, parent_end = 0;
    DSDIFFChunk chunk;
    int ret = 0;

    while (ret >= 0 && (ret = ff_dsdiff_hold(s, pos, PROPERTY_SIZE)) >= 0 &&
                       (ret = ff_dsdiff_read_chunk(s, pos, &chunk)) >= 0) {
        const int known = is_known(c, &chunk);

        /* After the end of FRM8 only tags are expected, not a second file or padding. */
        if (!known && c->sound_start && pos >= c->form_end)
            return 0;
        if (!known && fits(c, &chunk) && chunk.size > stray->size)
            *stray = chunk;

        if (!known && pos < parent_end && parent_end - pos < DSDIFF_HEADER_SIZE) {
            pos = parent_end; /* slack at the end of PROP or DIIN */
        } else if (is_sound(s, &chunk)) {
            ret = open_sound(s, &chunk);
            if (c->file_size == DSDIFF_FAR || c->sound_end > c->file_size)
                return ret;
            pos       = c->sound_exact ? chunk.next : c->sound_end;
            last_good = c->sound_end;
        } else if (chunk.id == ID_DIIN || (chunk.id == ID_PROP && avio_rl32(s->pb) == ID_SND)) {
            parent_end = chunk.next;
            pos = last_good = avio_tell(s->pb);
        } else if (ff_dsdiff_is_id(chunk.id) && fits(c, &chunk)) {
            if ((ret = ff_dsdiff_hold(s, chunk.data, 0)) >= 0)
                ret = read_leaf(s, &chunk);
            pos       = chunk.next;
            last_good = chunk.data;
        } else if (known && c->sound_start && c->form_end > c->file_size &&
                   chunk.next <= c->form_end) {
            return ff_dsd_damage(s, "The file is short: it ends in the '%s' chunk, after "
                                 "all the audio\n", av_fourcc2str(chunk.id));
        } else {
            if (known && (ret = read_unsized(s, &chunk)) < 0)
                return ret;
            ret       = resync(s, &pos, known ? chunk.data : last_good);
            last_good = pos + 1;
        }
    }
    return ret == AVERROR_EOF ? 0 : ret;
}

int ff_dsdiff_read_chunks(AVFormatContext *s, int64_t pos)
{
    const DSDIFFDemuxContext *c = s->priv_data;
    DSDIFFChunk stray = { 0 };
    int ret = walk_chunks(s, pos, &stray);

    /* A wrong size may have led past the sound. */
    if (ret >= 0 && !c->sound_start && ff_dsdiff_hold(s, pos, 0) >= 0 &&
        (ret = ff_dsdiff_find_chunk(s, &pos, DSDIFF_FAR, is_sound_id)) > 0 &&
        (ret = ff_dsd_damage(s, "Damaged chunk header before byte %"PRId64"\n", pos)) >= 0)
        ret = walk_chunks(s, pos, &stray);
    if (ret < 0 || (ret = adopt_sound(s, &stray)) < 0 || (ret = recover_properties(s)) < 0)
        return ret;

    /* Some taggers leave FRM8 too large, so this need not be damage. */
    if (c->sound_exact && c->form_end != DSDIFF_FAR && c->form_end - 1 > c->file_size)
        av_log(s, AV_LOG_WARNING, "The file is %"PRId64" bytes shorter than it claims, but has "
               "all its audio\n", c->form_end - c->file_size);
    return 0;
}
