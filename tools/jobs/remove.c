/* escposctl remove */
#include "tools/arguments.h"
#include "tools/cli.h"
#include "tools/commands.h"
#include "tools/queues.h"

static const struct syntax syntax = {
    "Usage: escposctl remove [OPTION]... QUEUE\n"
    "Deletes one of this driver's queues. It refuses while jobs are waiting there.\n"
    "\n"
    "  -d, --queue NAME        the queue, in place of QUEUE\n"
    "  -y, --yes               delete the waiting jobs too\n"
    "\nExample:\n"
    "  escposctl remove till\n",
    .flags = "dy",
    .takes_operand = true,
};

static int remove_queue(const struct arguments *arguments)
{
    struct shop_queue queue;

    if (!arguments->operand == !arguments->queue)
        return cli_usage_error("remove", "name the one queue to remove");
    if (!queue_choose(arguments->operand ? arguments->operand : arguments->queue, &queue))
        return CLI_FAILED;
    if (queue.jobs && !arguments->yes)
        return cli_error("the queue \"%s\" has %d waiting job%s, which --yes would delete too",
                         queue.name, queue.jobs, queue.jobs == 1 ? "" : "s");
    if (!queue_delete(queue.name))
        return CLI_FAILED;
    printf("Removed the queue \"%s\".\n", queue.name);
    return CLI_OK;
}

int remove_main(int argc, char **argv)
{
    return run_with_arguments(argc, argv, &syntax, (struct arguments){0}, remove_queue);
}
