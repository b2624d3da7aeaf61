#include "server/http/printing.h"

#include <poll.h>

#include "escpos/status.h"
#include "server/clock.h"
#include "server/limits.h"
#include "server/log.h"

enum {
    CHECK_MS = 200,
    STATUS_MS = 15000,
    GIVES_UP_AFTER_MS = 2000, /* a client that leaves sooner never meant to wait */
    LAST_CHANCE_MS = 3000,    /* for a job that is printing when the server stops */
};

struct attempt {
    const struct request *request;
    struct server *server;
    struct printing *printing;
    http_t *http;
    gint64 began_at, deadline, checked_at, stopping_at;
    bool saw_fault;
};

static bool end_with(struct attempt *attempt, enum print_result result, const char *message)
{
    attempt->printing->result = result;
    g_strlcpy(attempt->printing->message, message, sizeof attempt->printing->message);
    return false;
}

static bool end_with_fault(struct attempt *attempt)
{
    const struct printer_report *report = &attempt->printing->status.report;

    if (report->state == PRINTER_STOPPED)
        return end_with(attempt, PRINT_FAULT, "The queue is stopped; cupsenable starts it.");
    return end_with(attempt, PRINT_FAULT,
                    *report->message ? report->message : "The printer needs attention.");
}

/* An idle queue shows the fault that its last job met, so only the printer can say if it lasts. */
static bool may_submit(struct attempt *attempt)
{
    struct server *server = attempt->server;
    struct printer_status *status = &attempt->printing->status;
    struct shop_queue queue;

    if (!scheduler_read_queue(attempt->http, server->queue.name, &queue))
        return end_with(attempt, PRINT_REFUSED,
                        scheduler_was_unreachable() ? "CUPS cannot be reached."
                                                    : cupsLastErrorString());
    if (queue.jobs >= server->flags.max_jobs)
        return end_with(attempt, PRINT_QUEUE_FULL, "Too many jobs are waiting in the queue.");
    if (queue.state != IPP_PSTATE_STOPPED && !(queue_conditions(&queue) & ESCPOS_STOPPED) &&
        !strstr(queue.reasons, "offline"))
        return true;
    return !monitor_await(server->monitor, clock_ms() + 1, TILL_NEEDS_STATE, attempt->deadline,
                          status) ||
           !printer_has_fault(&status->report) || end_with_fault(attempt);
}

static bool submit(struct attempt *attempt, const struct job_document *document)
{
    struct queued_job *job = &attempt->printing->job;

    if (queued_job_submit(attempt->http, job, document))
        return true;
    if (job->unreachable && job->id)
        spooler_cancel_later(attempt->server->spooler, job->id);
    job->id = 0;
    return end_with(attempt,
                    job->error_status == IPP_STATUS_ERROR_DOCUMENT_FORMAT_NOT_SUPPORTED
                        ? PRINT_WRONG_TYPE
                        : PRINT_REFUSED,
                    job->error);
}

static bool client_has_left(const struct request *request)
{
    return poll(&(struct pollfd){request->socket, .events = POLLRDHUP}, 1, 0) > 0;
}

/* A fault counts when it is seen twice, since the backend may not have looked yet. */
static bool check_printer(struct attempt *attempt)
{
    struct shop_queue queue;
    bool saw_before = attempt->saw_fault;

    if (!scheduler_read_queue(attempt->http, attempt->server->queue.name, &queue))
        return true;

    struct printer_report report = printer_report_of_queue(&queue);

    attempt->saw_fault = printer_has_fault(&report);
    if (!attempt->saw_fault || !saw_before)
        return true;
    attempt->printing->status = monitor_note(attempt->server->monitor, &report);
    return end_with_fault(attempt);
}

static bool go_on(const struct queued_job *job, gint64 waited_ms, void *context)
{
    struct attempt *attempt = context;
    gint64 now = clock_ms();

    (void)waited_ms;
    if (now - attempt->checked_at < CHECK_MS)
        return true;
    attempt->checked_at = now;
    if (!attempt->server->stopping)
        attempt->stopping_at = now;
    else if (!job->began || now - attempt->stopping_at >= LAST_CHANCE_MS)
        return end_with(attempt, PRINT_CANCELLED, "The server is stopping.");
    if (!job->began && now - attempt->began_at >= GIVES_UP_AFTER_MS &&
        client_has_left(attempt->request))
        return end_with(attempt, PRINT_CANCELLED, "The client has given up.");
    if (job->began && job->state == IPP_JSTATE_HELD)
        return end_with(attempt, PRINT_FAILED, job->message);
    return check_printer(attempt);
}

