#include "cupsjob/scheduler.h"

#include "cupsjob/command_names.h"

static const char *const wanted[] = {
    "printer-name",           "device-uri",          "printer-commands",
    "printer-make-and-model", "printer-state",       "printer-state-reasons",
    "printer-state-message",  STATUS_LINE_ATTRIBUTE, "queued-job-count",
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
    else if (strcmp(name, "queued-job-count") == 0)
        queue->jobs = ippGetInteger(attribute, 0);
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
static ipp_attribute_t *take_queue(struct shop_queue *queue, ipp_t *response,
                                   ipp_attribute_t *attribute)
{
    bool is_ours = false;

    *queue = (struct shop_queue){0};
    for (; ippGetGroupTag(attribute) == IPP_TAG_PRINTER; attribute = ippNextAttribute(response)) {
        take_attribute(queue, attribute);
        is_ours |= strcmp(ippGetName(attribute), "printer-commands") == 0 &&
                   ippContainsString(attribute, COMMAND_DRAWER);
    }
    if (!is_ours)
        queue->model = NULL;
    return attribute;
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

static GArray *ask_for_queues(http_t *http, ipp_t *request)
{
    ippAddStrings(request, IPP_TAG_OPERATION, IPP_TAG_KEYWORD, "requested-attributes",
                  G_N_ELEMENTS(wanted), NULL, wanted);

    g_autoptr(ipp_t) response = cupsDoRequest(http, request, "/");

    if (!response || (cupsLastError() > IPP_STATUS_OK_CONFLICTING &&
                      cupsLastError() != IPP_STATUS_ERROR_NOT_FOUND))
        return NULL;

    GArray *queues = g_array_new(false, false, sizeof(struct shop_queue));
    struct shop_queue queue;

    for (ipp_attribute_t *attribute = ippFirstAttribute(response); attribute;)
        if (ippGetGroupTag(attribute) == IPP_TAG_PRINTER) {
            attribute = take_queue(&queue, response, attribute);
            g_array_append_val(queues, queue);
        } else {
            attribute = ippNextAttribute(response);
        }
    return queues;
}

/* cupsGetDests() would also search the network, which takes time and finds none of ours. */
GArray *scheduler_list_queues(http_t *http)
{
    ipp_t *request = ippNewRequest(IPP_OP_CUPS_GET_PRINTERS);

    ippAddString(request, IPP_TAG_OPERATION, IPP_TAG_NAME, "requesting-user-name", NULL,
                 cupsUser());
    return ask_for_queues(http, request);
}

bool scheduler_read_queue(http_t *http, const char *name, struct shop_queue *queue)
{
    g_autoptr(GArray) queues =
        ask_for_queues(http, queue_request(IPP_OP_GET_PRINTER_ATTRIBUTES, name));

    if (!queues || queues->len == 0)
        return false;
    *queue = g_array_index(queues, struct shop_queue, 0);
    return true;
}

/* These two are what libcups makes of a connection that fails or breaks. */
bool scheduler_was_unreachable(void)
{
    return cupsLastError() == IPP_STATUS_ERROR_SERVICE_UNAVAILABLE ||
           cupsLastError() == IPP_STATUS_ERROR_INTERNAL;
}
