/* What is known of a job and its printer. */
#ifndef BACKEND_SESSION_STATE_H
#define BACKEND_SESSION_STATE_H

#include "backend/input.h"
#include "backend/ledger.h"
#include "backend/link.h"
#include "backend/monitor.h"
#include "cupsjob/reasons.h"

enum { SESSION_OWN_COMMAND = 4 }; /* bytes in the longest that the backend inserts */

/* Why the session cannot go on. The cause has been reported. */
enum failure {
    FAILURE_NONE,
    FAILURE_LOST,        /* the link, or data on it: the job must be printed again */
    FAILURE_UNAVAILABLE, /* this printer cannot take the job now, and the job should not wait */
    FAILURE_REFUSED,     /* an administrator must act */
    FAILURE_INPUT,
    FAILURE_OUT_OF_TIME, /* after a cancel */
};

/* Which bytes from the printer belong to the job, and go to the back channel. */
enum relay {
    RELAY_NOTHING,
    RELAY_ONE_REPLY,
    RELAY_CHEQUE, /* an in-order reply, then RELAY_LINE */
    RELAY_LINE,
    RELAY_EVERYTHING,
};

struct session {
    const struct escpos_model *model;
    struct uri uri;
    bool in_class;
    struct link link;
    struct input input;
    struct ledger ledger;
    struct monitor monitor;
    struct reasons reasons;
    enum failure failure;

    struct escpos_buffer out; /* whole commands, of which `sent` bytes have left */
    size_t sent;
    bool may_insert;     /* a query may be appended to `out` */
    bool started;        /* the printer has been found ready and the job has begun */
    bool mute;           /* it ignored the probe; monitor.answered overrules this */
    bool cannot_confirm; /* it ignores in-order queries */
    bool strays;         /* in-order replies may come that nobody has counted, or fail to */
    size_t flush;        /* filler to send once, should the printer fall silent */
    bool done;           /* the job needs nothing more of the link, so its loss is no news */
    bool jam_opened;     /* the cover has been open since it jammed */

    enum relay relay;
    size_t relayed;
    bool side_channel_open, drain_requested;

    int64_t now;
    int64_t traffic_at; /* a byte last moved, either way */
    int64_t heard_at;
    int64_t queued_at;  /* bytes were last waiting to leave */
    int64_t trouble_at; /* when what keeps the job waiting began; 0 if nothing does */
    int64_t ending_at;  /* when the ending of a cancelled job began, or 0 */
};

/* True if the printer is taken to answer queries. */
static inline bool session_talks(const struct session *session)
{
    return !session->link.write_only && (!session->mute || session->monitor.answered);
}

#endif
