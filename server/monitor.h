/* The printer's state, shared by all clients. A thread asks the printer through its queue, and only
 * when someone wants newer news than there is. Any thread may call these. */
#ifndef SERVER_MONITOR_H
#define SERVER_MONITOR_H

#include "cupsjob/printer_report.h"
#include "escpos/till_replies.h"

enum { STATUS_FRESH_MS = 1000 };

struct printer_status {
    struct printer_report report;
    struct till_printer printer; /* with the drawer as it was last seen */
};

struct monitor;

/* `wake_fd` is an eventfd, which is signalled whenever there is news. */
struct monitor *monitor_start(const char *queue, int wake_fd);

void monitor_stop(struct monitor *monitor);

/* Gives the latest status. If that dates from before `since`, or does not meet the need, it has
 * the printer asked and returns false. */
bool monitor_poll(struct monitor *monitor, gint64 since, enum till_need need,
                  struct printer_status *status);

/* The same, but it waits for the answer until `deadline`. */
bool monitor_await(struct monitor *monitor, gint64 since, enum till_need need, gint64 deadline,
                   struct printer_status *status);

/* Takes news that a caller has read from the queue. */
struct printer_status monitor_note(struct monitor *monitor, const struct printer_report *report);

/* Takes the news that a job has been confirmed, which has left the queue's reasons fresh. */
void monitor_note_printed(struct monitor *monitor, http_t *http);

/* True if the printer will not print as things are. A wait for a form is no fault. */
bool printer_has_fault(const struct printer_report *report);

#endif
