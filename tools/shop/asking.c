#include "tools/shop/asking.h"

#include <errno.h>
#include <unistd.h>

#include "tools/cli.h"

char *asking_begin(struct reply_socket *socket, const char *command)
{
    if (reply_socket_open(socket))
        return g_strdup_printf("%s %u %s %s", command, geteuid(), socket->name, socket->secret);
    cli_error("cannot make a socket for the reply: %s", strerror(errno));
    return NULL;
}

bool asking_run(struct reply_socket *socket, struct shop_queue *queue,
                struct command_job *command_job)
{
    bool done = command_job_run(queue, command_job);

    reply_socket_close(socket);
    return done;
}
