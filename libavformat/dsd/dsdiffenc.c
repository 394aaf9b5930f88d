/*
 * DSDIFF muxer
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
 * A file has its index and metadata after the sound, where taggers expect them.
 * On a pipe the sound has no known end, so the metadata goes first.
 */

#include "libavutil/avstring.h"
#include "libavutil/mem.h"
#include "libavcodec/dst/packet.h"
#include "libavcodec/dst/trim.h"
#include "libavformat/avio_internal.h"
#include "libavformat/mux.h"
#include "align.h"
#include "dsdiff.h"
#include "dsdiffenc.h"
#include "output.h"

#define FORMAT_VERSION 0x01050000
#define MAX_FRAMES     (1 << 27)  ///< 20 days
#define MAX_HELD_SIZE  (16 << 20) ///< sound that may wait for the pictures on a pipe
#define HAS_CRC        (1U << 31) ///< in frame_sizes

typedef struct DSDIFFMuxContext {
    DSDMuxContext common;
    int           dst;         ///< the option; after init, the coding in use
    int           frame_samples;
    int           max_frame_size;
    DSTAligner    aligner;
    int64_t       length;      ///< of the DST frames so far, in samples and without filling

    AVIOContext  *held;        ///< the sound so far, while the header is not written
    int64_t       form_start;
    int64_t       sound_start;

    uint32_t     *frame_sizes; ///< for the index
    unsigned      frame_sizes_size;
    int           nb_frames;
    int           use_crc;     ///< -1 until the first intact frame decides
    int           crc_missed;
} DSDIFFMuxContext;

static int is_seekable(const AVFormatContext *s)
{
    return s->pb->seekable & AVIO_SEEKABLE_NORMAL;
}

static int dsdiff_init(AVFormatContext *s)
{
    DSDIFFMuxContext *c = s->priv_data;
    const AVCodecParameters *par;
    int ret = ff_dsd_mux_init(s);

    if (ret < 0)
        return ret;
    par = c->common.audio->codecpar;
    if (ff_dsd_check_limit(s, "number of channels", par->ch_layout.nb_channels,
                           DSDIFF_MAX_CHANNELS) < 0 ||
        ff_dsd_check_limit(s, "number of chapters", s->nb_chapters, DSDIFF_MAX_MARKERS / 2) < 0)
        return AVERROR(EINVAL);
    if (s->nb_chapters > DSD_MAX_ID3_CHAPTERS)
        av_log(s, AV_LOG_WARNING, "Of more than %d chapters only the times and titles are "
               "stored\n", DSD_MAX_ID3_CHAPTERS);

    if (c->dst < 0)
        c->dst = par->codec_id == AV_CODEC_ID_DST || av_match_ext(s->url, "dst");
    if (c->dst) {
        if ((ret = ff_dst_frame_bytes(s, par->sample_rate, par->ch_layout.nb_channels)) < 0)
            return ret;
        c->frame_samples  = ret;
        c->max_frame_size = ret * par->ch_layout.nb_channels + 1 + DSDIFF_FRAME_EXCESS;
    }
    c->use_crc = -1;
    return ff_dsd_mux_convert(s, c->dst ? AV_CODEC_ID_DST : AV_CODEC_ID_DSD_MSBF);
}

static void put_header(AVIOContext *pb, uint32_t id, uint64_t size)
{
    avio_wl32(pb, id);
    avio_wb64(pb, size);
}

