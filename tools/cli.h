/* What escposctl's commands share: exit statuses, errors and finding the driver's files. */
#ifndef TOOLS_CLI_H
#define TOOLS_CLI_H

#include <limits.h>
#include <stdio.h>

#include "escpos/model.h"

enum cli_status {
    CLI_OK = 0,
    CLI_FAILED = 1,
    CLI_USAGE = 2,
    CLI_PRINTER_TROUBLE = 3, /* the command worked, and its answer is bad news */
};

/* Prints "escposctl: " and the text on standard error. Returns CLI_FAILED. */
int cli_error(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* The same, with a pointer to `command`'s --help. Returns CLI_USAGE. */
int cli_usage_error(const char *command, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Explains the ':' or '?' that getopt() has just returned. Returns CLI_USAGE. */
int cli_flag_error(int flag, char **argv);

/* The model of that name; or NULL, after an error that lists the names. */
const struct escpos_model *cli_model(const char *name);

/* Finds one of the driver's files: at `built`, relative to this program, when it runs from the
 * build tree, and otherwise at `installed`. False after an error. */
bool cli_find_file(char path[PATH_MAX], const char *built, const char *installed);

bool cli_find_filter(char path[PATH_MAX], const char *name);

bool cli_find_ppd(char path[PATH_MAX], const struct escpos_model *model);

#endif
