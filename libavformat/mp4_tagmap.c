/*
 * Between FFmpeg's tags and those of MP4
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
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "libavutil/adler32.h"
#include "libavutil/avstring.h"

#include "als_dst_text.h"
#include "mp4_tagmap.h"
#include "mp4_tags.h"

#define NAMED     1 ///< the place is the name in a "----" box, not the type of a box
#define READ_ONLY 2 ///< another place is more widely known
#define TWICE     4 ///< the tag has two places; the originals show which a tagger has changed

typedef struct TagPlace {
    const char     *place;
    enum MP4TagType type;
    /**
     * The tag's spellings in FFmpeg, Vorbis comments, APEv2 and ID3, in any case.
     * The first is what reading gives. A named place is one more.
     */
    const char     *keys;
    int             flags;
} TagPlace;

/* Any other tag is a "----" box named after its key. */
static const TagPlace places[] = {
    { "\251nam", MP4_TAG_TEXT,   "title" },
    { "\251ART", MP4_TAG_LIST,   "artist" },
    { "aART",    MP4_TAG_LIST,   "album_artist|ALBUMARTIST|ALBUM ARTIST" },
    { "\251wrt", MP4_TAG_LIST,   "composer" },
    { "\251alb", MP4_TAG_TEXT,   "album" },
    { "\251day", MP4_TAG_TEXT,   "date|YEAR" },
    { "\251too", MP4_TAG_TEXT,   "ENCODEDBY|encoding_tool|encoded_by|ENCODED-BY" },
    { "\251cmt", MP4_TAG_TEXT,   "comment" },
    { "\251gen", MP4_TAG_LIST,   "genre" },
    { "cprt",    MP4_TAG_TEXT,   "copyright" },
    { "\251grp", MP4_TAG_TEXT,   "grouping|CONTENTGROUP|GRP1|TIT1" },
    { "\251lyr", MP4_TAG_TEXT,   "lyrics|UNSYNCEDLYRICS|UNSYNCED LYRICS|lyrics-*" },
    { "trkn",    MP4_TAG_NUMBER, "track|TRACKNUMBER" },
    { "trkn",    MP4_TAG_TOTAL,  "TRACKTOTAL|TRACKC|TOTALTRACKS" },
    { "disk",    MP4_TAG_NUMBER, "disc|DISCNUMBER" },
    { "disk",    MP4_TAG_TOTAL,  "DISCTOTAL|DISCC|TOTALDISCS" },
    { "tmpo",    MP4_TAG_INT16,  "BPM|tmpo|TBPM" },
    { "cpil",    MP4_TAG_FLAG,   "compilation|ITUNESCOMPILATION|TCMP" },
    { "sonm",    MP4_TAG_TEXT,   "TITLESORT|sort_name|title-sort|TSOT" },
    { "soar",    MP4_TAG_LIST,   "ARTISTSORT|sort_artist|artist-sort|TSOP" },
    { "soaa",    MP4_TAG_LIST,   "ALBUMARTISTSORT|sort_album_artist|TSO2" },
    { "soal",    MP4_TAG_TEXT,   "ALBUMSORT|sort_album|album-sort|TSOA" },
    { "soco",    MP4_TAG_LIST,   "COMPOSERSORT|sort_composer|TSOC" },
    { "\251wrk", MP4_TAG_TEXT,   "WORK" },
    { "\251mvn", MP4_TAG_TEXT,   "MOVEMENTNAME|MVNM" },
    { "\251mvi", MP4_TAG_INT16,  "MOVEMENT|MOVEMENTNUMBER" },
    { "\251mvc", MP4_TAG_INT16,  "MOVEMENTTOTAL" },
    { "shwm",    MP4_TAG_INT8,   "SHOWMOVEMENT" },
    { "\251dir", MP4_TAG_LIST,   "director" },
    { "\251nrt", MP4_TAG_LIST,   "NARRATOR" },
    { "\251url", MP4_TAG_TEXT,   "URL" },
    { "desc",    MP4_TAG_TEXT,   "description" },
    { "ldes",    MP4_TAG_TEXT,   "synopsis" },
    { "keyw",    MP4_TAG_TEXT,   "keywords" },
    { "catg",    MP4_TAG_TEXT,   "category" },
    { "purd",    MP4_TAG_TEXT,   "purchase_date" },
    { "pcst",    MP4_TAG_FLAG,   "podcast" },
    { "purl",    MP4_TAG_TEXT,   "PODCASTURL" },
    { "tvsh",    MP4_TAG_TEXT,   "show" },
    { "sosn",    MP4_TAG_TEXT,   "SHOWSORT|sort_show" },
    { "tven",    MP4_TAG_TEXT,   "episode_id" },
    { "tvnn",    MP4_TAG_TEXT,   "network" },
    { "tves",    MP4_TAG_INT32,  "episode_sort" },
    { "tvsn",    MP4_TAG_INT32,  "season_number" },
    { "stik",    MP4_TAG_INT8,   "media_type" },
    { "hdvd",    MP4_TAG_INT8,   "hd_video" },
    { "pgap",    MP4_TAG_FLAG,   "gapless_playback|GAPLESS" },
    { "\251pub", MP4_TAG_LIST,   "publisher", READ_ONLY },
    { "\251con", MP4_TAG_LIST,   "CONDUCTOR", READ_ONLY },

    { "MusicBrainz Track Id",              MP4_TAG_TEXT, "MUSICBRAINZ_TRACKID", NAMED },
    { "MusicBrainz Release Track Id",      MP4_TAG_TEXT, "MUSICBRAINZ_RELEASETRACKID", NAMED },
    { "MusicBrainz Album Id",              MP4_TAG_TEXT, "MUSICBRAINZ_ALBUMID", NAMED },
    { "MusicBrainz Release Group Id",      MP4_TAG_TEXT, "MUSICBRAINZ_RELEASEGROUPID", NAMED },
    { "MusicBrainz Artist Id",             MP4_TAG_LIST, "MUSICBRAINZ_ARTISTID", NAMED },
    { "MusicBrainz Album Artist Id",       MP4_TAG_LIST, "MUSICBRAINZ_ALBUMARTISTID", NAMED },
    { "MusicBrainz Composer Id",           MP4_TAG_LIST, "MUSICBRAINZ_COMPOSERID", NAMED },
    { "MusicBrainz Original Album Id",     MP4_TAG_TEXT, "MUSICBRAINZ_ORIGINALALBUMID", NAMED },
    { "MusicBrainz Original Artist Id",    MP4_TAG_LIST, "MUSICBRAINZ_ORIGINALARTISTID", NAMED },
    { "MusicBrainz Work Id",               MP4_TAG_LIST, "MUSICBRAINZ_WORKID", NAMED },
    { "MusicBrainz Disc Id",               MP4_TAG_TEXT, "MUSICBRAINZ_DISCID", NAMED },
    { "MusicBrainz TRM Id",                MP4_TAG_TEXT, "MUSICBRAINZ_TRMID", NAMED },
    { "MusicBrainz Album Comment",         MP4_TAG_TEXT, "MUSICBRAINZ_ALBUMCOMMENT", NAMED },
    { "MusicBrainz Album Status",          MP4_TAG_TEXT, "RELEASESTATUS|MUSICBRAINZ_ALBUMSTATUS", NAMED },
    { "MusicBrainz Album Type",            MP4_TAG_LIST, "RELEASETYPE|MUSICBRAINZ_ALBUMTYPE", NAMED },
    { "MusicBrainz Album Release Country", MP4_TAG_TEXT, "RELEASECOUNTRY", NAMED },
    { "Acoustid Id",                       MP4_TAG_TEXT, "ACOUSTID_ID", NAMED },
    { "Acoustid Fingerprint",              MP4_TAG_TEXT, "ACOUSTID_FINGERPRINT", NAMED },
    { "MusicIP PUID",                      MP4_TAG_TEXT, "MUSICIP_PUID", NAMED },
    { "fingerprint",                       MP4_TAG_TEXT, "FINGERPRINT", NAMED },
    { "replaygain_track_gain",             MP4_TAG_TEXT, "REPLAYGAIN_TRACK_GAIN", NAMED },
    { "replaygain_track_peak",             MP4_TAG_TEXT, "REPLAYGAIN_TRACK_PEAK", NAMED },
    { "replaygain_track_range",            MP4_TAG_TEXT, "REPLAYGAIN_TRACK_RANGE", NAMED },
    { "replaygain_album_gain",             MP4_TAG_TEXT, "REPLAYGAIN_ALBUM_GAIN", NAMED },
    { "replaygain_album_peak",             MP4_TAG_TEXT, "REPLAYGAIN_ALBUM_PEAK", NAMED },
    { "replaygain_album_range",            MP4_TAG_TEXT, "REPLAYGAIN_ALBUM_RANGE", NAMED },
    { "replaygain_reference_loudness",     MP4_TAG_TEXT, "REPLAYGAIN_REFERENCE_LOUDNESS", NAMED },
    { "R128_TRACK_GAIN",                   MP4_TAG_TEXT, "R128_TRACK_GAIN", NAMED },
    { "R128_ALBUM_GAIN",                   MP4_TAG_TEXT, "R128_ALBUM_GAIN", NAMED },
    { "ARTISTS",                           MP4_TAG_LIST, "ARTISTS", NAMED },
    { "ARTISTS_SORT",                      MP4_TAG_LIST, "ARTISTS_SORT", NAMED },
    { "ARTISTS_CREDIT",                    MP4_TAG_LIST, "ARTISTS_CREDIT", NAMED },
    { "ALBUMARTISTS",                      MP4_TAG_LIST, "ALBUMARTISTS|ALBUM_ARTISTS|ALBUM ARTISTS", NAMED },
    { "ALBUMARTISTS_SORT",                 MP4_TAG_LIST, "ALBUMARTISTS_SORT", NAMED },
    { "ALBUMARTISTS_CREDIT",               MP4_TAG_LIST, "ALBUMARTISTS_CREDIT", NAMED },
    { "Artist Credit",                     MP4_TAG_TEXT, "ARTIST_CREDIT", NAMED },
    { "Album Artist Credit",               MP4_TAG_TEXT, "ALBUMARTIST_CREDIT", NAMED },
    { "Arranger",                          MP4_TAG_LIST, "ARRANGER", NAMED },
    { "CONDUCTOR",                         MP4_TAG_LIST, "CONDUCTOR", NAMED },
    { "DJMIXER",                           MP4_TAG_LIST, "DJMIXER", NAMED },
    { "ENGINEER",                          MP4_TAG_LIST, "ENGINEER", NAMED },
    { "LYRICIST",                          MP4_TAG_LIST, "LYRICIST|TEXT", NAMED },
    { "MIXER",                             MP4_TAG_LIST, "MIXER", NAMED },
    { "PERFORMER",                         MP4_TAG_LIST, "PERFORMER", NAMED },
    { "PRODUCER",                          MP4_TAG_LIST, "PRODUCER", NAMED },
    { "REMIXER",                           MP4_TAG_LIST, "REMIXER|MIXARTIST|TPE4", NAMED },
    { "WRITER",                            MP4_TAG_LIST, "WRITER", NAMED },
    { "LABEL",                             MP4_TAG_LIST, "LABEL|publisher|ORGANIZATION", NAMED },
    { "CATALOGNUMBER",                     MP4_TAG_LIST, "CATALOGNUMBER|CATALOGID|DISCOGS_CATALOG|LABELNO", NAMED },
    { "BARCODE",                           MP4_TAG_TEXT, "BARCODE|UPC|EAN/UPN|EAN|UPN", NAMED },
    { "ASIN",                              MP4_TAG_TEXT, "ASIN", NAMED },
    { "ISRC",                              MP4_TAG_LIST, "ISRC|TSRC", NAMED },
    { "MEDIA",                             MP4_TAG_TEXT, "MEDIA|TMED", NAMED },
    { "SUBTITLE",                          MP4_TAG_TEXT, "SUBTITLE|TIT3", NAMED },
    { "DISCSUBTITLE",                      MP4_TAG_TEXT, "DISCSUBTITLE|disc_subtitle|SETSUBTITLE|TSST", NAMED },
    { "LANGUAGE",                          MP4_TAG_LIST, "LANGUAGE", NAMED },
    { "SCRIPT",                            MP4_TAG_TEXT, "SCRIPT", NAMED },
    { "LICENSE",                           MP4_TAG_TEXT, "LICENSE", NAMED },
    { "MOOD",                              MP4_TAG_LIST, "MOOD|TMOO", NAMED },
    { "initialkey",                        MP4_TAG_TEXT, "INITIALKEY|KEY|TKEY", NAMED },
    { "RELEASEDATE",                       MP4_TAG_TEXT, "RELEASEDATE", NAMED },
    /* Picard looks in the first place, and beets in the second. */
    { "originaldate",                      MP4_TAG_TEXT, "ORIGINALDATE|TDOR|TORY", NAMED | TWICE },
    { "ORIGINAL YEAR",                     MP4_TAG_TEXT, "ORIGINALDATE|TDOR|TORY", NAMED | TWICE },
};

