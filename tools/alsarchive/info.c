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
#include <string.h>

#include "libavutil/channel_layout.h"

#include "archive.h"
#include "commands.h"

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
    const int64_t samples = count_samples(a), size = avio_size(a->pb);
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
    /* The reference encoder gives Wave64 no type in this field. */
    const int type = c->file_type == ALS_FILE_RAW && ff_als_stored_size(&c->header) >= 4 &&
                     !memcmp(c->header.data, "riff", 4) ? ALS_FILE_WAVE64 : c->file_type;

    printf("original:    %s, %s\n", type < FF_ARRAY_ELEMS(types) ? types[type] : "other",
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
        printf("\nCRC:         %08"PRIX32"%s\n", c->crc, a->seal ? ", and one of the header and trailer" : "");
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
