/* The printer's identity and counters. The replies cannot be told from status bytes, nor always
 * from each other, so each is awaited before the next is asked for. */
#include "escpos/info.h"
#include "cupsjob/command_names.h"
#include "cupsjob/reply_socket.h"
#include "filter/command/action.h"

/* A printer that ignores its first queries will ignore the rest, at some seconds each. */
enum { MAX_UNANSWERED_AT_START = 5 };

_Static_assert((int)ESCPOS_INFO_COUNT <= (int)REPLY_SOCKET_TOPICS, "each item is a topic");

static bool prepare(struct action *action)
{
    return action_connect(action, "info");
}

static bool run(struct action *action)
{
    unsigned unanswered = 0;
    bool answers = false;

    for (int item = 0;
         item < ESCPOS_INFO_COUNT && (answers || unanswered < MAX_UNANSWERED_AT_START); item++) {
        if (!escpos_ask_info(&action->commands, action->job->settings.model, item))
            continue;

        struct reply reply = action_ask(action, ACTION_REPLY_SECONDS);

        if (job_cancelled() || !action_tell_user(action, item, &reply))
            return false;
        answers |= reply.size > 0;
        unanswered += reply.size == 0;
    }
    return true;
}

const struct action_kind action_info = {COMMAND_INFO,       ACTION_SOCKET_USAGE, 3,
                                        .prepare = prepare, .run = run,          .asks = true};
