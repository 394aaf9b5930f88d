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
    int threads;           ///< 0 for one per processor
    AVDictionary *encoder; ///< AVOptions of the ALS encoder
} Options;

/** Compress a file, with its header and trailer. */
int command_pack(const Options *options, const char *input, const char *output);

/** Restore the file that an ALS stream was made from. */
int command_unpack(const Options *options, const char *input, const char *output);

/**
 * Decode a file and check its length and CRC.
 *
 * @return 1 if the CRC is right, 0 if there is none, or a negative error code
 */
int command_verify(const Options *options, const char *input);

/** Print the format of a file and the coding tools that it uses. */
int command_info(const char *input);

#endif /* TOOLS_ALSARCHIVE_COMMANDS_H */
