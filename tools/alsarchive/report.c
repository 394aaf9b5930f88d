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

#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>

#include "libavutil/common.h"
#include "libavutil/error.h"
#include "libavutil/log.h"

#include "os.h"
#include "report.h"

#define LINE_WIDTH 79 ///< the most columns of the progress line
#define LINE_FRAME 8  ///< of which so many are neither the name nor the bar

/* A log callback takes no context of ours, so this state is global. */
static struct {
    const char *name;
    int         width;   ///< of the progress line; 0 for none
    atomic_int  percent; ///< what the bar shows, or -1 if it is not on the screen
    atomic_int  failed;  ///< whichever thread sets it writes the message
    atomic_int  muted;
    char        message[2048];
} report;

static void clear_bar(void)
{
    if (atomic_exchange(&report.percent, -1) >= 0)
        fprintf(stderr, "\r%*s\r", report.width, "");
}

char *report_printable(char *text)
{
    for (unsigned char *p = (unsigned char *)text; *p; p++) {
        if (*p == 0xC2 && p[1] >= 0x80 && p[1] < 0xA0) /* C1, in UTF-8 */
            p[0] = p[1] = '?';
        else if (*p < ' ' || *p == 0x7F)
            *p = '?';
    }
    return text;
}

static void log_callback(void *context, int level, const char *fmt, va_list args)
{
    char line[sizeof(report.message)];
    size_t length;

    if (level > av_log_get_level() || atomic_load(&report.muted))
        return;
    vsnprintf(line, sizeof(line), fmt, args);
    length = strlen(line);
    if (length && line[length - 1] == '\n')
        line[--length] = 0;
    report_printable(line);

    if (level <= AV_LOG_ERROR) {
        if (!atomic_exchange(&report.failed, 1))
            memcpy(report.message, line, length + 1);
    } else {
        clear_bar();
        fprintf(stderr, "alsarchive: %s: warning: %s\n", report.name, line);
    }
}

void report_init(int quiet)
{
    const int columns = quiet ? 0 : os_terminal_columns();

    /* A line that wraps cannot be drawn over. */
    report.width = columns ? av_clip(columns - 1, LINE_FRAME, LINE_WIDTH) : 0;
    av_log_set_level(quiet ? AV_LOG_ERROR : AV_LOG_WARNING);
    av_log_set_callback(log_callback);
}

void report_mute(int muted)
{
    atomic_store(&report.muted, muted);
}

void report_start(const char *name)
{
    report.name = name;
    atomic_store(&report.percent, -1);
    atomic_store(&report.failed, 0);
}

const char *report_finish(int ret)
{
    clear_bar();
    if (ret < 0)
        report_error(ret, "%s", av_err2str(ret));
    return atomic_load(&report.failed) ? report.message : NULL;
}

int report_error(int err, const char *fmt, ...)
{
    va_list args;

    va_start(args, fmt);
    log_callback(NULL, AV_LOG_ERROR, fmt, args);
    va_end(args);
    return err;
}

static void draw_bar(int percent)
{
    const int bar_width = (report.width - LINE_FRAME) / 2;
    const size_t length = strlen(report.name);
    const char *name    = report.name + length - FFMIN(length, bar_width);
    char bar[LINE_WIDTH] = "";

    while ((*name & 0xC0) == 0x80) /* inside a UTF-8 character */
        name++;
    memset(bar, '#', percent * bar_width / 100);
    fprintf(stderr, "\r%s [%-*s] %3d%%", name, bar_width, bar, percent);
}

int report_progress(int64_t done, int64_t total)
{
    const int percent = total > 0 ? av_clip64(100 * done / total, 0, 100) : 0;

    if (atomic_load(&report.failed))
        return AVERROR_INVALIDDATA;
    if (report.width && atomic_exchange(&report.percent, percent) != percent)
        draw_bar(percent);
    return 0;
}
