/* What is learnt is saved only when it is whole, so that a killed backend leaves no half truth. */
#include <sys/param.h>

#include "backend/discover.h"
#include "backend/phases/phases.h"
#include "backend/printer_waits.h"
#include "backend/probes.h"
#include "cupsjob/message.h"
#include "escpos/command.h"
#include "escpos/recovery.h"

enum {
    /* More than a stopped printer and its network port can hold. */
    BRIMMING_PADDING = 16384,
    CLOSE_MS = 3000,
    LATE_REPLIES_MS = 300,
    STATUS_MS = 3000,
    FIRST_SEARCH_PAUSE_MS = 5000,
    LONGEST_SEARCH_PAUSE_MS = 120000,
};

static bool has_replied(const struct capabilities *can)
{
    return can_answer(can) || can->same_status;
}

/* Status is asked for again after a late reply, since the printer may only just have woken. */
static bool ask_anything(struct session *session, enum wait wait, struct capabilities *can)
{
    escpos_make_listen(&session->out.bytes, session->model);
    if (!probe_status(session, wait, can))
        return false;
    if (has_replied(can))
        return true;
    return probe_confirmation(session, wait, can) &&
           (!can_confirm(can) || probe_status(session, wait, can));
}

/* The printer may be inside a long command that another program began. Or it is stopped, or busy
 * with another host: then it does not take all these zeros until that is over. A serial line takes
 * anything, and its rate may be wrong. */
static bool ask_after_padding(struct session *session, enum wait wait, struct capabilities *can)
{
    if (!session->link.loses_bytes)
        escpos_fill(&session->out.bytes, BRIMMING_PADDING);
    else if (session->saved.printer->has_answered && !session->paused)
        escpos_fill(&session->out.bytes, SESSION_BLIND_PADDING);
    else
        return true;
    return ask_anything(session, wait, can);
}

/* A mute printer closes the connection as soon as we do, if ever. One behind a large buffer may yet
 * get to our queries. Either way the link is spent. */
static bool settle_silent_tcp(struct session *session, struct capabilities *can, bool *is_mute)
{
    bool is_open = true;

    link_hang_up(&session->link);
    for (int64_t since = session->now;
         is_open && !session->probe.heard_status && session->now - since < CLOSE_MS;)
        is_open = session_step(session, WAIT_BRIEFLY);
    if (!is_open && session->interruption != OUTCOME_DROPPED)
        return false;
    can->stays_open = is_open;
    *is_mute = !session->probe.heard_status && (is_open || session->link.closed_by_printer);
    session->interruption = OUTCOME_DROPPED;
    return false;
}

static bool search_baud(struct session *session)
{
    struct link *link = &session->link;
    unsigned before = link->memory.baud;

    if (!session_drain(session))
        return false;
    if (discover_baud(link, session->model) && link->memory.baud != link->memory.uri_baud &&
        link->memory.baud != before)
        message_warning("The printer is set to %u baud, not %u, so that rate is used from now on.",
                        link->memory.baud, link->memory.uri_baud);
    session->saved.printer->link = link->memory;
    session->now = session->written_at = link_clock();
    return true;
}

static bool shows_life(const struct session *session)
{
    const struct known_printer *printer = session->saved.printer;

    if (session->paused)
        return session->probe.heard && !printer->has_answered;
    return session->probe.heard || printer->may_be_mute ||
           (session->link.line_is_high && !printer->has_answered);
}

/* On a serial line, a printer that is switched off or set to another rate is silent too. So it is
 * mute only if it ignores queries that were sent after a sign of life. The search is repeated ever
 * less often, since a mute printer would in the end print what it makes of it. */