/* A job outlasts a restart of CUPS, and so does the wait for it. */
static enum job_wait_result await(struct attempt *attempt)
{
    struct queued_job *job = &attempt->printing->job;

    for (;;) {
        const struct job_wait wait = {attempt->deadline - clock_ms(), go_on, attempt};
        enum job_wait_result result = queued_job_await(attempt->http, job, &wait);

        if (result != WAIT_FAILED || !job->unreachable || attempt->server->stopping ||
            clock_ms() >= attempt->deadline)
            return result;
        g_usleep(CHECK_MS * G_TIME_SPAN_MILLISECOND);
        httpClose(attempt->http);
        attempt->http = queue_connect();
    }
}

static void conclude(struct attempt *attempt, enum job_wait_result waited)
{
    struct queued_job *job = &attempt->printing->job;

    if (!queued_job_cancel(attempt->http, job)) {
        spooler_cancel_later(attempt->server->spooler, job->id);
        end_with(attempt, PRINT_UNKNOWN, "CUPS cannot say whether the job has printed.");
    } else if (queued_job_outcome(job) == JOB_PRINTED) {
        end_with(attempt, PRINT_CONFIRMED, "");
        monitor_note_printed(attempt->server->monitor, attempt->http);
    } else if (queued_job_outcome(job) == JOB_UNCONFIRMED) {
        end_with(attempt, PRINT_UNCONFIRMED,
                 "The job was sent, but the printer cannot confirm it.");
    } else if (waited == WAIT_TIMED_OUT || waited == WAIT_FAILED) {
        end_with(attempt, PRINT_TIMED_OUT, "The time is up, so the job is cancelled.");
    } else if (waited == WAIT_ENDED) {
        end_with(attempt, queued_job_outcome(job) == JOB_FAILED ? PRINT_FAILED : PRINT_CANCELLED,
                 *job->message ? job->message : "The job was cancelled or has failed.");
    }
}

void printing_run(const struct request *request, struct job_document *document, gint64 timeout_ms,
                  struct printing *printing)
{
    struct server *server = request->server;
    struct attempt attempt = {request, server, printing, .http = queue_connect()};

    attempt.began_at = attempt.checked_at = attempt.stopping_at = clock_ms();
    attempt.deadline = attempt.began_at + timeout_ms;
    *printing = (struct printing){.job.queue = server->queue.name};
    if (strcmp(document->format, CUPS_FORMAT_RAW) == 0)
        document->format = queue_setup_raw_format(&server->queue);
    job_document_expire(document, timeout_ms / 1000 + 1);
    if (++server->waiting_requests > MIN(MAX_WAITING_REQUESTS, server->flags.max_jobs))
        end_with(&attempt, PRINT_QUEUE_FULL, "Too many requests are waiting for the printer.");
    else if (may_submit(&attempt) && submit(&attempt, document))
        conclude(&attempt, await(&attempt));
    server->waiting_requests--;
    httpClose(attempt.http);
    if (printing->result != PRINT_FAULT)
        monitor_poll(server->monitor, 0, TILL_NEEDS_NOTHING, &printing->status);
    if (!printing_succeeded(request, printing))
        log_line("\"%s\" from %s: %s%s", document->title, request->client, printing->message,
                 printing->result == PRINT_UNCONFIRMED
                     ? " With --accept-unconfirmed, that would count as printed."
                     : "");
}

bool printing_succeeded(const struct request *request, const struct printing *printing)
{
    return printing->result == PRINT_CONFIRMED ||
           (printing->result == PRINT_UNCONFIRMED && request->server->flags.accept_unconfirmed);
}

struct printer_status printing_status(const struct request *request)
{
    struct printer_status status;

    monitor_await(request->server->monitor, clock_ms() - STATUS_FRESH_MS, TILL_NEEDS_DRAWER_TOO,
                  clock_ms() + STATUS_MS, &status);
    return status;
}
