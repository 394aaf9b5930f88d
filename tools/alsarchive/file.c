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

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "libavutil/avstring.h"
#include "libavutil/error.h"
#include "libavutil/macros.h"
#include "libavutil/mem.h"

#include "file.h"
#include "report.h"

/** The temporary file, for the signal handler. */
static const char *_Atomic unfinished;

static void remove_and_exit(int number)
{
    const char *name = atomic_load(&unfinished);

    if (name)
        unlink(name);
    signal(number, SIG_DFL);
    raise(number);
}

static void catch_signals(void)
{
    static const int numbers[] = { SIGHUP, SIGINT, SIGQUIT, SIGPIPE, SIGTERM, SIGXCPU };
    struct sigaction action = { .sa_handler = remove_and_exit }, old;

    sigemptyset(&action.sa_mask);
    for (int i = 0; i < FF_ARRAY_ELEMS(numbers); i++)
        if (!sigaction(numbers[i], NULL, &old) && old.sa_handler != SIG_IGN)
            sigaction(numbers[i], &action, NULL);
    /* Past the limit on file size, a write fails like any other. */
    signal(SIGXFSZ, SIG_IGN);
}

static int open_local(AVIOContext **pb, const char *name, int flags)
{
    char *url = av_asprintf("file:%s", name);
    int ret   = url ? avio_open(pb, url, flags) : AVERROR(ENOMEM);

    av_free(url);
    return ret;
}

int file_open(AVIOContext **pb, const char *name)
{
    struct stat st;

    if (stat(name, &st))
        return AVERROR(errno);
    if (!S_ISREG(st.st_mode))
        return report_error(AVERROR(EINVAL), "not a regular file");
    return open_local(pb, name, AVIO_FLAG_READ);
}

int file_read(AVIOContext *pb, uint8_t *buf, int size)
{
    int ret = size ? avio_read(pb, buf, size) : 0;

    if (pb->error < 0)
        return report_error(pb->error, "cannot read the file: %s", av_err2str(pb->error));
    if (ret != size)
        return report_error(AVERROR_INVALIDDATA, "the file ends too early");
    return 0;
}

static int write_error(const Output *out, int err)
{
    if (err == AVERROR(EEXIST))
        return report_error(err, "%s exists; --force overwrites it", out->name);
    return report_error(err, "cannot write %s: %s", out->name, av_err2str(err));
}

static int check_target(const Output *out, const char *input)
{
    struct stat target, source;

    if (lstat(out->name, &target))
        return errno == ENOENT ? 0 : write_error(out, AVERROR(errno));
    if (!stat(out->name, &target)) {
        if (!stat(input, &source) && source.st_dev == target.st_dev && source.st_ino == target.st_ino)
            return report_error(AVERROR(EINVAL), "the input and the output are the same file");
        if (!S_ISREG(target.st_mode))
            return report_error(AVERROR(EINVAL), "%s is not a regular file", out->name);
    }
    return out->overwrite ? 0 : write_error(out, AVERROR(EEXIST));
}

/** @return how much of a path names the folder, with its slash */
static int folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');

    return slash ? slash + 1 - path : 0;
}

int output_open(Output *out, const char *name, const char *input, int overwrite)
{
    mode_t mask;
    int ret;

    *out = (Output){ .name = name, .overwrite = overwrite };
    if ((ret = check_target(out, input)) < 0)
        return ret;

    /* In the same folder, so that renaming is atomic. */
    out->temp_name = av_asprintf("%.*s.alsarchive-XXXXXX", folder_length(name), name);
    if (!out->temp_name)
        return AVERROR(ENOMEM);
    catch_signals();
    atomic_store(&unfinished, out->temp_name);
    out->fd = mkstemp(out->temp_name);
    if (out->fd < 0) {
        ret = write_error(out, AVERROR(errno));
        atomic_store(&unfinished, NULL);
        av_freep(&out->temp_name);
        return ret;
    }
    ret = open_local(&out->pb, out->temp_name, AVIO_FLAG_WRITE);

    /* The mode of any new file; some file systems have none, and refuse. */
    mask = umask(0);
    umask(mask);
    fchmod(out->fd, 0666 & ~mask);
    return ret < 0 ? write_error(out, ret) : 0;
}

int output_check(const Output *out)
{
    return out->pb->error < 0 ? write_error(out, out->pb->error) : 0;
}

static int give_name(const Output *out)
{
    struct stat st;

    if (!out->overwrite) {
        /* Unlike rename(), link() spares a file that has appeared meanwhile. */
        if (!link(out->temp_name, out->name)) {
            unlink(out->temp_name);
            return 0;
        }
        if (!lstat(out->name, &st))
            return AVERROR(EEXIST);
    }
    return rename(out->temp_name, out->name) ? AVERROR(errno) : 0;
}

/** Bring the new name to the disk too, where the file system can do that. */
static void sync_folder(const Output *out)
{
    char *path   = av_asprintf("%.*s.", folder_length(out->name), out->name);
    const int fd = path ? open(path, O_RDONLY) : -1;

    if (fd >= 0) {
        fsync(fd);
        close(fd);
    }
    av_free(path);
}

static int commit(Output *out)
{
    int ret;

    avio_flush(out->pb);
    if ((ret = output_check(out)) < 0 || (ret = report_progress(1, 1)) < 0)
        return ret;
    ret = avio_closep(&out->pb);
    if (ret >= 0)
        ret = fsync(out->fd) && errno != EINVAL ? AVERROR(errno) : give_name(out);
    if (ret < 0)
        return write_error(out, ret);
    sync_folder(out);
    return 0;
}

int output_close(Output *out, int ret)
{
    if (!out->temp_name)
        return ret;
    if (ret >= 0)
        ret = commit(out);
    avio_closep(&out->pb);
    close(out->fd);
    if (ret < 0)
        unlink(out->temp_name);
    atomic_store(&unfinished, NULL);
    av_freep(&out->temp_name);
    return ret;
}
