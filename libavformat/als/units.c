/*
 * MPEG-4 ALS: finding the units of a raw file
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
#include <stdio.h>
#include <string.h>

#include "libavutil/common.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/log.h"
#include "libavcodec/als/format/packet.h"

#include "tags.h"
#include "units.h"

/* Bytes that are buffered to look at a size field, or to search a pipe for one. */
#define MAX_LOOK_AHEAD (1 << 24)
/* Places that look like a unit but do not parse, after which a search gives up. */
#define MAX_FALSE_LEADS 64
/* Lengths tried for a last frame, times its bytes: a fraction of a second of parsing. */
#define MAX_INFERENCE_WORK (1 << 26)
/* And times its samples, since a constant block gives any number of them from one byte. */
#define MAX_INFERENCE_SAMPLES (1 << 30)
/* Samples of all channels in a bundle of frames, which also lasts at most half a second. */
#define MAX_BUNDLE_SAMPLES (1 << 18)

static int is_fatal(int ret)
{
    return ret < 0 && ret != AVERROR_EOF && ret != AVERROR_INVALIDDATA;
}

static int is_seekable(const ALSUnitFinder *f)
{
    return f->window.pb->seekable & AVIO_SEEKABLE_NORMAL;
}

/* Samples in the unit that starts at time; 0 after the last. */
static int unit_samples(const ALSUnitFinder *f, int64_t time)
{
    int full = ff_als_packet_samples(f->window.config);

    return f->samples < 0 ? full : av_clip64(f->samples - time, 0, full);
}

/* Whether an encoder would make a unit of this size. Others are believed only after parsing. */
static int is_plausible(const ALSUnitFinder *f, int64_t size)
{
    const ALSConfig *c = f->window.config;
    int64_t frame = c->channels * (c->frame_length * (c->bits / 4) + 2 * c->max_order + 64LL);

    return size > 0 && size <= FFMIN(frame * c->ra_distance, ALS_MAX_PACKET_SIZE - 4);
}

static int read_far_field(ALSUnitFinder *f, int64_t pos, uint32_t *size)
{
    AVIOContext *pb = f->window.pb;
    uint8_t field[4];
    int64_t ret;
    unsigned slot;

    for (slot = 0; slot < FF_ARRAY_ELEMS(f->fields); slot++) {
        if (f->fields[slot].pos == pos) {
            *size = f->fields[slot].size;
            return 0;
        }
    }
    if ((ret = avio_seek(pb, pos, SEEK_SET)) < 0 || (ret = avio_read(pb, field, 4)) < 0)
        return ret;
    if (ret < 4)
        return AVERROR_EOF;

    slot = f->next_field++ % FF_ARRAY_ELEMS(f->fields);
    f->fields[slot].pos  = pos;
    f->fields[slot].size = *size = AV_RB32(field);
    return 0;
}

/* Read ra_unit_size: 0, AVERROR_EOF, or AVERROR_INVALIDDATA if it is out of a pipe's reach. */
static int read_field(ALSUnitFinder *f, int64_t pos, uint32_t *size)
{
    ALSWindow *w = &f->window;
    int far = pos - w->keep > MAX_LOOK_AHEAD, ret;
    const uint8_t *data;

    if (pos > w->end - 4)
        return AVERROR_EOF;
    if ((far || f->skimming) && pos + 4 > w->start + w->size)
        return is_seekable(f) ? read_far_field(f, pos, size) : AVERROR_INVALIDDATA;

    ret = ff_als_window_get(w, pos, 4, &data);
    if (ret < 4)
        return ret < 0 ? ret : AVERROR_EOF;
    *size = AV_RB32(data);
    return 0;
}

/*
 * Whether up to count plausible size fields lead on from pos. Four bytes of
 * audio pass for one about once in 10^4, so two in a row are good evidence.
 */
static int sizes_lead_on(ALSUnitFinder *f, int64_t pos, int64_t time, int count)
{
    for (int i = 0; i < count; i++) {
        uint32_t size;
        int ret;

        if (!unit_samples(f, time) && i)
            break;
        ret = read_field(f, pos, &size);
        if (ret == AVERROR_EOF)
            return i || (pos == f->window.end && (f->samples < 0 || time >= f->samples));
        if (ret < 0)
            return is_fatal(ret) ? ret : 0;
        if (!unit_samples(f, time) || !is_plausible(f, size))
            return 0;
        pos  += 4LL + size;
        time += unit_samples(f, time);
    }
    return 1;
}

/* Whether frames of so many samples fill exactly size bytes at pos. */
static int parses_to(ALSUnitFinder *f, int64_t pos, int64_t size, int samples)
{
    ALSSpan span = { .pos = pos, .limit = pos + size, .samples = samples, .exact = 1 };
    int ret = ff_als_window_scan(&f->window, &span);

    return is_fatal(ret) ? ret : !ret;
}

