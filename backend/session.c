#include "backend/session.h"

#include <cups/sidechannel.h>
#include <string.h>

#include "backend/channels.h"
#include "backend/queue_state.h"
#include "backend/replies.h"
#include "backend/signals.h"
#include "cupsjob/message.h"

enum {
    TICK_MS = 50,
    LAST_QUERY_MS = 500,
    MAX_URGENT = 80, /* the rest of a raster row or a line of text */
    REPORT_MS = 2000,
    KEEP_OPEN_MS = 400,
    /* A class with no printer ready would otherwise pass the job round at full speed. */
    MOVE_ON_MS = 1000,
    /* CUPS kills a cancelled job's backend after 30 seconds. */
    CANCEL_MS = 20000,
    CANCEL_IN_TROUBLE_MS = 1500,
};

int64_t session_silence(const struct session *session)
{
    return session->now -
           (session->queued_at > session->written_at ? session->queued_at : session->written_at);
}

static bool interrupt(struct session *session, enum outcome outcome)
{
    session->interruption = outcome;
    return false;
}

bool session_fail(struct session *session, enum failure failure)
{
    session->failure = failure;
    return interrupt(session, OUTCOME_FAILED);
}

bool session_lose(struct session *session, const char *cause)
{
    if (!signals_cancelled())
        message("INFO", "%s The job will be tried again.", cause);
    return session_fail(session, FAILURE_LOST);
}

/* A network printer closes a connection that it finds idle, and keeps its modes. Whether it has
 * kept its buffer too will show by the confirmation that is due; if it gives none and has stopped
 * in mid-job, nothing will. After any other break, a job can go on only from between two files. */
static bool survives_break(const struct session *session)
{
    const struct progress *progress = &session->progress;

    if (session->link.hung_up || progress->finished)
        return true;
    if (session->relay.active || session->cancelled_at)
        return false;
    if (!session->link.closed_by_printer)
        return progress->started && progress->after_reset && !progress->unconfirmed;
    if (!progress->started || !progress->unconfirmed)
        return true;
    if (!can_confirm(session->can))
        return session->out.may_insert && !session->out.has_job_data &&
               !monitor_stopped(&session->monitor);
    return session->monitor.confirmations_due && !session->strays.expected;
}

/* These printers stay in error after a jam is cleared. An opened and closed cover is the sign that
 * someone has seen to it, and has their fingers out. */
static void resume_after_jam(struct session *session)
{
    unsigned conditions = session->monitor.conditions;
    bool jammed = conditions & (ESCPOS_JAM | ESCPOS_KNIFE_ERROR);
    bool open = conditions & ESCPOS_COVER_OPEN;

    if (jammed && !open && session->jam_opened)
        escpos_resume(&session->out.bytes, session->model);
    session->jam_opened = jammed && open;
}

static void insert_queries(struct session *session)
{
    const struct relay *relay = &session->relay;

    /* A printer that closed the connection as idle in mid-probe would never be learnt. */
    if (session->probe.active && session->uri.transport == URI_TCP && !session->link.hung_up &&
        session_silence(session) > KEEP_OPEN_MS)
        escpos_fill(&session->out.bytes, 1);
    if (!session->out.may_insert || !session_has_status(session) || session->probe.active ||
        session->link.hung_up || (relay->active && (!relay->shape.moves_cheque || relay->count)))
        return;
    resume_after_jam(session);
    monitor_poll(&session->monitor, &session->out.bytes, session->now,
                 session_unsent(session) ? 0 : session_silence(session));
}

/* A few bytes pass even in a pause, so that a short command gets finished and the printer can be
 * asked what is wrong. */
static bool may_write(const struct session *session)
{
    const struct output *out = &session->out;
    size_t unsent = session_unsent(session);

    if (!session->paused)
        return unsent > 0 && !session->resumed_at;
    return unsent > 0 && unsent <= MAX_URGENT && (out->may_insert || out->urgent < MAX_URGENT);
}

static bool transmit(struct session *session)
{
    struct output *out = &session->out;
    size_t taken = 0;

    if (may_write(session) && link_write_urgently(&session->link, out->bytes.data + out->sent,
                                                  session_unsent(session), &taken) != LINK_OK)
        return false;
    out->sent += taken;
    out->urgent = session->paused ? out->urgent + taken : 0;
    if (taken)
        session->written_at = session->now;
    if (out->sent && out->sent >= session_unsent(session)) {
        out->bytes.size = session_unsent(session);
        memmove(out->bytes.data, out->bytes.data + out->sent, out->bytes.size);
        out->sent = 0;
    }
    return true;
}

/* A fault that was reported unasked has its end reported too, unless a power cut has ended both it
 * and the reports. The rest of a command must not go to a printer that has forgotten its start. */
static void follow_pause(struct session *session)
{
    bool was_paused = session->paused;

    session->paused = link_paused(&session->link);
    if (session->paused || !session->monitor.stop_reported)
        session->resumed_at = 0;
    else if (was_paused && session_unsent(session) > MAX_URGENT)
        session->resumed_at = session->now;
}

