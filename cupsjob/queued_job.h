/* A job as its client sees it: submitted, followed to its end, and perhaps cancelled.
 * `http` may be CUPS_HTTP_DEFAULT. Nothing is printed: after a failure, `error` says why. */
#ifndef CUPSJOB_QUEUED_JOB_H
#define CUPSJOB_QUEUED_JOB_H

#include "cupsjob/scheduler.h"

struct job_document {
    const char *title;  /* any bytes; CUPS may also judge the type by its ending */
    const char *format; /* a MIME type, or CUPS_FORMAT_AUTO */
    const void *data;
    size_t size;
    int option_count;
    cups_option_t *options;
};

/* `options` holds NAME=VALUE and is ended by NULL; or it is NULL. */
void job_document_add_options(struct job_document *document, const char *const *options);

/* Sets `format` by the options raw and document-format, if there are such. */
void job_document_choose_format(struct job_document *document);

/* Has CUPS cancel the job soon after that many seconds, in case its client is killed and cannot. */
void job_document_expire(struct job_document *document, unsigned seconds);

/* Starts zeroed but for `queue`. */
struct queued_job {
    const char *queue;
    int id;
    ipp_jstate_t state;
    bool began;                    /* it reached the head of the queue */
    char message[QUEUE_TEXT_SIZE]; /* its last; of a completed job, only a warning */
    bool confirmed;
    ipp_status_t error_status;
    char error[QUEUE_TEXT_SIZE];
    bool unreachable; /* the failure was for want of a scheduler */
};

enum job_outcome {
    JOB_WAITING,
    JOB_PRINTED,     /* and the printer has said so */
    JOB_UNCONFIRMED, /* sent whole to a printer that cannot say */
    JOB_FAILED,
    JOB_CANCELLED,
};

/* Makes a job with the document's title and options, and sets `id`. It prints nothing yet. */
bool queued_job_create(http_t *http, struct queued_job *job, const struct job_document *document);

/* Gives a created job its document. If the scheduler became unreachable it may have the document
 * all the same. */
bool queued_job_send(http_t *http, struct queued_job *job, const struct job_document *document);

/* Both steps. A job whose document is refused is removed. */
bool queued_job_submit(http_t *http, struct queued_job *job, const struct job_document *document);

/* Reads the job's state again. */
bool queued_job_look(http_t *http, struct queued_job *job);

/* Reads the same from the job's attributes, for a job in a list. */
void queued_job_take_attribute(struct queued_job *job, ipp_attribute_t *attribute);

/* Adds the names of those attributes to a request. */
void queued_job_request_attributes(ipp_t *request);

enum job_outcome queued_job_outcome(const struct queued_job *job);

/* "waiting", "printed", "unconfirmed", "failed" or "cancelled". */
const char *job_outcome_name(enum job_outcome outcome);

/* True once the job can no longer print. It may have ended otherwise just before: see `state`. */
bool queued_job_cancel(http_t *http, struct queued_job *job);

/* Drops a job from CUPS's history. It must not be printing, since its backend would be killed. */
void queued_job_purge(http_t *http, const struct queued_job *job);

/* How long to pause between two looks at a job that has been awaited for that long. */
unsigned queued_job_pause_ms(gint64 waited_ms);

struct job_wait {
    gint64 timeout_ms;
    /* Called after each look at the waiting job, unless NULL. False ends the wait. */
    bool (*go_on)(const struct queued_job *job, gint64 waited_ms, void *context);
    void *context;
};

enum job_wait_result { WAIT_ENDED, WAIT_TIMED_OUT, WAIT_GIVEN_UP, WAIT_FAILED };

/* Blocks until the job's outcome is other than JOB_WAITING. It cancels nothing. */
enum job_wait_result queued_job_await(http_t *http, struct queued_job *job,
                                      const struct job_wait *wait);

#endif
