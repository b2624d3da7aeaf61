#include "backend/queue_state.h"

#include <stdio.h>

#include "backend/scheduler.h"

enum { UNRESPONSIVE_MS = 5000, FIRST_RENEWAL_MS = 1000, RENEWALS_PER_LIMIT = 4 };

/* clang-format off */
static const struct shown_wait {
    int64_t after_ms;
    unsigned reasons;
    bool is_trouble;      /* so a class's job moves on, and a cancel does not wait long */
    const char *sentence; /* NULL for the link's own */
} shown_waits[] = {
    [WAIT_BRIEFLY] = {INT64_MAX, 0, false, NULL},
    [WAIT_ABSENT_LINK] = {0, REASON_CONNECTING | REASON_OFFLINE, true, NULL},
    [WAIT_BUSY_LINK] = {0, REASON_CONNECTING, true, NULL},
    [WAIT_FIRST_ANSWER] = {5000, 0, false, "Waiting for the printer to answer."},
    [WAIT_ANSWER] = {500, REASON_OFFLINE, true,
        "The printer is busy, out of paper or switched off: it does not respond."},
    [WAIT_ROOM] = {5000, 0, true,
        "The printer takes no data. Check that it has paper and is switched on."},
    [WAIT_PRINTING] = {5000, 0, false,
        "Waiting for the printer to finish. If it is not printing, take out any form, check its "
        "paper, or switch it off and on."},
    [WAIT_CHEQUE] = {5000, 0, false, "Waiting for the printer to read the cheque."},
    [WAIT_INPUT] = {5000, 0, false, "Waiting for the job's data."},
};
/* clang-format on */

/* A query that is stuck behind other data, or sent in a pause, is late for a good reason. */
static bool is_unresponsive(const struct session *session)
{
    const struct monitor *monitor = &session->monitor;

    if (session->queued_at == session->now)
        return !session->paused && session->now - session->written_at > UNRESPONSIVE_MS;
    return monitor->asking && session_has_status(session) && session->out.may_insert &&
           !session->probe.active && session->now - monitor->asked_at > UNRESPONSIVE_MS;
}

/* NULL if the wait is too young to show. */
static const struct shown_wait *follow_wait(struct session *session, enum wait wait)
{
    struct queue_state *queue = &session->queue;
    bool makes_headway =
        wait == WAIT_ROOM && session->out.has_job_data && session->written_at == session->now;

    if (wait != queue->wait || makes_headway || monitor_stopped(&session->monitor))
        queue->wait_began = session->now;
    queue->wait = wait;
    if (session->link.ops && is_unresponsive(session))
        return &shown_waits[WAIT_ANSWER];
    return session->now - queue->wait_began >= shown_waits[wait].after_ms ? &shown_waits[wait]
                                                                          : NULL;
}

/* The many short waits for a silent printer that is being learnt are one long wait to the user. */
static const struct shown_wait *wait_between_probes(const struct session *session)
{
    const struct shown_wait *first = &shown_waits[WAIT_FIRST_ANSWER];

    if (!session->probe.active || session->probe.heard || session->can->topics_known)
        return NULL;
    if (session->queue.reasons.set & REASON_OFFLINE)
        return &shown_waits[WAIT_ANSWER];
    return session->now - session->connected_at >= first->after_ms ? first : NULL;
}

static const char *sentence_of(const struct session *session, const struct shown_wait *shown,
                               char text[LINK_ERROR_SIZE])
{
    bool may_be_mute = shown == &shown_waits[WAIT_ANSWER] && !session->progress.started;

    if (!shown->sentence)
        return session->link.error;
    snprintf(text, LINK_ERROR_SIZE, "%s%s%s", shown->sentence,
             shown->is_trouble ? session->link.stall_hint : "",
             may_be_mute ? " If it cannot answer, add status=off to the device URI." : "");
    return text;
}

static void keep_job_alive(struct session *session, bool waits_for_printer)
{
    struct queue_state *queue = &session->queue;
    int64_t since = session->now - queue->kept_alive_at;

    if (!waits_for_printer || since < FIRST_RENEWAL_MS)
        return;
    if (!queue->knows_time_limit)
        queue->time_limit_ms = INT64_C(1000) * scheduler_job_time_limit(session->saved.job->id);
    queue->knows_time_limit = true;
    if (queue->time_limit_ms && since >= queue->time_limit_ms / RENEWALS_PER_LIMIT) {
        reasons_renew(&queue->reasons);
        queue->kept_alive_at = session->now;
    }
}

void queue_state_show(struct session *session, enum wait wait)
{
    struct queue_state *queue = &session->queue;
    const struct monitor *monitor = &session->monitor;
    const struct shown_wait *shown = follow_wait(session, wait);
    bool stopped = session->link.ops && monitor_stopped(monitor);
    bool is_trouble = stopped || (shown && shown->is_trouble);
    char text[LINK_ERROR_SIZE];
    const char *sentence;
    unsigned reasons = reasons_for(monitor->conditions, &sentence);

    if (stopped)
        shown = NULL;
    else if (!shown)
        shown = wait_between_probes(session);
    if (session->link.ops &&
        (monitor->rounds || (session->can->topics_known && !session->can->topics)))
        reasons_update(&queue->reasons, REASONS_OF_PRINTER, reasons);
    reasons_update(&queue->reasons, REASONS_OF_LINK, shown ? shown->reasons : 0);
    reasons_say(&queue->reasons, shown ? sentence_of(session, shown, text) : sentence,
                session->now);
    if (!is_trouble)
        queue->trouble_began = 0;
    else if (!queue->trouble_began)
        queue->trouble_began = session->now;
    keep_job_alive(session, stopped || wait != WAIT_INPUT);
}

void queue_state_end(struct session *session)
{
    reasons_update(&session->queue.reasons, REASON_CONNECTING | REASON_MEDIA_NEEDED, 0);
}
