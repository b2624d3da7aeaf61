#include <sys/param.h>

#include "backend/phases/phases.h"
#include "backend/printer_waits.h"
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
    /* A slow printer: 50 mm a second, with a buffer of 100 lines. */
    ROW_US = 2500,
    LINE_MS = 75,
    CUT_MS = 400,
    FULL_BUFFER_MS = 8000,
    MOVES_PAPER = ESCPOS_CLASS_PRINT | ESCPOS_CLASS_FEED | ESCPOS_CLASS_CUT,
};

static bool selects_receipt(const struct escpos_command *command)
{
    return command->id == ESCPOS_CMD_SELECT_STATION || command->id == ESCPOS_CMD_SELECT_RECEIPT ||
           command->id == ESCPOS_CMD_RESET || command->id == ESCPOS_CMD_CLEAR;
}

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

static int64_t printing_ms(const struct session *session, const struct escpos_command *command)
{
    if (command->classes & ESCPOS_CLASS_CUT)
        return CUT_MS;
    if (command->classes & ESCPOS_CLASS_IMAGE)
        return (int64_t)command->data_size * 8 * ROW_US / session->head->dots / 1000;
    if (command->id == ESCPOS_CMD_NONE)
        return (int64_t)command->length * LINE_MS / session->head->columns[0];
    return command->classes & ESCPOS_CLASS_FEED ? LINE_MS : 0;
}

/* Notes what the command may leave unfinished in the printer. */
static void note_unfinished(struct session *session, const struct escpos_command *command)
{
    struct unfinished *unfinished = session->saved.unfinished;
    struct progress *progress = &session->progress;
    bool opaque = session->input.opaque;
    size_t length = opaque ? session->input.size : command->length;
    bool reads_form =
        (command->classes & ESCPOS_CLASS_STATION) && (command->classes & ESCPOS_CLASS_QUERY);

    if (unfinished->padding < length && !(command->classes & ESCPOS_CLASS_TEXT))
        unfinished->padding = MIN(length, ESCPOS_MAX_COMMAND);
    if (escpos_selects_form(command) || reads_form || (opaque && session->input.has_form))
        progress->in_form = true;
    else if (selects_receipt(command))
        progress->in_form = false;
    if (command->classes & ESCPOS_CLASS_CUT)
        progress->uncut = false;
    else if ((command->classes & ESCPOS_CLASS_PRINT) && !progress->in_form)
        progress->uncut = true;
    unfinished->receipt |= progress->uncut;
    unfinished->form |= progress->in_form || opaque;
    session->monitor.watches_form = unfinished->form;
}

/* Notes what may have printed, for another attempt at this job. */
static void note_printed(struct session *session, const struct escpos_command *command)
{
    struct job_record *job = session->saved.job;
    struct progress *progress = &session->progress;
    const struct job_record before = *job;

    if (command->classes & ESCPOS_CLASS_PRINT) {
        job->form |= progress->in_form;
        if (!progress->in_form)
            job->receipts = MAX(job->receipts, progress->cuts + 1);
    }
    if (command->classes & ESCPOS_CLASS_DRAWER)
        job->pulses = progress->pulses;
    if (job->form != before.form || job->pulses != before.pulses ||
        !job->receipts != !before.receipts)
        saved_state_sync_job(&session->saved);
    if (command->classes & ESCPOS_CLASS_CUT) {
        progress->cuts++;
        progress->mark_decided = false;
    }
}

/* Call it before any of the command is sent. */
static void note_command(struct session *session, const struct escpos_command *command)
{
    struct progress *progress = &session->progress;

    note_unfinished(session, command);
    note_printed(session, command);
    progress->unconfirmed += command->length;
    progress->printing_ms =
        MIN(progress->printing_ms + printing_ms(session, command), FULL_BUFFER_MS);
    progress->after_reset = command->id == ESCPOS_CMD_RESET;
    if (command->id == ESCPOS_CMD_RESET || command->id == ESCPOS_CMD_UNSOLICITED_STATUS)
        progress->reports_on = false;
    if (command->id == ESCPOS_CMD_REALTIME_SWITCH)
        progress->realtime_off = !command->operands[0];
    session->strays.expected |= session->input.opaque;
    session->out.has_job_data = true;
}

/* The mark goes before the receipt's first style or position, which would otherwise apply to it. */
static bool opens_receipt(const struct escpos_command *command)
{
    if (command->id == ESCPOS_CMD_RESET || command->id == ESCPOS_CMD_MOTION_UNITS ||
        command->id == ESCPOS_CMD_SPEED_CAP || command->id == ESCPOS_CMD_SELECT_DEVICE)
        return false;
    return command->id == ESCPOS_CMD_NONE ||
           (command->classes & (ESCPOS_CLASS_MODE | ESCPOS_CLASS_PRINT | ESCPOS_CLASS_FEED));
}

static void mark_reprint(struct session *session, const struct escpos_command *command)
{
    struct progress *progress = &session->progress;

    if (progress->mark_decided || progress->in_form || session->input.deselected ||
        !opens_receipt(command))
        return;
    progress->mark_decided = true;
    if (progress->cuts < session->saved.job->receipts)
        escpos_mark_reprint(&session->out.bytes);
}

static bool send_plainly(struct session *session, const struct escpos_command *command)
{
    struct input *input = &session->input;

    if (command->classes & MOVES_PAPER)
        set_reports(session, true);
    mark_reprint(session, command);
    note_command(session, command);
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
    note_command(session, command);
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

    note_command(session, command);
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
        note_command(session, command);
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
