/*
 * ID3v2 frames, and the tags that stand for them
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

#include <stdlib.h>
#include <string.h>

#include "libavutil/avstring.h"
#include "libavutil/common.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/mem.h"
#include "libavformat/als_dst_text.h"
#include "libavformat/id3v1.h"
#include "libavformat/id3v2.h"
#include "id3frame.h"

#define DIGITS      "0123456789"
#define REPLACEMENT 0xFFFD

static const AVMetadataConv *const names[] = { ff_id3v2_34_metadata_conv, ff_id3v2_4_metadata_conv };

int ff_id3_is_id(const char *id, int length)
{
    for (int i = 0; i < length; i++)
        if (!av_isdigit(id[i]) && (id[i] < 'A' || id[i] > 'Z'))
            return 0;
    return 1;
}

ID3Frame *ff_id3_add_frame(ID3Frames *list)
{
    ID3Frame *frames = list->frames;

    if (!(list->count & (list->count - 1)) &&
        !(frames = av_realloc_array(frames, FFMAX(2 * list->count, 1), sizeof(*frames))))
        return NULL;
    list->frames = frames;
    return memset(&frames[list->count++], 0, sizeof(*frames));
}

void ff_id3_free_frames(ID3Frames *list)
{
    while (list->count) {
        ID3Frame *f = &list->frames[--list->count];

        av_free(f->data);
        av_free(f->description);
        av_free(f->text);
        av_free(f->key);
    }
    av_freep(&list->frames);
}

static void read_utf16(AVBPrint *out, const uint8_t **next, const uint8_t *end, int little)
{
    const uint8_t *p = *next;
    uint8_t byte;

    if (end - p >= 2 && (AV_RB16(p) == 0xFEFF || AV_RL16(p) == 0xFEFF)) {
        little = *p == 0xFF;
        p     += 2;
    }
    for (; end - p >= 2 && AV_RN16(p); p += 2) {
        uint32_t c = little ? AV_RL16(p) : AV_RB16(p);

        if (c >> 10 == 0x36 && end - p >= 4 && p[2 + little] >> 2 == 0x37) {
            p += 2;
            c  = 0x10000 + ((c & 0x3FF) << 10) + ((little ? AV_RL16(p) : AV_RB16(p)) & 0x3FF);
        } else if (c >> 11 == 0x1B) {
            c = REPLACEMENT;
        }
        PUT_UTF8(c, byte, av_bprint_chars(out, byte, 1);)
    }
    *next = end - p >= 2 ? p + 2 : end;
}

char *ff_id3_read_string(const uint8_t **p, const uint8_t *end, int encoding)
{
    char *text = NULL;
    AVBPrint raw;

    av_bprint_init(&raw, 0, AV_BPRINT_SIZE_UNLIMITED);
    if (encoding == ID3v2_ENCODING_UTF16BOM || encoding == ID3v2_ENCODING_UTF16BE) {
        read_utf16(&raw, p, end, encoding == ID3v2_ENCODING_UTF16BOM);
    } else {
        const int length = av_strnlen(*p, end - *p);

        av_bprint_append_data(&raw, *p, length);
        *p += FFMIN(length + 1, end - *p);
    }
    if (av_bprint_is_complete(&raw))
        text = encoding == ID3v2_ENCODING_ISO8859 ? ff_text_from_latin1(raw.str) : ff_text_to_utf8(raw.str);
    av_bprint_finalize(&raw, NULL);
    return text;
}

static int read_values(ID3Frame *f, const uint8_t *p, const uint8_t *end, int encoding)
{
    /* Elsewhere, what follows the first value is to be ignored. */
    const int is_list = f->version == 4 && f->id[0] == 'T';
    AVBPrint text;

    av_bprint_init(&text, 0, AV_BPRINT_SIZE_UNLIMITED);
    for (int first = 1; p < end; first = 0) {
        char *value;

        if (!first && encoding % 3 == 0 && !*p) { /* padding, which may be long */
            p++;
            continue;
        }
        if (!(value = ff_id3_read_string(&p, end, encoding))) {
            av_bprint_finalize(&text, NULL);
            return AVERROR(ENOMEM);
        }
        f->several |= *value && !first;
        if (*value && (first || is_list))
            av_bprintf(&text, "%s%s", text.len ? ";" : "", value);
        av_free(value);
    }
    if (av_bprint_is_complete(&text))
        return av_bprint_finalize(&text, &f->text);
    av_bprint_finalize(&text, NULL);
    return AVERROR(ENOMEM);
}

