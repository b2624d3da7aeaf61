/* Running a job while the user waits. A job that does not end well is cancelled, so that no drawer
 * opens an hour after it was asked to, and a second try does not print twice. */
#ifndef TOOLS_WAITING_H
#define TOOLS_WAITING_H

#include "cupsjob/queued_job.h"

struct waiting {
    unsigned timeout;               /* in seconds */
    bool leaves_no_record;          /* in the list of completed jobs */
    void (*on_poll)(void *context); /* called on each round of the wait; or NULL */
    void *context;
};

/* Submits the document, and tells the user what the printer is waiting for. True if the job has
 * completed, confirmed or not; otherwise the user has been told why. */
bool waiting_run_job(struct shop_queue *queue, const struct job_document *document,
                     const struct waiting *waiting, struct queued_job *job);

/* A silent wait of that many seconds, which SIGINT, SIGTERM and SIGHUP end. */
struct job_wait wait_until_interrupted(unsigned timeout);

/* True, after an error message, if one of those signals has come. */
bool wait_was_interrupted(void);

#endif
