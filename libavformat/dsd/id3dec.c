/*
 * ID3v2 tags of DSD files: from frames to metadata, pictures and chapters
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
#include <string.h>

#include "libavutil/avstring.h"
#include "libavutil/common.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/mem.h"
#include "libavcodec/png.h"
#include "libavformat/avio_internal.h"
#include "libavformat/demux.h"
#include "id3.h"
#include "id3frame.h"

#define READ_STEP  (1 << 20)
#define CHAP_TIMES 16 ///< bytes between a chapter's name and its frames

/** Add an entry, and free both buffers. */
static int set_printed(AVDictionary **metadata, AVBPrint *key, AVBPrint *value)
{
    const int ret = av_bprint_is_complete(key) && av_bprint_is_complete(value) ?
                    av_dict_set(metadata, key->str, value->str, 0) : AVERROR(ENOMEM);

    av_bprint_finalize(key,   NULL);
    av_bprint_finalize(value, NULL);
    return ret;
}

/** @param number among the frames of its id that no tag stands for */
static int keep_frame(AVDictionary **metadata, const ID3Frame *f, int number)
{
    AVBPrint key, value;

    av_bprint_init(&key,   0, AV_BPRINT_SIZE_UNLIMITED);
    av_bprint_init(&value, 0, AV_BPRINT_SIZE_UNLIMITED);
    av_bprintf(&key, ID3_PREFIX "%d.%s", f->version, f->id);
    if (f->key)
        av_bprintf(&key, ".%s", f->key);
    if (f->flags)
        av_bprintf(&key, "+%02x", f->flags);
    if (number > 1)
        av_bprintf(&key, "-%d", number);

    for (int i = 0; i < f->size; i++) {
        if (f->data[i] < ' ' || f->data[i] > '~' || f->data[i] == '\\')
            av_bprintf(&value, "\\x%02x", f->data[i]);
        else
            av_bprint_chars(&value, f->data[i], 1);
    }
    return set_printed(metadata, &key, &value);
}

/** @return 1 if writing its tag gives the frame back and leaves the version right, 0 if not, or an error */
static int is_usual(const ID3Frame *f)
{
    ID3Frame usual = { 0 };
    int ret = ff_id3_frame_for_key(&usual, f->key, 3);

    if (ret >= 0)
        ret = !strcmp(usual.id, f->id) && !memcmp(usual.language, f->language, 3) &&
              (!f->description || !strcmp(usual.description, f->description)) &&
              !f->several && ff_id3_tag_value(f) == f->text && !ff_id3_is_dropped_key(f->key);
    av_free(usual.description);
    for (int i = 0; ret > 0 && f->version == 4 && *ff_id3v2_4_tags[i]; i++)
        ret = !!memcmp(f->id, ff_id3v2_4_tags[i], 4);
    return ret;
}

static int is_free_key(const AVDictionary *metadata, const char *key, const ID3Frame *f)
{
    /* The muxer's name would take the place of another frame's text. */
    return *key && !av_stristart(key, "id3v2", NULL) && !av_dict_get(metadata, key, NULL, 0) &&
           (!f->description || av_strcasecmp(key, "encoder"));
}

/** Make a tag of a frame of text, unless its key is taken. */
static int show_frame(AVDictionary **metadata, ID3Frame *f)
{
    AVBPrint key;
    int ret = 0;

    av_bprint_init(&key, 0, AV_BPRINT_SIZE_UNLIMITED);
    ff_id3_tag_key(&key, f);
    if (f->description && !*f->description && !strcmp(f->id, "COMM") &&
        !is_free_key(*metadata, key.str, f) && ff_id3_is_language(f->language))
        av_bprintf(&key, "-%.3s", f->language);

    if (!av_bprint_is_complete(&key))
        ret = AVERROR(ENOMEM);
    else if (is_free_key(*metadata, key.str, f))
        ret = (f->key = av_strdup(key.str)) ? av_dict_set(metadata, f->key, ff_id3_tag_value(f), 0)
                                            : AVERROR(ENOMEM);
    av_bprint_finalize(&key, NULL);
    if (ret >= 0 && f->key && !(ret = is_usual(f)))
        ret = keep_frame(metadata, f, 0);
    return FFMIN(ret, 0);
}

static int show_date(AVDictionary **metadata, ID3Frames *list)
{
    AVBPrint date;
    int usual, ret;

    av_bprint_init(&date, 0, AV_BPRINT_SIZE_UNLIMITED);
    ret = usual = ff_id3_find_date(list, &date);
    if (ret >= 0 && date.len)
        ret = av_dict_set(metadata, "date", date.str, 0);
    av_bprint_finalize(&date, NULL);
    for (int i = 0; i < list->count && ret >= 0 && !usual; i++)
        if (list->frames[i].key)
            ret = keep_frame(metadata, &list->frames[i], 0);
    return ret;
}

