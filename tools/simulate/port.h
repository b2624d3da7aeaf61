/* The simulator's end of the cable: a loopback port, a pty, or a character device. */
#ifndef TOOLS_SIMULATE_PORT_H
#define TOOLS_SIMULATE_PORT_H

#include <netinet/in.h>
#include <stdbool.h>
#include <stdio.h>

enum port_kind { PORT_NONE, PORT_TCP, PORT_PTY, PORT_DEVICE };

/* Zero it, and set `kind` and `path`, or call port_set_address(). */
struct port {
    enum port_kind kind;
    const char *path; /* of the device, or of the link to make to the pty */
    struct sockaddr_in address;
    int listener;
    int slave; /* held open, so that the pty outlives each client */
    int fd;    /* the conversation, or -1 */
    bool plugged;
    bool host_finished; /* it sends no more, but may still be listening */
};

/* Takes "[ADDRESS:]PORT". False unless that is a port on a loopback address. */
bool port_set_address(struct port *port, const char *text);

/* These two return false after an error. Close the port even then. */
bool port_open(struct port *port);
bool port_plug(struct port *port, bool in);

void port_close(struct port *port);

/* Writes the escpos: URI that reaches this port, and a newline. */
void port_write_uri(const struct port *port, FILE *out);

/* The descriptor to watch for a new host, or -1 while there is no room for one. */
int port_listener(const struct port *port);

void port_accept(struct port *port);

/* Ends a TCP conversation. */
void port_hang_up(struct port *port);

/* False if the host has set a pty to another baud rate. */
bool port_is_at_rate(const struct port *port, unsigned baud);

/* Neither blocks. Each returns how many bytes it dealt with. */
size_t port_read(struct port *port, uint8_t *bytes, size_t size);
size_t port_write(struct port *port, const uint8_t *bytes, size_t size);

#endif
