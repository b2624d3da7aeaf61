/* Prints a job while its HTTP client waits. A job that is not reported as sent has been cancelled,
 * so that the client can try again. */
#ifndef SERVER_HTTP_PRINTING_H
#define SERVER_HTTP_PRINTING_H

#include "server/http/request.h"

enum print_result {
    PRINT_CONFIRMED,
    PRINT_UNCONFIRMED,
    PRINT_FAULT, /* the printer's, or its queue is stopped */
    PRINT_TIMED_OUT,
    PRINT_FAILED,     /* in a filter or the backend */
    PRINT_CANCELLED,  /* by someone else, or because the client or the server is going */
    PRINT_WRONG_TYPE, /* the queue does not take such files */
    PRINT_REFUSED,    /* by CUPS, or for want of it */
    PRINT_QUEUE_FULL,
    PRINT_UNKNOWN, /* CUPS went away, or forgot the job */
};

struct printing {
    enum print_result result;
    struct queued_job job; /* `id` is 0 if none was made */
    char message[QUEUE_TEXT_SIZE];
    struct printer_status status; /* the last known */
};

/* Adds to the document's options. Blocks for at most about `timeout_ms`. */
void printing_run(const struct request *request, struct job_document *document, gint64 timeout_ms,
                  struct printing *printing);

/* True if the client is to be told that the job has printed. */
bool printing_succeeded(const struct request *request, const struct printing *printing);

/* The printer's status, at most a second old unless the printer is slow to answer. */
struct printer_status printing_status(const struct request *request);

#endif
