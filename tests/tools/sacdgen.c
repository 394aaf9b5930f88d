/*
 * Write a Super Audio CD image from DSDIFF files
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

#include "libavutil/common.h"
#include "libavutil/intreadwrite.h"

#define SECTOR      2048
#define FRAME_BYTES 4704
#define MASTER_TOC  510
#define MAX_TRACKS  255
#define MAX_PARTS   7
#define MAX_ITEMS   8
#define ACCESS_SIZE 32 ///< sectors of the access list
#define TEXT_SIZE   32 ///< the most sectors of the tracks' text

enum PartType { AUDIO = 2, SUPPLEMENTARY = 3, PADDING = 7 };

typedef struct Frame {
    const uint8_t *data;
    int size;
    uint32_t first, last; ///< sectors
} Frame;

typedef struct Track {
    int start, length, pause, nb_items;
    const char *isrc, *items[MAX_ITEMS]; ///< TYPE=TEXT
} Track;

typedef struct Part {
    enum PartType type;
    const uint8_t *data; ///< NULL for zeros
    int size, starts;    ///< the frame that it starts, or -1
} Part;

typedef struct Area {
    int channels, is_dst, nb_frames;
    Frame *frames;
    uint32_t next_sector;
    Part parts[MAX_PARTS]; ///< of the sector being filled
    int nb_parts, used;
} Area;

static struct {
    FILE *out;
    int sector_size, group, lead_in, has_access_list, charset, nb_tracks;
    uint32_t next_toc;
    const char *texts[16];
    Track tracks[MAX_TRACKS];
    uint8_t master[10 * SECTOR];
} disc = { .sector_size = SECTOR, .group = 14, .lead_in = 150, .has_access_list = 1, .charset = 2, .next_toc = 544 };

static void require(int condition, const char *problem)
{
    if (condition)
        return;
    fprintf(stderr, "sacdgen: %s\n"
        "usage: sacdgen OUT [OPTION VALUE]... AREA.dff [[OPTION VALUE]... AREA.dff]\n"
        "Options hold for the areas after them. An area repeats its file's frames as needed; the\n"
        "lead-in takes those before the first, going round. Prints for each frame its channels, its\n"
        "number counted from track 1, and its first and last sector.\n"
        "  -t FRAMES[+PAUSE]  a track; by default those given for the area before, else one\n"
        "  -x TYPE=TEXT       its text: 1 title, 2 artist, 3 songwriter, 4 composer, 5 arranger, 6 message\n"
        "  -i ISRC            its code\n"
        "  -d INDEX=TEXT      0 to 3: the album's title, artist, publisher, copyright; 8 to 11: the disc's\n"
        "  -c CHARSET         2 ISO 8859-1 (default), 3 Shift-JIS; texts are stored as they are given\n"
        "  -l FRAMES          lead-in (150)\n"
        "  -p 14|16           sectors for three frames of plain stereo (14)\n"
        "  -a 0|1             an access list for DST (1)\n"
        "  -o SECTOR          where the area starts; the file is sparse before it\n"
        "  -s 2048|2054|2064  bytes in a stored sector; 0 for the form that the fuzz target reads\n", problem);
    exit(2);
}

/** For the fuzz target a sector is its number, a size, and that many bytes; zeros follow. */
static void put_short_sector(uint32_t number, const uint8_t *data)
{
    uint8_t head[4];
    int size = SECTOR;

    while (size && !data[size - 1])
        size--;
    AV_WB16(head,     number - MASTER_TOC);
    AV_WB16(head + 2, size);
    fwrite(head, 1, sizeof(head), disc.out);
    fwrite(data, 1, size, disc.out);
}

/** Of a DVD data frame only the sector's number is filled in. */
static void put_sectors(uint32_t number, const uint8_t *data, int count)
{
    for (; count--; number++, data += SECTOR) {
        uint8_t stored[2064] = { 0 };

        if (!disc.sector_size) {
            put_short_sector(number, data);
            continue;
        }
        AV_WB32(stored, 0x30000 + number);
        memcpy(stored + (disc.sector_size == 2064 ? 12 : disc.sector_size - SECTOR), data, SECTOR);
        require(!fseeko(disc.out, (int64_t)number * disc.sector_size, SEEK_SET), "cannot seek");
        fwrite(stored, 1, disc.sector_size, disc.out);
    }
}

static void put_time(uint8_t *p, int frame)
{
    AV_WB24(p, frame / 4500 << 16 | frame / 75 % 60 << 8 | frame % 75);
}

static void put_string(uint8_t *p, const char *text)
{
    while (*text)
        *p++ = *text++;
}

