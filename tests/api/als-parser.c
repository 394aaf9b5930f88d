/*
 * MPEG-4 ALS: the parser must find the demuxer's packets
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
 * usage: als-parser FILE...
 *
 * Joins the packets of each raw file, and has the parser split them again from
 * pieces of random sizes. Without random access the parser gives single frames,
 * which the demuxer bundles.
 */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "libavutil/lfg.h"
#include "libavutil/mem.h"
#include "libavcodec/avcodec.h"
#include "libavformat/avformat.h"

#define CHECK_SUBJECT (t->path)
#include "check.h"

typedef struct Test {
    const char     *path;
    AVCodecContext *context;
    AVPacket      **packets;
    int             nb_packets;
    uint8_t        *data;
    int             size;
} Test;

static void load(Test *t)
{
    AVFormatContext *format = NULL;
    AVDictionary *options = NULL;

    CHECK(av_dict_set(&options, "als_units", "1", 0) >= 0);
    CHECK(avformat_open_input(&format, t->path, NULL, &options) >= 0 && !options);
    CHECK(t->context = avcodec_alloc_context3(NULL));
    CHECK(avcodec_parameters_to_context(t->context, format->streams[0]->codecpar) >= 0);
    for (;;) {
        AVPacket *packet = av_packet_alloc();
        int ret;

        CHECK(packet);
        if ((ret = av_read_frame(format, packet)) == AVERROR_EOF) {
            av_packet_free(&packet);
            break;
        }
        CHECK(ret >= 0 && av_dynarray_add_nofree(&t->packets, &t->nb_packets, packet) >= 0);
        CHECK(t->data = av_realloc(t->data, t->size + packet->size + AV_INPUT_BUFFER_PADDING_SIZE));
        memcpy(t->data + t->size, packet->data, packet->size + AV_INPUT_BUFFER_PADDING_SIZE);
        t->size += packet->size;
    }
    avformat_close_input(&format);
}

/* @return the number of parts */
static int split(Test *t, int largest_piece)
{
    AVCodecParserContext *parser = av_parser_init(AV_CODEC_ID_MP4ALS);
    int pos = 0, piece = 0, found = 0, offset = 0, duration = 0, parts = 0, size;
    AVLFG random;

    CHECK(parser);
    av_lfg_init(&random, largest_piece);
    do {
        uint8_t *data;
        int used;

        if (!piece) {
            piece = 1 + av_lfg_get(&random) % largest_piece;
            piece = FFMIN(piece, t->size - pos);
        }
        used = av_parser_parse2(parser, t->context, &data, &size, t->data + pos, piece,
                                AV_NOPTS_VALUE, AV_NOPTS_VALUE, pos);
        CHECK(used >= 0 && used <= piece);
        if (size) {
            const AVPacket *packet;

            CHECK(found < t->nb_packets);
            packet = t->packets[found];
            CHECK(size <= packet->size - offset && !memcmp(data, packet->data + offset, size));
            CHECK(parser->key_frame == (!offset && packet->flags & AV_PKT_FLAG_KEY));
            offset   += size;
            duration += parser->duration;
            parts++;
            if (offset == packet->size) {
                CHECK(duration == packet->duration);
                offset = duration = 0;
                found++;
            }
        }
        size  += piece; // go on until a flush gives nothing
        pos   += used;
        piece -= used;
    } while (size);
    CHECK(found == t->nb_packets);
    av_parser_close(parser);
    return parts;
}

int main(int argc, char **argv)
{
    for (int i = 1; i < argc; i++) {
        Test t = { .path = argv[i] };

        load(&t);
        split(&t, 3);
        split(&t, 2000);
        printf("%d packets, parsed as %d\n", t.nb_packets, split(&t, 1 << 20));

        for (int j = 0; j < t.nb_packets; j++)
            av_packet_free(&t.packets[j]);
        av_free(t.packets);
        av_free(t.data);
        avcodec_free_context(&t.context);
    }
    return argc < 2;
}
