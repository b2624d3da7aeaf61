#include "cupsjob/read_settings.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "cupsjob/message.h"
#include "cupsjob/options.h"
#include "cupsjob/queue.h"

/* IPP's names for two of the options, which count when the job does not give the PPD's. */
static const struct ipp_alias {
    const char *attribute;
    const char *keyword;
    const char *option;
    const char *choice;
} ipp_aliases[] = {
    {"print-color-mode", "color", "ColorModel", "RGB"},
    {"print-color-mode", "monochrome", "ColorModel", "Gray"},
    {"media-source", "receipt", "InputSlot", "Receipt"},
    {"media-source", "slip", "InputSlot", "Slip"},
    {"media-source", "validation", "InputSlot", "Validation"},
};

static const char *requested_value(const struct queue *queue, const char *option)
{
    const char *value = queue_job_value(queue, option);

    for (size_t i = 0; !value && i < sizeof ipp_aliases / sizeof *ipp_aliases; i++) {
        const struct ipp_alias *alias = &ipp_aliases[i];

        if (strcmp(alias->option, option) != 0)
            continue;

        const char *keyword = queue_job_value(queue, alias->attribute);

        if (keyword && strcasecmp(keyword, alias->keyword) == 0)
            value = alias->choice;
    }
    return value;
}

static bool read_option(struct settings *settings, const struct queue *queue,
                        const struct option_spec *option)
{
    const struct escpos_model *model = settings->model;
    const struct option_choice *standard = option_default(option, model);
    const char *fallback = queue_ppd_choice(queue, option->name);
    const char *requested = requested_value(queue, option->name);
    int *value = (int *)((char *)settings + option->offset);

    if (!fallback || option_parse(option, fallback, model, value) != OPTION_OK) {
        fallback = standard->name;
        *value = standard->value;
    }

    enum option_result result =
        requested ? option_parse(option, requested, model, value) : OPTION_OK;

    if (result == OPTION_UNSUPPORTED && value == &settings->station)
        return FAIL("The %s has no %s station, so the job was not printed", model->product,
                    requested);
    if (result == OPTION_UNSUPPORTED)
        message_warning("The %s cannot do %s=%s; using %s", model->product, option->name, requested,
                        fallback);
    if (result == OPTION_UNKNOWN)
        message_warning("Unknown value %s=%s; using %s", option->name, requested, fallback);
    return true;
}

static bool read_printer(struct settings *settings, const struct queue *queue)
{
    const char *name = queue->model_name;
    const char *width = queue_job_value(queue, "PaperWidth");

    if (queue->ppd_unreadable)
        return FAIL("Cannot read the PPD file %s", getenv("PPD"));
    settings->model = name ? escpos_model_named(name) : escpos_default_model();
    if (!settings->model)
        return FAIL("The PPD names a model that this driver does not know: %s", name);
    settings->head = queue_head(queue, settings->model);
    if (width && !escpos_head_named(settings->model, width))
        message_warning("Unknown value PaperWidth=%s; using %s", width, settings->head->name);
    return true;
}

static void read_form(struct settings *settings, const struct queue *queue)
{
    struct queue_size size = queue_page_size(queue);

    if (size.kind == SIZE_ROLL || (size.kind == SIZE_CUSTOM && settings->station == ESCPOS_RECEIPT))
        return;
    if (settings->station == ESCPOS_RECEIPT)
        settings->station = ESCPOS_SLIP;
    settings->form = (struct form_size){size.width, size.height, size.kind == SIZE_LENGTHWISE_FORM};
}

static void drop_what_forms_lack(struct settings *settings)
{
    if (settings->color)
        message_warning("Forms are printed in black; ColorModel=RGB applies to receipts");
    if (settings->logo != LOGO_NONE)
        message_warning("A stored logo cannot be printed on a form");
    settings->color = false;
    settings->logo = LOGO_NONE;
    settings->speed = 0;
}

bool settings_read(struct settings *settings, const struct queue *queue)
{
    const struct option_spec *option;

    *settings = (struct settings){0};
    if (!read_printer(settings, queue))
        return false;
    for (size_t i = 0; (option = option_at(i)); i++)
        if (!read_option(settings, queue, option))
            return false;
    read_form(settings, queue);
    if (settings->station != ESCPOS_RECEIPT)
        drop_what_forms_lack(settings);
    if (settings->upside_down && settings->logo != LOGO_NONE)
        message_warning("The stored logo is not turned by UpsideDown");
    return true;
}
