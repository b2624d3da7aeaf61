/* What actions share, and those that are one printer command each. */
#include "filter/command/action.h"

#include <glib.h>

#include "cupsjob/command_names.h"
#include "cupsjob/message.h"
#include "cupsjob/reply_socket.h"
#include "escpos/command.h"
#include "escpos/flash.h"
#include "filter/output.h"

enum { OWNER, NAME, SECRET };

bool action_number(const char *text, const char *what, unsigned least, unsigned most,
                   unsigned *number)
{
    guint64 value;

    if (!g_ascii_string_to_unsigned(text, 10, least, most, &value, NULL))
        return FAIL("The %s must be from %u to %u, not \"%.40s\"", what, least, most, text);
    *number = value;
    return true;
}

/* The printer is asked only while someone waits, so an old job that is restarted does nothing. */
bool action_connect(struct action *action, const char *command)
{
    unsigned owner;

    if (!action_number(action->arguments[OWNER], "user ID", 0, G_MAXUINT, &owner))
        return false;
    if (reply_socket_is_word(action->arguments[NAME]) &&
        reply_socket_is_word(action->arguments[SECRET]))
        action->user = reply_socket_connect(action->arguments[NAME], owner);
    return action->user >= 0 ||
           FAIL("Nobody is waiting for the reply. Run 'escposctl %s' on the computer that has the "
                "queue.",
                command);
}

bool action_tell_user(struct action *action, unsigned topic, const struct reply *reply)
{
    return reply_socket_send(action->user, action->arguments[SECRET], topic, reply) ||
           FAIL("Nobody is waiting for the reply any more.");
}

static struct escpos_reply_shape shape_of_last_reply(const struct action *action)
{
    const struct settings *settings = &action->job->settings;
    const struct escpos_buffer *commands = &action->commands;
    struct escpos_command last = {0};

    for (size_t done = 0; done < commands->size; done += last.length)
        escpos_parse(settings->model, settings->head, commands->data + done, commands->size - done,
                     &last);
    return escpos_reply_shape(settings->model, &last);
}

struct reply action_ask(struct action *action, unsigned seconds)
{
    struct escpos_reply_shape shape = shape_of_last_reply(action);

    back_channel_discard();
    if (job_cancelled() || back_channel_has_ended()) {
        action->commands.size = 0;
        return (struct reply){0};
    }
    return output_send(&action->commands) && back_channel_drain()
               ? back_channel_read_to(shape, seconds)
               : (struct reply){0};
}

bool action_unanswered(const char *sentence)
{
    return job_cancelled() || back_channel_has_ended() || FAIL("%s", sentence);
}

static bool prepare_drawer(struct action *action)
{
    unsigned drawer;

    if (!action_number(action->arguments[0], "drawer", 1, 2, &drawer))
        return false;
    escpos_open_drawer(&action->commands, drawer);
    return true;
}

static bool prepare_paper(struct action *action)
{
    static const struct {
        const char *name;
        enum escpos_paper paper;
    } papers[] = {
        {"mono", ESCPOS_PAPER_MONO}, {"red", ESCPOS_PAPER_RED}, {"blue", ESCPOS_PAPER_BLUE}};

    for (size_t i = 0; i < G_N_ELEMENTS(papers); i++)
        if (g_ascii_strcasecmp(action->arguments[0], papers[i].name) == 0) {
            escpos_set_paper(&action->commands, papers[i].paper);
            return true;
        }
    return FAIL("The paper must be mono, red or blue, not \"%.40s\"", action->arguments[0]);
}

static bool prepare_erase(struct action *action)
{
    escpos_erase_logos(&action->commands);
    return true;
}

const struct action_kind action_drawer = {COMMAND_DRAWER, "1|2", 1, .prepare = prepare_drawer};

const struct action_kind action_paper = {COMMAND_PAPER, "mono|red|blue", 1, ESCPOS_HAS_TWO_COLORS,
                                         .prepare = prepare_paper};

const struct action_kind action_erase = {COMMAND_ERASE, "", 0, ESCPOS_HAS_LOGOS,
                                         .prepare = prepare_erase};
