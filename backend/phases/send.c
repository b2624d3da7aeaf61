#include "backend/phases/phases.h"
#include "backend/printer_waits.h"
#include "backend/progress.h"
#include "backend/relay.h"
#include "cupsjob/message.h"
#include "escpos/recovery.h"

enum {
    BATCH = 512, /* bytes gathered for one write; a cancel cannot take them back */
    /* Half a printer's buffer. With no more than this unconfirmed, a cable without flow control
     * loses nothing, and there is always room for a status query. */
    SERIAL_WINDOW = 2048,
    BETWEEN_FILES_MS = 300,
    FLASH_WRITE_MS = 150,
    FLASH_ERASE_MS = 10000,
    MOVES_PAPER = ESCPOS_CLASS_PRINT | ESCPOS_CLASS_FEED | ESCPOS_CLASS_CUT,
};

/* Unasked reports are the only news of a fault while the printer's buffer is full. */
static void set_reports(struct session *session, bool on)
{
    struct progress *progress = &session->progress;

    if (!session->can->reports || !session->out.may_insert ||
        (on ? progress->reports_on : !progress->reports_used))
        return;
    escpos_enable_reports(&session->out.bytes, on);
    progress->reports_on = progress->reports_used = on;
}

static bool send_plainly(struct session *session, const struct escpos_command *command)
{
    struct input *input = &session->input;

    if (command->classes & MOVES_PAPER)
        set_reports(session, true);
    progress_mark_reprint(session, command);
    progress_note(session, command);
    input_take(input, command, &session->out.bytes);
    /* A run of text may stop between the bytes of one character. */
    session->out.may_insert =
        !input->opaque && !input->deselected && !(command->classes & ESCPOS_CLASS_TEXT);
    return session_flush(session, session->link.loses_bytes ? 0 : BATCH);
}

/* In opaque input it may be part of an image after all, whose length must not change. */
static bool leave_out(struct session *session, const struct escpos_command *command)
{
    if (session->input.opaque)
        escpos_fill(&session->out.bytes, command->length);
    input_take(&session->input, command, NULL);
    return true;
}

static bool send_pulse(struct session *session, const struct escpos_command *command)
{
    if (++session->progress.pulses <= session->saved.job->pulses)
        return leave_out(session, command);
    if (session->drawer_expires && time(NULL) > session->drawer_expires) {
        message_warning("The drawer was not opened, because the job is older than DrawerExpiry.");
        return leave_out(session, command);
    }
    return send_plainly(session, command) && session_flush(session, 0);
}

/* Nothing follows until the form is in, which keeps the way clear for abandoning the wait. If the
 * printer tires of waiting it would print on the receipt, so the command stays to be sent again. */
static bool send_form_selection(struct session *session, const struct escpos_command *command)
{
    struct monitor *monitor = &session->monitor;
    struct escpos_command same;

    set_reports(session, true);
    progress_note(session, command);
    escpos_append(&session->out.bytes, command->bytes, command->length);
    monitor->seen = 0;
    if (!await_printed(session))
        return false;

    bool has_waited = monitor->seen & ESCPOS_AWAITS_FORM;

    if (has_waited && !await_status(session, NO_DEADLINE))
        return false;
    if (!(has_waited && (monitor->conditions & ESCPOS_RECEIPT_SELECTED)) &&
        input_peek(&session->input, &same) && !session->input.opaque)
        input_take(&session->input, &same, NULL);
    return true;
}

/* A printer does not listen while it writes its flash memory. */
static bool send_flash_write(struct session *session, const struct escpos_command *command)
{
    int64_t deaf_ms = command->id == ESCPOS_CMD_ERASE_FLASH ? FLASH_ERASE_MS : FLASH_WRITE_MS;

    progress_note(session, command);
    input_take(&session->input, command, &session->out.bytes);
    session->out.may_insert = false;
    if (!session_drain(session) || !session_pause(session, WAIT_PRINTING, deaf_ms))
        return false;
    session->out.may_insert = session->strays.expected = true;
    return true;
}

static bool fits_the_line(struct session *session, const struct escpos_command *command)
{
    for (size_t i = 0; session->uri.serial.bits == 7 && i < command->length; i++)
        if (command->bytes[i] > INT8_MAX) {
            message_error("The job has 8-bit data, which bits=7 would garble. Set the printer and "
                          "the device URI to 8 bits.");
            return session_fail(session, FAILURE_REFUSED);
        }
    return true;
}

static bool would_print_operands(const struct session *session,
                                 const struct escpos_command *command)
{
    return escpos_is_dot_units(session->head, command) && !session->link.write_only &&
           !escpos_always_confirms(session->model) && !session->can->gives_name;
}