/* The place is p. */
#define FOR_EACH_PLACE for (const TagPlace *p = places; p < places + FF_ARRAY_ELEMS(places); p++)

#define MAX_KEY_SIZE    32 ///< of the first spelling of any tag
#define MAX_NUMBER_SIZE 32 ///< of "number/total"

int ff_mp4_tags_apply(const AVFormatContext *s)
{
    for (unsigned i = 0; i < s->nb_streams; i++) {
        const enum AVCodecID id = s->streams[i]->codecpar->codec_id;

        if (id == AV_CODEC_ID_MP4ALS || id == AV_CODEC_ID_DST || id == AV_CODEC_ID_DSD_MSBF)
            return 1;
    }
    return 0;
}

int ff_mp4_tags_make_utf8(AVFormatContext *s)
{
    int ret = ff_text_make_utf8(&s->metadata);

    for (unsigned i = 0; i < s->nb_chapters && ret >= 0; i++)
        ret = ff_text_make_utf8(&s->chapters[i]->metadata);
    for (unsigned i = 0; i < s->nb_streams && ret >= 0; i++)
        ret = ff_text_make_utf8(&s->streams[i]->metadata);
    return ret;
}

void ff_mp4_tag_list_uninit(MP4TagList *list)
{
    av_dict_free(&list->boxes);
    av_dict_free(&list->totals);
    av_dict_free(&list->named);
    av_dict_free(&list->originals);
}

