/*
 * alsarchive: the unpack and verify commands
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

#include "libavutil/mem.h"

#include "commands.h"
#include "report.h"
#include "restore.h"
#include "target.h"

static int write_bytes(void *output, const uint8_t *data, int size)
{
    const Output *out = output;

    avio_write(out->file.pb, data, size);
    return output_check(out);
}

/** A header that was stored before the length was known gets its sizes now, unless it has gone down a pipe. */
static int complete_header(Output *out, const ALSConfig *c, int64_t samples)
{
    uint8_t *header;
    int64_t ret;

    if (!c->header.size || !out->file.pb->seekable)
        return 0;
    if (!(header = av_memdup(c->header.data, c->header.size)))
        return AVERROR(ENOMEM);
    ff_als_original_resize(c, header, samples);
    if ((ret = avio_seek(out->file.pb, 0, SEEK_SET)) >= 0)
        ret = write_bytes(out, header, c->header.size);
    av_free(header);
    return ret;
}

static int unpack(Run *run, Archive *a, Output *out, const char *output)
{
    int64_t samples;
    int ret;

    if (run->options.delete && (a->seal == SEAL_NONE || a->demuxer->nb_streams > 1))
        return report_error(AVERROR(EINVAL), "--delete takes only what pack wrote; this file may hold "
                            "tags, pictures or tracks that unpack does not restore");
    if ((ret = target_open_original(run, out, output, a)) < 0 ||
        (ret = archive_restore(a, &run->options, write_bytes, out, &samples)) < 0)
        return ret;
    if (ret & UNCHECKED_LENGTH) {
        av_log(NULL, AV_LOG_WARNING, "the file has no length or CRC to check\n");
        if (a->seal == SEAL_NONE && (ret = complete_header(out, &a->config, samples)) < 0)
            return ret;
    }
    return output_flush(out, a->file);
}

int command_unpack(Run *run, const char *input, const char *output)
{
    Archive archive = { 0 };
    Output out = { 0 };
    File in;
    int ret;

    if ((ret = file_open(&in, input)) >= 0 && (ret = archive_open(&archive, &in)) >= 0)
        ret = unpack(run, &archive, &out, output);
    archive_close(&archive);
    if (ret >= 0 && run->options.delete)
        ret = archive_compare(&in, &out.file, &run->options);
    ret = target_close(run, &out, &in, ret);
    file_close(&in);
    return ret;
}

int command_verify(const Options *options, const char *input)
{
    Archive archive = { 0 };
    int64_t samples;
    File in;
    int ret;

    if ((ret = file_open(&in, input)) >= 0 && (ret = archive_open(&archive, &in)) >= 0)
        ret = archive_restore(&archive, options, NULL, NULL, &samples);
    archive_close(&archive);
    file_close(&in);
    return ret;
}
