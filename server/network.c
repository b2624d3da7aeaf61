#include "server/network.h"

#include <errno.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <unistd.h>

#include "server/log.h"

enum { ALL_BITS = 128, IPV4_BITS = 32, IPV4_OFFSET = 12, MOST_REFUSALS_AT_ONCE = 64 };

static struct address from_ipv4(struct in_addr ipv4)
{
    struct address address = {.bytes.s6_addr = {[10] = 0xff, 0xff}, .bits = ALL_BITS};

    memcpy(address.bytes.s6_addr + IPV4_OFFSET, &ipv4, sizeof ipv4);
    return address;
}

static bool is_ipv4(const struct address *address)
{
    return IN6_IS_ADDR_V4MAPPED(&address->bytes);
}

bool address_parse(const char *text, bool is_network, struct address *address)
{
    g_auto(GStrv) parts = g_strsplit(text, "/", 2);
    struct in_addr ipv4;
    guint64 bits;

    *address = (struct address){.bits = ALL_BITS};
    if (!parts[0])
        return false;
    if (inet_pton(AF_INET, parts[0], &ipv4) == 1)
        *address = from_ipv4(ipv4);
    else if (inet_pton(AF_INET6, parts[0], &address->bytes) != 1)
        return false;
    if (!parts[1])
        return true;

    unsigned most = strchr(parts[0], ':') ? ALL_BITS : IPV4_BITS;

    if (!is_network || !g_ascii_string_to_unsigned(parts[1], 10, 0, most, &bits, NULL))
        return false;
    address->bits = ALL_BITS - most + bits;
    return true;
}

bool address_is_within(const struct address *address, const struct address *network)
{
    for (unsigned bit = 0; bit < network->bits; bit++)
        if ((address->bytes.s6_addr[bit / 8] ^ network->bytes.s6_addr[bit / 8]) & (0x80 >> bit % 8))
            return false;
    return true;
}

bool address_is_loopback(const struct address *address)
{
    return is_ipv4(address) ? address->bytes.s6_addr[IPV4_OFFSET] == IN_LOOPBACKNET
                            : IN6_IS_ADDR_LOOPBACK(&address->bytes);
}

void address_format(const struct address *address, char text[INET6_ADDRSTRLEN])
{
    if (is_ipv4(address))
        inet_ntop(AF_INET, address->bytes.s6_addr + IPV4_OFFSET, text, INET6_ADDRSTRLEN);
    else
        inet_ntop(AF_INET6, &address->bytes, text, INET6_ADDRSTRLEN);
}

static void switch_on(int fd, int level, int option)
{
    setsockopt(fd, level, option, &(int){1}, sizeof(int));
}

int network_listen(const struct address *address, int *port)
{
    struct sockaddr_in ipv4 = {AF_INET, .sin_port = htons(*port)};
    struct sockaddr_in6 ipv6 = {AF_INET6, htons(*port), .sin6_addr = address->bytes};
    struct sockaddr *name = is_ipv4(address) ? (struct sockaddr *)&ipv4 : (struct sockaddr *)&ipv6;
    socklen_t size = is_ipv4(address) ? sizeof ipv4 : sizeof ipv6;
    int fd = socket(name->sa_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);

    if (fd < 0)
        return -1;
    memcpy(&ipv4.sin_addr, address->bytes.s6_addr + IPV4_OFFSET, sizeof ipv4.sin_addr);
    switch_on(fd, SOL_SOCKET, SO_REUSEADDR);
    if (!is_ipv4(address))
        switch_on(fd, IPPROTO_IPV6, IPV6_V6ONLY);
    if (bind(fd, name, size) != 0 || listen(fd, SOMAXCONN) != 0 ||
        getsockname(fd, name, &size) != 0) {
        int error = errno;

        close(fd);
        errno = error;
        return -1;
    }
    *port = ntohs(is_ipv4(address) ? ipv4.sin_port : ipv6.sin6_port);
    return fd;
}

void network_poll_listeners(const GArray *listeners, GArray *fds)
{
    for (unsigned i = 0; i < listeners->len; i++) {
        struct pollfd listener = {g_array_index(listeners, int, i), .events = POLLIN};

        g_array_append_val(fds, listener);
    }
}

static void name_peer(struct peer *peer)
{
    const struct sockaddr_in *ipv4 = (const void *)&peer->socket_address;
    const struct sockaddr_in6 *ipv6 = (const void *)&peer->socket_address;

    peer->address = peer->socket_address.ss_family == AF_INET
                        ? from_ipv4(ipv4->sin_addr)
                        : (struct address){ipv6->sin6_addr, ALL_BITS};
    address_format(&peer->address, peer->name);
}

void network_name_peer(int fd, char name[INET6_ADDRSTRLEN])
{
    struct peer peer = {.socket_address_size = sizeof peer.socket_address};

    getpeername(fd, (struct sockaddr *)&peer.socket_address, &peer.socket_address_size);
    name_peer(&peer);
    g_strlcpy(name, peer.name, INET6_ADDRSTRLEN);
}

static bool is_allowed(const struct address *address, const GArray *networks)
{
    for (unsigned i = 0; i < networks->len; i++)
        if (address_is_within(address, &g_array_index(networks, struct address, i)))
            return true;
    return networks->len == 0;
}

int network_accept(int listener, const GArray *networks, struct peer *peer)
{
    for (int refusals = 0; refusals < MOST_REFUSALS_AT_ONCE; refusals++) {
        *peer = (struct peer){.socket_address_size = sizeof peer->socket_address};

        int fd = accept4(listener, (struct sockaddr *)&peer->socket_address,
                         &peer->socket_address_size, SOCK_NONBLOCK | SOCK_CLOEXEC);

        if (fd < 0)
            break;
        name_peer(peer);
        if (is_allowed(&peer->address, networks)) {
            switch_on(fd, IPPROTO_TCP, TCP_NODELAY);
            switch_on(fd, SOL_SOCKET, SO_KEEPALIVE);
            return fd;
        }
        log_line("refused %s; --allow-from %s would allow it", peer->name, peer->name);
        network_refuse(fd);
    }
    return -1;
}

void network_refuse(int fd)
{
    setsockopt(fd, SOL_SOCKET, SO_LINGER, &(struct linger){.l_onoff = 1}, sizeof(struct linger));
    close(fd);
}
