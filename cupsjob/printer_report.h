/* A printer's state, as a client finds it out through the queue. */
#ifndef CUPSJOB_PRINTER_REPORT_H
#define CUPSJOB_PRINTER_REPORT_H

#include <stdio.h>

#include "cupsjob/queued_job.h"

#define STATUS_JOB_TITLE "Status"

enum printer_state {
    PRINTER_UNKNOWN,
    PRINTER_READY,
    PRINTER_BUSY,
    PRINTER_ATTENTION,
    PRINTER_OFFLINE,
    PRINTER_STOPPED, /* its queue is */
};

struct printer_report {
    enum printer_state state;
    unsigned conditions; /* enum escpos_condition */
    enum { KNOWS_NOTHING, KNOWS_ALL_BUT_DRAWER, KNOWS_ALL } knowledge;
    bool unresponsive; /* it was asked in vain; not so a printer that never reports */
    char message[QUEUE_TEXT_SIZE];
};

/* The escpos_condition set in the queue's reasons. An idle queue's may be out of date. */
unsigned queue_conditions(const struct shop_queue *queue);

/* What the queue alone shows; PRINTER_UNKNOWN while it is idle. */
struct printer_report printer_report_of_queue(const struct shop_queue *queue);

/* What a printer in that set of escpos_condition reports. */
struct printer_report printer_report_of_conditions(unsigned conditions);

/* Asks the printer with a job, waits for it, and reads `queue` again. False if CUPS failed; the
 * report's message then says how. */
bool printer_report_ask(http_t *http, struct shop_queue *queue, const struct job_wait *wait,
                        struct printer_report *report);

const char *printer_state_name(enum printer_state state);

/* As status_line_word(), or NULL if that part is not known. */
const char *printer_report_word(const struct printer_report *report, enum summary_part part);

/* As one JSON object, or as a line for each known field. */
void printer_report_write(FILE *out, const struct shop_queue *queue,
                          const struct printer_report *report, bool json);

#endif
