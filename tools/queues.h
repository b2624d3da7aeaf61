/* The scheduler's queues. A function that fails has said why. */
#ifndef TOOLS_QUEUES_H
#define TOOLS_QUEUES_H

#include "backend/uri.h"
#include "cupsjob/scheduler.h"

/* Every queue and class, as struct shop_queue; or NULL. */
GArray *queues_list(void);

/* NULL if there is none. As in CUPS, case does not count. */
const struct shop_queue *queues_find(const GArray *queues, const char *name);

/* The user's default queue if it is this driver's, or else NULL. */
const struct shop_queue *queues_default(const GArray *queues);

/* Finds this driver's queue of that name; or, for NULL, the one that the user must mean. */
bool queue_choose(const char *name, struct shop_queue *queue);

/* The same, for a command that needs `features`. `lacked` names them: "has no cheque reader". */
bool queue_choose_able(const char *name, unsigned features, const char *lacked,
                       struct shop_queue *queue);

/* Reads the state, reasons, message and summary again. */
bool queue_refresh(struct shop_queue *queue);

/* Runs `lpadmin -p NAME` with `arguments`, a list that NULL ends. */
bool queue_configure(const char *name, const char *const *arguments);

/* Deletes the queue and its jobs. */
bool queue_delete(const char *name);

#endif
