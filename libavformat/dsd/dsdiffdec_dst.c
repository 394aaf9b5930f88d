/*
 * DSDIFF demuxer: DST frames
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
 * Frames carry no number, so their times come from counting. Where chunk
 * headers are damaged, the reader finds the next good one and works out how
 * many frames lay between: from the index, else from the total in FRTE, else
 * from the mean size of a frame.
 */

#include <inttypes.h>

#include "libavutil/intreadwrite.h"
#include "libavcodec/defs.h"
#include "libavcodec/dst/packet.h"
#include "libavformat/demux.h"
#include "dsdiffdec.h"

#define CRC_CHUNK_SIZE (DSDIFF_HEADER_SIZE + DSDIFF_CRC_SIZE)
#define MIN_CHUNK_SIZE (DSDIFF_HEADER_SIZE + 2)

/* Bounds the time that a file of nothing but false headers can take. */
#define MAX_DAMAGES 4096

enum SpanType {
    SPAN_FRAME,   ///< a frame and its checksum, if any
    SPAN_FOREIGN, ///< a well-formed chunk of an unknown kind
    SPAN_DAMAGED, ///< anything else, up to the next good header
};

typedef struct Span {
    enum SpanType type;
    DSDIFFChunk   chunk;  ///< what stands at its start
    int64_t       end;
    int64_t       frames; ///< how many it holds; at first an estimate
    int           pad;    ///< the pad byte of a frame that has been read
    DSTPacketInfo info;
} Span;

static int is_frame_size(const DSDIFFDemuxContext *c, int64_t size)
{
    return size >= 1 && size <= c->frames.max_size;
}

static int is_frame(const DSDIFFDemuxContext *c, const DSDIFFChunk *chunk)
{
    return chunk->id == ID_DSTF && is_frame_size(c, chunk->size);
}

static int is_restart(const DSDIFFDemuxContext *c, const DSDIFFChunk *chunk)
{
    return is_frame(c, chunk) || ff_dsdiff_is_trailer(c, chunk);
}

