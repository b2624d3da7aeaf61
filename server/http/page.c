#include "server/http/page.h"

#include "server/http/epos_service.h"
#include "server/http/printing.h"
#include "server/http/recent_jobs.h"
#include "server/network.h"

enum { JOBS_SHOWN = 10, TEST_PRINT_MS = 20000 };

static const char style[] =
    ":root{color-scheme:light dark;--page:#f3f2ee;--card:#fff;--text:#1d1f21;--dim:#5f656b;"
    "--rule:#e2e0da;--good:#17753b;--bad:#b3261e;--warn:#8f5a00}"
    "@media(prefers-color-scheme:dark){:root{--page:#16181a;--card:#212427;--text:#ebecec;"
    "--dim:#a0a7ad;--rule:#363b3f;--good:#62cf8a;--bad:#ff8d85;--warn:#f0bb55}}"
    "*{box-sizing:border-box}"
    "body{margin:0 auto;max-width:46rem;padding:1.5rem 1rem;background:var(--page);"
    "color:var(--text);font:1rem/1.45 system-ui,sans-serif}"
    "header{display:flex;flex-wrap:wrap;gap:1rem;align-items:center;justify-content:space-between}"
    "h1{margin:0;font-size:1.75rem;line-height:1.2}h2{margin:0 0 .5rem;font-size:1rem}p{margin:0}"
    "h1,td,p{overflow-wrap:anywhere}"
    "section{margin-top:1rem;padding:1rem 1.25rem;background:var(--card);"
    "border:1px solid var(--rule);border-radius:.6rem}"
    "button{padding:.6rem 1.1rem;border:0;border-radius:.45rem;background:var(--text);"
    "color:var(--card);font:inherit;font-weight:600;cursor:pointer}"
    "#state{margin:0;font-size:1.35rem}#state:before{content:'';display:inline-block;width:.6em;"
    "height:.6em;margin-right:.45em;border-radius:50%;background:currentColor}"
    "dl{display:grid;grid-template-columns:repeat(auto-fit,minmax(4rem,1fr));gap:.5rem;"
    "margin:.9rem 0 0}dd{margin:0;font-weight:600}"
    "#state,dt,.word{text-transform:capitalize}"
    "table{width:100%;border-collapse:collapse}"
    "th,td{padding:.45rem .75rem .45rem 0;text-align:left;vertical-align:baseline}"
    "tr+tr>*{border-top:1px solid var(--rule)}th{font-weight:400}"
    "th,dt,small,.dim{color:var(--dim)}small{display:block;font-size:.875rem}"
    ".tight{width:1%;white-space:nowrap}code{font:.92rem ui-monospace,monospace;user-select:all}"
    ".good{color:var(--good)}.bad{color:var(--bad)}.warn{color:var(--warn)}";

/* Every argument is escaped, and made valid UTF-8. */
G_GNUC_PRINTF(2, 3) static void put(FILE *out, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);

    g_autofree char *html = g_markup_vprintf_escaped(format, arguments);
    g_autofree char *valid = g_utf8_make_valid(html, -1);

    va_end(arguments);
    fputs(valid, out);
}

static const char *tone_of(const struct printer_report *report)
{
    if (printer_has_fault(report))
        return "bad";
    return report->state == PRINTER_UNKNOWN || *report->message ? "warn" : "good";
}

static void put_state(FILE *out, const struct printer_report *report)
{
    put(out, "<section><h2 id=state class=%s>%s</h2><p id=message>%s</p><dl>", tone_of(report),
        report->state == PRINTER_ATTENTION ? "needs attention" : printer_state_name(report->state),
        report->message);
    for (int part = 0; part < STATUS_LINE_PARTS; part++) {
        const char *word = printer_report_word(report, part);

        put(out, "<div><dt>%s<dd id=%s>%s</div>", status_line_name(part), status_line_name(part),
            word ? word : "–");
    }
    fputs("</dl></section>", out);
}

static void put_job(FILE *out, const struct recent_job *recent)
{
    static const char *const tones[] = {
        [JOB_WAITING] = "dim", [JOB_PRINTED] = "good",  [JOB_UNCONFIRMED] = "warn",
        [JOB_FAILED] = "bad",  [JOB_CANCELLED] = "bad",
    };
    const struct queued_job *job = &recent->job;
    enum job_outcome outcome = queued_job_outcome(job);
    g_autoptr(GDateTime) created = g_date_time_new_from_unix_local(recent->created);
    g_autofree char *time = created ? g_date_time_format(created, "%b %d, %H:%M") : g_strdup("");

    put(out, "<tr><td class='dim tight'>%d<td>%s<small>%s%s%s</small><td class='word tight %s'>%s",
        job->id, *recent->title ? recent->title : "Another user's job", time,
        *job->message ? " · " : "", job->message, tones[outcome],
        job->state == IPP_JSTATE_PROCESSING ? "printing" : job_outcome_name(outcome));
}

