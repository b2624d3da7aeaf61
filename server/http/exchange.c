#include "server/http/exchange.h"

#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

#include "server/clock.h"
#include "server/http/clients.h"
#include "server/http/guards.h"
#include "server/http/routes.h"
#include "server/limits.h"

enum { DRAIN_MS = 2000, DRAIN_PAUSE_MS = 500 };

struct exchange {
    struct request request;
    const struct route *route;
    struct http_client *client;
    char *reply; /* of request.out */
    size_t reply_size;
    bool body_unread;
};

static struct exchange *new_exchange(struct server *server, struct MHD_Connection *connection,
                                     const char *path)
{
    struct exchange *exchange = g_new0(struct exchange, 1);
    struct http_client *client =
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;

    exchange->route = route_for(path);
    exchange->client = client;
    exchange->request = (struct request){server, connection, client->socket, client->name,
                                         .body = g_byte_array_new()};
    exchange->request.out = open_memstream(&exchange->reply, &exchange->reply_size);
    if (!exchange->request.out)
        g_error("out of memory");
    return exchange;
}

static void add_headers(const struct request *request, struct MHD_Response *response)
{
    static const char *const always[][2] = {
        {MHD_HTTP_HEADER_CACHE_CONTROL, "no-store"},
        {"X-Content-Type-Options", "nosniff"},
        {"Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'; img-src data:; "
                                    "form-action 'self'; frame-ancestors 'none'"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(always); i++)
        MHD_add_response_header(response, always[i][0], always[i][1]);
    if (request->type)
        MHD_add_response_header(response, MHD_HTTP_HEADER_CONTENT_TYPE, request->type);
    if (request->header_name)
        MHD_add_response_header(response, request->header_name, request->header_value);
    guards_add_headers(request, request->status == MHD_HTTP_NO_CONTENT, response);
}

static enum MHD_Result send_reply(struct exchange *exchange)
{
    struct request *request = &exchange->request;

    if (fflush(request->out) != 0)
        return MHD_NO;

    struct MHD_Response *response = MHD_create_response_from_buffer(
        exchange->reply_size, exchange->reply, MHD_RESPMEM_MUST_COPY);

    if (!response)
        return MHD_NO;
    add_headers(request, response);

    enum MHD_Result result = MHD_queue_response(request->connection, request->status, response);

    MHD_destroy_response(response);
    return result;
}

static bool has_body(const struct request *request)
{
    const char *length = request_header(request, MHD_HTTP_HEADER_CONTENT_LENGTH);

    return request_header(request, MHD_HTTP_HEADER_TRANSFER_ENCODING) ||
           (length && strcmp(length, "0") != 0);
}

/* A reply that is queued before the body has been read also closes the connection. */
static enum MHD_Result take_headers(struct exchange *exchange, const char *method)
{
    struct request *request = &exchange->request;

    http_client_await_body(exchange->client, 0);
    if (exchange->client->is_surplus)
        route_refuse(exchange->route, request, MHD_HTTP_SERVICE_UNAVAILABLE,
                     "There are too many connections.");
    else if (route_admit(exchange->route, request, method))
        return MHD_YES;
    exchange->body_unread = has_body(request);
    return send_reply(exchange);
}

static void drop_body(struct exchange *exchange)
{
    exchange->client->clients->held -= exchange->request.body->len;
    g_byte_array_unref(exchange->request.body);
    exchange->request.body = g_byte_array_new();
}

/* No reply can be queued within a body, so the rest of one that is refused is read and dropped. */
static void take_body(struct exchange *exchange, const char *data, size_t size)
{
    struct request *request = &exchange->request;
    struct http_clients *clients = exchange->client->clients;

    if (request->status)
        return;
    http_client_await_body(exchange->client, size);
    g_byte_array_append(request->body, (const guint8 *)data, size);
    clients->held += size;
    if (clients->held > (size_t)MAX_HELD_MIB * MIB)
        route_refuse(exchange->route, request, MHD_HTTP_SERVICE_UNAVAILABLE,
                     "Too many large requests have come at once.");
    else if (request->body->len > exchange->route->max_body_mib * MIB)
        route_refuse_size(exchange->route, request);
    if (request->status)
        drop_body(exchange);
}

enum MHD_Result exchange_advance(void *server, struct MHD_Connection *connection, const char *path,
                                 const char *method, const char *version, const char *data,
                                 size_t *size, void **state)
{
    struct exchange *exchange = *state;

    (void)version;
    if (!exchange) {
        *state = new_exchange(server, connection, path);
        return take_headers(*state, method);
    }
    if (*size) {
        take_body(exchange, data, *size);
        *size = 0;
        return MHD_YES;
    }
    http_client_serve(exchange->client);
    if (!exchange->request.status && exchange->request.server->stopping)
        route_refuse(exchange->route, &exchange->request, MHD_HTTP_SERVICE_UNAVAILABLE,
                     "The server is stopping.");
    if (!exchange->request.status)
        exchange->route->handle(&exchange->request);
    http_client_await_request(exchange->client);
    return send_reply(exchange);
}

/* Closing with unread data resets the connection, and the client might not see the refusal. */
static void drain(int socket)
{
    gint64 deadline = clock_ms() + DRAIN_MS;
    char block[16 << 10];

    while (clock_ms() < deadline &&
           poll(&(struct pollfd){socket, .events = POLLIN}, 1, DRAIN_PAUSE_MS) > 0 &&
           read(socket, block, sizeof block) > 0)
        continue;
}

void exchange_end(void *unused, struct MHD_Connection *connection, void **state,
                  enum MHD_RequestTerminationCode why)
{
    struct exchange *exchange = g_steal_pointer(state);

    (void)unused, (void)connection, (void)why;
    if (!exchange)
        return;
    http_client_await_request(exchange->client);
    if (exchange->body_unread)
        drain(exchange->request.socket);
    exchange->client->clients->held -= exchange->request.body->len;
    g_byte_array_unref(exchange->request.body);
    fclose(exchange->request.out);
    free(exchange->reply);
    g_free(exchange);
}
