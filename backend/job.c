#include "backend/job.h"

#include "backend/ending.h"
#include "backend/handshake.h"
#include "cupsjob/message.h"

enum {
    BATCH = 512, /* bytes gathered for one write; a cancel cannot take them back */
    BLIND_FILLER = 4096,
    FLASH_WRITE_MS = 150,
    FLASH_ERASE_MS = 10000,
    HANG_UP_MS = 10000,
    LONGEST_PAUSE_MS = 30000, /* between queries, once the printer reports changes unasked */
    MOVES_PAPER = ESCPOS_CLASS_PRINT | ESCPOS_CLASS_FEED | ESCPOS_CLASS_CUT,
};

struct delivery {
    struct session *session;
    uint32_t job_id;
    unsigned pulses; /* met so far in this attempt */
    bool in_form, uncut;
    bool reports_on, reports_used;
};

static bool selects_form(const struct escpos_command *command)
{
    enum { SLIP_OR_VALIDATION = 0x0c };

    if (command->id == ESCPOS_CMD_SELECT_STATION)
        return command->operands[0] & SLIP_OR_VALIDATION;
    return command->id == ESCPOS_CMD_SELECT_SLIP;
}

static bool selects_receipt(const struct escpos_command *command)
{
    return command->id == ESCPOS_CMD_SELECT_STATION || command->id == ESCPOS_CMD_SELECT_RECEIPT ||
           command->id == ESCPOS_CMD_RESET || command->id == ESCPOS_CMD_CLEAR;
}

/* Unasked reports are the only news of a fault while the printer's buffer is full. */
static void set_reports(struct delivery *delivery, bool on)
{
    struct session *session = delivery->session;

    if (!session_talks(session) || session->cannot_confirm || !session->may_insert ||
        (on ? delivery->reports_on : !delivery->reports_used))
        return;
    escpos_enable_reports(&session->out, on);
    delivery->reports_on = delivery->reports_used = on;
}

/* The first confirmation shows that the printer is idle, and whether it gives them at all. */
static bool start(struct delivery *delivery)
{
    struct session *session = delivery->session;
    struct history *history = session->ledger.history;

    if (!ending_clear_leftovers(session))
        return false;
    session->monitor.replies_owed = session->monitor.asking;
    *session->ledger.leftovers =
        (struct leftovers){.unsettled = true, .filler = SESSION_OWN_COMMAND};
    if (!handshake_confirm(session) || !handshake_ready(session))
        return false;
    if (history->job != delivery->job_id)
        history->attempts = history->pulses = 0;
    history->job = delivery->job_id;
    history->attempts++;
    session->monitor.longest_pause = LONGEST_PAUSE_MS;
    session->monitor.restarted = false;
    session->flush = 0;
    session->started = true;
    return true;
}

/* Notes what the command may leave unfinished, before any of it is sent. */
static void account_for(struct delivery *delivery, const struct escpos_command *command)
{
    struct session *session = delivery->session;
    struct leftovers *leftovers = session->ledger.leftovers;
    bool opaque = command->id == ESCPOS_CMD_NONE;
    size_t length = opaque ? session->input.size : command->length;
    bool reads_form =
        (command->classes & ESCPOS_CLASS_STATION) && (command->classes & ESCPOS_CLASS_QUERY);

    if (leftovers->filler < length && !(command->classes & ESCPOS_CLASS_TEXT))
        leftovers->filler = length < ESCPOS_MAX_COMMAND ? length : ESCPOS_MAX_COMMAND;
    if (selects_form(command) || reads_form)
        delivery->in_form = true;
    else if (selects_receipt(command))
        delivery->in_form = false;
    if (command->classes & ESCPOS_CLASS_CUT)
        delivery->uncut = false;
    else if ((command->classes & ESCPOS_CLASS_PRINT) && !delivery->in_form)
        delivery->uncut = true;
    leftovers->receipt |= delivery->uncut;
    leftovers->form |= delivery->in_form || opaque;
    session->monitor.watches_form = leftovers->form;
    if (command->id == ESCPOS_CMD_RESET || command->id == ESCPOS_CMD_UNSOLICITED_STATUS)
        delivery->reports_on = false;
}

static bool send_plainly(struct delivery *delivery, const struct escpos_command *command)
{
    struct session *session = delivery->session;
    bool opaque = command->id == ESCPOS_CMD_NONE;

    if (command->classes & MOVES_PAPER)
        set_reports(delivery, true);
    input_take(&session->input, command->length, &session->out);
    /* A run of text may stop between the bytes of one character. */
    session->may_insert = !opaque && !(command->classes & ESCPOS_CLASS_TEXT);
    if (opaque) {
        session->strays = true;
        session->flush = session->ledger.leftovers->filler;
    }
    return session_flush(session, BATCH);
}

/* The pulse waits here, where a cancel can still stop it, and a second attempt does not repeat it.
 */
static bool send_pulse(struct delivery *delivery, const struct escpos_command *command)
{
    struct session *session = delivery->session;
    struct history *history = session->ledger.history;

    if (++delivery->pulses <= history->pulses) {
        input_take(&session->input, command->length, NULL);
        return true;
    }
    if (!handshake_confirm(session) || !session_drain(session) || session_cancelled())
        return false;
    history->pulses = delivery->pulses;
    return send_plainly(delivery, command) && session_flush(session, 0);
}

/* Nothing follows until the form is in, which keeps the way clear for abandoning the wait. If the
 * printer tires of waiting it would print on the receipt, so it is told to wait again. */
