/*
 * MPEG-4 ALS in MP4 and QuickTime files: writing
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

#include "libavutil/mem.h"
#include "libavcodec/als_dst_host.h"
#include "libavcodec/defs.h"

#include "libavformat/movenc.h"
#include "libavformat/mux.h"
#include "mov.h"
#include "output.h"
#include "unfinished.h"

typedef struct MOVALSOutput {
    ALSMux       mux;
    AVIOContext *header_pb;  ///< to which the header last went; only compared
    int64_t      header_pos;
} MOVALSOutput;

int ff_mov_als_init(AVFormatContext *s, MOVTrack *track)
{
    int ret;

    if (track->par->codec_id != AV_CODEC_ID_MP4ALS)
        return 0;
    if (!(track->als = av_mallocz(sizeof(*track->als))))
        return AVERROR(ENOMEM);
    /* The sample table has the unit sizes. */
    if ((ret = ff_als_mux_init(&track->als->mux, s, track->st, ALS_SIZES_NONE)) < 0)
        return ret;

    track->audio_vbr = 1;
    if (!track->par->frame_size)
        track->par->frame_size = track->als->mux.config.frame_length;
    if (!track->par->bits_per_raw_sample)
        track->par->bits_per_raw_sample = track->als->mux.config.bits;
    return 0;
}

void ff_mov_als_free(MOVALSOutput **als)
{
    if (*als)
        ff_als_mux_uninit(&(*als)->mux);
    av_freep(als);
}

/* Whether the header is on disk for good. Callers that cut their own fragments swap outputs. */
static int header_is_fixed(const MOVALSOutput *als)
{
    const AVFormatContext *s = als->mux.s;
    const MOVMuxContext *mov = s->priv_data;

    return mov->moov_written && (!(s->pb->seekable & AVIO_SEEKABLE_NORMAL) ||
                                 s->pb != als->header_pb || mov->flags & FF_MOV_FLAG_FRAG_CUSTOM);
}

int ff_mov_als_prepare_packet(MOVTrack *track, AVPacket *pkt)
{
    ALSMux *m = &track->als->mux;
    int ret = pkt == m->unit ? 0 : ff_als_mux_packet(m, pkt);

    if (ret >= 0 && m->coding_changed && header_is_fixed(track->als)) {
        av_log(m->s, AV_LOG_ERROR, "The ALS coding parameters changed after the moov box was "
               "written; add -movflags delay_moov\n");
        return AVERROR(EINVAL);
    }
    return ret < 0 ? ret : pkt->size;
}

int ff_mov_als_update_header(MOVTrack *track, uint8_t **data, int *size)
{
    const ALSMux *m = &track->als->mux;
    uint8_t *copy = av_memdup(m->header, m->header_size + AV_INPUT_BUFFER_PADDING_SIZE);

    if (!copy)
        return AVERROR(ENOMEM);
    av_free(*data);
    *data = copy;
    *size = m->header_size;
    return 0;
}

void ff_mov_als_mark_header(MOVTrack *track, AVIOContext *pb, int64_t pos)
{
    MOVALSOutput *als = track->als;

    als->header_pb  = pb;
    als->header_pos = pos;
    als->mux.header_changed = als->mux.coding_changed = 0;
}

static int finish_track(AVFormatContext *s, MOVTrack *track)
{
    MOVALSOutput *als = track->als;
    MOVMuxContext *mov = s->priv_data;
    ALSMux *m = &als->mux;
    int64_t surplus, end, ret = ff_als_mux_finish(m, &surplus);

    if (ret < 0 || (m->unit->size && (ret = ffofmt(s->oformat)->write_packet(s, m->unit)) < 0))
        return ret;
    if (surplus && track->entry) {
        track->track_duration -= surplus;
        MOV_TRACK_EDIT_END(track) = track->end_pts - surplus;
        track->end_pts = MOV_TRACK_EDIT_END(track);
    }
    if (!m->samples && !(mov->flags & FF_MOV_FLAG_FRAGMENT) && s->nb_streams == 1) {
        av_log(s, AV_LOG_ERROR, "There is no audio, and an MP4 file cannot hold an empty ALS "
               "track; a raw .als file can be empty\n");
        return AVERROR(EINVAL);
    }
    if (mov->moov_written && ff_als_unfinished(s)) {
        mov->flags |= FF_MOV_FLAG_SKIP_TRAILER;
        return 0;
    }
    if (!mov->moov_written || !m->header_changed)
        return 0;
    if (header_is_fixed(als)) {
        av_log(s, AV_LOG_WARNING, "The output cannot seek, so the ALS header does not get the final "
               "sample count and CRC; the fragments give the exact length\n");
        return 0;
    }

    end = avio_tell(s->pb);
    if ((ret = avio_seek(s->pb, als->header_pos, SEEK_SET)) < 0)
        return ret;
    avio_write(s->pb, m->header, m->header_size);
    ret = avio_seek(s->pb, end, SEEK_SET);
    return FFMIN(ret, 0);
}

int ff_mov_als_finish(AVFormatContext *s)
{
    const MOVMuxContext *mov = s->priv_data;
    int ret = 0;

    for (int i = 0; i < mov->nb_streams && ret >= 0; i++)
        if (mov->tracks[i].als)
            ret = finish_track(s, &mov->tracks[i]);
    return ret;
}
