/* What a raw client awaits: answers to its queries, each in its turn, and reports of changes. */
#ifndef SERVER_RAW_ANSWERS_H
#define SERVER_RAW_ANSWERS_H

#include "server/server.h"

/* Starts zeroed but for the first two. */
struct answers {
    struct server *server;
    const char *client;
    GQueue realtime;
    GQueue in_turn; /* jobs, and the queries that wait behind them */
    unsigned queries;
    bool unprinted; /* a job since the last query that awaited printing has not printed */
    bool refused;   /* so such a query has gone unanswered; the caller clears this */
    uint8_t report_mask;
    struct till_printer reported;
    struct escpos_buffer out; /* for the caller to send */
};

/* Takes the reference. */
void answers_add_job(struct answers *answers, struct raw_job *job);

void answers_add_query(struct answers *answers, const struct till_query *query);

/* Adds to `out` what can be said now. It never waits. */
void answers_update(struct answers *answers);

/* Forgets all that is awaited. */
void answers_clear(struct answers *answers);

#endif
