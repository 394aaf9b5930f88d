/*
 * DST decoder kernels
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

#ifndef AVCODEC_DST_DSP_H
#define AVCODEC_DST_DSP_H

#include <stddef.h>
#include <stdint.h>

#include "arith.h"
#include "model.h"
#include "packet.h"

#define DST_PCM_AGES    12 ///< bytes of a channel on which a PCM sample depends
#define DST_PCM_HISTORY 16 ///< earlier bytes of a channel that DSTDSPContext.to_pcm may read
#define DST_PCM_RUN     96 ///< samples that DSTPCMScratch has room for

/** A frame being decoded. The assembly has the same layout. */
typedef struct DSTLane {
    DSTArithDecoder coder;
    uint8_t        *dsd; ///< where the next byte goes
} DSTLane;

/** The part of a byte in a PCM sample. The assembly has the same layout. */
typedef struct DSTPCMTables {
    /** [age / 4][byte][age % 4], where the sample's own byte has the age 0 */
    DECLARE_ALIGNED(32, double, rows)[DST_PCM_AGES / 4][256][4];
    /** The same as [age][byte] for the later half, and as [11 - age][byte] for the earlier. */
    const double (*late)[256], (*early)[256];
} DSTPCMTables;

/** For a kernel to use as it likes. */
typedef struct DSTPCMScratch {
    DECLARE_ALIGNED(32, double, parts)[DST_PCM_AGES][DST_PCM_AGES + DST_PCM_RUN];
} DSTPCMScratch;

typedef struct DSTDSPContext {
    /** [channels - 1]: decode bytes > 0 bytes of each channel in lane 0, by its long models. */
    void (*decode_alone[DST_MAX_CHANNELS])(DSTLane *lane, DSTModels *models,
                                           const DSTRangeTables *tables, int bytes);

    /**
     * Decode as much in the first nb_lanes lanes, which are settled before and after.
     * Up to DST_FEW_LANES lanes must have their long models set.
     */
    void (*decode_lanes)(DSTLane *lanes, DSTModels *models, int nb_lanes, int channels, int bytes);
    int min_lanes, max_lanes; ///< the nb_lanes for which that beats decode_alone

    /**
     * Turn a channel's bytes into as many PCM samples, with exactly the result
     * of ff_dsd2pcm_translate(). The bytes have DST_PCM_HISTORY before them.
     *
     * @param stride from one byte or sample of the channel to the next
     * @param count  a positive multiple of 8
     */
    void (*to_pcm)(float *pcm, const uint8_t *dsd, const DSTPCMTables *tables,
                   DSTPCMScratch *scratch, ptrdiff_t stride, int count);
} DSTDSPContext;

void ff_dst_dsp_init(DSTDSPContext *c);
void ff_dst_dsp_init_aarch64(DSTDSPContext *c);
void ff_dst_dsp_init_x86(DSTDSPContext *c);

/** @param late,early must outlive t */
void ff_dst_pcm_tables_init(DSTPCMTables *t, const double (*late)[256], const double (*early)[256]);

/**
 * Like DSTDSPContext.decode_lanes, for one lane, which need not be settled before.
 *
 * @param half NULL, or for each channel how many of these samples have the
 *             probability DST_HALF whatever their score; may be negative
 */
void ff_dst_decode_lane(DSTLane *lanes, DSTModels *models, int lane, int channels, int bytes,
                        const int *half);

#endif /* AVCODEC_DST_DSP_H */
