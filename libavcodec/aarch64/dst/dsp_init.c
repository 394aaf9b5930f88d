/*
 * DST decoder: choice of NEON kernels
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

#include <assert.h>
#include <stddef.h>

#include "libavutil/attributes.h"
#include "libavutil/cpu.h"
#include "libavutil/aarch64/cpu.h"

#include "libavcodec/dst/dsp.h"
#include "offsets.h"

#define CHECK_OFFSET(type, field, offset) static_assert(offsetof(type, field) == (offset), #offset)

CHECK_OFFSET(DSTLane, coder.code, LANE_CODE);
CHECK_OFFSET(DSTLane, coder.range, LANE_RANGE);
CHECK_OFFSET(DSTLane, coder.next, LANE_NEXT);
CHECK_OFFSET(DSTLane, coder.end, LANE_END);
CHECK_OFFSET(DSTLane, dsd, LANE_DSD);
CHECK_OFFSET(DSTModel, far, MODEL_FAR);
CHECK_OFFSET(DSTModel, far[1], MODEL_FAR + MODEL_FAR_ROW);
CHECK_OFFSET(DSTModel, probability, MODEL_PROBABILITY);
CHECK_OFFSET(DSTModel, near, MODEL_NEAR);
CHECK_OFFSET(DSTModels, tap, MODELS_TAP);
CHECK_OFFSET(DSTModels, odd, MODELS_ODD);
CHECK_OFFSET(DSTModels, lane, MODELS_LANE);
CHECK_OFFSET(DSTModels, long_lane[0].far, MODELS_LONG_FAR);
CHECK_OFFSET(DSTModels, long_lane[0].odds, MODELS_LONG_ODDS);
CHECK_OFFSET(DSTRangeTables, shift, TABLES_SHIFT);
static_assert(sizeof(DSTLane) == LANE_SIZE && sizeof(DSTModel) == MODEL_SIZE &&
              sizeof(DSTModels) == MODELS_SIZE && DST_LANES == 16 && DST_CODE_SHIFT == 48,
              "dsp.S has another layout");

#define DECODE_ALONE(name) \
void name(DSTLane *lane, DSTModels *models, const DSTRangeTables *tables, int bytes)

DECODE_ALONE(ff_dst_decode_alone1_neon);
DECODE_ALONE(ff_dst_decode_alone2_neon);
DECODE_ALONE(ff_dst_decode_alone3_neon);
DECODE_ALONE(ff_dst_decode_alone4_neon);
DECODE_ALONE(ff_dst_decode_alone5_neon);
DECODE_ALONE(ff_dst_decode_alone6_neon);
void ff_dst_decode_lanes_neon(DSTLane *lanes, DSTModels *models, int nb_lanes,
                              int channels, int bytes);

av_cold void ff_dst_dsp_init_aarch64(DSTDSPContext *c)
{
    if (have_neon(av_get_cpu_flags())) {
        c->decode_alone[0] = ff_dst_decode_alone1_neon;
        c->decode_alone[1] = ff_dst_decode_alone2_neon;
        c->decode_alone[2] = ff_dst_decode_alone3_neon;
        c->decode_alone[3] = ff_dst_decode_alone4_neon;
        c->decode_alone[4] = ff_dst_decode_alone5_neon;
        c->decode_alone[5] = ff_dst_decode_alone6_neon;
        c->decode_lanes    = ff_dst_decode_lanes_neon;
        c->min_lanes       = 8;
        c->max_lanes       = DST_LANES;
    }
}
