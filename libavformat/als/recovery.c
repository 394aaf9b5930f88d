/*
 * MPEG-4 ALS: finding units in a raw file that is damaged or unfinished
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

#include "libavutil/avassert.h"
#include "libavutil/common.h"
#include "libavutil/intreadwrite.h"
#include "libavcodec/als/format/packet.h"

#include "recovery.h"

/* Places that look like a unit but do not parse, after which a search gives up. */
#define MAX_FALSE_STARTS 64

/* Whether frames of so many samples fill exactly size bytes at pos. */
static int parses_to(ALSUnitFinder *f, int64_t pos, int64_t size, int samples)
{
    ALSSpan span = { .pos = pos, .limit = pos + size, .samples = samples, .exact = 1 };
    int ret = ff_als_window_scan(&f->window, &span);

    return ff_als_is_fatal(ret) ? ret : !ret;
}

/*
 * A stream without a sample count has failed to parse to its end, perhaps because
 * the last frame is short. A truncated frame may fit some length by chance.
 */
static int infer_last_frame(ALSUnitFinder *f, ALSUnit *u)
{
    ALSWindow *w = &f->window;
    const int length = ff_als_window_infer_length(w, u->pos + u->size, u->duration / w->config->frame_length);

    if (length > 0) {
        u->state     = ALS_UNIT_FOUND;
        u->size      = w->end - u->pos;
        u->duration += length;
        u->inferred  = 1;
    }
    return FFMIN(length, 0);
}

/* Try the length in the stored WAVE header. Recorders leave wrong ones, so it has to fit. */
static int try_wave_length(ALSUnitFinder *f, ALSUnit *u)
{
    ALSWindow *w = &f->window;
    const ALSConfig *c = w->config;
    const uint8_t *data;
    int64_t samples, pos = u->pos + ff_als_size_field(c);
    int ret;

    if (c->header.size < 8 || c->header.size == ALS_UNKNOWN)
        return 0;
    data    = c->header.data + c->header.size - 8;
    samples = AV_RL32(data + 4) / (c->channels * c->bits / 8) - u->time;
    if (memcmp(data, "data", 4) || samples <= 0 || samples > ff_als_packet_samples(c))
        return 0;

    if ((ret = ff_als_window_get(w, pos, ALS_MAX_LOOK_AHEAD, &data)) < 0 || w->end == INT64_MAX)
        return FFMIN(ret, 0);
    if ((ret = parses_to(f, pos, w->end - pos, samples)) > 0) {
        u->state    = ALS_UNIT_FOUND;
        u->size     = w->end - u->pos;
        u->duration = samples;
        u->inferred = 1;
    }
    return ret;
}

/*
 * Parse a unit that may be the last of a stream without a sample count.
 *
 * @param whole it is known to have all its bytes; if not, only a CRC can vouch for a guess
 */
static int parse_open_unit(ALSUnitFinder *f, ALSUnit *u, int whole)
{
    int ret = f->samples < 0 ? try_wave_length(f, u) : 0;

    if (ret)
        return FFMIN(ret, 0);
    ret = ff_als_parse_unit(f, u);
    if (ret < 0 || u->state == ALS_UNIT_FOUND || f->samples >= 0 || !(whole || f->window.config->crc))
        return ret;
    return infer_last_frame(f, u);
}

/* Whether a good unit with a size field starts at pos, somewhere after time. */
static int unit_starts_at(ALSUnitFinder *f, int64_t pos, uint32_t size, int64_t time, int *starts)
{
    int full = ff_als_packet_samples(f->window.config), samples = full;
    int64_t next = pos + 4 + size;
    uint32_t next_size;
    int ret = ff_als_read_field(f, next, &next_size);

    if (ff_als_is_fatal(ret))
        return ret;
    if (next > f->window.end || (!ret && !ff_als_is_unit_size(f, next_size)))
        return 0;
    if (next == f->window.end && f->samples > time)
        samples = (f->samples - 1) % full + 1;
    ++*starts;
    return parses_to(f, pos + 4, size, samples);
}

/* Search for the first good unit after a damaged one: its position, 0 if none, or an error. */
static int64_t resynchronise(ALSUnitFinder *f, const ALSUnit *u, uint32_t *size, int *starts)
{
    ALSWindow *w = &f->window;

    for (int64_t pos = u->pos + 5; *starts < MAX_FALSE_STARTS; pos++) {
        const uint8_t *data;
        int available, skipped = 0, ret;

        if (f->seekable)
            ff_als_window_move(w, pos);
        else if (pos - u->pos > ALS_MAX_LOOK_AHEAD)
            break;
        if ((available = ff_als_window_get(w, pos, 4, &data)) < 4)
            return FFMIN(available, 0);

        while (!ff_als_is_unit_size(f, *size = AV_RB32(data + skipped)) && skipped < available - 4)
            skipped++;
        pos += skipped;
        if (ff_als_is_unit_size(f, *size) && (ret = unit_starts_at(f, pos, *size, u->time, starts)))
            return ret < 0 ? ret : pos;
    }
    return 0;
}

/* Count the units from pos to the end of a file; 0 if their sizes do not lead there. */
static int64_t count_units(ALSUnitFinder *f, int64_t pos)
{
    int64_t count = 0;

    for (uint32_t size; pos < f->window.end; pos += 4LL + size, count++) {
        int ret = ff_als_read_far_field(f, pos, &size);
        if (ret < 0 || !ff_als_is_unit_size(f, size))
            return ff_als_is_fatal(ret) ? ret : 0;
    }
    return pos == f->window.end ? count : 0;
}

