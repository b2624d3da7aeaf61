#include "cupsjob/printer_report.h"

#include "cupsjob/command_document.h"
#include "cupsjob/command_names.h"
#include "cupsjob/json.h"
#include "cupsjob/reasons.h"
#include "escpos/status.h"

static bool has_reason(const struct shop_queue *queue, const char *keyword)
{
    g_auto(GStrv) reasons = g_strsplit(queue->reasons, ",", 0);

    return g_strv_contains((const char *const *)reasons, keyword);
}

unsigned queue_conditions(const struct shop_queue *queue)
{
    static const struct {
        const char *keyword;
        enum escpos_condition condition;
    } meanings[] = {
        {"media-low-warning", ESCPOS_PAPER_LOW}, {"media-empty", ESCPOS_PAPER_OUT},
        {"media-needed", ESCPOS_AWAITS_FORM},    {"media-jam", ESCPOS_JAM},
        {"cover-open", ESCPOS_COVER_OPEN},       {"other", ESCPOS_SOME_ERROR},
    };
    unsigned conditions = 0;

    for (size_t i = 0; i < G_N_ELEMENTS(meanings); i++)
        conditions |= has_reason(queue, meanings[i].keyword) ? meanings[i].condition : 0;
    return conditions;
}

static struct printer_report new_report(enum printer_state state, const char *message)
{
    struct printer_report report = {.state = state};

    g_strlcpy(report.message, message ? message : "", sizeof report.message);
    return report;
}

/* A job that is held up keeps the queue's reasons up to date, and a status job could not pass it.
 */
struct printer_report printer_report_of_queue(const struct shop_queue *queue)
{
    unsigned conditions = queue_conditions(queue);

    if (queue->state == IPP_PSTATE_STOPPED)
        return new_report(PRINTER_STOPPED, queue->message);
    if (queue->state != IPP_PSTATE_PROCESSING)
        return new_report(PRINTER_UNKNOWN, NULL);
    if (has_reason(queue, "offline-report"))
        return new_report(PRINTER_OFFLINE, queue->message);

    bool stopped = conditions & ESCPOS_STOPPED;
    struct printer_report report =
        stopped ? new_report(PRINTER_ATTENTION, queue->message) : new_report(PRINTER_BUSY, NULL);

    report.conditions = conditions;
    report.knowledge = stopped ? KNOWS_ALL_BUT_DRAWER : KNOWS_NOTHING;
    return report;
}

struct printer_report printer_report_of_conditions(unsigned conditions)
{
    const char *sentence;

    reasons_for(conditions, &sentence);

    struct printer_report report =
        new_report(conditions & ESCPOS_STOPPED ? PRINTER_ATTENTION : PRINTER_READY, sentence);

    report.conditions = conditions;
    report.knowledge = KNOWS_ALL;
    return report;
}

static struct printer_report report_of_job(const struct shop_queue *queue,
                                           const struct queued_job *job)
{
    unsigned conditions;

    if (status_line_read(queue->summary, job->id, &conditions))
        return printer_report_of_conditions(conditions);
    if (!job->began || queue->state == IPP_PSTATE_STOPPED)
        return printer_report_of_queue(queue);
    if (job->state == IPP_JSTATE_COMPLETED)
        return new_report(PRINTER_UNKNOWN, "The printer does not report its status.");

    /* A backend that has no printer cancels a job that only asks. */
    struct printer_report report =
        new_report(job->state == IPP_JSTATE_CANCELED ? PRINTER_OFFLINE : PRINTER_UNKNOWN,
                   *job->message ? job->message : "The printer does not respond.");

    report.unresponsive = true;
    return report;
}

bool printer_report_ask(http_t *http, struct shop_queue *queue, const struct job_wait *wait,
                        struct printer_report *report)
{
    struct job_document document =
        command_document(STATUS_JOB_TITLE, COMMAND_STATUS, wait->timeout_ms / 1000);
    struct queued_job job = {.queue = queue->name};
    bool submitted = queued_job_submit(http, &job, &document);
    bool asked = submitted && queued_job_await(http, &job, wait) != WAIT_FAILED;

    command_document_free(&document);
    if (asked && !scheduler_read_queue(http, queue->name, queue)) {
        g_strlcpy(job.error, cupsLastErrorString(), sizeof job.error);
        asked = false;
    }
    *report = asked ? report_of_job(queue, &job) : new_report(PRINTER_UNKNOWN, job.error);
    if (submitted && queued_job_outcome(&job) == JOB_WAITING)
        queued_job_cancel(http, &job);
    else if (submitted)
        queued_job_purge(http, &job);
    return asked;
}

const char *printer_state_name(enum printer_state state)
{
    static const char *const names[] = {
        [PRINTER_UNKNOWN] = "unknown", [PRINTER_READY] = "ready",
        [PRINTER_BUSY] = "busy",       [PRINTER_ATTENTION] = "attention",
        [PRINTER_OFFLINE] = "offline", [PRINTER_STOPPED] = "stopped",
    };

    return names[state];
}

const char *printer_report_word(const struct printer_report *report, enum summary_part part)
{
    bool known =
        report->knowledge >= (part == STATUS_LINE_DRAWER ? KNOWS_ALL : KNOWS_ALL_BUT_DRAWER);

    return known ? status_line_word(part, report->conditions) : NULL;
}

static void write_field(FILE *out, bool json, char separator, const char *name, const char *value)
{
    if (json)
        json_field(out, separator, name, value);
    else if (value)
        fprintf(out, "%s:%*s%s\n", name, (int)(sizeof "message:" - 1 - strlen(name)), "", value);
}

void printer_report_write(FILE *out, const struct shop_queue *queue,
                          const struct printer_report *report, bool json)
{
    write_field(out, json, '{', "queue", queue->name);
    write_field(out, json, ',', "model", queue->model->name);
    write_field(out, json, ',', "state", printer_state_name(report->state));
    for (int part = 0; part < STATUS_LINE_PARTS; part++)
        write_field(out, json, ',', status_line_name(part), printer_report_word(report, part));
    write_field(out, json, ',', "message", *report->message ? report->message : NULL);
    if (json)
        fputs("}\n", out);
}
