/*
 * DSD files in memory, for the tests of the containers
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
 * Containers do not look into DST frames, so these files hold numbered
 * pseudo-random ones, which makes it cheap to try thousands of variants.
 */

#ifndef TESTS_API_DSD_FILE_H
#define TESTS_API_DSD_FILE_H

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "libavutil/common.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/mem.h"
#include "libavcodec/dst/packet.h"
#include "libavformat/avformat.h"
#include "memfile.h"

#define RATE     352800
#define FRAME    (RATE / DST_FRAME_RATE)
#define CHANNELS 2

#define CHECK(condition, ...) do {                            \
    if (!(condition)) {                                       \
        fprintf(stderr, "line %d: %s: ", __LINE__, #condition); \
        fprintf(stderr, __VA_ARGS__);                         \
        fputc('\n', stderr);                                  \
        exit(1);                                              \
    }                                                         \
} while (0)

typedef struct Format {
    const char    *name;
    const char    *muxer;
    enum AVCodecID codec_id;
    int            crc;
    int            index;
} Format;

static const Format formats[] = {
    { "DST, index and CRC", "dsdiff", AV_CODEC_ID_DST, 1, 1 },
    { "DST, index",         "dsdiff", AV_CODEC_ID_DST, 0, 1 },
    { "DST, CRC",           "dsdiff", AV_CODEC_ID_DST, 1, 0 },
    { "DST",                "dsdiff", AV_CODEC_ID_DST, 0, 0 },
    { "plain DSDIFF",       "dsdiff", AV_CODEC_ID_DSD_MSBF  },
    { "DSF",                "dsf",    AV_CODEC_ID_DSD_MSBF  },
};

static int errors_logged;

static inline void count_errors(void *context, int level, const char *format, va_list args)
{
    errors_logged += level <= AV_LOG_ERROR;
    if (getenv("VERBOSE"))
        av_log_default_callback(context, level, format, args);
}

static inline AVIOContext *open_io(MemFile *file, int write, int seekable)
{
    AVIOContext *pb = mem_open(file, 512, write, seekable);

    CHECK(pb, "no memory");
    return pb;
}

/** The position of the first id at or after pos, or -1. */
static inline int find_id(const MemFile *file, const char *id, int pos)
{
    for (; pos + 4 <= file->size; pos++)
        if (!memcmp(file->data + pos, id, 4))
            return pos;
    return -1;
}

/** Fill buf with a frame of 200 to 327 bytes, none of them zero; return its size. */
static inline int make_frame(uint8_t *buf, int number)
{
    uint32_t state = number * 2654435761U + 1;
    const int size = 200 + (state >> 25);

    for (int i = 0; i < size; i++) {
        state  = state * 1664525 + 1013904223;
        buf[i] = 1 + (state >> 16) % 255;
    }
    buf[0] |= 0x80; /* it is coded */
    return size;
}

/** A byte of plain DSD: never zero, and the same with its bits reversed. */
static inline uint8_t make_byte(int64_t sample, int channel)
{
    static const uint8_t bytes[] = { 0x18, 0x24, 0x3C, 0x42, 0x5A, 0x66, 0x99, 0xA5 };

    return bytes[(uint32_t)(sample * CHANNELS + channel) * 2654435761U >> 29];
}

/** Open a muxer with a title and one stream. */
static inline AVFormatContext *open_muxer(const Format *format, AVIOContext *pb,
                                          int sample_rate, int channels)
{
    AVFormatContext *s;
    AVStream *st;

    CHECK(avformat_alloc_output_context2(&s, NULL, format->muxer, NULL) >= 0 &&
          (st = avformat_new_stream(s, NULL)), "%s", format->muxer);
    s->pb     = pb;
    s->flags |= AVFMT_FLAG_BITEXACT;
    av_dict_set(&s->metadata, "title", "Title", 0);
    st->codecpar->codec_type  = AVMEDIA_TYPE_AUDIO;
    st->codecpar->codec_id    = format->codec_id;
    st->codecpar->sample_rate = sample_rate;
    av_channel_layout_default(&st->codecpar->ch_layout, channels);
    return s;
}

/**
 * @param samples the length; for DST a multiple of FRAME
 * @return the muxer's first error, or 0
 */
static inline int write_file(MemFile *file, const Format *format, int samples, int capacity,
                             int seekable)
{
    AVFormatContext *s = open_muxer(format, open_io(file, 1, seekable), RATE, CHANNELS);
    AVPacket *pkt = av_packet_alloc();
    int ret, index;

    *file = (MemFile){ .data = av_malloc(capacity + 1), .allocated = capacity, .is_fixed = 1 };
    CHECK(pkt && file->data, "no memory");
    ret = avformat_write_header(s, NULL);
    if (ret >= 0) {
        for (int pos = 0; pos < samples && ret >= 0; pos += FRAME) {
            const DSTPacketInfo info = { .has_crc = format->crc, .crc = ~pos };

            CHECK(av_new_packet(pkt, FFMIN(FRAME, samples - pos) * CHANNELS) >= 0 &&
                  ff_dst_packet_set_info(pkt, &info) >= 0, "no memory");
            if (format->codec_id == AV_CODEC_ID_DST)
                av_shrink_packet(pkt, make_frame(pkt->data, pos / FRAME));
            else
                for (int i = 0; i < pkt->size; i++)
                    pkt->data[i] = make_byte(pos + i / CHANNELS, i % CHANNELS);
            pkt->pts = pkt->dts = pos;
            ret = av_interleaved_write_frame(s, pkt);
        }
        index = av_write_trailer(s);
        ret   = ret < 0 ? ret : index;
    }

    if (!format->index && (index = find_id(file, "DSTI", 0)) >= 0)
        memcpy(file->data + index, "MANF", 4);
    mem_close(s->pb);
    avformat_free_context(s);
    av_packet_free(&pkt);
    return FFMIN(ret, 0);
}

/** @return the demuxer, or NULL if it refuses the input, which is then closed */
static inline AVFormatContext *open_demuxer(const Format *format, AVIOContext *pb)
{
    AVFormatContext *s = avformat_alloc_context();

    CHECK(s, "no memory");
    s->pb = pb;
    if (avformat_open_input(&s, "", av_find_input_format(format->muxer), NULL) < 0)
        mem_close(pb);
    return s;
}

static inline void close_demuxer(AVFormatContext *s)
{
    AVIOContext *pb = s->pb;

    avformat_close_input(&s);
    mem_close(pb);
}

/** Tell whether a packet holds what was written for its time. */
static inline int is_exact(const AVFormatContext *s, const AVPacket *pkt)
{
    const enum AVCodecID codec_id = s->streams[0]->codecpar->codec_id;

    if (codec_id == AV_CODEC_ID_DST) {
        const DSTPacketInfo info = ff_dst_packet_get_info(pkt);
        uint8_t frame[FRAME];

        return pkt->duration == FRAME && !(pkt->pts % FRAME) &&
               (!info.has_crc || info.crc == (uint32_t)~pkt->pts) &&
               pkt->size == make_frame(frame, pkt->pts / FRAME) &&
               !memcmp(pkt->data, frame, pkt->size);
    }
    if (pkt->size != pkt->duration * CHANNELS)
        return 0;
    for (int i = 0; i < pkt->duration; i++)
        for (int ch = 0; ch < CHANNELS; ch++)
            if (pkt->data[codec_id == AV_CODEC_ID_DSD_MSBF ? i * CHANNELS + ch
                                                           : ch * pkt->duration + i] !=
                make_byte(pkt->pts + i, ch))
                return 0;
    return 1;
}

#endif /* TESTS_API_DSD_FILE_H */
