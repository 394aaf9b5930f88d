/*
 * ID3v2 tags of DSD files: writing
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
#include <stdlib.h>
#include <string.h>

#include "libavutil/avstring.h"
#include "libavutil/common.h"
#include "libavutil/mathematics.h"
#include "libavutil/mem.h"
#include "libavformat/als_dst_text.h"
#include "libavformat/avio_internal.h"
#include "id3.h"
#include "id3frame.h"

typedef struct ID3Writer {
    AVFormatContext *s;
    AVIOContext     *pb;
    int              version;
    int              frames; ///< so far
    int              has_toc;
} ID3Writer;

static int nb_chapters(const AVFormatContext *s)
{
    return s->nb_chapters <= DSD_MAX_ID3_CHAPTERS ? s->nb_chapters : 0;
}

static const char *find_tag(const AVDictionary *metadata, const char *key)
{
    const AVDictionaryEntry *entry = av_dict_get(metadata, key, NULL, 0);

    return entry ? entry->value : NULL;
}

/** @return the position of its data */
static int64_t start_frame(ID3Writer *w, const char *id, int flags)
{
    w->frames++;
    ffio_wfourcc(w->pb, id);
    avio_wb32(w->pb, 0);
    avio_wb16(w->pb, flags);
    return avio_tell(w->pb);
}

static void end_frame(ID3Writer *w, int64_t data)
{
    const int64_t end = avio_tell(w->pb);

    avio_seek(w->pb, data - 6, SEEK_SET);
    avio_wb32(w->pb, w->version == 3 ? end - data : ff_id3_to_syncsafe(end - data));
    avio_seek(w->pb, end, SEEK_SET);
}

static void write_data(ID3Writer *w, const char *id, int flags, const uint8_t *data, int size)
{
    const int64_t start = start_frame(w, id, flags);

    avio_write(w->pb, data, size);
    end_frame(w, start);
}

static int is_ascii(const char *text)
{
    while (text && *text && !(*text & 0x80))
        text++;
    return !text || !*text;
}

/** Choose and write the encoding for two strings, either of which may be NULL. */
static int write_encoding(ID3Writer *w, const char *a, const char *b)
{
    const int encoding = w->version == 4            ? ID3v2_ENCODING_UTF8    :
                         is_ascii(a) && is_ascii(b) ? ID3v2_ENCODING_ISO8859 : ID3v2_ENCODING_UTF16BOM;

    avio_w8(w->pb, encoding);
    return encoding;
}

static void write_string(ID3Writer *w, const char *text, int encoding)
{
    if (encoding == ID3v2_ENCODING_UTF16BOM) {
        avio_wl16(w->pb, 0xFEFF);
        avio_put_str16le(w->pb, text);
    } else {
        avio_put_str(w->pb, text);
    }
}

/** Write text under a frame's id, language and description. */
static void write_text(ID3Writer *w, const ID3Frame *f, const char *text)
{
    const int64_t start = start_frame(w, f->id, 0);
    const int encoding  = write_encoding(w, f->description, text);

    if (f->id[0] != 'T')
        avio_write(w->pb, f->language, 3);
    if (f->description)
        write_string(w, f->description, encoding);
    write_string(w, text, encoding);
    end_frame(w, start);
}

/** How many characters of a date version 2.3 has frames for. */
static int date_prefix(const char *date)
{
    static const char form[] = "0000-00-00 00:00";
    int i = 0;

    while (form[i] && (form[i] == '0' ? av_isdigit(date[i]) : date[i] == form[i]))
        i++;
    return i == 16 ? 16 : i >= 10 ? 10 : i >= 4 ? 4 : 0;
}

static void write_old_date(ID3Writer *w, const char *date)
{
    const int length = date_prefix(date);
    char text[5];

    if (!length) {
        write_text(w, &(ID3Frame){ .id = "TXXX", .description = (char[]){ "date" } }, date);
        return;
    }
    av_strlcpy(text, date, sizeof(text));
    write_text(w, &(ID3Frame){ .id = "TYER" }, text);
    if (length > 4) {
        snprintf(text, sizeof(text), "%.2s%.2s", date + 8, date + 5);
        write_text(w, &(ID3Frame){ .id = "TDAT" }, text);
    }
    if (length > 10) {
        snprintf(text, sizeof(text), "%.2s%.2s", date + 11, date + 14);
        write_text(w, &(ID3Frame){ .id = "TIME" }, text);
    }
}

/** @return the version of the kept frame that has this key, or 0 if it is none */
static int kept_version(const char *key)
{
    return av_strstart(key, ID3_PREFIX, &key) && (*key == '3' || *key == '4') && key[1] == '.' &&
           ff_id3_is_id(key + 2, 4) ? *key - '0' : 0;
}

