/*
 * MPEG-4 ALS: block Gilbert-Moore codes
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

#ifndef AVCODEC_ALS_FORMAT_BGMC_H
#define AVCODEC_ALS_FORMAT_BGMC_H

#include <stdint.h>

#include "libavutil/common.h"
#include "libavcodec/get_bits.h"
#include "libavcodec/put_bits.h"

#include "dsp.h"
#include "encdsp.h"

#define ALS_BGMC_FREQ_BITS 14

/** Cumulative frequencies by sx, falling from 1 << 14 to 0 (table 40). */
extern const uint16_t *const ff_als_bgmc_freq[16];
/** The symbol that announces a tail, by sx and delta (table 39). */
extern const uint8_t ff_als_bgmc_tail_code[16][6];

/** How the residuals of one sub-block are split and coded (6.6.2.1). */
typedef struct ALSBGMCCode {
    int s, sx;
    int k;        ///< low bits, sent as they are
    int delta;    ///< symbol y spans freq[(y + 1) << delta] to freq[y << delta]
    int max_msb;  ///< from this magnitude on, residual >> k is sent as a tail in Rice(s)
    int tail_code;
    const uint16_t *freq;
} ALSBGMCCode;

/** @param param 16 * s + sx */
static inline ALSBGMCCode ff_als_bgmc_code(int param, int block_length)
{
    int b = av_clip((av_ceil_log2(block_length) - 3) >> 1, 0, 5);
    ALSBGMCCode code = { .s = param >> 4, .sx = param & 15 };

    code.k         = FFMAX(code.s - b, 0);
    code.delta     = 5 - code.s + code.k;
    code.max_msb   = (code.sx < 3 ? 64 : code.sx < 11 ? 96 : 128) >> code.delta;
    code.tail_code = ff_als_bgmc_tail_code[code.sx][code.delta];
    code.freq      = ff_als_bgmc_freq[code.sx];
    return code;
}

/**
 * Reads the residuals start to length - 1 of a block of 1 << log2_parts sub-blocks:
 * one arithmetic code word of symbols, then the low bits and tails.
 */
typedef struct ALSBGMCReader {
    int32_t *residual;
    const uint16_t *param;
    int start, length, log2_parts;

    ALSBGMCDecoder decoder;
    unsigned end; ///< the furthest that decoder.pos can be within the data
} ALSBGMCReader;

/** Begin the code word. The first group of fields is the caller's to set. */
void ff_als_bgmc_begin(ALSBGMCReader *r, const GetBitContext *gb);

/**
 * Decode the symbols of one code word, or of two until either ends.
 *
 * @param other may be NULL
 * @return 0 if r has ended, else 1
 */
int ff_als_bgmc_read_symbols(const ALSDSPContext *dsp, ALSBGMCReader *r, ALSBGMCReader *other);

/** Step over a code word that has ended, and turn its symbols into residuals. */
void ff_als_bgmc_finish(const ALSDSPContext *dsp, const ALSBGMCReader *r, GetBitContext *gb);

/**
 * @param pb holds at least a byte already, as a block's header does
 * @return 0, or AVERROR(ENOSPC)
 */
int ff_als_bgmc_write(const ALSEncDSPContext *dsp, PutBitContext *pb, const int32_t *residual,
                      int start, int length, const uint16_t *param, int log2_parts);

/** Numbers a residual's high part from the most negative on. All tails get the last number. */
static inline unsigned ff_als_bgmc_index(int32_t msbs, int max_msb)
{
    return FFMIN((uint32_t)msbs + max_msb - 1, 2U * max_msb - 1);
}

/** The symbols' shares of the cumulative frequencies, by ff_als_bgmc_index(). */
const ALSBGMCInterval *ff_als_bgmc_intervals(const ALSBGMCCode *code);

const ALSBGMCTable *ff_als_bgmc_table(const ALSBGMCCode *code);

/* The C versions of the kernels in ALSDSPContext and ALSEncDSPContext. */
void ff_als_bgmc_symbols_c(ALSBGMCDecoder *d, int len);
void ff_als_bgmc_symbols2_c(ALSBGMCDecoder *d, ALSBGMCDecoder *other, int len);
int ff_als_bgmc_low_bits_c(int32_t *x, const uint8_t *buf, unsigned pos, int k, int tail_code, int len);
void ff_als_bgmc_encode_c(ALSBGMCEncoder *e, const int32_t *src, const ALSBGMCInterval *table,
                          int k, int max_msb, int len);
void ff_als_bgmc_write_low_c(struct BulkWriter *w, const int32_t *src, int len, int s, int k, int max_msb);

#endif /* AVCODEC_ALS_FORMAT_BGMC_H */
