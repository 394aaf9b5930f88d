/*
 * Super Audio CD images: recovery from damage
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
#include <string.h>

#include "libavutil/mem.h"
#include "libavcodec/dst/packet.h"
#include "dsdiff.h"
#include "input.h"
#include "sacd.h"

#define MASTER_COPIES  3
#define MASTER_SECTORS 10   ///< in each copy
#define MAX_SHIFT      1024 ///< sectors by which a TOC may be out of place
#define LOOK_AHEAD     128  ///< sectors that must bear out a jump of the time code
#define SURVEY_PLACES  32
#define SURVEY_QUORUM  4    ///< one random sector in a hundred passes for audio

/** @return the first sector from first to last that begins with an id, 0 if none does, or an error */
static int64_t find_id(AVFormatContext *s, const char *id, int64_t first, int64_t last)
{
    for (int64_t sector = first; sector <= last; sector++) {
        uint8_t found[SACD_ID_SIZE];
        const int ret = ff_sacd_read_sectors(s, sector, found, sizeof(found));

        if (ret < 0)
            return ret;
        if (!memcmp(found, id, sizeof(found)))
            return sector;
    }
    return 0;
}

static int is_disc_text(const uint8_t *sector)
{
    return !memcmp(sector, SACD_DISC_TEXT_ID, SACD_ID_SIZE);
}

/**
 * Choose a sector of the master TOC: one that makes sense, if possible one that
 * another copy confirms, and else the first.
 *
 * @return whether that differs from the first copy
 */
static int choose_master_sector(uint8_t *master, uint8_t (*copies)[SACD_MASTER_SIZE], int pos,
                                int (*makes_sense)(const uint8_t *sector))
{
    int best = 0, best_score = 0;

    for (int i = 0; i < MASTER_COPIES; i++) {
        int score = 0;

        for (int j = 0; j < MASTER_COPIES && makes_sense(copies[i] + pos); j++)
            score += !memcmp(copies[i] + pos, copies[j] + pos, SACD_SECTOR);
        if (score > best_score) {
            best       = i;
            best_score = score;
        }
    }
    memcpy(master + pos, copies[best] + pos, SACD_SECTOR);
    return !!memcmp(master + pos, copies[0] + pos, SACD_SECTOR);
}

/** Read each copy from its place or, where sectors are missing, from a little before. */
static int read_master_copies(AVFormatContext *s, uint8_t (*copies)[SACD_MASTER_SIZE])
{
    int64_t ret = 0;

    for (int i = 0; i < MASTER_COPIES && ret >= 0; i++) {
        const int place = SACD_MASTER_TOC + i * MASTER_SECTORS;

        if ((ret = find_id(s, SACD_MASTER_ID, place - MASTER_SECTORS + 1, place)) >= 0)
            ret = ff_sacd_read_sectors(s, ret ? ret : place, copies[i], SACD_MASTER_SIZE);
    }
    return ret;
}

int ff_sacd_read_master(AVFormatContext *s)
{
    SACDDemuxContext *c = s->priv_data;
    uint8_t copies[MASTER_COPIES][SACD_MASTER_SIZE];

    for (int i = 0; i < SACD_STORAGES; i++) {
        int mended, ret;

        c->storage = ff_sacd_storages[i];
        if ((ret = read_master_copies(s, copies)) < 0)
            return ret;
        mended = choose_master_sector(c->master, copies, 0,           ff_sacd_is_master) |
                 choose_master_sector(c->master, copies, SACD_SECTOR, is_disc_text);
        if (ff_sacd_is_master(c->master))
            return mended ? ff_dsd_damage(s, "The master table of contents at sector %d is damaged; "
                                          "using a spare copy\n", SACD_MASTER_TOC) : 0;
    }
    av_log(s, AV_LOG_ERROR, "Not an SACD image: there is no master table of contents of version 1 "
           "at sector 510, 520 or 530\n");
    return AVERROR_INVALIDDATA;
}

/** Read a copy of a TOC from its place or, where the file has lost or gained sectors, from nearby. */
static int read_toc_copy(AVFormatContext *s, SACDToc *toc, int copy, uint8_t *data)
{
    const char *id = ff_sacd_area_id(toc->kind);
    const int64_t place   = toc->copies[copy];
    const int64_t lowest  = copy ? toc->found[0] + 1 : SACD_MASTER_TOC;
    const int64_t highest = !copy && toc->copies[1] ? (place + toc->copies[1]) / 2 : INT64_MAX;
    int64_t found = find_id(s, id, place, place);

    if (!found)
        found = find_id(s, id, FFMAX(place - MAX_SHIFT, lowest), FFMIN(place + MAX_SHIFT, highest));
    if (found < 0)
        return found;
    toc->found[copy] = found ? found : place;
    return ff_sacd_read_sectors(s, toc->found[copy], data, toc->size);
}