/* Take the unit's extent from its frames alone. */
static int parse_unit(ALSUnitFinder *f, ALSUnit *u)
{
    ALSWindow *w = &f->window;
    int field = ff_als_size_field(w->config), ret = AVERROR_EOF;
    ALSSpan span = { .pos = u->pos + field, .limit = w->end, .samples = unit_samples(f, u->time) };

    /* The end of the file, like a stored size, tells the two widths of opt_order apart. */
    span.exact = u->time + span.samples == f->samples && w->end != INT64_MAX;
    if (span.exact)
        ret = ff_als_window_scan(w, &span);
    span.exact = 0;
    if (ret < 0 && !is_fatal(ret))
        ret = ff_als_window_scan(w, &span);
    if (is_fatal(ret))
        return ret;

    u->size      = field + span.size;
    u->duration  = span.complete;
    u->dependent = span.dependent;
    u->why       = span.why;
    if (ret == AVERROR_INVALIDDATA)
        u->state = ALS_UNIT_BROKEN;
    else if (!ret || (f->samples < 0 && u->duration && u->pos + u->size == w->end))
        u->state = ALS_UNIT_FOUND;
    else
        u->state = ALS_UNIT_TRUNCATED;
    return 0;
}

/*
 * A stream without a sample count has failed to parse to its end, perhaps because
 * the last frame is short. Frames do not state their length, so try every one,
 * and accept it if it alone fits. A truncated frame may fit one by chance.
 */
static int infer_last_frame(ALSUnitFinder *f, ALSUnit *u)
{
    ALSWindow *w = &f->window;
    const int full = w->config->frame_length, most = MAX_INFERENCE_WORK / full;
    ALSSpan span = { .pos = u->pos + u->size, .first = u->duration / full, .exact = 1 };
    const uint8_t *data;
    int ret = ff_als_window_get(w, span.pos, FFMIN(most, MAX_LOOK_AHEAD), &data), length = 0;

    if (ret <= 0 || w->end - span.pos > most || w->config->channels * full > MAX_INFERENCE_SAMPLES / full)
        return FFMIN(ret, 0);
    span.limit = w->end;
    for (span.samples = 1; span.samples < full; span.samples++) {
        if (is_fatal(ret = ff_als_window_scan(w, &span)))
            return ret;
        if (!ret && length)
            return 0;
        if (!ret)
            length = span.samples;
    }
    if (length) {
        u->state     = ALS_UNIT_FOUND;
        u->size      = w->end - u->pos;
        u->duration += length;
        u->inferred  = 1;
    }
    return 0;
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

    if ((ret = ff_als_window_get(w, pos, MAX_LOOK_AHEAD, &data)) < 0 || w->end == INT64_MAX)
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
    ret = parse_unit(f, u);
    if (ret < 0 || u->state == ALS_UNIT_FOUND || f->samples >= 0 || !(whole || f->window.config->crc))
        return ret;
    return infer_last_frame(f, u);
}

static int accept_size(const ALSUnitFinder *f, ALSUnit *u, int64_t size)
{
    u->state    = ALS_UNIT_FOUND;
    u->size     = size;
    u->duration = unit_samples(f, u->time);
    return 0;
}

/* Whether a good unit with a size field starts at pos, somewhere after time. */
static int unit_starts_at(ALSUnitFinder *f, int64_t pos, uint32_t size, int64_t time, int *leads)
{
    int full = ff_als_packet_samples(f->window.config), samples = full;
    int64_t next = pos + 4 + size;
    uint32_t next_size;
    int ret = read_field(f, next, &next_size);

    if (is_fatal(ret))
        return ret;
    if (next > f->window.end || (!ret && !is_plausible(f, next_size)))
        return 0;
    if (next == f->window.end && f->samples > time)
        samples = (f->samples - 1) % full + 1;
    ++*leads;
    return parses_to(f, pos + 4, size, samples);
}

/* Search for the first good unit after a damaged one: its position, 0 if none, or an error. */
static int64_t resynchronise(ALSUnitFinder *f, const ALSUnit *u, uint32_t *size, int *leads)
{
    ALSWindow *w = &f->window;

    for (int64_t pos = u->pos + 5; *leads < MAX_FALSE_LEADS; pos++) {
        const uint8_t *data;
        int available, skipped = 0, ret;

        if (is_seekable(f))
            ff_als_window_move(w, pos);
        else if (pos - u->pos > MAX_LOOK_AHEAD)
            break;
        if ((available = ff_als_window_get(w, pos, 4, &data)) < 4)
            return FFMIN(available, 0);

        while (!is_plausible(f, *size = AV_RB32(data + skipped)) && skipped < available - 4)
            skipped++;
        pos += skipped;
        if (is_plausible(f, *size) && (ret = unit_starts_at(f, pos, *size, u->time, leads)))
            return ret < 0 ? ret : pos;
    }
    return 0;
}

