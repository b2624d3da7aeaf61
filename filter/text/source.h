/* A document as lines of clean text: UTF-8, composed, and with no control character but tab. */
#ifndef FILTER_TEXT_SOURCE_H
#define FILTER_TEXT_SOURCE_H

#include <glib.h>

#include "filter/text/decoder.h"

enum reading {
    READ_LINE,
    READ_FORM_FEED,
    READ_END,
    READ_FAILED, /* and reported, unless the job was cancelled */
};

struct source {
    GString *line;
    struct decoder decoder;
    struct report *report; /* whose line number the source keeps */
    size_t composed_size;  /* of the start of `line` that is in its final form */
    bool line_ended;
    bool backslash_is_yen; /* for the caller to set */
    size_t blank_lines;    /* whose ends have been read already */
    unsigned readings;     /* lines and form feeds */
    size_t characters;
    size_t controls;
    unsigned first_control_line;
    unsigned first_command_line;
};

/* As decoder_open. */
bool source_open(struct source *source, const void *data, size_t size, const char *encoding,
                 struct report *report);

/* Back to the first line. A warning is not repeated. */
void source_rewind(struct source *source);

/* After READ_LINE, the text is in `source->line` until the next call. */
enum reading source_next(struct source *source);

void source_close(struct source *source);

#endif
