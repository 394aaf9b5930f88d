/*
 * DSDIFF names for channels and comments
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

#include <stdio.h>
#include <stdlib.h>

#include "libavutil/avstring.h"
#include "dsdiff.h"

enum { COMMENT_GENERAL, COMMENT_CHANNEL, COMMENT_SOURCE, COMMENT_HISTORY };

#define NB_STEREO_IDS 2

/* Reading takes the first match. Only a two-channel file uses the stereo ids. */
static const struct {
    uint32_t       id;
    enum AVChannel channel;
} channel_ids[] = {
    { MKTAG('S','L','F','T'), AV_CHAN_FRONT_LEFT    },
    { MKTAG('S','R','G','T'), AV_CHAN_FRONT_RIGHT   },
    { MKTAG('M','L','F','T'), AV_CHAN_FRONT_LEFT    },
    { MKTAG('M','R','G','T'), AV_CHAN_FRONT_RIGHT   },
    { MKTAG('C',' ',' ',' '), AV_CHAN_FRONT_CENTER  },
    { MKTAG('L','F','E',' '), AV_CHAN_LOW_FREQUENCY },
    { MKTAG('L','S',' ',' '), AV_CHAN_SIDE_LEFT     },
    { MKTAG('R','S',' ',' '), AV_CHAN_SIDE_RIGHT    },
};

static const uint64_t speaker_masks[] = {
    [DSDIFF_SPEAKERS_STEREO]  = AV_CH_LAYOUT_STEREO,
    [DSDIFF_SPEAKERS_5POINT0] = AV_CH_LAYOUT_5POINT0,
    [DSDIFF_SPEAKERS_5POINT1] = AV_CH_LAYOUT_5POINT1,
};

/* The keys are those of the iff demuxer. */
static const struct {
    char    key[DSDIFF_KEY_SIZE];
    uint8_t type, reference;
} comments[] = {
    { "comment",                 COMMENT_GENERAL, 0 },
    { "channel_comment",         COMMENT_CHANNEL, 0 },
    { "dsd_source_comment",      COMMENT_SOURCE,  0 },
    { "analogue_source_comment", COMMENT_SOURCE,  1 },
    { "pcm_source_comment",      COMMENT_SOURCE,  2 },
    { "general_remark",          COMMENT_HISTORY, 0 },
    { "operator_name",           COMMENT_HISTORY, 1 },
    { "creating_machine",        COMMENT_HISTORY, 2 },
    { "timezone",                COMMENT_HISTORY, 3 },
    { "file_revision",           COMMENT_HISTORY, 4 },
};

enum AVChannel ff_dsdiff_channel(uint32_t id)
{
    for (int i = 0; i < FF_ARRAY_ELEMS(channel_ids); i++)
        if (channel_ids[i].id == id)
            return channel_ids[i].channel;
    return AV_CHAN_UNKNOWN;
}

uint32_t ff_dsdiff_channel_id(const AVChannelLayout *layout, int index)
{
    enum AVChannel channel = av_channel_layout_channel_from_index(layout, index);
    int stereo = layout->nb_channels == 2;

    if (stereo && layout->order == AV_CHANNEL_ORDER_UNSPEC)
        return channel_ids[index].id;

    /* DSDIFF has one surround pair; the back channels are it if no others are. */
    if (!av_channel_layout_subset(layout, AV_CH_SIDE_LEFT | AV_CH_SIDE_RIGHT)) {
        if (channel == AV_CHAN_BACK_LEFT)
            channel = AV_CHAN_SIDE_LEFT;
        if (channel == AV_CHAN_BACK_RIGHT)
            channel = AV_CHAN_SIDE_RIGHT;
    }
    for (int i = stereo ? 0 : NB_STEREO_IDS; i < FF_ARRAY_ELEMS(channel_ids); i++)
        if (channel_ids[i].channel == channel)
            return channel_ids[i].id;
    return MKTAG('C', '0' + index / 100, '0' + index / 10 % 10, '0' + index % 10);
}

uint64_t ff_dsdiff_speaker_mask(int speakers)
{
    return speakers < FF_ARRAY_ELEMS(speaker_masks) ? speaker_masks[speakers] : 0;
}

enum DSDIFFSpeakers ff_dsdiff_speakers(const AVChannelLayout *layout)
{
    uint64_t mask = 0;

    for (int i = 0; i < layout->nb_channels; i++) {
        enum AVChannel channel = ff_dsdiff_channel(ff_dsdiff_channel_id(layout, i));

        if (channel == AV_CHAN_UNKNOWN || mask >> channel)
            return DSDIFF_SPEAKERS_UNDEFINED;
        mask |= UINT64_C(1) << channel;
    }
    for (int i = 0; i < FF_ARRAY_ELEMS(speaker_masks); i++)
        if (speaker_masks[i] == mask)
            return i;
    return DSDIFF_SPEAKERS_UNDEFINED;
}

const char *ff_dsdiff_comment_key(char buf[DSDIFF_KEY_SIZE], int type, int reference)
{
    for (int i = 0; i < FF_ARRAY_ELEMS(comments); i++)
        if (comments[i].type == type && comments[i].reference == reference)
            return comments[i].key;

    switch (type) {
    case COMMENT_CHANNEL:
        snprintf(buf, DSDIFF_KEY_SIZE, "channel%d_comment", reference);
        return buf;
    case COMMENT_SOURCE:  return "source_comment";
    case COMMENT_HISTORY: return "file_history";
    default:              return "comment";
    }
}

int ff_dsdiff_comment_type(const char *key, int *type, int *reference)
{
    const char *number;
    char *rest;
    long channel;

    for (int i = 0; i < FF_ARRAY_ELEMS(comments); i++) {
        if (!av_strcasecmp(key, comments[i].key)) {
            *type      = comments[i].type;
            *reference = comments[i].reference;
            return 1;
        }
    }

    if (!av_strstart(key, "channel", &number) || *number < '1' || *number > '9')
        return 0;
    channel = strtol(number, &rest, 10);
    if (channel > DSDIFF_MAX_CHANNELS || av_strcasecmp(rest, "_comment"))
        return 0;
    *type      = COMMENT_CHANNEL;
    *reference = channel;
    return 1;
}
