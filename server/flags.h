/* escpos-server's command line. */
#ifndef SERVER_FLAGS_H
#define SERVER_FLAGS_H

#include <glib.h>
#include <stdbool.h>

enum { NO_PORT = -1 };

struct flags {
    const char *queue;
    int raw_port, http_port; /* 0 lets the system choose */
    const char *pty;
    GArray *listen;     /* struct address; empty for loopback */
    GArray *networks;   /* struct address; empty for all */
    GPtrArray *origins; /* as browsers spell them, or "*" */
    GPtrArray *hosts;
    const char *certificate, *key;
    const char *spool;
    int max_jobs;
    int client_timeout; /* in seconds */
    bool accept_unconfirmed;
};

enum flags_result { FLAGS_READ, FLAGS_ANSWERED, FLAGS_WRONG };

/* Answers --help and --version, and explains a mistake. Free the flags whatever the result. */
enum flags_result flags_read(struct flags *flags, int argc, char **argv);

void flags_free(struct flags *flags);

#endif
