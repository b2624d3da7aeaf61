#include "cupsjob/command_names.h"
#include "tools/arguments.h"
#include "tools/cli.h"
#include "tools/command_job.h"
#include "tools/commands.h"

static const struct syntax syntax = {
    "Usage: escposctl drawer [OPTION]... [1|2]\n"
    "Opens cash drawer 1 (the default) or 2, and uses no paper. If the printer\n"
    "cannot do it in time, the request is cancelled and not left waiting.\n\n" QUEUE_HELP
    "  -t, --timeout SECONDS   how long to wait before cancelling (default 15)\n"
    "\nExamples:\n"
    "  escposctl drawer\n"
    "  escposctl drawer -d till 2\n",
    .flags = "dt",
    .takes_operand = true,
};

static int open_drawer(const struct arguments *arguments)
{
    const char *drawer = arguments->operand;

    if (strcmp(drawer, "1") != 0 && strcmp(drawer, "2") != 0)
        return cli_usage_error("drawer", "the drawer is 1 or 2, not \"%s\"", drawer);

    g_autofree char *command = g_strconcat(COMMAND_DRAWER " ", drawer, NULL);
    struct command_job command_job = {"Open the cash drawer", command,
                                      .timeout = arguments->timeout};
    struct shop_queue queue;

    return queue_choose(arguments->queue, &queue) && command_job_run(&queue, &command_job)
               ? CLI_OK
               : CLI_FAILED;
}

int drawer_main(int argc, char **argv)
{
    return run_with_arguments(argc, argv, &syntax, (struct arguments){"1", .timeout = 15},
                              open_drawer);
}
