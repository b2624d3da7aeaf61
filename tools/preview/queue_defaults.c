#include "tools/preview/queue_defaults.h"

#include <cups/ppd.h>
#include <string.h>
#include <unistd.h>

#include "tools/cli.h"
#include "tools/queues.h"

/* libcups marks its PPD functions deprecated, though a PPD driver has no others. */
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"

static void append_option(GString *text, const cups_option_t *option)
{
    g_string_append_printf(text, "%s=", option->name);
    for (const char *c = option->value; *c; c++) {
        if (strchr(" \t\n\\'\"{}", *c))
            g_string_append_c(text, '\\');
        g_string_append_c(text, *c);
    }
    g_string_append_c(text, ' ');
}

/* libcups lists a queue's description and state among its options. */
static bool is_job_option(const char *name)
{
    return !g_str_has_prefix(name, "printer-") && !g_str_has_prefix(name, "marker-") &&
           strcmp(name, "device-uri") != 0 && strcmp(name, "copies") != 0;
}

bool queue_defaults_fetch(struct queue_defaults *defaults, const char *name)
{
    struct shop_queue queue;

    if (!queue_choose(name, &queue))
        return false;

    cups_dest_t *dest = cupsGetNamedDest(CUPS_HTTP_DEFAULT, queue.name, NULL);
    const char *ppd = dest ? cupsGetPPD2(CUPS_HTTP_DEFAULT, queue.name) : NULL;

    if (ppd) {
        g_strlcpy(defaults->ppd, ppd, sizeof defaults->ppd);
        defaults->options = g_string_new(NULL);
        for (int i = 0; i < dest->num_options; i++)
            if (is_job_option(dest->options[i].name) && *dest->options[i].value)
                append_option(defaults->options, &dest->options[i]);
    } else {
        cli_error("cannot read the defaults of %s: %s", queue.name, cupsLastErrorString());
    }
    cupsFreeDests(1, dest);
    return ppd;
}

void queue_defaults_free(struct queue_defaults *defaults)
{
    unlink(defaults->ppd);
    g_string_free(defaults->options, true);
}
