#include "backend/session.h"

#include <cups/sidechannel.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

#include "backend/channels.h"
#include "cupsjob/message.h"

enum {
    TICK_MS = 50,
    RECONNECT_MS = 500,
    LAST_QUERY_MS = 500,
    FLUSH_AFTER_MS = 3000,
    UNRESPONSIVE_MS = 5000,
    /* A class with no printer ready would otherwise pass the job round at full speed. */
    MOVE_ON_MS = 1000,
    /* CUPS kills a cancelled job's backend after 30 seconds. */
    ENDING_MS = 20000,
    ENDING_IN_TROUBLE_MS = 1500,
};

static volatile sig_atomic_t cancelled;

static void note_cancel(int signal_number)
{
    (void)signal_number;
    cancelled = 1;
}

void session_catch_signals(void)
{
    const struct sigaction action = {.sa_handler = note_cancel};

    sigaction(SIGTERM, &action, NULL);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGHUP, &action, NULL);
    signal(SIGPIPE, SIG_IGN);
}

bool session_cancelled(void)
{
    return cancelled;
}

int64_t session_silence(const struct session *session)
{
    return session->now -
           (session->queued_at > session->traffic_at ? session->queued_at : session->traffic_at);
}

bool session_lose(struct session *session, const char *cause)
{
    session->failure = FAILURE_LOST;
    if (!cancelled && !session->done)
        message("INFO", "%s The job will be printed again.", cause);
    return false;
}

static size_t unsent(const struct session *session)
{
    return session->out.size - session->sent;
}

/* These printers stay in error after a jam is cleared. An opened and closed cover is the sign that
 * someone has seen to it, and has their fingers out. */
static void resume_after_jam(struct session *session)
{
    unsigned conditions = session->monitor.conditions;
    bool jammed = conditions & (ESCPOS_JAM | ESCPOS_KNIFE_ERROR);
    bool open = conditions & ESCPOS_COVER_OPEN;

    if (jammed && !open && session->jam_opened)
        escpos_resume(&session->out, session->model);
    session->jam_opened = jammed && open;
}

static void insert_queries(struct session *session)
{
    bool reply_is_the_jobs = session->relay != RELAY_NOTHING && session->relay != RELAY_CHEQUE;
    int64_t silence = session_silence(session);

    if (!session->may_insert || !session_talks(session) || reply_is_the_jobs ||
        session->link.hung_up)
        return;
    if (session->flush && session->monitor.asking && session->ledger.history->answers &&
        session->now - session->monitor.asked_at > FLUSH_AFTER_MS) {
        escpos_fill(&session->out, session->flush);
        session->flush = 0;
    }
    resume_after_jam(session);
    monitor_poll(&session->monitor, &session->out, session->now, unsent(session) ? 0 : silence);
}

static bool transmit(struct session *session)
{
    size_t taken = 0;

    if (unsent(session) && link_write(&session->link, session->out.data + session->sent,
                                      unsent(session), &taken) != LINK_OK)
        return false;
    session->sent += taken;
    if (taken)
        session->traffic_at = session->now;
    if (session->sent >= unsent(session) && session->sent) {
        session->out.size = unsent(session);
        memmove(session->out.data, session->out.data + session->sent, session->out.size);
        session->sent = 0;
    }
    return true;
}

static void relay(struct session *session, uint8_t byte)
{
    channel_reply(byte);
    session->relayed++;
    if (session->relay == RELAY_CHEQUE)
        session->relay = RELAY_LINE;
    else if (session->relay == RELAY_ONE_REPLY ||
             (session->relay == RELAY_LINE && byte == ESCPOS_MICR_END))
        session->relay = RELAY_NOTHING;
}

static void take_byte(struct session *session, uint8_t byte)
{
    enum escpos_reply kind;

    if (session->relay == RELAY_LINE || session->relay == RELAY_EVERYTHING) {
        kind = escpos_read_reply(&(struct escpos_reply_reader){0}, byte);
        if (kind != ESCPOS_REPLY_FLOW || session->uri.transport != URI_SERIAL)
            relay(session, byte);
    } else if (monitor_take(&session->monitor, byte, session->now, &kind) &&
               (session->relay == RELAY_ONE_REPLY || session->input.opaque ||
                (session->relay == RELAY_CHEQUE && kind == ESCPOS_REPLY_IN_ORDER))) {
        relay(session, byte);
    }
}

