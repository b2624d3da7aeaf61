/* A job's input, copied to a temporary file that Ghostscript can read at will. CUPS's own copy
 * belongs to root, which an AppArmor profile may hold against it. */
#ifndef FILTER_PDF_SOURCE_H
#define FILTER_PDF_SOURCE_H

#include "cupsjob/job.h"

enum { SOURCE_MAX_MIB = 512 };

struct source {
    int file;
    bool is_postscript; /* otherwise it begins and ends as a PDF does */
};

/* May change TMPDIR, to a folder that Ghostscript is allowed to use. False after a cancel or a
 * reported error; the source must be closed either way. */
bool source_open(struct source *source, struct job *job);

/* The offset just after the first `word` at or beyond `from`; 0 if there is none. */
off_t source_find(const struct source *source, const char *word, off_t from);

static inline bool source_contains(const struct source *source, const char *word)
{
    return source_find(source, word, 0) > 0;
}

/* Takes over the descriptor `pdf` in place of the file that it had. */
void source_replace(struct source *source, int pdf);

void source_close(struct source *source);

#endif
