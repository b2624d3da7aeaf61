/* A raw job's bytes, read a window at a time, and more than once if need be.
 * A function that returns false has reported why, unless the job was cancelled. */
#ifndef FILTER_RAW_INPUT_H
#define FILTER_RAW_INPUT_H

#include <stdint.h>

#include "cupsjob/job.h"
#include "filter/spool.h"

struct input {
    struct job *job;
    const uint8_t *bytes; /* the window: what has been read and not yet taken */
    size_t size;
    uint64_t offset; /* of the window, in the job */
    bool ended;      /* nothing follows the window */

    uint8_t *buffer;
    size_t capacity;
    off_t start;        /* of the job in its file; negative for a pipe */
    bool keeps;         /* a pipe's bytes are spooled as they come */
    struct spool spool; /* of `spooled` bytes */
    uint64_t spooled;
};

/* Only an input that is `repeatable` can be rewound. */
void input_open(struct input *input, struct job *job, bool repeatable);

/* Adds at least one byte to the window, or sets `ended`. The window may move. */
bool input_fill(struct input *input);

/* Steps over `count` bytes, or as many as are left. They need not be in the window. */
bool input_take(struct input *input, uint64_t count);

bool input_rewind(struct input *input);

void input_close(struct input *input);

#endif
