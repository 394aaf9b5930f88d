/*
 * DSDIFF demuxer: recovery from damage among DST frames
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
 * Where chunk headers are damaged, this finds the next good one and works out
 * how many frames lay between: from the index, else from the total in FRTE,
 * else from the mean size of a frame.
 */

#include <inttypes.h>

#include "libavutil/intreadwrite.h"
#include "dsdiffdec.h"

/* Bounds the time that a file of nothing but false headers can take. */
#define MAX_DAMAGES 4096

static int is_restart(const DSDIFFDemuxContext *c, const DSDIFFChunk *chunk)
{
    return ff_dsdiff_is_frame(c, chunk) || ff_dsdiff_is_trailer(c, chunk);
}

/** Tell whether an id that should not be in the sound is most likely DSTF gone bad. */
static int was_frame_id(uint32_t id)
{
    int matches = 0;

    for (int shift = 0; shift < 32; shift += 8)
        matches += !((id ^ ID_DSTF) >> shift & 0xFF);
    return !ff_dsdiff_is_id(id) || matches >= 3;
}

/** Tell whether a chunk's data begins as a frame does: coded, or else of the full size. */
static int may_hold_frame(AVFormatContext *s, const DSDIFFChunk *chunk)
{
    const DSDIFFDemuxContext *c = s->priv_data;

    return chunk->size == c->frames.full_size ||
           (ff_dsdiff_hold(s, chunk->data, 1) >= 0 && avio_r8(s->pb) & 0x80);
}

static int64_t estimate_frames(const DSDIFFDemuxContext *c, const DSDIFFSpan *span, int64_t number)
{
    const DSDIFFFrames *f = &c->frames;
    const int64_t size = span->end - span->chunk.pos;
    const int named    = span->chunk.id == ID_DSTF;
    int64_t mean = f->full_size / 2;

    if (size <= CRC_CHUNK_SIZE)
        return named;
    if (named && !ff_dsdiff_is_frame_size(c, span->chunk.size) &&
        size <= DSDIFF_HEADER_SIZE + f->full_size + 1 + CRC_CHUNK_SIZE)
        return 1;

    if (f->declared)
        mean = (c->sound_end - f->first) / f->declared;
    else if (number)
        mean = (span->chunk.pos - f->first) / number;
    mean = FFMAX(mean, MIN_CHUNK_SIZE);
    return FFMAX((size + mean / 2) / mean, named);
}

/**
 * Find the kind and the end of a span that is no intact frame.
 *
 * @param number of the frame that is expected there
 * @return 0, AVERROR_EOF at the end of the sound, or an error
 */
static int classify(AVFormatContext *s, DSDIFFSpan *span, int64_t number)
{
    const DSDIFFDemuxContext *c = s->priv_data;
    const DSDIFFChunk *chunk = &span->chunk;
    const int64_t pos   = chunk->pos;
    const int64_t limit = pos < c->sound_end ? c->sound_end : DSDIFF_FAR;
    int ret;

    if (chunk->id == ID_DSTC && chunk->size != DSDIFF_CRC_SIZE) {
        *span = (DSDIFFSpan){ .type = SPAN_DAMAGED, .chunk = *chunk, .end = pos + CRC_CHUNK_SIZE };
        return 0;
    } else if (chunk->size <= c->frames.max_size && chunk->id != ID_DSTF) {
        if ((ret = ff_dsdiff_ends_well(s, span)) < 0)
            return ret;
        if (ret) {
            int was_frame = chunk->size > DSDIFF_CRC_SIZE &&
                            (span->info.has_crc || !ff_dsdiff_is_id(chunk->id) ||
                             (was_frame_id(chunk->id) && may_hold_frame(s, chunk)));

            span->type   = was_frame || !ff_dsdiff_is_id(chunk->id) ? SPAN_DAMAGED : SPAN_FOREIGN;
            span->frames = was_frame;
            return 0;
        }
    } else if (!was_frame_id(chunk->id) && chunk->next <= FFMIN(c->sound_end, UINT32_MAX + pos)) {
        *span = (DSDIFFSpan){ .type = SPAN_FOREIGN, .chunk = *chunk, .end = chunk->next };
        return 0;
    }

    span->end = pos + 1;
    if ((ret = ff_dsdiff_find_chunk(s, &span->end, limit, is_restart)) < 0)
        return ret;
    if (ret || span->end == limit)
        span->frames = estimate_frames(c, span, number);
    else if (!ff_dsdiff_is_frame(c, chunk) || chunk->next > span->end)
        return AVERROR_EOF;
    return 0;
}

/** Walk the whole sound once, to hold the estimates against the total in FRTE. */
static int survey(AVFormatContext *s)
{
    DSDIFFFrames *f = &((DSDIFFDemuxContext *)s->priv_data)->frames;
    DSDIFFSpan span = { .end = f->first }, worst = { .type = SPAN_FRAME };
    int64_t number = 0;
    int damages = 0, ret;

    f->surveyed = 1;
    while ((ret = ff_dsdiff_read_span(s, &span, span.end, NULL)) >= 0 &&
           (span.type == SPAN_FRAME || (ret = classify(s, &span, number)) >= 0)) {
        number  += span.frames;
        damages += span.type == SPAN_DAMAGED;
        if (damages > MAX_DAMAGES)
            return 0;
        if (span.type > worst.type ||
            (span.type == worst.type && span.end - span.chunk.pos > worst.end - worst.chunk.pos))
            worst = span;
    }
    if (worst.type == SPAN_DAMAGED || f->declared == number + 1) {
        f->surplus     = f->declared - number;
        f->surplus_pos = worst.chunk.pos;
    }
    return ret == AVERROR_EOF ? 0 : ret;
}

