#include "backend/phases/phases.h"
#include "backend/printer_waits.h"
#include "backend/queue_state.h"
#include "cupsjob/message.h"

enum { HANG_UP_MS = 10000, STATUS_MS = 3000, LAST_STATUS_MS = 1500 };

/* Some network printers drop their buffer when the connection closes, so they get time to print.
 * Then the printer's own close shows that it has read everything. */
static bool hand_over(struct session *session)
{
    if (!session_drain(session))
        return false;
    if (session->uri.transport != URI_TCP)
        return true;
    while (!session->link.write_only && session->progress.printing_ms > 0)
        if (!session_step(session, WAIT_PRINTING))
            return false;
    link_hang_up(&session->link);
    if (session->can->stays_open)
        return true;
    if (!session_pause(session, WAIT_PRINTING, HANG_UP_MS))
        return session->interruption == OUTCOME_DROPPED;
    session->can->stays_open = true;
    return true;
}

/* The job may have turned real-time commands off, in a way that only this printer knows. */
static bool do_without_status(struct session *session)
{
    session->progress.realtime_off = true;
    queue_state_show(session, WAIT_BRIEFLY);
    return true;
}

/* A generic printer may reply when it has read the last line and not printed it, or although it has
 * no paper. So it must also be well afterwards, unless it confirms again and still gives no status.
 */
static bool await_end(struct session *session)
{
    bool is_sure =
        escpos_always_confirms(session->model) || session->can->confirmation == CONFIRM_BY_RESPONSE;

    for (bool was_silent = false; await_printed(session);) {
        if (!can_answer(session->can))
            return hand_over(session);
        if (is_sure || !can_confirm(session->can))
            return true;

        bool is_silent = !await_status(session, STATUS_MS);

        if (is_silent && session->interruption != OUTCOME_MISMATCH)
            return false;
        if (!monitor_stopped(&session->monitor) && (!is_silent || was_silent))
            return !is_silent || do_without_status(session);
        if (!await_ready(session))
            return false;
        was_silent = is_silent;
    }
    return false;
}

static const char *why_unconfirmed(const struct session *session)
{
    if (session->link.write_only)
        return "The link to the printer is one-way, so";
    if (session->can->topics)
        return "The printer reports faults but not what it has printed. It reports none, but";
    return "The printer does not answer, so its status is unavailable and";
}

/* A job that was not started is empty, or only asks for status. */
static bool is_confirmed(const struct session *session)
{
    if (session->progress.started)
        return can_confirm(session->can);
    return can_answer(session->can) || !session->input.size;
}

/* Clients tell the two ends apart by job-media-progress, and show the last warning. */
static void report(const struct session *session)
{
    if (session->input.completed)
        message_warning("The job ends inside a command, which was filled up with zeros.");
    message("ATTR", "job-media-progress=%d", is_confirmed(session) ? 100 : 0);
    if (!is_confirmed(session))
        message_warning("%s the job cannot be confirmed.", why_unconfirmed(session));
}

enum outcome phase_confirm(struct session *session)
{
    bool started = session->progress.started;

    if (!(started ? await_end(session) : session_drain(session)))
        return session->interruption;
    session->progress.finished = true;
    if (started)
        *session->saved.unfinished = (struct unfinished){0};
    /* A fault that has just gone must not be left on show. */
    if (started && monitor_stopped(&session->monitor))
        await_status(session, LAST_STATUS_MS);
    report(session);
    return OUTCOME_DONE;
}
