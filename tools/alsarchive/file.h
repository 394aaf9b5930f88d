/*
 * alsarchive: reading files, and writing them all or not at all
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

#include "libavcodec/als/format/original.h"
#include "libavformat/avio.h"

#include "os.h"

/** As the name of a file: standard input or output. */
#define PIPE_NAME "-"

/** An open file, which must stay at its address. A zeroed one is closed. */
typedef struct File {
    AVIOContext *pb;
    const char  *name;
    int          fd, is_open;
    FileInfo     info; ///< as it was when the file was opened for reading
} File;

/** A file that is written under a temporary name, or standard output. */
typedef struct Output {
    File     file;
    char    *name;
    char    *temp_name; ///< NULL for standard output
    int      replaces;  ///< the file that old describes, and no other
    FileInfo old;
} Output;

int file_is_pipe(const char *name);

/** Whether both describe one file, under whatever names. */
int file_is_same(const FileInfo *a, const FileInfo *b);

/**
 * Open a regular file for reading, or a copy of all of standard input. The name
 * is never taken for a URL. file_close() must follow, even on failure.
 */
int file_open(File *f, const char *name);

/** Go back to the start for reading, and forget all that is buffered. */
int file_reread(File *f);

void file_close(File *f);

/** Read exactly size bytes, or report an error. */
int file_read(File *f, uint8_t *buf, int size);

/** @return as ff_als_original_open() */
int file_open_original(File *f, ALSOriginal *original);

/** Report an error if the file has been written to since it was opened. */
int file_check_unchanged(const File *f);

/** Remove an open file, unless it has changed or its name has gone to another. */
int file_remove(const File *f);

/**
 * Start an output, whose name and what it replaces the caller has set in a
 * zeroed struct. Until output_close(), a signal that ends the program removes it.
 *
 * @param seeks the writer needs to; standard output then gets its bytes at the end
 */
int output_open(Output *out, int seeks);

/** @return a negative error code, reported, if a write has failed */
int output_check(const Output *out);

/** End the writing: give the file the mode and date of the input, and flush it to the disk. */
int output_flush(Output *out, const File *input);

/** Give a flushed file its name, unless an error has been logged. */
int output_publish(Output *out);

/** Free an output, and remove its file unless that was published. */
void output_close(Output *out);

#endif /* TOOLS_ALSARCHIVE_FILE_H */