/** Frames without an id have been dealt with. */
static int export_frames(AVDictionary **metadata, ID3Frames *list)
{
    int ret = show_date(metadata, list);

    /* A frame that is named by its description yields to one with an id of its own. */
    for (int described = 0; described < 2; described++) {
        for (int i = 0; i < list->count && ret >= 0; i++) {
            ID3Frame *f = &list->frames[i];

            if (f->text && *f->text && !f->key && described == (f->description && *f->description))
                ret = show_frame(metadata, f);
        }
    }
    for (int i = 0; i < list->count && ret >= 0; i++) {
        const ID3Frame *f = &list->frames[i];
        int number = 1;

        if (f->key || !*f->id)
            continue;
        for (int earlier = 0; earlier < i; earlier++)
            number += !list->frames[earlier].key && AV_RN32(list->frames[earlier].id) == AV_RN32(f->id);
        ret = keep_frame(metadata, f, number);
    }
    return FFMIN(ret, 0);
}

static int has_picture(const AVFormatContext *s, int nb_streams, const uint8_t *data, int size)
{
    for (int i = 0; i < nb_streams; i++) {
        const AVPacket *known = &s->streams[i]->attached_pic;

        if (known->size == size && !memcmp(known->data, data, size))
            return 1;
    }
    return 0;
}

static int add_picture(AVFormatContext *s, enum AVCodecID codec_id, const uint8_t *data, int size)
{
    FFIOContext reader;
    /* The first stream is the audio. */
    int ret = ff_dsd_check_limit(s, "number of pictures", s->nb_streams, DSD_MAX_PICTURES);

    ffio_init_read_context(&reader, data, size);
    if (ret < 0 || (ret = ff_add_attached_pic(s, NULL, &reader.pub, NULL, size)) < 0)
        return ret;
    s->streams[s->nb_streams - 1]->codecpar->codec_id =
        size >= 8 && AV_RB64(data) == PNGSIG ? AV_CODEC_ID_PNG : codec_id;
    return s->streams[s->nb_streams - 1]->attached_pic.size == size ? 0 : AVERROR(ENOMEM);
}

/**
 * @param earlier streams that were there before this tag, or 0 to add none
 * @return 1 if the frame is a picture that a stream can hold, 0 if not, or an error
 */
static int read_picture(AVFormatContext *s, const ID3Frame *f, int earlier)
{
    const uint8_t *end = f->data + f->size, *p = memchr(f->data + 1, 0, f->size - 1);
    const char *mime = f->data + 1;
    const CodecMime *known = ff_id3v2_mime_tags;
    char *description;
    int type, ret = 0;

    if (!p || end - p < 3 || f->data[0] > ID3v2_ENCODING_UTF8 ||
        (type = p[1]) >= FF_ARRAY_ELEMS(ff_id3v2_picture_types))
        return 0;
    while (known->id != AV_CODEC_ID_NONE && av_strcasecmp(known->str, mime))
        known++;
    if (known->id == AV_CODEC_ID_NONE)
        return 0;
    p += 2;
    if (!(description = ff_id3_read_string(&p, end, f->data[0])))
        return AVERROR(ENOMEM);

    if (p < end && earlier && !has_picture(s, earlier, p, end - p) &&
        (ret = add_picture(s, known->id, p, end - p)) >= 0) {
        AVStream *st = s->streams[s->nb_streams - 1];

        if ((ret = av_dict_set(&st->metadata, "title", *description ? description : NULL, 0)) >= 0 &&
            (ret = av_dict_set(&st->metadata, "comment", ff_id3v2_picture_types[type], 0)) >= 0 &&
            known->id == st->codecpar->codec_id && strcmp(mime, ff_id3_usual_mime(known->id)))
            ret = av_dict_set(&st->metadata, ID3_KEY_MIME, mime, 0);
    }
    av_free(description);
    return ret < 0 ? ret : p < end;
}

/** @return 1 if the frame is a whole chapter, 0 if not, or an error */
static int read_chapter(AVFormatContext *s, DSDTag *tag, const ID3Frame *f, DSDTagCensus *census)
{
    const uint8_t *p = f->data, *end = p + f->size;
    ID3Frames list = { 0 };
    DSDTagChapter *chapter;
    char usual[16], *element;
    int ret;

    if (f->size < av_strnlen(p, f->size) + 1 + CHAP_TIMES)
        return 0;
    snprintf(usual, sizeof(usual), "ch%d", tag->nb_chapters);
    if (!(chapter = av_realloc_array(tag->chapters, tag->nb_chapters + 1, sizeof(*chapter))))
        return AVERROR(ENOMEM);
    tag->chapters = chapter;
    if (!(element = ff_id3_read_string(&p, end, ID3v2_ENCODING_UTF8)))
        return AVERROR(ENOMEM);
    chapter += tag->nb_chapters++;
    *chapter = (DSDTagChapter){ AV_RB32(p), FFMAX(AV_RB32(p), AV_RB32(p + 4)) };

    p  += CHAP_TIMES;
    ret = ff_id3_parse_frames(s, &list, p, end - p, f->version, 0, census);
    if (ret >= 0 && (ret = export_frames(&chapter->metadata, &list)) >= 0 && strcmp(element, usual))
        ret = av_dict_set(&chapter->metadata, ID3_KEY_ELEMENT, element, 0);
    ff_id3_free_frames(&list);
    av_free(element);
    return ret < 0 ? ret : 1;
}

