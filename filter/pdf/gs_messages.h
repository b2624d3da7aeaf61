/* What Ghostscript's messages say about a document. It draws whatever it can and exits with
 * success, so they are the only sign that something is missing. */
#ifndef FILTER_PDF_GS_MESSAGES_H
#define FILTER_PDF_GS_MESSAGES_H

#include <stdbool.h>
#include <stddef.h>

/* From the least serious to the most. */
enum gs_problem {
    GS_PROBLEM_NONE,
    GS_PROBLEM_FAULTY, /* the file breaks a rule, and probably came out whole */
    GS_PROBLEM_DAMAGED,
    GS_PROBLEM_PAGE_SIZE,
    GS_PROBLEM_NO_MEMORY,
    GS_PROBLEM_PASSWORD,
};

enum { GS_LINE_SIZE = 160 };

/* Starts zeroed. */
struct gs_messages {
    enum gs_problem worst;
    char cause[GS_LINE_SIZE]; /* the first line that was as serious */

    char line[GS_LINE_SIZE];
    size_t length;
    bool in_error_list;
    unsigned logged;
};

/* Takes any part of the messages. The first few lines also go to the log. */
void gs_messages_add(struct gs_messages *messages, const char *text, size_t size);

#endif
