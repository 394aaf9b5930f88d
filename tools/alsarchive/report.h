/*
 * alsarchive: errors, warnings and progress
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

#ifndef TOOLS_ALSARCHIVE_REPORT_H
#define TOOLS_ALSARCHIVE_REPORT_H

#include <stdint.h>

#include "libavutil/attributes.h"

/** Take over the libraries' log. */
void report_init(int quiet);

/** While muted, nothing that is logged or reported counts. This is for a look that may well fail. */
void report_mute(int muted);

/** Replace control characters, which a terminal would obey. @return text */
char *report_printable(char *text);

/** Begin work on a file. */
void report_start(const char *name);

/**
 * End work on a file. An error that a library logged counts as failure even
 * if no call returned one.
 *
 * @return NULL if all went well, else the first error as one line
 */
const char *report_finish(int ret);

/** Record why the work on this file fails. @return err */
int report_error(int err, const char *fmt, ...) av_printf_format(2, 3);

/**
 * Update the progress bar, if there is a terminal.
 *
 * @return a negative error code if the work must stop, after a logged error
 */
int report_progress(int64_t done, int64_t total);

#endif /* TOOLS_ALSARCHIVE_REPORT_H */
