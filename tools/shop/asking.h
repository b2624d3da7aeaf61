/* A command job whose replies come back to this program. */
#ifndef TOOLS_SHOP_ASKING_H
#define TOOLS_SHOP_ASKING_H

#include "cupsjob/reply_socket.h"
#include "tools/command_job.h"

/* Opens the socket, and returns `command` with the socket's three arguments, to be freed.
 * NULL after an error. */
char *asking_begin(struct reply_socket *socket, const char *command);

/* As command_job_run(). Then it closes the socket, whose replies stay readable. */
bool asking_run(struct reply_socket *socket, struct shop_queue *queue,
                struct command_job *command_job);

#endif
