/* The arguments of filter(7). */
#ifndef CUPSJOB_FILTER_ARGUMENTS_H
#define CUPSJOB_FILTER_ARGUMENTS_H

#include <stdbool.h>
#include <stdio.h>

enum { ARG_ID = 1, ARG_TITLE = 3, ARG_COPIES, ARG_OPTIONS, ARG_FILE };

/* False after a usage message. */
static inline bool filter_arguments_fit(int argc, char **argv)
{
    if (argc == ARG_FILE || argc == ARG_FILE + 1)
        return true;
    fprintf(stderr, "Usage: %s job-id user title copies options [file]\n", argv[0]);
    return false;
}

#endif
