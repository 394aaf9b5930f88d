/*
 * MPEG-4 ALS encoder: search for long-term prediction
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

#include "libavutil/attributes.h"
#include "libavutil/mathematics.h"
#include "libavutil/mem.h"

#include "libavcodec/als/format/encmath.h"
#include "entropy.h"
#include "lpc.h"
#include "ltp.h"

#define TAPS     5
#define CENTER   2
#define MAX_LAGS 1024

/** The lag is sought in so many samples of a longer block. */
#define STRETCH  4096

/** Samples for each bit that LTP has to save beside MCC, for which it makes a worse master. */
#define MIN_SAVING 64

struct ALSLTPSearch {
    const ALSConfig *c;
    ALSEncDSPContext dsp;
    ALSDSPContext common;
    double *windowed;
    int32_t *trial;
    double r[MAX_LAGS];
};

av_cold ALSLTPSearch *ff_als_ltp_search_alloc(const ALSConfig *c)
{
    ALSLTPSearch *s = av_mallocz(sizeof(*s));

    if (!s)
        return NULL;
    s->c = c;
    ff_als_encdsp_init(&s->dsp);
    ff_als_dsp_init(&s->common);
    s->windowed = av_calloc(c->frame_length + ALS_REAL_PADDING, sizeof(*s->windowed));
    s->trial    = av_calloc(c->frame_length + ALS_RESIDUAL_STEP, sizeof(*s->trial));
    if (!s->windowed || !s->trial)
        ff_als_ltp_search_free(&s);
    return s;
}

av_cold void ff_als_ltp_search_free(ALSLTPSearch **search)
{
    if (!*search)
        return;
    av_free((*search)->windowed);
    av_free((*search)->trial);
    av_freep(search);
}

static int quantize_gain(double gain, int tap)
{
    int index = 0;

    gain = av_clipd(128 * gain, -128, 128);
    if (tap != CENTER)
        return 8 * av_clip((int)(gain / 8 + 16.5) - 16, -8, 8);
    while (index < 15 && ff_als_ltp_center_gain[index] + ff_als_ltp_center_gain[index + 1] < 2 * gain)
        index++;
    return ff_als_ltp_center_gain[index];
}

/**
 * Residuals are nearly white, so each gain is the correlation at its own lag.
 *
 * @param r normalized, from lag - 2 to lag + 2
 * @return the share of the energy that is predicted
 */
static double fit_gains(int *gain, const double *r)
{
    double share = 0;

    for (int j = 0; j < TAPS; j++) {
        double target = r[TAPS - 1 - j], g;

        gain[j] = quantize_gain(target, j);
        g       = gain[j] / 128.0;
        share  += g * (2 * target - g);
    }
    return share;
}

/** Set s->r to the normalized autocorrelation of some residuals, from lag first on. */
static void autocorrelate(ALSLTPSearch *s, const int32_t *residual, int length, int first, int lags)
{
    const double *y = s->windowed;
    double scale;

    ff_als_lpc_window(&s->dsp, s->windowed, residual, length, lags + ALS_CORRELATE_STEP);
    memset(s->r, 0, sizeof(s->r));
    s->dsp.correlate(s->r, y, y + first, FFALIGN(length - first, ALS_CORRELATE_STEP), lags);

    scale = 1 / (1 + ff_als_energy(&s->dsp, y, length));
    for (int i = 0; i < lags; i++)
        s->r[i] *= scale;
}

/** @return the share of the energy that the best lag predicts */
static double find_lag(ALSLTPSearch *s, ALSLTP *ltp, const ALSBlock *b, const int32_t *residual)
{
    const int first  = ff_als_ltp_min_lag(b->order) - CENTER;
    const int length = FFMIN(b->length, STRETCH), lags = FFMIN(ff_als_ltp_lags(s->c), length - first);
    double best = 0;

    if (lags < TAPS)
        return 0;
    autocorrelate(s, residual + (b->length - length) / 2, length, first, lags);
    for (int i = 0; i + TAPS <= lags; i++) {
        const double *r = s->r + i;
        double share = r[0] * r[0] + r[1] * r[1] + r[2] * r[2] + r[3] * r[3] + r[4] * r[4];
        int gain[TAPS];

        if (share > best && (share = fit_gains(gain, r)) > best) {
            best     = share;
            ltp->lag = first + CENTER + i;
            memcpy(ltp->gain, gain, sizeof(gain));
        }
    }
    if (!best || length == b->length)
        return best;
    autocorrelate(s, residual, b->length, ltp->lag - CENTER, TAPS);
    return fit_gains(ltp->gain, s->r);
}

int ff_als_ltp_search(ALSLTPSearch *s, ALSBlock *b, int32_t *residual)
{
    ALSLTP ltp = { .enabled = 1 };
    double share = find_lag(s, &ltp, b, residual);
    int overhead, saving;

    b->ltp = (ALSLTP){ 0 };
    overhead = ff_als_ltp_bits(s->c, &ltp) - 1;
    if (share * b->length < 2 * M_LN2 * overhead)
        return 0;

    ff_als_ltp_remove(&s->common, &ltp, s->trial, residual, b->length);
    saving = ff_als_choose_codes(&s->dsp, s->c, b, residual, 0) -
             ff_als_choose_codes(&s->dsp, s->c, b, s->trial, 0) - overhead;
    if (saving <= (s->c->mcc ? b->length / MIN_SAVING : 0))
        return 0;
    b->ltp = ltp;
    memcpy(residual, s->trial, b->length * sizeof(*residual));
    return saving;
}