static bool receive(struct session *session)
{
    uint8_t data[256];
    size_t count;

    if (link_read(&session->link, data, sizeof data, &count) != LINK_OK)
        return false;
    if (count == 0 || session->link.write_only)
        return true;
    session->traffic_at = session->heard_at = session->now;
    for (size_t i = 0; i < count; i++)
        take_byte(session, data[i]);
    session->ledger.history->answers |= session->monitor.answered;
    return true;
}

/* True if bytes will not leave, or a printer that should answer does not. */
static bool is_unresponsive(const struct session *session)
{
    const struct monitor *monitor = &session->monitor;
    int64_t since = session->heard_at > monitor->asked_at ? session->heard_at : monitor->asked_at;

    if (session->queued_at == session->now)
        return session->now - session->traffic_at > UNRESPONSIVE_MS ||
               (session->reasons.set & REASON_OFFLINE && monitor->asking);
    return session_talks(session) && monitor->asking && session->may_insert &&
           session->now - since > UNRESPONSIVE_MS;
}

static void show_trouble(struct session *session, const char *sentence, bool keeps_waiting)
{
    reasons_say(&session->reasons, sentence, session->now);
    if (!keeps_waiting)
        session->trouble_at = 0;
    else if (!session->trouble_at)
        session->trouble_at = session->now;
}

static void show_condition(struct session *session)
{
    bool stopped = monitor_stopped(&session->monitor);
    bool unresponsive = !stopped && is_unresponsive(session);
    char complaint[LINK_ERROR_SIZE];
    const char *sentence;
    unsigned reasons = reasons_for(session->monitor.conditions, &sentence);

    if (session->monitor.rounds || !session_talks(session))
        reasons_update(&session->reasons, REASONS_OF_PRINTER, reasons);
    reasons_update(&session->reasons, REASONS_OF_LINK, unresponsive ? REASON_OFFLINE : 0);
    if (unresponsive) {
        snprintf(complaint, sizeof complaint,
                 "The printer is busy, out of paper or switched off: it does not respond.%s%s",
                 session->link.stall_hint,
                 session->started ? "" : " If it cannot answer, add status=off to the device URI.");
        sentence = complaint;
    }
    show_trouble(session, sentence, stopped || unresponsive);
}

/* A job that only asks for status is of no use later, and would hold up the jobs behind it. */
static bool should_not_wait(const struct session *session)
{
    const struct input *input = &session->input;

    if (session->started || !session->trouble_at || session->now - session->trouble_at < MOVE_ON_MS)
        return false;
    return session->in_class ||
           (input->ended && !input->acts && !monitor_stopped(&session->monitor));
}

static bool is_out_of_time(const struct session *session)
{
    int64_t spent = session->now - session->ending_at;

    return session->ending_at &&
           (spent > ENDING_MS || (session->trouble_at && spent > ENDING_IN_TROUBLE_MS));
}

static bool may_go_on(struct session *session)
{
    if (session->failure)
        return false;
    if (session->input.error || session->out.failed) {
        message_error("Cannot read the job: %s.",
                      session->input.error ? strerror(session->input.error) : "out of memory");
        session->failure = FAILURE_INPUT;
    } else if (should_not_wait(session)) {
        session->failure = FAILURE_UNAVAILABLE;
    } else if (is_out_of_time(session)) {
        session->failure = FAILURE_OUT_OF_TIME;
    }
    return !session->failure && (!cancelled || session->ending_at);
}

/* Sleeps, then serves the filter. */
static void await_events(struct session *session, int timeout_ms)
{
    struct pollfd fds[] = {
        {.fd = input_hungry(&session->input) ? session->input.fd : -1, .events = POLLIN},
        {.fd = session->side_channel_open ? CUPS_SC_FD : -1, .events = POLLIN},
    };

    link_wait(&session->link, unsent(session) > 0, fds, sizeof fds / sizeof *fds, timeout_ms);
    session->now = link_clock();
    if (fds[0].revents)
        input_read(&session->input);
    else if (session->drain_requested && session->input.taken == session->input.scanned &&
             session->link.ops && !unsent(session) && !link_queued(&session->link))
        channel_report_drained(session);
    if (fds[1].revents)
        channel_serve(session);
}