void ff_mp4_cover_key(char key[64], int index, const AVPacket *picture, const char *field)
{
    snprintf(key, 64, "cover %d %08"PRIx32" %s", index, av_adler32_update(1, picture->data, picture->size), field);
}

int ff_mp4_box_tag_type(const char *box)
{
    FOR_EACH_PLACE
        if (!(p->flags & NAMED) && !strcmp(p->place, box))
            return p->type;
    return -1;
}

static const TagPlace *named_place(const char *name)
{
    FOR_EACH_PLACE
        if (p->flags & NAMED && !av_strcasecmp(p->place, name))
            return p;
    return NULL;
}

enum MP4TagType ff_mp4_named_tag_type(const char *name)
{
    const TagPlace *p = named_place(name);

    return p ? p->type : MP4_TAG_TEXT;
}

/** @return which of the tag's spellings key is, counting from 1; or 0 */
static int spelling_rank(const TagPlace *p, const char *key)
{
    int rank = 1;

    for (const char *word = p->keys; *word; rank++) {
        const size_t length = strcspn(word, "|*");

        if (!av_strncasecmp(word, key, length) && (!key[length] || word[length] == '*'))
            return rank;
        word += length + strspn(word + length, "|*");
    }
    return p->flags & NAMED && !av_strcasecmp(p->place, key) ? rank : 0;
}

