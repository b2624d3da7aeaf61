/* Keeps track of the printer's condition: which real-time query to send when, and what each byte
 * that comes back means. It does no input or output, and times are the caller's milliseconds.
 *
 * Replies look alike, so one query is open at a time. A round of them gives the whole picture. */
#ifndef BACKEND_MONITOR_H
#define BACKEND_MONITOR_H

#include "backend/capabilities.h"
#include "escpos/status.h"

/* Those that any model may answer. */
enum {
    COMMON_TOPICS = 1 << ESCPOS_TOPIC_DRAWER | 1 << ESCPOS_TOPIC_STOPPAGE |
                    1 << ESCPOS_TOPIC_ERROR | 1 << ESCPOS_TOPIC_PAPER,
};

struct monitor {
    const struct escpos_model *model;
    const struct capabilities *can;
    unsigned tag; /* sets this run's confirmations apart from an earlier one's */
    bool watches_form;
    int64_t longest_pause; /* between rounds while the printer is stopped */

    unsigned conditions; /* by the last round or report */
    unsigned seen;       /* every condition since the caller last cleared this */
    bool stop_reported;  /* the printer reported the present stop unasked */
    unsigned rounds;     /* completed */
    unsigned names;      /* replies to escpos_ask_maker() */
    unsigned confirmations, confirmations_due;
    unsigned replies_due; /* real-time ones */
    bool asking;          /* the round is waiting for a reply */
    int64_t asked_at;

    struct escpos_reply_reader reader;
    enum escpos_topic topic; /* 0 between rounds */
    unsigned gathered;
    int64_t next_query, changed_at;
};

void monitor_start(struct monitor *monitor, const struct escpos_model *model,
                   const struct capabilities *can, int64_t now);

/* Appends the query that this printer answers once it has carried out all before it. */
void monitor_ask_confirmation(struct monitor *monitor, struct escpos_buffer *out);

/* Appends a query for each topic in the set. Their replies will count as unasked. */
void monitor_ask_topics(const struct monitor *monitor, struct escpos_buffer *out, unsigned topics);

/* Appends a query if one is due. An open query is repeated when the link has had nothing to send
 * for `silent_ms`. */
void monitor_poll(struct monitor *monitor, struct escpos_buffer *out, int64_t now,
                  int64_t silent_ms);

/* Makes the next query due at once. */
void monitor_hurry(struct monitor *monitor);

/* Takes in a byte from the printer. True if it answers nothing that the backend asked. */
bool monitor_take(struct monitor *monitor, uint8_t byte, int64_t now, enum escpos_reply *kind);

/* True if the open query has gone unanswered for longer than a listening printer would take. */
bool monitor_overdue(const struct monitor *monitor, int64_t now);

static inline bool monitor_stopped(const struct monitor *monitor)
{
    return monitor->conditions & ESCPOS_STOPPED;
}

#endif
