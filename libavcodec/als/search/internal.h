/*
 * MPEG-4 ALS encoder: what the parts of the search share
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

/**
 * @file
 * Calls go one way: plan.c, mcc.c, signal.c, compat.c.
 *
 * A signal is a channel, or the difference of two. A node is one of the blocks
 * into which a frame can be split: the frame, its halves, their halves. The survey
 * prices all nodes by a predictor of low order; only those that are chosen get
 * their real one. A sketch is the signs of a few hundred of a signal's residuals.
 */

#ifndef AVCODEC_ALS_SEARCH_INTERNAL_H
#define AVCODEC_ALS_SEARCH_INTERNAL_H

#include <stdint.h>

#include "lpc.h"
#include "ltp.h"
#include "plan.h"

/** Every block that a frame can have, numbered as the bits of bs_info that split them. */
#define ALS_MAX_NODES (2 * ALS_MAX_BLOCKS)

/* Costs that keep a block out of a plan: unless there is no other way, and always. */
#define ALS_COST_UNWELCOME 1e10
#define ALS_COST_FORBIDDEN 1e16

#define ALS_SKETCH_WORDS    8
#define ALS_MAX_CANDIDATES 12

/** What each effort adds to the one below. */
enum ALSEffort {
    ALS_EFFORT_JOINT = 1,    ///< MCC finds predictor and weights together
    ALS_EFFORT_WIDE,         ///< MCC tries more lags, and every pair both ways round
    ALS_EFFORT_MEASURE,      ///< close splits are decided by their residuals, and codes are counted
    ALS_EFFORT_FULL,         ///< the same with MCC, and chosen blocks try more windows
};

/** The numbers that go with an effort. */
typedef struct ALSThoroughness {
    int survey_lags;     ///< by which nodes are compared
    int unseen_bits;     ///< what a block is taken to spend on the coefficients beyond those
    double tap_cost;     ///< see ALSLPC
    /* By the bits a sample that MCC promises to save in stereo: */
    double mcc_from;     ///< an MCC plan is made above this,
    double pairs_to;     ///< and one of pairs up to this
    int mcc_span;        ///< lags that are searched
    int mcc_candidates;  ///< masters that are proposed for a channel
} ALSThoroughness;

extern const ALSThoroughness ff_als_thoroughness[ALS_MAX_EFFORT + 1];

/** One way to code a stretch of a signal. */
typedef struct ALSNode {
    ALSBlock block;
    double *r;      ///< autocorrelation, before any shift; lags 0 to fit.max_order
    ALSLPCFit fit;
    int fitted;     ///< the block has its predictor; until then, fit is the survey's
    int bits;       ///< estimated until the node has been coded
    int coded;      ///< the block is complete, and its residuals are in ALSSignal.residual
} ALSNode;

/** A channel, or the difference of a pair. */
typedef struct ALSSignal {
    int32_t *x;                        ///< the frame, between its history and padding
    int32_t *residual;                 ///< of the nodes that were coded last
    ALSNode *node;
    double cost[ALS_MAX_NODES];        ///< bits of each node; 0 beyond a short frame's end
    uint64_t sketch[ALS_SKETCH_WORDS]; ///< signs of some residuals, to find similar channels by
    int sketch_ones;

    int32_t *x_buf;
    double *r_buf;
} ALSSignal;

typedef struct ALSMCCSearch ALSMCCSearch;

struct ALSSearch {
    const ALSConfig *c;
    ALSSettings settings;
    const ALSThoroughness *how;
    int survey_lags, unseen_bits; ///< as in how, but within max_order

    /* The frame in hand */
    int length, ra;
    int history;       ///< samples before it that a predictor may use
    int nb_nodes;      ///< one more than the last node that may be used
    int quiet_end;     ///< ff_als_finish_bgmc() has proved costly
    int misjudged;     ///< ff_als_measure_node() has had to raise a cost

