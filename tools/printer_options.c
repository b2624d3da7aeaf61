#include "tools/printer_options.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "tools/cli.h"

bool printer_option(struct printer_options *options, int option, char **argv)
{
    if (option == 'm')
        options->model = optarg;
    else if (option == 'w')
        options->width = optarg;
    else if (option == 'p')
        options->paper = strcasecmp(optarg, "auto") == 0 ? NULL : optarg;
    else if (option == 'G')
        options->gsv0 = true;
    else
        cli_flag_error(option, argv);
    return option != ':' && option != '?';
}

static bool resolve_paper(const char *name, const char *command, struct printer_setup *setup)
{
    static const char *const names[] = {
        [PAPER_MONO] = "mono", [PAPER_RED] = "red", [PAPER_BLUE] = "blue"};
    /* Some Epsons print red, although the driver does not ask them to. */
    size_t count = escpos_has(&setup->model, ESCPOS_HAS_TWO_COLORS) ? 3 : 2;

    for (size_t i = 0; i < count; i++)
        if (strcasecmp(name, names[i]) == 0) {
            setup->paper = i;
            return true;
        }
    cli_usage_error(command, "the %s takes %s paper, not \"%s\"", setup->model.product,
                    count > 2 ? "mono, red or blue" : "mono or red", name);
    return false;
}

bool printer_options_resolve(const struct printer_options *options, const char *command,
                             struct printer_setup *setup)
{
    const struct escpos_model *model =
        options->model ? cli_model(options->model) : escpos_default_model();

    if (!model)
        return false;

    const struct escpos_head *head =
        options->width ? escpos_head_named(model, options->width) : model->heads;
    const char *second = model->heads[1].name;

    if (!head) {
        cli_usage_error(command, "the paper width of the %s is %s%s%s, not \"%s\"", model->product,
                        model->heads[0].name, second ? " or " : "", second ? second : "",
                        options->width);
        return false;
    }
    *setup = (struct printer_setup){*model, *head, PAPER_MONO, .max_rows = VIRTUAL_MAX_ROWS};
    if (options->gsv0)
        setup->model.features |= ESCPOS_HAS_GSV0;
    return !options->paper || resolve_paper(options->paper, command, setup);
}

bool parse_number(const char *text, unsigned least, unsigned most, unsigned *number)
{
    char *end;
    unsigned long long value = strtoull(text, &end, 10);

    if (!isdigit((unsigned char)*text) || *end || value < least || value > most)
        return false;
    *number = value;
    return true;
}
