#include "backend/probes.h"

#include <string.h>

#include "escpos/command.h"

enum { STATUS_MS = 1000, REPLY_MS = 1200, NEXT_REPLY_MS = 300, BURST = 3, TRIES = 2 };

static void start_counting(struct session *session)
{
    memset(session->probe.counts, 0, sizeof session->probe.counts);
    session->probe.status_varies = false;
}

/* Waits until that many replies of the kind have come since start_counting(), or time is up. */
static bool await_count(struct session *session, enum wait wait, enum escpos_reply kind,
                        unsigned count, int64_t ms)
{
    if (session_unsent(session) && !session_drain(session))
        return false;
    for (int64_t since = session->now;
         session->probe.counts[kind] < count && session->now - since < ms;)
        if (!session_step(session, wait))
            return false;
    return true;
}

static bool ask_topics(struct session *session, enum wait wait, unsigned topics, int64_t ms)
{
    start_counting(session);
    monitor_ask_topics(&session->monitor, &session->out.bytes, topics);
    return await_count(session, wait, ESCPOS_REPLY_REALTIME, 1, ms) &&
           (!session->probe.counts[ESCPOS_REPLY_REALTIME] ||
            await_count(session, wait, ESCPOS_REPLY_REALTIME, (unsigned)__builtin_popcount(topics),
                        NEXT_REPLY_MS));
}

/* Replies look alike, so only a query on its own shows which is missing. */
static bool ask_each_topic(struct session *session, struct capabilities *can)
{
    for (unsigned topic = ESCPOS_TOPIC_DRAWER; topic <= ESCPOS_TOPIC_PAPER; topic++)
        for (int i = 0; i < TRIES && !(can->topics & 1U << topic); i++) {
            if (!ask_topics(session, WAIT_BRIEFLY, 1U << topic, NEXT_REPLY_MS))
                return false;
            if (session->probe.counts[ESCPOS_REPLY_REALTIME])
                can->topics |= 1U << topic;
        }
    return true;
}

bool probe_status(struct session *session, enum wait wait, struct capabilities *can)
{
    const struct probe *probe = &session->probe;
    unsigned replies = 0;

    can->topics = 0;
    for (int i = 0; i < TRIES && replies == 0; i++) {
        if (!ask_topics(session, wait, COMMON_TOPICS, STATUS_MS))
            return false;
        replies = probe->counts[ESCPOS_REPLY_REALTIME];
    }
    if (replies >= (unsigned)__builtin_popcount(COMMON_TOPICS)) {
        /* Such a printer would seem to have its cover open for ever. */
        can->same_status = !probe->status_varies &&
                           escpos_decode_status(ESCPOS_TOPIC_STOPPAGE, probe->status) != 0;
        can->topics = can->same_status ? 0 : COMMON_TOPICS;
    } else if (replies > 0 && !ask_each_topic(session, can)) {
        return false;
    }
    if (can->topics == COMMON_TOPICS && escpos_has(session->model, ESCPOS_HAS_SLIP))
        can->topics |= 1U << ESCPOS_TOPIC_SLIP;
    return true;
}

/* Chatter looks like a reply, but does not come three at once and then stop. `*replies` is BURST
 * only if the printer answers. */
static bool ask_burst(struct session *session, enum wait wait,
                      void (*ask)(struct escpos_buffer *out), unsigned *replies)
{
    const unsigned *count = &session->probe.counts[ESCPOS_REPLY_IN_ORDER];

    start_counting(session);
    for (int i = 0; i < BURST; i++)
        ask(&session->out.bytes);
    if (!await_count(session, wait, ESCPOS_REPLY_IN_ORDER, 1, REPLY_MS) ||
        (*count && !await_count(session, wait, ESCPOS_REPLY_IN_ORDER, BURST, NEXT_REPLY_MS)) ||
        (*count == BURST &&
         !await_count(session, wait, ESCPOS_REPLY_IN_ORDER, BURST + 1, NEXT_REPLY_MS)))
        return false;
    *replies = *count;
    return true;
}

/* A wrong count may come of one lost reply, or a late one to an earlier job. */
static bool try_query(struct session *session, enum wait wait,
                      void (*ask)(struct escpos_buffer *out), struct capabilities *can,
                      bool *answered)
{
    unsigned replies = 1;

    for (int i = 0; i < TRIES && replies != 0 && replies != BURST; i++)
        if (!ask_burst(session, wait, ask, &replies))
            return false;
    *answered = replies == BURST;
    can->chatters = replies != 0 && replies != BURST;
    return true;
}

bool probe_confirmation(struct session *session, enum wait wait, struct capabilities *can)
{
    bool answered;

    if (!try_query(session, wait, escpos_ask_confirmation, can, &answered))
        return false;
    can->confirmation = answered ? CONFIRM_BY_PAPER_STATUS : CONFIRM_NOT;
    return true;
}

/* Sends what has been appended, and waits for a text or, failing that, any in-order reply. */
static bool await_text(struct session *session)
{
    const unsigned *counts = session->probe.counts;

    start_counting(session);
    if (!session_drain(session))
        return false;
    for (int64_t since = session->now; !counts[ESCPOS_REPLY_TEXT_END] &&
                                       !counts[ESCPOS_REPLY_IN_ORDER] &&
                                       session->now - since < REPLY_MS;)
        if (!session_step(session, WAIT_BRIEFLY))
            return false;
    return true;
}

/* These two have operands that would print, so each is tried only on a printer that knows the query
 * before it, and is followed by a reset, which drops a line that has not been printed. */
static bool probe_name_and_response(struct session *session, struct capabilities *can)
{
    const struct probe *probe = &session->probe;

    escpos_ask_maker(&session->out.bytes);
    escpos_reset(&session->out.bytes);
    if (!await_text(session))
        return false;
    can->gives_name = probe->counts[ESCPOS_REPLY_TEXT_END] && escpos_is_name(&probe->reader);
    if (!can->gives_name)
        return true;
    escpos_ask_response(&session->out.bytes, session->monitor.tag);
    escpos_reset(&session->out.bytes);
    if (!await_text(session))
        return false;
    if (escpos_is_response(&probe->reader, session->monitor.tag))
        can->confirmation = CONFIRM_BY_RESPONSE;
    return true;
}

static bool probe_reports(struct session *session, struct capabilities *can)
{
    start_counting(session);
    escpos_enable_reports(&session->out.bytes, true);
    if (!await_count(session, WAIT_BRIEFLY, ESCPOS_REPLY_REPORT, 1, REPLY_MS))
        return false;
    can->reports = session->probe.counts[ESCPOS_REPLY_REPORT] > 0;
    escpos_enable_reports(&session->out.bytes, false);
    return true;
}

bool probe_extras(struct session *session, struct capabilities *can)
{
    bool gives_id = false;

    if (!can->chatters && !try_query(session, WAIT_BRIEFLY, escpos_ask_printer_id, can, &gives_id))
        return false;
    if (gives_id && !can_confirm(can))
        can->confirmation = CONFIRM_BY_PRINTER_ID;
    if (session->model->dialect == ESCPOS_DIALECT_TPG)
        return true;
    return probe_reports(session, can) && (!gives_id || probe_name_and_response(session, can));
}
