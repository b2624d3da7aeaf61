/* The raw port as a serial device. The main thread serves it. */
#ifndef SERVER_RAW_PTY_H
#define SERVER_RAW_PTY_H

#include "server/server.h"

struct pty;

/* Makes `path` a link to a new pty. NULL after a log line. */
struct pty *pty_open(struct server *server, const char *path);

/* Adds to `fds` what to poll for. True if the pty must be served soon in any case. */
bool pty_prepare(const struct pty *pty, GArray *fds);

void pty_serve(struct pty *pty);

/* Makes jobs of all that has arrived, and removes the link. */
void pty_close(struct pty *pty);

#endif
