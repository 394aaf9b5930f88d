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
#include "os.h"
#include "report.h"
#include "restore.h"
#include "target.h"

#define EXIT_USAGE 2

enum Option {
    OPT_LEVEL, OPT_BEST, OPT_RLSLMS, OPT_SET, OPT_THREADS, OPT_CHECK,
    OPT_OUTPUT_DIR, OPT_DELETE, OPT_FORCE, OPT_QUIET, OPT_HELP, OPT_VERSION,
};

#define BEST_LEVEL 8

static const struct {
    char        letter; ///< 0 for none
    const char *name, *argument;
    int         max;    ///< of a numeric argument, else 0
    const char *help;
} option_table[] = {
    [OPT_LEVEL]      = { 'l', "level",      "N", BEST_LEVEL, "compression level, 0 (fastest) to 8 (smallest); default 5" },
    [OPT_BEST]       = {  0,  "best",       NULL,         0, "the same as --level 8" },
    [OPT_RLSLMS]     = { 'z', "rlslms",     "N",          3, "RLS-LMS prediction, 1 to 3: smaller, but slow both ways" },
    [OPT_SET]        = { 's', "set",        "NAME=VALUE", 0, "any option that `ffmpeg -h encoder=als` lists" },
    [OPT_THREADS]    = { 't', "threads",    "N",       1024, "number of threads; default 0, one for each processor" },
    [OPT_CHECK]      = { 'c', "check",      NULL,         0, "while packing, decode the result and compare it" },
    [OPT_OUTPUT_DIR] = {  0,  "output-dir", "DIR",        0, "write into this folder, not beside each input" },
    [OPT_DELETE]     = {  0,  "delete",     NULL,         0, "remove each input once its output is on disk and checked" },
    [OPT_FORCE]      = { 'f', "force",      NULL,         0, "overwrite an output that exists" },
    [OPT_QUIET]      = { 'q', "quiet",      NULL,         0, "no progress bar, no warnings, no line for a sound file" },
    [OPT_HELP]       = { 'h', "help",       NULL,         0, "show this text" },
    [OPT_VERSION]    = { 'V', "version",    NULL,         0, "show the version" },
};

#define NB_OPTIONS ((int)FF_ARRAY_ELEMS(option_table))

/** What getopt_long() returns for an option. */
static int option_code(enum Option option)
{
    return option_table[option].letter ? option_table[option].letter : 256 + option;
}

static void print_help(void)
{
    printf("Keep whole audio files, byte for byte, in MPEG-4 ALS.\n\n"
           "usage: alsarchive pack [OPTION...] FILE...    WAVE, BWF, RF64, Wave64, AIFF or CAF to .als\n"
           "       alsarchive unpack [OPTION...] FILE...  restore the originals, under their names\n"
           "       alsarchive pack [OPTION...] IN OUT     MP4 if OUT ends in .mp4 or .m4a, else raw ALS\n"
           "       alsarchive unpack [OPTION...] IN OUT\n"
           "       alsarchive verify [OPTION...] FILE...  decode, and check length and CRC\n"
           "       alsarchive info FILE...                show the format and the coding tools\n\n"
           "IN and OUT may be - for a pipe.\n\n");
    for (int i = 0; i < NB_OPTIONS; i++) {
        const char *argument = option_table[i].argument;

        if (option_table[i].letter)
            printf("  -%c, ", option_table[i].letter);
        else
            printf("      ");
        printf("--%s %-*s %s\n", option_table[i].name, 13 - (int)strlen(option_table[i].name),
               argument ? argument : "", option_table[i].help);
    }
    printf("\nThe exit status is 0 for success, 1 if any file fails or is damaged, 2 for wrong usage.\n");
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
    case OPT_LEVEL:   ret = av_dict_set_int(&o->encoder, "compression_level", number, 0);     break;
    case OPT_BEST:    ret = av_dict_set_int(&o->encoder, "compression_level", BEST_LEVEL, 0); break;
    case OPT_RLSLMS:  ret = av_dict_set_int(&o->encoder, "rlslms", number, 0);                break;
    case OPT_CHECK:   ret = av_dict_set_int(&o->encoder, "verify", 1, 0);                     break;
    case OPT_SET:     ret = av_dict_parse_string(&o->encoder, value, "=", "", 0);             break;
    case OPT_THREADS: o->threads = number;                                                    break;
    case OPT_DELETE:  o->delete  = 1;                                                         break;
    case OPT_FORCE:   o->force   = 1;                                                         break;
    case OPT_QUIET:   o->quiet   = 1;                                                         break;
    case OPT_OUTPUT_DIR:
        o->output_dir = value;
        ret = *value ? 0 : AVERROR(EINVAL);
        break;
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
                                    NULL, option_code(i) };
        if (!option_table[i].letter)
            continue;
        *p++ = option_table[i].letter;
        if (has_value)
            *p++ = ':';
    }
    while (status < 0 && (letter = getopt_long(argc, argv, letters, names, NULL)) != -1) {
        int i = 0;

        while (i < NB_OPTIONS && option_code(i) != letter)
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
        printf("%s: OK%s\n", name, ret & UNCHECKED_LENGTH ? ", but it has no length or CRC to check" :
                                   ret & UNCHECKED_CRC    ? ", but it has no CRC" : "");
    return error ? EXIT_FAILURE : EXIT_SUCCESS;
}

