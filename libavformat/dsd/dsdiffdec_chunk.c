/*
 * DSDIFF demuxer: reading and finding chunk headers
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

#include "libavutil/intreadwrite.h"
#include "libavformat/avio_internal.h"
#include "dsdiffdec.h"

static void parse_header(DSDIFFChunk *chunk, const uint8_t *header, int64_t pos)
{
    const uint32_t id = AV_RL32(header);

    chunk->id   = id == MKTAG('i','d','3',' ') ? ID_ID3 : id;
    chunk->pos  = pos;
    chunk->data = pos + DSDIFF_HEADER_SIZE;
    chunk->size = FFMIN(AV_RB64(header + 4), DSDIFF_FAR);
    chunk->next = chunk->data + FFALIGN(chunk->size, 2);
}

int ff_dsdiff_hold(AVFormatContext *s, int64_t pos, int size)
{
    const DSDIFFDemuxContext *c = s->priv_data;
    int64_t ret;

    if (pos > c->file_size)
        return AVERROR_EOF;
    if ((ret = avio_seek(s->pb, pos, SEEK_SET)) < 0)
        return s->pb->error < 0 ? s->pb->error : ret;
    return ffio_ensure_seekback(s->pb, size);
}

/** @return the number of bytes read, fewer than size at the end of the file */
static int peek(AVFormatContext *s, int64_t pos, uint8_t *buf, int size)
{
    int ret = ff_dsdiff_hold(s, pos, size);

    if (ret >= 0)
        ret = avio_read(s->pb, buf, size);
    if (ret < size && s->pb->error < 0)
        return s->pb->error;
    return ret == AVERROR_EOF ? 0 : ret;
}

int ff_dsdiff_read_chunk(AVFormatContext *s, int64_t pos, DSDIFFChunk *chunk)
{
    uint8_t header[DSDIFF_HEADER_SIZE];
    int ret = peek(s, pos, header, sizeof(header));

    if (ret < DSDIFF_HEADER_SIZE)
        return ret < 0 ? ret : AVERROR_EOF;
    parse_header(chunk, header, pos);
    return 0;
}

int ff_dsdiff_find_chunk(AVFormatContext *s, int64_t *pos, int64_t end,
                         int (*test)(const DSDIFFDemuxContext *c, const DSDIFFChunk *chunk))
{
    uint8_t buf[DSDIFF_SCAN_SIZE];

    while (*pos < end) {
        int size = peek(s, *pos, buf, sizeof(buf)), i;

        if (size < 0)
            return size;
        for (i = 0; i <= size - DSDIFF_HEADER_SIZE && *pos + i < end; i++) {
            DSDIFFChunk chunk;

            /* An id and 16 zero bits: chance gives them once in 2^48 bytes. */
            if (AV_RN16(buf + i + 4) || !buf[i])
                continue;
            parse_header(&chunk, buf + i, *pos + i);
            if (test(s->priv_data, &chunk)) {
                *pos += i;
                return 1;
            }
        }
        if (size < sizeof(buf)) {
            *pos = FFMIN(*pos + size, end);
            return 0;
        }
        *pos += i;
    }
    *pos = end;
    return 0;
}

int ff_dsdiff_is_id(uint32_t id)
{
    for (int i = 0; i < 4; i++, id >>= 8)
        if ((id & 0xFF) < ' ' || (id & 0xFF) > '~')
            return 0;
    return 1;
}

int ff_dsdiff_is_trailer(const DSDIFFDemuxContext *c, const DSDIFFChunk *chunk)
{
    return chunk->id == ID_DSTI || chunk->id == ID_DIIN || chunk->id == ID_COMT ||
           chunk->id == ID_MANF || chunk->id == ID_ID3;
}

/** Half a header is enough to show that the chunk before it ends there. */
static int is_boundary(const DSDIFFDemuxContext *c, const DSDIFFChunk *chunk)
{
    return chunk->id == ID_DSTF || chunk->id == ID_DSTC || ff_dsdiff_is_trailer(c, chunk) ||
           ff_dsdiff_is_frame_size(c, chunk->size) ||
           (ff_dsdiff_is_id(chunk->id) && chunk->size <= UINT32_MAX);
}

int ff_dsdiff_read_payload(AVFormatContext *s, AVPacket *pkt, int64_t pos, int size)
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

int ff_dsdiff_read_crc(AVFormatContext *s, DSDIFFSpan *span, const DSDIFFChunk *chunk)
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

int ff_dsdiff_ends_well(AVFormatContext *s, DSDIFFSpan *span)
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
    if (ff_dsdiff_read_crc(s, span, &next) || ff_dsdiff_is_frame(c, &next) ||
        ff_dsdiff_is_trailer(c, &next) || is_last)
        return 1;
    return is_boundary(c, &next) && (data_end < c->sound_end || span->chunk.pos >= c->sound_end);
}

int ff_dsdiff_read_span(AVFormatContext *s, DSDIFFSpan *span, int64_t pos, AVPacket *pkt)
{
    const DSDIFFDemuxContext *c = s->priv_data;
    const DSDIFFChunk *chunk = &span->chunk;
    int ret = ff_dsdiff_hold(s, pos, c->frames.max_size + 3 * CRC_CHUNK_SIZE + DSDIFF_SCAN_SIZE);

    *span = (DSDIFFSpan){ .type = SPAN_DAMAGED, .frames = 1 };
    if (ret < 0 || (ret = ff_dsdiff_read_chunk(s, pos, &span->chunk)) < 0)
        return ret;
    /* Frames that go on past the stated end of the sound still belong to it. */
    if (!ff_dsdiff_is_frame(c, chunk))
        return pos >= c->sound_end || ff_dsdiff_is_trailer(c, chunk) ? AVERROR_EOF : 0;

    if (pkt && (ret = ff_dsdiff_read_payload(s, pkt, chunk->data, chunk->size)) < 0)
        return ret;
    if (pkt && pkt->size & 1 && chunk->data + chunk->size != c->sound_end)
        span->pad = avio_r8(s->pb);
    if ((ret = ff_dsdiff_ends_well(s, span)) > 0)
        span->type = SPAN_FRAME;
    return FFMIN(ret, 0);
}
