#include "server/http/port.h"

#include "server/clock.h"
#include "server/http/clients.h"
#include "server/http/exchange.h"
#include "server/limits.h"
#include "server/log.h"

/* Connections beyond MAX_CONNECTIONS are told why they are refused; beyond this, they are not. */
enum { MAX_WITH_SURPLUS = 4 * MAX_CONNECTIONS };
enum { STARTING_MS = 1000, LAST_REPLY_MS = 100 };

struct http_port {
    struct server *server;
    const GArray *listeners;
    struct MHD_Daemon *daemon;
    struct http_clients clients;
    char *certificate, *key;
    gint64 accepted_at;
    atomic_bool started;
};

/* Later messages are about single clients, such as each browser that distrusts the certificate. */
G_GNUC_PRINTF(2, 0)
static void log_while_starting(void *port, const char *format, va_list arguments)
{
    g_autofree char *text = g_strdup_vprintf(format, arguments);

    if (!((struct http_port *)port)->started)
        log_line("%s", text);
}

static void note_connection(void *context, struct MHD_Connection *connection, void **client,
                            enum MHD_ConnectionNotificationCode event)
{
    struct http_port *port = context;

    if (event == MHD_CONNECTION_NOTIFY_STARTED)
        *client = http_client_add(
            &port->clients,
            MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd);
    else
        http_client_remove(*client);
}

static bool read_pem(const char *path, char **text)
{
    g_autoptr(GError) error = NULL;

    return g_file_get_contents(path, text, NULL, &error) || LOG_FAILURE("%s", error->message);
}

static bool start_daemon(struct http_port *port)
{
    const struct flags *flags = &port->server->flags;
    struct MHD_OptionItem tls[] = {
        {flags->certificate ? MHD_OPTION_HTTPS_MEM_CERT : MHD_OPTION_END, 0, port->certificate},
        {MHD_OPTION_HTTPS_MEM_KEY, 0, port->key},
        {MHD_OPTION_HTTPS_PRIORITIES, 0, (char *)"NORMAL:-VERS-TLS1.0:-VERS-TLS1.1"},
        {MHD_OPTION_END, 0, NULL},
    };

    /* clang-format off */
    port->daemon = MHD_start_daemon(
        MHD_USE_THREAD_PER_CONNECTION | MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_ITC |
            MHD_USE_NO_LISTEN_SOCKET | MHD_USE_ERROR_LOG | (flags->certificate ? MHD_USE_TLS : 0),
        0, NULL, NULL, exchange_advance, port->server,
        MHD_OPTION_EXTERNAL_LOGGER, log_while_starting, port,
        MHD_OPTION_NOTIFY_CONNECTION, note_connection, port,
        MHD_OPTION_NOTIFY_COMPLETED, exchange_end, NULL,
        MHD_OPTION_CONNECTION_LIMIT, (unsigned)MAX_WITH_SURPLUS,
        MHD_OPTION_ARRAY, tls,
        MHD_OPTION_END);
    /* clang-format on */
    port->started = true;
    if (!port->daemon && flags->certificate)
        return LOG_FAILURE("cannot use %s and %s; are they a PEM certificate and its plain key?",
                           flags->certificate, flags->key);
    return port->daemon || LOG_FAILURE("cannot start the HTTP service");
}

struct http_port *http_port_open(struct server *server, const GArray *listeners)
{
    const struct flags *flags = &server->flags;
    struct http_port *port = g_new0(struct http_port, 1);

    port->server = server;
    port->listeners = listeners;
    port->clients.patience_ms = 1000L * flags->client_timeout;
    if ((!flags->certificate ||
         (read_pem(flags->certificate, &port->certificate) && read_pem(flags->key, &port->key))) &&
        start_daemon(port))
        return port;
    http_port_close(port);
    return NULL;
}

/* A connection is counted only once libmicrohttpd's own thread has started it. */
bool http_port_prepare(struct http_port *port, GArray *fds)
{
    network_poll_listeners(port->listeners, fds);
    return http_clients_count(&port->clients, false) ||
           clock_ms() - port->accepted_at < STARTING_MS;
}

void http_port_serve(struct http_port *port)
{
    struct peer peer;

    for (unsigned i = 0; i < port->listeners->len; i++) {
        int fd = network_accept(g_array_index(port->listeners, int, i),
                                port->server->flags.networks, &peer);

        if (fd < 0)
            continue;
        port->accepted_at = clock_ms();
        if (MHD_add_connection(port->daemon, fd, (struct sockaddr *)&peer.socket_address,
                               peer.socket_address_size) != MHD_YES)
            log_line("refused %s: the HTTP port has too many connections", peer.name);
    }
    http_clients_expire(&port->clients);
}

void http_port_close(struct http_port *port)
{
    while (http_clients_count(&port->clients, true))
        g_usleep(LAST_REPLY_MS * G_TIME_SPAN_MILLISECOND);
    if (http_clients_count(&port->clients, false))
        g_usleep(LAST_REPLY_MS * G_TIME_SPAN_MILLISECOND);
    if (port->daemon)
        MHD_stop_daemon(port->daemon);
    g_free(port->certificate);
    g_free(port->key);
    g_free(port);
}
