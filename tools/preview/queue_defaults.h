/* What a queue adds to a job: its PPD and its saved options. */
#ifndef TOOLS_PREVIEW_QUEUE_DEFAULTS_H
#define TOOLS_PREVIEW_QUEUE_DEFAULTS_H

#include <glib.h>
#include <limits.h>
#include <stdbool.h>

struct queue_defaults {
    char ppd[PATH_MAX]; /* a temporary copy */
    GString *options;   /* as a filter takes them; what is appended outranks them */
};

/* As lp finds them, so the user's lpoptions count. False after an error. */
bool queue_defaults_fetch(struct queue_defaults *defaults, const char *name);

void queue_defaults_free(struct queue_defaults *defaults);

#endif
