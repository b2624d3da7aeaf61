/* What the listeners share. */
#ifndef SERVER_SERVER_H
#define SERVER_SERVER_H

#include <stdatomic.h>

#include "server/flags.h"
#include "server/monitor.h"
#include "server/queue_setup.h"
#include "server/spooler.h"

struct server {
    struct flags flags; /* with the ports and addresses that are in use */
    struct queue_setup queue;
    struct monitor *monitor;
    struct spooler *spooler;
    atomic_int waiting_requests; /* by HTTP, for their jobs */
    atomic_bool stopping;
};

#endif