/* A serial link outlasts the printer's power, and flow control may keep every query from being lost
 * with it. A printer that is merely busy soon takes data again, unless it is printing a form. */
static bool may_have_lost_power(const struct session *session)
{
    if (!session->link.loses_bytes || !session->started || session->ending_at ||
        !session_talks(session))
        return false;
    return session->monitor.restarted ||
           (session->queued_at == session->now && !monitor_stopped(&session->monitor) &&
            session->now - session->traffic_at > UNRESPONSIVE_MS &&
            !session->ledger.leftovers->form);
}

static bool exchange(struct session *session)
{
    if (!receive(session) || !transmit(session))
        return session_lose(session, session->link.error);
    if (unsent(session) || link_queued(&session->link))
        session->queued_at = session->now;
    show_condition(session);
    return !may_have_lost_power(session) ||
           session_lose(session, "The printer seems to have been switched off.");
}

bool session_step(struct session *session)
{
    if (!may_go_on(session))
        return false;
    if (session->link.ops)
        insert_queries(session);
    await_events(session, TICK_MS);
    return !session->link.ops || exchange(session);
}

bool session_flush(struct session *session, size_t size)
{
    while (unsent(session) > size)
        if (!session_step(session))
            return false;
    return may_go_on(session);
}

bool session_drain(struct session *session)
{
    while (unsent(session) || link_queued(&session->link))
        if (!session_step(session))
            return false;
    return true;
}

bool session_pause(struct session *session, int64_t ms)
{
    for (int64_t start = session->now; session->now - start < ms;)
        if (!session_step(session))
            return false;
    return true;
}

bool session_hang_up(struct session *session, int64_t ms)
{
    if (!session_drain(session))
        return false;
    if (!link_hang_up(&session->link))
        return true;
    session->done = true;
    if (!session_pause(session, ms) && session->failure != FAILURE_LOST)
        return false;
    session->failure = FAILURE_NONE;
    session->done = false;
    return true;
}

static enum link_result try_to_open(struct session *session)
{
    if (ledger_lock(&session->ledger))
        return link_open(&session->link, &session->uri);
    snprintf(session->link.error, sizeof session->link.error,
             "Waiting for another queue to finish with this printer.");
    return LINK_BUSY;
}

bool session_connect(struct session *session)
{
    enum link_result result;

    reasons_update(&session->reasons, REASON_CONNECTING, REASON_CONNECTING);
    while ((result = try_to_open(session)) != LINK_OK) {
        session->now = link_clock();
        if (result == LINK_REFUSED) {
            session->failure = FAILURE_REFUSED;
            return FAIL("%s", session->link.error);
        }
        reasons_update(&session->reasons, REASON_OFFLINE,
                       result == LINK_ABSENT ? REASON_OFFLINE : 0);
        show_trouble(session, session->link.error, true);
        if (!session_pause(session, RECONNECT_MS))
            return false;
    }
    session->now = session->traffic_at = link_clock();
    reasons_update(&session->reasons, REASONS_OF_LINK, 0);
    show_trouble(session, NULL, false);
    monitor_start(&session->monitor, session->model, session->now);
    return true;
}

void session_disconnect(struct session *session)
{
    struct link *link = &session->link;
    int64_t deadline = link_clock() + LAST_QUERY_MS;
    bool usable = link->ops && !link->hung_up && session->failure != FAILURE_LOST;

    while (usable && link_clock() < deadline &&
           (unsent(session) || link_queued(link) ||
            (session->monitor.asking && session_talks(session)))) {
        link_wait(link, unsent(session) > 0, NULL, 0, TICK_MS);
        usable = receive(session) && transmit(session);
    }
    if (link->ops && (session->failure == FAILURE_LOST || unsent(session) || link_queued(link)) &&
        session->ledger.leftovers->filler < SESSION_OWN_COMMAND)
        session->ledger.leftovers->filler = SESSION_OWN_COMMAND;
    link_close(link);
}