/** The bytes that are left for the data of one more part. */
static int room(const Area *a, int starts_frame)
{
    return a->nb_parts == MAX_PARTS ? 0 : SECTOR - 3 - a->used - starts_frame * (3 + a->is_dst);
}

static void add_part(Area *a, enum PartType type, const uint8_t *data, int size, int starts)
{
    a->parts[a->nb_parts++] = (Part){ type, data, size, starts };
    a->used += 2 + size + (starts >= 0) * (3 + a->is_dst);
}

/** @param write 0 in the first pass, which only finds the frames' sectors */
static void end_sector(Area *a, int write)
{
    uint8_t sector[SECTOR] = { 0 }, *p = sector + 1;

    if (room(a, 0) > 0)
        add_part(a, PADDING, NULL, room(a, 0), -1);
    sector[0] = a->nb_parts << 5 | a->is_dst;
    for (const Part *part = a->parts; part < a->parts + a->nb_parts; part++, p += 2)
        AV_WB16(p, (part->starts >= 0) << 15 | part->type << 11 | part->size);
    for (const Part *part = a->parts; part < a->parts + a->nb_parts; part++) {
        if (part->starts < 0)
            continue;
        sector[0] += 1 << 2;
        put_time(p, part->starts);
        p += 3;
        if (a->is_dst)
            *p++ = (a->frames[part->starts].last - a->frames[part->starts].first + 1) << 2 |
                   (a->channels == 6 ? 2 : a->channels == 5);
    }
    for (const Part *part = a->parts; part < a->parts + a->nb_parts; p += part++->size)
        if (part->data)
            memcpy(p, part->data, part->size);
    if (write)
        put_sectors(a->next_sector, sector, 1);
    a->next_sector++;
    a->nb_parts = a->used = 0;
}

/** DST fills its sectors, but for some other data now and then. Plain DSD puts the same amount in each. */
static void put_audio(Area *a, uint32_t first_sector, int write)
{
    const int share = a->is_dst ? SECTOR : 3 * 2 * FRAME_BYTES / disc.group;
    int left = share;

    a->next_sector = first_sector;
    for (int n = 0; n < a->nb_frames; n++) {
        Frame *f = &a->frames[n];

        for (int done = 0, size; done < f->size; done += size, left -= size) {
            if (!left || room(a, !done) <= 0) {
                end_sector(a, write);
                left = share;
            }
            size = FFMIN3(f->size - done, room(a, !done), left);
            add_part(a, AUDIO, f->data + done, size, done ? -1 : n);
            if (!write && !done)
                f->first = a->next_sector;
        }
        f->last = a->next_sector;
        if (a->is_dst && n % 5 == 4 && room(a, 0) >= 20)
            add_part(a, SUPPLEMENTARY, NULL, 20, -1);
    }
    end_sector(a, write);
}

/** @return the number of sectors, 0 if no track has text */
static int put_track_texts(uint8_t *list)
{
    const int first = FFALIGN(8 + 2 * disc.nb_tracks, 4);
    int pos = first;

    for (int i = 0; i < disc.nb_tracks; i++) {
        const Track *t = &disc.tracks[i];

        if (!t->nb_items)
            continue;
        AV_WB16(list + 8 + 2 * i, pos);
        list[pos] = t->nb_items;
        pos += 4;
        for (int j = 0; j < t->nb_items; j++) {
            const char *text = strchr(t->items[j], '=') + 1;

            require(pos + strlen(text) + 12 < TEXT_SIZE * SECTOR, "too much text");
            AV_WB16(list + pos, strtol(t->items[j], NULL, 10) << 8 | ' ');
            put_string(list + pos + 2, text);
            pos += FFALIGN(strlen(text) + 3, 4);
        }
    }
    put_string(list, "SACDTTxt");
    return pos == first ? 0 : pos / SECTOR + 1;
}

static void put_track_lists(const Area *a, uint8_t *sectors, uint8_t *times, uint8_t *codes)
{
    put_string(sectors, "SACDTRL1");
    put_string(times,   "SACDTRL2");
    put_string(codes,   "SACD_IGL");
    for (int i = 0; i < disc.nb_tracks; i++) {
        const Track *t = &disc.tracks[i];
        const uint32_t first = a->frames[t->start].first;

        AV_WB32(sectors + 8    + 4 * i, first);
        AV_WB32(sectors + 1028 + 4 * i, a->frames[t->start + t->length - 1].last - first + 1);
        put_time(times + 8    + 4 * i, t->start);
        put_time(times + 1028 + 4 * i, t->length);
        put_string(codes + 8 + 12 * i, t->isrc ? t->isrc : "");
        AV_WB32(codes + 3072 + 4 * i, 0x01000005); /* classical */
    }
}