static const AVDictionaryEntry *best_spelling(const TagPlace *p, const AVDictionary *tags)
{
    const AVDictionaryEntry *tag = NULL, *best = NULL;
    int best_rank = INT_MAX;

    while ((tag = av_dict_iterate(tags, tag))) {
        const int rank = spelling_rank(p, tag->key);

        if (rank && rank < best_rank && *tag->value) {
            best      = tag;
            best_rank = rank;
        }
    }
    return best;
}

static const char *lookup(const AVDictionary *dict, const char *key)
{
    const AVDictionaryEntry *e = av_dict_get(dict, key, NULL, AV_DICT_MATCH_CASE);

    if (!e)
        e = av_dict_get(dict, key, NULL, 0);
    return e ? e->value : NULL;
}

static const char *content_of(const MP4TagList *list, const TagPlace *p)
{
    return lookup(p->flags & NAMED ? list->named : p->type == MP4_TAG_TOTAL ? list->totals : list->boxes, p->place);
}

static const char *total_of(const MP4TagList *list, const TagPlace *p)
{
    return p->type == MP4_TAG_NUMBER || p->type == MP4_TAG_TOTAL ? lookup(list->totals, p->place) : NULL;
}

/* What a place gives without the originals. A number is "3/12", as everywhere in FFmpeg. */
static const char *plain_value(const MP4TagList *list, const TagPlace *p, char buffer[MAX_NUMBER_SIZE])
{
    const char *value = content_of(list, p), *total = total_of(list, p);

    if (!value || !total || p->type != MP4_TAG_NUMBER)
        return value;
    snprintf(buffer, MAX_NUMBER_SIZE, "%s/%s", value, total);
    return buffer;
}