/* Count the units from pos to the end of a file; 0 if their sizes do not lead there. */
static int64_t count_units(ALSUnitFinder *f, int64_t pos)
{
    int64_t count = 0;

    for (uint32_t size; pos < f->window.end; pos += 4LL + size, count++) {
        int ret = read_far_field(f, pos, &size);
        if (ret < 0 || !is_plausible(f, size))
            return is_fatal(ret) ? ret : 0;
    }
    return pos == f->window.end ? count : 0;
}

/* Guess how many units fill a damaged stretch, from the sizes at its two ends. */
static int64_t estimate_units(const ALSUnitFinder *f, int64_t bytes, uint32_t first, uint32_t next)
{
    int64_t typical = 4LL + next;

    if (!is_plausible(f, first) || first > bytes)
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
    int full = ff_als_packet_samples(f->window.config), leads = 0;
    int64_t left = f->samples < 0 ? INT_MAX : (f->samples - u->time + full - 1) / full;
    int64_t lost, after = 0;
    uint32_t next_size;
    int64_t next = left > 1 ? resynchronise(f, u, &next_size, &leads) : 0;

    if (next <= 0) {
        if (leads < MAX_FALSE_LEADS)
            lose_the_rest(f, u, left);
        else
            u->state = ALS_UNIT_BROKEN;
        return next;
    }

    u->state = ALS_UNIT_LOST;
    u->size  = next - u->pos;
    if (f->samples >= 0 && is_seekable(f) && (after = count_units(f, next)) < 0)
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

static int find_by_field(ALSUnitFinder *f, ALSUnit *u)
{
    ALSWindow *w = &f->window;
    int samples = unit_samples(f, u->time);
    uint32_t stored;
    int64_t next;
    int ret = read_field(f, u->pos, &stored);

    if (ret < 0) {
        u->state = ALS_UNIT_TRUNCATED;
        return is_fatal(ret) ? ret : 0;
    }
    next = u->pos + 4 + stored;

    if (is_plausible(f, stored)) {
        ret = sizes_lead_on(f, next, u->time + samples, 2);
        /* Without a sample count, only its frames tell how long the last unit is. */
        if (ret > 0 && next == w->end && f->samples < 0)
            return parse_open_unit(f, u, 1);
        if (!ret)
            ret = parses_to(f, u->pos + 4, stored, samples);
        if (ret)
            return ret < 0 ? ret : accept_size(f, u, 4LL + stored);
    }

    if ((ret = parse_unit(f, u)) < 0)
        return ret;
    if (u->state == ALS_UNIT_FOUND && u->size == 4LL + stored)
        return 0;
    if (is_plausible(f, stored) && next > w->end && u->state == ALS_UNIT_TRUNCATED)
        return 0;
    if (u->state == ALS_UNIT_FOUND) {
        if ((ret = sizes_lead_on(f, u->pos + u->size, u->time + samples, 2))) {
            u->state = ALS_UNIT_RESIZED;
            return FFMIN(ret, 0);
        }
        u->why = "the frames do not end with their unit";
    }
    return skip_damage(f, u, stored);
}

static uint32_t table_entry(const ALSUnitFinder *f, int64_t time)
{
    const ALSConfig *c = f->window.config;

    return AV_RB32(c->unit_sizes.data + 4 * (time / ff_als_packet_samples(c)));
}

void ff_als_check_unit_table(ALSUnitFinder *f)
{
    const ALSEmbedded *table = &f->window.config->unit_sizes;
    int64_t pos = f->window.keep;

    for (uint32_t i = 0; i < table->size; i += 4) {
        uint32_t size = AV_RB32(table->data + i);
        if (!size || size > ALS_MAX_PACKET_SIZE)
            return;
        pos += size;
    }
    f->table_fits = pos == f->window.end;
}

static int find_by_table(ALSUnitFinder *f, ALSUnit *u)
{
    ALSWindow *w = &f->window;
    int samples = unit_samples(f, u->time), next_samples = unit_samples(f, u->time + samples);
    uint32_t stored = table_entry(f, u->time);
    int ret = f->table_fits, usable;

    if (!ret && is_plausible(f, stored))
        ret = parses_to(f, u->pos, stored, samples);
    if (ret)
        return ret < 0 ? ret : accept_size(f, u, stored);

    /* The entry or the audio is wrong: the entry, if the frames end where the next unit starts. */
    if ((ret = parse_unit(f, u)) < 0)
        return ret;
    usable = is_plausible(f, stored) && u->pos + stored <= w->end;
    if (u->state == ALS_UNIT_FOUND) {
        if (u->size == stored)
            return 0;
        if (!usable)
            ret = 1;
        else if (next_samples)
            ret = parses_to(f, u->pos + u->size, table_entry(f, u->time + samples), next_samples);
        else
            ret = u->pos + u->size == w->end;
        if (ret) {
            u->state = ALS_UNIT_RESIZED;
            return FFMIN(ret, 0);
        }
    }
    return usable ? accept_size(f, u, stored) : 0;
}

int ff_als_find_unit(ALSUnitFinder *f, ALSUnit *u)
{
    ALSWindow *w = &f->window;

    *u = (ALSUnit) { .pos = u->pos, .time = u->time, .state = ALS_UNIT_END };
    if (!unit_samples(f, u->time))
        return 0;
    if (f->samples < 0) {
        /* A long tag in a pipe starts before the end is in sight. */
        int ret = is_seekable(f) ? 0 : ff_als_tag_starts_at(w, u->pos);
        if (ret || u->pos >= w->end)
            return FFMIN(ret, 0);
    }

    switch (w->config->ra_flag) {
    case ALS_SIZES_IN_FRAMES: return find_by_field(f, u);
    case ALS_SIZES_IN_CONFIG: return find_by_table(f, u);
    default:                  return parse_open_unit(f, u, 0);
    }
}

void ff_als_report_unit(const ALSUnitFinder *f, const ALSUnit *u, void *logctx)
{
    double rate = f->window.config->sample_rate;
    int64_t reached = u->time + u->duration;

    if (u->state == ALS_UNIT_RESIZED)
        av_log(logctx, AV_LOG_ERROR, "The stored size of the unit at %.3f s is wrong; its frames "
               "were found by parsing\n", u->time / rate);
    else if (u->state == ALS_UNIT_LOST)
        av_log(logctx, AV_LOG_ERROR, "Damage at %.3f s (%s): %s%"PRId64" samples are lost\n",
               u->time / rate, u->why, u->estimated ? "an estimated " : "", u->duration);
    else if (u->state == ALS_UNIT_BROKEN)
        av_log(logctx, AV_LOG_ERROR, "Damage after byte %"PRId64" (%s), and no later unit can be "
               "found: %"PRId64" samples (%.3f s) were recovered\n",
               u->pos, u->why, u->time, u->time / rate);
    else if (u->state == ALS_UNIT_TRUNCATED && f->samples < 0)
        av_log(logctx, AV_LOG_ERROR, "The file is truncated, or ends with a short frame of unknown "
               "length: %"PRId64" samples (%.3f s) were recovered\n", reached, reached / rate);
    else if (u->state == ALS_UNIT_TRUNCATED)
        av_log(logctx, AV_LOG_ERROR, "The file is truncated, short of its %"PRId64" samples: "
               "%"PRId64" samples (%.3f s) were recovered\n", f->samples, reached, reached / rate);
}

int ff_als_add_unit(ALSUnitFinder *f, const ALSUnit *u, AVPacket *pkt)
{
    const uint8_t *data;
    int offset = pkt->size, ret = ff_als_window_get(&f->window, u->pos, u->size, &data);

    if (ret < u->size)
        return ret < 0 ? ret : AVERROR(EIO); // the file has shrunk
    if ((ret = av_grow_packet(pkt, u->size)) < 0)
        return ret;
    memcpy(pkt->data + offset, data, u->size);
    if (ff_als_size_field(f->window.config))
        AV_WB32(pkt->data + offset, u->size - 4);

    pkt->duration += u->duration;
    if (!offset) {
        pkt->pos = u->pos;
        pkt->pts = pkt->dts = u->time;
        if (f->window.config->ra_distance || !u->time)
            pkt->flags |= AV_PKT_FLAG_KEY;
    }
    return 0;
}

int ff_als_packet_has_room(const ALSConfig *c, const AVPacket *pkt)
{
    int most = FFMIN(c->sample_rate / 2, MAX_BUNDLE_SAMPLES / c->channels);

    return !c->ra_distance && pkt->duration + c->frame_length <= most && pkt->size < MAX_LOOK_AHEAD;
}

int ff_als_stand_in(const ALSConfig *c, AVPacket *pkt)
{
    int field = ff_als_size_field(c), ret = av_new_packet(pkt, field + 1);

    if (ret < 0)
        return ret;
    if (field)
        AV_WB32(pkt->data, 1);
    pkt->data[field] = 0x80; // starts a normal block, or is side information with blocks to follow
    return 0;
}
