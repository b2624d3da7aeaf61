/* escpos-server: makes a CUPS queue a network receipt printer. */
#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "server/http/port.h"
#include "server/log.h"
#include "server/network.h"
#include "server/raw/port.h"
#include "server/raw/pty.h"

enum { EXIT_USAGE = 2, TICK_MS = 50 };

struct ports {
    GArray *raw_listeners, *http_listeners; /* int */
    struct raw_port raw;
    struct pty *pty;        /* or NULL */
    struct http_port *http; /* or NULL */
};

static void close_listener(void *fd)
{
    close(*(int *)fd);
}

/* A computer may have no IPv6, so the default's second address may fail. */
static bool listen_on(const struct flags *flags, int *port, bool by_default, GArray *listeners)
{
    char text[INET6_ADDRSTRLEN];

    g_array_set_clear_func(listeners, close_listener);
    for (unsigned i = 0; *port != NO_PORT && i < flags->listen->len; i++) {
        const struct address *address = &g_array_index(flags->listen, struct address, i);
        int fd = network_listen(address, port), error = errno;

        address_format(address, text);
        if (fd >= 0)
            g_array_append_val(listeners, fd);
        else if (!by_default || i == 0)
            return LOG_FAILURE("cannot listen on %s port %d: %s", text, *port, g_strerror(error));
    }
    return true;
}

static bool open_listeners(struct flags *flags, struct ports *ports)
{
    bool by_default = flags->listen->len == 0;
    struct address loopback[2];

    if (by_default && address_parse("127.0.0.1", false, &loopback[0]) &&
        address_parse("::1", false, &loopback[1]))
        g_array_append_vals(flags->listen, loopback, G_N_ELEMENTS(loopback));
    return listen_on(flags, &flags->raw_port, by_default, ports->raw_listeners) &&
           listen_on(flags, &flags->http_port, by_default, ports->http_listeners);
}

static void announce(const struct flags *flags)
{
    char text[INET6_ADDRSTRLEN];

    address_format(&g_array_index(flags->listen, struct address, 0), text);

    g_autofree char *host = g_strdup_printf(strchr(text, ':') ? "[%s]" : "%s", text);

    if (flags->raw_port != NO_PORT)
        printf("raw: %s:%d\n", host, flags->raw_port);
    if (flags->http_port != NO_PORT)
        printf("http: %s://%s:%d/\n", flags->certificate ? "https" : "http", host,
               flags->http_port);
    if (flags->pty)
        printf("pty: %s\n", flags->pty);
    printf("Serving the queue \"%s\".\n", flags->queue);
    fflush(stdout);
}

static void serve_until_signal(struct ports *ports, int signal_fd, int wake_fd)
{
    g_autoptr(GArray) fds = g_array_new(false, false, sizeof(struct pollfd));
    const struct pollfd own[] = {{signal_fd, POLLIN, 0}, {wake_fd, POLLIN, 0}};
    eventfd_t count;

    do {
        g_array_append_vals(g_array_set_size(fds, 0), own, G_N_ELEMENTS(own));

        bool needs_clock = raw_port_prepare(&ports->raw, fds);

        needs_clock |= ports->pty && pty_prepare(ports->pty, fds);
        needs_clock |= ports->http && http_port_prepare(ports->http, fds);
        poll((void *)fds->data, fds->len, needs_clock ? TICK_MS : -1);
        eventfd_read(wake_fd, &count);
        raw_port_serve(&ports->raw);
        if (ports->pty)
            pty_serve(ports->pty);
        if (ports->http)
            http_port_serve(ports->http);
    } while (!g_array_index(fds, struct pollfd, 0).revents);
}

static bool serve(struct server *server, struct ports *ports, int signal_fd, int wake_fd)
{
    const struct flags *flags = &server->flags;
    bool opened = (!flags->pty || (ports->pty = pty_open(server, flags->pty))) &&
                  (flags->http_port == NO_PORT ||
                   (ports->http = http_port_open(server, ports->http_listeners)));

    ports->raw = (struct raw_port){server, .listeners = ports->raw_listeners};
    if (opened) {
        announce(flags);
        serve_until_signal(ports, signal_fd, wake_fd);
    }
    server->stopping = true;
    raw_port_close(&ports->raw);
    g_array_set_size(ports->raw_listeners, 0);
    g_array_set_size(ports->http_listeners, 0);
    if (ports->pty)
        pty_close(ports->pty);
    if (ports->http)
        http_port_close(ports->http);
    return opened;
}

/* Before any thread starts, so that all have the signals blocked. */
static int catch_signals(void)
{
    sigset_t signals;

    signal(SIGPIPE, SIG_IGN);
    sigemptyset(&signals);
    sigaddset(&signals, SIGTERM);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGHUP);
    sigprocmask(SIG_BLOCK, &signals, NULL);
    return signalfd(-1, &signals, SFD_CLOEXEC);
}

static bool run(struct server *server)
{
    struct flags *flags = &server->flags;
    g_autoptr(GArray) raw_listeners = g_array_new(false, false, sizeof(int));
    g_autoptr(GArray) http_listeners = g_array_new(false, false, sizeof(int));
    struct ports ports = {raw_listeners, .http_listeners = http_listeners};
    struct spool_folder folder = {0};
    int signal_fd = catch_signals(), wake_fd = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);

    if (signal_fd < 0 || wake_fd < 0)
        return LOG_FAILURE("cannot start: %s", g_strerror(errno));
    if (!queue_setup_open(&server->queue, flags->queue) || !open_listeners(flags, &ports))
        return false;
    if ((flags->raw_port != NO_PORT || flags->pty) &&
        !spool_folder_open(&folder, flags->spool, server->queue.name))
        return false;
    server->monitor = monitor_start(server->queue.name, wake_fd);
    server->spooler = spooler_start(&server->queue, &folder, server->monitor, wake_fd);

    bool served = serve(server, &ports, signal_fd, wake_fd);

    spooler_stop(server->spooler);
    monitor_stop(server->monitor);
    spool_folder_close(&folder);
    return served;
}

int main(int argc, char **argv)
{
    struct server server = {0};
    enum flags_result result = flags_read(&server.flags, argc, argv);
    int status = result == FLAGS_WRONG ? EXIT_USAGE : EXIT_SUCCESS;

    if (result == FLAGS_READ && !run(&server))
        status = EXIT_FAILURE;
    flags_free(&server.flags);
    return status;
}
