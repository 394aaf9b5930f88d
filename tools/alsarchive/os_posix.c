/*
 * alsarchive: all calls to the operating system, on POSIX systems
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

/* For dates in nanoseconds. */
#undef _POSIX_C_SOURCE
#undef _XOPEN_SOURCE
#define _XOPEN_SOURCE 700
#ifdef __APPLE__
#define _DARWIN_C_SOURCE
#define st_mtim st_mtimespec
#endif

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "libavutil/avstring.h"
#include "libavutil/error.h"
#include "libavutil/macros.h"
#include "libavutil/mem.h"

#include "os.h"

#define MAX_NAME_LENGTH 1024

/** The temporary file, for the signal handler. */
static const char *_Atomic unfinished;

static int64_t result(int64_t value)
{
    return value < 0 ? AVERROR(errno) : value;
}

static int take_info(FileInfo *info, const struct stat *st)
{
    *info = (FileInfo){
        .device  = st->st_dev,
        .inode   = st->st_ino,
        .regular = S_ISREG(st->st_mode),
        .size    = st->st_size,
        .seconds = st->st_mtim.tv_sec, .nanoseconds = st->st_mtim.tv_nsec,
        .mode    = st->st_mode & 0777, .owner = st->st_uid, .group = st->st_gid,
    };
    return 0;
}

int os_init(int *argc, char ***argv)
{
    return 0;
}

int os_path_info(const char *path, FileInfo *info)
{
    struct stat st;

    return stat(path, &st) && lstat(path, &st) ? AVERROR(errno) : take_info(info, &st);
}

int os_info(int fd, FileInfo *info)
{
    struct stat st;

    return fstat(fd, &st) ? AVERROR(errno) : take_info(info, &st);
}

const char *os_base_name(const char *path)
{
    const char *slash = strrchr(path, '/');

    return slash ? slash + 1 : path;
}

int os_is_plain_name(const char *name)
{
    return *name && strlen(name) <= MAX_NAME_LENGTH && !strchr(name, '/') && strcmp(name, ".") && strcmp(name, "..");
}

int os_open(const char *path)
{
    const int fd = open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY);

    if (fd >= 0)
        fcntl(fd, F_SETFL, 0);
    return result(fd);
}

int os_close(int fd)
{
    return result(close(fd));
}

int os_read(int fd, uint8_t *buf, int size)
{
    ssize_t done;

    while ((done = read(fd, buf, size)) < 0 && errno == EINTR)
        ;
    return result(done);
}

int os_write(int fd, const uint8_t *buf, int size)
{
    /* Past the limit on file size, a write then fails like any other. */
    signal(SIGXFSZ, SIG_IGN);
    while (size > 0) {
        const ssize_t done = write(fd, buf, size);

        if (done < 0 && errno != EINTR)
            return AVERROR(errno);
        buf  += FFMAX(done, 0);
        size -= FFMAX(done, 0);
    }
    return 0;
}

int64_t os_seek(int fd, int64_t offset, int whence)
{
    return result(lseek(fd, offset, whence));
}

static void remove_and_exit(int number)
{
    const char *name = atomic_load(&unfinished);

    if (name)
        unlink(name);
    signal(number, SIG_DFL);
    raise(number);
}

int os_create_temp(char *path)
{
    static const int numbers[] = { SIGHUP, SIGINT, SIGQUIT, SIGPIPE, SIGTERM, SIGXCPU };
    struct sigaction action = { .sa_handler = remove_and_exit }, old;
    sigset_t all, before;
    int fd;

    sigemptyset(&action.sa_mask);
    for (int i = 0; i < FF_ARRAY_ELEMS(numbers); i++)
        if (!sigaction(numbers[i], NULL, &old) && old.sa_handler != SIG_IGN)
            sigaction(numbers[i], &action, NULL);

    /* The handler must not see a name that mkstemp() is only trying. No other thread runs yet. */
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    if ((fd = result(mkstemp(path))) >= 0)
        atomic_store(&unfinished, path);
    sigprocmask(SIG_SETMASK, &before, NULL);
    return fd;
}

