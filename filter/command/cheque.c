/* Reading a cheque, and printing on it in the same pass. Nothing of the code line may be put in a
 * message. */
#include "escpos/cheque.h"

#include <glib.h>

#include "cupsjob/command_names.h"
#include "cupsjob/message.h"
#include "escpos/code_line.h"
#include "escpos/command.h"
#include "escpos/info.h"
#include "filter/command/action.h"
#include "filter/command/cheque_side.h"
#include "filter/output.h"

enum { ENDORSEMENT, FACE };
enum { FIRST_SIDE_ARGUMENT = 3, MECHANISM_SECONDS = 60, SENSOR_POLL_MS = 200 };

static bool prepare_read(struct action *action)
{
    return action_connect(action, "micr");
}

static bool prepare_side(struct action *action, unsigned side, const char *name)
{
    char *base64 = action->arguments[FIRST_SIDE_ARGUMENT + side];
    gsize size = 0;

    if (strcmp(base64, COMMAND_NO_SIDE) == 0)
        return true;
    if (strlen(base64) > 1)
        g_base64_decode_inplace(base64, &size);
    return cheque_side_extract(&action->sides[side], name, &action->job->settings,
                               (const uint8_t *)base64, size);
}

static bool prepare_print(struct action *action)
{
    return prepare_side(action, ENDORSEMENT, "endorsement") && prepare_side(action, FACE, "face") &&
           prepare_read(action);
}

static bool prints_on_cheque(const struct action *action)
{
    return action->sides[ENDORSEMENT].size > 0 || action->sides[FACE].size > 0;
}

static bool put_side(struct action *action, unsigned side)
{
    escpos_append(&action->commands, action->sides[side].data, action->sides[side].size);
    return !job_cancelled() && output_send(&action->commands);
}

static bool flip_and_print_face(struct action *action)
{
    escpos_flip_cheque(&action->commands);

    struct reply reply = action_ask(action, MECHANISM_SECONDS);

    if (reply.size == 0)
        return action_unanswered("The face is not printed: the printer has not said that it turned "
                                 "the cheque over. Does it have a flip mechanism?");
    if (!action_tell_user(action, CHEQUE_TOPIC_FLIP, &reply))
        return false;

    const char *problem = escpos_flip_problem(reply.bytes[0]);

    return problem ? FAIL("The face is not printed. %s (Flip code %02X)", problem, reply.bytes[0])
                   : put_side(action, FACE);
}

static struct reply ask_sensors(struct action *action)
{
    escpos_ask_slip_sensors(&action->commands);
    return action_ask(action, MECHANISM_SECONDS);
}

/* While the ejected cheque still covers the sensors, the printer would take it for the new form,
 * and print the face on its back. */
static bool reinsert_and_print_face(struct action *action)
{
    escpos_end_form(&action->commands);
    escpos_reset(&action->commands);

    struct reply sensors = ask_sensors(action);

    if (sensors.size > 0 && !action_tell_user(action, CHEQUE_TOPIC_EJECTED, &sensors))
        return false;
    while (sensors.size > 0 && !escpos_slip_is_empty(sensors.bytes[0])) {
        g_usleep(SENSOR_POLL_MS * G_TIME_SPAN_MILLISECOND);
        sensors = ask_sensors(action);
    }
    if (sensors.size == 0)
        return action_unanswered("The face is not printed: the printer has not said that the "
                                 "cheque was taken out.");
    escpos_begin_form(&action->commands, ESCPOS_SLIP);
    return put_side(action, FACE);
}

static bool print_sides(struct action *action, const struct reply *read)
{
    char line[ESCPOS_MAX_REPLY];

    if (escpos_decode_cheque(read->bytes, read->size, line) != ESCPOS_CHEQUE_READ ||
        escpos_parse_code_line(line).check_digit == ESCPOS_CHECK_DIGIT_WRONG)
        return FAIL("Nothing is printed on the cheque, since it was not read properly.");
    if (!put_side(action, ENDORSEMENT))
        return false;
    if (action->sides[FACE].size == 0)
        return true;
    return escpos_has(action->job->settings.model, ESCPOS_HAS_CHEQUE_FLIP)
               ? flip_and_print_face(action)
               : reinsert_and_print_face(action);
}

static bool read_and_print(struct action *action)
{
    struct reply reply = action_ask(action, COMMAND_MAX_WAIT_SECONDS);

    if (reply.size == 0 || job_cancelled())
        return action_unanswered("The printer sent no code line.");
    return action_tell_user(action, CHEQUE_TOPIC_LINE, &reply) &&
           (!prints_on_cheque(action) || print_sides(action, &reply));
}

/* The cheque is handed back whatever happens to it. */
static bool handle_cheque(struct action *action)
{
    bool prints = prints_on_cheque(action);

    if (prints)
        escpos_reset(&action->commands);

    bool stays_in = escpos_read_cheque(&action->commands, action->job->settings.model, prints);
    bool done = read_and_print(action);

    if (back_channel_has_ended())
        return done;
    if (stays_in)
        escpos_end_form(&action->commands);
    if (prints)
        escpos_reset(&action->commands);
    return output_send(&action->commands) && done;
}

static bool run(struct action *action)
{
    const struct escpos_model *model = action->job->settings.model;

    escpos_ask_info(&action->commands, model, ESCPOS_INFO_CHEQUE_READER);

    struct reply reply = action_ask(action, ACTION_REPLY_SECONDS);
    struct escpos_info reader =
        escpos_decode_info(model, ESCPOS_INFO_CHEQUE_READER, reply.bytes, reply.size);

    if (reader.kind == ESCPOS_VALUE_UNKNOWN)
        return action_unanswered("The printer does not answer; reading a cheque takes a two-way "
                                 "link.");
    return reader.number ? handle_cheque(action)
                         : FAIL("This %s has no cheque reader fitted.", model->product);
}

const struct action_kind action_cheque = {
    COMMAND_CHEQUE, ACTION_SOCKET_USAGE, 3, ESCPOS_HAS_MICR, prepare_read, run, .asks = true};

const struct action_kind action_print_cheque = {COMMAND_PRINT_CHEQUE,
                                                ACTION_SOCKET_USAGE " BASE64|- BASE64|-",
                                                5,
                                                ESCPOS_HAS_MICR,
                                                prepare_print,
                                                run,
                                                .asks = true};
