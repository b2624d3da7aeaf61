/* One HTTP request, and the reply that is being made for it. */
#ifndef SERVER_HTTP_REQUEST_H
#define SERVER_HTTP_REQUEST_H

#include <microhttpd.h>
#include <stdio.h>

#include "server/server.h"

#define TYPE_JSON "application/json"
#define TYPE_TEXT "text/plain; charset=utf-8"

struct request {
    struct server *server;
    struct MHD_Connection *connection;
    int socket;
    const char *client; /* its address */
    GByteArray *body;

    unsigned status; /* 0 until there is a reply */
    const char *type;
    FILE *out;                              /* the reply's body */
    const char *header_name, *header_value; /* one more; or NULL */
};

/* NULL if there is no such header. */
static inline const char *request_header(const struct request *request, const char *name)
{
    return MHD_lookup_connection_value(request->connection, MHD_HEADER_KIND, name);
}

/* NULL if the query has no such value. */
static inline const char *request_argument(const struct request *request, const char *name)
{
    return MHD_lookup_connection_value(request->connection, MHD_GET_ARGUMENT_KIND, name);
}

/* Returns the stream for the body. */
static inline FILE *request_reply(struct request *request, unsigned status, const char *type)
{
    request->status = status;
    request->type = type;
    return request->out;
}

#endif
