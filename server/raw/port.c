#include "server/raw/port.h"

#include <unistd.h>

#include "server/clock.h"
#include "server/limits.h"
#include "server/log.h"
#include "server/network.h"
#include "server/raw/client.h"

enum { LONGEST_TURN_WAIT_MS = 2000, CLOSING_MS = 3000 };

struct connection {
    struct raw_client client;
    gint64 accepted_at;
    bool has_turn; /* it is being read */
};

static struct connection *connection_at(const GList *link)
{
    return link->data;
}

static void end_connection(struct raw_port *port, GList *link, bool refuse)
{
    struct connection *connection = link->data;

    raw_client_close(&connection->client);
    if (refuse)
        network_refuse(connection->client.fd);
    else
        close(connection->client.fd);
    g_free(connection);
    g_queue_delete_link(&port->connections, link);
}

/* A till may send each job on a new connection, and a short job must not overtake a long one. */
static bool must_wait(const GList *link)
{
    const struct connection *connection = link->data;
    bool is_overdue = clock_ms() - connection->accepted_at >= LONGEST_TURN_WAIT_MS;

    while ((link = link->prev)) {
        const struct connection *older = link->data;

        if (strcmp(older->client.name, connection->client.name) == 0 &&
            (!older->has_turn || older->client.blocked ||
             (!is_overdue && raw_client_is_sending(&older->client))))
            return true;
    }
    return false;
}

static void limit_memory(struct raw_port *port)
{
    GList *largest = NULL;
    size_t total = 0, most = 0;

    for (GList *link = port->connections.head; link; link = link->next) {
        size_t held = splitter_held(connection_at(link)->client.splitter);

        total += held;
        largest = held > most ? link : largest;
        most = MAX(most, held);
    }
    if (!largest || total <= (size_t)MAX_HELD_MIB * MIB)
        return;
    log_line("refused a job from %s: the unfinished raw jobs have more than %d MiB",
             connection_at(largest)->client.name, MAX_HELD_MIB);
    raw_client_drop_job(&connection_at(largest)->client);
    end_connection(port, largest, true);
}

static void serve_connections(struct raw_port *port)
{
    for (GList *link = port->connections.head, *next; link; link = next) {
        struct connection *connection = link->data;

        next = link->next;
        connection->has_turn = connection->has_turn || !must_wait(link);

        enum client_state state =
            connection->has_turn ? raw_client_serve(&connection->client) : CLIENT_OPEN;

        if (state != CLIENT_OPEN)
            end_connection(port, link, state == CLIENT_REFUSED);
    }
    limit_memory(port);
}

/* Tills keep connections open for days, so an idle one goes only when its place is needed. */
static bool make_room(struct raw_port *port)
{
    gint64 oldest = clock_ms() - 1000L * port->server->flags.client_timeout;
    GList *idlest = NULL;

    for (GList *link = port->connections.head; link; link = link->next) {
        const struct raw_client *client = &connection_at(link)->client;

        if (connection_at(link)->has_turn && client->heard_at <= oldest &&
            (client->at_end || !client->answers.queries)) {
            oldest = client->heard_at;
            idlest = link;
        }
    }
    if (!idlest)
        return false;
    log_line("closed the idle connection from %s to make room", connection_at(idlest)->client.name);
    end_connection(port, idlest, false);
    return true;
}

static bool is_full(const struct raw_port *port)
{
    return port->connections.length >= MAX_CONNECTIONS;
}

/* Connections that have not had their turn will soon be gone, and new ones can wait for that. */
static bool is_catching_up(const struct raw_port *port)
{
    for (const GList *link = port->connections.head; is_full(port) && link; link = link->next)
        if (!connection_at(link)->has_turn)
            return true;
    return false;
}

static bool may_enter(struct raw_port *port, const struct peer *peer)
{
    const struct server *server = port->server;

    if (!server->stopping && !spooler_has_room(server->spooler, server->flags.max_jobs))
        return LOG_FAILURE("refused %s: too many raw jobs are waiting (--max-jobs %d, %d MiB)",
                           peer->name, server->flags.max_jobs, MAX_HELD_MIB);
    return !is_full(port) || make_room(port) ||
           LOG_FAILURE("refused %s: the raw port has %d connections", peer->name, MAX_CONNECTIONS);
}

static void accept_connections(struct raw_port *port, int listener)
{
    struct peer peer;

    for (int i = 0; i < MAX_CONNECTIONS && !is_catching_up(port); i++) {
        int fd = network_accept(listener, port->server->flags.networks, &peer);

        if (fd < 0)
            return;
        if (!may_enter(port, &peer)) {
            network_refuse(fd);
            continue;
        }

        struct connection *connection = g_new0(struct connection, 1);

        raw_client_open(&connection->client, port->server, fd, true, peer.name);
        connection->accepted_at = clock_ms();
        g_queue_push_tail(&port->connections, connection);
    }
}

bool raw_port_prepare(const struct raw_port *port, GArray *fds)
{
    bool needs_clock = false;

    if (!is_catching_up(port))
        network_poll_listeners(port->listeners, fds);
    for (const GList *link = port->connections.head; link; link = link->next) {
        const struct connection *connection = link->data;
        struct pollfd fd = raw_client_poll(&connection->client);

        if (connection->has_turn)
            g_array_append_val(fds, fd);
        needs_clock |= !connection->has_turn || raw_client_needs_clock(&connection->client);
    }
    return needs_clock;
}

void raw_port_serve(struct raw_port *port)
{
    if (is_full(port))
        serve_connections(port);
    for (unsigned i = 0; i < port->listeners->len; i++)
        accept_connections(port, g_array_index(port->listeners, int, i));
    serve_connections(port);
}

static bool has_job_arriving(const struct raw_port *port)
{
    for (const GList *link = port->connections.head; link; link = link->next) {
        const struct connection *connection = link->data;

        if (!connection->has_turn || raw_client_is_sending(&connection->client))
            return true;
    }
    return false;
}

void raw_port_close(struct raw_port *port)
{
    gint64 deadline = clock_ms() + CLOSING_MS;

    for (bool more = true; more && clock_ms() < deadline;) {
        g_autoptr(GArray) fds = g_array_new(false, false, sizeof(struct pollfd));

        raw_port_serve(port);
        raw_port_prepare(port, fds);
        more = poll((void *)fds->data, fds->len, has_job_arriving(port) ? 10 : 0) > 0 ||
               has_job_arriving(port);
    }
    while (port->connections.head)
        end_connection(port, port->connections.head, false);
}
