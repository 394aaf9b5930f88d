/*
 * Super Audio CD images: the tables of contents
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

#include "libavutil/intreadwrite.h"
#include "libavcodec/dst/packet.h"
#include "libavformat/demux.h"
#include "input.h"
#include "sacd.h"

/* Positions in the first sector of the master TOC */
#define MASTER_VERSION       8
#define MASTER_DISCS         16
#define MASTER_DISC_NUMBER   18
#define MASTER_ALBUM_CATALOG 24
#define MASTER_ALBUM_GENRE   40
#define MASTER_TOC_SECTORS   64
#define MASTER_TOC_SIZES     84
#define MASTER_DISC_CATALOG  88
#define MASTER_DISC_GENRE    104
#define MASTER_DATE          120
#define MASTER_CHARSET       138
/* In its second sector: the positions of a title, an artist, a publisher and a copyright */
#define TEXT_ALBUM           16
#define TEXT_DISC            32
/* In the first sector of an area's TOC */
#define AREA_RATE            20
#define AREA_FORMAT          21
#define AREA_CHANNELS        32
#define AREA_PLAY_TIME       64
#define AREA_TRACKS          69
#define AREA_FIRST_SECTOR    72
#define AREA_LAST_SECTOR     76
#define AREA_CHARSET         90
#define AREA_DESCRIPTION     144
#define AREA_COPYRIGHT       146
/* In the lists that follow; the entries of each begin after its id */
#define TIMES_DURATIONS      1028
#define CODES_GENRES         3072

#define CATALOG_SIZE 16
#define ISRC_SIZE    12
#define RATE_DSD64   4
#define PHONETIC     0x80 ///< in the type of a track's text

enum FrameFormat { FORMAT_DST = 0, FORMAT_DSD_3_IN_14 = 2, FORMAT_DSD_3_IN_16 = 3 };

/* Each outweighs any number of those after it. */
enum Fault { FAULT_HEAD = 1 << 20, FAULT_TIMES = 1 << 16, FAULT_LIST = 1 << 12, FAULT_ENTRY = 1 };

/** The first list of each kind, or NULL. Further lists of text are other languages. */
typedef struct Lists {
    const uint8_t *times;
    const uint8_t *codes; ///< ISRCs and genres
    const uint8_t *text;
    const uint8_t *end;   ///< of the TOC
} Lists;

/** Steps through the texts of a track. */
typedef struct TextReader {
    const uint8_t *pos, *end;
    int left;
} TextReader;

static const char *const track_keys[] = {
    NULL, "title", "artist", "songwriter", "composer", "arranger", "comment", "extra_comment",
};

static const char *const genres[] = {
    NULL, NULL, "Adult Contemporary", "Alternative Rock", "Children's Music", "Classical",
    "Contemporary Christian", "Country", "Dance", "Easy Listening", "Erotic", "Folk", "Gospel",
    "Hip Hop", "Jazz", "Latin", "Musical", "New Age", "Opera", "Operetta", "Pop Music", "Rap",
    "Reggae", "Rock Music", "Rhythm & Blues", "Sound Effects", "Sound Track", "Spoken Word",
    "World Music", "Blues",
};

const char *ff_sacd_area_name(enum SACDAreaKind kind)
{
    return kind == SACD_STEREO ? "stereo" : "multichannel";
}

const char *ff_sacd_area_id(enum SACDAreaKind kind)
{
    return kind == SACD_STEREO ? "TWOCHTOC" : "MULCHTOC";
}

int ff_sacd_place_toc(const uint8_t *master, enum SACDAreaKind kind, SACDToc *toc)
{
    toc->kind      = kind;
    toc->copies[0] = AV_RB32(master + MASTER_TOC_SECTORS + 8 * kind);
    toc->copies[1] = AV_RB32(master + MASTER_TOC_SECTORS + 8 * kind + 4);
    toc->size      = AV_RB16(master + MASTER_TOC_SIZES + 2 * kind) * SACD_SECTOR;
    return toc->copies[0] && toc->size;
}

int ff_sacd_is_master(const uint8_t *master)
{
    SACDToc toc;

    return !memcmp(master, SACD_MASTER_ID, SACD_ID_SIZE) && master[MASTER_VERSION] <= 1 &&
           (ff_sacd_place_toc(master, SACD_STEREO, &toc) || ff_sacd_place_toc(master, SACD_MULTICHANNEL, &toc));
}

