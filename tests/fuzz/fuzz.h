/*
 * Fuzz targets for ALS and DST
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
 * A target takes any bytes, drives the module through the public API, and
 * aborts if it sees a wrong result. fuzzer.c runs one under libFuzzer, and
 * replay.c on files.
 */

#ifndef TESTS_FUZZ_FUZZ_H
#define TESTS_FUZZ_FUZZ_H

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "libavcodec/avcodec.h"
#include "libavcodec/bsf.h"
#include "libavformat/avformat.h"
#include "tests/api/memfile.h"

/** FFmpeg's own demuxers allocate whatever a box or a chunk asks for. */
#define FUZZ_MAX_HOST_ALLOCATION (5 << 20)

enum FuzzFlags {
    FUZZ_PIPE      = 1 << 0,  ///< files cannot seek
    FUZZ_EXPLODE   = 1 << 1,  ///< damage is fatal
    FUZZ_SIMD      = 1 << 2,  ///< run again with the assembly kernels, and compare
    FUZZ_THREADS   = 1 << 3,  ///< run again on two threads, and compare
    FUZZ_INFO      = 1 << 4,  ///< call avformat_find_stream_info()
    FUZZ_STOCK     = 1 << 5,  ///< FFmpeg's original decoder must read what we encode
    FUZZ_TO_MP4    = 1 << 6,  ///< remux to MP4 instead of the codec's own format
    FUZZ_AHEAD     = 1 << 7,  ///< run again with the decoders' option lookahead, and compare
    FUZZ_UNITS     = 1 << 8,  ///< run again with the demuxers' option als_units, and compare
    FUZZ_FEW       = 1 << 9,  ///< lookahead is two packets, not the most
    FUZZ_ANY       = 1 << 10, ///< seek with AVSEEK_FLAG_ANY
    FUZZ_NO_CLOCK  = 1 << 11, ///< decoders are not told the time base
    FUZZ_MANUAL    = 1 << 12, ///< decoders leave the skipping of samples to the caller
    FUZZ_FRAGMENTS = 1 << 13, ///< MP4 is written in fragments
};

/**
 * The last bytes of an input say what to do with the others, so a seed is a
 * file and these. They are in this order, and big-endian.
 */
typedef struct FuzzControl {
    uint8_t  mode;       ///< the target's own
    uint16_t flags;      ///< enum FuzzFlags
    uint8_t  seek_every; ///< if not 0, seek after this many packets, a few times
    uint8_t  seek_to;    ///< in 1/200 of the duration
    uint8_t  param[4];   ///< the target's own
    uint16_t starve;     ///< if not 0, and low, run again with the allocation of this number failing
} FuzzControl;

typedef struct FuzzRun {
    FuzzControl control;
    MemFile     input;   ///< not owned
    uint32_t    digest;  ///< of all the output
    int         failed;  ///< an error was returned or logged
    int         partial; ///< the digest depends on the size of packets or frames, as when work was cut short
    int         hosted;  ///< a demuxer or muxer of FFmpeg's own took part
} FuzzRun;

typedef void FuzzTarget(FuzzRun *run);

FuzzTarget fuzz_als_decoder, fuzz_als_parser, fuzz_als_demuxer, fuzz_als_encoder, fuzz_alsarchive;
FuzzTarget fuzz_concat, fuzz_wav_demuxer;
FuzzTarget fuzz_dst_decoder, fuzz_dsdiff_demuxer, fuzz_sacd_demuxer, fuzz_dst_to_dsd, fuzz_dsd_to_dst;

/** Set up logging. @return the target of that name; exits if there is none */
FuzzTarget *fuzz_init(const char *name);

FuzzRun fuzz_run(FuzzTarget *target, const uint8_t *data, size_t size);

/**
 * Repeat a run that had no error, while one allocation fails.
 *
 * @param number of that allocation, from 1
 * @return whether there were so many
 */
int fuzz_starve(FuzzTarget *target, const FuzzRun *whole, int number);

