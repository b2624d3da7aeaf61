/* The command-line options that say which printer render, dump and simulate stand for. */
#ifndef TOOLS_PRINTER_OPTIONS_H
#define TOOLS_PRINTER_OPTIONS_H

#include <getopt.h>

#include "virtual/printer.h"

#define PRINTER_SHORT_OPTIONS ":m:w:p:h"

/* clang-format off */
#define PRINTER_LONG_OPTIONS                                                                       \
    {"model", required_argument, NULL, 'm'}, {"width", required_argument, NULL, 'w'},              \
    {"paper", required_argument, NULL, 'p'}, {"gsv0", no_argument, NULL, 'G'},                     \
    {"help", no_argument, NULL, 'h'}
/* clang-format on */

#define PRINTER_OPTIONS_HELP                                                                       \
    "  -m, --model MODEL    a776, b780, a760, th320, th420, generic58 or generic80 (default)\n"    \
    "  -w, --width WIDTH    the paper width that the printer is set to, such as 82.5mm\n"          \
    "  -p, --paper TYPE     the paper type that it is set to: mono, red or blue\n"                 \
    "      --gsv0           accept GS v 0 even if the model's guide lacks it\n"

/* Starts zeroed. */
struct printer_options {
    const char *model;
    const char *width;
    const char *paper; /* NULL when left to the command */
    bool gsv0;
};

/* Takes what getopt_long() returned. False, after a usage error, if it is none of the above. */
bool printer_option(struct printer_options *options, int option, char **argv);

/* False after a usage error. */
bool printer_options_resolve(const struct printer_options *options, const char *command,
                             struct printer_setup *setup);

/* A whole decimal number in a range. */
bool parse_number(const char *text, unsigned least, unsigned most, unsigned *number);

#endif