static void write_properties(AVFormatContext *s, AVIOContext *pb)
{
    const DSDIFFMuxContext *c = s->priv_data;
    const AVCodecParameters *par = c->common.audio->codecpar;
    const char *coding = c->dst ? "DST Encoded" : "not compressed";
    const enum DSDIFFSpeakers speakers = ff_dsdiff_speakers(&par->ch_layout);
    const int64_t properties = ff_dsdiff_start_chunk(pb, ID_PROP);
    int64_t data;

    avio_wl32(pb, ID_SND);
    put_header(pb, ID_FS, 4);
    avio_wb32(pb, par->sample_rate * 8);

    put_header(pb, ID_CHNL, 2 + 4 * par->ch_layout.nb_channels);
    avio_wb16(pb, par->ch_layout.nb_channels);
    for (int i = 0; i < par->ch_layout.nb_channels; i++)
        avio_wl32(pb, ff_dsdiff_channel_id(&par->ch_layout, i));

    data = ff_dsdiff_start_chunk(pb, ID_CMPR);
    avio_wl32(pb, c->dst ? ID_DST : ID_DSD);
    avio_w8(pb, strlen(coding));
    /* WavPack refuses a property of odd size, so the pad byte is counted. */
    avio_write(pb, coding, strlen(coding) | 1);
    ff_dsdiff_end_chunk(pb, data);

    ff_dsdiff_write_start_time(s, pb);
    if (speakers != DSDIFF_SPEAKERS_UNDEFINED) {
        put_header(pb, ID_LSCO, 2);
        avio_wb16(pb, speakers);
    }
    ff_dsdiff_end_chunk(pb, properties);
}

/** Write all that precedes the sound, and any sound that has been held back. */
static int start_sound(AVFormatContext *s)
{
    DSDIFFMuxContext *c = s->priv_data;
    AVIOContext *header;
    int ret = avio_open_dyn_buf(&header);

    if (ret < 0)
        return ret;
    put_header(header, ID_FRM8, is_seekable(s) ? DSDIFF_FORM_UNFINISHED : DSDIFF_FORM_STREAMED);
    avio_wl32(header, ID_DSD);
    put_header(header, ID_FVER, 4);
    avio_wb32(header, FORMAT_VERSION);
    write_properties(s, header);
    if (!is_seekable(s))
        ret = ff_dsdiff_write_metadata(s, header);

    put_header(header, c->dst ? ID_DST : ID_DSD, DSDIFF_OPEN_SOUND);
    c->form_start  = avio_tell(s->pb);
    c->sound_start = c->form_start + avio_tell(header);
    if (c->dst) {
        put_header(header, ID_FRTE, DSDIFF_FRTE_SIZE);
        avio_wb32(header, 0);
        avio_wb16(header, DST_FRAME_RATE);
    }

    if (ret >= 0)
        ret = ff_dsd_mux_append(s->pb, header);
    if (ret >= 0 && c->held)
        ret = ff_dsd_mux_append(s->pb, c->held);
    avio_flush(s->pb); /* from here on, what a killed writer leaves can be opened */
    ffio_free_dyn_buf(&header);
    ffio_free_dyn_buf(&c->held);
    return ret;
}

static int add_to_index(AVFormatContext *s, uint32_t entry)
{
    DSDIFFMuxContext *c = s->priv_data;
    uint32_t *sizes;

    if (ff_dsd_check_limit(s, "number of DST frames", c->nb_frames + 1, MAX_FRAMES) < 0)
        return AVERROR(EINVAL);
    sizes = av_fast_realloc(c->frame_sizes, &c->frame_sizes_size,
                            (c->nb_frames + 1) * sizeof(*sizes));
    if (!sizes)
        return AVERROR(ENOMEM);
    c->frame_sizes = sizes;
    sizes[c->nb_frames++] = entry;
    return 0;
}

static int write_frame(AVFormatContext *s, const AVPacket *pkt)
{
    static const uint8_t lost_frame[] = { DSDIFF_LOST_FRAME };
    DSDIFFMuxContext *c = s->priv_data;
    AVIOContext *pb = c->held ? c->held : s->pb;
    const DSTPacketInfo info = ff_dst_packet_get_info(pkt);
    /* A frame that is cut short would decode to noise, and nobody could tell. */
    const int lost = pkt->flags & AV_PKT_FLAG_CORRUPT || pkt->size > c->max_frame_size;
    const int size = lost ? sizeof(lost_frame) : pkt->size;
    int crc, ret;

    if (lost) {
        av_log(s, AV_LOG_ERROR, "A damaged DST frame is stored as lost; it decodes to silence\n");
    } else if (c->use_crc < 0) {
        c->use_crc = info.has_crc;
    } else if (c->use_crc && !info.has_crc && !c->crc_missed) {
        av_log(s, AV_LOG_WARNING, "Some DST frames come without a checksum\n");
        c->crc_missed = 1;
    }
    crc = !lost && c->use_crc && info.has_crc;

    if (is_seekable(s) && (ret = add_to_index(s, size | (crc ? HAS_CRC : 0))) < 0)
        return ret;
    put_header(pb, ID_DSTF, size);
    avio_write(pb, lost ? lost_frame : pkt->data, size);
    ffio_fill(pb, 0, size & 1);
    if (crc) {
        put_header(pb, ID_DSTC, DSDIFF_CRC_SIZE);
        avio_wb32(pb, info.crc);
    }
    c->length += c->frame_samples - ff_dsd_trim_get(pkt, c->frame_samples, &(int){ 0 }).end;
    return 0;
}

