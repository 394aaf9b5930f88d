/*
 * Fuzz target for SACD images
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

#include <string.h>

#include "libavutil/intreadwrite.h"
#include "libavutil/mem.h"

#include "fuzz.h"

#define SECTOR       2048
#define FIRST_SECTOR 510
#define SECTORS      256 ///< after that one
#define RECORD_HEAD  4

/**
 * An image is mostly zeros, so the input has only the rest: records of a
 * sector's number counted from the master TOC, a size, and that many bytes.
 *
 * @param erase put the zeros back, which is faster than clearing the image
 * @return the size of the image
 */
static size_t expand(const MemFile *input, uint8_t *image, int stored_size, int offset, int erase)
{
    size_t end = 0;

    for (size_t at = 0, size; at + RECORD_HEAD <= input->size; at += RECORD_HEAD + size) {
        const size_t pos = (FIRST_SECTOR + AV_RB16(input->data + at) % SECTORS) * stored_size;

        size = FFMIN3(AV_RB16(input->data + at + 2), SECTOR, input->size - at - RECORD_HEAD);
        end  = FFMAX(end, pos + stored_size);
        if (erase)
            memset(image + pos + offset, 0, size);
        else
            memcpy(image + pos + offset, input->data + at + RECORD_HEAD, size);
    }
    return end;
}

/*
 * mode: the packets are kept, decoded or remuxed.
 * param: the size of a sector, the area, the track, and how much is cut off in units of 300 bytes.
 */
void fuzz_sacd_demuxer(FuzzRun *run)
{
    static const int sizes[][2] = { { 2048, 0 }, { 2054, 6 }, { 2064, 12 } };
    static const char *const areas[] = { "all", "stereo", "multichannel" };
    static uint8_t sectors[(FIRST_SECTOR + SECTORS) * 2064];
    const uint8_t *param = run->control.param;
    const int *stored    = sizes[param[0] % 3];
    MemFile image        = { sectors, expand(&run->input, sectors, stored[0], stored[1], 0) };
    char options[64];
    FuzzChain chain = { .limit = 25000, .demuxer_options = options };

    snprintf(options, sizeof(options), "area=%s:lead_in=%d:track=%d", areas[param[1] % 3], param[1] >> 7, param[2]);
    switch (run->control.mode % 4) {
    case 1:  chain.decoder_name = "";       break;
    case 2:  chain.muxer        = "dsdiff"; break;
    case 3:  chain.muxer        = "dsf";    break;
    default: chain.limit        = 1 << 20;
    }
    image.size -= FFMIN(image.size, 300 * param[3]);
    fuzz_play(run, "sacd", &image, &chain);
    av_free(chain.output.data);
    expand(&run->input, sectors, stored[0], stored[1], 1);
}
