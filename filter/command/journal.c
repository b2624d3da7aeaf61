/* The electronic journal. */
#include "escpos/journal.h"

#include <glib.h>

#include "cupsjob/command_names.h"
#include "cupsjob/message.h"
#include "escpos/command.h"
#include "filter/command/action.h"
#include "filter/output.h"

enum { ERASE_SECONDS = 60, CUT_MARGIN_ROWS = 16 };

static struct reply ask_size(struct action *action)
{
    escpos_ask_journal_size(&action->commands);
    return action_ask(action, ACTION_REPLY_SECONDS);
}

static bool switch_on(struct action *action)
{
    escpos_switch_journal(&action->commands, true);
    return output_send(&action->commands);
}

static bool switch_off(struct action *action)
{
    escpos_switch_journal(&action->commands, false);
    return output_send(&action->commands);
}

static bool print(struct action *action)
{
    struct escpos_journal_size size;

    escpos_flush_journal(&action->commands);

    struct reply reply = ask_size(action);

    if (escpos_decode_journal_size(reply.bytes, reply.size, &size) && size.used == 0) {
        message_warning("The journal is empty, so no paper was used.");
        return true;
    }
    escpos_reset(&action->commands);
    escpos_print_journal(&action->commands);
    if (action->job->settings.cut != CUT_NEVER)
        escpos_cut(&action->commands, CUT_MARGIN_ROWS);
    escpos_reset(&action->commands);
    return !job_cancelled() && output_send(&action->commands);
}

static bool erase(struct action *action)
{
    escpos_erase_journal(&action->commands);
    if (action_ask(action, ERASE_SECONDS).size == 0 && !job_cancelled() &&
        !back_channel_has_ended())
        message_warning("The printer has not said that the journal is erased.");
    return true;
}

static const struct verb {
    const char *name;
    bool (*run)(struct action *action);
} verbs[] = {{"on", switch_on}, {"off", switch_off}, {"print", print}, {"erase", erase}};

static const struct verb *verb_of(const struct action *action)
{
    for (size_t i = 0; i < G_N_ELEMENTS(verbs); i++)
        if (g_ascii_strcasecmp(action->arguments[0], verbs[i].name) == 0)
            return &verbs[i];
    return NULL;
}

static bool check_verb(struct action *action)
{
    return verb_of(action) || FAIL("%s takes on, off, print or erase, not \"%.40s\"",
                                   COMMAND_JOURNAL, action->arguments[0]);
}

static bool run_verb(struct action *action)
{
    return verb_of(action)->run(action);
}

static bool connect_to_user(struct action *action)
{
    return action_connect(action, "journal");
}

static bool report(struct action *action)
{
    escpos_ask_journal_status(&action->commands);

    struct reply status = action_ask(action, ACTION_REPLY_SECONDS);
    struct reply size = ask_size(action);

    return !job_cancelled() && action_tell_user(action, JOURNAL_TOPIC_STATUS, &status) &&
           action_tell_user(action, JOURNAL_TOPIC_SIZE, &size);
}

const struct action_kind action_journal = {COMMAND_JOURNAL,    "on|off|print|erase", 1,
                                           ESCPOS_HAS_JOURNAL, check_verb,           run_verb,
                                           .asks = true};

const struct action_kind action_journal_status = {COMMAND_JOURNAL_STATUS,
                                                  ACTION_SOCKET_USAGE,
                                                  3,
                                                  ESCPOS_HAS_JOURNAL,
                                                  connect_to_user,
                                                  report,
                                                  .asks = true};