static bool send_form_selection(struct delivery *delivery, const struct escpos_command *command)
{
    struct session *session = delivery->session;
    struct monitor *monitor = &session->monitor;
    struct escpos_buffer selection = {0};
    bool going;

    set_reports(delivery, true);
    input_take(&session->input, command->length, &selection);
    do {
        escpos_append(&session->out, selection.data, selection.size);
        monitor->seen = 0;
        going = handshake_confirm(session) &&
                (!(monitor->seen & ESCPOS_AWAITS_FORM) || handshake_refresh(session));
    } while (going && (monitor->seen & ESCPOS_AWAITS_FORM) &&
             (monitor->conditions & ESCPOS_RECEIPT_SELECTED));
    escpos_buffer_free(&selection);
    return going;
}

/* A printer does not listen while it writes its flash memory. */
static bool send_flash_write(struct delivery *delivery, const struct escpos_command *command)
{
    struct session *session = delivery->session;
    int64_t deaf_ms = command->id == ESCPOS_CMD_ERASE_FLASH ? FLASH_ERASE_MS : FLASH_WRITE_MS;

    input_take(&session->input, command->length, &session->out);
    session->may_insert = false;
    if (!session_drain(session) || !session_pause(session, deaf_ms))
        return false;
    session->may_insert = session->strays = true;
    return true;
}

/* These commands are sent to an idle printer, so that what follows is known to be their doing. */
static bool send_alone(struct delivery *delivery, const struct escpos_command *command)
{
    bool asks = command->classes & ESCPOS_CLASS_QUERY;
    bool wants_form = selects_form(command);

    if (asks)
        set_reports(delivery, false);
    if (!handshake_confirm(delivery->session))
        return false;
    /* Waiting has moved the input, and may have shown it to be opaque. */
    struct escpos_command same;

    if (!input_peek(&delivery->session->input, &same) || same.id != command->id)
        return true;
    account_for(delivery, &same);
    if (asks)
        return handshake_relay(delivery->session, &same);
    return wants_form ? send_form_selection(delivery, &same) : send_flash_write(delivery, &same);
}

/* A printer that has stopped answering may have lost power, and on a serial line nothing else shows
 * it. It gets no more until it has accounted for what it was sent. */
static bool await_overdue_reply(struct session *session)
{
    while (session->monitor.asking)
        if (!session_step(session))
            return false;
    return !session->monitor.replies_owed || !session->link.loses_bytes ||
           handshake_confirm(session);
}

static bool fits_the_line(struct session *session, const struct escpos_command *command)
{
    for (size_t i = 0; session->uri.serial.bits == 7 && i < command->length; i++)
        if (command->bytes[i] > INT8_MAX) {
            session->failure = FAILURE_REFUSED;
            return FAIL("The job has 8-bit data, which bits=7 would garble. Set the printer and "
                        "the device URI to 8 bits.");
        }
    return true;
}

/* Either sends the command, or waits for something after which it must be looked at anew. */
static bool advance(struct delivery *delivery, const struct escpos_command *command)
{
    struct session *session = delivery->session;

    if (input_is_realtime_query(command))
        return handshake_relay(session, command);
    if (!session->started)
        return start(delivery);
    if (session->may_insert && session_talks(session) &&
        monitor_overdue(&session->monitor, session->now))
        return await_overdue_reply(session);
    /* It may be switched off to clear the fault, and would take what follows for text. */
    if (session->may_insert && session->link.loses_bytes && monitor_stopped(&session->monitor))
        return handshake_ready(session);
    if (selects_form(command) ||
        (command->classes & (ESCPOS_CLASS_QUERY | ESCPOS_CLASS_NONVOLATILE)))
        return send_alone(delivery, command);
    account_for(delivery, command);
    if (command->classes & ESCPOS_CLASS_DRAWER)
        return send_pulse(delivery, command);
    return send_plainly(delivery, command);
}

static bool send_all(struct delivery *delivery)
{
    struct session *session = delivery->session;
    struct escpos_command command;

    for (;;) {
        if (input_peek(&session->input, &command)) {
            if (!fits_the_line(session, &command) || !advance(delivery, &command))
                return false;
        } else if (session->input.ended) {
            return session_flush(session, BATCH);
        } else if (!session_step(session)) {
            return false;
        }
    }
}

static bool finish(struct delivery *delivery)
{
    struct session *session = delivery->session;

    if (!session->started)
        return session_drain(session);
    session->may_insert = true;
    set_reports(delivery, false);
    if (!handshake_confirm(session) ||
        (session->link.loses_bytes && session->monitor.stop_reported_at &&
         !handshake_refresh(session)))
        return false;
    if ((!session_talks(session) || session->cannot_confirm) &&
        !session_hang_up(session, HANG_UP_MS))
        return false;
    *session->ledger.leftovers = (struct leftovers){0};
    session->ledger.history->job = 0;
    /* A fault that has just gone must not be left standing; nor may the link's loss matter now. */
    if (monitor_stopped(&session->monitor) && !session->link.hung_up) {
        session->done = true;
        session->ending_at = session->now;
        handshake_refresh(session);
    }
    return true;
}

/* A link can take the filler and still lose it, so it stays owed until the printer has answered. */
static bool greet(struct session *session)
{
    session->flush = BLIND_FILLER;
    if (!ending_fill_leftover(session) || !handshake_probe(session))
        return false;
    session->ledger.leftovers->filler = 0;
    return true;
}

bool job_deliver(struct session *session, uint32_t job_id)
{
    struct delivery delivery = {.session = session, .job_id = job_id};

    if (!session_connect(session))
        return false;
    if (greet(session) && send_all(&delivery) && finish(&delivery))
        return true;
    if (session->started && !session->failure)
        ending_cancel(session, delivery.uncut);
    return false;
}
