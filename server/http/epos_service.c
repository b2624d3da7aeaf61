#include "server/http/epos_service.h"

#include "escpos/status.h"
#include "server/clock.h"
#include "server/epos/document.h"
#include "server/http/printing.h"
#include "server/limits.h"
#include "server/log.h"

#define SOAP_NAMESPACE "http://schemas.xmlsoap.org/soap/envelope/"
#define EPOS_NAMESPACE "http://www.epson-pos.com/schemas/2011/03/epos-print"
#define BIT_SPOOLER_STOPPED 0x80000000U

enum { BIT_NO_ANSWER = 0x1, BIT_PRINTED = 0x2, BIT_DRAWER_CLOSED = 0x4, BIT_OFFLINE = 0x8 };
enum { SHORTEST_MS = 1000, DRAWER_MS = 2000 };

/* The first that applies gives the code. */
static const struct fault {
    unsigned conditions;
    unsigned bit;
    const char *code;
} faults[] = {
    {ESCPOS_FATAL_ERROR, 0x2000, "EPTR_UNRECOVERABLE"},
    {ESCPOS_KNIFE_ERROR, 0x800, "EPTR_CUTTER"},
    {ESCPOS_JAM, 0x400, "EPTR_MECHANICAL"},
    {ESCPOS_COVER_OPEN, 0x20, "EPTR_COVER_OPEN"},
    {ESCPOS_PAPER_OUT, 0x80000, "EPTR_REC_EMPTY"},
    {ESCPOS_HEAD_ERROR, 0x4000, "EPTR_AUTOMATICAL"},
    {ESCPOS_SOME_ERROR, 0x400, "EPTR_MECHANICAL"},
    {ESCPOS_PAPER_LOW, 0x20000, NULL},
};

static unsigned status_bits(const struct printer_status *status)
{
    unsigned bits = status->printer.conditions & ESCPOS_DRAWER_OPEN ? 0 : BIT_DRAWER_CLOSED;

    if (status->report.state == PRINTER_STOPPED)
        return BIT_SPOOLER_STOPPED | BIT_OFFLINE;
    if (status->printer.absent)
        return BIT_NO_ANSWER | BIT_OFFLINE;
    for (size_t i = 0; i < G_N_ELEMENTS(faults); i++)
        bits |= status->printer.conditions & faults[i].conditions ? faults[i].bit : 0;
    return bits | (printer_has_fault(&status->report) ? BIT_OFFLINE : 0);
}

static const char *fault_code(const struct printer_status *status)
{
    for (size_t i = 0; i < G_N_ELEMENTS(faults); i++)
        if (faults[i].code && (status->printer.conditions & faults[i].conditions))
            return faults[i].code;
    return status->report.state == PRINTER_STOPPED ? "EX_SPOOLER" : "EX_BADPORT";
}

/* Success has an empty code. `document` may be NULL. */
static void respond(struct request *request, const struct epos_document *document, const char *code,
                    unsigned bits)
{
    FILE *out = request_reply(request, MHD_HTTP_OK, "text/xml; charset=utf-8");

    fputs("<?xml version=\"1.0\" encoding=\"utf-8\"?>\n"
          "<s:Envelope xmlns:s=\"" SOAP_NAMESPACE "\">",
          out);
    if (document && *document->job_id) {
        g_autofree char *header = g_markup_printf_escaped(
            "<s:Header><parameter xmlns=\"" EPOS_NAMESPACE "\"><devid>%s</devid>"
            "<printjobid>%s</printjobid></parameter></s:Header>",
            *document->device ? document->device : "local_printer", document->job_id);

        fputs(header, out);
    }
    fprintf(out,
            "<s:Body><response success=\"%s\" code=\"%s\" status=\"%u\" battery=\"0\" "
            "xmlns=\"" EPOS_NAMESPACE "\"/></s:Body></s:Envelope>\n",
            *code ? "false" : "true", code, bits);
}

void epos_service_refuse(struct request *request, unsigned status, const char *reason)
{
    (void)reason;
    respond(request, NULL,
            status == MHD_HTTP_CONTENT_TOO_LARGE     ? "RequestEntityTooLarge"
            : status == MHD_HTTP_SERVICE_UNAVAILABLE ? "TooManyRequests"
                                                     : "PrintSystemError",
            0);
    request->status = status;
}

