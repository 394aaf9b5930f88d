/*
 * What ends a test in C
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

#ifndef TESTS_API_CHECK_H
#define TESTS_API_CHECK_H

#include <stdio.h>
#include <stdlib.h>

/** A test may define this first, as a string that says what it is working on. */
#ifndef CHECK_SUBJECT
#define CHECK_SUBJECT __FILE__
#endif

#define CHECK(condition) do {                                                          \
    if (!(condition)) {                                                                \
        fprintf(stderr, "%s: line %d: %s\n", CHECK_SUBJECT, __LINE__, #condition);     \
        exit(1);                                                                       \
    }                                                                                  \
} while (0)

#endif /* TESTS_API_CHECK_H */
