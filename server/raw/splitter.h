/* Divides what a till sends into jobs and queries. Each job begins with the modes that the earlier
 * ones left, so it prints the same whatever the queue prints in between. It knows no clock. */
#ifndef SERVER_RAW_SPLITTER_H
#define SERVER_RAW_SPLITTER_H

#include <glib.h>

#include "escpos/till_stream.h"

struct splitter;

enum splitter_event {
    SPLITTER_NEEDS_MORE,
    SPLITTER_JOB,
    SPLITTER_QUERY,
    SPLITTER_TOO_LARGE, /* the job so far is dropped, with all input */
};

struct splitter *splitter_new(const struct till_dialect *dialect);

void splitter_free(struct splitter *splitter);

/* Has no effect while the splitter holds any bytes. */
void splitter_set_dialect(struct splitter *splitter, const struct till_dialect *dialect);

bool splitter_is_native(const struct splitter *splitter);

void splitter_feed(struct splitter *splitter, const uint8_t *bytes, size_t size);

/* Sets `*job`, which the caller then owns, or `*query`. A query that awaits printing comes after
 * the job that it ends. */
enum splitter_event splitter_next(struct splitter *splitter, GBytes **job,
                                  struct till_query *query);

/* The two below are for after SPLITTER_NEEDS_MORE. They return NULL if there is nothing to print.
 */

/* The till has paused: its whole lines are a job, unless it is within a command, page or form. */
GBytes *splitter_pause(struct splitter *splitter);

/* The till has finished: all that is held is a job, a command that was cut short too. */
GBytes *splitter_finish(struct splitter *splitter);

/* The bytes that are not in a job yet. */
size_t splitter_held(const struct splitter *splitter);

/* True if some of them will print, or may. */
bool splitter_in_job(const struct splitter *splitter);

bool splitter_in_command(const struct splitter *splitter);

#endif
