/*
 * MPEG-4 ALS decoder: the codec's context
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

#ifndef AVCODEC_ALS_DEC_CODEC_H
#define AVCODEC_ALS_DEC_CODEC_H

#include <stdint.h>

#include "libavutil/frame.h"
#include "libavcodec/als_dst_workers.h"
#include "libavcodec/avcodec.h"

#include "packet.h"

#define ALS_MAX_JOBS   64
#define ALS_MAX_PIECES 512

/** A packet and the audio decoded from it, which is held in pieces: the future output frames. */
typedef struct ALSJob {
    FFWorkersJob work;
    AVPacket *avpkt;
    ALSPacket pkt;
    int started;

    AVFrame *piece[ALS_MAX_PIECES]; ///< a ring
    int piece_length;               ///< whole ALS frames
    int64_t allocated;              ///< samples, from the packet's start, that have a piece
    int64_t sent;

    /* For decoding ahead of the stream, on a guess at its state */
    ALSPacketDecoder *ahead;
    int64_t guessed_position;
    enum ALSDialect guessed_dialect;
    int decoded;                    ///< to its end, without a fault
} ALSJob;

typedef struct ALSDecContext {
    ALSConfig config;
    ALSDSPContext dsp;
    int sample_size;         ///< bytes of output, all channels together
    ALSPacketDecoder *dec;   ///< the stream's true state

    ALSJob *job[ALS_MAX_JOBS]; ///< the current one, those after it, then spare ones
    int nb_jobs;
    int threads;
    FFWorkers *workers;

    int64_t silent_from, silent_to; ///< lost samples of the current job
    int error;               ///< to return when the current job has been sent

    uint32_t crc;
    int crc_void;            ///< some audio was lost, or the CRC has been checked
} ALSDecContext;

/** Samples that a job is expected to give. */
int64_t ff_als_job_expected(const ALSDecContext *s, const ALSJob *job);

/** Make sure that the job has pieces for its samples up to end. */
int ff_als_job_reserve(AVCodecContext *avctx, ALSJob *job, int64_t end);

static inline AVFrame *ff_als_job_piece(const ALSJob *job, int64_t sample)
{
    return job->piece[sample / job->piece_length % ALS_MAX_PIECES];
}

static inline uint8_t *ff_als_job_output(const ALSDecContext *s, const ALSJob *job, int64_t sample)
{
    return ff_als_job_piece(job, sample)->data[0] + sample % job->piece_length * s->sample_size;
}

/** Set up the threads that decode ahead. */
int ff_als_ahead_init(AVCodecContext *avctx);

/** Whether to take another packet before the current job begins. */
int ff_als_ahead_wants_more(const ALSDecContext *s);

/** Begin to decode the newest job, if it promises to be independent. */
int ff_als_ahead_start(AVCodecContext *avctx);

/**
 * If a job that has been waited for was decoded ahead on a right guess, make
 * its end the stream's state.
 *
 * @return whether it was
 */
int ff_als_ahead_adopt(ALSDecContext *s, ALSJob *job);

/** Leave every job to be decoded in its turn. The configuration may change after this. */
void ff_als_ahead_cancel(ALSDecContext *s);

#endif /* AVCODEC_ALS_DEC_CODEC_H */
