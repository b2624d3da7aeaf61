/* The limits on HTTP connections: how many, how slow, and how much of their bodies is held. The
 * main thread and the connections' own threads share them. */
#ifndef SERVER_HTTP_CLIENTS_H
#define SERVER_HTTP_CLIENTS_H

#include <stdatomic.h>

#include "server/network.h"

/* Starts zeroed but for the first. */
struct http_clients {
    gint64 patience_ms;
    atomic_size_t held; /* bytes of bodies */
    GMutex mutex;
    GQueue all;
};

struct http_client {
    struct http_clients *clients;
    int socket;
    char name[INET6_ADDRSTRLEN];
    bool is_surplus; /* it came when there were too many, and is only told so */

    /* Under the mutex. */
    enum { AWAITS_REQUEST, AWAITS_BODY, IS_BEING_SERVED } phase;
    gint64 deadline;
};

/* The socket must stay open until http_client_remove(). */
struct http_client *http_client_add(struct http_clients *clients, int socket);

void http_client_remove(struct http_client *client);

/* The client has its time for the next request's headers. */
void http_client_await_request(struct http_client *client);

/* Each byte of a body earns it more time. */
void http_client_await_body(struct http_client *client, size_t received);

/* It is the server's turn, so no time runs. */
void http_client_serve(struct http_client *client);

/* Shuts the sockets of those whose time is up. */
void http_clients_expire(struct http_clients *clients);

/* Those that are connected, or only those that are being served. */
unsigned http_clients_count(struct http_clients *clients, bool being_served);

#endif
