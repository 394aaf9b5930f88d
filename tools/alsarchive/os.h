/*
 * alsarchive: all calls to the operating system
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

#ifndef TOOLS_ALSARCHIVE_OS_H
#define TOOLS_ALSARCHIVE_OS_H

/**
 * @file
 * Nothing here logs. A function that can fail returns an AVERROR code.
 */

#include <stdint.h>

enum { OS_STDIN, OS_STDOUT };

typedef struct FileInfo {
    uint64_t device, inode;
    int      regular;
    int64_t  size;
    int64_t  seconds, nanoseconds; ///< of the last write
    uint32_t mode, owner, group;
} FileInfo;

/** Make the arguments UTF-8, as all paths and texts are, and the standard streams binary. */
int os_init(int *argc, char ***argv);

/** Describe a file, or what a symbolic link leads to. A link that leads nowhere is described itself. */
int os_path_info(const char *path, FileInfo *info);
int os_info(int fd, FileInfo *info);

/** @return the part of a path after its folder */
const char *os_base_name(const char *path);

/** Whether a name can only mean a file right in the folder to which it is appended. */
int os_is_plain_name(const char *name);

/** Open for reading, without waiting for the writer of a named pipe. @return a descriptor */
int os_open(const char *path);
int os_close(int fd);

/** @return the bytes read, which may be fewer than size, or 0 at the end */
int os_read(int fd, uint8_t *buf, int size);
/** Write all of the bytes. */
int os_write(int fd, const uint8_t *buf, int size);
int64_t os_seek(int fd, int64_t offset, int whence);

/**
 * Create a private file. Until os_release_temp(), a signal that ends the
 * program removes it. There is only one such file at a time.
 *
 * @param path ends in XXXXXX, which is replaced; it must last until the release
 * @return a descriptor for reading and writing
 */
int os_create_temp(char *path);
void os_release_temp(void);

/** Create a file without a name in the system's temporary folder. @return a descriptor */
int os_create_spool(void);

/**
 * Give a file the date and, as far as is allowed, the owner and mode of another.
 *
 * @param like of the open file like_fd; NULL for the mode of any new file
 */
int os_set_attributes(int fd, int like_fd, const FileInfo *like);

/** Wait until a file is on the disk. */
int os_sync(int fd);
/** Wait until the name of a file or folder is on the disk. */
int os_sync_name(const char *path);
/** Have the next reads come from the disk, where the system can do that. */
void os_drop_cache(int fd);

/** Name the temporary file, once closed. Without replace, fail with EEXIST even if the file appears at the last moment. */
int os_rename(const char *from, const char *to, int replace);
int os_remove(const char *path);
/** Create a folder and its parents, unless they exist. */
int os_make_folder(const char *path);

int os_is_terminal(int fd);
/** @return the columns of standard error: 0 if it is no terminal, INT_MAX if they are not known */
int os_terminal_columns(void);

#endif /* TOOLS_ALSARCHIVE_OS_H */
