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

#include <stdio.h>
#include <string.h>

#include "libavutil/avstring.h"
#include "libavutil/error.h"
#include "libavutil/log.h"
#include "libavutil/mem.h"

#include "file.h"
#include "report.h"

#define BUFFER_SIZE (1 << 16)

int file_is_pipe(const char *name)
{
    return !strcmp(name, PIPE_NAME);
}

int file_is_same(const FileInfo *a, const FileInfo *b)
{
    return a->device == b->device && a->inode == b->inode;
}

static int is_unchanged(const FileInfo *a, const FileInfo *b)
{
    return a->size == b->size && a->seconds == b->seconds && a->nanoseconds == b->nanoseconds;
}

static int read_bytes(void *file, uint8_t *buf, int size)
{
    const int ret = os_read(((File *)file)->fd, buf, size);

    return ret ? ret : AVERROR_EOF;
}

static int write_bytes(void *file, const uint8_t *buf, int size)
{
    const int ret = os_write(((File *)file)->fd, buf, size);

    return ret < 0 ? ret : size;
}

static int64_t seek(void *file, int64_t offset, int whence)
{
    const int fd = ((File *)file)->fd;
    FileInfo info;
    int ret;

    if (whence != AVSEEK_SIZE)
        return os_seek(fd, offset, whence & ~AVSEEK_FORCE);
    return (ret = os_info(fd, &info)) < 0 ? ret : info.size;
}

static void free_buffer(File *f)
{
    if (f->pb)
        av_freep(&f->pb->buffer);
    avio_context_free(&f->pb);
}

static int alloc_buffer(File *f, int writes, int seeks)
{
    uint8_t *buffer = av_malloc(BUFFER_SIZE);

    free_buffer(f);
    if (buffer && (f->pb = avio_alloc_context(buffer, BUFFER_SIZE, writes, f, read_bytes, write_bytes,
                                              seeks ? seek : NULL)))
        return 0;
    av_free(buffer);
    return AVERROR(ENOMEM);
}

/** @param fd a descriptor, or an error to pass on */
static int take_descriptor(File *f, int fd)
{
    f->fd      = fd;
    f->is_open = fd >= 0;
    return FFMIN(fd, 0);
}

static int copy_bytes(int to, int from)
{
    uint8_t buf[BUFFER_SIZE];
    int ret;

    while ((ret = os_read(from, buf, sizeof(buf))) > 0 && (ret = os_write(to, buf, ret)) >= 0)
        ;
    return ret;
}

static int start_reading(File *f)
{
    const int64_t ret = os_seek(f->fd, 0, SEEK_SET);

    return ret < 0 ? ret : alloc_buffer(f, 0, 1);
}

int file_open(File *f, const char *name)
{
    int ret;

    *f = (File){ .name = name };
    if (!file_is_pipe(name)) {
        if ((ret = take_descriptor(f, os_open(name))) < 0)
            return ret;
    } else if ((ret = take_descriptor(f, os_create_spool())) < 0 || (ret = copy_bytes(f->fd, OS_STDIN)) < 0) {
        return report_error(ret, "cannot copy standard input to a temporary file: %s", av_err2str(ret));
    }
    if ((ret = os_info(f->fd, &f->info)) < 0)
        return ret;
    return f->info.regular ? start_reading(f) : report_error(AVERROR(EINVAL), "not a regular file");
}

int file_reread(File *f)
{
    os_drop_cache(f->fd);
    return start_reading(f);
}

void file_close(File *f)
{
    free_buffer(f);
    if (f->is_open)
        os_close(f->fd);
    f->is_open = 0;
}

int file_read(File *f, uint8_t *buf, int size)
{
    int ret = size ? avio_read(f->pb, buf, size) : 0;

    if (f->pb->error < 0)
        return report_error(f->pb->error, "cannot read the file: %s", av_err2str(f->pb->error));
    if (ret != size)
        return report_error(AVERROR_INVALIDDATA, "the file ends too early");
    return 0;
}

