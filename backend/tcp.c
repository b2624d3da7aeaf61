/* The TCP transport. */
#include "backend/transport.h"

#include <errno.h>
#include <linux/sockios.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum {
    CONNECT_MS = 3000,
    MAX_UNSENT = 1024, /* left alone, the kernel would take a whole job beyond recall */
    ACKNOWLEDGEMENT_MS = 10,
    KEEPALIVE_SECONDS = 5,
};

struct tcp {
    int fd;
};

static int socket_of(const struct link *link)
{
    return ((const struct tcp *)link->state)->fd;
}

static void set_option(int fd, int level, int name, int value)
{
    setsockopt(fd, level, name, &value, sizeof value);
}

static size_t queue_length(const struct link *link, unsigned long request)
{
    int length = 0;

    ioctl(socket_of(link), request, &length);
    return (size_t)length;
}

/* Returns 0 or an errno value. */
static int connect_to(int fd, const struct addrinfo *address)
{
    struct pollfd connected = {.fd = fd, .events = POLLOUT};
    int error = 0;

    if (connect(fd, address->ai_addr, address->ai_addrlen) != 0 && errno != EINPROGRESS)
        return errno;
    if (poll(&connected, 1, CONNECT_MS) != 1)
        return ETIMEDOUT;
    getsockopt(fd, SOL_SOCKET, SO_ERROR, &error, &(socklen_t){sizeof error});
    return error;
}

static int connect_to_any(struct tcp *tcp, const struct addrinfo *address)
{
    int error = EADDRNOTAVAIL;

    for (; address && error; address = address->ai_next) {
        if (tcp->fd >= 0)
            close(tcp->fd);
        tcp->fd = socket(address->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
        error = tcp->fd < 0 ? errno : connect_to(tcp->fd, address);
    }
    return error;
}

static enum link_result tcp_open(struct link *link, const struct uri *uri)
{
    const struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    struct tcp *tcp = link->state;
    struct addrinfo *addresses;
    char port[sizeof "65535"];

    tcp->fd = -1;
    snprintf(port, sizeof port, "%u", uri->tcp.port);

    int error = getaddrinfo(uri->tcp.host, port, &hints, &addresses);

    if (error)
        return link_fail(link, LINK_ABSENT, "Cannot find the host %s (%s).", uri->tcp.host,
                         gai_strerror(error));
    error = connect_to_any(tcp, addresses);
    freeaddrinfo(addresses);
    if (error)
        return link_fail(link, LINK_ABSENT,
                         "Cannot reach the %s (%s). Check that it is switched on and connected.",
                         link->name, strerror(error));
    set_option(tcp->fd, IPPROTO_TCP, TCP_NODELAY, 1);
    set_option(tcp->fd, IPPROTO_TCP, TCP_NOTSENT_LOWAT, MAX_UNSENT);
    set_option(tcp->fd, SOL_SOCKET, SO_KEEPALIVE, 1);
    set_option(tcp->fd, IPPROTO_TCP, TCP_KEEPIDLE, KEEPALIVE_SECONDS);
    set_option(tcp->fd, IPPROTO_TCP, TCP_KEEPINTVL, KEEPALIVE_SECONDS);
    return LINK_OK;
}

static enum link_result tcp_write(struct link *link, const uint8_t *data, size_t size,
                                  size_t *taken)
{
    if (queue_length(link, SIOCOUTQNSD) >= MAX_UNSENT)
        return LINK_OK;
    return link_count(link, send(socket_of(link), data, size, MSG_NOSIGNAL), taken);
}

static enum link_result tcp_read(struct link *link, uint8_t *data, size_t size, size_t *count)
{
    ssize_t returned = recv(socket_of(link), data, size, 0);

    link->closed_by_printer = returned == 0;
    return link_count(link, returned, count);
}

static size_t tcp_queued(struct link *link)
{
    return queue_length(link, SIOCOUTQ);
}

static size_t tcp_watch(struct link *link, bool writing, struct pollfd *fds, int *timeout_ms)
{
    fds[0] = (struct pollfd){.fd = socket_of(link), .events = POLLIN | (writing ? POLLOUT : 0)};
    if (!writing && tcp_queued(link))
        link_wake_within(timeout_ms, ACKNOWLEDGEMENT_MS);
    return 1;
}

static void tcp_hang_up(struct link *link)
{
    shutdown(socket_of(link), SHUT_WR);
}

static void tcp_close(struct link *link)
{
    const struct linger discard = {.l_onoff = 1};
    int fd = socket_of(link);

    if (fd < 0)
        return;
    /* Left to the kernel, these bytes could arrive in the middle of the next job. */
    if (queue_length(link, SIOCOUTQNSD))
        setsockopt(fd, SOL_SOCKET, SO_LINGER, &discard, sizeof discard);
    close(fd);
}

const struct link_ops link_tcp = {
    .state_size = sizeof(struct tcp),
    .open = tcp_open,
    .write = tcp_write,
    .read = tcp_read,
    .queued = tcp_queued,
    .watch = tcp_watch,
    .hang_up = tcp_hang_up,
    .close = tcp_close,
};
