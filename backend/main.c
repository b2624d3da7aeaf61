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
#include "backend/ending.h"
#include "backend/job.h"
#include "cupsjob/message.h"
#include "cupsjob/queue.h"

enum { JOB_ID = 1, USER, TITLE, COPIES, OPTIONS, FILE_NAME };
enum { MAX_COPIES = 9999, MAX_ATTEMPTS = 5, RETRY_PAUSE_MS = 1000 };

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

/* A job that breaks the link each time would otherwise use up the roll. */
static int retry(struct session *session)
{
    struct history *history = session->ledger.history;

    if (!session->started)
        poll(NULL, 0, RETRY_PAUSE_MS);
    if (!session->started || history->attempts < MAX_ATTEMPTS)
        return CUPS_BACKEND_RETRY_CURRENT;
    history->attempts = 0;
    message_error("The job is held because it was interrupted %d times. Check the printer's cable "
                  "and power, then release the job.",
                  MAX_ATTEMPTS);
    return CUPS_BACKEND_HOLD;
}

static int exit_status(struct session *session)
{
    /* CUPS ignores this after a cancel. If the signal was another's, the job is not lost. */
    if (session_cancelled())
        return CUPS_BACKEND_RETRY_CURRENT;
    switch (session->failure) {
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

static int deliver(struct session *session, uint32_t job_id)
{
    const char *queue = getenv("PRINTER");
    char device[URI_SIZE];

    uri_describe(&session->uri, device);
    ledger_open(&session->ledger, device, queue ? queue : "");

    bool delivered = job_deliver(session, job_id);

    session_disconnect(session);
    reasons_update(&session->reasons, REASON_CONNECTING | REASON_MEDIA_NEEDED, 0);
    if (delivered && session->input.completed)
        message_warning("The job ends inside a command, which was filled up with zeros.");
    if (delivered)
        return CUPS_BACKEND_OK;
    if (!session->ending_at)
        ending_skip_input(&session->input, NULL);
    return exit_status(session);
}

static int print(struct session *session, int argc, char **argv, const struct escpos_head *head)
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
    input_open(&session->input, fd, (unsigned)copies, session->model, head);

    int status = deliver(session, (uint32_t)strtoul(argv[JOB_ID], NULL, 10));

    if (named && status == CUPS_BACKEND_OK)
        message("PAGE", "1 %ld", copies);
    input_close(&session->input);
    escpos_buffer_free(&session->out);
    return status;
}

int main(int argc, char **argv)
{
    struct session session = {.in_class = getenv("CLASS"), .side_channel_open = channels_claim()};
    const struct escpos_head *head;
    char error[URI_ERROR_SIZE];

    if (argc == 1)
        return list_devices();
    if (argc != FILE_NAME && argc != FILE_NAME + 1) {
        fputs("Usage: escpos job-id user title copies options [file]\n", stderr);
        return CUPS_BACKEND_FAILED;
    }
    session_catch_signals();
    if (!queue_printer(argv[OPTIONS], &session.model, &head)) {
        session.model = escpos_default_model();
        head = &session.model->heads[0];
    }

    const char *uri = getenv("DEVICE_URI"); /* cupsBackendDeviceURI() cuts a long one short */

    if (!uri_parse(uri ? uri : argv[0], session.model->tcp_port, &session.uri, error)) {
        message_error("%s", error);
        return CUPS_BACKEND_STOP;
    }
    return print(&session, argc, argv, head);
}
