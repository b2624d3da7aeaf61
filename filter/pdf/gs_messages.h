/* What Ghostscript's messages say about a document. It draws whatever it can and exits with
 * success, so they are the only sign that something is missing. */
#ifndef FILTER_PDF_GS_MESSAGES_H
#define FILTER_PDF_GS_MESSAGES_H

#include <stdbool.h>
#include <stddef.h>

#include "filter/pdf/child.h"

/* From the least serious to the most. */
enum gs_problem {
    GS_PROBLEM_NONE,
    GS_PROBLEM_FAULTY,     /* the file breaks a rule, and probably came out whole */
    GS_PROBLEM_UNREADABLE, /* it gave up on opening the file, perhaps over a trifle */
    GS_PROBLEM_DAMAGED,
    GS_PROBLEM_PAGE_SIZE,
    GS_PROBLEM_NO_MEMORY,
    GS_PROBLEM_PASSWORD,
    GS_PROBLEM_NO_ACCESS, /* to the document or to its own temporary files */
};

enum { GS_LINE_SIZE = 160 };

#define GS_NO_ACCESS_MESSAGE "Could not open the job's file"

/* PostScript that says that, and quits, if the document cannot be opened. */
#define GS_TRY_DOCUMENT                                                                            \
    "{ (" CHILD_DOCUMENT_PATH ") (r) file closefile } stopped "                                    \
    "{ (" GS_NO_ACCESS_MESSAGE ") = flush quit } if "

/* Starts zeroed. */
struct gs_messages {
    enum gs_problem worst;
    char cause[GS_LINE_SIZE]; /* the first line that was as serious */
    bool lacks_cid_font;      /* and has taken another in its place */

    char line[GS_LINE_SIZE];
    size_t length;
    bool in_error_list;
    unsigned logged;
};

/* Takes any part of the messages. The first few lines also go to the log. */
void gs_messages_add(struct gs_messages *messages, const char *text, size_t size);

/* Fails, and reports why, if they are worse than GS_PROBLEM_FAULTY. `kind` names the document. */
bool gs_messages_check(const struct gs_messages *messages, const char *kind);

#endif
