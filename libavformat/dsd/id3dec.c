/*
 * ID3v2 tags of DSD files: reading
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

#include <string.h>

#include "libavutil/avstring.h"
#include "libavutil/common.h"
#include "libavutil/intreadwrite.h"
#include "libavformat/als_dst_text.h"
#include "libavformat/avio_internal.h"
#include "libavformat/demux.h"
#include "id3.h"

#define ID3_READ_STEP     (1 << 20)
#define ID3_FLAG_UNSYNC   0x80
#define ID3_FLAG_EXTENDED 0x40
#define ID3_CHAP_TIMES    16 ///< bytes between a chapter's name and its frames

static uint32_t from_syncsafe(uint32_t v)
{
    return (v & 0x7F) | (v >> 1 & 0x7F << 7) | (v >> 2 & 0x7F << 14) | (v >> 3 & 0x7F << 21);
}

uint32_t ff_dsd_to_syncsafe(uint32_t v)
{
    return (v & 0x7F) | (v & 0x7F << 7) << 1 | (v & 0x7F << 14) << 2 | (v & 0x7F << 21) << 3;
}

/** Tell whether a frame, the padding or the end of the tag is at offset. */
static int is_frame_boundary(const uint8_t *p, int size, int64_t offset)
{
    if (offset + 4 > size)
        return offset <= size;
    for (int i = 0; i < 4; i++)
        if (!av_isdigit(p[offset + i]) && (p[offset + i] < 'A' || p[offset + i] > 'Z'))
            return !AV_RB32(p + offset);
    return 1;
}

/**
 * Join the values of a text frame with semicolons, in place.
 *
 * @param described the first string is the frame's name
 */
static void join_values(uint8_t *p, int size, int described)
{
    const uint8_t *end = p + size;
    const int encoding = *p++;
    const int wide     = encoding == ID3v2_ENCODING_UTF16BOM || encoding == ID3v2_ENCODING_UTF16BE;
    /* The place of a character's low byte */
    const int low      = wide && (encoding == ID3v2_ENCODING_UTF16BE || *p == 0xFE);
    uint8_t *out = p;
    int ended = 0;

    for (; p + wide < end; p += 1 + wide) {
        const int c = p[low] | (wide ? p[!low] << 8 : 0);

        if (!c && described) {
            described = 0;
        } else if (!c || (ended && c == 0xFEFF)) {
            ended = 1;
            continue;
        } else if (ended) {
            memset(out, 0, 1 + wide);
            out[low] = ';';
            out     += 1 + wide;
            ended    = 0;
        }
        memmove(out, p, 1 + wide);
        out += 1 + wide;
    }
    memset(out, 0, end - out);
}

/**
 * Go over the frames before FFmpeg's parser sees them: its time grows with the
 * square of their number, it allocates whatever a compressed one asks for, and
 * it drops all values of a text frame but the first.
 *
 * @param flags those of the tag
 */
static void prepare_frames(DSDTagCensus *census, uint8_t *p, int size, int version, int flags,
                           int nested)
{
    const int header = version == 2 ? 6 : 10;

    while (size >= header && (p[0] || AV_RB24(p + header - 5))) {
        int64_t length = version == 2 ? AV_RB24(p + 3) : AV_RB32(p + 4);

        /* Some writers of version 2.4 use the sizes of 2.3. */
        if (version == 4 &&
            (length >= size || is_frame_boundary(p, size, header + from_syncsafe(length))))
            length = from_syncsafe(length);
        if (length > size - header)
            return;

        census->frames++;
        census->pictures += version == 2 ? !memcmp(p, "PIC", 3) : !memcmp(p, "APIC", 4);
        if (version > 2 && p[9] & ID3v2_FLAG_COMPRESSION && length >= 4) {
            /* As FFmpeg reads it, which is never less than was meant */
            census->inflated += p[9] & ID3v2_FLAG_DATALEN ? AV_RB32(p + header) : length;
        } else if (version > 2 && !nested && !memcmp(p, "CHAP", 4)) {
            int skip = av_strnlen(p + header, length) + 1 + ID3_CHAP_TIMES;

            if (skip < length)
                prepare_frames(census, p + header + skip, length - skip, 3, flags, 1);
        } else if (version == 4 && p[0] == 'T' && length > 1 && !p[9] && !(flags & ID3_FLAG_UNSYNC)) {
            join_values(p + header, length, !memcmp(p, "TXXX", 4));
        }
        p    += header + length;
        size -= header + length;
    }
}

static int check_frames(AVFormatContext *s, uint8_t *tag, int size, DSDTagCensus *census)
{
    int version = tag[3], skip = ID3v2_HEADER_SIZE, ret;

    if (version > 2 && tag[5] & ID3_FLAG_EXTENDED && size >= skip + 4)
        skip += from_syncsafe(AV_RB32(tag + skip)) + (version == 3 ? 4 : 0);
    census->pictures = 0;
    if (skip < size)
        prepare_frames(census, tag + skip, size - skip, version, tag[5], 0);

    ret = ff_dsd_check_limit(s, "number of ID3 frames", census->frames, DSD_MAX_ID3_FRAMES);
    if (ret >= 0)
        ret = ff_dsd_check_limit(s, "number of pictures", census->pictures, DSD_MAX_PICTURES);
    if (ret >= 0)
        ret = ff_dsd_check_limit(s, "inflated size of ID3 frames", census->inflated,
                                 DSD_MAX_INFLATED);
    return ret;
}