/* Guess how many units fill a damaged stretch, from the sizes at its two ends. */
static int64_t estimate_units(const ALSUnitFinder *f, int64_t bytes, uint32_t first, uint32_t next)
{
    int64_t typical = 4LL + next;

    if (!ff_als_is_unit_size(f, first) || first > bytes)
        return (bytes + typical / 2) / typical;
    typical = (typical + 4 + first) / 2;
    return 1 + (bytes - first + typical / 2) / typical;
}

/* No good unit follows. The rest is lost audio if the file has about enough bytes for it. */
static void lose_the_rest(const ALSUnitFinder *f, ALSUnit *u, int64_t left)
{
    int64_t before = u->time / ff_als_packet_samples(f->window.config);
    int64_t bytes = f->window.end - u->pos;

    u->state = ALS_UNIT_BROKEN;
    if (f->samples >= 0 && f->window.end != INT64_MAX &&
        (left == 1 || (before && bytes / (left - 1) >= u->pos / before / 2))) {
        u->state    = ALS_UNIT_LOST;
        u->size     = bytes;
        u->duration = f->samples - u->time;
    }
}

/* Skip damage. Units have no numbers, so those lost are counted from the end of the file. */
static int skip_damage(ALSUnitFinder *f, ALSUnit *u, uint32_t stored)
{
    int full = ff_als_packet_samples(f->window.config), starts = 0;
    int64_t left = f->samples < 0 ? INT_MAX : (f->samples - u->time + full - 1) / full;
    int64_t lost, after = 0;
    uint32_t next_size;
    int64_t next = left > 1 ? resynchronise(f, u, &next_size, &starts) : 0;

    if (next <= 0) {
        if (starts < MAX_FALSE_STARTS)
            lose_the_rest(f, u, left);
        else
            u->state = ALS_UNIT_BROKEN;
        return next;
    }

    u->state = ALS_UNIT_LOST;
    u->size  = next - u->pos;
    if (f->samples >= 0 && f->seekable && (after = count_units(f, next)) < 0)
        return after;
    if (u->size == 4LL + stored) {
        lost = 1;
    } else if (after && after < left && left - after <= u->size / 5) {
        lost = left - after;
    } else {
        lost = av_clip64(estimate_units(f, u->size, stored, next_size), 1, left - 1);
        u->estimated = 1;
    }
    u->duration = lost * full;
    return 0;
}

static int recover_by_field(ALSUnitFinder *f, ALSUnit *u)
{
    ALSWindow *w = &f->window;
    int samples = ff_als_unit_samples(f, u->time);
    uint32_t stored;
    int64_t next;
    int ret = ff_als_read_field(f, u->pos, &stored);

    if (ret < 0) {
        u->state = ALS_UNIT_TRUNCATED;
        return ff_als_is_fatal(ret) ? ret : 0;
    }
    next = u->pos + 4 + stored;

    if (ff_als_is_unit_size(f, stored)) {
        ret = ff_als_sizes_lead_on(f, next, u->time + samples, 2);
        /* Without a sample count, only its frames tell how long the last unit is. */
        if (ret > 0 && next == w->end && f->samples < 0)
            return parse_open_unit(f, u, 1);
        if (!ret)
            ret = parses_to(f, u->pos + 4, stored, samples);
        if (ret)
            return ret < 0 ? ret : ff_als_accept_size(f, u, 4LL + stored);
    }

    if ((ret = ff_als_parse_unit(f, u)) < 0)
        return ret;
    if (u->state == ALS_UNIT_FOUND && u->size == 4LL + stored)
        return 0;
    if (ff_als_is_unit_size(f, stored) && next > w->end && u->state == ALS_UNIT_TRUNCATED)
        return 0;
    if (u->state == ALS_UNIT_FOUND) {
        if ((ret = ff_als_sizes_lead_on(f, u->pos + u->size, u->time + samples, 2))) {
            u->state = ALS_UNIT_RESIZED;
            return FFMIN(ret, 0);
        }
        u->why = "the frames do not end with their unit";
    }
    return skip_damage(f, u, stored);
}

static int recover_by_table(ALSUnitFinder *f, ALSUnit *u)
{
    ALSWindow *w = &f->window;
    int samples = ff_als_unit_samples(f, u->time), next_samples = ff_als_unit_samples(f, u->time + samples);
    uint32_t stored = ff_als_table_entry(f, u->time);
    int ret = ff_als_is_unit_size(f, stored) ? parses_to(f, u->pos, stored, samples) : 0, usable;

    if (ret)
        return ret < 0 ? ret : ff_als_accept_size(f, u, stored);

    /* The entry or the audio is wrong: the entry, if the frames end where the next unit starts. */
    if ((ret = ff_als_parse_unit(f, u)) < 0)
        return ret;
    usable = ff_als_is_unit_size(f, stored) && u->pos + stored <= w->end;
    if (u->state == ALS_UNIT_FOUND) {
        if (u->size == stored)
            return 0;
        if (!usable)
            ret = 1;
        else if (next_samples)
            ret = parses_to(f, u->pos + u->size, ff_als_table_entry(f, u->time + samples), next_samples);
        else
            ret = u->pos + u->size == w->end;
        if (ret) {
            u->state = ALS_UNIT_RESIZED;
            return FFMIN(ret, 0);
        }
    }
    return usable ? ff_als_accept_size(f, u, stored) : 0;
}

int ff_als_recover_unit(ALSUnitFinder *f, ALSUnit *u)
{
    av_assert1(u->state == ALS_UNIT_IN_DOUBT);
    switch (f->window.config->ra_flag) {
    case ALS_SIZES_IN_FRAMES: return recover_by_field(f, u);
    case ALS_SIZES_IN_CONFIG: return recover_by_table(f, u);
    default:                  return parse_open_unit(f, u, 0);
    }
}
