/*
 * alsarchive: which file a job writes, and whether it may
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

#ifndef TOOLS_ALSARCHIVE_TARGET_H
#define TOOLS_ALSARCHIVE_TARGET_H

#include "archive.h"
#include "commands.h"
#include "file.h"

/** Whether the second of two arguments is plainly an output, and not another input. */
int target_is_output(const char *name, int pack);

/** Keep every job of the run from writing over an input, under any of its names. */
int target_guard_input(Run *run, const char *name);
void target_free_guards(Run *run);

/**
 * Choose the output of a job, check that nothing would be lost, and open it.
 * target_close() must follow, even on failure.
 *
 * @param out  zeroed
 * @param name as the user gave it, or NULL
 */
int target_open_archive(Run *run, Output *out, const char *name, const char *input);
int target_open_original(Run *run, Output *out, const char *name, const Archive *input);

/**
 * End a job. If ret is not negative, its flushed output is published, and the
 * input deleted if that was asked for. Otherwise the output is removed.
 *
 * @return ret, or the error that occurred here
 */
int target_close(Run *run, Output *out, const File *input, int ret);

#endif /* TOOLS_ALSARCHIVE_TARGET_H */