static bool send_command(struct session *session, const struct escpos_command *command)
{
    if (would_print_operands(session, command))
        return leave_out(session, command);
    if (!fits_the_line(session, command))
        return false;
    if (command->classes & ESCPOS_CLASS_QUERY) {
        progress_note(session, command);
        return relay_query(session);
    }
    if (escpos_selects_form(command))
        return send_form_selection(session, command);
    if (command->classes & ESCPOS_CLASS_NONVOLATILE)
        return send_flash_write(session, command);
    if (command->classes & ESCPOS_CLASS_DRAWER)
        return send_pulse(session, command);
    return send_plainly(session, command);
}

/* These go to an idle printer, so that what follows is known to be their doing. A pulse waits here,
 * where a cancel or its age can still stop it. */
static bool must_go_alone(const struct session *session, const struct escpos_command *command)
{
    if (session->input.opaque || session->input.deselected || input_is_realtime_query(command))
        return false;
    return escpos_selects_form(command) ||
           (command->classes &
            (ESCPOS_CLASS_QUERY | ESCPOS_CLASS_NONVOLATILE | ESCPOS_CLASS_DRAWER));
}

/* A printer that has stopped or fallen silent may be switched off, and would then take what follows
 * for text. The confirmation that is asked of it will show whether it has kept its buffer. */
static bool must_catch_up(const struct session *session, const struct escpos_command *command)
{
    size_t unconfirmed = session->progress.unconfirmed;

    if (!session->out.may_insert || input_is_realtime_query(command))
        return false;
    if (session_has_status(session) && monitor_stopped(&session->monitor))
        return true;
    if (!session->link.loses_bytes)
        return false;
    return session->paused || monitor_overdue(&session->monitor, session->now) ||
           (can_confirm(session->can) && unconfirmed &&
            unconfirmed + command->length > SERIAL_WINDOW);
}

static bool catch_up(struct session *session)
{
    if (can_confirm(session->can) && !await_printed(session))
        return false;
    if (!await_open_query(session) || (session->paused && !await_status(session, NO_DEADLINE)))
        return false;
    if (can_confirm(session->can) && !monitor_stopped(&session->monitor))
        link_end_pause(&session->link);
    if (!await_ready(session))
        return false;
    while ((session->paused = link_paused(&session->link)))
        if (!session_step(session, WAIT_ROOM))
            return false;
    return true;
}

/* Waits for what must come before the next command, which may then look different: the input moves
 * meanwhile, and may turn out to be opaque. */
static bool prepare_for(struct session *session, const struct escpos_command *command)
{
    bool goes_alone = must_go_alone(session, command);
    bool stops_reports = (command->classes & ESCPOS_CLASS_QUERY) && session->progress.reports_used;

    if (must_catch_up(session, command) && !catch_up(session))
        return false;
    if (!goes_alone)
        return true;
    session->out.may_insert = true;
    if (stops_reports)
        set_reports(session, false);
    return (!(session->progress.unconfirmed || stops_reports) || await_printed(session)) &&
           session_drain(session) && session_flush(session, 0);
}

/* Between two files, what has been sent is confirmed, so that a fault then costs no reprint. */
static bool await_more(struct session *session)
{
    const struct progress *progress = &session->progress;
    struct escpos_command command;

    for (int64_t since = session->now;
         !input_peek(&session->input, &command) && !session->input.ended;) {
        bool is_between_files = progress->after_reset && progress->cuts && progress->unconfirmed &&
                                session->out.may_insert && can_confirm(session->can) &&
                                session->now - since > BETWEEN_FILES_MS;

        if (!(is_between_files ? await_printed(session) : session_step(session, WAIT_INPUT)))
            return false;
    }
    return true;
}

static bool send_all(struct session *session)
{
    struct input *input = &session->input;
    struct escpos_command command;

    while (await_more(session)) {
        if (!input_peek(input, &command))
            return session_flush(session, BATCH);
        if (!prepare_for(session, &command) ||
            (input_peek(input, &command) && !send_command(session, &command)))
            return false;
    }
    return false;
}

/* The job may have left the printer deaf to the queries that follow it. */
static void end_job(struct session *session)
{
    struct input *input = &session->input;

    if (!session->link.write_only &&
        (input->opaque || input->deselected || session->progress.realtime_off))
        escpos_make_listen(&session->out.bytes, session->model);
    input->deselected = session->progress.realtime_off = false;
    session->out.may_insert = true;
    set_reports(session, false);
}

enum outcome phase_send(struct session *session)
{
    if (!session->progress.started)
        return OUTCOME_DONE;
    if (session->input.opaque)
        set_reports(session, true);
    if (!send_all(session))
        return session->interruption;
    end_job(session);
    return OUTCOME_DONE;
}
