#include "tools/command_job.h"

#include <signal.h>

#include "cupsjob/command_names.h"
#include "tools/cli.h"

enum { POLL_MS = 40, NEWS_MS = 1000 };

struct trip {
    struct shop_queue *queue;
    struct command_job *command_job;
    bool tells_news;
    ipp_jstate_t state;
};

static volatile sig_atomic_t interrupted;

static void note_interruption(int signal_number)
{
    (void)signal_number;
    interrupted = 1;
}

static void catch_signals(void)
{
    const struct sigaction action = {.sa_handler = note_interruption};

    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    sigaction(SIGHUP, &action, NULL);
}

/* The queue's own defaults might add a banner, or hold the job until the evening. */
static int job_options(const struct command_job *command_job, cups_option_t **options)
{
    int count = cupsParseOptions("job-sheets=none copies=1 job-hold-until=no-hold", 0, options);

    /* In case this program is killed, and cannot cancel the job itself. */
    count = cupsAddIntegerOption("job-cancel-after", (int)command_job->timeout + 1, count, options);
    for (const char *const *option = command_job->options; option && *option; option++)
        count = cupsParseOptions(*option, count, options);
    return count;
}

static bool submit(struct trip *trip)
{
    g_autofree char *file =
        g_strconcat(COMMAND_FILE_START "\n", trip->command_job->command, "\n", NULL);
    const char *name = trip->queue->name;
    cups_option_t *options = NULL;
    int count = job_options(trip->command_job, &options);

    trip->command_job->job =
        cupsCreateJob(CUPS_HTTP_DEFAULT, name, trip->command_job->title, count, options);
    cupsFreeOptions(count, options);
    if (trip->command_job->job &&
        cupsStartDocument(CUPS_HTTP_DEFAULT, name, trip->command_job->job, NULL,
                          CUPS_FORMAT_COMMAND, true) == HTTP_STATUS_CONTINUE &&
        cupsWriteRequestData(CUPS_HTTP_DEFAULT, file, strlen(file)) == HTTP_STATUS_CONTINUE &&
        cupsFinishDocument(CUPS_HTTP_DEFAULT, name) <= IPP_STATUS_OK_CONFLICTING)
        return true;
    cli_error("CUPS did not take the job: %s", cupsLastErrorString());
    return false;
}

static ipp_t *job_request(const struct trip *trip, ipp_op_t operation)
{
    ipp_t *request = queue_request(operation, trip->queue->name);

    ippAddInteger(request, IPP_TAG_OPERATION, IPP_TAG_INTEGER, "job-id", trip->command_job->job);
    return request;
}

static bool look_at_job(struct trip *trip)
{
    ipp_t *job =
        cupsDoRequest(CUPS_HTTP_DEFAULT, job_request(trip, IPP_OP_GET_JOB_ATTRIBUTES), "/");
    ipp_attribute_t *state = ippFindAttribute(job, "job-state", IPP_TAG_ENUM);
    const char *message =
        ippGetString(ippFindAttribute(job, "job-printer-state-message", IPP_TAG_TEXT), 0, NULL);

    if (state) {
        trip->state = ippGetInteger(state, 0);
        trip->command_job->began |= trip->state >= IPP_JSTATE_PROCESSING;
        if ((message && *message) || trip->state == IPP_JSTATE_COMPLETED)
            g_strlcpy(trip->command_job->message, message ? message : "",
                      sizeof trip->command_job->message);
    } else if (cupsLastError() == IPP_STATUS_ERROR_NOT_FOUND) {
        cli_error(
            "CUPS has forgotten job %d, so its outcome is unknown; is PreserveJobHistory off?",
            trip->command_job->job);
    } else {
        cli_error("cannot ask CUPS about job %d: %s", trip->command_job->job,
                  cupsLastErrorString());
    }
    ippDelete(job);
    return state;
}

