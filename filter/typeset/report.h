/* Warnings and errors about a document, each with the number of the line being read. */
#ifndef FILTER_TYPESET_REPORT_H
#define FILTER_TYPESET_REPORT_H

#include "cupsjob/message.h"

enum { REPORT_MAX_WARNINGS = 20 };

/* Starts zeroed. */
struct report {
    unsigned line; /* 0 before the first, when the subject is an option or the whole file */
    unsigned warning_count;
    unsigned warning_hashes[REPORT_MAX_WARNINGS];
};

/* Gives each distinct warning once, up to the limit. */
void report_warning(struct report *report, const char *format, ...) MESSAGE_FORMAT(2);

void report_error(const struct report *report, const char *format, ...) MESSAGE_FORMAT(2);

/* As FAIL. */
#define REPORT_FAIL(...) (report_error(__VA_ARGS__), false)

/* The same, with a warning, for a part that the document can do without. */
#define REPORT_SKIP(...) (report_warning(__VA_ARGS__), false)

#endif