static int has_picture(const AVFormatContext *s, int nb_streams, const AVBufferRef *picture)
{
    for (int i = 0; i < nb_streams; i++) {
        const AVPacket *known = &s->streams[i]->attached_pic;

        if (known->buf && known->buf->size == picture->size &&
            !memcmp(known->data, picture->data, known->size))
            return 1;
    }
    return 0;
}

static int add_picture(AVFormatContext *s, ID3v2ExtraMeta *frame)
{
    /* The first stream is the audio. */
    int ret = ff_dsd_check_limit(s, "number of pictures", s->nb_streams, DSD_MAX_PICTURES);

    if (ret < 0 || (ret = ff_id3v2_parse_apic(s, frame)) < 0)
        return ret;
    return ff_text_make_utf8(&s->streams[s->nb_streams - 1]->metadata);
}

static int parse_id3(AVFormatContext *s, DSDTag *tag, const AVPacket *data, int with_pictures)
{
    const int earlier_streams = s->nb_streams;
    ID3v2ExtraMeta *frames, **next_chapter = &tag->chapters;
    FFIOContext reader;
    int ret;

    ffio_init_read_context(&reader, data->data, data->size);
    ff_id3v2_read_dict(&reader.pub, &tag->metadata, ID3v2_DEFAULT_MAGIC, &frames);
    ret = ff_text_make_utf8(&tag->metadata);

    while (frames && ret >= 0) {
        ID3v2ExtraMeta *frame = frames;

        frames      = frame->next;
        frame->next = NULL;
        if (!strcmp(frame->tag, "CHAP")) {
            *next_chapter = frame;
            next_chapter  = &frame->next;
            ret = ff_text_make_utf8(&frame->data.chap.meta);
            continue;
        }
        if (with_pictures && !strcmp(frame->tag, "APIC") &&
            !has_picture(s, earlier_streams, frame->data.apic.buf))
            ret = add_picture(s, frame);
        ff_id3v2_free_extra_meta(&frame);
    }
    ff_id3v2_free_extra_meta(&frames);
    return ret;
}

int ff_dsd_read_id3(AVFormatContext *s, DSDTag *tag, int64_t max_size,
                    DSDTagCensus *census, int with_pictures)
{
    AVPacket *data = av_packet_alloc();
    int claimed, size, ret;

    if (!data)
        return AVERROR(ENOMEM);

    ret = max_size < ID3v2_HEADER_SIZE ? 0 : av_get_packet(s->pb, data, ID3v2_HEADER_SIZE);
    if (ret < ID3v2_HEADER_SIZE || !ff_id3v2_match(data->data, ID3v2_DEFAULT_MAGIC)) {
        if (ret >= 0 || ret == AVERROR_EOF)
            ret = 1;
        goto end;
    }

    claimed = ID3v2_HEADER_SIZE + from_syncsafe(AV_RB32(data->data + 6));
    size    = FFMIN(claimed, max_size);
    if ((ret = ff_dsd_check_limit(s, "size of an ID3 tag", size, DSD_MAX_ID3_SIZE)) < 0)
        goto end;
    while (ret >= 0 && data->size < size)
        ret = av_append_packet(s->pb, data, FFMIN(size - data->size, ID3_READ_STEP));
    if (ret < 0 && ret != AVERROR_EOF)
        goto end;

    /* The parser allocates for any frame that the tag's size has room for. */
    AV_WB32(data->data + 6, ff_dsd_to_syncsafe(data->size - ID3v2_HEADER_SIZE));
    if ((ret = check_frames(s, data->data, data->size, census)) >= 0 &&
        (ret = parse_id3(s, tag, data, with_pictures)) >= 0)
        ret = data->size < claimed;
end:
    av_packet_free(&data);
    return ret;
}

int ff_dsd_export_id3_chapters(AVFormatContext *s, const DSDTag *tag)
{
    for (const ID3v2ExtraMeta *frame = tag->chapters; frame; frame = frame->next) {
        const ID3v2ExtraMetaCHAP *chap = &frame->data.chap;
        AVChapter *chapter = avpriv_new_chapter(s, s->nb_chapters, (AVRational){ 1, 1000 },
                                                chap->start, FFMAX(chap->start, chap->end), NULL);
        int ret = chapter ? av_dict_copy(&chapter->metadata, chap->meta, 0) : AVERROR(ENOMEM);

        if (ret < 0)
            return ret;
    }
    return 0;
}

void ff_dsd_free_tag(DSDTag *tag)
{
    av_dict_free(&tag->metadata);
    ff_id3v2_free_extra_meta(&tag->chapters);
}
