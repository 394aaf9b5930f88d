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

#ifndef AVFORMAT_ALS_UNITS_H
#define AVFORMAT_ALS_UNITS_H

#include <stdint.h>

#include "libavcodec/packet.h"

#include "window.h"

/** Bytes that are buffered to look at a size field, or to search a pipe for one. */
#define ALS_MAX_LOOK_AHEAD (1 << 24)

enum ALSUnitState {
    ALS_UNIT_FOUND,
    ALS_UNIT_RESIZED,   ///< its stored size is wrong, but its frames are whole
    ALS_UNIT_LOST,      ///< damaged units, with a good one or the stream's end after them
    ALS_UNIT_TRUNCATED, ///< the data ends early; size and duration cover the complete frames
    ALS_UNIT_BROKEN,    ///< damaged, and nothing can be found after it
    ALS_UNIT_END,       ///< the stream has ended where it should
    ALS_UNIT_IN_DOUBT,  ///< a case for ff_als_recover_unit()
};

/** A random-access unit or, in a stream without those, a frame. */
typedef struct ALSUnit {
    /* Input */
    int64_t pos;       ///< before any ra_unit_size
    int64_t time;      ///< samples before it

    /* Output */
    enum ALSUnitState state;
    int64_t size;      ///< bytes from pos to the next unit
    int64_t duration;  ///< samples from time to the next unit
    int     estimated; ///< the duration of lost units is a guess
    int     inferred;  ///< it ends a stream of unknown length, and so gives the length
    int     dependent; ///< parsing has shown that it needs something from before it
    const char *why;   ///< cause of damage
} ALSUnit;

typedef struct ALSUnitFinder {
    ALSWindow window;
    int64_t   samples;    ///< in the stream, or negative if not known
    int       seekable;
    int       table_fits; ///< the header's unit sizes add up to the size of the audio
    int       skimming;   ///< the caller wants only positions: read as little as possible

    /* Size fields read out of turn; each is wanted three times in a row. */
    struct { int64_t pos; uint32_t size; } fields[4];
    unsigned  next_field;
} ALSUnitFinder;

/** Check the header's table of unit sizes against the window's position and end. */
void ff_als_check_unit_table(ALSUnitFinder *f);

/**
 * Find the extent of the unit at u->pos. Stored sizes are believed if they bear
 * each other out; without any, the audio is parsed. Nothing is logged.
 *
 * @return 0, or an error of the input or of memory
 */
int ff_als_find_unit(ALSUnitFinder *f, ALSUnit *u);

/** Log, as an error, what is wrong with a unit. */
void ff_als_report_unit(const ALSUnitFinder *f, const ALSUnit *u, void *logctx);

/**
 * Add a unit that has frames to a packet, which may be blank: with a true size
 * field, and times in samples.
 */
int ff_als_add_unit(ALSUnitFinder *f, const ALSUnit *u, AVPacket *pkt);

/**
 * Whether a packet should take another frame. Without random access, frames are
 * bundled, because a program can spend more time on a packet than we on a frame.
 */
int ff_als_packet_has_room(const ALSConfig *c, const AVPacket *pkt);

/** Make a packet to stand in for a missing unit: one that ends within its first frame. */
int ff_als_stand_in(const ALSConfig *c, AVPacket *pkt);

/* The steps of finding a unit, from which recovery is built too. */

/** Samples in the unit that starts at time; 0 after the last. */
int ff_als_unit_samples(const ALSUnitFinder *f, int64_t time);

/** Whether an encoder would make a unit of this size. Others are believed only after parsing. */
int ff_als_is_unit_size(const ALSUnitFinder *f, int64_t size);

/** Read ra_unit_size. @return 0, AVERROR_EOF, or AVERROR_INVALIDDATA if it is out of a pipe's reach */
int ff_als_read_field(ALSUnitFinder *f, int64_t pos, uint32_t *size);

/** The same in an input that can seek, without moving the window. */
int ff_als_read_far_field(ALSUnitFinder *f, int64_t pos, uint32_t *size);

uint32_t ff_als_table_entry(const ALSUnitFinder *f, int64_t time);

/**
 * Whether up to count plausible size fields lead on from pos. Four bytes of
 * audio pass for one about once in 10^4, so two in a row are good evidence.
 */
int ff_als_sizes_lead_on(ALSUnitFinder *f, int64_t pos, int64_t time, int count);

/** Take the unit's extent from its frames alone, or from a stored size. */
int ff_als_parse_unit(ALSUnitFinder *f, ALSUnit *u);
int ff_als_accept_size(const ALSUnitFinder *f, ALSUnit *u, int64_t size);

#endif /* AVFORMAT_ALS_UNITS_H */
