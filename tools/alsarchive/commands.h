/*
 * alsarchive: the commands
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

#ifndef TOOLS_ALSARCHIVE_COMMANDS_H
#define TOOLS_ALSARCHIVE_COMMANDS_H

#include "libavutil/dict.h"

typedef struct Options {
    int force;
    int quiet;
    int delete;             ///< remove each input once its output is safe
    int threads;            ///< 0 for one per processor
    const char *output_dir; ///< NULL for the folder of each input
    AVDictionary *encoder;  ///< AVOptions of the ALS encoder
} Options;

/** What the jobs of one command line share. */
typedef struct Run {
    Options options;
    struct Guarded *guarded; ///< the files that no job may write over; see target.h
    int nb_guarded;
} Run;

/**
 * Compress a file, with its header and trailer.
 *
 * @param output NULL to name it after the input
 */
int command_pack(Run *run, const char *input, const char *output);

/**
 * Restore the file that an ALS stream was made from.
 *
 * @param output NULL for the name of the original
 */
int command_unpack(Run *run, const char *input, const char *output);

/** Decode a file and check it. @return as archive_restore() */
int command_verify(const Options *options, const char *input);

/** Print the format of a file and the coding tools that it uses. */
int command_info(const char *input);

#endif /* TOOLS_ALSARCHIVE_COMMANDS_H */
