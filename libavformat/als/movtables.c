/*
 * MPEG-4 ALS in MP4: damaged sample tables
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

/**
 * @file
 * One wrong entry in a table would have the demuxer drop a unit in silence, or
 * all that follow it. The tables are redundant enough to keep the loss local.
 */

#include <inttypes.h>

#include "libavcodec/als/format/packet.h"

#include "libavformat/isom.h"
#include "mov.h"

/* Whether each sample has an offset of its own, as in our files and the reference's. */
static int samples_are_chunks(const MOVStreamContext *sc)
{
    for (unsigned i = 0; i < sc->stsc_count; i++)
        if (sc->stsc_data[i].count != 1)
            return 0;
    return sc->chunk_offsets && sc->chunk_count == sc->sample_count;
}

/* @return whether it was wrong: its neighbours leave a hole of just the sample's size */
static int mend_offset(MOVStreamContext *sc, unsigned i)
{
    uint64_t hole = (uint64_t)sc->chunk_offsets[i - 1] + sc->sample_sizes[i - 1];

    if (sc->chunk_offsets[i] == hole || hole + sc->sample_sizes[i] != sc->chunk_offsets[i + 1])
        return 0;
    sc->chunk_offsets[i] = hole;
    return 1;
}

/* @param room bytes up to the next sample, or 0 if not known */
static int mend_size(MOVStreamContext *sc, unsigned i, uint64_t room)
{
    unsigned size = sc->sample_sizes[i];
    int known = room && room <= ALS_MAX_PACKET_SIZE;

    if (size && size <= (known ? room : ALS_MAX_PACKET_SIZE))
        return 0;
    /* One byte gets the unit to the decoder, which puts silence in its place. */
    sc->sample_sizes[i] = known ? room : 1;
    sc->data_size      += (int64_t)sc->sample_sizes[i] - size;
    return 1;
}

/* A long sample is a gap in the audio, unless the track's duration and the header deny it. */
static int mend_durations(const AVStream *st, const ALSConfig *c)
{
    MOVStreamContext *sc = st->priv_data;
    int full = ff_als_packet_samples(c), mended = 0;

    if (!sc->stts_data || sc->time_scale != c->sample_rate || st->duration != c->samples ||
        sc->track_end - full < st->duration)
        return 0;
    for (unsigned i = 0; i < sc->stts_count; i++) {
        if (sc->stts_data[i].duration > full) {
            sc->stts_data[i].duration = full;
            mended++;
        }
    }
    return mended;
}

int ff_mov_als_mend_tables(AVFormatContext *s, AVStream *st, const ALSConfig *c)
{
    MOVStreamContext *sc = st->priv_data;
    int chunks = samples_are_chunks(sc);
    /* Without random access the sample may be the whole stream, and nothing resumes after damage. */
    int64_t mended = c->ra_distance ? mend_durations(st, c) : 0;
    unsigned count = c->ra_distance && sc->sample_sizes ? sc->sample_count : 0;

    for (unsigned i = 1; chunks && i + 1 < count; i++)
        mended += mend_offset(sc, i);
    for (unsigned i = 0; i < count; i++)
        mended += mend_size(sc, i, chunks && i + 1 < count ?
                            (uint64_t)sc->chunk_offsets[i + 1] - sc->chunk_offsets[i] : 0);
    if (!mended)
        return 0;

    av_log(s, AV_LOG_ERROR, "The sample tables are damaged: %"PRId64" of their entries had to be "
           "replaced\n", mended);
    return s->error_recognition & AV_EF_EXPLODE ? AVERROR_INVALIDDATA : 0;
}
