#include "tools/setup/identify.h"

#include <stdio.h>

#include "backend/discover.h"
#include "tools/cli.h"
#include "tools/prompt.h"

static void note_device(const struct device *device, void *candidates)
{
    struct candidate candidate = {.model = device->model};

    g_strlcpy(candidate.uri, device->uri, sizeof candidate.uri);
    g_strlcpy(candidate.description, device->description, sizeof candidate.description);
    g_strlcpy(candidate.problem, device->problem ? device->problem : "", sizeof candidate.problem);
    g_array_append_val(candidates, candidate);
}

GArray *identify_attached(void)
{
    GArray *candidates = g_array_new(false, false, sizeof(struct candidate));

    discover(note_device, candidates);
    return candidates;
}

static bool describe(const char *text, const struct escpos_model *model, char device[URI_SIZE])
{
    char error[URI_ERROR_SIZE];
    struct uri uri;

    if (!uri_parse(text, model->tcp_port, &uri, error))
        return false;
    uri_describe(&uri, device);
    return true;
}

bool identify_same_device(const char *one, const char *other, const struct escpos_model *model)
{
    char devices[2][URI_SIZE];

    return describe(one, model, devices[0]) && describe(other, model, devices[1]) &&
           strcmp(devices[0], devices[1]) == 0;
}

static bool is_named(const struct escpos_model *model)
{
    return model && model->dialect == ESCPOS_DIALECT_TPG;
}

/* The model with those USB IDs or, unless `exactly`, any of that vendor's. */
static const struct escpos_model *usb_model(const struct uri *uri, bool exactly)
{
    const struct escpos_model *model;

    for (size_t i = 0; uri->transport == URI_USB && (model = escpos_model_at(i)); i++)
        if (model->usb.vendor && model->usb.vendor == uri->usb.vendor &&
            (!exactly || model->usb.product == uri->usb.product))
            return model;
    return NULL;
}

/* NULL, with the reason in `doubt`, unless the printer gives a named model's ID. */
static const struct escpos_model *ask_printer(const struct uri *uri, char doubt[LINK_ERROR_SIZE])
{
    const struct escpos_model *model = NULL;
    struct link link;

    if (link_open(&link, uri, NULL) != LINK_OK || discover_model(&link, &model) != LINK_OK)
        g_strlcpy(doubt, link.error, LINK_ERROR_SIZE);
    else if (model)
        g_strlcpy(doubt, "The printer's ID does not tell which model it is.", LINK_ERROR_SIZE);
    else
        g_strlcpy(doubt, "The printer does not answer. Check its paper and the link's settings.",
                  LINK_ERROR_SIZE);
    link_close(&link);
    return is_named(model) ? model : NULL;
}

/* An ID that is not in the table may be a TH320's, which would run a generic printer's pictures as
 * commands. So only another vendor's USB ID is grounds for taking a printer as generic. */
const struct escpos_model *identify_model(const struct candidate *candidate, bool may_ask)
{
    const struct escpos_model *model = candidate->model;
    char doubt[LINK_ERROR_SIZE];
    struct uri uri;

    /* Only the named models can say what they are, so their port is the one to try. */
    if (!uri_parse(candidate->uri, escpos_model_at(0)->tcp_port, &uri, doubt)) {
        cli_error("%s", doubt);
        return NULL;
    }
    if (is_named(model) || (model = usb_model(&uri, true)) || (model = ask_printer(&uri, doubt)))
        return model;
    model = usb_model(&uri, false) ? NULL : candidate->model;
    if (may_ask && prompt_possible()) {
        puts(doubt);
        model = prompt_model(model);
    }
    if (!model)
        cli_error("%s Name the model: escposctl setup --model MODEL '%s'", doubt, candidate->uri);
    return model;
}
