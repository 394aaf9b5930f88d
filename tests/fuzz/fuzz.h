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

#include "libavcodec/avcodec.h"
#include "libavcodec/bsf.h"
#include "libavformat/avformat.h"
#include "tests/api/memfile.h"

enum FuzzFlags {
    FUZZ_PIPE    = 1 << 0, ///< files cannot seek
    FUZZ_EXPLODE = 1 << 1, ///< damage is fatal
    FUZZ_SIMD    = 1 << 2, ///< run again with the assembly kernels, and compare
    FUZZ_THREADS = 1 << 3, ///< run again on two threads, and compare
    FUZZ_INFO    = 1 << 4, ///< call avformat_find_stream_info()
    FUZZ_STOCK   = 1 << 5, ///< FFmpeg's original decoder must read what we encode
    FUZZ_TO_MP4  = 1 << 6, ///< remux to MP4 instead of the codec's own format
};

/** The last bytes of an input say what to do with the others, so a seed is a file and these. */
typedef struct FuzzControl {
    uint8_t mode;       ///< the target's own
    uint8_t flags;      ///< enum FuzzFlags
    uint8_t seek_every; ///< if not 0, seek after this many packets, a few times
    uint8_t seek_to;    ///< in 1/200 of the duration
    uint8_t param[4];   ///< the target's own
} FuzzControl;

typedef struct FuzzRun {
    FuzzControl control;
    MemFile     input;  ///< not owned
    uint32_t    digest; ///< of all the output
    int         failed; ///< an error was returned or logged
    int         used_mp4;
} FuzzRun;

typedef void FuzzTarget(FuzzRun *run);

FuzzTarget fuzz_als_decoder, fuzz_als_parser, fuzz_als_demuxer, fuzz_als_encoder, fuzz_alsarchive;
FuzzTarget fuzz_dst_decoder, fuzz_dsdiff_demuxer, fuzz_sacd_demuxer, fuzz_dst_to_dsd, fuzz_dsd_to_dst;

/** Set up logging. @return the target of that name; exits if there is none */
FuzzTarget *fuzz_init(const char *name);

FuzzRun fuzz_run(FuzzTarget *target, const uint8_t *data, size_t size);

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

/** Set by replay.c once it has made an allocation fail, which excuses any error. */
extern _Atomic int fuzz_starved;

/** Open a buffer as a file, from its start. @return NULL if out of memory */
AVIOContext *fuzz_io_open(const FuzzRun *run, MemFile *b, int write);

/** What becomes of packets: they are filtered, then decoded, muxed or kept. */
typedef struct FuzzChain {
    const char *filter;       ///< a bitstream filter, or NULL
    const char *muxer;        ///< or NULL
    const char *decoder_name; ///< or NULL; "" for the codec's default
    const char *demuxer_options; ///< for fuzz_play(): KEY=VALUE:..., or NULL
    size_t      limit;        ///< bytes of output after which no more work is done
    MemFile     output;       ///< the PCM, the file or the packets' data; the caller frees it

    FuzzRun         *run;
    AVBSFContext    *bsf;
    AVCodecContext  *decoder;
    AVFormatContext *format;
    AVPacket        *packet;
    AVFrame         *frame;
} FuzzChain;

/**
 * @param source if not NULL, gives the muxer its tags and chapters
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
