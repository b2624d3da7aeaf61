/* How the printer's replies get from the filter to the user who asked for them. All else that a
 * filter can say is logged or kept with the job, which a cheque's code line must never be, so they
 * go through a socket that is not a file.
 *
 * Anyone on the computer can see that socket's name. So the filter checks whose it is, and the
 * user checks for a secret that only the job holds. */
#ifndef CUPSJOB_REPLY_SOCKET_H
#define CUPSJOB_REPLY_SOCKET_H

#include <stdbool.h>
#include <sys/types.h>

#include "cupsjob/back_channel.h"

enum {
    REPLY_SOCKET_WORD_LENGTH = 32, /* hexadecimal digits */
    REPLY_SOCKET_TOPICS = 32,      /* each command numbers its replies from 0 */
    REPLY_SOCKET_CALLERS = 16,
};

struct reply_socket {
    char name[REPLY_SOCKET_WORD_LENGTH + 1];
    char secret[REPLY_SOCKET_WORD_LENGTH + 1];
    struct reply replies[REPLY_SOCKET_TOPICS]; /* the latest on each topic; empty if none came */
    int listener;
    int callers[REPLY_SOCKET_CALLERS]; /* a job that is tried again calls again */
    size_t caller_count;
};

/* For the user. False, with errno set, on failure. */
bool reply_socket_open(struct reply_socket *reply_socket);

/* Takes the replies that have been sent so far. Never waits. */
void reply_socket_collect(struct reply_socket *reply_socket);

/* Collects once more. The replies stay readable. */
void reply_socket_close(struct reply_socket *reply_socket);

/* For the filter. True if `text` could be a name or a secret. */
bool reply_socket_is_word(const char *text);

/* A connection to `owner`'s socket of that name; or -1 if there is none. */
int reply_socket_connect(const char *name, uid_t owner);

/* False if the user has gone. */
bool reply_socket_send(int connection, const char *secret, unsigned topic,
                       const struct reply *reply);

#endif
