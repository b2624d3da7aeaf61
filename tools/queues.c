#include "tools/queues.h"

#include "cupsjob/command_names.h"
#include "tools/cli.h"

static const char *const wanted[] = {
    "printer-name",           "device-uri",          "printer-commands",
    "printer-make-and-model", "printer-state",       "printer-state-reasons",
    "printer-state-message",  STATUS_LINE_ATTRIBUTE,
};

static const struct escpos_model *model_called(const char *make_and_model)
{
    const struct escpos_model *model;

    for (size_t i = 0; (model = escpos_model_at(i)); i++) {
        g_autofree char *name = g_strdup_printf("%s %s", model->manufacturer, model->product);

        if (g_str_has_prefix(make_and_model, name))
            return model;
    }
    return NULL;
}

static void take_attribute(struct shop_queue *queue, ipp_attribute_t *attribute)
{
    const char *name = ippGetName(attribute);
    const char *text = ippGetString(attribute, 0, NULL);

    if (strcmp(name, "printer-state") == 0)
        queue->state = ippGetInteger(attribute, 0);
    else if (!text)
        return;
    else if (strcmp(name, "printer-name") == 0)
        g_strlcpy(queue->name, text, sizeof queue->name);
    else if (strcmp(name, "device-uri") == 0)
        g_strlcpy(queue->device_uri, text, sizeof queue->device_uri);
    else if (strcmp(name, "printer-make-and-model") == 0)
        queue->model = model_called(text);
    else if (strcmp(name, "printer-state-reasons") == 0)
        ippAttributeString(attribute, queue->reasons, sizeof queue->reasons);
    else if (strcmp(name, "printer-state-message") == 0)
        g_strlcpy(queue->message, text, sizeof queue->message);
    else if (strcmp(name, STATUS_LINE_ATTRIBUTE) == 0)
        g_strlcpy(queue->summary, text, sizeof queue->summary);
}

/* Reads one queue's attributes, and returns the first attribute after them. Another driver may
 * give its queue the same make and model, but not our commands. */
static ipp_attribute_t *take_queue(GArray *queues, ipp_t *response, ipp_attribute_t *attribute)
{
    struct shop_queue queue = {0};
    bool is_ours = false;

    for (; ippGetGroupTag(attribute) == IPP_TAG_PRINTER; attribute = ippNextAttribute(response)) {
        take_attribute(&queue, attribute);
        is_ours |= strcmp(ippGetName(attribute), "printer-commands") == 0 &&
                   ippContainsString(attribute, COMMAND_DRAWER);
    }
    if (!is_ours)
        queue.model = NULL;
    g_array_append_val(queues, queue);
    return attribute;
}

/* cupsGetDests() would also search the network, which takes time and finds none of ours. */
GArray *queues_list(void)
{
    ipp_t *request = ippNewRequest(IPP_OP_CUPS_GET_PRINTERS);

    ippAddString(request, IPP_TAG_OPERATION, IPP_TAG_NAME, "requesting-user-name", NULL,
                 cupsUser());
    ippAddStrings(request, IPP_TAG_OPERATION, IPP_TAG_KEYWORD, "requested-attributes",
                  G_N_ELEMENTS(wanted), NULL, wanted);

    ipp_t *response = cupsDoRequest(CUPS_HTTP_DEFAULT, request, "/");

    if (!response) {
        cli_error("cannot reach CUPS at %s; is it running?", cupsServer());
        return NULL;
    }
    if (cupsLastError() > IPP_STATUS_OK_CONFLICTING &&
        cupsLastError() != IPP_STATUS_ERROR_NOT_FOUND) {
        cli_error("CUPS does not list its queues: %s", cupsLastErrorString());
        ippDelete(response);
        return NULL;
    }

    GArray *queues = g_array_new(false, false, sizeof(struct shop_queue));

    for (ipp_attribute_t *attribute = ippFirstAttribute(response); attribute;)
        attribute = ippGetGroupTag(attribute) == IPP_TAG_PRINTER
                        ? take_queue(queues, response, attribute)
                        : ippNextAttribute(response);
    ippDelete(response);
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

static const struct shop_queue *default_queue(const GArray *queues)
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
    else if (count > 1 && !(found = default_queue(queues)))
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

ipp_t *queue_request(ipp_op_t operation, const char *name)
{
    ipp_t *request = ippNewRequest(operation);
    char uri[HTTP_MAX_URI];

    httpAssembleURIf(HTTP_URI_CODING_ALL, uri, sizeof uri, "ipp", NULL, "localhost", 0,
                     "/printers/%s", name);
    ippAddString(request, IPP_TAG_OPERATION, IPP_TAG_URI, "printer-uri", NULL, uri);
    ippAddString(request, IPP_TAG_OPERATION, IPP_TAG_NAME, "requesting-user-name", NULL,
                 cupsUser());
    return request;
}

/* lpadmin warns of every PPD that it is given, so what it says is shown only if it fails. */
bool queue_configure(const char *name, const char *const *arguments)
{
    g_autofree char *found = g_find_program_in_path("lpadmin");
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_autoptr(GError) error = NULL;
    g_autofree char *complaint = NULL;
    int status;

    g_strv_builder_add_many(builder, found ? found : "/usr/sbin/lpadmin", "-p", name, NULL);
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