/* A purge kills the backend outright, so it is only for a job that has ended. */
static void remove_job(const struct trip *trip, bool purge)
{
    ipp_t *request = job_request(trip, IPP_OP_CANCEL_JOB);

    ippAddBoolean(request, IPP_TAG_OPERATION, "purge-job", (char)purge);
    ippDelete(cupsDoRequest(CUPS_HTTP_DEFAULT, request, "/jobs/"));
    if (!purge && cupsLastError() > IPP_STATUS_OK_CONFLICTING)
        cli_error("job %d could not be cancelled, and may be carried out: %s",
                  trip->command_job->job, cupsLastErrorString());
}

static bool is_running(const struct shop_queue *queue, const struct command_job *command_job)
{
    if (queue->state == IPP_PSTATE_STOPPED)
        cli_error("the queue is stopped; 'cupsenable %s' starts it. %s", queue->name,
                  *command_job->message ? command_job->message : queue->message);
    return queue->state != IPP_PSTATE_STOPPED;
}

/* The queue's message, not the job's, since it may be another job that is held up. */
static bool tell_news(struct trip *trip, char told[QUEUE_TEXT_SIZE])
{
    if (!queue_refresh(trip->queue) || !is_running(trip->queue, trip->command_job))
        return false;
    if (*trip->queue->message && strcmp(trip->queue->message, told) != 0 &&
        trip->queue->state == IPP_PSTATE_PROCESSING && strcmp(trip->queue->reasons, "none") != 0) {
        g_strlcpy(told, trip->queue->message, QUEUE_TEXT_SIZE);
        fprintf(stderr, "%s\n", told);
    }
    return true;
}

static enum command_job_result await_job(struct trip *trip)
{
    gint64 start = g_get_monotonic_time();
    gint64 news_ms = NEWS_MS;
    char told[QUEUE_TEXT_SIZE] = "";

    while (look_at_job(trip)) {
        gint64 waited_ms = (g_get_monotonic_time() - start) / G_TIME_SPAN_MILLISECOND;

        if (trip->state == IPP_JSTATE_CANCELED)
            return COMMAND_JOB_DROPPED;
        if (trip->state >= IPP_JSTATE_STOPPED)
            return trip->state == IPP_JSTATE_COMPLETED ? COMMAND_JOB_DONE : COMMAND_JOB_FAILED;
        if (waited_ms >= 1000L * trip->command_job->timeout)
            return COMMAND_JOB_TIMED_OUT;
        if (interrupted) {
            cli_error("interrupted, so the job is cancelled");
            break;
        }
        if (trip->tells_news && waited_ms >= news_ms) {
            news_ms = waited_ms + NEWS_MS;
            if (!tell_news(trip, told))
                break;
        }
        g_usleep(POLL_MS * G_TIME_SPAN_MILLISECOND);
    }
    return COMMAND_JOB_BROKEN;
}

static enum command_job_result make_trip(struct trip *trip)
{
    catch_signals();

    enum command_job_result result = submit(trip) ? await_job(trip) : COMMAND_JOB_BROKEN;
    bool purge = trip->command_job->leaves_no_record && trip->state >= IPP_JSTATE_STOPPED;

    if (trip->command_job->job && (purge || trip->state < IPP_JSTATE_CANCELED))
        remove_job(trip, purge);
    return result;
}

enum command_job_result command_job_attempt(struct shop_queue *queue,
                                            struct command_job *command_job)
{
    return make_trip(&(struct trip){.queue = queue, .command_job = command_job});
}

bool command_job_run(struct shop_queue *queue, struct command_job *command_job)
{
    if (!is_running(queue, command_job))
        return false;

    enum command_job_result result =
        make_trip(&(struct trip){.queue = queue, .command_job = command_job, .tells_news = true});

    if (result == COMMAND_JOB_FAILED)
        cli_error("%s", *command_job->message ? command_job->message : "the job failed");
    if (result == COMMAND_JOB_DROPPED)
        cli_error("the job was cancelled. %s", command_job->message);
    if (result == COMMAND_JOB_TIMED_OUT)
        cli_error("not done after %u s, so the job is cancelled. %s", command_job->timeout,
                  command_job->message);
    return result == COMMAND_JOB_DONE;
}