/* Set the number that text starts with. @return 1, 0 if the box cannot hold it, or an error */
static int set_number(AVDictionary **dict, const TagPlace *p, const char *text)
{
    static const int32_t max[] = {
        [MP4_TAG_NUMBER] = UINT16_MAX, [MP4_TAG_TOTAL] = UINT16_MAX, [MP4_TAG_FLAG]  = 1,
        [MP4_TAG_INT8]   = INT8_MAX,   [MP4_TAG_INT16] = INT16_MAX,  [MP4_TAG_INT32] = INT32_MAX,
    };
    const int min = p->type == MP4_TAG_NUMBER || p->type == MP4_TAG_TOTAL; // there 0 means none
    char *end;
    const long long number = strtoll(text, &end, 10);
    int ret;

    if (end == text || number < min || number > max[p->type])
        return 0;
    ret = av_dict_set_int(dict, p->place, number, AV_DICT_MATCH_CASE);
    return ret < 0 ? ret : 1;
}

/* @return 1, 0 if the place cannot hold even a part of the value, or an error */
static int fill_place(MP4TagList *list, const TagPlace *p, const char *value)
{
    const char *slash = strchr(value, '/');
    int ret;

    if (p->type == MP4_TAG_TEXT || p->type == MP4_TAG_LIST) {
        ret = av_dict_set(p->flags & NAMED ? &list->named : &list->boxes, p->place, value, AV_DICT_MATCH_CASE);
        return ret < 0 ? ret : 1;
    }
    ret = set_number(p->type == MP4_TAG_TOTAL ? &list->totals : &list->boxes, p, value);
    if (ret > 0 && p->type == MP4_TAG_NUMBER && slash && (ret = set_number(&list->totals, p, slash + 1)) >= 0)
        return 1;
    return ret;
}

static int fill_places(MP4TagList *list, const AVDictionary *tags)
{
    FOR_EACH_PLACE {
        const AVDictionaryEntry *tag = p->flags & READ_ONLY ? NULL : best_spelling(p, tags);
        const int ret = tag ? fill_place(list, p, tag->value) : 0;

        if (ret < 0)
            return ret;
    }
    return 0;
}

/**
 * Take from rest the tags that a filled place stands for, and keep them as
 * originals unless reading the place gives just them. A spelling with another
 * value is another tag, and stays.
 */
