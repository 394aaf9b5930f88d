/*
 * ALS: the tags of the file that a stream was made from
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

#include <stdio.h>

#include "libavutil/avstring.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/mem.h"
#include "libavcodec/als/format/original.h"

#include "libavformat/avformat.h"
#include "describe.h"

#define BUFFER_SIZE 4096
/** A demuxer that is misled by a wrong size would search all of the audio for chunks. */
#define MAX_AUDIO_READ (1 << 20)

typedef struct Reader {
    ALSOriginal file;
    int64_t     pos;
    int64_t     audio_read;
} Reader;

static int read_bytes(void *opaque, uint8_t *buf, int size)
{
    Reader *r = opaque;
    const int in_audio = r->pos >= r->file.header.size && r->pos < r->file.size - r->file.trailer.size;

    size = FFMIN(size, FFMAX(r->file.size - r->pos, 0));
    if (!size || (in_audio && (r->audio_read += size) > MAX_AUDIO_READ))
        return AVERROR_EOF;
    ff_als_original_peek(&r->file, r->pos, buf, size);
    r->pos += size;
    return size;
}

static int64_t seek(void *opaque, int64_t offset, int whence)
{
    Reader *r = opaque;

    if (whence == AVSEEK_SIZE)
        return r->file.size;
    if (whence != SEEK_SET || offset < 0)
        return AVERROR(EINVAL);
    return r->pos = offset;
}

/** Most headers, such as our encoder's own, have nothing to tell. */
static int has_more_than_audio(const ALSOriginal *o)
{
    if (o->start || o->trailer.size >= 8)
        return 1;
    for (ALSChunk chunk = { 0 }; ff_als_chunk_next(o, &chunk) && chunk.id != AV_RL32(o->syntax->audio_id);)
        if (chunk.id != AV_RL32(o->syntax->format_id) && chunk.id != AV_RL32("fact") && chunk.id != AV_RL32("ds64"))
            return 1;
    return 0;
}

static int demux(const ALSConfig *c, const AVInputFormat *format, AVIOContext *pb,
                 AVDictionary **tags, AVChannelLayout *layout)
{
    AVFormatContext *s = avformat_alloc_context();
    int ret;

    if (!s)
        return AVERROR(ENOMEM);
    s->pb = pb;
    /* Even a lack of memory may only mean a wrong size in the original, whose audio is good all the same. */
    if (avformat_open_input(&s, "", format, NULL) < 0)
        return 0;

    ret = av_dict_copy(tags, s->metadata, AV_DICT_DONT_OVERWRITE);
    if (ret >= 0 && layout && s->nb_streams) {
        const AVChannelLayout *named = &s->streams[0]->codecpar->ch_layout;

        if (named->order != AV_CHANNEL_ORDER_UNSPEC && named->nb_channels == c->channels &&
            av_channel_layout_check(named))
            ret = av_channel_layout_copy(layout, named);
    }
    avformat_close_input(&s);
    return ret;
}

int ff_als_describe_original(const ALSConfig *c, int64_t samples, const char *whitelist,
                             AVDictionary **tags, AVChannelLayout *layout)
{
    const AVInputFormat *format;
    AVIOContext *pb = NULL;
    Reader r = { 0 };
    uint8_t *buffer;
    int ret;

    if (!ff_als_original_open_stored(&r.file, c->header, ff_als_audio_size(c, samples), c->trailer) ||
        !has_more_than_audio(&r.file) || !(format = av_find_input_format(r.file.syntax->demuxer)) ||
        (whitelist && av_match_list(format->name, whitelist, ',') <= 0))
        return 0;

    if (!(buffer = av_malloc(BUFFER_SIZE)) ||
        !(pb = avio_alloc_context(buffer, BUFFER_SIZE, 0, &r, read_bytes, NULL, seek))) {
        av_free(buffer);
        return AVERROR(ENOMEM);
    }
    ret = demux(c, format, pb, tags, layout);
    av_freep(&pb->buffer);
    avio_context_free(&pb);
    return ret;
}
