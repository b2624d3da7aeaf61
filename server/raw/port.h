/* The connections to the raw port. The main thread serves them. */
#ifndef SERVER_RAW_PORT_H
#define SERVER_RAW_PORT_H

#include "server/server.h"

/* Starts zeroed but for the first two. */
struct raw_port {
    struct server *server;
    const GArray *listeners; /* int */
    GQueue connections;      /* oldest first */
};

/* Adds to `fds` what to poll for. True if the port must be served soon in any case. */
bool raw_port_prepare(const struct raw_port *port, GArray *fds);

void raw_port_serve(struct raw_port *port);

/* Makes jobs of all that has arrived, and closes the connections. */
void raw_port_close(struct raw_port *port);

#endif
