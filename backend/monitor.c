#include "backend/monitor.h"

enum {
    PAUSE_MS = 250,
    /* Queries pile up in a stopped printer's buffer, so the pause grows with the wait. */
    WAIT_PER_PAUSE = 20,
    LONGEST_PAUSE_MS = 5000,
    OVERDUE_MS = 1500,
    REPEAT_MS = 2000,
    MAX_REPEAT_MS = 10000,
};

#define NO_TOPIC ((enum escpos_topic)0)

static int64_t clamp(int64_t value, int64_t low, int64_t high)
{
    return value < low ? low : value > high ? high : value;
}

static bool answers(const struct monitor *monitor, enum escpos_topic topic)
{
    return monitor->can->topics & 1U << topic;
}

/* The reply about stoppages tells whether to ask for the error. A printer that does not give that
 * reply may still say, along with the drawer, that it has stopped. */
static bool is_wanted(const struct monitor *monitor, enum escpos_topic topic)
{
    bool has_summary = answers(monitor, ESCPOS_TOPIC_STOPPAGE);

    if (topic == ESCPOS_TOPIC_DRAWER)
        return !has_summary;
    if (topic == ESCPOS_TOPIC_ERROR)
        return !has_summary || (monitor->gathered & ESCPOS_SOME_ERROR);
    return topic != ESCPOS_TOPIC_SLIP || monitor->watches_form;
}

static enum escpos_topic next_topic(const struct monitor *monitor)
{
    for (enum escpos_topic topic = monitor->topic + 1; topic <= ESCPOS_TOPIC_SLIP; topic++)
        if (answers(monitor, topic) && is_wanted(monitor, topic))
            return topic;
    return NO_TOPIC;
}

void monitor_start(struct monitor *monitor, const struct escpos_model *model,
                   const struct capabilities *can, int64_t now)
{
    *monitor = (struct monitor){.model = model,
                                .can = can,
                                .longest_pause = LONGEST_PAUSE_MS,
                                .reader.reads_texts = model->dialect == ESCPOS_DIALECT_EPSON,
                                .changed_at = now};
}

void monitor_ask_confirmation(struct monitor *monitor, struct escpos_buffer *out)
{
    if (monitor->can->confirmation == CONFIRM_BY_RESPONSE)
        escpos_ask_response(out, monitor->tag);
    else if (monitor->can->confirmation == CONFIRM_BY_PRINTER_ID)
        escpos_ask_printer_id(out);
    else
        escpos_ask_confirmation(out);
    monitor->confirmations_due++;
}

void monitor_ask_topics(const struct monitor *monitor, struct escpos_buffer *out, unsigned topics)
{
    for (enum escpos_topic topic = ESCPOS_TOPIC_DRAWER; topic <= ESCPOS_TOPIC_SLIP; topic++)
        if (topics & 1U << topic)
            escpos_ask_status(out, monitor->model, topic);
}

void monitor_poll(struct monitor *monitor, struct escpos_buffer *out, int64_t now,
                  int64_t silent_ms)
{
    int64_t patience = clamp((int64_t)monitor->replies_due * REPEAT_MS, REPEAT_MS, MAX_REPEAT_MS);

    if (monitor->asking ? silent_ms < patience : now < monitor->next_query)
        return;
    if (monitor->topic == NO_TOPIC && (monitor->topic = next_topic(monitor)) == NO_TOPIC)
        return;
    escpos_ask_status(out, monitor->model, monitor->topic);
    if (!monitor->asking)
        monitor->asked_at = now;
    monitor->asking = true;
    monitor->replies_due++;
}

void monitor_hurry(struct monitor *monitor)
{
    monitor->next_query = 0;
}

bool monitor_overdue(const struct monitor *monitor, int64_t now)
{
    return monitor->asking && now - monitor->asked_at > OVERDUE_MS;
}

static void set_conditions(struct monitor *monitor, unsigned conditions, int64_t now)
{
    if (conditions != monitor->conditions)
        monitor->changed_at = now;
    monitor->conditions = conditions;
    monitor->seen |= conditions;
}

static void end_round(struct monitor *monitor, int64_t now)
{
    set_conditions(monitor, monitor->gathered, now);
    monitor->gathered = 0;
    monitor->rounds++;
    monitor->stop_reported &= monitor_stopped(monitor);

    int64_t waited = monitor_stopped(monitor) ? now - monitor->changed_at : 0;

    monitor->next_query = now + clamp(waited / WAIT_PER_PAUSE, PAUSE_MS, monitor->longest_pause);
}

static void take_realtime(struct monitor *monitor, uint8_t byte, int64_t now)
{
    monitor->replies_due -= monitor->replies_due > 0;
    /* Replies to repeats of this query must be in before the next is asked. */
    monitor->next_query = monitor->replies_due ? now + PAUSE_MS : now;
    if (!monitor->asking)
        return;
    monitor->asking = false;
    if (monitor->topic != ESCPOS_TOPIC_DRAWER)
        monitor->gathered |= escpos_decode_status(monitor->topic, byte);
    else if (escpos_shows_offline(byte))
        monitor->gathered |= ESCPOS_SOME_ERROR;
    monitor->topic = next_topic(monitor);
    if (monitor->topic == NO_TOPIC)
        end_round(monitor, now);
}

static void take_report(struct monitor *monitor, int64_t now)
{
    unsigned unreported = monitor->conditions & (ESCPOS_AWAITS_FORM | ESCPOS_RECEIPT_SELECTED);
    unsigned reported = escpos_decode_report(&monitor->reader);
    unsigned conditions = reported | unreported;

    monitor->stop_reported = reported & ESCPOS_STOPPED;
    /* The replies that a round already has are older than this. */
    if (monitor->topic > ESCPOS_TOPIC_STOPPAGE)
        monitor->gathered = reported;
    if (conditions != monitor->conditions)
        monitor_hurry(monitor);
    set_conditions(monitor, conditions, now);
}

static bool take_confirmation(struct monitor *monitor)
{
    monitor->confirmations++;
    if (!monitor->confirmations_due)
        return false;
    monitor->confirmations_due--;
    /* The printer has got this far, so whatever stopped it has gone. */
    if (monitor_stopped(monitor))
        monitor_hurry(monitor);
    return true;
}

bool monitor_take(struct monitor *monitor, uint8_t byte, int64_t now, enum escpos_reply *kind)
{
    switch (*kind = escpos_read_reply(&monitor->reader, byte)) {
    case ESCPOS_REPLY_REALTIME:
        if (!monitor->asking && !monitor->replies_due)
            return true;
        take_realtime(monitor, byte, now);
        return false;
    case ESCPOS_REPLY_IN_ORDER:
        return monitor->can->confirmation == CONFIRM_BY_RESPONSE || !take_confirmation(monitor);
    case ESCPOS_REPLY_TEXT_END:
        monitor->names += escpos_is_name(&monitor->reader);
        return !escpos_is_response(&monitor->reader, monitor->tag) || !take_confirmation(monitor);
    case ESCPOS_REPLY_REPORT:
        take_report(monitor, now);
        return false;
    default:
        return *kind == ESCPOS_REPLY_OTHER || *kind == ESCPOS_REPLY_TEXT;
    }
}
