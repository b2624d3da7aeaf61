#include "server/http/json_service.h"

#include "cupsjob/json.h"
#include "server/http/printing.h"
#include "server/http/query_options.h"
#include "server/limits.h"

static const struct {
    const char *outcome;
    unsigned status;
} replies[] = {
    [PRINT_CONFIRMED] = {"printed", MHD_HTTP_OK},
    [PRINT_UNCONFIRMED] = {"unconfirmed", MHD_HTTP_ACCEPTED},
    [PRINT_FAULT] = {"fault", MHD_HTTP_SERVICE_UNAVAILABLE},
    [PRINT_TIMED_OUT] = {"timeout", MHD_HTTP_GATEWAY_TIMEOUT},
    [PRINT_FAILED] = {"failed", MHD_HTTP_UNPROCESSABLE_CONTENT},
    [PRINT_CANCELLED] = {"cancelled", MHD_HTTP_CONFLICT},
    [PRINT_WRONG_TYPE] = {"refused", MHD_HTTP_UNSUPPORTED_MEDIA_TYPE},
    [PRINT_REFUSED] = {"refused", MHD_HTTP_SERVICE_UNAVAILABLE},
    [PRINT_QUEUE_FULL] = {"refused", MHD_HTTP_TOO_MANY_REQUESTS},
    [PRINT_UNKNOWN] = {"unknown", MHD_HTTP_BAD_GATEWAY},
};

static void write_outcome(struct request *request, const struct printing *printing)
{
    const struct queued_job *job = &printing->job;
    const struct printer_report *report = &printing->status.report;
    FILE *out = request_reply(request, replies[printing->result].status, TYPE_JSON);
    bool job_warns = job->state == IPP_JSTATE_COMPLETED && *job->message;

    json_field(out, '{', "outcome", replies[printing->result].outcome);
    fprintf(out, ",\"success\":%s", printing_succeeded(request, printing) ? "true" : "false");
    if (job->id)
        fprintf(out, ",\"job\":%d", job->id);
    else
        json_field(out, ',', "job", NULL);
    json_field(out, ',', "message", *printing->message ? printing->message : NULL);
    fputs(",\"warnings\":[", out);
    if (job_warns)
        json_string(out, job->message);
    if (printing->result == PRINT_CONFIRMED && *report->message) {
        fputs(job_warns ? "," : "", out);
        json_string(out, report->message);
    }
    fputs("]}\n", out);
}

void json_service_refuse(struct request *request, unsigned status, const char *reason)
{
    struct printing printing = {.result = PRINT_REFUSED};

    g_strlcpy(printing.message, reason, sizeof printing.message);
    write_outcome(request, &printing);
    request->status = status;
}

/* curl calls any data a form unless it is told otherwise, so that type says nothing. */
static char *format_of(const struct request *request)
{
    const char *header = request_header(request, MHD_HTTP_HEADER_CONTENT_TYPE);
    g_autofree char *type = g_ascii_strdown(header ? header : "", -1);

    type[strcspn(type, "; \t")] = '\0';
    return g_strdup(
        *type && strcmp(type, "application/x-www-form-urlencoded") != 0 ? type : CUPS_FORMAT_AUTO);
}

static char *read_job(const struct request *request, struct job_document *document, gint64 *seconds)
{
    const char *timeout = request_argument(request, "timeout");

    if (document->size == 0)
        return g_strdup("The request has no file in its body.");
    if (g_str_has_prefix(document->format, "multipart/"))
        return g_strdup("Send the file itself as the body, not within a form.");
    if (timeout && !g_ascii_string_to_signed(timeout, 10, 1, MAX_PRINT_MS / 1000, seconds, NULL))
        return g_strdup_printf("timeout takes seconds, from 1 to %d.", MAX_PRINT_MS / 1000);
    return query_options_read(request, document);
}

void json_service_print(struct request *request)
{
    const char *title = request_argument(request, "title");
    g_autofree char *format = format_of(request);
    struct job_document document = {title && *title ? title : "HTTP job", format,
                                    request->body->data, .size = request->body->len};
    gint64 seconds = DEFAULT_PRINT_MS / 1000;
    g_autofree char *error = read_job(request, &document, &seconds);
    struct printing printing;

    if (error) {
        json_service_refuse(request, MHD_HTTP_BAD_REQUEST, error);
    } else {
        job_document_choose_format(&document);
        printing_run(request, &document, 1000 * seconds, &printing);
        write_outcome(request, &printing);
    }
    cupsFreeOptions(document.option_count, document.options);
}

void json_service_status(struct request *request)
{
    struct printer_status status = printing_status(request);
    struct shop_queue queue = {.model = queue_setup_dialect(&request->server->queue).model};

    g_strlcpy(queue.name, request->server->queue.name, sizeof queue.name);
    printer_report_write(request_reply(request, MHD_HTTP_OK, TYPE_JSON), &queue, &status.report,
                         true);
}