/** Each entry has a sector, and a margin that here reaches back to it from the next. */
static void put_access_list(const Area *a, uint8_t *list)
{
    const int step = FFMAX(10, a->nb_frames / 6000 + 1), count = (a->nb_frames + step - 1) / step;

    put_string(list, "SACD_ACC");
    AV_WB24(list + 8, count << 8 | step);
    for (int i = 0; i < count; i++) {
        const uint32_t first = a->frames[i * step].first;

        AV_WB16(list + 16 + 5 * i, a->frames[FFMIN((i + 1) * step, a->nb_frames - 1)].first - first);
        AV_WB24(list + 18 + 5 * i, first);
    }
}

static void put_area(Area *a)
{
    static uint8_t toc[(5 + ACCESS_SIZE + TEXT_SIZE) * SECTOR];
    const int multi = a->channels > 2, has_list = a->is_dst && disc.has_access_list;
    const int text = 5 + has_list * ACCESS_SIZE;
    const uint32_t place = disc.next_toc;
    int size;

    memset(toc, 0, sizeof(toc));
    size = text + put_track_texts(toc + text * SECTOR);
    put_audio(a, place + size, 0);
    put_audio(a, place + size, 1);

    put_string(toc, multi ? "MULCHTOC\1\x14" : "TWOCHTOC\1\x14");
    AV_WB16(toc + 10, size);
    AV_WB32(toc + 16, a->channels * 75 * FRAME_BYTES);
    AV_WB16(toc + 20, 4 << 8 | (a->is_dst ? 0 : disc.group == 14 ? 2 : 3));
    AV_WB24(toc + 32, a->channels << 16 | (multi ? a->channels - 2 : 0) << 8 | a->channels);
    put_time(toc + 64, a->nb_frames);
    toc[69] = disc.nb_tracks;
    AV_WB32(toc + 72, place + size);
    AV_WB32(toc + 76, a->next_sector - 1);
    toc[80] = size > text;
    AV_WB24(toc + 88, 'e' << 16 | 'n' << 8 | disc.charset);
    AV_WB16(toc + 128, size > text ? text : 0);
    AV_WB16(toc + 132, has_list ? 5 : 0);
    put_track_lists(a, toc + SECTOR, toc + 2 * SECTOR, toc + 3 * SECTOR);
    if (has_list)
        put_access_list(a, toc + 5 * SECTOR);

    put_sectors(place, toc, size);
    put_sectors(a->next_sector, toc, size);
    AV_WB32(disc.master + 64 + 8 * multi, place);
    AV_WB32(disc.master + 68 + 8 * multi, a->next_sector);
    AV_WB16(disc.master + 84 + 2 * multi, size);
    disc.next_toc = a->next_sector + size;
}

/** Disc 2 of 3, of 23 October 2004. */
static void put_master(void)
{
    static const uint8_t empty[SECTOR];
    uint8_t *m = disc.master;
    int pos = 64;

    put_string(m, "SACDMTOC\1\x14");
    AV_WB32(m + 16, 3 << 16 | 2);
    put_string(m + 24, "BOX 100         \1");
    put_string(m + 88, "DISC 102        \1");
    m[43] = m[107] = 14; /* jazz */
    AV_WB32(m + 120, 2004 << 16 | 10 << 8 | 23);
    AV_WB24(m + 136, 'e' << 16 | 'n' << 8 | disc.charset);
    for (int i = 1; i < 10; i++)
        put_string(m + i * SECTOR, i < 9 ? "SACDText" : "SACD_Man");
    for (int i = 0; i < FF_ARRAY_ELEMS(disc.texts); i++) {
        if (!disc.texts[i])
            continue;
        require(pos + strlen(disc.texts[i]) < SECTOR, "too much text");
        m[128] = 1;
        AV_WB16(m + SECTOR + 16 + 2 * i, pos);
        put_string(m + SECTOR + pos, disc.texts[i]);
        pos += FFALIGN(strlen(disc.texts[i]) + 1, 4);
    }
    for (int i = 0; i < MASTER_TOC && disc.sector_size > SECTOR; i++)
        put_sectors(i, empty, 1);
    for (int i = 0; i < 3; i++)
        put_sectors(MASTER_TOC + 10 * i, m, 10);
}

static uint8_t *load(const char *name, long *size)
{
    FILE *in = fopen(name, "rb");
    uint8_t *data;

    require(in && !fseek(in, 0, SEEK_END) && (*size = ftell(in)) > 16, "cannot read an input");
    rewind(in);
    data = malloc(*size);
    require(data && fread(data, 1, *size, in) == *size, "cannot read an input");
    fclose(in);
    return data;
}

