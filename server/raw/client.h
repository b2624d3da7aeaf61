/* One till on the raw port or the pty: its bytes become jobs, and its queries are answered. */
#ifndef SERVER_RAW_CLIENT_H
#define SERVER_RAW_CLIENT_H

#include <poll.h>

#include "server/raw/answers.h"
#include "server/raw/splitter.h"

struct raw_client {
    struct server *server;
    int fd; /* non-blocking; the caller closes it */
    bool is_socket;
    char *name;
    GByteArray *opening; /* a socket's first bytes, until they are known not to be a browser's */
    struct splitter *splitter;
    struct answers answers;
    bool blocked;   /* by the limit on waiting jobs or queries */
    bool at_end;    /* of its input */
    bool has_input; /* the last call read something */
    gint64 job_began_at, job_grew_at, heard_at;
};

enum client_state {
    CLIENT_OPEN,
    CLIENT_FINISHED, /* it has closed its end; a socket has had its answers too */
    CLIENT_REFUSED,  /* which has been logged */
};

void raw_client_open(struct raw_client *client, struct server *server, int fd, bool is_socket,
                     const char *name);

/* Makes a job of what is held. */
void raw_client_close(struct raw_client *client);

/* Reads, writes and ends jobs as far as it can without waiting. */
enum client_state raw_client_serve(struct raw_client *client);

/* What to poll for. */
struct pollfd raw_client_poll(const struct raw_client *client);

/* True if it must be served soon even if nothing arrives. */
bool raw_client_needs_clock(const struct raw_client *client);

/* True while more of its jobs may be on their way. */
bool raw_client_is_sending(const struct raw_client *client);

/* Makes a job of the whole lines that are held. */
void raw_client_pause(struct raw_client *client);

/* Drops the job that is arriving. */
void raw_client_drop_job(struct raw_client *client);

#endif
