#include "backend/printer_waits.h"

#include <sys/param.h>

#include "escpos/recovery.h"

enum {
    ASK_AGAIN_MS = 3000,
    MAX_ASK_AGAIN_MS = 30000,
    STRAGGLER_MS = 1500,
    QUIET_MS = 200,
    MAX_NOISE_MS = 3000,
    MAX_STRAYS = 3,
};

static bool mismatch(struct session *session)
{
    session->interruption = OUTCOME_MISMATCH;
    return false;
}

void forget_capabilities(struct session *session)
{
    *session->can = (struct capabilities){0};
    session->relearning = true;
}

bool await_open_query(struct session *session)
{
    while (session_has_status(session) && session->monitor.asking)
        if (!session_step(session, WAIT_BRIEFLY))
            return false;
    return true;
}

bool await_status(struct session *session, int64_t patience_ms)
{
    struct monitor *monitor = &session->monitor;
    unsigned last = monitor->rounds + 1 + (monitor->topic != 0);

    for (int64_t since = session->now; session_has_status(session) && monitor->rounds < last;) {
        if (!monitor->replies_due)
            monitor_hurry(monitor);
        if (!session_step(session, WAIT_BRIEFLY))
            return false;
        if (!monitor->asking)
            since = session->now;
        else if (session->now - since > patience_ms && session->queued_at != session->now)
            return mismatch(session);
    }
    return true;
}

bool await_ready(struct session *session)
{
    while (session_has_status(session) && monitor_stopped(&session->monitor))
        if (!session_step(session, WAIT_PRINTING))
            return false;
    return true;
}

/* Steps, and adds up in `*well_ms` for how long the printer has had all data and shown no fault.
 * Before the job, a printer that has stopped answering altogether is not waited for here. */
static bool step_while_well(struct session *session, int64_t *well_ms)
{
    const struct monitor *monitor = &session->monitor;
    int64_t before = session->now;

    if (!session_step(session, WAIT_PRINTING))
        return false;
    if (!monitor_stopped(monitor) && session->queued_at != session->now &&
        (!monitor_overdue(monitor, session->now) || !session->progress.started))
        *well_ms += session->now - before;
    return true;
}

/* The query may have been taken for the rest of a command: one that another program left
 * unfinished, or the last in a job that cannot be parsed. */
static void pad_unknown_command(struct session *session)
{
    if (!session->paused && (!session->progress.started || session->input.opaque)) {
        escpos_fill(&session->out.bytes,
                    MAX(session->saved.unfinished->padding, SESSION_BLIND_PADDING));
        escpos_make_listen(&session->out.bytes, session->model);
    }
}

/* A printer that is well but does not reply is still printing, or never got the query, or its reply
 * was lost. Asking again ends the wait in each case. */
static bool await_reply(struct session *session, int64_t patience_ms)
{
    struct monitor *monitor = &session->monitor;
    unsigned before = monitor->confirmations;
    int64_t well_ms = 0, ask_at = ASK_AGAIN_MS;

    monitor_ask_confirmation(monitor, &session->out.bytes);
    while (monitor->confirmations == before) {
        if (!step_while_well(session, &well_ms))
            return false;
        if (well_ms > patience_ms)
            return mismatch(session);
        if (well_ms < ask_at)
            continue;
        if (ask_at == ASK_AGAIN_MS)
            pad_unknown_command(session);
        monitor_ask_confirmation(monitor, &session->out.bytes);
        ask_at += MIN(ask_at, MAX_ASK_AGAIN_MS);
    }
    return true;
}

/* The reply may have been a stray one. The next, after a quiet spell, is ours. */
static bool outwait_strays(struct session *session, int64_t patience_ms)
{
    struct monitor *monitor = &session->monitor;
    int64_t began = session->now;
    unsigned before;

    do {
        before = monitor->confirmations;
        if (!session_pause(session, WAIT_BRIEFLY, QUIET_MS))
            return false;
        if (monitor->confirmations != before && session->now - began > MAX_NOISE_MS)
            return mismatch(session);
    } while (monitor->confirmations != before);
    /* Nothing else can show that a job with no queries in it went to a switched-off printer. */
    if (!session->link.loses_bytes || !session->input.opaque)
        monitor->confirmations_due = 0;
    session->strays.expected = false;
    return await_reply(session, patience_ms);
}

/* One reply that goes missing proves nothing. But a printer that answers this query has lost its
 * buffer if it has passed over an earlier one, and has also missed status queries, had a fault for
 * which it may have been switched off, or closed the connection. */
static bool check_nothing_was_lost(struct session *session)
{
    struct monitor *monitor = &session->monitor;

    for (int64_t well_ms = 0; monitor->confirmations_due && well_ms < STRAGGLER_MS;)
        if (!step_while_well(session, &well_ms))
            return false;

    bool was_deaf = session->link.loses_bytes && monitor->replies_due > monitor->asking;

    if (monitor->confirmations_due && session->progress.unconfirmed &&
        (was_deaf || session->may_have_reset))
        return session_lose(session, "The printer has lost part of the job.");
    monitor->confirmations_due = 0;
    monitor->replies_due = monitor->asking;
    session->may_have_reset = false;
    return true;
}

static bool has_begun_to_chatter(const struct session *session)
{
    return session->progress.started && !escpos_always_confirms(session->model) &&
           session->strays.confirmations >= MAX_STRAYS;
}

bool await_confirmation(struct session *session, int64_t patience_ms)
{
    if (!can_confirm(session->can))
        return true;
    if (has_begun_to_chatter(session))
        return mismatch(session);
    if (!await_reply(session, patience_ms) ||
        (session->strays.expected && !outwait_strays(session, patience_ms)) ||
        !check_nothing_was_lost(session))
        return false;
    session->progress.unconfirmed = 0;
    session->progress.printing_ms = 0;
    return true;
}

static bool await_likely_end(struct session *session)
{
    do {
        if (!session_drain(session) || !await_ready(session))
            return false;
        while (session->progress.printing_ms > 0)
            if (!session_step(session, WAIT_PRINTING))
                return false;
        if (!await_status(session, NO_DEADLINE))
            return false;
    } while (session_has_status(session) && monitor_stopped(&session->monitor));
    return true;
}

/* A printer that gives no status may be out of paper for all we know, and gets no deadline. */
bool await_printed(struct session *session)
{
    enum { NEVER_CONFIRMS_MS = 300000 };
    bool is_watched = session_has_status(session) && !session->monitor.watches_form;

    if (await_confirmation(session, is_watched ? NEVER_CONFIRMS_MS : NO_DEADLINE))
        return can_confirm(session->can) || !session->can->topics || await_likely_end(session);
    if (session->interruption != OUTCOME_MISMATCH)
        return false;
    session->can->confirmation = CONFIRM_UNKNOWN;
    return await_likely_end(session);
}
