#include "backend/phases/phases.h"
#include "backend/printer_waits.h"
#include "backend/relay.h"
#include "backend/unfinished.h"

enum {
    STATUS_MS = 3000, /* time for the query to be repeated once */
    IDLE_CONFIRMATION_MS = 4000,
    BUSY_CONFIRMATION_MS = 30000, /* for a printer that may be printing what it was sent before */
    NEW_REPLY_MS = 150,
    LONGEST_PAUSE_MS = 30000, /* between queries, once the printer reports changes unasked */
};

static bool is_known(struct session *session)
{
    const struct capabilities *can = session->can;

    session->interruption = OUTCOME_MISMATCH;
    return can->topics_known &&
           (can->confirmation != CONFIRM_UNKNOWN || monitor_stopped(&session->monitor));
}

static bool forget(struct session *session)
{
    forget_capabilities(session);
    session->interruption = OUTCOME_MISMATCH;
    return false;
}

/* Passes on the result of a wait, having forgotten the printer if that did not match. */
static bool matches(struct session *session, bool waited)
{
    return waited || (session->interruption == OUTCOME_MISMATCH && forget(session));
}

/* Asks, with hardly a wait, what the printer is known not to answer. A new printer may. */
static bool still_lacks_queries(struct session *session)
{
    const struct capabilities *can = session->can;
    struct strays *strays = &session->strays;
    unsigned topics = can->same_status ? 0 : COMMON_TOPICS & ~can->topics;
    bool confirmation = can->confirmation == CONFIRM_NOT && !can->chatters;

    if (session->link.write_only || session->has_learnt || (!topics && !confirmation))
        return true;
    strays->statuses = strays->confirmations = 0;
    monitor_ask_topics(&session->monitor, &session->out.bytes, topics);
    if (confirmation)
        escpos_ask_confirmation(&session->out.bytes);
    if (!session_drain(session) || !session_pause(session, WAIT_BRIEFLY, NEW_REPLY_MS))
        return false;
    if ((topics && strays->statuses) || (confirmation && strays->confirmations))
        return forget(session);
    return true;
}

/* Real-time queries are answered even by a printer that has stopped. */
static bool serve_status_queries(struct session *session, bool *has_more)
{
    struct escpos_command command;

    while (session_await_input(session)) {
        *has_more = input_peek(&session->input, &command);
        if (!*has_more || !input_is_realtime_query(&command))
            return true;
        if (!relay_query(session))
            return false;
    }
    return false;
}

static bool end_earlier_job(struct session *session)
{
    struct escpos_buffer cut = {0};

    if (!session->saved.unfinished->data)
        return true;
    if (session->saved.unfinished->receipt)
        unfinished_cut(&cut);

    bool ended = unfinished_end_paper(session, &cut);

    escpos_buffer_free(&cut);
    return ended;
}

/* A printer that gave its name must still do so, or it may print the commands that go with that. */
static bool await_idle(struct session *session)
{
    bool may_be_busy = session->saved.unfinished->data || escpos_always_confirms(session->model);
    unsigned names = session->monitor.names;

    if (session->can->gives_name)
        escpos_ask_maker(&session->out.bytes);
    if (!matches(session, await_confirmation(session, may_be_busy ? BUSY_CONFIRMATION_MS
                                                                  : IDLE_CONFIRMATION_MS)))
        return false;
    return !session->can->gives_name || session->monitor.names != names || forget(session);
}

/* A ready line that has never been high is not wired, if the printer shows otherwise that it is
 * ready. Once the printer has confirmed, not even an XOFF can be meant. */
static bool await_flow(struct session *session)
{
    bool is_unwired = session->link.memory.ready_line == READY_LINE_UNKNOWN &&
                      !session->link.line_is_high && !session->link.write_only;

    if (session->paused && !await_status(session, NO_DEADLINE))
        return false;
    if (!monitor_stopped(&session->monitor) && (can_confirm(session->can) || is_unwired))
        link_end_pause(&session->link);
    return await_ready(session);
}

static void start(struct session *session)
{
    *session->saved.unfinished = (struct unfinished){.data = true, .padding = SESSION_OWN_COMMAND};
    session->saved.job->attempts++;
    session->monitor.watches_form = false;
    if (session->can->reports)
        session->monitor.longest_pause = LONGEST_PAUSE_MS;
    session->strays.confirmations = 0;
    session->progress = (struct progress){.started = true, .after_reset = true};
}

static bool check(struct session *session)
{
    bool has_more = false;

    if (!matches(session, await_status(session, STATUS_MS)) || !is_known(session) ||
        !still_lacks_queries(session) || !serve_status_queries(session, &has_more))
        return false;
    if (!has_more)
        return true;
    if (!unfinished_abandon_form(session) || !await_ready(session) || !is_known(session) ||
        !end_earlier_job(session) || !await_idle(session) || !await_flow(session))
        return false;
    start(session);
    return true;
}

/* On a new connection in mid-job, the printer must show that it has kept what it had. */
enum outcome phase_check(struct session *session)
{
    if (session->progress.started)
        return session_outcome(session, await_status(session, NO_DEADLINE) &&
                                            await_ready(session) && await_printed(session));
    return session_outcome(session, check(session));
}
