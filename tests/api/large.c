/*
 * Files above 4 GiB, through each muxer and back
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
 * usage: large NAME...
 *
 * A packet is its number and then zeros, and the file stores only what is not zeros.
 */

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "libavutil/mem.h"
#include "libavformat/avformat.h"

#include "check.h"

#define FILE_SIZE   ((INT64_C(1) << 32) + (1 << 20)) ///< at least
#define HEAD_SIZE   48
#define BUFFER_SIZE 32768

typedef struct Case {
    const char *name, *muxer;
    enum AVCodecID codec_id;
    int sample_rate, packet_size, duration; ///< of one channel, which is all there is
    int piped;
} Case;

static const Case cases[] = {
    { "als",       "als",    AV_CODEC_ID_MP4ALS,   48000,       131073, 65536 },
    { "als-mp4",   "mp4",    AV_CODEC_ID_MP4ALS,   48000,       131073, 65536 },
    { "dsd",       "dsdiff", AV_CODEC_ID_DSD_MSBF, 8 * 44100,   131072, 131072 },
    { "dsd-piped", "dsdiff", AV_CODEC_ID_DSD_MSBF, 8 * 44100,   131072, 131072, 1 },
    { "dst",       "dsdiff", AV_CODEC_ID_DST,      512 * 44100, 301057, 301056 },
    { "dst-mp4",   "mp4",    AV_CODEC_ID_DST,      32 * 44100,  18817,  18816 },
    { "dsf",       "dsf",    AV_CODEC_ID_DSD_MSBF, 8 * 44100,   131072, 131072 },
};

typedef struct Extent {
    int64_t  pos;
    int      size;
    uint8_t *data;
} Extent;

typedef struct SparseFile {
    Extent *extents; ///< a later one covers an earlier one
    int     nb_extents;
    int64_t pos, size;
} SparseFile;

static int is_zeros(const uint8_t *data, int size)
{
    return !data[0] && !memcmp(data, data + 1, size - 1);
}

static int write_sparse(void *opaque, const uint8_t *data, int size)
{
    SparseFile *f = opaque;
    Extent e = { f->pos, size };

    if (f->pos >= f->size && size > HEAD_SIZE && is_zeros(data + HEAD_SIZE, size - HEAD_SIZE))
        e.size = is_zeros(data, HEAD_SIZE) ? 0 : HEAD_SIZE;
    if (e.size) {
        CHECK(e.data = av_memdup(data, e.size));
        CHECK(av_dynarray2_add((void **)&f->extents, &f->nb_extents, sizeof(e), (const uint8_t *)&e));
    }
    f->pos += size;
    f->size = FFMAX(f->size, f->pos);
    return size;
}

static int read_sparse(void *opaque, uint8_t *data, int size)
{
    SparseFile *f = opaque;

    if (f->pos >= f->size)
        return AVERROR_EOF;
    size = FFMIN(size, f->size - f->pos);
    memset(data, 0, size);
    for (const Extent *e = f->extents; e < f->extents + f->nb_extents; e++) {
        const int64_t start = FFMAX(e->pos, f->pos), end = FFMIN(e->pos + e->size, f->pos + size);

        if (start < end)
            memcpy(data + (start - f->pos), e->data + (start - e->pos), end - start);
    }
    f->pos += size;
    return size;
}

static int64_t seek_sparse(void *opaque, int64_t pos, int whence)
{
    SparseFile *f = opaque;

    if (whence == AVSEEK_SIZE)
        return f->size;
    CHECK(whence == SEEK_SET && pos >= 0);
    return f->pos = pos;
}

static AVIOContext *open_sparse(SparseFile *f, int write, int piped)
{
    uint8_t *buffer = av_malloc(BUFFER_SIZE);
    AVIOContext *pb = avio_alloc_context(buffer, BUFFER_SIZE, write, f, read_sparse, write ? write_sparse : NULL,
                                         piped ? NULL : seek_sparse);

    CHECK(buffer && pb);
    pb->direct = write; /* so that each packet starts a write */
    f->pos     = 0;
    return pb;
}

static void close_sparse(AVIOContext *pb)
{
    av_free(pb->buffer);
    avio_context_free(&pb);
}

/*
 * Whatever the number, this starts a block of ALS with Rice codes of 16 bits,
 * or an uncoded DST frame. It reads the same in either order of bits.
 */
static void make_head(uint8_t *head, const Case *c, int64_t number)
{
    memset(head, 0, HEAD_SIZE);
    head[0] = c->codec_id == AV_CODEC_ID_MP4ALS ? 0xBC : 0;
    for (int i = 0; i < HEAD_SIZE / 2; i++)
        head[2 * i + 1] = number >> i & 1 ? 0xFF : 0;
}

