/* The command line of the commands that set up and run a printer. A flag means the same in all. */
#ifndef TOOLS_ARGUMENTS_H
#define TOOLS_ARGUMENTS_H

#include <stdbool.h>

enum { MAX_JOB_OPTIONS = 32 };

#define QUEUE_HELP                                                                                 \
    "  -d, --queue NAME        the queue; by default the default queue if it is this\n"            \
    "                          driver's, or else the only one that is\n"

struct syntax {
    const char *help;
    const char *flags; /* the letters that the command takes */
    bool takes_operand;
};

/* A file that a flag names, with the -o options that follow that flag. */
struct document_argument {
    const char *path;
    const char *options[MAX_JOB_OPTIONS + 1];
};

struct arguments {
    const char *operand;
    const char *queue;
    const char *model;
    const char *dialect;
    const char *options[MAX_JOB_OPTIONS + 1]; /* NAME=VALUE; NULL ends the list */
    struct document_argument endorsement, face;
    unsigned timeout;
    unsigned number;
    unsigned width;
    bool numbered; /* `number` was given */
    bool json, color, erase, yes, replace, make_default, selftest;
};

/* Reads the command line over the defaults in `arguments`, then returns what `run` returns.
 * After --help or a mistake, `run` is not called. */
int run_with_arguments(int argc, char **argv, const struct syntax *syntax,
                       struct arguments arguments, int (*run)(const struct arguments *));

#endif