/** Make a frame's data of a string, if there is one, and of escaped bytes. */
static int unescape(void *logctx, ID3Frame *f, const char *string, const AVDictionaryEntry *entry)
{
    f->size = string ? strlen(string) + 1 : 0;
    if (!(f->data = av_malloc(f->size + strlen(entry->value))))
        return AVERROR(ENOMEM);
    if (string)
        memcpy(f->data, string, f->size);
    for (const char *p = entry->value; *p; f->size++) {
        if (!av_strstart(p, "\\x", &p)) {
            f->data[f->size] = *p++;
        } else if (av_isxdigit(p[0]) && av_isxdigit(p[1])) {
            f->data[f->size] = strtol((char[]){ p[0], p[1], 0 }, NULL, 16);
            p += 2;
        } else {
            av_log(logctx, AV_LOG_ERROR, "The tag %s has a \\x without two hex digits\n", entry->key);
            return AVERROR(EINVAL);
        }
    }
    return 0;
}

/** Add a kept frame, or one of FFmpeg's tags for PRIV, to the frames that stand alone or to the others. */
static int read_kept(ID3Writer *w, ID3Frames lists[2], const AVDictionaryEntry *entry)
{
    const int version = kept_version(entry->key);
    const char *id = "PRIV", *rest = "", *owner = NULL;
    ID3Frame *f;
    int ret;

    if (version) {
        id   = entry->key + strlen(ID3_PREFIX "4.");
        rest = id + 4;
    } else if (!av_strstart(entry->key, ID3v2_PRIV_METADATA_PREFIX, &owner)) {
        return 0;
    }
    if (!(f = ff_id3_add_frame(&lists[*rest == '.'])) || (*rest == '.' && !(f->key = av_strdup(rest + 1))))
        return AVERROR(ENOMEM);
    memcpy(f->id, id, 4);
    f->version = version ? version : w->version;
    f->flags   = *rest == '+' ? strtol(rest + 1, NULL, 16) & 0xFF : 0;
    return (ret = unescape(w->s, f, owner, entry)) < 0 ? ret : ff_id3_parse_text(f);
}

static void write_kept(ID3Writer *w, const ID3Frame *f)
{
    if (f->version != w->version && f->flags)
        av_log(w->s, AV_LOG_WARNING, "An unreadable %s frame of ID3v2.%d is left out of a tag of "
               "version 2.%d\n", f->id, f->version, w->version);
    else if (f->version > w->version && f->text)
        write_text(w, f, f->text);
    else if (f->size)
        write_data(w, f->id, f->flags, f->data, f->size);
}

/** @return 1 if the kept frames still give that date and have been written, 0 if not, or an error */
static int write_kept_date(ID3Writer *w, ID3Frames *shown, const char *value)
{
    AVBPrint date;
    int ret;

    av_bprint_init(&date, 0, AV_BPRINT_SIZE_UNLIMITED);
    if ((ret = ff_id3_find_date(shown, &date)) >= 0)
        ret = date.len && !strcmp(date.str, value);
    av_bprint_finalize(&date, NULL);
    /* Another version has other frames for a date. */
    for (int i = 0; i < shown->count && ret > 0; i++)
        ret = strcmp(shown->frames[i].key, "date") || shown->frames[i].version == w->version;
    for (int i = 0; i < shown->count && ret > 0; i++)
        if (!strcmp(shown->frames[i].key, "date"))
            write_kept(w, &shown->frames[i]);
    return ret;
}

/** @param shown the kept frames that tags stand for */
static int write_entry(ID3Writer *w, ID3Frames *shown, const AVDictionaryEntry *entry)
{
    const int is_date = !av_strcasecmp(entry->key, "date");
    ID3Frame usual = { 0 };
    int ret;

    if (is_date && (ret = write_kept_date(w, shown, entry->value)))
        return ret;
    for (int i = 0; i < shown->count; i++) {
        const ID3Frame *f = &shown->frames[i];

        if (!f->text || av_strcasecmp(f->key, entry->key) || (is_date && !f->description))
            continue;
        if (strcmp(ff_id3_tag_value(f), entry->value))
            write_text(w, f, entry->value);
        else
            write_kept(w, f);
        return 0;
    }

    if (is_date && w->version == 3) {
        write_old_date(w, entry->value);
        return 0;
    }
    if ((ret = ff_id3_frame_for_key(&usual, entry->key, w->version)) >= 0)
        write_text(w, &usual, entry->value);
    av_free(usual.description);
    return ret;
}