    ALSSignal *signal; ///< the channels, then one difference
    int32_t *shifted;  ///< a block without its empty low bits; laid out as ALSSignal.x
    int32_t *scratch;  ///< a frame of residuals
    int32_t *trial;    ///< and another
    int32_t *shifted_buf;

    ALSLPC lpc;
    ALSLTPSearch *ltp;
    ALSMCCSearch *mcc;
    ALSFrame other;    ///< a second plan, while MCC competes with pairs
};

/* signal.c */

/** Survey a signal: find a cost for each of its nodes. */
void ff_als_analyze_signal(ALSSearch *s, ALSSignal *sig);

/** Compute the residuals of a normal block of a signal. @return as ff_als_lpc_residual() */
int ff_als_predict_block(ALSSearch *s, const ALSSignal *sig, const ALSBlock *b, int32_t *residual);

/** Choose the codes of a normal block. @return its estimated bits, without LTP and MCC data */
int ff_als_price_block(ALSSearch *s, ALSBlock *b, const int32_t *residual);

/**
 * Compute a node's residuals, without LTP, mending its predictor if that is unusable. If
 * they take many more bits than estimated, its cost is raised and s->misjudged is set.
 *
 * @return estimated bits
 */
int ff_als_measure_node(ALSSearch *s, ALSSignal *sig, int index, int32_t *residual);

/**
 * Complete a node, with LTP if that helps, unless it is complete.
 *
 * @param residual room for the block and ALS_DATA_PADDING more values
 * @return whether residual has been written
 */
int ff_als_check_node(ALSSearch *s, ALSSignal *sig, int index, int32_t *residual);

/** ff_als_check_node(), and copy the node's block and residuals. @return estimated bits */
int ff_als_code_node(ALSSearch *s, ALSSignal *sig, int index, ALSBlock *b, int32_t *residual);

/** The least total cost of nodes that cover the frame. */
double ff_als_least_cost(const ALSSearch *s, const double *cost);

/** @return the bits that a node really takes */
typedef int64_t ALSMeasure(ALSSearch *s, void *opaque, int index);

/**
 * Find the cheapest nodes that cover the frame.
 *
 * @param measure NULL, or what decides among splits whose costs are close
 * @return their bs_info
 */
uint32_t ff_als_choose_split(ALSSearch *s, const double *cost, ALSMeasure *measure, void *opaque);

/** The node that is the given block of a frame split by bs_info. */
int ff_als_node_of(const ALSSearch *s, uint32_t bs_info, const ALSBlock *b);

/* mcc.c */

ALSMCCSearch *ff_als_mcc_search_alloc(const ALSConfig *c);
void ff_als_mcc_search_free(ALSMCCSearch **search);

/** The bits that MCC may save in a node of a stereo frame, going by the survey's lags. */
double ff_als_foretell_mcc(ALSSearch *s, int index);

/** Plan an MCC frame from channels that have been analyzed. @return estimated bits */
int64_t ff_als_plan_mcc(ALSSearch *s, ALSFrame *f);

/* compat.c: the limits of FFmpeg's original decoder */

/** Whether it misreads a normal block of this length and order. */
int ff_als_stock_misreads(const ALSConfig *c, const ALSBlock *b);

/** Whether a frame has to be left unsplit, for the sake of a short last one after it. */
int ff_als_stock_needs_whole(const ALSConfig *c, int following);

/** It may drop a frame that has fewer bits than this for each channel, unless that is an MCC frame. */
int ff_als_stock_min_bits(const ALSSearch *s);

/** Add to a signal's last nodes what ff_als_finish_bgmc() is likely to cost if they are quiet. */
void ff_als_price_quiet_end(const ALSSearch *s, ALSSignal *sig);

/** Put enough bits after a frame's last arithmetic code word. @return the cost in bits */
int ff_als_finish_bgmc(const ALSConfig *c, ALSFrame *f, int ends_packet);

#endif /* AVCODEC_ALS_SEARCH_INTERNAL_H */
