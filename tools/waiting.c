#include "tools/waiting.h"

#include <signal.h>

#include "tools/cli.h"
#include "tools/queues.h"

enum { NEWS_MS = 1000 };

struct news {
    struct shop_queue *queue;
    const struct waiting *waiting;
    gint64 due_ms;
    char told[QUEUE_TEXT_SIZE];
};

static volatile sig_atomic_t interrupted;

static void note_interruption(int signal_number)
{
    (void)signal_number;
    interrupted = 1;
}

static bool is_uninterrupted(const struct queued_job *job, gint64 waited_ms, void *context)
{
    (void)job, (void)waited_ms, (void)context;
    return !interrupted;
}

struct job_wait wait_until_interrupted(unsigned timeout)
{
    const struct sigaction action = {.sa_handler = note_interruption};

    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    sigaction(SIGHUP, &action, NULL);
    return (struct job_wait){1000L * timeout, .go_on = is_uninterrupted};
}

bool wait_was_interrupted(void)
{
    if (interrupted)
        cli_error("interrupted, so the job is cancelled");
    return interrupted;
}

static bool is_running(const struct shop_queue *queue, const struct queued_job *job)
{
    if (queue->state == IPP_PSTATE_STOPPED)
        cli_error("the queue is stopped; 'cupsenable %s' starts it. %s", queue->name,
                  *job->message ? job->message : queue->message);
    return queue->state != IPP_PSTATE_STOPPED;
}

/* The queue's message, not the job's, since it may be another job that is held up. */
static bool tell_news(const struct queued_job *job, gint64 waited_ms, void *context)
{
    struct news *news = context;
    struct shop_queue *queue = news->queue;

    if (wait_was_interrupted())
        return false;
    if (news->waiting->on_poll)
        news->waiting->on_poll(news->waiting->context);
    if (waited_ms < news->due_ms)
        return true;
    news->due_ms = waited_ms + NEWS_MS;
    if (!queue_refresh(queue) || !is_running(queue, job))
        return false;
    if (*queue->message && strcmp(queue->message, news->told) != 0 &&
        queue->state == IPP_PSTATE_PROCESSING && strcmp(queue->reasons, "none") != 0) {
        g_strlcpy(news->told, queue->message, sizeof news->told);
        fprintf(stderr, "%s\n", news->told);
    }
    return true;
}

static void explain(const struct queued_job *job, enum job_wait_result result, unsigned timeout)
{
    if (result == WAIT_FAILED && job->error_status == IPP_STATUS_ERROR_NOT_FOUND)
        cli_error(
            "CUPS has forgotten job %d, so its outcome is unknown; is PreserveJobHistory off?",
            job->id);
    else if (result == WAIT_FAILED)
        cli_error("cannot ask CUPS about job %d: %s", job->id, job->error);
    else if (result == WAIT_TIMED_OUT)
        cli_error("not done after %u s, so the job is cancelled. %s", timeout, job->message);
    else if (result == WAIT_ENDED && queued_job_outcome(job) == JOB_CANCELLED)
        cli_error("the job was cancelled. %s", job->message);
    else if (result == WAIT_ENDED)
        cli_error("%s", *job->message ? job->message : "the job failed");
}

bool waiting_run_job(struct shop_queue *queue, const struct job_document *document,
                     const struct waiting *waiting, struct queued_job *job)
{
    struct job_wait wait = wait_until_interrupted(waiting->timeout);

    wait.go_on = tell_news;
    wait.context = &(struct news){queue, waiting, .due_ms = NEWS_MS};
    *job = (struct queued_job){.queue = queue->name};
    if (!is_running(queue, job))
        return false;
    if (!queued_job_submit(CUPS_HTTP_DEFAULT, job, document)) {
        cli_error("CUPS did not take the job: %s", job->error);
        return false;
    }

    enum job_wait_result result = queued_job_await(CUPS_HTTP_DEFAULT, job, &wait);
    bool cancelled = queued_job_cancel(CUPS_HTTP_DEFAULT, job);

    if (job->state != IPP_JSTATE_COMPLETED)
        explain(job, result, waiting->timeout);
    if (!cancelled)
        cli_error("job %d could not be cancelled, and may be carried out: %s", job->id, job->error);
    if (waiting->leaves_no_record && result == WAIT_ENDED)
        queued_job_purge(CUPS_HTTP_DEFAULT, job);
    return job->state == IPP_JSTATE_COMPLETED;
}
