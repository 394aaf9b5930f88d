/*
 * alsarchive: keep whole audio files, byte for byte, in MPEG-4 ALS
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

#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "libavutil/avutil.h"

#include "commands.h"
#include "report.h"

#define EXIT_USAGE 2

enum Option { OPT_LEVEL, OPT_RLSLMS, OPT_SET, OPT_THREADS, OPT_CHECK, OPT_FORCE, OPT_QUIET, OPT_HELP, OPT_VERSION };

static const struct {
    char        letter;
    const char *name, *argument;
    int         max; ///< of a numeric argument, else 0
    const char *help;
} option_table[] = {
    [OPT_LEVEL]   = { 'l', "level",   "N",          8, "compression level, 0 (fastest) to 8 (smallest); default 5" },
    [OPT_RLSLMS]  = { 'z', "rlslms",  "N",          3, "RLS-LMS prediction, 1 to 3: smaller, but slow both ways" },
    [OPT_SET]     = { 's', "set",     "NAME=VALUE", 0, "any option that `ffmpeg -h encoder=als` lists" },
    [OPT_THREADS] = { 't', "threads", "N",       1024, "number of threads; default 0, one for each processor" },
    [OPT_CHECK]   = { 'c', "check",   NULL,         0, "while packing, decode the result and compare it" },
    [OPT_FORCE]   = { 'f', "force",   NULL,         0, "overwrite OUT if it exists" },
    [OPT_QUIET]   = { 'q', "quiet",   NULL,         0, "no progress bar, no warnings, no line for a sound file" },
    [OPT_HELP]    = { 'h', "help",    NULL,         0, "show this text" },
    [OPT_VERSION] = { 'V', "version", NULL,         0, "show the version" },
};

#define NB_OPTIONS ((int)FF_ARRAY_ELEMS(option_table))

static void print_help(void)
{
    printf("Keep whole audio files, byte for byte, in MPEG-4 ALS.\n\n"
           "usage: alsarchive pack [OPTION...] IN OUT    WAVE, BWF, RF64, Wave64 or AIFF to ALS\n"
           "       alsarchive unpack [OPTION...] IN OUT  restore the original file\n"
           "       alsarchive verify [OPTION...] FILE... decode, and check length and CRC\n"
           "       alsarchive info FILE...               show the format and the coding tools\n\n"
           "pack writes MP4 if OUT ends in .mp4 or .m4a, and raw ALS otherwise.\n\n");
    for (int i = 0; i < NB_OPTIONS; i++) {
        const char *argument = option_table[i].argument;

        printf("  -%c, --%s %-*s %s\n", option_table[i].letter, option_table[i].name,
               13 - (int)strlen(option_table[i].name), argument ? argument : "", option_table[i].help);
    }
    printf("\nThe exit status is 0 for success, 1 for failure or damage, 2 for wrong usage.\n");
}

static int suggest_help(void)
{
    fprintf(stderr, "Try 'alsarchive --help'.\n");
    return EXIT_USAGE;
}

static int usage_error(const char *problem, const char *detail)
{
    fprintf(stderr, "alsarchive: %s%s\n", problem, detail);
    return suggest_help();
}

/** @return the exit status, or -1 to go on */
static int apply_option(Options *o, enum Option option, const char *value)
{
    long number = 0;
    int ret = 0;

    if (option_table[option].max) {
        char *end;

        number = strtol(value, &end, 10);
        if (end == value || *end || number < 0 || number > option_table[option].max) {
            fprintf(stderr, "alsarchive: --%s takes a number from 0 to %d, not '%s'\n",
                    option_table[option].name, option_table[option].max, value);
            return EXIT_USAGE;
        }
    }

    switch (option) {
    case OPT_LEVEL:   ret = av_dict_set_int(&o->encoder, "compression_level", number, 0); break;
    case OPT_RLSLMS:  ret = av_dict_set_int(&o->encoder, "rlslms", number, 0);            break;
    case OPT_CHECK:   ret = av_dict_set_int(&o->encoder, "verify", 1, 0);                 break;
    case OPT_SET:     ret = av_dict_parse_string(&o->encoder, value, "=", "", 0);         break;
    case OPT_THREADS: o->threads = number;                                                break;
    case OPT_FORCE:   o->force   = 1;                                                     break;
    case OPT_QUIET:   o->quiet   = 1;                                                     break;
    case OPT_HELP:
        print_help();
        return EXIT_SUCCESS;
    case OPT_VERSION:
        printf("alsarchive, FFmpeg %s\n", av_version_info());
        return EXIT_SUCCESS;
    }
    return ret < 0 ? usage_error("cannot use the value of --", option_table[option].name) : -1;
}

