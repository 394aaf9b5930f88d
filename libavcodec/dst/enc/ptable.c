/*
 * DST encoder: probability tables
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

#include <math.h>

#include "libavutil/avassert.h"
#include "libavutil/common.h"
#include "libavutil/thread.h"

#include "ptable.h"

#define BIT 65536 ///< the unit of costs

/** Stock FFmpeg refuses a Ptable of one entry. */
#define MIN_LENGTH 2

/** The cost of an event of probability p / 256. */
static int32_t event_cost[256];

static av_cold void init_event_costs(void)
{
    for (int p = 1; p < 256; p++)
        event_cost[p] = lrint(BIT * (8 - log2(p)));
}

void ff_dst_count_symbols(DSTHistogram *h, const uint8_t *symbol, int samples)
{
    /* Several counters for a symbol, so that a run of it does not wait on one. */
    int count[8][2 * DST_NB_INDICES] = { 0 };

    av_assert1(samples % 8 == 0);

    for (const uint8_t *end = symbol + samples; symbol < end; symbol += 8)
        for (int i = 0; i < 8; i++)
            count[i][symbol[i]]++;

    *h = (DSTHistogram){ 0 };
    for (int i = 0; i < 8; i++)
        for (int s = 0; s < 2 * DST_NB_INDICES; s++)
            h->count[s / 2][s & 1] += count[i][s];
}

/* Set an entry to P_min of 7.2.2, and return the cost of its samples. */
static int64_t make_entry(int16_t *entry, int64_t right, int64_t wrong)
{
    const int64_t all = right + wrong;

    *entry = all ? av_clip((512 * wrong + all) / (2 * all), 1, DST_HALF) : 1;
    return wrong * event_cost[*entry] + right * event_cost[256 - *entry];
}

/* Find the best length; the last entry serves all indices from its own up. */
static int64_t make_ptable(DSTTable *best, const DSTHistogram *h)
{
    int64_t right = 0, wrong = 0, head = 0, best_cost = INT64_MAX;
    DSTTable t;

    for (int i = 0; i < DST_MAX_PTABLE; i++) {
        right += h->count[i][0];
        wrong += h->count[i][1];
    }
    for (int last = 0; last < DST_MAX_PTABLE; last++) {
        int64_t cost = head + make_entry(&t.value[last], right, wrong);

        t.length = last + 1;
        if (t.length >= MIN_LENGTH && cost < best_cost) {
            cost += BIT * ff_dst_table_bits(&t, DST_PTABLE);
            if (cost < best_cost) {
                best_cost = cost;
                *best     = t;
            }
        }
        if (t.length >= MIN_LENGTH && !wrong)
            break;
        head  += make_entry(&t.value[last], h->count[last][0], h->count[last][1]);
        right -= h->count[last][0];
        wrong -= h->count[last][1];
    }
    return best_cost;
}

static DSTHistogram merge(DSTHistogram a, const DSTHistogram *b)
{
    for (int i = 0; i < DST_NB_INDICES; i++) {
        a.count[i][0] += b->count[i][0];
        a.count[i][1] += b->count[i][1];
    }
    return a;
}

int ff_dst_choose_ptables(const DSTHistogram *histograms, int channels, int bytes,
                          DSTTableSet *ptables)
{
    static AVOnce once = AV_ONCE_INIT;
    DSTHistogram served[DST_MAX_CHANNELS];
    int64_t cost[DST_MAX_CHANNELS] = { 0 }, total = 0;

    ff_thread_once(&once, init_event_costs);

    /* Each channel joins the Ptable whose cost it raises least: one so far, or a new one. */
    ptables->count = 0;
    for (int ch = 0; ch < channels; ch++) {
        const DSTHistogram *h = &histograms[ch];
        DSTTable best_table;
        int64_t best_rise = make_ptable(&best_table, h);
        int best = ptables->count;

        for (int i = 0; i < ptables->count; i++) {
            const DSTHistogram both = merge(served[i], h);
            DSTTable table;
            int64_t rise = make_ptable(&table, &both) - cost[i];

            if (rise < best_rise) {
                best_rise  = rise;
                best_table = table;
                best       = i;
            }
        }

        served[best]          = best < ptables->count ? merge(served[best], h) : *h;
        cost[best]           += best_rise;
        ptables->table[best]  = best_table;
        ptables->segments[ch] = (DSTSegments){ 1, { bytes }, { best } };
        ptables->count        = FFMAX(ptables->count, best + 1);
        total += best_rise + (int64_t)BIT * (h->count[DST_MAX_PTABLE][0] + h->count[DST_MAX_PTABLE][1]);
    }
    return total / BIT;
}
