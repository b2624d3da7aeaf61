#include "tools/shop/selftest.h"

#include "cupsjob/command_names.h"
#include "tools/cli.h"
#include "tools/command_job.h"
#include "tools/commands.h"

static const struct syntax syntax = {
    "Usage: escposctl selftest [OPTION]...\n"
    "Prints a page with a sample of each thing that the driver asks of the printer.\n"
    "Each sample says what it should look like.\n\n" QUEUE_HELP
    "  -o, --option NAME=VALUE a job option to try, as for lp\n"
    "  -t, --timeout SECONDS   how long to wait before cancelling (default 120)\n"
    "\nExamples:\n"
    "  escposctl selftest\n"
    "  escposctl selftest -d till -o PaperWidth=82.5mm\n"
    "  escposctl selftest -o InputSlot=Slip\n",
    .flags = "dot",
};

int selftest_print(const struct arguments *arguments)
{
    struct shop_queue queue;
    struct command_job command_job = {"Self-test", COMMAND_SELF_TEST, arguments->options,
                                      .timeout = arguments->timeout};

    if (!queue_choose(arguments->queue, &queue) || !command_job_run(&queue, &command_job))
        return CLI_FAILED;
    printf("The self-test page has gone to %s.\n", queue.name);
    return CLI_OK;
}

int selftest_main(int argc, char **argv)
{
    return run_with_arguments(argc, argv, &syntax, (struct arguments){.timeout = SELFTEST_SECONDS},
                              selftest_print);
}
