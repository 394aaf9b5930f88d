/*
 * MPEG-4 ALS: finding units in a raw file that is damaged or unfinished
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

#ifndef AVFORMAT_ALS_RECOVERY_H
#define AVFORMAT_ALS_RECOVERY_H

#include "units.h"

/**
 * Settle a unit that ff_als_find_unit() has left in doubt, by parsing it and
 * by searching for the next. Nothing is logged.
 *
 * @return 0, or an error of the input or of memory
 */
int ff_als_recover_unit(ALSUnitFinder *f, ALSUnit *u);

#endif /* AVFORMAT_ALS_RECOVERY_H */