/** Replace the estimate of a span's frames by their number, if the file tells it. */
static int count_frames(AVFormatContext *s, DSDIFFSpan *span)
{
    DSDIFFDemuxContext *c = s->priv_data;
    DSDIFFFrames *f = &c->frames;
    int64_t before_end = ff_dsdiff_index_count(s, span->end);
    int ret;

    if (before_end >= 0) {
        span->frames = before_end - f->number;
    } else if (f->declared && c->sound_end <= c->file_size && c->file_size != DSDIFF_FAR) {
        if (!f->surveyed && (ret = survey(s)) < 0)
            return ret;
        if (span->chunk.pos == f->surplus_pos)
            span->frames = FFMAX(span->frames + f->surplus, span->chunk.id == ID_DSTF);
    }
    span->frames = av_clip64(span->frames, 0, 1 + (span->end - span->chunk.pos) / MIN_CHUNK_SIZE);
    if (span->frames)
        span->type = SPAN_DAMAGED;
    return 0;
}

/** Leave in pkt the first frame of a damaged span, or nothing if that is in doubt. */
static int salvage(AVFormatContext *s, DSDIFFSpan *span, AVPacket *pkt)
{
    const DSDIFFDemuxContext *c = s->priv_data;
    const DSDIFFChunk *chunk = &span->chunk;
    int64_t room = span->end - chunk->data;
    DSDIFFChunk last;
    int ret;

    if (span->frames > 1 || room > c->frames.max_size + 1 + CRC_CHUNK_SIZE) {
        /* The next header is gone. A blank sector would have taken this frame's end too. */
        uint32_t tail = pkt->size >= 4 ? AV_RN32(pkt->data + pkt->size - 4) : 0;

        if (!tail || tail == UINT32_MAX || chunk->next > span->end || span->frames == 1)
            av_packet_unref(pkt);
        return 0;
    }

    if (room > CRC_CHUNK_SIZE) {
        if ((ret = ff_dsdiff_read_chunk(s, span->end - CRC_CHUNK_SIZE, &last)) < 0)
            return ret;
        if (ff_dsdiff_read_crc(s, span, &last) || last.pos == chunk->next)
            room -= CRC_CHUNK_SIZE;
    }
    av_packet_unref(pkt);
    if (ff_dsdiff_is_frame_size(c, chunk->size) && FFALIGN(room, 2) == FFALIGN(chunk->size, 2))
        return room < chunk->size ? 0 : ff_dsdiff_read_payload(s, pkt, chunk->data, chunk->size);

    /* A size that looks right but is not may also mean that bytes are missing. */
    if (chunk->id != ID_DSTF || !ff_dsdiff_is_frame_size(c, room - 1) ||
        (ff_dsdiff_is_frame_size(c, chunk->size) && !c->sound_exact && !span->info.has_crc))
        return 0;
    if ((ret = ff_dsdiff_read_payload(s, pkt, chunk->data, room)) < 0)
        return ret;
    /* A last zero may be the pad byte; a coded frame reads the same without it. */
    if (pkt->size && !pkt->data[pkt->size - 1])
        av_shrink_packet(pkt, pkt->size - 1);
    return 0;
}

/** A pad byte that is not zero may be the last byte of a frame whose size is one short. */
static int check_pad(AVFormatContext *s, const DSDIFFSpan *span, AVPacket *pkt)
{
    DSDIFFFrames *f = &((DSDIFFDemuxContext *)s->priv_data)->frames;
    int size = 0, ret;
    int indexed = ff_dsdiff_index_entry(s, f->number, &size) == span->chunk.pos;

    if (indexed ? size == pkt->size : f->bad_pad)
        return 0;
    f->bad_pad = 1;
    ret = ff_dsd_damage(s, "Damaged size or pad byte of the frame at %.3f s\n",
                        f->number / (double)DST_FRAME_RATE);
    return ret < 0 || !indexed ? ret : ff_dsdiff_read_payload(s, pkt, span->chunk.data, size);
}

int ff_dsdiff_recover(AVFormatContext *s, DSDIFFSpan *span, AVPacket *pkt)
{
    DSDIFFFrames *f = &((DSDIFFDemuxContext *)s->priv_data)->frames;
    const double time = f->number / (double)DST_FRAME_RATE;
    int ret;

    if (span->type == SPAN_FRAME)
        return check_pad(s, span, pkt);
    if ((ret = classify(s, span, f->number)) < 0 || (ret = count_frames(s, span)) < 0 ||
        span->type != SPAN_DAMAGED)
        return ret;
    if (++f->damages > MAX_DAMAGES) {
        av_log(s, AV_LOG_ERROR, "The number of damaged places exceeds the limit of %d; "
               "recovered %.3f s of audio\n", MAX_DAMAGES, time);
        return AVERROR_INVALIDDATA;
    }
    if (!pkt)
        return 0;
    if (!span->frames)
        av_packet_unref(pkt);
    else if ((ret = salvage(s, span, pkt)) < 0)
        return ret;
    return ff_dsd_damage(s, "Damaged chunk header at %.3f s, between bytes %"PRId64" and "
                         "%"PRId64"; frames lost: %"PRId64"\n", time, span->chunk.pos,
                         span->end, span->frames - !!pkt->size);
}
