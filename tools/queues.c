#include "tools/queues.h"

#include "tools/cli.h"

GArray *queues_list(void)
{
    GArray *queues = scheduler_list_queues(CUPS_HTTP_DEFAULT);

    if (!queues && scheduler_was_unreachable())
        cli_error("cannot reach CUPS at %s; is it running?", cupsServer());
    else if (!queues)
        cli_error("CUPS does not list its queues: %s", cupsLastErrorString());
    return queues;
}

const struct shop_queue *queues_find(const GArray *queues, const char *name)
{
    for (unsigned i = 0; i < queues->len; i++)
        if (g_ascii_strcasecmp(g_array_index(queues, struct shop_queue, i).name, name) == 0)
            return &g_array_index(queues, struct shop_queue, i);
    return NULL;
}

static const struct shop_queue *named_queue(const GArray *queues, const char *name)
{
    const struct shop_queue *queue = queues_find(queues, name);

    if (!queue)
        cli_error("there is no queue \"%s\"; 'lpstat -v' lists the queues", name);
    else if (!queue->model)
        cli_error("the queue \"%s\" does not use this driver", name);
    return queue && queue->model ? queue : NULL;
}

const struct shop_queue *queues_default(const GArray *queues)
{
    cups_dest_t *destination = cupsGetNamedDest(CUPS_HTTP_DEFAULT, NULL, NULL);
    const struct shop_queue *queue = destination ? queues_find(queues, destination->name) : NULL;

    cupsFreeDests(destination != NULL, destination);
    return queue && queue->model ? queue : NULL;
}

static const struct shop_queue *implied_queue(const GArray *queues)
{
    g_autoptr(GString) names = g_string_new(NULL);
    const struct shop_queue *found = NULL;
    unsigned count = 0;

    for (unsigned i = 0; i < queues->len; i++)
        if (g_array_index(queues, struct shop_queue, i).model) {
            found = &g_array_index(queues, struct shop_queue, i);
            g_string_append_printf(names, "%s%s", count++ ? ", " : "", found->name);
        }
    if (count == 0)
        cli_error("no queue uses this driver yet; 'escposctl setup' makes one");
    else if (count > 1 && !(found = queues_default(queues)))
        cli_error("say with -d which queue you mean: %s", names->str);
    return found;
}

bool queue_choose(const char *name, struct shop_queue *queue)
{
    g_autoptr(GArray) queues = queues_list();

    if (!queues)
        return false;

    const struct shop_queue *found = name ? named_queue(queues, name) : implied_queue(queues);

    if (found)
        *queue = *found;
    return found;
}

bool queue_choose_able(const char *name, unsigned features, const char *lacked,
                       struct shop_queue *queue)
{
    if (!queue_choose(name, queue))
        return false;
    if (escpos_has(queue->model, features))
        return true;
    cli_error("the %s on the queue \"%s\" %s", queue->model->product, queue->name, lacked);
    return false;
}

bool queue_refresh(struct shop_queue *queue)
{
    char name[QUEUE_NAME_SIZE];

    g_strlcpy(name, queue->name, sizeof name);
    return queue_choose(name, queue);
}

/* lpadmin warns of every PPD that it is given, so what it says is shown only if it fails. */
static bool run_lpadmin(const char *flag, const char *name, const char *const *arguments)
{
    g_autofree char *found = g_find_program_in_path("lpadmin");
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_autoptr(GError) error = NULL;
    g_autofree char *complaint = NULL;
    int status;

    g_strv_builder_add_many(builder, found ? found : "/usr/sbin/lpadmin", flag, name, NULL);
    g_strv_builder_addv(builder, (const char **)arguments);

    g_auto(GStrv) command = g_strv_builder_end(builder);

    if (!g_spawn_sync(NULL, command, NULL, G_SPAWN_DEFAULT, NULL, NULL, NULL, &complaint, &status,
                      &error)) {
        cli_error("cannot run lpadmin: %s", error->message);
        return false;
    }
    if (status == 0)
        return true;
    fputs(complaint, stderr);
    cli_error("lpadmin could not change the queue \"%s\"; are you root, or in the group lpadmin?",
              name);
    return false;
}

bool queue_configure(const char *name, const char *const *arguments)
{
    return run_lpadmin("-p", name, arguments);
}

bool queue_delete(const char *name)
{
    return run_lpadmin("-x", name, (const char *[]){NULL});
}
