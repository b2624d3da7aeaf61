/* escposctl status */
#include "escpos/status.h"
#include "cupsjob/command_names.h"
#include "cupsjob/reasons.h"
#include "cupsjob/status_line.h"
#include "tools/arguments.h"
#include "tools/cli.h"
#include "tools/command_job.h"
#include "tools/commands.h"

static const struct syntax syntax = {
    "Usage: escposctl status [OPTION]...\n"
    "Asks the printer about its paper, cover, cash drawer and faults.\n"
    "\n" QUEUE_HELP "  -j, --json              write one JSON object\n"
    "  -t, --timeout SECONDS   how long to wait before cancelling (default 10)\n"
    "\nThe exit status is 0 if the printer is ready or busy, 3 if it needs attention,\n"
    "is offline or its queue is stopped, and 1 if its state is unknown.\n"
    "\nExamples:\n"
    "  escposctl status\n"
    "  escposctl status -d till --json\n",
    .flags = "djt",
};

enum state { READY, BUSY, ATTENTION, OFFLINE, STOPPED, UNKNOWN };

static const struct {
    const char *name;
    enum cli_status exit;
} states[] = {
    [READY] = {"ready", CLI_OK},
    [BUSY] = {"busy", CLI_OK},
    [ATTENTION] = {"attention", CLI_PRINTER_TROUBLE},
    [OFFLINE] = {"offline", CLI_PRINTER_TROUBLE},
    [STOPPED] = {"stopped", CLI_PRINTER_TROUBLE},
    [UNKNOWN] = {"unknown", CLI_FAILED},
};

struct report {
    enum state state;
    const char *message; /* or NULL */
    unsigned conditions;
    enum { KNOWS_NOTHING, KNOWS_ALL_BUT_DRAWER, KNOWS_ALL } knowledge;
};

static bool has_reason(const struct shop_queue *queue, const char *keyword)
{
    g_auto(GStrv) reasons = g_strsplit(queue->reasons, ",", 0);

    return g_strv_contains((const char *const *)reasons, keyword);
}

static unsigned conditions_of(const struct shop_queue *queue)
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

/* A job that is held up keeps the queue's reasons up to date, and our own job could not pass it. */
static struct report report_of_queue(const struct shop_queue *queue)
{
    unsigned conditions = conditions_of(queue);
    const char *message = *queue->message ? queue->message : NULL;

    if (queue->state == IPP_PSTATE_STOPPED)
        return (struct report){STOPPED, .message = message};
    if (queue->state != IPP_PSTATE_PROCESSING)
        return (struct report){.state = UNKNOWN};
    if (has_reason(queue, "offline-report"))
        return (struct report){OFFLINE, .message = message};
    if (conditions & ESCPOS_STOPPED)
        return (struct report){ATTENTION, message, conditions, KNOWS_ALL_BUT_DRAWER};
    return (struct report){.state = BUSY};
}

static struct report report_of_printer(unsigned conditions)
{
    struct report report = {conditions & ESCPOS_STOPPED ? ATTENTION : READY, NULL, conditions,
                            KNOWS_ALL};

    reasons_for(conditions, &report.message);
    return report;
}

static bool ask_printer(struct shop_queue *queue, struct command_job *command_job,
                        struct report *report)
{
    enum command_job_result result = command_job_attempt(queue, command_job);
    unsigned conditions;

    if (result == COMMAND_JOB_BROKEN || !queue_refresh(queue))
        return false;
    if (status_line_read(queue->summary, command_job->job, &conditions))
        *report = report_of_printer(conditions);
    else if (!command_job->began || queue->state == IPP_PSTATE_STOPPED)
        *report = report_of_queue(queue);
    else if (result == COMMAND_JOB_DONE)
        *report = (struct report){UNKNOWN, .message = "The printer does not report its status."};
    else
        *report =
            (struct report){result == COMMAND_JOB_DROPPED ? OFFLINE : UNKNOWN,
                            .message = *command_job->message ? command_job->message
                                                             : "The printer does not respond."};
    return true;
}

static void print_field(const char *name, const char *value, bool json, char separator)
{
    if (!json) {
        if (value)
            printf("%s:%*s%s\n", name, (int)(sizeof "message:" - 1 - strlen(name)), "", value);
        return;
    }
    printf("%c\"%s\":", separator, name);
    if (value)
        cli_json_string(stdout, value);
    else
        fputs("null", stdout);
}

static void print_report(const struct shop_queue *queue, const struct report *report, bool json)
{
    print_field("queue", queue->name, json, '{');
    print_field("model", queue->model->name, json, ',');
    print_field("state", states[report->state].name, json, ',');
    for (int part = 0; part < STATUS_LINE_PARTS; part++) {
        bool known =
            report->knowledge >= (part == STATUS_LINE_DRAWER ? KNOWS_ALL : KNOWS_ALL_BUT_DRAWER);

        print_field(status_line_name(part),
                    known ? status_line_word(part, report->conditions) : NULL, json, ',');
    }
    print_field("message", report->message, json, ',');
    if (json)
        puts("}");
}

static int show_status(const struct arguments *arguments)
{
    struct command_job command_job = {"Status", COMMAND_STATUS, .timeout = arguments->timeout,
                                      .leaves_no_record = true};
    struct shop_queue queue;

    if (!queue_choose(arguments->queue, &queue))
        return CLI_FAILED;

    struct report report = report_of_queue(&queue);

    if ((report.state == UNKNOWN || report.state == BUSY) &&
        !ask_printer(&queue, &command_job, &report))
        return CLI_FAILED;
    print_report(&queue, &report, arguments->json);
    return states[report.state].exit;
}

int status_main(int argc, char **argv)
{
    return run_with_arguments(argc, argv, &syntax, (struct arguments){.timeout = 10}, show_status);
}