static void read_at(void *file, int64_t pos, uint8_t *buf, int size)
{
    File *f = file;

    if (avio_seek(f->pb, pos, SEEK_SET) >= 0)
        file_read(f, buf, size);
}

int file_open_original(File *f, ALSOriginal *original)
{
    return ff_als_original_open(original, f->info.size, read_at, f);
}

int file_check_unchanged(const File *f)
{
    FileInfo now;
    const int ret = os_info(f->fd, &now);

    if (ret >= 0 && !is_unchanged(&now, &f->info))
        return report_error(AVERROR(EIO), "the file changed while it was being read");
    return ret;
}

int file_remove(const File *f)
{
    FileInfo now;
    int ret = os_path_info(f->name, &now);

    if (ret >= 0 && !(file_is_same(&now, &f->info) && is_unchanged(&now, &f->info)))
        return report_error(AVERROR(EIO), "not deleted, as it has changed since it was read");
    if (ret < 0 || (ret = os_remove(f->name)) < 0)
        return report_error(ret, "cannot delete the file: %s", av_err2str(ret));
    return 0;
}

static int write_error(const Output *out, int err)
{
    if (err == AVERROR(EEXIST))
        return report_error(err, "%s has been written by another program meanwhile", out->name);
    return report_error(err, "cannot write %s: %s", file_is_pipe(out->name) ? "the output" : out->name,
                        av_err2str(err));
}

int output_open(Output *out, int seeks)
{
    const int folder_length = os_base_name(out->name) - out->name;
    int ret = 0;

    out->file = (File){ .name = out->name, .fd = OS_STDOUT };
    if (!file_is_pipe(out->name)) {
        /* In the same folder, so that renaming is atomic. */
        if (!(out->temp_name = av_asprintf("%.*s.alsarchive-XXXXXX", folder_length, out->name)))
            return AVERROR(ENOMEM);
        if ((ret = take_descriptor(&out->file, os_create_temp(out->temp_name))) < 0)
            av_freep(&out->temp_name);
    } else if (seeks) {
        ret = take_descriptor(&out->file, os_create_spool());
    }
    return ret < 0 ? write_error(out, ret) : alloc_buffer(&out->file, 1, out->file.is_open);
}

int output_check(const Output *out)
{
    return out->file.pb->error < 0 ? write_error(out, out->file.pb->error) : 0;
}

int output_flush(Output *out, const File *input)
{
    int ret;

    avio_flush(out->file.pb);
    if ((ret = output_check(out)) < 0 || !out->temp_name)
        return ret;
    if ((ret = os_set_attributes(out->file.fd, input->fd, file_is_pipe(input->name) ? NULL : &input->info)) < 0)
        av_log(NULL, AV_LOG_WARNING, "cannot set the date of %s: %s\n", out->name, av_err2str(ret));
    if ((ret = os_sync(out->file.fd)) < 0 || (ret = os_info(out->file.fd, &out->file.info)) < 0)
        return write_error(out, ret);
    return 0;
}

static int give_name(Output *out)
{
    FileInfo now;
    const int replace = out->replaces && os_path_info(out->name, &now) >= 0 &&
                        file_is_same(&now, &out->old) && is_unchanged(&now, &out->old);
    int ret;

    out->file.is_open = 0;
    if ((ret = os_close(out->file.fd)) < 0 || (ret = os_rename(out->temp_name, out->name, replace)) < 0)
        return ret;
    os_release_temp();
    av_freep(&out->temp_name);
    return 0;
}

int output_publish(Output *out)
{
    int ret = report_progress(1, 1);

    if (ret < 0)
        return ret;
    if (out->temp_name)
        ret = give_name(out);
    else if (out->file.is_open && (ret = os_seek(out->file.fd, 0, SEEK_SET)) >= 0)
        ret = copy_bytes(OS_STDOUT, out->file.fd);
    return ret < 0 ? write_error(out, ret) : 0;
}

void output_close(Output *out)
{
    file_close(&out->file);
    if (out->temp_name) {
        os_remove(out->temp_name);
        os_release_temp();
    }
    av_freep(&out->temp_name);
    av_freep(&out->name);
}