/**
 * Take the options, wherever they stand; the other arguments then start at optind.
 *
 * @return the exit status, or -1 to go on
 */
static int parse_options(Options *o, int argc, char **argv)
{
    struct option names[NB_OPTIONS + 1] = { 0 };
    char letters[2 * NB_OPTIONS + 1] = "", *p = letters;
    int letter, status = -1;

    for (int i = 0; i < NB_OPTIONS; i++) {
        const int has_value = option_table[i].argument != NULL;

        names[i] = (struct option){ option_table[i].name, has_value ? required_argument : no_argument,
                                    NULL, option_table[i].letter };
        *p++ = option_table[i].letter;
        if (has_value)
            *p++ = ':';
    }
    while (status < 0 && (letter = getopt_long(argc, argv, letters, names, NULL)) != -1) {
        int i = 0;

        while (i < NB_OPTIONS && option_table[i].letter != letter)
            i++;
        status = i < NB_OPTIONS ? apply_option(o, i, optarg) : suggest_help();
    }
    return status;
}

/** @return the exit status for a file, after printing its error if any */
static int conclude(const char *name, int ret)
{
    const char *error = report_finish(ret);

    if (error)
        fprintf(stderr, "alsarchive: %s: %s\n", name, error);
    return error ? EXIT_FAILURE : EXIT_SUCCESS;
}

static int verify(const Options *o, const char *name)
{
    const int ret     = command_verify(o, name);
    const char *error = report_finish(ret);

    if (error)
        printf("%s: FAILED: %s\n", name, error);
    else if (!o->quiet)
        printf("%s: OK%s\n", name, ret ? "" : ", but it has no CRC");
    return error ? EXIT_FAILURE : EXIT_SUCCESS;
}

static int run(const Options *o, const char *command, int nb_files, char **files)
{
    const int pack = !strcmp(command, "pack"), info = !strcmp(command, "info");
    int status = EXIT_SUCCESS;

    report_init(o->quiet);
    if (pack || !strcmp(command, "unpack")) {
        if (nb_files != 2)
            return usage_error("an input and an output file must follow ", command);
        report_start(files[0]);
        return conclude(files[0], (pack ? command_pack : command_unpack)(o, files[0], files[1]));
    }

    if (!info && strcmp(command, "verify"))
        return usage_error("unknown command ", command);
    if (!nb_files)
        return usage_error("at least one file must follow ", command);
    for (int i = 0; i < nb_files; i++) {
        if (info && i)
            printf("\n");
        report_start(files[i]);
        status |= info ? conclude(files[i], command_info(files[i])) : verify(o, files[i]);
        if (fflush(stdout)) {
            perror("alsarchive: cannot write the report");
            return EXIT_FAILURE;
        }
    }
    return status;
}

int main(int argc, char **argv)
{
    Options options = { 0 };
    int status = parse_options(&options, argc, argv);

    if (status < 0 && optind >= argc)
        status = usage_error("no command given", "");
    else if (status < 0)
        status = run(&options, argv[optind], argc - optind - 1, argv + optind + 1);
    av_dict_free(&options.encoder);
    return status;
}