static int dsdiff_write_header(AVFormatContext *s)
{
    DSDIFFMuxContext *c = s->priv_data;

    c->aligner = (DSTAligner){ .st = c->common.audio, .write = write_frame };
    return !is_seekable(s) && s->nb_streams > 1 ? avio_open_dyn_buf(&c->held) : start_sound(s);
}

static int dsdiff_write_packet(AVFormatContext *s, AVPacket *pkt)
{
    DSDIFFMuxContext *c = s->priv_data;
    AVIOContext *pb = c->held ? c->held : s->pb;
    int ret;

    if (!pkt->size)
        return 0;

    if (pkt->stream_index != c->common.audio->index) {
        if (!is_seekable(s) && !c->held && !s->streams[pkt->stream_index]->nb_frames)
            av_log(s, AV_LOG_WARNING, "The picture of stream %d comes too late for a pipe\n",
                   pkt->stream_index);
        ret = ff_dsd_mux_add_picture(s, pkt);
    } else if (c->dst) {
        ret = ff_dst_aligner_send(s, &c->aligner, pkt);
    } else if ((ret = ff_dsd_mux_trim(s, pkt)) > 0) {
        avio_write(pb, pkt->data, pkt->size);
    }
    if (ret < 0)
        return ret;

    if (c->held && (c->common.nb_pictures == s->nb_streams - 1 || avio_tell(pb) > MAX_HELD_SIZE))
        return start_sound(s);
    return 0;
}

/** Only a last frame that is filled up calls for this chunk. */
static int length_chunk_size(const DSDIFFMuxContext *c)
{
    return c->dst && c->length % c->frame_samples ? DSDIFF_HEADER_SIZE + DSDIFF_LENGTH_SIZE : 0;
}

static void write_length(AVFormatContext *s)
{
    const DSDIFFMuxContext *c = s->priv_data;

    if (length_chunk_size(c)) {
        put_header(s->pb, ID_MANF, DSDIFF_LENGTH_SIZE);
        avio_wl32(s->pb, DSDIFF_MAKER);
        avio_wb64(s->pb, c->length * 8);
    }
}

static void write_index(AVFormatContext *s)
{
    const DSDIFFMuxContext *c = s->priv_data;
    int64_t offset = c->sound_start - c->form_start + DSDIFF_HEADER_SIZE + DSDIFF_FRTE_SIZE;

    put_header(s->pb, ID_DSTI, (int64_t)c->nb_frames * DSDIFF_INDEX_ENTRY_SIZE);
    for (int i = 0; i < c->nb_frames; i++) {
        const uint32_t size = c->frame_sizes[i] & ~HAS_CRC;

        avio_wb64(s->pb, offset + DSDIFF_HEADER_SIZE);
        avio_wb32(s->pb, size);
        offset += DSDIFF_HEADER_SIZE + FFALIGN(size, 2);
        if (c->frame_sizes[i] & HAS_CRC)
            offset += DSDIFF_HEADER_SIZE + DSDIFF_CRC_SIZE;
    }
}

/**
 * The sizes are filled in before anything is appended: should the disk fill up
 * after that, no reader takes half a tag for sound.
 */