/** Go through a DSDIFF file, entering the chunks that hold others. @return the number of frames */
static int find_frames(Area *a, const uint8_t *p, const uint8_t *end, Frame *frames)
{
    int count = 0;

    for (p += 16; end - p >= 12;) {
        const uint64_t size = AV_RB64(p + 4);
        const int plain = a->channels * FRAME_BYTES;

        require(size <= end - p - 12, "an input is short");
        if (!memcmp(p, "CHNL", 4))
            a->channels = AV_RB16(p + 12);
        if (!memcmp(p, "DSTF", 4))
            frames[count++] = (Frame){ p + 12, size };
        for (uint64_t pos = 0; !memcmp(p, "DSD ", 4) && plain && pos + plain <= size; pos += plain)
            frames[count++] = (Frame){ p + 12 + pos, plain };
        a->is_dst |= !memcmp(p, "DST ", 4);
        p += !memcmp(p, "PROP", 4) ? 16 : !memcmp(p, "DST ", 4) ? 12 : 12 + size + (size & 1);
    }
    return count;
}

static void add_area(const char *name)
{
    long size;
    uint8_t *file = load(name, &size);
    Frame *source = malloc(size / 12 * sizeof(Frame));
    Area a = { .nb_frames = disc.lead_in };
    const int nb_tracks = disc.nb_tracks;
    const int count = source ? find_frames(&a, file, file + size, source) : 0;

    require(count, "an input has no whole frame");
    if (!nb_tracks)
        disc.tracks[disc.nb_tracks++].length = count;
    for (Track *t = disc.tracks; t < disc.tracks + disc.nb_tracks; t++) {
        t->start     = a.nb_frames;
        a.nb_frames += t->length + t->pause;
    }
    a.frames = malloc(a.nb_frames * sizeof(Frame));
    require(a.frames != NULL, "out of memory");
    for (int n = 0; n < a.nb_frames; n++)
        a.frames[n] = source[(n + count - disc.lead_in % count) % count];

    put_area(&a);
    for (int n = 0; n < a.nb_frames; n++)
        printf("%d %d %u %u\n", a.channels, n - disc.lead_in, a.frames[n].first, a.frames[n].last);
    disc.nb_tracks = nb_tracks;
    free(a.frames);
    free(source);
    free(file);
}

static void set_option(int name, const char *value)
{
    Track *t = &disc.tracks[FFMAX(disc.nb_tracks - 1, 0)];
    char *rest;
    const long number = strtol(value, &rest, 10);

    switch (name) {
    case 't':
        require(disc.nb_tracks < MAX_TRACKS && number > 0, "too many tracks, or an empty one");
        disc.tracks[disc.nb_tracks++] = (Track){ .length = number, .pause = strtol(rest, NULL, 10) };
        break;
    case 'x':
        require(*rest == '=' && t->nb_items < MAX_ITEMS, "bad text");
        t->items[t->nb_items++] = value;
        break;
    case 'd':
        require(*rest == '=' && number >= 0 && number < FF_ARRAY_ELEMS(disc.texts), "bad text");
        disc.texts[number] = rest + 1;
        break;
    case 'i': t->isrc              = value;  break;
    case 'c': disc.charset         = number; break;
    case 'l': disc.lead_in         = number; break;
    case 'p': disc.group           = number; break;
    case 'a': disc.has_access_list = number; break;
    case 'o': disc.next_toc        = number; break;
    case 's': disc.sector_size     = number; break;
    default:  require(0, "unknown option");
    }
}

/** Turn each \xNN into its byte, which an argument on Windows could not hold. */
static char *unescape(char *text)
{
    unsigned byte;

    for (char *p = text; (p = strstr(p, "\\x")); p++)
        if (strspn(p + 2, "0123456789abcdef") >= 2 && sscanf(p + 2, "%2x", &byte) == 1) {
            *p = byte;
            memmove(p + 1, p + 4, strlen(p + 4) + 1);
        }
    return text;
}

int main(int argc, char **argv)
{
    require(argc > 2 && (disc.out = fopen(argv[1], "wb")), "cannot write the image");
    for (int i = 2, inherited = 0; i < argc; i++) {
        if (argv[i][0] != '-' || i + 1 == argc) {
            add_area(argv[i]);
            inherited = 1;
            continue;
        }
        if (argv[i][1] == 't' && inherited)
            disc.nb_tracks = inherited = 0;
        set_option(argv[i][1], unescape(argv[i + 1]));
        i++;
    }
    put_master();
    require(!(ferror(disc.out) | fclose(disc.out)), "cannot write the image");
    return 0;
}