int ff_id3_parse_text(ID3Frame *f)
{
    const int has_language = !strcmp(f->id, "COMM") || !strcmp(f->id, "USLT");
    const uint8_t *p = f->data, *end = p + f->size;
    int encoding;

    if (f->flags || (f->id[0] != 'T' && !has_language) || f->size < 1 + 3 * has_language ||
        (encoding = *p++) > ID3v2_ENCODING_UTF8)
        return 0;
    if (has_language) {
        memcpy(f->language, p, 3);
        p += 3;
    }
    if ((has_language || !strcmp(f->id, "TXXX")) && !(f->description = ff_id3_read_string(&p, end, encoding)))
        return AVERROR(ENOMEM);
    return read_values(f, p, end, encoding);
}

const char *ff_id3_tag_value(const ID3Frame *f)
{
    const int bracket = f->text[0] == '(', digits = strspn(f->text + bracket, DIGITS);

    if (!strcmp(f->id, "TCON") && digits && digits <= 3 && f->text[bracket + digits] == (bracket ? ')' : 0)) {
        const long genre = strtol(f->text + bracket, NULL, 10);

        if (genre <= ID3v1_GENRE_MAX)
            return ff_id3v1_genre_str[genre];
    }
    return f->text;
}

int ff_id3_is_language(const char *code)
{
    return av_isgraph(code[0]) && av_isgraph(code[1]) && av_isgraph(code[2]);
}

const char *ff_id3_usual_key(const char *name)
{
    /* TDRL is the date only if there is no other. */
    for (int i = 0; i < FF_ARRAY_ELEMS(names) && av_strcasecmp(name, "TDRL"); i++)
        for (const AVMetadataConv *conv = names[i]; conv->native; conv++)
            if (!av_strcasecmp(name, conv->native))
                return conv->generic;
    return name;
}

void ff_id3_tag_key(AVBPrint *key, const ID3Frame *f)
{
    const char *name = f->description ? f->description : f->id;

    if (!strcmp(f->id, "USLT")) {
        av_bprintf(key, "lyrics-%s%s%.3s", name, *name ? "-" : "", ff_id3_is_language(f->language) ? f->language : "XXX");
        return;
    }
    if (!strcmp(f->id, "COMM") && !*name)
        name = "comment";
    av_bprintf(key, "%s", ff_id3_usual_key(name));
}

/** The id of the frame of text that a key names, or NULL. */
static const char *text_id(const char *key, int version)
{
    static const char others[][4] = { { 'T','C','M','P' }, { 'T','S','O','2' }, { 'T','S','O','C' }, { 0 } };
    const char (*const lists[])[4] = { ff_id3v2_tags, ff_id3v2_3_tags, ff_id3v2_4_tags, others };

    if (version == 3 && !av_strcasecmp(key, "creation_time"))
        return NULL;
    for (int i = 0; i < FF_ARRAY_ELEMS(names); i++)
        for (const AVMetadataConv *conv = names[i]; conv->native; conv++)
            if (conv->native[0] == 'T' && !av_strcasecmp(key, conv->generic))
                return conv->native;
    for (int i = 0; i < FF_ARRAY_ELEMS(lists) && strlen(key) == 4; i++)
        for (int n = 0; *lists[i][n]; n++)
            if (!memcmp(key, lists[i][n], 4))
                return key;
    return NULL;
}

