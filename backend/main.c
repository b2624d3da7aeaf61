/* The escpos backend, as backend(7) defines one. */
#include <cups/backend.h>
#include <cups/cups.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "backend/channels.h"
#include "backend/discover.h"
#include "backend/phases/table.h"
#include "backend/scheduler.h"
#include "backend/signals.h"
#include "cupsjob/message.h"
#include "cupsjob/options.h"
#include "cupsjob/queue.h"
#include "cupsjob/settings.h"

enum { JOB_ID = 1, USER, TITLE, COPIES, OPTIONS, FILE_NAME };
enum { MAX_COPIES = 9999, MAX_ATTEMPTS = 5, RETRY_PAUSE_MS = 1000, LAST_INPUT_MS = 5000 };

static void report_device(const struct device *device, void *context)
{
    char make_and_model[URI_PART_SIZE] = "Unknown", id[URI_PART_SIZE] = "", info[URI_SIZE];

    (void)context;
    if (device->model) {
        snprintf(make_and_model, sizeof make_and_model, "%s %s", device->model->manufacturer,
                 device->model->product);
        discover_device_id(device->model, id);
    }
    snprintf(info, sizeof info, "%s%s%s", device->description, device->problem ? ". " : "",
             device->problem ? device->problem : "");
    cupsBackendReport(device->transport == URI_SERIAL ? "serial" : "direct", device->uri,
                      make_and_model, info, id, NULL);
}

static int list_devices(void)
{
    cupsBackendReport("network", "escpos", "Unknown", "ESC/POS receipt printer with status", NULL,
                      NULL);
    discover(report_device, NULL);
    return CUPS_BACKEND_OK;
}

static int hold_form(struct job_record *job)
{
    job->form = job->attempts = 0;
    message_error("The job is held because its form or cheque may have been printed already. Look "
                  "at it, then release the job to print it again, or cancel it.");
    return CUPS_BACKEND_HOLD;
}

/* A job that breaks the link each time would otherwise use up the roll. */
static int retry(struct session *session)
{
    struct job_record *job = session->saved.job;

    if (job->form)
        return hold_form(job);
    if (!session->progress.started)
        poll(NULL, 0, RETRY_PAUSE_MS);
    if (!session->progress.started || job->attempts < MAX_ATTEMPTS)
        return CUPS_BACKEND_RETRY_CURRENT;
    job->attempts = 0;
    message_error("The job is held because it was interrupted %d times. Check the printer's cable "
                  "and power, then release the job.",
                  MAX_ATTEMPTS);
    return CUPS_BACKEND_HOLD;
}

static int exit_status(struct session *session)
{
    /* CUPS ignores this after a cancel. If the signal was another's, the job is not lost. */
    if (signals_cancelled())
        return CUPS_BACKEND_RETRY_CURRENT;
    switch (session->failure) {
    case FAILURE_NONE: /* it was not begun */
    case FAILURE_LOST:
        return retry(session);
    case FAILURE_REFUSED:
        return CUPS_BACKEND_STOP;
    case FAILURE_UNAVAILABLE:
        if (session->in_class)
            return CUPS_BACKEND_FAILED; /* which makes CUPS try the next printer */
        return session->input.size ? CUPS_BACKEND_CANCEL : CUPS_BACKEND_OK;
    default:
        return CUPS_BACKEND_FAILED;
    }
}

/* cupsd aborts a job of several files if the backend fails before the last has been begun, and a
 * filter that cannot write fails. A filter that awaits a reply is told that none will come. */
static void read_to_end(struct session *session)
{
    int64_t deadline = link_clock() + LAST_INPUT_MS;

    channels_leave();
    while (!session->input.ended &&
           ((scheduler_started_us() && !signals_cancelled()) || link_clock() < deadline))
        input_skip(&session->input, LAST_INPUT_MS / 20);
}

/* The record of a printed job is kept, since cupsd may lose power before it has saved the news. */
static int deliver(struct session *session, uint32_t job_id, const char *uuid)
{
    saved_state_open(&session->saved, &session->uri, session->model, job_id, uuid);

    struct job_record *job = session->saved.job;

    if (!job->form)
        phases_run(session);
    if (!session->progress.finished) {
        read_to_end(session);
        return exit_status(session);
    }
    job->attempts = 0;
    if (!uuid)
        *job = (struct job_record){0};
    return CUPS_BACKEND_OK;
}

static int print(struct session *session, int argc, char **argv, const char *uuid)
{
    bool named = argc > FILE_NAME;
    int fd = named ? open(argv[FILE_NAME], O_RDONLY | O_CLOEXEC) : STDIN_FILENO;
    long copies = named ? strtol(argv[COPIES], NULL, 10) : 1; /* a filter has made its own */

    if (fd < 0) {
        message_error("Cannot open the job's file: %s.", strerror(errno));
        return CUPS_BACKEND_FAILED;
    }
    if (copies < 1 || copies > MAX_COPIES) {
        message_error("The number of copies must be from 1 to %d.", MAX_COPIES);
        return CUPS_BACKEND_CANCEL;
    }
    input_open(&session->input, fd, (unsigned)copies, session->model, session->head);

    int status = deliver(session, (uint32_t)strtoul(argv[JOB_ID], NULL, 10), uuid);

    if (named && status == CUPS_BACKEND_OK)
        message("PAGE", "1 %ld", copies);
    input_close(&session->input);
    escpos_buffer_free(&session->out.bytes);
    return status;
}

/* The filter has warned of a bad value already. */
static time_t drawer_expiry_time(const struct queue *queue, const struct escpos_model *model)
{
    const char *created = queue_job_value(queue, "time-at-creation");
    const struct option_spec *option = option_at(0);

    for (size_t i = 1; option->offset != offsetof(struct settings, drawer_expiry); i++)
        option = option_at(i);

    const char *values[] = {queue_ppd_choice(queue, option->name),
                            queue_job_value(queue, option->name)};
    int seconds = option_default(option, model)->value;

    for (size_t i = 0; i < sizeof values / sizeof *values; i++)
        if (values[i])
            option_parse(option, values[i], model, &seconds);
    return created && seconds != EXPIRY_NEVER ? (time_t)strtoul(created, NULL, 10) + seconds : 0;
}

static int run_job(int argc, char **argv)
{
    struct session session = {.in_class = getenv("CLASS"), .side_channel_open = channels_claim()};
    const char *uri = getenv("DEVICE_URI"); /* cupsBackendDeviceURI() cuts a long one short */
    char error[URI_ERROR_SIZE];
    struct queue queue;
    int status = CUPS_BACKEND_STOP;

    queue_open(&queue, argv[OPTIONS]);
    if (!queue.model_name || !(session.model = escpos_model_named(queue.model_name)))
        session.model = escpos_default_model();
    session.head = queue_head(&queue, session.model);
    session.drawer_expires = drawer_expiry_time(&queue, session.model);
    if (uri_parse(uri ? uri : argv[0], session.model->tcp_port, &session.uri, error))
        status = print(&session, argc, argv, queue_job_value(&queue, "job-uuid"));
    else
        message_error("%s", error);
    queue_close(&queue);
    return status;
}

int main(int argc, char **argv)
{
    if (argc == 1)
        return list_devices();
    if (argc != FILE_NAME && argc != FILE_NAME + 1) {
        fputs("Usage: escpos job-id user title copies options [file]\n", stderr);
        return CUPS_BACKEND_FAILED;
    }
    return signals_run(run_job, argc, argv);
}
