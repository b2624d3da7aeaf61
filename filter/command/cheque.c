/* Reading a cheque. Nothing that the printer sends here may be put in a message. */
#include <limits.h>

#include "cupsjob/cheque_socket.h"
#include "cupsjob/command_names.h"
#include "cupsjob/message.h"
#include "filter/command/action.h"

enum { OWNER, NAME, SECRET };

/* A cheque is read only while someone waits for it, so an old job that is restarted reads none. */
static bool prepare(struct action *action)
{
    unsigned owner;

    if (!action_number(action->arguments[OWNER], "user ID", 0, UINT_MAX, &owner))
        return false;
    if (cheque_socket_is_word(action->arguments[NAME]) &&
        cheque_socket_is_word(action->arguments[SECRET]))
        action->cheque_socket = cheque_socket_connect(action->arguments[NAME], owner);
    if (action->cheque_socket < 0)
        return FAIL("Nobody is waiting for the cheque. Run 'escposctl micr' on the computer that "
                    "has the queue.");
    escpos_read_cheque(&action->commands, action->job->settings.model);
    return true;
}

static bool hear(struct action *action)
{
    struct reply reply = back_channel_read(ESCPOS_MAX_CHEQUE_REPLY, COMMAND_MAX_WAIT_SECONDS);

    if (reply.size == 0 || job_cancelled())
        return true;
    return cheque_socket_send(action->cheque_socket, action->arguments[SECRET], &reply) ||
           FAIL("Nobody is waiting for the cheque any more.");
}

const struct action_kind action_cheque = {COMMAND_CHEQUE, "USER-ID NAME SECRET", 3, ESCPOS_HAS_MICR,
                                          prepare,        .hear = hear};
