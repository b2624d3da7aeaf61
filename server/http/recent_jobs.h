/* The queue's latest jobs, from whatever client. */
#ifndef SERVER_HTTP_RECENT_JOBS_H
#define SERVER_HTTP_RECENT_JOBS_H

#include "cupsjob/queued_job.h"

struct recent_job {
    struct queued_job job;
    char title[IPP_MAX_NAME]; /* empty if CUPS keeps it private */
    gint64 created;           /* Unix time */
};

/* At most `most` struct recent_job, the newest first. Empty if CUPS does not answer. */
GArray *recent_jobs(const char *queue, unsigned most);

#endif
