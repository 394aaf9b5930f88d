/*
 * alsarchive: decoding an archive to the bytes of its original, with every check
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

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "libavcodec/avcodec.h"
#include "libavformat/als/unfinished.h"
#include "libavutil/crc.h"
#include "libavutil/mem.h"
#include "libavutil/opt.h"

#include "pcm.h"
#include "report.h"
#include "restore.h"
#include "source.h"

#define STILL_DECODES "; ffmpeg can still decode the audio"

typedef struct Restorer {
    Archive        *archive;
    Sink           *sink;
    void           *opaque;
    AVCodecContext *decoder;
    AVPacket       *packet;
    AVFrame        *frame;
    uint8_t        *bytes;
    unsigned        bytes_size;
    int64_t         samples;
    uint32_t        crc; ///< of the very bytes that go to the sink
} Restorer;

static int give(const Restorer *r, const uint8_t *data, int size)
{
    return r->sink && size ? r->sink(r->opaque, data, size) : 0;
}

static int open_decoder(Restorer *r, const Options *options)
{
    const AVCodec *codec = avcodec_find_decoder(AV_CODEC_ID_MP4ALS);
    int ret;

    r->decoder = avcodec_alloc_context3(codec);
    r->packet  = av_packet_alloc();
    r->frame   = av_frame_alloc();
    if (!r->decoder || !r->packet || !r->frame)
        return AVERROR(ENOMEM);
    if (!codec)
        return report_error(AVERROR_DECODER_NOT_FOUND, "this libavcodec has no ALS decoder");
    if ((ret = avcodec_parameters_to_context(r->decoder, r->archive->stream->codecpar)) < 0)
        return ret;
    r->decoder->pkt_timebase     = r->archive->stream->time_base;
    r->decoder->thread_count     = options->threads;
    r->decoder->err_recognition |= AV_EF_EXPLODE;
    r->decoder->flags2          |= AV_CODEC_FLAG2_SKIP_MANUAL;
    if ((ret = av_opt_set(r->decoder, "lookahead", "max", AV_OPT_SEARCH_CHILDREN)) < 0)
        return ret;
    return avcodec_open2(r->decoder, codec, NULL);
}

static int restore_frame(Restorer *r, const AVFrame *frame)
{
    const ALSConfig *c = &r->archive->config;
    const size_t count = (size_t)frame->nb_samples * c->channels, size = count * (c->bits / 8);

    if (frame->format != ff_als_sample_format(c) || frame->ch_layout.nb_channels != c->channels)
        return report_error(AVERROR_INVALIDDATA, "the decoded audio is not in the format of the ALS header");
    av_fast_malloc(&r->bytes, &r->bytes_size, size);
    if (!r->bytes)
        return AVERROR(ENOMEM);

    pcm_to_bytes(c, r->bytes, frame->data[0], count);
    r->crc      = av_crc(av_crc_get_table(AV_CRC_32_IEEE_LE), r->crc, r->bytes, size);
    r->samples += frame->nb_samples;
    return give(r, r->bytes, size);
}

/** Decode a packet, or drain the decoder, and restore the frames that are ready. */
static int decode(Restorer *r, const AVPacket *packet)
{
    int ret = avcodec_send_packet(r->decoder, packet);

    while (ret >= 0 && (ret = avcodec_receive_frame(r->decoder, r->frame)) >= 0)
        if ((ret = restore_frame(r, r->frame)) >= 0)
            ret = report_progress(r->samples, r->archive->config.samples);
    return ret == AVERROR(EAGAIN) || ret == AVERROR_EOF ? 0 : ret;
}

static int restore_audio(Restorer *r, const Options *options)
{
    int ret = open_decoder(r, options);

    while (ret >= 0 && (ret = av_read_frame(r->archive->demuxer, r->packet)) >= 0) {
        if (r->packet->stream_index == r->archive->stream->index && r->packet->size)
            ret = decode(r, r->packet);
        av_packet_unref(r->packet);
    }
    return ret == AVERROR_EOF ? decode(r, NULL) : ret;
}

/** A muxer that finishes a fragmented MP4 file ends it with an index, whose last box is mfro. */
static int has_all_fragments(const Archive *a)
{
    uint8_t box[16];

    return a->is_mp4 && avio_seek(a->file->pb, a->file->info.size - (int)sizeof(box), SEEK_SET) >= 0 &&
           file_read(a->file, box, sizeof(box)) >= 0 && !memcmp(box, "\0\0\0\20mfro", 8);
}

