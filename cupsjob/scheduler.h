/* What a client learns from the scheduler about its queues. `http` may be CUPS_HTTP_DEFAULT.
 * Nothing is printed: after a failure, cupsLastErrorString() says why. */
#ifndef CUPSJOB_SCHEDULER_H
#define CUPSJOB_SCHEDULER_H

#include <cups/cups.h>
#include <glib.h>

#include "cupsjob/status_line.h"
#include "escpos/model.h"

enum { QUEUE_NAME_SIZE = 128, QUEUE_TEXT_SIZE = 1024 };

struct shop_queue {
    char name[QUEUE_NAME_SIZE];
    char device_uri[QUEUE_TEXT_SIZE];
    const struct escpos_model *model; /* NULL unless it is this driver's */
    ipp_pstate_t state;
    int jobs;                      /* that have not ended */
    char reasons[QUEUE_TEXT_SIZE]; /* printer-state-reasons, joined by commas */
    char message[QUEUE_TEXT_SIZE];
    char summary[STATUS_LINE_SIZE];
};

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ipp_t, ippDelete)

/* A request about one queue, from this user. */
ipp_t *queue_request(ipp_op_t operation, const char *name);

/* Every queue and class, as struct shop_queue; or NULL. */
GArray *scheduler_list_queues(http_t *http);

/* `name` may be `queue->name`. */
bool scheduler_read_queue(http_t *http, const char *name, struct shop_queue *queue);

/* True if the last request failed for want of a scheduler, not because it was refused. */
bool scheduler_was_unreachable(void);

#endif