static const uint8_t *find_list(const SACDToc *toc, const char *id, int sectors)
{
    for (int pos = SACD_SECTOR; pos + sectors * SACD_SECTOR <= toc->size; pos += SACD_SECTOR)
        if (!memcmp(toc->data + pos, id, SACD_ID_SIZE))
            return toc->data + pos;
    return NULL;
}

static Lists find_lists(const SACDToc *toc)
{
    return (Lists){ find_list(toc, "SACDTRL2", 1), find_list(toc, "SACD_IGL", 2),
                    find_list(toc, "SACDTTxt", 1), toc->data + toc->size };
}

static int track_start(const Lists *lists, int track)
{
    return ff_sacd_frame_number(lists->times + SACD_ID_SIZE + 4 * track);
}

static int track_length(const Lists *lists, int track)
{
    return ff_sacd_frame_number(lists->times + TIMES_DURATIONS + 4 * track);
}

/** A track's texts are a count in four bytes, then for each a type in two bytes, a string and zeros. */
static TextReader open_texts(const Lists *lists, int track)
{
    const int pos = lists->text ? AV_RB16(lists->text + SACD_ID_SIZE + 2 * track) : 0;

    if (!pos || pos + 4 > lists->end - lists->text)
        return (TextReader){ 0 };
    return (TextReader){ lists->text + pos + 4, lists->end, lists->text[pos] };
}

/** @return the text's type, 0 if none is left, or -1 if it makes no sense */
static int next_text(TextReader *r, const uint8_t **text, int *size)
{
    const uint8_t *zero;
    int type;

    if (r->left-- <= 0)
        return 0;
    if (r->end - r->pos < 2 || !(type = *r->pos))
        return -1;
    *text = r->pos + 2;
    if (!(zero = memchr(*text, 0, FFMIN(r->end - *text, SACD_MAX_TEXT + 1))))
        return -1;
    *size = zero - *text;
    for (r->pos = zero; r->pos < r->end && !*r->pos && r->pos - zero < SACD_SECTOR;)
        r->pos++;
    return type;
}

static int has_sound_texts(const Lists *lists, int track)
{
    TextReader r = open_texts(lists, track);
    const uint8_t *text;
    int type, size;

    if (r.pos && !r.left)
        return 0;
    while ((type = next_text(&r, &text, &size)) > 0 && (type & ~PHONETIC) < FF_ARRAY_ELEMS(track_keys))
        ;
    return !type;
}

static int64_t count_sectors(const uint8_t *head)
{
    return (int64_t)AV_RB32(head + AREA_LAST_SECTOR) - AV_RB32(head + AREA_FIRST_SECTOR) + 1;
}

/** @return what makes the area unreadable, or NULL */
static const char *head_fault(const SACDToc *toc)
{
    const uint8_t *head = toc->data;
    const int format = head[AREA_FORMAT] & 15, frames = ff_sacd_frame_number(head + AREA_PLAY_TIME);

    if (memcmp(head, ff_sacd_area_id(toc->kind), SACD_ID_SIZE))
        return "is lost, and so is the spare copy";
    if (head[AREA_RATE] != RATE_DSD64)
        return "has a rate other than 64 x 44100 Hz";
    if (format != FORMAT_DST && format != FORMAT_DSD_3_IN_14 && format != FORMAT_DSD_3_IN_16)
        return "has an unknown frame format";
    if (head[AREA_CHANNELS] < 1 || head[AREA_CHANNELS] > DST_MAX_CHANNELS)
        return "has a channel count outside 1 to 6";
    if (frames <= 0 || frames > count_sectors(head) * SACD_MAX_PARTS)
        return "has a length that its sectors cannot hold";
    return NULL;
}

/** Tell whether the tracks follow each other, and could fit the area. */
static int has_sound_times(const SACDToc *toc, const Lists *lists)
{
    int before = 0;

    if (!lists->times)
        return 0;
    for (int i = 0; i < toc->data[AREA_TRACKS]; i++) {
        const int start = track_start(lists, i), length = track_length(lists, i);

        if (start < before || length < 0 || start + length > count_sectors(toc->data) * SACD_MAX_PARTS)
            return 0;
        before = start;
    }
    return 1;
}

static int has_sound_isrc(const Lists *lists, int track)
{
    const uint8_t *isrc = lists->codes + SACD_ID_SIZE + ISRC_SIZE * track;

    for (int i = 0; i < ISRC_SIZE; i++)
        if (isrc[i] && (isrc[i] < ' ' || isrc[i] > '~'))
            return 0;
    return 1;
}