/** Make the allocation of this number from now fail, or with 0 none. */
void fuzz_fail_allocation(int number);

/** @return the number of blocks that are not freed yet */
int fuzz_live_blocks(void);

static inline int fuzz_threads(const FuzzRun *run)
{
    return run->control.flags & FUZZ_THREADS ? 2 : 1;
}

/** Abort unless the condition holds. */
static inline void fuzz_require(int condition, const char *what)
{
    if (!condition) {
        fprintf(stderr, "Requirement not met: %s\n", what);
        abort();
    }
}

/** Note an error, unless it is EAGAIN or EOF. @return ret */
static inline int fuzz_note(FuzzRun *run, int ret)
{
    fuzz_require(ret != AVERROR_BUG, "no internal error");
    if (ret < 0 && ret != AVERROR(EAGAIN) && ret != AVERROR_EOF)
        run->failed = 1;
    return ret;
}

/** Whether an error has been returned or logged so far. */
int fuzz_failed(FuzzRun *run);

/** Whether a warning has been logged in this run. */
int fuzz_warned(void);

/** Whether the run has so far done all of its work, without an error or a warning. */
static inline int fuzz_is_clean(FuzzRun *run)
{
    return !fuzz_failed(run) && !fuzz_warned() && !run->partial;
}

/** Set once an allocation has been made to fail, which excuses any error. */
extern _Atomic int fuzz_starved;

static inline int fuzz_is_mp4(const MemFile *file)
{
    return file->size >= 8 && !memcmp(file->data + 4, "ftyp", 4);
}

/** Write a file into the current folder. */
void fuzz_write_file(const char *name, const MemFile *content);

/** Open a buffer as a file, from its start. @return NULL if out of memory */
AVIOContext *fuzz_io_open(const FuzzRun *run, MemFile *b, int write);

/** What becomes of packets: they are filtered, then decoded, muxed or kept. */
typedef struct FuzzChain {
    const char *filter;          ///< a bitstream filter, or NULL
    const char *muxer;           ///< or NULL
    const char *decoder_name;    ///< or NULL; "" for the codec's default
    const char *demuxer_options; ///< for fuzz_play(): KEY=VALUE:..., or NULL
    size_t      limit;           ///< bytes of output after which no more work is done
    MemFile     output;          ///< the PCM, the file or the packets' data; the caller frees it

    const MemFile *expected;     ///< if not NULL, interleaved PCM that each frame must match at its time
    int            differs;      ///< one has not

    FuzzRun         *run;
    AVBSFContext    *bsf;
    AVCodecContext  *decoder;
    AVFormatContext *format;
    AVPacket        *packet;
    AVFrame         *frame;
} FuzzChain;

/**
 * @param source if not NULL, gives the muxer its tags, chapters and covers
 * @return 0 or an error; call fuzz_chain_close() in either case
 */
int fuzz_chain_open(FuzzChain *chain, FuzzRun *run, const AVCodecParameters *par,
                    AVRational time_base, const AVFormatContext *source);

/**
 * Take a packet, or with NULL drain the chain. As in a player, a packet that is
 * refused does not end the run.
 *
 * @return 0, or an error if there is no point in sending more
 */
int fuzz_chain_send(FuzzChain *chain, AVPacket *pkt);

#define FUZZ_PACKET(bytes, length) \
    { .data = (uint8_t *)(bytes), .size = (length), .pts = AV_NOPTS_VALUE, .dts = AV_NOPTS_VALUE, .pos = -1 }

/** Send a copy of a packet that need be neither padded nor reference-counted, unless it is empty. */
int fuzz_chain_send_copy(FuzzChain *chain, const AVPacket *pkt);

void fuzz_chain_close(FuzzChain *chain);

/**
 * Send the packets of a file's first stream down a chain, seeking as told.
 *
 * @param demuxer used unless the file begins as MP4 or DSF does
 */
void fuzz_play(FuzzRun *run, const char *demuxer, MemFile *file, FuzzChain *chain);

#endif /* TESTS_FUZZ_FUZZ_H */