static const char *element_of(const AVFormatContext *s, int index, char usual[16])
{
    const char *element = find_tag(s->chapters[index]->metadata, ID3_KEY_ELEMENT);

    snprintf(usual, 16, "ch%d", index);
    return element ? element : usual;
}

/** Tell whether a name in a table of contents is that of a chapter or of another table. */
static int is_element(const AVFormatContext *s, const ID3Frames *alone, const char *name, int length)
{
    char usual[16];

    for (int i = 0; i < nb_chapters(s); i++)
        if (!strncmp(element_of(s, i, usual), name, length + 1))
            return 1;
    for (const ID3Frame *f = alone->frames; f < alone->frames + alone->count; f++)
        if (!strcmp(f->id, "CTOC") && f->size > length && !memcmp(f->data, name, length + 1))
            return 1;
    return 0;
}

/** Chapters may have been cut off or dropped since a table of contents was read. */
static int is_stale_toc(const AVFormatContext *s, const ID3Frames *alone, const ID3Frame *f)
{
    int at = av_strnlen(f->data, f->size) + 3; /* past its own name, the flags and the count */

    if (strcmp(f->id, "CTOC") || f->flags || at > f->size)
        return 0;
    for (int count = f->data[at - 1]; count; count--) {
        const int length = av_strnlen(f->data + at, f->size - at);

        if (at + length == f->size || !nb_chapters(s) || !is_element(s, alone, f->data + at, length))
            return 1;
        at += length + 1;
    }
    return 0;
}

static int write_metadata(ID3Writer *w, const AVDictionary *source)
{
    ID3Frames lists[2] = { 0 }, *alone = &lists[0], *shown = &lists[1];
    const AVDictionaryEntry *entry = NULL, *comment;
    AVDictionary *metadata = NULL;
    int ret = 0;

    while (ret >= 0 && (entry = av_dict_iterate(source, entry)))
        ret = av_dict_set(&metadata, ff_id3_usual_key(entry->key), entry->value, 0);
    if (ret >= 0)
        ret = ff_text_make_utf8(&metadata);
    while (ret >= 0 && (entry = av_dict_iterate(metadata, entry)))
        ret = read_kept(w, lists, entry);

    /* Of frames that would have one key, readers show the first. */
    if (ret >= 0 && (comment = av_dict_get(metadata, "comment", NULL, 0)))
        ret = write_entry(w, shown, comment);
    while (ret >= 0 && (entry = av_dict_iterate(metadata, entry)))
        if (av_strcasecmp(entry->key, "comment") && !av_strstart(entry->key, ID3_PREFIX, NULL) &&
            !av_strstart(entry->key, ID3v2_PRIV_METADATA_PREFIX, NULL))
            ret = write_entry(w, shown, entry);
    for (int i = 0; i < shown->count && ret >= 0; i++)
        if (ff_id3_is_dropped_key(shown->frames[i].key) && !find_tag(metadata, shown->frames[i].key))
            write_kept(w, &shown->frames[i]);
    for (int i = 0; i < alone->count && ret >= 0; i++) {
        if (!is_stale_toc(w->s, alone, &alone->frames[i])) {
            w->has_toc |= !strcmp(alone->frames[i].id, "CTOC");
            write_kept(w, &alone->frames[i]);
        }
    }

    ff_id3_free_frames(alone);
    ff_id3_free_frames(shown);
    av_dict_free(&metadata);
    return FFMIN(ret, 0);
}

static uint32_t milliseconds(int64_t time, AVRational time_base)
{
    return av_clip64(av_rescale_q(time, time_base, (AVRational){ 1, 1000 }), 0, UINT32_MAX);
}

static int write_chapters(ID3Writer *w)
{
    int needs_toc = nb_chapters(w->s) && !w->has_toc, ret = 0;
    char usual[16];
    AVBPrint toc;

    for (int i = 0; i < nb_chapters(w->s) && ret >= 0; i++) {
        const AVChapter *chapter = w->s->chapters[i];
        const char *element      = element_of(w->s, i, usual);
        const int64_t start      = start_frame(w, "CHAP", 0);

        needs_toc &= element == usual;
        avio_put_str(w->pb, element);
        avio_wb32(w->pb, milliseconds(chapter->start, chapter->time_base));
        avio_wb32(w->pb, milliseconds(FFMAX(chapter->start, chapter->end), chapter->time_base));
        avio_wb64(w->pb, UINT64_MAX); /* no byte offsets */
        ret = write_metadata(w, chapter->metadata);
        end_frame(w, start);
    }
    if (ret < 0 || !needs_toc)
        return ret;

    av_bprint_init(&toc, 0, AV_BPRINT_SIZE_UNLIMITED);
    ff_id3_usual_toc(&toc, nb_chapters(w->s));
    if (av_bprint_is_complete(&toc))
        write_data(w, "CTOC", 0, toc.str, toc.len);
    else
        ret = AVERROR(ENOMEM);
    av_bprint_finalize(&toc, NULL);
    return ret;
}

