#include "server/http/clients.h"

#include "server/clock.h"
#include "server/limits.h"
#include "server/log.h"

enum { SLOWEST_BYTES_PER_MS = 4, SURPLUS_MS = 1000 };

#define NEVER G_MAXINT64

struct http_client *http_client_add(struct http_clients *clients, int socket)
{
    struct http_client *client = g_new0(struct http_client, 1);

    client->clients = clients;
    client->socket = socket;
    network_name_peer(socket, client->name);
    g_mutex_lock(&clients->mutex);
    client->is_surplus = clients->all.length >= MAX_CONNECTIONS;
    client->deadline = clock_ms() + (client->is_surplus ? SURPLUS_MS : clients->patience_ms);
    g_queue_push_tail(&clients->all, client);
    g_mutex_unlock(&clients->mutex);
    return client;
}

void http_client_remove(struct http_client *client)
{
    g_mutex_lock(&client->clients->mutex);
    g_queue_remove(&client->clients->all, client);
    g_mutex_unlock(&client->clients->mutex);
    g_free(client);
}

void http_client_await_request(struct http_client *client)
{
    g_mutex_lock(&client->clients->mutex);
    client->phase = AWAITS_REQUEST;
    client->deadline = clock_ms() + client->clients->patience_ms;
    g_mutex_unlock(&client->clients->mutex);
}

void http_client_await_body(struct http_client *client, size_t received)
{
    gint64 longest = clock_ms() + client->clients->patience_ms;

    g_mutex_lock(&client->clients->mutex);
    client->deadline =
        client->phase == AWAITS_BODY && client->deadline != NEVER
            ? MIN(longest, client->deadline + (gint64)(received / SLOWEST_BYTES_PER_MS))
            : longest;
    client->phase = AWAITS_BODY;
    g_mutex_unlock(&client->clients->mutex);
}

void http_client_serve(struct http_client *client)
{
    g_mutex_lock(&client->clients->mutex);
    client->phase = IS_BEING_SERVED;
    client->deadline = NEVER;
    g_mutex_unlock(&client->clients->mutex);
}

void http_clients_expire(struct http_clients *clients)
{
    gint64 now = clock_ms();

    g_mutex_lock(&clients->mutex);
    for (GList *link = clients->all.head; link; link = link->next) {
        struct http_client *client = link->data;

        if (client->deadline > now)
            continue;
        if (client->phase == AWAITS_BODY)
            log_line("dropped a request from %s: its body came too slowly", client->name);
        shutdown(client->socket, SHUT_RDWR);
        client->deadline = NEVER;
    }
    g_mutex_unlock(&clients->mutex);
}

unsigned http_clients_count(struct http_clients *clients, bool being_served)
{
    unsigned count = 0;

    g_mutex_lock(&clients->mutex);
    for (const GList *link = clients->all.head; link; link = link->next)
        count += !being_served || ((struct http_client *)link->data)->phase == IS_BEING_SERVED;
    g_mutex_unlock(&clients->mutex);
    return count;
}