static bool settle_silent_serial(struct session *session, struct capabilities *can, bool *is_mute)
{
    int64_t search_at = 0, pause_ms = FIRST_SEARCH_PAUSE_MS;
    enum wait wait = session->saved.printer->has_answered ? WAIT_ANSWER : WAIT_BRIEFLY;

    /* XON after XON shows the power on and the rate right. */
    *is_mute = session->probe.flow_bytes > 1 && !session->paused && !session->probe.heard_status;
    for (; !has_replied(can) && !*is_mute; wait = WAIT_ANSWER) {
        if (session->now >= search_at) {
            if (!search_baud(session))
                return false;
            search_at = session->now + pause_ms;
            pause_ms = MIN(2 * pause_ms, LONGEST_SEARCH_PAUSE_MS);
        }

        bool was_alive = shows_life(session);

        session->probe.heard = false;
        if (!ask_anything(session, wait, can))
            return false;
        *is_mute = was_alive && !has_replied(can) && !session->probe.heard_status;
    }
    return true;
}

static bool settle_silence(struct session *session, struct capabilities *can, bool *is_mute)
{
    if (!session_drain(session))
        return false;
    if (session->uri.transport == URI_SERIAL)
        return settle_silent_serial(session, can, is_mute);
    if (session->uri.transport == URI_TCP)
        return settle_silent_tcp(session, can, is_mute);
    /* A USB printer that takes data is switched on. */
    *is_mute = !session->probe.heard_status;
    return true;
}

static bool learn_status(struct session *session)
{
    struct known_printer *printer = session->saved.printer;
    struct capabilities can = {.topics_known = true};
    enum wait wait = printer->has_answered && session->relearning ? WAIT_ANSWER : WAIT_BRIEFLY;
    int64_t began = session->now;
    bool is_mute = false;
    bool going = ask_anything(session, wait, &can) &&
                 (has_replied(&can) || ask_after_padding(session, wait, &can)) &&
                 (has_replied(&can) || settle_silence(session, &can, &is_mute));

    if (!is_mute && !(going && has_replied(&can)))
        return going;
    if (!is_mute)
        can.confirmation = CONFIRM_UNKNOWN;
    else if (session->link.loses_bytes)
        escpos_reset(&session->out.bytes); /* drops what it has made of the search */
    *session->can = can;
    printer->has_answered = !is_mute;
    printer->may_be_mute = is_mute;
    /* A printer that has kept us waiting now answers all that it was asked meanwhile. */
    return going && (is_mute || session->now - began < LATE_REPLIES_MS ||
                     session_pause(session, WAIT_BRIEFLY, LATE_REPLIES_MS));
}

/* The named models are taken at their guides' word until they prove it wrong. The reset drops what
 * a new printer has made of the queries that were meant for the old one. */
static bool learn_confirmation(struct session *session)
{
    struct capabilities can = *session->can;
    bool is_documented = escpos_always_confirms(session->model);

    if (is_documented && !session->relearning) {
        can.confirmation = CONFIRM_BY_PAPER_STATUS;
    } else {
        if (session->relearning)
            escpos_reset(&session->out.bytes);
        if (!probe_confirmation(session, WAIT_BRIEFLY, &can) || !probe_extras(session, &can))
            return false;
        session->strays.expected = true;
    }
    can.reports |= is_documented && can.topics;

    /* A printer that has stopped meanwhile has not shown what it lacks. */
    session->probe.active = false;
    if (!await_status(session, STATUS_MS)) {
        if (session->interruption == OUTCOME_MISMATCH)
            forget_capabilities(session);
        return false;
    }
    if (!monitor_stopped(&session->monitor))
        *session->can = can;
    return true;
}

/* Whether the printer is stopped shows between the two steps, when the job is checked again. */
enum outcome phase_learn(struct session *session)
{
    struct monitor *monitor = &session->monitor;
    unsigned tag = monitor->tag;

    monitor_start(monitor, session->model, session->can, session->now);
    monitor->tag = tag;
    session->probe = (struct probe){.active = true, .reader = monitor->reader};
    session->has_learnt = true;

    bool learnt = session->can->topics_known ? learn_confirmation(session) : learn_status(session);

    session->probe.active = false;
    return session_outcome(session, learnt);
}
