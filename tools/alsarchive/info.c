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

#include "libavutil/channel_layout.h"

#include "archive.h"
#include "commands.h"

/** @return the length by the header, else by the container, else a negative number */
static int64_t count_samples(const Archive *a)
{
    if (a->samples != ALS_UNSET)
        return a->samples;
    if (a->stream->duration <= 0)
        return -1;
    return av_rescale_q(a->stream->duration, a->stream->time_base, (AVRational){ 1, a->pcm.rate });
}

static void print_audio(const Archive *a)
{
    const AVChannelLayout *layout = &a->stream->codecpar->ch_layout;
    const int64_t samples = count_samples(a), size = avio_size(a->pb);
    char name[256];

    printf("format:      %d-bit %s, %d Hz\n", 8 * a->pcm.width,
           a->pcm.floating ? "float" : "integer", a->pcm.rate);
    printf("channels:    %d", a->pcm.channels);
    if (layout->order != AV_CHANNEL_ORDER_UNSPEC && av_channel_layout_describe(layout, name, sizeof(name)) > 0)
        printf(" (%s)", name);
    if (samples < 0)
        printf("\nlength:      unknown\n");
    else
        printf("\nlength:      %"PRId64" samples, %.3f s\n", samples, (double)samples / a->pcm.rate);
    printf("size:        %"PRId64" bytes", size);
    if (samples > 0)
        printf(", %.1f%% of the audio", 100.0 * size / samples / a->pcm.channels / a->pcm.width);
    printf("\n");
}

static void print_part(const char *label, const Part *part)
{
    if (part->lost)
        printf("%-12s missing\n", label);
    else
        printf("%-12s %d bytes\n", label, part->size);
}

static void print_original(const Archive *a)
{
    static const char *const types[] = { "raw PCM", "WAVE", "AIFF", "BWF", "Wave64", "RF64" };

    printf("original:    %s, %s\n", a->file_type < FF_ARRAY_ELEMS(types) ? types[a->file_type] : "other",
           a->pcm.width == 1 ? (a->pcm.msb_first ? "signed" : "unsigned")
                             : (a->pcm.msb_first ? "big-endian" : "little-endian"));
    print_part("header:",  &a->header);
    print_part("trailer:", &a->trailer);
}

static void print_tools(const Archive *a)
{
    const struct {
        int used;
        const char *name;
    } tools[] = {
        { a->sb_part,                       "sub-blocks"       },
        { a->block_switching && !a->rlslms, "block switching"  },
        { a->joint_stereo,                  "joint stereo"     },
        { a->mcc,                           "MCC"              },
        { a->ltp,                           "LTP"              },
        { a->chan_sort,                     "channel sorting"  },
    };

    printf("frames:      %d samples\n", a->frame_length);
    if (a->random_access)
        printf("seek points: every %.3f s\n", (double)a->random_access * a->frame_length / a->pcm.rate);
    else
        printf("seek points: none\n");
    if (a->rlslms)
        printf("predictor:   RLS-LMS\n");
    else
        printf("predictor:   LPC, %s %d\n", a->adapt_order ? "adaptive order up to" : "order", a->max_order);
    printf("tools:       %s", a->bgmc ? "BGMC" : "Rice");
    for (int i = 0; i < FF_ARRAY_ELEMS(tools); i++)
        if (tools[i].used)
            printf(", %s", tools[i].name);
    if (a->has_crc && (a->crc || a->samples != ALS_UNSET))
        printf("\nCRC:         %08"PRIX32"%s\n", a->crc, a->seal ? ", and one of the header and trailer" : "");
    else
        printf("\nCRC:         none\n");
}

int command_info(const char *input)
{
    Archive a;
    int ret = archive_open(&a, input);

    if (ret >= 0) {
        printf("file:        %s\n", input);
        printf("container:   %s\n", a.demuxer->iformat == av_find_input_format("als") ? "raw ALS" : "MP4");
        print_audio(&a);
        print_original(&a);
        print_tools(&a);
    }
    archive_close(&a);
    return ret;
}
