/* The scheduler's queues. A function that fails has said why. */
#ifndef TOOLS_QUEUES_H
#define TOOLS_QUEUES_H

#include <cups/cups.h>
#include <glib.h>

#include "backend/uri.h"
#include "cupsjob/status_line.h"
#include "escpos/model.h"

enum { QUEUE_NAME_SIZE = 128, QUEUE_TEXT_SIZE = 1024 };

struct shop_queue {
    char name[QUEUE_NAME_SIZE];
    char device_uri[URI_SIZE];
    const struct escpos_model *model; /* NULL unless it is this driver's */
    ipp_pstate_t state;
    char reasons[QUEUE_TEXT_SIZE]; /* printer-state-reasons, joined by commas */
    char message[QUEUE_TEXT_SIZE];
    char summary[STATUS_LINE_SIZE];
};

/* Every queue and class, as struct shop_queue; or NULL. */
GArray *queues_list(void);

/* NULL if there is none. As in CUPS, case does not count. */
const struct shop_queue *queues_find(const GArray *queues, const char *name);

/* Finds this driver's queue of that name; or, for NULL, the one that the user must mean. */
bool queue_choose(const char *name, struct shop_queue *queue);

/* The same, for a command that needs `features`. `lacked` names them: "has no cheque reader". */
bool queue_choose_able(const char *name, unsigned features, const char *lacked,
                       struct shop_queue *queue);

/* Reads the state, reasons, message and summary again. */
bool queue_refresh(struct shop_queue *queue);

/* A request about one queue, from this user. */
ipp_t *queue_request(ipp_op_t operation, const char *name);

/* Runs `lpadmin -p NAME` with `arguments`, a list that NULL ends. */
bool queue_configure(const char *name, const char *const *arguments);

#endif
