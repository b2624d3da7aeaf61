#include "tools/setup/defaults.h"

#include <cups/ppd.h>
#include <glib.h>

#include "tools/cli.h"

/* libcups marks its PPD functions deprecated, though a PPD driver has no others. */
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"

/* A name with a hyphen is one of CUPS's own, such as printer-is-shared or MaxGap-default. */
static bool is_offered(ppd_file_t *ppd, const char *name, const char *value)
{
    ppd_option_t *option = ppdFindOption(ppd, name);
    g_autoptr(GString) choices = g_string_new(NULL);

    if (strchr(name, '-') || ppdFindChoice(option, value))
        return true;
    for (int i = 0; option && i < option->num_choices; i++)
        g_string_append_printf(choices, "%s%s", i ? ", " : "", option->choices[i].choice);
    if (option)
        cli_error("%s is one of %s; not \"%s\"", option->keyword, choices->str, value);
    else
        cli_error("the %s has no option \"%s\"", ppd->modelname, name);
    return false;
}

bool defaults_are_offered(const struct escpos_model *model, const char *const *options)
{
    char path[PATH_MAX];

    if (!cli_find_ppd(path, model))
        return false;

    ppd_file_t *ppd = ppdOpenFile(path);
    bool offered = ppd;

    if (!ppd)
        cli_error("cannot read %s", path);
    for (; offered && *options; options++) {
        g_auto(GStrv) parts = g_strsplit(*options, "=", 2);

        offered = is_offered(ppd, parts[0], parts[1]);
    }
    ppdClose(ppd);
    return offered;
}