static void swap_sectors(uint8_t *a, uint8_t *b)
{
    for (int i = 0; i < SACD_SECTOR; i++)
        FFSWAP(uint8_t, a[i], b[i]);
}

/**
 * Take each sector from the other copy that makes a TOC better.
 *
 * @return whether the two differ where neither is better
 */
static int merge_toc(SACDToc *toc, uint8_t *other)
{
    int faults = ff_sacd_toc_faults(toc), in_doubt = 0;

    for (int pos = 0; pos < toc->size; pos += SACD_SECTOR) {
        int new_faults;

        if (!memcmp(toc->data + pos, other + pos, SACD_SECTOR) || ff_sacd_is_blank(other + pos))
            continue;
        swap_sectors(toc->data + pos, other + pos);
        new_faults = ff_sacd_toc_faults(toc);
        if (new_faults < faults || (new_faults == faults && ff_sacd_is_blank(other + pos))) {
            faults = new_faults;
        } else {
            in_doubt |= new_faults == faults;
            swap_sectors(toc->data + pos, other + pos);
        }
    }
    return in_doubt;
}

/** Start from the better copy, as a missing sector moves all the rest of one. */
static int mend_toc(AVFormatContext *s, SACDToc *toc, const uint8_t *first, SACDToc *spare)
{
    const char *name = ff_sacd_area_name(toc->kind);
    int in_doubt;

    memcpy(toc->data, first, toc->size);
    if (ff_sacd_toc_faults(spare) < ff_sacd_toc_faults(toc))
        FFSWAP(uint8_t *, toc->data, spare->data);
    in_doubt = merge_toc(toc, spare->data);

    for (int pos = 0; pos < toc->size; pos += SACD_SECTOR)
        if (memcmp(toc->data + pos, first + pos, SACD_SECTOR))
            return ff_dsd_damage(s, "The %s area's table of contents is damaged at sector %"PRId64"; "
                                 "using the spare copy\n", name, toc->copies[0] + pos / SACD_SECTOR);
    if (in_doubt)
        av_log(s, AV_LOG_WARNING, "The %s area's table of contents and its spare copy differ\n", name);
    return 0;
}

int ff_sacd_read_toc(AVFormatContext *s, SACDToc *toc)
{
    uint8_t *first = av_malloc(toc->size);
    SACDToc spare  = *toc;
    int ret = AVERROR(ENOMEM);

    toc->data  = av_malloc(toc->size);
    spare.data = av_mallocz(toc->size);
    if (first && toc->data && spare.data && (ret = read_toc_copy(s, toc, 0, first)) >= 0 &&
        (!toc->copies[1] || (ret = read_toc_copy(s, toc, 1, spare.data)) >= 0))
        ret = mend_toc(s, toc, first, &spare);
    av_free(first);
    av_free(spare.data);
    return ret;
}

/** If the copies of its TOC have moved, the audio is what lies between them. */
static void follow_toc(SACDArea *a)
{
    const SACDToc *toc = &a->toc;
    const int64_t first_shift = toc->found[0] - toc->copies[0], spare_shift = toc->found[1] - toc->copies[1];

    if (!first_shift && !spare_shift)
        return;
    a->first_sector = FFMIN(a->first_sector, toc->copies[0] + 1) + first_shift;
    a->first_sector = FFMAX(a->first_sector, 0);
    a->end_sector   = FFMAX(a->end_sector + (spare_shift ? spare_shift : FFMAX(first_shift, 0)), a->first_sector + 1);
}

static int check_encryption(AVFormatContext *s, const SACDArea *a)
{
    int readable = 0;

    for (int i = 0; i < SURVEY_PLACES && readable < SURVEY_QUORUM; i++) {
        uint8_t sector[SACD_SECTOR];
        const int ret = ff_sacd_read_sectors(s, a->end_sector - 1 - (a->end_sector - a->first_sector) * i /
                                             SURVEY_PLACES, sector, sizeof(sector));

        if (ret < 0)
            return ret;
        readable += ff_sacd_is_blank(sector) || ff_sacd_is_audio(a, sector);
    }
    if (readable == SURVEY_QUORUM)
        return 0;
    av_log(s, AV_LOG_ERROR, "The %s area holds no readable audio; encrypted images are not supported\n",
           ff_sacd_area_name(a->toc.kind));
    return AVERROR_INVALIDDATA;
}

