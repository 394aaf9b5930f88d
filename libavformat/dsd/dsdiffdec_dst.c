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
 * Frames carry no number, so their times come from counting.
 */

#include "libavcodec/defs.h"
#include "libavcodec/dst/packet.h"
#include "libavcodec/dst/trim.h"
#include "libavformat/demux.h"
#include "dsdiffdec.h"

void ff_dsdiff_read_length(AVFormatContext *s, const DSDIFFChunk *chunk)
{
    DSDIFFFrames *f = &((DSDIFFDemuxContext *)s->priv_data)->frames;
    uint8_t data[DSDIFF_LENGTH_SIZE];

    if (chunk->id == ID_MANF && chunk->size == sizeof(data) &&
        avio_read(s->pb, data, sizeof(data)) == sizeof(data) && AV_RL32(data) == DSDIFF_MAKER)
        f->length = AV_RB64(data + 4) / 8;
}

/** Where the header could not be read past the sound, any frame may prove to be the last. */
static void look_for_length(AVFormatContext *s)
{
    const DSDIFFDemuxContext *c = s->priv_data;
    DSDIFFChunk next;

    if ((c->file_size == DSDIFF_FAR || c->sound_end == DSDIFF_FAR) &&
        ff_dsdiff_hold(s, c->frames.pos, DSDIFF_HEADER_SIZE + DSDIFF_LENGTH_SIZE) >= 0 &&
        ff_dsdiff_read_chunk(s, c->frames.pos, &next) >= 0)
        ff_dsdiff_read_length(s, &next);
}

/** The samples of silence at the end, if there are so many frames; 0 if that is not the last. */
static int filling(const DSDIFFFrames *f, int64_t frames)
{
    const int64_t surplus = frames * f->duration - f->length;

    return surplus > 0 && surplus < f->duration ? surplus : 0;
}

static int finish_packet(AVFormatContext *s, DSDIFFSpan *span, AVPacket *pkt)
{
    const DSDIFFFrames *f = &((DSDIFFDemuxContext *)s->priv_data)->frames;
    const DSDTrim trim = { .end = filling(f, f->number + 1) };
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
    pkt->duration = f->duration - trim.end;
    if ((ret = ff_dsd_trim_set(pkt, trim)) < 0)
        return ret;

    span->info.explode = !!(s->error_recognition & AV_EF_EXPLODE);
    return ff_dst_packet_set_info(pkt, &span->info);
}

int ff_dsdiff_read_frame(AVFormatContext *s, AVPacket *pkt)
{
    DSDIFFDemuxContext *c = s->priv_data;
    DSDIFFFrames *f = &c->frames;
    DSDIFFSpan span = { .chunk.pos = -1 };
    int ret;

    while (!f->lost) {
        ret = ff_dsdiff_read_span(s, &span, f->pos, pkt);
        if (ret >= 0 && (span.type != SPAN_FRAME || span.pad))
            ret = ff_dsdiff_recover(s, &span, pkt);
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
        look_for_length(s);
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

    if (f->length && !filling(f, total)) {
        av_log(s, AV_LOG_WARNING, "The stated length does not fit the frames and is ignored\n");
        f->length = 0;
    }
    if (total || c->file_size != DSDIFF_FAR) {
        st->nb_frames = total;
        st->duration  = total * f->duration - filling(f, total);
    }
    if (total && c->sound_end != DSDIFF_FAR)
        par->bit_rate = av_rescale(FFMIN(c->sound_end, c->file_size) - f->first,
                                   8 * DST_FRAME_RATE, total);
    return 0;
}
