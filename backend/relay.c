#include "backend/relay.h"

#include "backend/printer_waits.h"

enum { REPLY_GAP_MS = 200, STALLED_REPLY_MS = 2000 };

/* A reply of unknown length has ended when it pauses. */
static bool awaits_reply(const struct session *session, int64_t sent_at)
{
    const struct relay *relay = &session->relay;
    const struct escpos_reply_shape *shape = &relay->shape;

    if (!relay->active)
        return false;
    if (relay->count)
        return session->now - relay->last_at <
               (shape->length || shape->terminated ? STALLED_REPLY_MS : REPLY_GAP_MS);
    return !shape->seconds || session->now - sent_at < shape->seconds * 1000L ||
           (shape->moves_cheque && monitor_stopped(&session->monitor));
}

static bool pass_reply(struct session *session)
{
    bool going = session_drain(session);

    for (int64_t sent_at = session->now; going && awaits_reply(session, sent_at);)
        going = session_step(session, session->relay.shape.seconds ? WAIT_BRIEFLY : WAIT_CHEQUE);
    return going;
}

bool relay_query(struct session *session)
{
    struct escpos_command query;

    session->out.may_insert = true;
    if (!await_open_query(session))
        return false;
    /* Waiting has moved the input, and may have shown it to be opaque. */
    if (!input_peek(&session->input, &query) || !(query.classes & ESCPOS_CLASS_QUERY))
        return true;
    input_take(&session->input, &query, &session->out.bytes);
    if (!can_answer(session->can))
        return true;
    session->monitor.replies_due = 0;
    session->relay =
        (struct relay){.active = true, .shape = escpos_reply_shape(session->model, &query)};
    session->link.binary_reply = session->relay.shape.length > 1;

    bool going = pass_reply(session);

    session->strays.expected |= !session->relay.count && !input_is_realtime_query(&query);
    session->relay.active = session->link.binary_reply = false;
    return going;
}