/** Find the last whole frame. */
static int count_present(AVFormatContext *s, SACDArea *a)
{
    AVPacket *pkt = av_packet_alloc();
    SACDCursor at;
    SACDPart part;
    int ret = pkt ? ff_sacd_locate(s, a, a->nb_frames, &at) : AVERROR(ENOMEM);

    a->nb_present = 0;
    while (ret >= 0 && (ret = ff_sacd_find_start(s, a, &at, &part)) >= 0) {
        if ((ret = ff_sacd_join_frame(s, a, &at, pkt)) > 0 && part.frame < a->nb_frames)
            a->nb_present = FFMAX(a->nb_present, part.frame + 1);
        av_packet_unref(pkt);
    }
    av_packet_free(&pkt);
    return ret == AVERROR_EOF ? 0 : ret;
}

int ff_sacd_survey(AVFormatContext *s, SACDArea *a)
{
    const SACDDemuxContext *c = s->priv_data;
    int ret;

    follow_toc(a);
    if ((ret = check_encryption(s, a)) < 0)
        return ret;
    a->nb_present = a->nb_frames;
    return a->end_sector * c->storage.size <= c->file_size ? 0 : count_present(s, a);
}

int ff_sacd_may_be_spliced(AVFormatContext *s, SACDArea *a, SACDCursor at, int frame, int fills_sector)
{
    const int64_t sector = at.sector;
    int stray = 0, next = -1, ret;
    SACDPart part;

    at.end = FFMIN(at.end, sector + 2 * SACD_FRAME_REACH);
    for (; next < 0 && (ret = ff_sacd_find_part(s, a, &at, &part)) >= 0 && !part.after_bad; at.part++) {
        next   = part.frame;
        stray += next < 0 ? part.size : 0;
    }
    if (ret < 0 && ret != AVERROR_EOF)
        return ret;

    /* Only a frame's end leaves room in a sector. In plain DSD, the next may just lack its first sector. */
    if (stray)
        return fills_sector &&
               (a->is_dst || next != frame + 2 || stray + SACD_SECTOR <= a->channels * SACD_FRAME_BYTES);
    if (next < 0 || next == frame + 1)
        return 0;
    if (at.sector == sector)
        return 1;
    /* Either whole frames are gone, or just the next time code is wrong. */
    ret = ff_sacd_find_start(s, a, &at, &part);
    return ret >= 0 ? part.frame != frame + 2 : ret == AVERROR_EOF ? 1 : ret;
}

/**
 * A time code that is too high would cost all frames up to it. It is believed
 * unless one of those still follows.
 *
 * @return 1 if it is, 0 if not, or an error
 */
static int is_true_jump(AVFormatContext *s, SACDArea *a, SACDCursor at, int frame)
{
    SACDPart part;
    int ret;

    if (frame >= a->nb_frames)
        return 0;
    at.end = FFMIN(at.end, at.sector + LOOK_AHEAD);
    for (at.part++; (ret = ff_sacd_find_start(s, a, &at, &part)) >= 0; at.part++)
        if (part.frame >= a->next && part.frame <= frame)
            return 0;
    return ret == AVERROR_EOF ? 1 : ret;
}

static int report_loss(AVFormatContext *s, const SACDArea *a, int64_t first_sector)
{
    const double time = ff_sacd_frame_time(a, a->next) / (double)SACD_SAMPLE_RATE;

    return ff_dsd_damage(s, "The %s area is damaged between sectors %"PRId64" and %"PRId64": "
                         "%d frame(s) from %.3f s become silence\n", ff_sacd_area_name(a->toc.kind),
                          first_sector, a->at.sector, a->resume - a->next, time);
}

int ff_sacd_resync(AVFormatContext *s, SACDArea *a)
{
    int64_t first_sector = a->good_sector;
    SACDPart part;
    int ret;

    for (; (ret = ff_sacd_find_start(s, a, &a->at, &part)) >= 0; a->at.part++) {
        if (part.frame == a->next)
            return 0;
        if (part.frame == a->next - 1)
            first_sector = a->at.sector;
        if (part.frame > a->next && (ret = is_true_jump(s, a, a->at, part.frame)))
            break;
    }
    if (ret < 0 && ret != AVERROR_EOF)
        return ret;
    a->resume = ret < 0 ? a->nb_present : part.frame;
    return report_loss(s, a, first_sector);
}

int ff_sacd_make_silence(const SACDArea *a, AVPacket *pkt)
{
    const int ret = av_new_packet(pkt, a->is_dst ? 1 : a->channels * SACD_FRAME_BYTES);

    if (ret < 0)
        return ret;
    memset(pkt->data, a->is_dst ? DSDIFF_LOST_FRAME : DST_SILENCE, pkt->size);
    pkt->flags |= AV_PKT_FLAG_CORRUPT;
    return 0;
}
