/*
 * alsarchive: decoding an archive to the bytes of its original, with every check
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

#ifndef TOOLS_ALSARCHIVE_RESTORE_H
#define TOOLS_ALSARCHIVE_RESTORE_H

#include "archive.h"
#include "commands.h"

/** What a sound archive gives no means to check. */
enum {
    UNCHECKED_CRC    = 1,
    UNCHECKED_LENGTH = 2,
};

/** Take the next bytes of the original. */
typedef int Sink(void *opaque, const uint8_t *data, int size);

/**
 * Decode an archive that has just been opened, and check it.
 *
 * @param sink NULL to verify only. Damage that spares every byte of the
 *             original is then an error too, and otherwise a warning.
 * @param[out] samples of each channel
 * @return the UNCHECKED flags, or a negative error code
 */
int archive_restore(Archive *a, const Options *options, Sink *sink, void *opaque, int64_t *samples);

/** Read both files from the disk again, and check that the one restores the other. */
int archive_compare(File *archive, File *original, const Options *options);

#endif /* TOOLS_ALSARCHIVE_RESTORE_H */
