/* The HTTP port. The main thread accepts connections, and each then has a thread of its own. */
#ifndef SERVER_HTTP_PORT_H
#define SERVER_HTTP_PORT_H

#include "server/server.h"

struct http_port;

/* `listeners` holds int. NULL after a log line. */
struct http_port *http_port_open(struct server *server, const GArray *listeners);

/* Adds to `fds` what to poll for. True if the port must be served soon in any case. */
bool http_port_prepare(struct http_port *port, GArray *fds);

void http_port_serve(struct http_port *port);

/* Once the server is stopping: waits until the requests under way have their replies. */
void http_port_close(struct http_port *port);

#endif