/** @return 1 if the muxers would write this table of contents by themselves, 0 if not, or an error */
static int is_usual_toc(const ID3Frame *f, int chapters)
{
    AVBPrint toc;
    int ret;

    av_bprint_init(&toc, 0, AV_BPRINT_SIZE_UNLIMITED);
    ff_id3_usual_toc(&toc, chapters);
    ret = !av_bprint_is_complete(&toc) ? AVERROR(ENOMEM) :
          toc.len == f->size && !memcmp(toc.str, f->data, f->size);
    av_bprint_finalize(&toc, NULL);
    return ret;
}

static int export_tag(AVFormatContext *s, DSDTag *tag, ID3Frames *list, DSDTagCensus *census,
                      int with_pictures)
{
    const int earlier = with_pictures ? s->nb_streams : 0;
    int chapters = 0;

    for (int i = 0; i < list->count; i++)
        chapters += !strcmp(list->frames[i].id, "CHAP");
    for (int i = 0; i < list->count; i++) {
        ID3Frame *f = &list->frames[i];
        const int ret = f->flags               ? 0                               :
                        !strcmp(f->id, "APIC") ? read_picture(s, f, earlier)     :
                        !strcmp(f->id, "CHAP") ? read_chapter(s, tag, f, census) :
                        !strcmp(f->id, "CTOC") ? is_usual_toc(f, chapters)       : 0;

        if (ret < 0)
            return ret;
        if (ret)
            f->id[0] = 0;
    }
    return export_frames(&tag->metadata, list);
}

/** @return 0, 1 if the tag is damaged, AVERROR_EOF if there is none, or an error */
static int read_frames(AVFormatContext *s, ID3Frames *list, AVPacket *data, int64_t room,
                       DSDTagCensus *census)
{
    int claimed, size, ret;

    av_packet_unref(data);
    ret = room < ID3v2_HEADER_SIZE ? 0 : av_get_packet(s->pb, data, ID3v2_HEADER_SIZE);
    if (ret < ID3v2_HEADER_SIZE || !ff_id3v2_match(data->data, ID3v2_DEFAULT_MAGIC))
        return ret < 0 ? ret : AVERROR_EOF;

    claimed = ID3v2_HEADER_SIZE + ff_id3_from_syncsafe(AV_RB32(data->data + 6));
    size    = FFMIN(ff_id3v2_tag_len(data->data), room); /* with any footer */
    if ((ret = ff_dsd_check_limit(s, "size of an ID3 tag", census->size += size, DSD_MAX_ID3_SIZE)) < 0)
        return ret;
    /* Memory is taken only as the bytes arrive. */
    while (ret >= 0 && data->size < size)
        ret = av_append_packet(s->pb, data, FFMIN(size - data->size, READ_STEP));
    if (ret < 0 && ret != AVERROR_EOF)
        return ret;
    ret = ff_id3_parse_tag(s, list, data->data, FFMIN(data->size, claimed), census);
    return ret ? ret : data->size < claimed;
}

int ff_dsd_read_id3(AVFormatContext *s, DSDTag *tag, int64_t max_size,
                    DSDTagCensus *census, int with_pictures)
{
    const int64_t end = avio_tell(s->pb) + max_size;
    AVPacket *data = av_packet_alloc();
    ID3Frames list = { 0 };
    int damaged, ret = data ? 0 : AVERROR(ENOMEM), tags = 0;

    census->size = 0;
    for (; !ret; tags += ret >= 0)
        ret = read_frames(s, &list, data, end - avio_tell(s->pb), census);
    av_packet_free(&data);
    damaged = ret > 0 || !tags;
    if (ret >= 0 || ret == AVERROR_EOF)
        ret = export_tag(s, tag, &list, census, with_pictures);
    ff_id3_free_frames(&list);
    return ret < 0 ? ret : damaged;
}

int ff_dsd_export_id3_chapters(AVFormatContext *s, const DSDTag *tag)
{
    for (int i = 0; i < tag->nb_chapters; i++) {
        const DSDTagChapter *from = &tag->chapters[i];
        AVChapter *chapter = avpriv_new_chapter(s, s->nb_chapters, (AVRational){ 1, 1000 },
                                                from->start, from->end, NULL);
        int ret = chapter ? av_dict_copy(&chapter->metadata, from->metadata, 0) : AVERROR(ENOMEM);

        if (ret < 0)
            return ret;
    }
    return 0;
}

void ff_dsd_free_tag(DSDTag *tag)
{
    av_dict_free(&tag->metadata);
    while (tag->nb_chapters)
        av_dict_free(&tag->chapters[--tag->nb_chapters].metadata);
    av_freep(&tag->chapters);
}
