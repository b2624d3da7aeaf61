/* escposctl status */
#include "cupsjob/printer_report.h"
#include "tools/arguments.h"
#include "tools/cli.h"
#include "tools/commands.h"
#include "tools/queues.h"
#include "tools/waiting.h"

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

static enum cli_status exit_status(enum printer_state state)
{
    if (state == PRINTER_READY || state == PRINTER_BUSY)
        return CLI_OK;
    return state == PRINTER_UNKNOWN ? CLI_FAILED : CLI_PRINTER_TROUBLE;
}

static int show_status(const struct arguments *arguments)
{
    struct shop_queue queue;

    if (!queue_choose(arguments->queue, &queue))
        return CLI_FAILED;

    struct printer_report report = printer_report_of_queue(&queue);

    if (report.state == PRINTER_UNKNOWN || report.state == PRINTER_BUSY) {
        struct job_wait wait = wait_until_interrupted(arguments->timeout);

        if (!printer_report_ask(CUPS_HTTP_DEFAULT, &queue, &wait, &report))
            return cli_error("CUPS did not carry out the status job: %s", report.message);
        if (wait_was_interrupted())
            return CLI_FAILED;
    }
    printer_report_write(stdout, &queue, &report, arguments->json);
    return exit_status(report.state);
}

int status_main(int argc, char **argv)
{
    return run_with_arguments(argc, argv, &syntax, (struct arguments){.timeout = 10}, show_status);
}
