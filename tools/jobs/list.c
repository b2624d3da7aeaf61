/* escposctl list */
#include "cupsjob/json.h"
#include "tools/arguments.h"
#include "tools/cli.h"
#include "tools/commands.h"
#include "tools/queues.h"

static const struct syntax syntax = {
    "Usage: escposctl list [OPTION]...\n"
    "Lists the queues that use this driver. It asks no printer; 'escposctl status' does.\n"
    "\n"
    "  -j, --json              write a JSON array\n"
    "\nExample:\n"
    "  escposctl list --json\n",
    .flags = "j",
};

static const char *state_name(const struct shop_queue *queue)
{
    if (queue->state == IPP_PSTATE_STOPPED)
        return "stopped";
    return queue->state == IPP_PSTATE_PROCESSING ? "printing" : "idle";
}

static void print_json(const GArray *queues, const char *default_name)
{
    putchar('[');
    for (unsigned i = 0; i < queues->len; i++) {
        const struct shop_queue *queue = &g_array_index(queues, struct shop_queue, i);

        fputs(i ? "," : "", stdout);
        json_field(stdout, '{', "queue", queue->name);
        json_field(stdout, ',', "model", queue->model->name);
        json_field(stdout, ',', "state", state_name(queue));
        json_field(stdout, ',', "uri", queue->device_uri);
        printf(",\"jobs\":%d,\"default\":%s}", queue->jobs,
               g_strcmp0(queue->name, default_name) == 0 ? "true" : "false");
    }
    puts("]");
}

static void print_table(const GArray *queues, const char *default_name)
{
    int width = sizeof "QUEUE" - 1;

    for (unsigned i = 0; i < queues->len; i++)
        width = MAX(width, (int)strlen(g_array_index(queues, struct shop_queue, i).name));
    printf("%-*s  %-9s  %-8s  %4s  %s\n", width, "QUEUE", "MODEL", "STATE", "JOBS", "URI");
    for (unsigned i = 0; i < queues->len; i++) {
        const struct shop_queue *queue = &g_array_index(queues, struct shop_queue, i);

        printf("%-*s  %-9s  %-8s  %4d  %s%s\n", width, queue->name, queue->model->name,
               state_name(queue), queue->jobs, queue->device_uri,
               g_strcmp0(queue->name, default_name) == 0 ? "  (default)" : "");
    }
}

static int list_queues(const struct arguments *arguments)
{
    g_autoptr(GArray) queues = queues_list();

    if (!queues)
        return CLI_FAILED;
    for (unsigned i = queues->len; i-- > 0;)
        if (!g_array_index(queues, struct shop_queue, i).model)
            g_array_remove_index(queues, i);

    const struct shop_queue *chosen = queues_default(queues);

    if (arguments->json)
        print_json(queues, chosen ? chosen->name : NULL);
    else if (queues->len)
        print_table(queues, chosen ? chosen->name : NULL);
    else
        fputs("No queue uses this driver yet; 'escposctl setup' makes one.\n", stderr);
    return CLI_OK;
}

int list_main(int argc, char **argv)
{
    return run_with_arguments(argc, argv, &syntax, (struct arguments){0}, list_queues);
}