static int examine(const Options *o, int info, int nb_files, char **files)
{
    int status = EXIT_SUCCESS;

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

static int convert(Run *run, int pack, int nb_files, char **files)
{
    const Options *o = &run->options;
    const char *output = NULL;
    int status = EXIT_SUCCESS, ret;

    if (nb_files == 2 && !o->output_dir && target_is_output(files[1], pack))
        output = files[--nb_files];
    else if (nb_files == 1 && file_is_pipe(files[0]))
        output = PIPE_NAME;

    for (int i = 0; i < nb_files; i++) {
        const int piped = file_is_pipe(files[i]) || (output && file_is_pipe(output));

        if (piped && (o->delete || o->output_dir))
            return usage_error("a pipe does not go with ", o->delete ? "--delete" : "--output-dir");
        if (piped && !output)
            return usage_error("a pipe takes one input, and an output that is not named like ",
                               pack ? "an audio file" : "an archive");
        report_start(files[i]);
        if ((ret = target_guard_input(run, files[i])) < 0)
            return conclude(files[i], ret);
    }
    for (int i = 0; i < nb_files; i++) {
        report_start(files[i]);
        status |= conclude(files[i], (pack ? command_pack : command_unpack)(run, files[i], output));
    }
    return status;
}

static int run_command(Run *run, const char *command, int nb_files, char **files)
{
    const int pack = !strcmp(command, "pack"), writes = pack || !strcmp(command, "unpack");
    const int info = !strcmp(command, "info");

    if (!writes && !info && strcmp(command, "verify"))
        return usage_error("unknown command ", command);
    if (!nb_files)
        return usage_error("at least one file must follow ", command);
    if (!writes && (run->options.delete || run->options.output_dir))
        return usage_error("--delete and --output-dir do not go with ", command);
    report_init(run->options.quiet);
    return writes ? convert(run, pack, nb_files, files) : examine(&run->options, info, nb_files, files);
}

int main(int argc, char **argv)
{
    Run run = { 0 };
    int status = os_init(&argc, &argv);

    if (status < 0)
        return usage_error("cannot read the arguments: ", av_err2str(status));
    status = parse_options(&run.options, argc, argv);
    if (status < 0 && optind >= argc)
        status = usage_error("no command given", "");
    else if (status < 0)
        status = run_command(&run, argv[optind], argc - optind - 1, argv + optind + 1);
    target_free_guards(&run);
    av_dict_free(&run.options.encoder);
    return status;
}
