/* The phases that open and close the link: connect, recover and close. */
#include <stdio.h>
#include <unistd.h>

#include "backend/phases/phases.h"
#include "backend/queue_state.h"
#include "backend/unfinished.h"
#include "cupsjob/message.h"

enum { RECONNECT_MS = 500 };

static enum link_result try_to_open(struct session *session)
{
    struct link_memory *memory = &session->saved.printer->link;

    if (!saved_state_lock(&session->saved)) {
        snprintf(session->link.error, sizeof session->link.error,
                 "Waiting for another queue to finish with this printer.");
        return LINK_BUSY;
    }

    enum link_result result = link_open(&session->link, &session->uri, memory);

    *memory = session->link.memory;
    return result;
}

static bool open_link(struct session *session)
{
    for (enum link_result result; (result = try_to_open(session)) != LINK_OK;) {
        session->now = link_clock();
        if (result == LINK_REFUSED) {
            message_error("%s", session->link.error);
            return session_fail(session, FAILURE_REFUSED);
        }
        /* It did not just close an idle connection: it has gone, and its buffer with it. */
        if (session->progress.unconfirmed)
            return session_lose(session, session->link.error);
        if (!session_pause(session, result == LINK_BUSY ? WAIT_BUSY_LINK : WAIT_ABSENT_LINK,
                           RECONNECT_MS))
            return false;
    }
    return true;
}

/* In mid-job, the confirmations that are due must still come. */
static void restart_monitor(struct session *session)
{
    struct monitor *monitor = &session->monitor;
    const struct monitor old = *monitor;

    monitor_start(monitor, session->model, session->can, session->now);
    monitor->tag = (unsigned)getpid();
    if (!session->progress.started) {
        session->strays.expected |= old.confirmations_due > 0;
        return;
    }
    monitor->confirmations_due = old.confirmations_due;
    monitor->conditions = old.conditions;
    monitor->watches_form = old.watches_form;
    session->progress.reports_on = false;
    session->may_have_reset = true;
}

/* A printer that closes each connection at once is busy with another host. */
static bool pause_after_brief_connection(struct session *session)
{
    if (session->link.hung_up || session->now - session->connected_at >= RECONNECT_MS)
        return true;
    snprintf(session->link.error, sizeof session->link.error,
             "The printer closes the connection. Another computer may be using it.");
    return session_pause(session, WAIT_BUSY_LINK, RECONNECT_MS);
}

enum outcome phase_connect(struct session *session)
{
    static struct capabilities nothing = {.topics_known = true, .confirmation = CONFIRM_NOT};
    bool was_open = session->link.ops;

    session_disconnect(session);
    session->interruption = OUTCOME_DONE;
    if (!was_open)
        reasons_update(&session->queue.reasons, REASON_CONNECTING, REASON_CONNECTING);
    if ((was_open && !pause_after_brief_connection(session)) || !open_link(session))
        return session->interruption;
    session->now = session->written_at = session->connected_at = link_clock();
    session->paused = link_paused(&session->link);
    session->can = session->link.write_only ? &nothing : &session->saved.printer->can;
    restart_monitor(session);
    queue_state_show(session, WAIT_BRIEFLY);
    return OUTCOME_DONE;
}

enum outcome phase_recover(struct session *session)
{
    return session_outcome(session, unfinished_end_command(session));
}

enum outcome phase_close(struct session *session)
{
    session_disconnect(session);
    queue_state_end(session);
    return OUTCOME_DONE;
}
