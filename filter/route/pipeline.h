/* Runs filters joined by pipes, as the scheduler would. */
#ifndef FILTER_ROUTE_PIPELINE_H
#define FILTER_ROUTE_PIPELINE_H

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>

enum { PIPELINE_MAX_FILTERS = 3 };

struct pipeline {
    char filters[PIPELINE_MAX_FILTERS][PATH_MAX];
    size_t count;
};

/* `argv` is a filter's. The first filter reads the file that it names, or else standard input.
 * SIGTERM is passed on to each. True if all succeeded; the cause of a failure has been reported. */
bool pipeline_run(const struct pipeline *pipeline, char **argv);

#endif