static int write_picture(ID3Writer *w, const AVPacket *pkt)
{
    const AVStream *st = w->s->streams[pkt->stream_index];
    const char *title = find_tag(st->metadata, "title"), *kind = find_tag(st->metadata, "comment");
    const char *mime  = ff_id3_usual_mime(st->codecpar->codec_id), *kept = find_tag(st->metadata, ID3_KEY_MIME);
    char *description = ff_text_to_utf8(title ? title : "");
    int type = 0, encoding;
    int64_t start;

    if (!description)
        return AVERROR(ENOMEM);
    /* The picture may have been converted. */
    for (const CodecMime *known = ff_id3v2_mime_tags; kept && known->id != AV_CODEC_ID_NONE; known++)
        if (known->id == st->codecpar->codec_id && !av_strcasecmp(known->str, kept))
            mime = kept;
    for (int i = 0; kind && i < FF_ARRAY_ELEMS(ff_id3v2_picture_types); i++)
        if (!av_strcasecmp(kind, ff_id3v2_picture_types[i]))
            type = i;

    start    = start_frame(w, "APIC", 0);
    encoding = write_encoding(w, description, NULL);
    avio_put_str(w->pb, mime);
    avio_w8(w->pb, type);
    write_string(w, description, encoding);
    avio_write(w->pb, pkt->data, FFMIN(pkt->size, DSD_MAX_ID3_SIZE));
    end_frame(w, start);
    av_free(description);
    return 0;
}

static int highest_version(const AVDictionary *metadata)
{
    const AVDictionaryEntry *entry = NULL;
    int version = 0;

    while ((entry = av_dict_iterate(metadata, entry)))
        version = FFMAX(version, kept_version(entry->key));
    return version;
}

int ff_dsd_choose_id3_version(AVFormatContext *s, int wanted)
{
    const char *date  = find_tag(s->metadata, "date");
    const int length  = date ? date_prefix(date) : 0;
    const int too_new = length && date[length];
    int kept = highest_version(s->metadata);

    for (int i = 0; i < nb_chapters(s); i++)
        kept = FFMAX(kept, highest_version(s->chapters[i]->metadata));
    /* Players of DSD files know 2.3 best, and FFmpeg misreads long chapter titles in 2.4. */
    if (!wanted)
        wanted = kept ? kept : too_new && !nb_chapters(s) ? 4 : 3;
    if (too_new && wanted == 3 && !find_tag(s->metadata, ID3_PREFIX "3.TDRC.date"))
        av_log(s, AV_LOG_WARNING, "ID3v2.3 may shorten the date; -id3v2_version 4 keeps it\n");
    return wanted;
}

int ff_dsd_write_id3(AVFormatContext *s, AVIOContext *pb, int version,
                     AVPacket *const *pictures, int nb_pictures)
{
    /* Some players miss the last frame if there is no padding. */
    const int padding = FFMAX(s->metadata_header_padding, ID3v2_HEADER_SIZE);
    ID3Writer w = { .s = s, .pb = pb, .version = version };
    int64_t size;
    int ret;

    if (!av_dict_count(s->metadata) && !nb_chapters(s) && !nb_pictures)
        return 0;
    avio_wb32(pb, MKBETAG('I', 'D', '3', version));
    ffio_fill(pb, 0, 6); /* revision, flags and size */
    if ((ret = write_metadata(&w, s->metadata)) >= 0)
        ret = write_chapters(&w);
    for (int i = 0; i < nb_pictures && ret >= 0 && avio_tell(pb) <= DSD_MAX_ID3_SIZE; i++)
        ret = write_picture(&w, pictures[i]);

    size = avio_tell(pb) + padding;
    /* Pictures that are still to come count too. */
    w.frames += s->nb_streams - 1 - nb_pictures;
    if (ret < 0 || (ret = ff_dsd_check_limit(s, "size of an ID3 tag", size, DSD_MAX_ID3_SIZE)) < 0 ||
        (ret = ff_dsd_check_limit(s, "number of ID3 frames", w.frames, DSD_MAX_ID3_FRAMES)) < 0)
        return ret;
    ffio_fill(pb, 0, padding);
    avio_seek(pb, 6, SEEK_SET);
    avio_wb32(pb, ff_id3_to_syncsafe(size - ID3v2_HEADER_SIZE));
    avio_seek(pb, size, SEEK_SET);
    avio_flush(pb);
    return pb->error;
}