static bool receive(struct session *session)
{
    uint8_t data[256];
    size_t count;

    if (link_read(&session->link, data, sizeof data, &count) != LINK_OK)
        return false;
    if (count && !session->link.write_only)
        replies_take(session, data, count);
    follow_pause(session);
    return true;
}

/* A job that only asks for status is of no use later, and would hold up the jobs behind it. */
static bool should_not_wait(const struct session *session)
{
    const struct input *input = &session->input;
    int64_t began = session->queue.trouble_began;

    if (session->progress.started || !began || session->now - began < MOVE_ON_MS)
        return false;
    return session->in_class ||
           (input->ended && !input->acts && !monitor_stopped(&session->monitor));
}

static bool is_out_of_time(const struct session *session)
{
    int64_t spent = session->now - session->cancelled_at;

    return session->cancelled_at &&
           (spent > CANCEL_MS || (session->queue.trouble_began && spent > CANCEL_IN_TROUBLE_MS));
}

static bool may_go_on(struct session *session)
{
    if (session->input.error || session->out.bytes.failed) {
        message_error("Cannot read the job: %s.",
                      session->input.error ? strerror(session->input.error) : "out of memory");
        return session_fail(session, FAILURE_INPUT);
    }
    if (should_not_wait(session))
        return session_fail(session, FAILURE_UNAVAILABLE);
    if (is_out_of_time(session))
        return session_fail(session, FAILURE_OUT_OF_TIME);
    return !signals_cancelled() || session->cancelled_at || interrupt(session, OUTCOME_CANCELLED);
}

static bool is_drained(struct session *session)
{
    return !session_unsent(session) && !link_queued(&session->link);
}

/* Sleeps, then serves the filter. */
static void await_events(struct session *session)
{
    struct input *input = &session->input;
    struct pollfd fds[] = {
        {.fd = input_hungry(input) ? input->fd : -1, .events = POLLIN},
        {.fd = session->side_channel_open ? CUPS_SC_FD : -1, .events = POLLIN},
    };

    link_wait(&session->link, may_write(session), fds, sizeof fds / sizeof *fds, TICK_MS);
    session->now = link_clock();
    if (fds[0].revents)
        input_read(input);
    else if (session->drain_requested && input->taken == input->scanned && session->link.ops &&
             !session->relay.active && is_drained(session))
        channel_report_drained(session);
    if (fds[1].revents)
        channel_serve(session);
}

static bool exchange(struct session *session, int64_t elapsed_ms)
{
    struct progress *progress = &session->progress;

    if (!receive(session) || !transmit(session))
        return survives_break(session) ? interrupt(session, OUTCOME_DROPPED)
                                       : session_lose(session, session->link.error);
    if (is_drained(session))
        session->out.has_job_data = false;
    else
        session->queued_at = session->now;
    if (monitor_stopped(&session->monitor))
        session->may_have_reset |= session->link.loses_bytes;
    else
        progress->printing_ms -=
            elapsed_ms < progress->printing_ms ? elapsed_ms : progress->printing_ms;
    return !session->resumed_at || session->now - session->resumed_at < REPORT_MS ||
           session_lose(session, "The printer has been switched off and on.");
}

bool session_step(struct session *session, enum wait wait)
{
    int64_t before = session->now;

    if (!may_go_on(session))
        return false;
    if (session->link.ops)
        insert_queries(session);
    await_events(session);
    if (session->link.ops && !exchange(session, session->now - before))
        return false;
    queue_state_show(session, wait);
    return true;
}

bool session_flush(struct session *session, size_t size)
{
    while (session_unsent(session) > size)
        if (!session_step(session, WAIT_ROOM))
            return false;
    return may_go_on(session);
}

bool session_drain(struct session *session)
{
    while (!is_drained(session))
        if (!session_step(session, WAIT_ROOM))
            return false;
    return true;
}

bool session_pause(struct session *session, enum wait wait, int64_t ms)
{
    for (int64_t start = session->now; session->now - start < ms;)
        if (!session_step(session, wait))
            return false;
    return true;
}

bool session_await_input(struct session *session)
{
    struct escpos_command command;

    while (!input_peek(&session->input, &command) && !session->input.ended)
        if (!session_step(session, WAIT_INPUT))
            return false;
    return may_go_on(session);
}

/* Otherwise the next job would find half a query, or its reply. */
void session_disconnect(struct session *session)
{
    struct link *link = &session->link;
    struct unfinished *unfinished = session->saved.unfinished;
    int64_t deadline = link_clock() + LAST_QUERY_MS;
    bool broken = session->failure == FAILURE_LOST || session->interruption == OUTCOME_DROPPED;

    if (!link->ops)
        return;
    while (!broken && !link->hung_up && link_clock() < deadline &&
           (!is_drained(session) || session->monitor.asking)) {
        link_wait(link, may_write(session), NULL, 0, TICK_MS);
        broken = !receive(session) || !transmit(session);
    }
    if ((broken || !is_drained(session)) && !link->hung_up &&
        unfinished->padding < SESSION_OWN_COMMAND)
        unfinished->padding = SESSION_OWN_COMMAND;
    session->saved.printer->link = link->memory;
    session->out = (struct output){.bytes = session->out.bytes};
    session->out.bytes.size = 0;
    link_close(link);
}