/** Genres are four bytes: the table that they are from, two zeros and their number there. */
static int has_sound_genre(const Lists *lists, int track)
{
    return !AV_RB16(lists->codes + CODES_GENRES + 4 * track + 1);
}

int ff_sacd_toc_faults(const SACDToc *toc)
{
    const Lists lists = find_lists(toc);
    const int tracks = toc->data[AREA_TRACKS], has_times = has_sound_times(toc, &lists);
    int faults = !has_times * FAULT_TIMES + (!lists.codes + !lists.text) * FAULT_LIST;

    if (head_fault(toc))
        return FAULT_HEAD;
    for (int i = 0; i < tracks; i++) {
        if (has_times)
            faults += FAULT_ENTRY * (track_start(&lists, i) + track_length(&lists, i) >
                (i + 1 < tracks ? track_start(&lists, i + 1) : ff_sacd_frame_number(toc->data + AREA_PLAY_TIME)));
        if (lists.codes)
            faults += FAULT_ENTRY * (!has_sound_isrc(&lists, i) + !has_sound_genre(&lists, i));
        faults += FAULT_ENTRY * !has_sound_texts(&lists, i);
    }
    return faults;
}

int ff_sacd_parse_toc(AVFormatContext *s, SACDArea *a)
{
    const SACDDemuxContext *c = s->priv_data;
    const char *name = ff_sacd_area_name(a->toc.kind), *fault = head_fault(&a->toc);
    const uint8_t *head = a->toc.data;
    const Lists lists   = find_lists(&a->toc);

    if (fault) {
        av_log(s, AV_LOG_ERROR, "The %s area's table of contents %s\n", name, fault);
        return AVERROR_INVALIDDATA;
    }
    a->channels     = head[AREA_CHANNELS];
    a->is_dst       = (head[AREA_FORMAT] & 15) == FORMAT_DST;
    a->nb_frames    = ff_sacd_frame_number(head + AREA_PLAY_TIME);
    a->first_sector = AV_RB32(head + AREA_FIRST_SECTOR);
    a->end_sector   = a->first_sector + count_sectors(head);
    if (!has_sound_times(&a->toc, &lists))
        return ff_dsd_damage(s, "The %s area's list of tracks is lost; it is read as a whole\n", name);

    a->nb_tracks = head[AREA_TRACKS];
    if (a->nb_tracks) {
        const int last = a->nb_tracks - 1;

        a->origin    = c->lead_in ? 0 : track_start(&lists, 0);
        a->nb_frames = FFMAX(a->nb_frames, track_start(&lists, last) + track_length(&lists, last));
    }
    return 0;
}

/** Only the general table of genres has names. */
static int set_genre(AVDictionary **tags, const uint8_t *genre)
{
    const char *name = genre[0] == 1 && genre[3] < FF_ARRAY_ELEMS(genres) ? genres[genre[3]] : NULL;

    return name ? av_dict_set(tags, "genre", name, 0) : 0;
}

/** A field of fixed size is filled with spaces or zeros. */
static int set_field(AVFormatContext *s, AVDictionary **tags, const char *key, const uint8_t *text, int size)
{
    while (size && (text[size - 1] == ' ' || !text[size - 1]))
        size--;
    return ff_sacd_set_text(s, tags, key, text, size, SACD_LATIN1);
}

/** Set the text whose position in a table is stored at an offset, if it has one. */
static int set_indirect(AVFormatContext *s, AVDictionary **tags, const char *key,
                        const uint8_t *table, int size, int offset, int charset)
{
    const int pos = AV_RB16(table + offset);

    return pos && pos < size ? ff_sacd_set_text(s, tags, key, table + pos, size - pos, charset) : 0;
}

static int export_disc_text(AVFormatContext *s, const uint8_t *master)
{
    /* A later one takes the place of an earlier one. */
    static const struct {
        char    key[13];
        uint8_t offset;
    } texts[] = {
        { "title",        TEXT_ALBUM     }, { "title",        TEXT_DISC      },
        { "artist",       TEXT_ALBUM + 2 }, { "artist",       TEXT_DISC  + 2 },
        { "album",        TEXT_DISC      }, { "album",        TEXT_ALBUM     },
        { "album_artist", TEXT_DISC  + 2 }, { "album_artist", TEXT_ALBUM + 2 },
        { "publisher",    TEXT_ALBUM + 4 }, { "publisher",    TEXT_DISC  + 4 },
        { "copyright",    TEXT_ALBUM + 6 }, { "copyright",    TEXT_DISC  + 6 },
    };
    const uint8_t *sector = master + SACD_SECTOR;
    int ret = 0;

    if (memcmp(sector, SACD_DISC_TEXT_ID, SACD_ID_SIZE))
        return 0;
    for (int i = 0; i < FF_ARRAY_ELEMS(texts) && ret >= 0; i++)
        ret = set_indirect(s, &s->metadata, texts[i].key, sector, SACD_SECTOR, texts[i].offset,
                           master[MASTER_CHARSET]);
    return ret;
}