static void describe(AVCodecParameters *par, const Case *c)
{
    /* 48000 Hz, no count, mono, 16 bits, frames of 65536 samples, each a unit; order 0, no CRC. */
    static const uint8_t header[30] = { 'A', 'L', 'S', 0, 0, 0, 0xBB, 0x80, 255, 255, 255, 255, 0, 0, 4, 255, 255, 1 };

    par->codec_type  = AVMEDIA_TYPE_AUDIO;
    par->codec_id    = c->codec_id;
    par->sample_rate = c->sample_rate;
    par->ch_layout   = (AVChannelLayout)AV_CHANNEL_LAYOUT_MONO;
    if (c->codec_id == AV_CODEC_ID_MP4ALS) {
        CHECK(par->extradata = av_mallocz(sizeof(header) + AV_INPUT_BUFFER_PADDING_SIZE));
        memcpy(par->extradata, header, par->extradata_size = sizeof(header));
    }
}

static void write_file(SparseFile *f, const Case *c, int64_t packets)
{
    AVFormatContext *s = NULL;
    AVPacket *pkt = av_packet_alloc();

    CHECK(pkt && av_new_packet(pkt, c->packet_size) >= 0);
    memset(pkt->data, 0, pkt->size);
    CHECK(avformat_alloc_output_context2(&s, NULL, c->muxer, NULL) >= 0 && avformat_new_stream(s, NULL));
    describe(s->streams[0]->codecpar, c);
    s->pb = open_sparse(f, 1, c->piped);
    CHECK(av_dict_set(&s->metadata, "title", c->name, 0) >= 0 && avformat_write_header(s, NULL) >= 0);
    CHECK(s->streams[0]->time_base.den == c->sample_rate);

    for (int64_t i = 0; i < packets; i++) {
        make_head(pkt->data, c, i);
        pkt->pts      = pkt->dts = i * c->duration;
        pkt->duration = c->duration;
        pkt->flags    = AV_PKT_FLAG_KEY;
        CHECK(av_write_frame(s, pkt) >= 0);
    }
    CHECK(av_write_trailer(s) >= 0);
    close_sparse(s->pb);
    avformat_free_context(s);
    av_packet_free(&pkt);
}

/* Seek to a packet that was written, and find its number. @return where it is in the file */
static int64_t find_packet(AVFormatContext *s, const Case *c, int64_t number, AVPacket *pkt)
{
    const int64_t time = number * c->duration;
    const int skip     = strcmp(c->muxer, "als") ? 0 : 4;
    uint8_t head[HEAD_SIZE];

    CHECK(av_seek_frame(s, 0, time, AVSEEK_FLAG_BACKWARD) >= 0);
    do {
        av_packet_unref(pkt);
        CHECK(av_read_frame(s, pkt) >= 0 && pkt->pts <= time);
    } while (pkt->pts + pkt->duration <= time);
    make_head(head, c, number);
    CHECK(!memcmp(pkt->data + skip + (time - pkt->pts), head, FFMIN(HEAD_SIZE, pkt->size - (time - pkt->pts))));
    return pkt->pos;
}

static void read_file(SparseFile *f, const Case *c, int64_t packets)
{
    AVIOContext *pb    = open_sparse(f, 0, 0);
    AVFormatContext *s = avformat_alloc_context();
    AVPacket *pkt      = av_packet_alloc();
    const AVDictionaryEntry *title;
    int64_t end;
    int ret;

    CHECK(s && pkt);
    s->pb                = pb;
    s->error_recognition = AV_EF_EXPLODE;
    CHECK(avformat_open_input(&s, "", NULL, NULL) >= 0);
    CHECK((title = av_dict_get(s->metadata, "title", NULL, 0)) && !strcmp(title->value, c->name));
    CHECK(s->streams[0]->duration == packets * c->duration);

    CHECK(find_packet(s, c, packets * 2 / 3, pkt) > INT32_MAX);
    CHECK(find_packet(s, c, packets - 2, pkt) > UINT32_MAX);
    do {
        end = pkt->pts + pkt->duration;
        av_packet_unref(pkt);
    } while ((ret = av_read_frame(s, pkt)) >= 0);
    CHECK(ret == AVERROR_EOF && end == packets * c->duration);
    printf("%s: %"PRId64" samples\n", c->name, end);
    avformat_close_input(&s);
    close_sparse(pb);
    av_packet_free(&pkt);
}

int main(int argc, char **argv)
{
    av_log_set_level(AV_LOG_ERROR);
    for (int i = 1; i < argc; i++) {
        const Case *c = cases;
        SparseFile f  = { 0 };

        while (strcmp(c->name, argv[i]))
            CHECK(++c < cases + FF_ARRAY_ELEMS(cases));
        write_file(&f, c, FILE_SIZE / (c->packet_size - 1));
        read_file(&f, c, FILE_SIZE / (c->packet_size - 1));
        while (f.nb_extents)
            av_free(f.extents[--f.nb_extents].data);
        av_free(f.extents);
    }
    return 0;
}
