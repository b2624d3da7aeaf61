/* A printer's status as one line. ReportStatus leaves it in an attribute of the queue, since CUPS
 * clears a job's message when the job ends. */
#ifndef CUPSJOB_STATUS_LINE_H
#define CUPSJOB_STATUS_LINE_H

#include <stdbool.h>

#define STATUS_LINE_ATTRIBUTE "printer-alert-description"

enum summary_part {
    STATUS_LINE_PAPER,
    STATUS_LINE_COVER,
    STATUS_LINE_DRAWER,
    STATUS_LINE_FAULT,
    STATUS_LINE_PARTS
};

enum { STATUS_LINE_SIZE = 128 };

const char *status_line_name(enum summary_part part);

/* What a set of escpos_condition says about one part, in a word. */
const char *status_line_word(enum summary_part part, unsigned conditions);

/* "Job 12 found: paper ok, cover closed, drawer open, fault none" */
void status_line_write(long job, unsigned conditions, char line[STATUS_LINE_SIZE]);

/* False if `line` is not the summary of that job or a later one. */
bool status_line_read(const char *line, long job, unsigned *conditions);

#endif