static int export_disc(AVFormatContext *s, const uint8_t *master)
{
    const int year = AV_RB16(master + MASTER_DATE), month = master[MASTER_DATE + 2], day = master[MASTER_DATE + 3];
    const int number = AV_RB16(master + MASTER_DISC_NUMBER), discs = AV_RB16(master + MASTER_DISCS);
    char date[16], disc[16];
    int ret;

    snprintf(date, sizeof(date), month < 1 || month > 12 ? "%04d" : day < 1 || day > 31 ? "%04d-%02d" :
             "%04d-%02d-%02d", year, month, day);
    snprintf(disc, sizeof(disc), discs ? "%d/%d" : "%d", number, discs);

    if ((ret = export_disc_text(s, master)) < 0 ||
        (ret = set_genre(&s->metadata, master + MASTER_ALBUM_GENRE)) < 0 ||
        (ret = set_genre(&s->metadata, master + MASTER_DISC_GENRE)) < 0 ||
        (year   && (ret = av_dict_set(&s->metadata, "date", date, 0)) < 0) ||
        (number && (ret = av_dict_set(&s->metadata, "disc", disc, 0)) < 0) ||
        (ret = set_field(s, &s->metadata, "catalog_number", master + MASTER_DISC_CATALOG, CATALOG_SIZE)) < 0)
        return ret;
    return set_field(s, &s->metadata, "album_catalog_number", master + MASTER_ALBUM_CATALOG, CATALOG_SIZE);
}

/** The chapter stops before the pause. */
static int export_track(AVFormatContext *s, const SACDArea *a, const Lists *lists, int track)
{
    const int start = track_start(lists, track);
    const int next  = track + 1 < a->nb_tracks ? track_start(lists, track + 1) : a->nb_frames;
    const int end   = FFMIN(start + track_length(lists, track), next);
    AVChapter *chapter = avpriv_new_chapter(s, track, (AVRational){ 1, DST_FRAME_RATE },
                                            start - a->origin, end - a->origin, NULL);
    TextReader r = open_texts(lists, track);
    const uint8_t *text;
    int type, size, ret = 0;

    if (!chapter)
        return AVERROR(ENOMEM);
    while (ret >= 0 && (type = next_text(&r, &text, &size)) > 0)
        if (type < FF_ARRAY_ELEMS(track_keys))
            ret = ff_sacd_set_text(s, &chapter->metadata, track_keys[type], text, size, a->toc.data[AREA_CHARSET]);
    if (ret < 0 || !lists->codes || (ret = set_genre(&chapter->metadata, lists->codes + CODES_GENRES + 4 * track)) < 0)
        return ret;
    return set_field(s, &chapter->metadata, "isrc", lists->codes + SACD_ID_SIZE + ISRC_SIZE * track, ISRC_SIZE);
}

int ff_sacd_export_album(AVFormatContext *s, const SACDArea *a)
{
    const Lists lists = find_lists(&a->toc);
    int ret;

    av_dict_free(&s->metadata);
    ret = export_disc(s, ((SACDDemuxContext *)s->priv_data)->master);
    for (int i = 0; i < a->nb_tracks && ret >= 0; i++)
        ret = export_track(s, a, &lists, i);
    return ret;
}

int ff_sacd_export_area(AVFormatContext *s, const SACDArea *a, AVDictionary **tags)
{
    const SACDToc *toc = &a->toc;
    const int charset = toc->data[AREA_CHARSET];
    int ret;

    if ((ret = av_dict_set(tags, "name", ff_sacd_area_name(toc->kind), 0)) < 0 ||
        (ret = set_indirect(s, tags, "description", toc->data, toc->size, AREA_DESCRIPTION, charset)) < 0)
        return ret;
    return set_indirect(s, tags, "copyright", toc->data, toc->size, AREA_COPYRIGHT, charset);
}