static void put_jobs(FILE *out, const char *queue)
{
    g_autoptr(GArray) jobs = recent_jobs(queue, JOBS_SHOWN);

    fputs("<section id=jobs><h2>Recent jobs</h2>", out);
    fputs(jobs->len ? "<table>" : "<p class=dim>None yet.", out);
    for (unsigned i = 0; i < jobs->len; i++)
        put_job(out, &g_array_index(jobs, struct recent_job, i));
    fputs(jobs->len ? "</table></section>" : "</section>", out);
}

static void put_address(FILE *out, const char *what, const char *address, const char *remark)
{
    put(out, "<tr><th>%s<td><code>%s</code><small>%s</small>", what, address, remark);
}

static bool is_local_only(const struct flags *flags)
{
    for (unsigned i = 0; i < flags->listen->len; i++)
        if (!address_is_loopback(&g_array_index(flags->listen, struct address, i)))
            return false;
    return true;
}

/* By the name that the browser used, which is known to work. */
static void put_addresses(FILE *out, const struct request *request)
{
    const struct flags *flags = &request->server->flags;
    const char *header = request_header(request, MHD_HTTP_HEADER_HOST);
    const char *scheme = flags->certificate ? "https" : "http";
    g_autofree char *host =
        header ? g_strdup(header) : g_strdup_printf("localhost:%d", flags->http_port);
    int name_length = (int)(*host == '[' ? strcspn(host, "]") + 1 : strcspn(host, ":"));
    g_autofree char *raw = g_strdup_printf("%.*s:%d", name_length, host, flags->raw_port);
    g_autofree char *epos = g_strdup_printf("%s://%s" EPOS_PATH, scheme, host);
    g_autofree char *print = g_strdup_printf("%s://%s/print", scheme, host);

    fputs("<section id=addresses><h2>Addresses for a till</h2><table>", out);
    if (flags->raw_port != NO_PORT)
        put_address(out, "Network printer", raw, "ESC/POS over TCP");
    if (flags->pty)
        put_address(out, "Serial printer", flags->pty, "On this computer, at any baud rate");
    put_address(out, "Odoo", host, "As the Epson printer's IP address");
    put_address(out, "ePOS-Print", epos, "The device ID is local_printer");
    put_address(out, "Any file", print, "POST it as the body");
    fputs("</table>", out);
    if (is_local_only(flags))
        fputs("<small>Only this computer can connect; <code>--listen</code> lets others.</small>",
              out);
    fputs("</section>", out);
}

void page_show(struct request *request)
{
    const char *queue = request->server->queue.name;
    const struct escpos_model *model = queue_setup_dialect(&request->server->queue).model;
    struct printer_status status = printing_status(request);
    FILE *out = request_reply(request, MHD_HTTP_OK, "text/html; charset=utf-8");

    put(out,
        "<!DOCTYPE html><html lang=en><meta charset=utf-8><title>%s: receipt printer</title>"
        "<meta name=viewport content='width=device-width,initial-scale=1'>"
        "<meta http-equiv=refresh content=10><link rel=icon href='data:,'>",
        queue);
    fprintf(out, "<style>%s</style>", style);
    put(out,
        "<header><div><h1>%s</h1><p class=dim>%s %s</p></div><form method=post "
        "action=" TEST_PRINT_PATH "><button>Print a test receipt</button></form></header><main>",
        queue, model->manufacturer, model->product);
    put_state(out, &status.report);
    put_jobs(out, queue);
    put_addresses(out, request);
    fputs("</main></html>\n", out);
}

void page_test_print(struct request *request)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autofree char *time = g_date_time_format(now, "%F %T");
    g_autofree char *text = g_strdup_printf("TEST RECEIPT\n\nQueue: %s\nFrom:  %s\nTime:  %s\n",
                                            request->server->queue.name, request->client, time);
    struct job_document document = {"Test receipt", CUPS_FORMAT_TEXT, text, .size = strlen(text)};
    struct printing printing;

    job_document_add_options(&document, (const char *[]){"CashDrawer=None", NULL});
    printing_run(request, &document, TEST_PRINT_MS, &printing);
    cupsFreeOptions(document.option_count, document.options);

    /* The page shows a job's outcome, and a fault. It could not show why there is no job. */
    bool is_shown = printing.job.id || printing.result == PRINT_FAULT;

    fprintf(request_reply(request, is_shown ? MHD_HTTP_SEE_OTHER : MHD_HTTP_SERVICE_UNAVAILABLE,
                          TYPE_TEXT),
            "%s\n", printing.message);
    request->header_name = MHD_HTTP_HEADER_LOCATION;
    request->header_value = "/";
}
