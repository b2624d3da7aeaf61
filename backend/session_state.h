/* What is known of a job and its printer. */
#ifndef BACKEND_SESSION_STATE_H
#define BACKEND_SESSION_STATE_H

#include <time.h>

#include "backend/input.h"
#include "backend/link.h"
#include "backend/monitor.h"
#include "backend/saved_state.h"
#include "cupsjob/reasons.h"
#include "escpos/reply_shape.h"

/* How a phase ends. The table in phases/table.c says which phase comes next. */
enum outcome {
    OUTCOME_DONE,
    OUTCOME_MISMATCH, /* the printer is unknown, or not as it was */
    OUTCOME_DROPPED,  /* the link has closed, and the job can go on over a new one */
    OUTCOME_CANCELLED,
    OUTCOME_FAILED,
    OUTCOME_COUNT,
};

/* Why a job has failed. The cause has been reported. */
enum failure {
    FAILURE_NONE,
    FAILURE_LOST,        /* the link, or data on it: the job must begin again */
    FAILURE_UNAVAILABLE, /* this printer cannot take the job now, and the job should not wait */
    FAILURE_REFUSED,     /* an administrator must act */
    FAILURE_INPUT,
    FAILURE_OUT_OF_TIME, /* after a cancel */
};

/* What the backend may be waiting for. queue_state.c has what the queue shows for each. */
enum wait {
    WAIT_BRIEFLY, /* the caller has a deadline */
    WAIT_ABSENT_LINK,
    WAIT_BUSY_LINK,
    WAIT_FIRST_ANSWER,
    WAIT_ANSWER,
    WAIT_ROOM,
    WAIT_PRINTING,
    WAIT_CHEQUE,
    WAIT_INPUT,
};

/* Bytes on their way to the link. */
struct output {
    struct escpos_buffer bytes; /* of which `sent` have left */
    size_t sent;
    size_t urgent;     /* have left since the printer asked for a pause */
    bool has_job_data; /* here, or still on the link */
    bool may_insert;   /* `bytes` end between two commands, so one of the backend's may follow */
};

/* How far this attempt at the job has got. */
struct progress {
    bool started;  /* the printer has been found ready, and the job has begun */
    bool finished; /* the printer has all of it, and has confirmed that if it can */
    unsigned pulses, cuts;
    bool in_form, uncut;
    bool mark_decided; /* whether this receipt is headed REPRINT */
    bool reports_on, reports_used;
    bool realtime_off;
    bool after_reset;    /* the job's last command was a reset, so it relies on no mode */
    size_t unconfirmed;  /* bytes of the job since the last confirmation */
    int64_t printing_ms; /* that a slow printer would still need for what it has been sent */
};

/* What has come from the printer besides the replies that the backend expected. */
struct strays {
    unsigned statuses, confirmations;
    bool expected; /* more may come, so the next confirmation may not be the backend's */
};

/* The reply to a query of the job's, which goes to the back channel. */
struct relay {
    bool active;
    struct escpos_reply_shape shape;
    size_t count;
    int64_t last_at;
};

/* While the backend learns, replies are counted by kind here and the monitor rests. */
struct probe {
    bool active;
    unsigned counts[ESCPOS_REPLY_OTHER + 1];
    struct escpos_reply_reader reader;
    uint8_t status;
    bool status_varies;
    /* Since the phase began: */
    bool heard, heard_status;
    unsigned flow_bytes;
};

/* What the queue shows. */
struct queue_state {
    struct reasons reasons;
    enum wait wait;
    int64_t wait_began;
    int64_t trouble_began; /* when a fault or a silent printer began to hold the job up; or 0 */
    bool knows_time_limit;
    int64_t time_limit_ms, kept_alive_at;
};

struct session {
    const struct escpos_model *model;
    const struct escpos_head *head;
    struct uri uri;
    bool in_class;
    time_t drawer_expires; /* 0 for never */

    struct input input;
    struct saved_state saved;
    struct link link;
    struct capabilities *can;
    struct monitor monitor;
    struct output out;
    struct progress progress;
    struct strays strays;
    struct relay relay;
    struct probe probe;
    struct queue_state queue;

    enum outcome interruption; /* why a wait has returned false */
    enum failure failure;
    bool has_learnt;     /* in this run */
    bool relearning;     /* what was known has proved wrong in this run */
    bool may_have_reset; /* since the last confirmation, without the link's showing it */
    bool jam_opened;     /* the cover has been open since it jammed */
    bool paused;         /* by serial flow control */
    bool side_channel_open, drain_requested;

    int64_t now;
    int64_t connected_at, written_at;
    int64_t queued_at;    /* bytes were last waiting to leave */
    int64_t resumed_at;   /* a pause ended though a reported fault had not; or 0 */
    int64_t cancelled_at; /* when the cancel phase began; or 0 */
};

static inline size_t session_unsent(const struct session *session)
{
    return session->out.bytes.size - session->out.sent;
}

/* True if a real-time query would be answered now. */
static inline bool session_has_status(const struct session *session)
{
    return session->can->topics && !session->progress.realtime_off;
}

#endif