static int take_tags(MP4TagList *list, const TagPlace *p, const AVDictionary *tags, AVDictionary **rest)
{
    const AVDictionaryEntry *best = best_spelling(p, tags), *tag = NULL;
    char buffer[MAX_NUMBER_SIZE];
    const char *read = plain_value(list, p, buffer);
    int plain, ret = 0;

    if (!best || !read)
        return 0;
    plain = !(p->flags & TWICE) && !total_of(list, p) && !strcmp(best->value, read);
    while ((tag = av_dict_iterate(tags, tag)))
        plain &= spelling_rank(p, tag->key) <= 1;

    while (ret >= 0 && (tag = av_dict_iterate(tags, tag))) {
        if (!spelling_rank(p, tag->key) || (strcmp(tag->value, best->value) && !named_place(tag->key)))
            continue;
        ret = av_dict_set(rest, tag->key, NULL, 0);
        if (ret >= 0 && !plain && *tag->value)
            ret = av_dict_set(&list->originals, tag->key, tag->value, 0);
    }
    return ret;
}

int ff_mp4_tags_to_list(MP4TagList *list, const AVDictionary *tags)
{
    const AVDictionaryEntry *tag = NULL;
    AVDictionary *rest = NULL;
    int ret = av_dict_copy(&rest, tags, 0);

    if (ret >= 0)
        ret = fill_places(list, tags);
    FOR_EACH_PLACE
        if (ret >= 0 && !(p->flags & READ_ONLY))
            ret = take_tags(list, p, tags, &rest);
    while (ret >= 0 && (tag = av_dict_iterate(tags, tag)))
        if (*tag->key && *tag->value && lookup(rest, tag->key))
            ret = av_dict_set(&list->named, tag->key, tag->value, 0);
    av_dict_free(&rest);
    return ret;
}

static int remove_spellings(AVDictionary **tags, const TagPlace *p)
{
    const AVDictionaryEntry *tag;
    int ret = 0;

    while (ret >= 0 && (tag = best_spelling(p, *tags)))
        ret = av_dict_set(tags, tag->key, NULL, 0);
    return ret;
}

/* Whether a place still holds what was made of the originals. */
static int is_unchanged(const MP4TagList *list, const MP4TagList *written, const TagPlace *p)
{
    char buffers[2][MAX_NUMBER_SIZE];
    const char *now = plain_value(list, p, buffers[0]), *then = plain_value(written, p, buffers[1]);

    return now && then && !strcmp(now, then);
}

static int restore_originals(AVDictionary **tags, const MP4TagList *list, const TagPlace *p)
{
    const AVDictionaryEntry *tag = NULL;
    int ret = 0;

    while (ret >= 0 && (tag = av_dict_iterate(list->originals, tag)))
        if (spelling_rank(p, tag->key))
            ret = av_dict_set(tags, tag->key, tag->value, 0);
    return ret;
}

static int read_place(AVDictionary **tags, const MP4TagList *list, const TagPlace *p)
{
    char key[MAX_KEY_SIZE], buffer[MAX_NUMBER_SIZE];
    const char *value = plain_value(list, p, buffer);

    /* The muxer's own name is no person's; mov.c has made it "encoder". */
    if (!value || (!strcmp(p->place, "\251too") && av_strstart(value, "Lavf", NULL)))
        return 0;
    snprintf(key, sizeof(key), "%.*s", (int)strcspn(p->keys, "|"), p->keys);
    return av_dict_set(tags, key, value, 0);
}

int ff_mp4_tags_from_list(AVDictionary **tags, const MP4TagList *list)
{
    const AVDictionaryEntry *tag = NULL;
    MP4TagList written = { 0 };
    int ret = fill_places(&written, list->originals);

    FOR_EACH_PLACE
        if (ret >= 0 && (content_of(list, p) || total_of(list, p)))
            ret = remove_spellings(tags, p);
    /* From the weakest claim on a key to the strongest */
    while (ret >= 0 && (tag = av_dict_iterate(list->named, tag)))
        if (!named_place(tag->key))
            ret = av_dict_set(tags, tag->key, tag->value, 0);
    FOR_EACH_PLACE
        if (ret >= 0 && is_unchanged(list, &written, p))
            ret = restore_originals(tags, list, p);
    FOR_EACH_PLACE
        if (ret >= 0 && !is_unchanged(list, &written, p))
            ret = read_place(tags, list, p);
    ff_mp4_tag_list_uninit(&written);
    return ret;
}
