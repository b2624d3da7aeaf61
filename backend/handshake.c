#include "backend/handshake.h"

#include "cupsjob/message.h"

enum {
    PROBE_MS = 2000,
    OTHER_HOST_MS = 60000,
    ASK_AGAIN_MS = 3000,
    MAX_ASK_AGAIN_MS = 30000,
    STRAGGLER_MS = 2000,
    REPLY_MS = 2000,
    REPLY_GAP_MS = 200,
};

/* Over TCP, a printer that is busy with another host is silent too. But a mute one hangs up as soon
 * as we do, and a busy one only when it has got to our probe. */
static bool tell_mute_from_busy(struct session *session)
{
    if (!session_hang_up(session, OTHER_HOST_MS))
        return false;
    session->mute = !session->monitor.answered;
    if (!session->link.hung_up)
        return true;
    link_close(&session->link);
    return session_connect(session);
}

bool handshake_probe(struct session *session)
{
    while (session_talks(session) && !session->monitor.rounds) {
        if (!session_step(session))
            return false;
        /* The clock starts once the probe has left: a busy printer holds it back. */
        if (!session->ledger.history->answers && session_silence(session) >= PROBE_MS &&
            !tell_mute_from_busy(session))
            return false;
    }
    if (session->mute)
        message_warning("The printer does not answer, so its status is unavailable and the job "
                        "cannot be confirmed.");
    return true;
}

bool handshake_refresh(struct session *session)
{
    struct monitor *monitor = &session->monitor;
    bool in_a_round = monitor->asking || monitor->topic != ESCPOS_TOPIC_STOPPAGE;

    for (unsigned last = monitor->rounds + 1 + in_a_round;
         session_talks(session) && monitor->rounds < last;) {
        if (!monitor->replies_owed)
            monitor_hurry(monitor);
        if (!session_step(session))
            return false;
    }
    return true;
}

bool handshake_ready(struct session *session)
{
    while (monitor_stopped(&session->monitor))
        if (!session_step(session))
            return false;
    return true;
}

static void ask_confirmation(struct session *session)
{
    escpos_ask_confirmation(&session->out);
    session->monitor.confirmations_owed++;
}

/* Steps, and returns in `*calm_ms` for how long the printer has been answering with no fault. */
static bool step_calmly(struct session *session, int64_t *calm_ms)
{
    int64_t before = session->now;

    if (!session_step(session))
        return false;
    if (monitor_stopped(&session->monitor) || monitor_overdue(&session->monitor, session->now))
        *calm_ms = 0;
    else if (!session->monitor.asking)
        *calm_ms += session->now - before;
    return true;
}

static void give_up_confirming(struct session *session)
{
    message_warning("The printer reports faults but does not confirm jobs.");
    session->cannot_confirm = session->strays = true;
    session->monitor.confirmations_owed = 0;
}

/* A printer that is well but does not reply is still printing, or has lost the query along with its
 * power. Asking again tells which: in the first case both queries are answered. */
static bool await_confirmation(struct session *session)
{
    const struct monitor *monitor = &session->monitor;
    unsigned before = monitor->confirmations;
    int64_t calm_ms = 0, patience = ASK_AGAIN_MS;

    for (ask_confirmation(session); monitor->confirmations == before;) {
        if (!step_calmly(session, &calm_ms))
            return false;
        if (calm_ms < patience)
            continue;
        if (!session->ledger.history->confirms && !escpos_always_confirms(session->model)) {
            give_up_confirming(session);
            return true;
        }
        ask_confirmation(session);
        calm_ms = 0;
        patience += patience < MAX_ASK_AGAIN_MS ? ASK_AGAIN_MS : 0;
    }
    session->ledger.history->confirms = true;
    return true;
}

static bool is_owed_replies(const struct session *session)
{
    const struct monitor *monitor = &session->monitor;

    return monitor->confirmations_owed ||
           (session->link.loses_bytes && monitor->replies_owed > monitor->asking);
}

/* A query that was never answered never arrived, and nor did the data around it. */
static bool check_nothing_was_lost(struct session *session)
{
    for (int64_t calm_ms = 0; is_owed_replies(session);) {
        if (calm_ms > STRAGGLER_MS)
            return session_lose(session, "The printer missed part of the job.");
        if (!step_calmly(session, &calm_ms))
            return false;
    }
    return true;
}

/* The reply may have been a stray one. The next, after a quiet spell, is ours. */
static bool outwait_strays(struct session *session)
{
    struct monitor *monitor = &session->monitor;
    unsigned before;

    do {
        before = monitor->confirmations;
        if (!session_pause(session, REPLY_GAP_MS))
            return false;
    } while (monitor->confirmations != before);
    /* Nothing else can show that a job with no queries in it went to a switched-off printer. */
    if (!session->link.loses_bytes || !session->input.opaque || !session->started)
        monitor->confirmations_owed = 0;
    monitor->replies_owed = monitor->asking;
    session->strays = false;
    return await_confirmation(session);
}

bool handshake_confirm(struct session *session)
{
    if (session->monitor.confirmations)
        session->cannot_confirm = false;
    if (!session_talks(session) || session->cannot_confirm)
        return true;
    session->may_insert = true;
    if (!await_confirmation(session))
        return false;
    if (session->cannot_confirm)
        return true;
    return (!session->strays || outwait_strays(session)) && check_nothing_was_lost(session);
}

static enum relay relay_for(const struct escpos_command *query)
{
    switch (query->id) {
    case ESCPOS_CMD_READ_MICR:
    case ESCPOS_CMD_READ_MICR_AND_HOLD:
    case ESCPOS_CMD_REPEAT_MICR:
        return RELAY_CHEQUE;
    case ESCPOS_CMD_STATUS:
    case ESCPOS_CMD_PAPER_STATUS:
    case ESCPOS_CMD_DRAWER_STATUS:
        return RELAY_ONE_REPLY;
    default:
        return input_is_realtime_query(query) ? RELAY_ONE_REPLY : RELAY_EVERYTHING;
    }
}

/* A cheque may be long in coming. A reply of unknown length has ended when it pauses. */
static bool awaits_reply(const struct session *session)
{
    bool flowing = session->relay == RELAY_EVERYTHING && session->relayed;

    return session->relay == RELAY_CHEQUE ||
           (session->relay != RELAY_NOTHING &&
            session_silence(session) < (flowing ? REPLY_GAP_MS : REPLY_MS));
}

bool handshake_relay(struct session *session, const struct escpos_command *query)
{
    bool going = true;

    session->may_insert = true;
    while (session_talks(session) && session->monitor.asking)
        if (!session_step(session))
            return false;
    input_take(&session->input, query->length, &session->out);
    if (!session_talks(session))
        return true;
    session->monitor.replies_owed = 0;
    session->relay = relay_for(query);
    session->relayed = 0;
    session->queued_at = session->now;
    while (going && awaits_reply(session))
        going = session_step(session);
    session->strays |= !session->relayed && !input_is_realtime_query(query);
    session->relay = RELAY_NOTHING;
    return going;
}