/** Half a header is enough to show that the chunk before it ends there. */
static int is_boundary(const DSDIFFDemuxContext *c, const DSDIFFChunk *chunk)
{
    return chunk->id == ID_DSTF || chunk->id == ID_DSTC || ff_dsdiff_is_trailer(c, chunk) ||
           is_frame_size(c, chunk->size) ||
           (ff_dsdiff_is_id(chunk->id) && chunk->size <= UINT32_MAX);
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

static int read_payload(AVFormatContext *s, AVPacket *pkt, int64_t pos, int size)
{
    int ret = ff_dsdiff_hold(s, pos, size);

    av_packet_unref(pkt);
    if (ret >= 0)
        ret = av_get_packet(s->pb, pkt, size);
    if (ret == size)
        return 0;
    av_packet_unref(pkt);
    return ret < 0 && ret != AVERROR_EOF ? ret : 0;
}

/** Take in the checksum at the end of a span, if there is one. */
static int read_crc(AVFormatContext *s, Span *span, const DSDIFFChunk *chunk)
{
    uint8_t crc[DSDIFF_CRC_SIZE];

    if (chunk->id != ID_DSTC || chunk->size != DSDIFF_CRC_SIZE)
        return 0;
    if (avio_read(s->pb, crc, sizeof(crc)) == sizeof(crc)) {
        span->info.has_crc = 1;
        span->info.crc     = AV_RB32(crc);
        span->end          = chunk->next;
    }
    return 1;
}

/** @return 1 if the span's chunk is followed by another or by the end, 0 if not */
static int ends_well(AVFormatContext *s, Span *span)
{
    const DSDIFFDemuxContext *c = s->priv_data;
    const int64_t data_end = span->chunk.data + span->chunk.size;
    const int is_last      = data_end == c->sound_end || span->chunk.next == c->sound_end;
    DSDIFFChunk next;
    int ret;

    span->end = span->chunk.next;
    ret = ff_dsdiff_read_chunk(s, span->end, &next);
    if (ret == AVERROR_EOF) {
        if (c->sound_exact)
            return is_last;
        /* The file may be cut short: is the data all there? */
        if ((ret = ff_dsdiff_hold(s, data_end - 1, 1)) < 0)
            return ret == AVERROR_EOF ? 0 : ret;
        avio_r8(s->pb);
        return !s->pb->eof_reached;
    }
    if (ret < 0)
        return ret;
    if (read_crc(s, span, &next) || is_restart(c, &next) || is_last)
        return 1;
    return is_boundary(c, &next) && (data_end < c->sound_end || span->chunk.pos >= c->sound_end);
}

static int64_t estimate_frames(const DSDIFFDemuxContext *c, const Span *span, int64_t number)
{
    const DSDIFFFrames *f = &c->frames;
    const int64_t size = span->end - span->chunk.pos;
    const int named    = span->chunk.id == ID_DSTF;
    int64_t mean = f->full_size / 2;

    if (size <= CRC_CHUNK_SIZE)
        return named;
    if (named && !is_frame_size(c, span->chunk.size) &&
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
 * Find out what lies at pos, where frame number is expected.
 *
 * @param pkt if not NULL, gets the data that the header there claims, if it can
 * @return 0, AVERROR_EOF at the end of the sound, or an error
 */
static int read_span(AVFormatContext *s, Span *span, int64_t pos, int64_t number, AVPacket *pkt)
{
    const DSDIFFDemuxContext *c = s->priv_data;
    const DSDIFFChunk *chunk = &span->chunk;
    const int64_t limit = pos < c->sound_end ? c->sound_end : DSDIFF_FAR;
    int ret;

    *span = (Span){ .type = SPAN_FRAME, .frames = 1 };
    ret = ff_dsdiff_hold(s, pos, c->frames.max_size + 3 * CRC_CHUNK_SIZE + DSDIFF_SCAN_SIZE);
    if (ret < 0 || (ret = ff_dsdiff_read_chunk(s, pos, &span->chunk)) < 0)
        return ret;
    /* Frames that go on past the stated end of the sound still belong to it. */
    if (!is_frame(c, chunk) && (pos >= c->sound_end || ff_dsdiff_is_trailer(c, chunk)))
        return AVERROR_EOF;

    if (is_frame(c, chunk)) {
        if (pkt && (ret = read_payload(s, pkt, chunk->data, chunk->size)) < 0)
            return ret;
        if (pkt && pkt->size & 1 && chunk->data + chunk->size != c->sound_end)
            span->pad = avio_r8(s->pb);
        if ((ret = ends_well(s, span)))
            return FFMIN(ret, 0);
    } else if (chunk->id == ID_DSTC && chunk->size != DSDIFF_CRC_SIZE) {
        *span = (Span){ .type = SPAN_DAMAGED, .chunk = *chunk, .end = pos + CRC_CHUNK_SIZE };
        return 0;
    } else if (chunk->size <= c->frames.max_size && chunk->id != ID_DSTF) {
        if ((ret = ends_well(s, span)) < 0)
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
        *span = (Span){ .type = SPAN_FOREIGN, .chunk = *chunk, .end = chunk->next };
        return 0;
    }

    span->type = SPAN_DAMAGED;
    span->end  = pos + 1;
    if ((ret = ff_dsdiff_find_chunk(s, &span->end, limit, is_restart)) < 0)
        return ret;
    if (ret || span->end == limit)
        span->frames = estimate_frames(c, span, number);
    else if (!is_frame(c, chunk) || chunk->next > span->end)
        return AVERROR_EOF;
    return 0;
}

/** Walk the whole sound once, to hold the estimates against the total in FRTE. */
static int survey(AVFormatContext *s)
{
    DSDIFFFrames *f = &((DSDIFFDemuxContext *)s->priv_data)->frames;
    Span span = { .end = f->first }, worst = { .type = SPAN_FRAME };
    int64_t number = 0;
    int damages = 0, ret;

    f->surveyed = 1;
    while ((ret = read_span(s, &span, span.end, number, NULL)) >= 0) {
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
static int count_frames(AVFormatContext *s, Span *span)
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
static int salvage(AVFormatContext *s, Span *span, AVPacket *pkt)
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
        if (read_crc(s, span, &last) || last.pos == chunk->next)
            room -= CRC_CHUNK_SIZE;
    }
    av_packet_unref(pkt);
    if (is_frame_size(c, chunk->size) && FFALIGN(room, 2) == FFALIGN(chunk->size, 2))
        return room < chunk->size ? 0 : read_payload(s, pkt, chunk->data, chunk->size);

    /* A size that looks right but is not may also mean that bytes are missing. */
    if (chunk->id != ID_DSTF || !is_frame_size(c, room - 1) ||
        (is_frame_size(c, chunk->size) && !c->sound_exact && !span->info.has_crc))
        return 0;
    if ((ret = read_payload(s, pkt, chunk->data, room)) < 0)
        return ret;
    /* A last zero may be the pad byte; a coded frame reads the same without it. */
    if (pkt->size && !pkt->data[pkt->size - 1])
        av_shrink_packet(pkt, pkt->size - 1);
    return 0;
}

/** A pad byte that is not zero may be the last byte of a frame whose size is one short. */
static int check_pad(AVFormatContext *s, const Span *span, AVPacket *pkt)
{
    DSDIFFFrames *f = &((DSDIFFDemuxContext *)s->priv_data)->frames;
    int size = 0, ret;
    int indexed = ff_dsdiff_index_entry(s, f->number, &size) == span->chunk.pos;

    if (indexed ? size == pkt->size : f->bad_pad)
        return 0;
    f->bad_pad = 1;
    ret = ff_dsdiff_damage(s, "Damaged size or pad byte of the frame at %.3f s\n",
                           f->number / (double)DST_FRAME_RATE);
    return ret < 0 || !indexed ? ret : read_payload(s, pkt, span->chunk.data, size);
}

static int mend_span(AVFormatContext *s, Span *span, AVPacket *pkt)
{
    DSDIFFFrames *f = &((DSDIFFDemuxContext *)s->priv_data)->frames;
    const double time = f->number / (double)DST_FRAME_RATE;
    int ret = count_frames(s, span);

    if (ret < 0 || span->type != SPAN_DAMAGED)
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
    return ff_dsdiff_damage(s, "Damaged chunk header at %.3f s, between bytes %"PRId64" and "
                            "%"PRId64"; frames lost: %"PRId64"\n", time, span->chunk.pos,
                            span->end, span->frames - !!pkt->size);
}

static int finish_packet(AVFormatContext *s, Span *span, AVPacket *pkt)
{
    const DSDIFFFrames *f = &((DSDIFFDemuxContext *)s->priv_data)->frames;
    int ret;

    if (!pkt->size) {
        av_packet_unref(pkt);
        if ((ret = av_new_packet(pkt, 1)) < 0)
            return ret;
        pkt->data[0]       = DSDIFF_LOST_FRAME;
        pkt->flags        |= AV_PKT_FLAG_CORRUPT;
        span->info.has_crc = 0;
    }
    pkt->flags   |= AV_PKT_FLAG_KEY;
    pkt->pos      = span->chunk.pos;
    pkt->pts      = pkt->dts = f->number * f->duration;
    pkt->duration = f->duration;

    span->info.explode = !!(s->error_recognition & AV_EF_EXPLODE);
    return ff_dst_packet_set_info(pkt, &span->info);
}

int ff_dsdiff_read_frame(AVFormatContext *s, AVPacket *pkt)
{
    DSDIFFDemuxContext *c = s->priv_data;
    DSDIFFFrames *f = &c->frames;
    Span span = { .chunk.pos = -1 };
    int ret;

    while (!f->lost) {
        if ((ret = read_span(s, &span, f->pos, f->number, pkt)) < 0)
            return ret;
        if (span.type != SPAN_FRAME)
            ret = mend_span(s, &span, pkt);
        else if (pkt && span.pad)
            ret = check_pad(s, &span, pkt);
        if (ret < 0)
            return ret;

        /* A place to come back to for every second; seeking works without, too. */
        if (span.type == SPAN_FRAME && !(f->number % DST_FRAME_RATE) &&
            c->file_size != DSDIFF_FAR) {
            ff_reduce_index(s, 0);
            av_add_index_entry(s->streams[0], f->pos, f->number * f->duration, 0, 0,
                               AVINDEX_KEYFRAME);
        }
        f->pos  = span.end;
        f->lost = span.frames;
    }

    ret = pkt ? finish_packet(s, &span, pkt) : 0;
    f->lost--;
    f->number++;
    return ret;
}

static void resume_at(DSDIFFFrames *f, int64_t pos, int64_t number)
{
    f->pos     = pos;
    f->number  = number;
    f->lost    = 0;
    f->damages = 0;
}

int ff_dsdiff_seek_frame(AVFormatContext *s, int64_t number)
{
    DSDIFFFrames *f = &((DSDIFFDemuxContext *)s->priv_data)->frames;
    const AVIndexEntry *passed;
    DSDIFFChunk chunk;
    int size, ret = 0;
    int64_t pos = ff_dsdiff_index_entry(s, number, &size);

    if (pos && ff_dsdiff_read_chunk(s, pos, &chunk) >= 0 &&
        chunk.id == ID_DSTF && chunk.size == size) {
        resume_at(f, pos, number);
        return 0;
    }

    passed = avformat_index_get_entry_from_timestamp(s->streams[0], number * f->duration,
                                                     AVSEEK_FLAG_BACKWARD);
    if (passed && (number < f->number || passed->timestamp > f->number * f->duration)) {
        resume_at(f, passed->pos, passed->timestamp / f->duration);
    } else if (number < f->number) {
        if ((ret = ff_dsdiff_hold(s, f->first, 0)) < 0)
            return ret;
        resume_at(f, f->first, 0);
    }
    while (ret >= 0 && f->number < number)
        ret = ff_dsdiff_read_frame(s, NULL);
    return ret;
}

static int read_frame_count(AVFormatContext *s)
{
    DSDIFFDemuxContext *c = s->priv_data;
    DSDIFFFrames *f = &c->frames;
    DSDIFFChunk chunk;
    int ret = ff_dsdiff_read_chunk(s, c->sound_start, &chunk);

    f->first = c->sound_start;
    if (ret < 0 || c->sound_start == c->sound_end)
        return ret == AVERROR_EOF ? 0 : ret;
    if (chunk.id == ID_DSTF || (chunk.id != ID_FRTE && chunk.size != DSDIFF_FRTE_SIZE))
        return 0;

    f->first    = chunk.data + DSDIFF_FRTE_SIZE;
    f->declared = avio_rb32(s->pb);
    if (c->sound_end == DSDIFF_FAR || f->declared > (c->sound_end - f->first) / MIN_CHUNK_SIZE)
        f->declared = 0;
    return 0;
}

int ff_dsdiff_open_frames(AVFormatContext *s)
{
    DSDIFFDemuxContext *c = s->priv_data;
    DSDIFFFrames *f = &c->frames;
    AVStream *st = s->streams[0];
    AVCodecParameters *par = st->codecpar;
    int64_t total, largest_chunk;
    int ret;

    if ((f->duration = ff_dst_frame_bytes(s, par->sample_rate, par->ch_layout.nb_channels)) < 0)
        return AVERROR_INVALIDDATA;
    f->full_size    = f->duration * par->ch_layout.nb_channels + 1;
    f->max_size     = f->full_size + DSDIFF_FRAME_EXCESS;
    par->frame_size = f->duration;
    if ((ret = read_frame_count(s)) < 0)
        return ret;
    resume_at(f, f->first, 0);

    /* Count the frames only if there is a reason to doubt FRTE. */
    total         = f->declared;
    largest_chunk = DSDIFF_HEADER_SIZE + f->full_size + 1 + CRC_CHUNK_SIZE;
    if (c->file_size != DSDIFF_FAR &&
        (!c->sound_exact || (f->index_size && f->index_size != total) ||
         total * largest_chunk < c->sound_end - f->first)) {
        while ((ret = ff_dsdiff_read_frame(s, NULL)) >= 0)
            ;
        if (ret != AVERROR_EOF && ret != AVERROR_INVALIDDATA)
            return ret;
        total = f->number;
        resume_at(f, f->first, 0);
    }

    if (total || c->file_size != DSDIFF_FAR) {
        st->nb_frames = total;
        st->duration  = total * f->duration;
    }
    if (total && c->sound_end != DSDIFF_FAR)
        par->bit_rate = av_rescale(FFMIN(c->sound_end, c->file_size) - f->first,
                                   8 * DST_FRAME_RATE, total);
    return 0;
}