void os_release_temp(void)
{
    atomic_store(&unfinished, NULL);
}

int os_create_spool(void)
{
    const char *folder = getenv("TMPDIR");
    char *path = av_asprintf("%s/alsarchive-XXXXXX", folder && *folder ? folder : "/tmp");
    const int fd = path ? result(mkstemp(path)) : AVERROR(ENOMEM);

    if (fd >= 0)
        unlink(path);
    av_free(path);
    return fd;
}

/** Where a file system has no modes and refuses, the file stays private. */
int os_set_attributes(int fd, int like_fd, const FileInfo *like)
{
    struct timespec times[2] = { { .tv_nsec = UTIME_OMIT } };
    mode_t mode;

    if (!like) {
        mode = umask(0);
        umask(mode);
        fchmod(fd, 0666 & ~mode);
        return 0;
    }
    mode = like->mode;
    /* In another group, neither its members nor others may gain a right. */
    if (fchown(fd, like->owner, like->group) && fchown(fd, (uid_t)-1, like->group))
        mode = (mode & 0700) | (mode & mode >> 3 & 7) * 011;
    fchmod(fd, mode);
    times[1] = (struct timespec){ .tv_sec = like->seconds, .tv_nsec = like->nanoseconds };
    return result(futimens(fd, times));
}

int os_sync(int fd)
{
    return fsync(fd) && errno != EINVAL ? AVERROR(errno) : 0;
}

int os_sync_name(const char *path)
{
    char *folder = av_asprintf("%.*s.", (int)(os_base_name(path) - path), path);
    const int fd = folder ? os_open(folder) : AVERROR(ENOMEM);
    const int ret = fd < 0 ? fd : os_sync(fd);

    if (fd >= 0)
        close(fd);
    av_free(folder);
    return ret;
}

void os_drop_cache(int fd)
{
#ifdef POSIX_FADV_DONTNEED
    posix_fadvise(fd, 0, 0, POSIX_FADV_DONTNEED);
#endif
}

int os_rename(const char *from, const char *to, int replace)
{
    int ret;

    if (!replace) {
        /* Unlike rename(), link() spares a file that has appeared meanwhile. */
        if (!link(from, to)) {
            unlink(from);
            return 0;
        }
        /* Where there are no hard links, an empty file claims the name. */
        if ((ret = result(open(to, O_WRONLY | O_CREAT | O_EXCL, 0600))) < 0)
            return ret;
        close(ret);
    }
    if ((ret = result(rename(from, to))) < 0 && !replace)
        unlink(to);
    return ret;
}

int os_remove(const char *path)
{
    return result(unlink(path));
}

int os_make_folder(const char *path)
{
    char *part = av_strdup(path);
    int ret = part ? 0 : AVERROR(ENOMEM);
    struct stat st;

    for (size_t end = 0; ret >= 0 && path[end];) {
        end += strspn(path + end, "/");
        end += strcspn(path + end, "/");
        part[end] = 0;
        if (!mkdir(part, 0777))
            ret = os_sync_name(part);
        else
            ret = AVERROR(errno);
        if (ret == AVERROR(EEXIST) || ret == AVERROR(EACCES) || ret == AVERROR(EROFS))
            ret = stat(part, &st) ? ret : S_ISDIR(st.st_mode) ? 0 : AVERROR(ENOTDIR);
        part[end] = path[end];
    }
    av_free(part);
    return ret;
}

int os_is_terminal(int fd)
{
    return isatty(fd);
}

int os_terminal_columns(void)
{
    struct winsize size;

    if (!isatty(STDERR_FILENO))
        return 0;
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) || !size.ws_col ? INT_MAX : size.ws_col;
}
