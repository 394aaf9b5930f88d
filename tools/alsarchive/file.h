/*
 * alsarchive: reading files, and writing them whole or not at all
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

#ifndef TOOLS_ALSARCHIVE_FILE_H
#define TOOLS_ALSARCHIVE_FILE_H

#include "libavformat/avio.h"

/** A file that is written under a temporary name. */
typedef struct Output {
    AVIOContext *pb;
    const char  *name;
    char        *temp_name;
    int          fd;
    int          overwrite;
} Output;

/** Open a regular file for reading. Its name is never taken for a URL. */
int file_open(AVIOContext **pb, const char *name);

/** Read exactly size bytes, or report an error. */
int file_read(AVIOContext *pb, uint8_t *buf, int size);

/**
 * Start an output file. output_close() must follow, even on failure. Until
 * then, a signal that ends the program removes the file.
 *
 * @param input the file that is being read, which is never overwritten
 */
int output_open(Output *out, const char *name, const char *input, int overwrite);

/** @return a negative error code, reported, if a write has failed */
int output_check(const Output *out);

/**
 * If ret is not negative and no error was logged, flush the file to the disk
 * and give it its name. Otherwise remove it. A zeroed Output is left alone.
 *
 * @return ret, or the error that occurred here
 */
int output_close(Output *out, int ret);

#endif /* TOOLS_ALSARCHIVE_FILE_H */
