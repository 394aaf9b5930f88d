/*
 * A file in memory, for demuxers and muxers under test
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

#ifndef TESTS_API_MEMFILE_H
#define TESTS_API_MEMFILE_H

#include <stdio.h>
#include <string.h>

#include "libavutil/common.h"
#include "libavutil/mem.h"
#include "libavformat/avio.h"

#define MEM_MAX_SIZE (1 << 26)

typedef struct MemFile {
    uint8_t *data;
    int      size, allocated;
    int      is_fixed; ///< what does not fit in the allocation fails, as on a full disk
    int64_t  pos;
    int64_t  bytes_read;
} MemFile;

static inline int mem_read(void *opaque, uint8_t *data, int size)
{
    MemFile *f = opaque;

    if (f->pos >= f->size)
        return AVERROR_EOF;
    size = FFMIN(size, f->size - f->pos);
    memcpy(data, f->data + f->pos, size);
    f->pos        += size;
    f->bytes_read += size;
    return size;
}

static inline int mem_write(void *opaque, const uint8_t *data, int size)
{
    MemFile *f = opaque;
    const int room = av_clip64((f->is_fixed ? f->allocated : MEM_MAX_SIZE) - f->pos, 0, size);

    if (room && f->pos + room > f->allocated) {
        const int wanted = FFMAX(2 * (f->pos + room), 1 << 16);
        uint8_t *grown   = av_realloc(f->data, wanted);

        if (!grown)
            return AVERROR(ENOMEM);
        f->data      = grown;
        f->allocated = wanted;
    }
    if (room) {
        if (f->pos > f->size)
            memset(f->data + f->size, 0, f->pos - f->size);
        memcpy(f->data + f->pos, data, room);
        f->pos += room;
        f->size = FFMAX(f->size, f->pos);
    }
    return room < size ? AVERROR(ENOSPC) : size;
}

/* As in a real file, a position beyond the end is allowed. */
static inline int64_t mem_seek(void *opaque, int64_t pos, int whence)
{
    MemFile *f = opaque;

    if (whence == AVSEEK_SIZE)
        return f->size;
    return whence != SEEK_SET || pos < 0 ? AVERROR(EINVAL) : (f->pos = pos);
}

/** @return NULL if memory is short */
static inline AVIOContext *mem_open(MemFile *f, int buffer_size, int write, int seekable)
{
    uint8_t *buffer = av_malloc(buffer_size);
    AVIOContext *pb = buffer ? avio_alloc_context(buffer, buffer_size, write, f, write ? NULL : mem_read,
                                                  write ? mem_write : NULL, seekable ? mem_seek : NULL) : NULL;

    if (!pb)
        av_free(buffer);
    f->pos = 0;
    return pb;
}

static inline void mem_close(AVIOContext *pb)
{
    if (pb)
        av_freep(&pb->buffer);
    avio_context_free(&pb);
}

#endif /* TESTS_API_MEMFILE_H */