/** @return the UNCHECKED flags */
static int check_audio(const Restorer *r)
{
    const ALSConfig *c = &r->archive->config;
    const uint32_t crc = ~r->crc;

    if (c->samples != ALS_UNKNOWN && c->samples != r->samples)
        return report_error(AVERROR_INVALIDDATA, "the audio has %"PRId64" samples, not %"PRIu32,
                            r->samples, c->samples);
    if (c->samples == ALS_UNKNOWN && !c->crc) {
        if (has_all_fragments(r->archive))
            return UNCHECKED_CRC | UNCHECKED_LENGTH;
        return report_error(AVERROR_INVALIDDATA, "the header has neither length nor CRC: the encoder "
                            "did not finish, or the end of the file is missing" STILL_DECODES);
    }
    if (c->crc_enabled && crc != c->crc)
        return report_error(AVERROR_INVALIDDATA, "the CRC of the audio is %08"PRIX32", not %08"PRIX32,
                            crc, c->crc);
    return c->crc_enabled ? 0 : UNCHECKED_CRC;
}

static int check_parts(const Archive *a)
{
    const ALSConfig *c     = &a->config;
    const char *unfinished = ff_als_unfinished(a->demuxer);

    if (unfinished)
        return report_error(AVERROR_INVALIDDATA, "the file is unfinished: %s" STILL_DECODES, unfinished);
    if (c->header.size == ALS_UNKNOWN || c->trailer.size == ALS_UNKNOWN)
        return report_error(AVERROR_INVALIDDATA, "the original %s is not in this file" STILL_DECODES,
                            c->header.size == ALS_UNKNOWN ? "header" : "trailer");
    if (a->seal == SEAL_BROKEN)
        return report_error(AVERROR_INVALIDDATA, "the original's header or trailer is damaged" STILL_DECODES);
    return 0;
}

/** No CRC covers the fields of the ALS header, nor a stored header without a seal; but each checks the other. */
static int check_description(const Restorer *r)
{
    const Archive *a   = r->archive;
    const int sealed   = a->seal == SEAL_WHOLE;
    const int is_error = !r->sink || !sealed || !a->config.crc_enabled;
    const char *what   = source_disagreement(&a->config, r->samples, sealed);

    if (what)
        av_log(NULL, is_error ? AV_LOG_ERROR : AV_LOG_WARNING,
               "the stored header and the stream disagree on the %s\n", what);
    if (a->name_is_damaged)
        av_log(NULL, r->sink ? AV_LOG_WARNING : AV_LOG_ERROR, "the stored name is damaged\n");
    return report_progress(1, 1);
}

static int restore(Restorer *r, const Options *options)
{
    const ALSConfig *c = &r->archive->config;
    int ret, unchecked;

    if ((ret = check_parts(r->archive)) < 0 ||
        (ret = give(r, c->header.data, c->header.size)) < 0 ||
        (ret = restore_audio(r, options)) < 0 ||
        (ret = unchecked = check_audio(r)) < 0 ||
        (ret = check_description(r)) < 0 ||
        (ret = give(r, c->trailer.data, c->trailer.size)) < 0)
        return ret;
    return unchecked;
}

int archive_restore(Archive *a, const Options *options, Sink *sink, void *opaque, int64_t *samples)
{
    Restorer r = { .archive = a, .sink = sink, .opaque = opaque, .crc = UINT32_MAX };
    const int ret = restore(&r, options);

    *samples = r.samples;
    av_free(r.bytes);
    av_frame_free(&r.frame);
    av_packet_free(&r.packet);
    avcodec_free_context(&r.decoder);
    return ret;
}

static int report_difference(void)
{
    return report_error(AVERROR(EIO), "not deleted: read back from the disk, the archive and the original differ");
}

static int compare_bytes(void *original, const uint8_t *data, int size)
{
    uint8_t buf[1 << 14];

    for (int part, ret; size > 0; data += part, size -= part) {
        part = FFMIN(size, sizeof(buf));
        if ((ret = file_read(original, buf, part)) < 0)
            return ret;
        if (memcmp(buf, data, part))
            return report_difference();
    }
    return 0;
}

int archive_compare(File *archive, File *original, const Options *options)
{
    Archive a = { 0 };
    int64_t samples;
    int ret;

    if ((ret = file_reread(archive)) >= 0 && (ret = file_reread(original)) >= 0 &&
        (ret = archive_open(&a, archive)) >= 0 &&
        (ret = archive_restore(&a, options, compare_bytes, original, &samples)) >= 0 &&
        avio_tell(original->pb) != original->info.size)
        ret = report_difference();
    archive_close(&a);
    return ret;
}
