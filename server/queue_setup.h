/* Reaching the queue, and reading how it is set up. */
#ifndef SERVER_QUEUE_SETUP_H
#define SERVER_QUEUE_SETUP_H

#include "cupsjob/scheduler.h"
#include "escpos/till_stream.h"

G_DEFINE_AUTOPTR_CLEANUP_FUNC(http_t, httpClose)

/* A connection for this thread alone. It is made on first use, and never asks for a password. */
http_t *queue_connect(void);

struct queue_setup {
    char name[QUEUE_NAME_SIZE]; /* as CUPS spells it */
    GMutex mutex;
    struct till_dialect dialect;
    bool filters_raw_jobs; /* a PPD of version 0.1.0 does not */
    gint64 read_at;
};

/* False, after a log line, unless there is such a queue and it is this driver's. */
bool queue_setup_open(struct queue_setup *setup, const char *name);

/* As the queue was set up at most a second ago, or when CUPS last answered. For any thread. */
struct till_dialect queue_setup_dialect(struct queue_setup *setup);

/* The MIME type under which printer bytes reach rawtoescpos on this queue. Likewise. */
const char *queue_setup_raw_format(struct queue_setup *setup);

#endif