static const char *parameter(const struct request *request, const char *in_header, const char *name)
{
    const char *in_query = request_argument(request, name);

    return *in_header || !in_query ? in_header : in_query;
}

/* A time that is out of range is no error. */
static gint64 timeout_ms(const struct request *request, const struct epos_document *document)
{
    gint64 given = g_ascii_strtoll(parameter(request, document->timeout, "timeout"), NULL, 10);

    return given > 0 ? CLAMP(given, SHORTEST_MS, MAX_PRINT_MS) : DEFAULT_PRINT_MS;
}

static const char *failure_code(const struct printing *printing)
{
    switch (printing->result) {
    case PRINT_FAULT:
        return fault_code(&printing->status);
    case PRINT_TIMED_OUT:
    case PRINT_UNCONFIRMED:
        return "EX_TIMEOUT";
    case PRINT_QUEUE_FULL:
        return "EX_SPOOLER";
    default:
        return "PrintSystemError";
    }
}

static void print(struct request *request, const struct epos_document *document)
{
    const struct epos_printout *printout = &document->printout;
    g_autofree char *title = g_strconcat("ePOS-Print ", document->job_id, NULL);
    struct job_document job = {g_strchomp(title), CUPS_FORMAT_RAW, printout->out.data,
                               .size = printout->out.size};
    struct printing printing;

    job_document_add_options(&job, (const char *[]){"RawDialect=Epson RawTranslate=True", NULL});
    printing_run(request, &job, timeout_ms(request, document), &printing);
    cupsFreeOptions(job.option_count, job.options);
    /* Only a further job tells of the drawer, so it is spared while the drawer stays shut. */
    if (printing.result == PRINT_CONFIRMED &&
        (printout->may_open_drawer || (printing.status.printer.conditions & ESCPOS_DRAWER_OPEN)))
        monitor_await(request->server->monitor, clock_ms() - STATUS_FRESH_MS, TILL_NEEDS_DRAWER_TOO,
                      clock_ms() + DRAWER_MS, &printing.status);
    if (printing.job.state == IPP_JSTATE_COMPLETED && *printing.job.message)
        log_line("job %d: %s", printing.job.id, printing.job.message);
    if (printout->codes_left_out)
        log_line("codes with impossible data were left out of a job from %s: %u", request->client,
                 printout->codes_left_out);
    respond(request, document,
            printing_succeeded(request, &printing) ? "" : failure_code(&printing),
            status_bits(&printing.status) | (printing.result == PRINT_CONFIRMED ? BIT_PRINTED : 0) |
                (printing.result == PRINT_UNCONFIRMED ? BIT_NO_ANSWER : 0));
}

static void tell_status(struct request *request, const struct epos_document *document)
{
    struct printer_status status = printing_status(request);

    if (printer_has_fault(&status.report))
        respond(request, document, fault_code(&status), status_bits(&status));
    else
        respond(request, document, "", status_bits(&status) | BIT_PRINTED);
}

static bool is_this_printer(const struct request *request, const char *device)
{
    return !*device || strcmp(device, "local_printer") == 0 ||
           g_ascii_strcasecmp(device, request->server->queue.name) == 0 ||
           LOG_FAILURE("%s asked for the device \"%s\"; this printer is local_printer",
                       request->client, device);
}

void epos_service_handle(struct request *request)
{
    struct epos_document document;
    enum epos_read_result result =
        epos_document_read(&document, queue_setup_dialect(&request->server->queue).head,
                           (const char *)request->body->data, request->body->len);

    if (result != EPOS_READ) {
        log_line("refused the XML from %s: %s", request->client, document.error);
        respond(request, &document,
                result == EPOS_INVALID ? "SchemaError" : "RequestEntityTooLarge", 0);
    } else if (!is_this_printer(request, parameter(request, document.device, "devid"))) {
        respond(request, &document, "DeviceNotFound", 0);
    } else if (document.printout.prints) {
        print(request, &document);
    } else {
        tell_status(request, &document);
    }
    epos_document_free(&document);
}
