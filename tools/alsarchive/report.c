/*
 * alsarchive: errors, warnings, progress and interruption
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

#include <signal.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "libavutil/common.h"
#include "libavutil/error.h"
#include "libavutil/log.h"

#include "report.h"

#define BAR_WIDTH  30
#define NAME_WIDTH 38

/* Log callbacks and signal handlers take no context, so this state is global. */
static volatile sig_atomic_t caught_signal;
static struct {
    const char *name;
    int         quiet, terminal;
    atomic_int  percent; ///< what the bar shows, or -1 if it is not on the screen
    atomic_int  failed;  ///< whichever thread sets it writes the message
    char        message[512];
} report;

static void clear_bar(void)
{
    if (atomic_exchange(&report.percent, -1) >= 0)
        fprintf(stderr, "\r%*s\r", NAME_WIDTH + BAR_WIDTH + 8, "");
}

static void log_callback(void *context, int level, const char *fmt, va_list args)
{
    char line[sizeof(report.message)];
    size_t length;

    if (level > AV_LOG_WARNING)
        return;
    vsnprintf(line, sizeof(line), fmt, args);
    length = strcspn(line, "\n");
    line[length] = 0;

    if (level <= AV_LOG_ERROR) {
        if (!atomic_exchange(&report.failed, 1))
            memcpy(report.message, line, length + 1);
    } else if (!report.quiet) {
        clear_bar();
        fprintf(stderr, "alsarchive: %s: warning: %s\n", report.name, line);
    }
}

static void signal_handler(int number)
{
    caught_signal = number;
}

void report_init(int quiet)
{
    static const int signals[] = { SIGHUP, SIGINT, SIGTERM };

    report.quiet    = quiet;
    report.terminal = isatty(STDERR_FILENO);
    av_log_set_callback(log_callback);
    for (int i = 0; i < FF_ARRAY_ELEMS(signals); i++)
        if (signal(signals[i], signal_handler) == SIG_IGN)
            signal(signals[i], SIG_IGN);
    /* Past the limit on file size, a write fails like any other. */
    signal(SIGXFSZ, SIG_IGN);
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

int report_progress(int64_t done, int64_t total)
{
    const int percent = total > 0 ? av_clip64(100 * done / total, 0, 100) : 0;

    if (caught_signal)
        return report_error(AVERROR_EXIT, "interrupted");
    if (atomic_load(&report.failed))
        return AVERROR_INVALIDDATA;

    if (report.terminal && !report.quiet && atomic_exchange(&report.percent, percent) != percent) {
        const size_t length = strlen(report.name);
        char bar[BAR_WIDTH + 1] = "";

        memset(bar, '#', percent * BAR_WIDTH / 100);
        fprintf(stderr, "\r%s [%-*s] %3d%%", report.name + length - FFMIN(length, NAME_WIDTH),
                BAR_WIDTH, bar, percent);
    }
    return 0;
}

void report_raise_signal(void)
{
    if (caught_signal) {
        signal(caught_signal, SIG_DFL);
        raise(caught_signal);
    }
}
