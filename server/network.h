/* Addresses and listening sockets. */
#ifndef SERVER_NETWORK_H
#define SERVER_NETWORK_H

#include <arpa/inet.h>
#include <glib.h>
#include <stdbool.h>

/* An address, or with fewer `bits` a network. IPv4 is held in its mapped form. */
struct address {
    struct in6_addr bytes;
    unsigned bits;
};

/* Takes an IPv4 or IPv6 address, with /BITS if `is_network`. */
bool address_parse(const char *text, bool is_network, struct address *address);

bool address_is_within(const struct address *address, const struct address *network);

bool address_is_loopback(const struct address *address);

void address_format(const struct address *address, char text[INET6_ADDRSTRLEN]);

/* A non-blocking socket, or -1 with errno set. A `*port` of 0 becomes the one that was chosen. */
int network_listen(const struct address *address, int *port);

/* Adds a struct pollfd to `fds` for each int in `listeners`. */
void network_poll_listeners(const GArray *listeners, GArray *fds);

struct peer {
    struct sockaddr_storage socket_address;
    socklen_t socket_address_size;
    struct address address;
    char name[INET6_ADDRSTRLEN];
};

/* The next waiting connection, non-blocking, or -1. Those from outside `networks`, a GArray of
 * struct address that may be empty for all, are refused and logged. */
int network_accept(int listener, const GArray *networks, struct peer *peer);

/* The address at the other end of a connection. */
void network_name_peer(int fd, char name[INET6_ADDRSTRLEN]);

/* Closes with a reset, so that the client sees an error and not a normal end. */
void network_refuse(int fd);

#endif