static int finish_file(AVFormatContext *s, AVIOContext *metadata)
{
    const DSDIFFMuxContext *c = s->priv_data;
    AVIOContext *pb = s->pb;
    const int64_t sound_end  = avio_tell(pb);
    const int64_t sound_size = sound_end - c->sound_start;
    int64_t end = sound_end + (sound_size & 1) + length_chunk_size(c), ret;

    if (c->nb_frames)
        end += DSDIFF_HEADER_SIZE + (int64_t)c->nb_frames * DSDIFF_INDEX_ENTRY_SIZE;
    if (metadata)
        end += avio_tell(metadata);

    if ((ret = avio_seek(pb, c->form_start, SEEK_SET)) < 0)
        return ret;
    put_header(pb, ID_FRM8, end - c->form_start - DSDIFF_HEADER_SIZE);
    if ((ret = avio_seek(pb, c->sound_start - 8, SEEK_SET)) < 0)
        return ret;
    avio_wb64(pb, sound_size);
    if (c->dst) {
        put_header(pb, ID_FRTE, DSDIFF_FRTE_SIZE);
        avio_wb32(pb, c->nb_frames);
    }
    if ((ret = avio_seek(pb, sound_end, SEEK_SET)) < 0)
        return ret;

    ffio_fill(pb, 0, sound_size & 1);
    write_length(s);
    if (c->nb_frames)
        write_index(s);
    return metadata ? ff_dsd_mux_append(pb, metadata) : 0;
}

static int dsdiff_write_trailer(AVFormatContext *s)
{
    DSDIFFMuxContext *c = s->priv_data;
    AVIOContext *metadata = NULL;
    int ret = c->dst ? ff_dst_aligner_send(s, &c->aligner, NULL) : 0, finished;

    if (!is_seekable(s)) {
        finished = c->held ? start_sound(s) : 0;
        write_length(s);
        return ret < 0 ? ret : finished;
    }

    /* If the last frames or the tags fail, the rest still gets a valid file. */
    if (ret >= 0 && (ret = avio_open_dyn_buf(&metadata)) >= 0)
        ret = ff_dsdiff_write_metadata(s, metadata);
    finished = finish_file(s, ret < 0 ? NULL : metadata);
    ffio_free_dyn_buf(&metadata);
    return ret < 0 ? ret : finished;
}

static void dsdiff_deinit(AVFormatContext *s)
{
    DSDIFFMuxContext *c = s->priv_data;

    ffio_free_dyn_buf(&c->held);
    av_freep(&c->frame_sizes);
    ff_dst_aligner_uninit(&c->aligner);
    ff_dsd_mux_deinit(s);
}

static const AVOption dsdiff_options[] = {
    { "dst", "store DST-coded sound; auto does so for DST input and for a name ending in .dst",
      offsetof(DSDIFFMuxContext, dst), AV_OPT_TYPE_BOOL, { .i64 = -1 }, -1, 1,
      AV_OPT_FLAG_ENCODING_PARAM },
    DSD_MUX_OPTIONS,
    { NULL },
};

static const AVClass dsdiff_muxer_class = {
    .class_name = "DSDIFF muxer",
    .item_name  = av_default_item_name,
    .option     = dsdiff_options,
    .version    = LIBAVUTIL_VERSION_INT,
};

const FFOutputFormat ff_dsdiff_muxer = {
    .p.name            = "dsdiff",
    .p.long_name       = NULL_IF_CONFIG_SMALL("DSD Interchange File Format (DSDIFF)"),
    .p.extensions      = "dff,dst",
    .p.audio_codec     = AV_CODEC_ID_DSD_MSBF,
    .p.video_codec     = AV_CODEC_ID_PNG,
    .p.flags           = AVFMT_NOTIMESTAMPS | AVFMT_NODIMENSIONS,
    .p.priv_class      = &dsdiff_muxer_class,
    .priv_data_size    = sizeof(DSDIFFMuxContext),
    .init              = dsdiff_init,
    .write_header      = dsdiff_write_header,
    .write_packet      = dsdiff_write_packet,
    .write_trailer     = dsdiff_write_trailer,
    .deinit            = dsdiff_deinit,
    .query_codec       = ff_dsd_mux_query_codec,
    .interleave_packet = ff_interleave_packet_passthrough,
};
