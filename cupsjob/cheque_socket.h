/* How a cheque's code line gets from the filter to the user who asked for it. All else that a
 * filter can say is logged or kept with the job, so it goes through a socket that is not a file.
 *
 * Anyone on the computer can see that socket's name. So the filter checks whose it is, and the
 * user checks for a secret that only the job holds. */
#ifndef CUPSJOB_CHEQUE_SOCKET_H
#define CUPSJOB_CHEQUE_SOCKET_H

#include <stdbool.h>
#include <sys/types.h>

#include "cupsjob/back_channel.h"

enum { CHEQUE_SOCKET_WORD_LENGTH = 32 }; /* hexadecimal digits */

struct cheque_socket {
    int socket;
    char name[CHEQUE_SOCKET_WORD_LENGTH + 1];
    char secret[CHEQUE_SOCKET_WORD_LENGTH + 1];
};

/* For the user. False, with errno set, on failure. */
bool cheque_socket_open(struct cheque_socket *cheque_socket);

/* Takes the reply that has been posted, if there is one, and closes the socket. Never waits. */
bool cheque_socket_collect(struct cheque_socket *cheque_socket, struct reply *reply);

/* For the filter. True if `text` could be a name or a secret. */
bool cheque_socket_is_word(const char *text);

/* A socket to `owner`'s socket of that name; or -1 if there is none. */
int cheque_socket_connect(const char *name, uid_t owner);

bool cheque_socket_send(int socket, const char *secret, const struct reply *reply);

#endif
