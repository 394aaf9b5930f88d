/*
 * alsarchive: the info command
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

#include <inttypes.h>
#include <stdio.h>

#include "libavutil/avstring.h"
#include "libavutil/channel_layout.h"

#include "archive.h"
#include "commands.h"
#include "report.h"

/** @return the length by the header, else by the container, else a negative number */
static int64_t count_samples(const Archive *a)
{
    const ALSConfig *c = &a->config;

    if (c->samples != ALS_UNKNOWN)
        return c->samples;
    if (a->stream->duration <= 0)
        return -1;
    return av_rescale_q(a->stream->duration, a->stream->time_base, (AVRational){ 1, c->sample_rate });
}

static void print_audio(const Archive *a)
{
    const ALSConfig *c = &a->config;
    const AVChannelLayout *layout = &a->stream->codecpar->ch_layout;
    const int64_t samples = count_samples(a), size = a->file->info.size;
    char name[256];

    printf("format:      %d-bit %s, %d Hz\n", c->bits,
           c->floating ? "float" : "integer", c->sample_rate);
    printf("channels:    %d", c->channels);
    if (layout->order != AV_CHANNEL_ORDER_UNSPEC && av_channel_layout_describe(layout, name, sizeof(name)) > 0)
        printf(" (%s)", name);
    if (samples < 0)
        printf("\nlength:      unknown\n");
    else
        printf("\nlength:      %"PRId64" samples, %.3f s\n", samples, (double)samples / c->sample_rate);
    printf("size:        %"PRId64" bytes", size);
    if (samples > 0)
        printf(", %.1f%% of the audio", 100.0 * size / samples / ff_als_audio_size(c, 1));
    printf("\n");
}

static void print_part(const char *label, const ALSEmbedded *part)
{
    if (part->size == ALS_UNKNOWN)
        printf("%-12s missing\n", label);
    else
        printf("%-12s %"PRIu32" bytes\n", label, part->size);
}

static void print_original(const Archive *a)
{
    const ALSConfig *c = &a->config;
    static const char *const types[] = { "raw PCM", "WAVE", "AIFF", "BWF", "Wave64", "RF64" };
    /* ALS has no type for CAF or RIFX, and the reference encoder gives none to Wave64. */
    const char *type = c->file_type == ALS_FILE_RAW && a->original.syntax ? a->original.syntax->name :
                       c->file_type < FF_ARRAY_ELEMS(types) ? types[c->file_type] : "other";
    char name[1024];

    if (a->name) {
        av_strlcpy(name, a->name, sizeof(name));
        printf("name:        %s\n", report_printable(name));
    }
    printf("original:    %s, %s\n", type,
           c->bits == 8 ? (c->msb_first ? "signed" : "unsigned")
                        : (c->msb_first ? "big-endian" : "little-endian"));
    print_part("header:",  &c->header);
    print_part("trailer:", &c->trailer);
}

static void print_tools(const Archive *a)
{
    const ALSConfig *c = &a->config;
    const struct {
        int used;
        const char *name;
    } tools[] = {
        { c->sb_part,                       "sub-blocks"       },
        { c->block_switching && !c->rlslms, "block switching"  },
        { c->joint_stereo,                  "joint stereo"     },
        { c->mcc,                           "MCC"              },
        { c->ltp,                           "LTP"              },
        { c->chan_sort,                     "channel sorting"  },
    };

    printf("frames:      %d samples\n", c->frame_length);
    if (c->ra_distance)
        printf("seek points: every %.3f s\n", (double)c->ra_distance * c->frame_length / c->sample_rate);
    else
        printf("seek points: none\n");
    if (c->rlslms)
        printf("predictor:   RLS-LMS\n");
    else
        printf("predictor:   LPC, %s %d\n", c->adapt_order ? "adaptive order up to" : "order", c->max_order);
    printf("tools:       %s", c->bgmc ? "BGMC" : "Rice");
    for (int i = 0; i < FF_ARRAY_ELEMS(tools); i++)
        if (tools[i].used)
            printf(", %s", tools[i].name);
    if (c->crc_enabled && (c->crc || c->samples != ALS_UNKNOWN))
        printf("\nCRC:         %08"PRIX32"%s\n", c->crc, a->seal != SEAL_NONE ? ", and one of the header and trailer" : "");
    else
        printf("\nCRC:         none\n");
}

int command_info(const char *input)
{
    Archive a = { 0 };
    File in;
    int ret;

    if ((ret = file_open(&in, input)) >= 0 && (ret = archive_open(&a, &in)) >= 0) {
        printf("file:        %s\n", input);
        printf("container:   %s\n", a.is_mp4 ? "MP4" : "raw ALS");
        print_audio(&a);
        print_original(&a);
        print_tools(&a);
    }
    archive_close(&a);
    file_close(&in);
    return ret;
}