int ff_id3_frame_for_key(ID3Frame *f, const char *key, int version)
{
    const char *id = text_id(key, version), *dash = strrchr(key, '-'), *description = key;
    const char *language = dash && strlen(dash + 1) == 3 && ff_id3_is_language(dash + 1) ? dash + 1 : NULL;
    int length = strlen(key);

    if (id) {
        av_strlcpy(f->id, id, sizeof(f->id));
        return 0;
    }
    if (av_stristart(key, "comment", &description) && (!*description || (language && description == dash))) {
        id     = "COMM";
        length = 0;
    } else if (language && av_stristart(key, "lyrics-", &description)) {
        id     = "USLT";
        length = FFMAX(dash - description, 0);
    }
    av_strlcpy(f->id, id ? id : "TXXX", sizeof(f->id));
    if (id)
        memcpy(f->language, language ? language : "eng", 3);
    f->description = av_strndup(id ? description : key, length);
    return f->description ? 0 : AVERROR(ENOMEM);
}

static ID3Frame *find_text(ID3Frames *list, const char *id)
{
    for (int i = 0; i < list->count; i++)
        if (!strcmp(list->frames[i].id, id) && list->frames[i].text && *list->frames[i].text)
            return &list->frames[i];
    return NULL;
}

static ID3Frame *find_four_digits(ID3Frames *list, const char *id)
{
    ID3Frame *f = find_text(list, id);

    return f && strspn(f->text, DIGITS) == 4 && !f->text[4] ? f : NULL;
}

/** Version 2.4 has no TDAT. sacd_extract writes one all the same, with the month first. */
static int month_is_first(const ID3Frame *day)
{
    const int first_fits = strncmp(day->text, "12", 2) <= 0, second_fits = strcmp(day->text + 2, "12") <= 0;

    return first_fits && (!second_fits || day->version == 4);
}

int ff_id3_find_date(ID3Frames *list, AVBPrint *date)
{
    ID3Frame *year  = find_four_digits(list, "TYER");
    ID3Frame *day   = year ? find_four_digits(list, "TDAT") : NULL;
    ID3Frame *time  = day  ? find_four_digits(list, "TIME") : NULL;
    ID3Frame *whole = find_text(list, "TDRC");
    ID3Frame *parts[] = { year, day, time, whole || year ? whole : find_text(list, "TDRL") };
    const int swapped = day && month_is_first(day);
    int usual = !parts[3] && !swapped;

    if (year || parts[3])
        av_bprintf(date, "%s", year ? year->text : parts[3]->text);
    if (day)
        av_bprintf(date, "-%.2s-%.2s", day->text + 2 * !swapped, day->text + 2 * swapped);
    if (time)
        av_bprintf(date, " %.2s:%.2s", time->text, time->text + 2);

    for (int i = 0; i < FF_ARRAY_ELEMS(parts); i++) {
        if (parts[i] && !parts[i]->key && !(parts[i]->key = av_strdup("date")))
            return AVERROR(ENOMEM);
        usual &= !parts[i] || (parts[i]->version == 3 && !parts[i]->several);
    }
    return av_bprint_is_complete(date) ? usual : AVERROR(ENOMEM);
}

int ff_id3_is_dropped_key(const char *key)
{
    return !av_strcasecmp(key, "creation_time") || !av_strcasecmp(key, "company_name") ||
           !av_strcasecmp(key, "product_name")  || !av_strcasecmp(key, "product_version");
}

const char *ff_id3_usual_mime(enum AVCodecID codec_id)
{
    const CodecMime *mime = ff_id3v2_mime_tags;

    while (mime->id != codec_id && mime->id != AV_CODEC_ID_NONE)
        mime++;
    return mime->str;
}

void ff_id3_usual_toc(AVBPrint *toc, int chapters)
{
    av_bprintf(toc, "toc%c%c%c", 0, 3 /* top level, ordered */, chapters);
    for (int i = 0; i < chapters; i++)
        av_bprintf(toc, "ch%d%c", i, 0);
}
