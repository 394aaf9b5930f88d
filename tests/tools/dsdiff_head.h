/*
 * The least that a DSDIFF file needs before its sound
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

#ifndef TESTS_TOOLS_DSDIFF_HEAD_H
#define TESTS_TOOLS_DSDIFF_HEAD_H

#include <stdint.h>
#include <stdio.h>

static inline void dsdiff_put_number(FILE *out, uint64_t value, int bytes)
{
    while (bytes--)
        fputc(value >> 8 * bytes & 255, out);
}

static inline void dsdiff_put_chunk(FILE *out, const char *id, uint64_t size)
{
    fputs(id, out);
    dsdiff_put_number(out, size, 8);
}

/**
 * Write everything up to the data of the sound chunk, which ends the file.
 *
 * @param coding   "DSD " or "DST "
 * @param multiple the one-bit rate divided by 44100
 * @param size     of the sound chunk
 */
static inline void dsdiff_put_head(FILE *out, const char *coding, int channels, int multiple,
                                   uint64_t size)
{
    int properties = 4 + 16 + 14 + 4 * channels + 18;

    dsdiff_put_chunk(out, "FRM8", 4 + 16 + 12 + properties + 12 + size + (size & 1));
    fputs("DSD ", out);
    dsdiff_put_chunk(out, "FVER", 4);
    dsdiff_put_number(out, 0x01050000, 4);
    dsdiff_put_chunk(out, "PROP", properties);
    fputs("SND ", out);
    dsdiff_put_chunk(out, "FS  ", 4);
    dsdiff_put_number(out, multiple * UINT64_C(44100), 4);
    dsdiff_put_chunk(out, "CHNL", 2 + 4 * channels);
    dsdiff_put_number(out, channels, 2);
    if (channels == 2)
        fputs("SLFTSRGT", out);
    else if (channels == 5)
        fputs("MLFTMRGTC   LS  RS  ", out);
    else if (channels == 6)
        fputs("MLFTMRGTC   LFE LS  RS  ", out);
    else
        for (int ch = 0; ch < channels; ch++)
            fprintf(out, "C%03d", ch);
    dsdiff_put_chunk(out, "CMPR", 6);
    fputs(coding, out);
    dsdiff_put_number(out, 0, 2); /* an empty name and its padding */
    dsdiff_put_chunk(out, coding, size);
}

#endif /* TESTS_TOOLS_DSDIFF_HEAD_H */
