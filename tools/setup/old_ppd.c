#include "tools/setup/old_ppd.h"

#include <cups/ppd.h>
#include <unistd.h>

/* libcups marks its PPD functions deprecated, though a PPD driver has no others. */
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"

static const char *version_of(ppd_file_t *ppd)
{
    const ppd_attr_t *version = ppdFindAttr(ppd, "FileVersion", NULL);

    return version && version->value ? version->value : "";
}

/* lpadmin sets PageRegion along with PageSize. */
static void add_defaults(ppd_file_t *old, ppd_file_t *new, GStrvBuilder *words)
{
    for (ppd_option_t *option = ppdFirstOption(old); option; option = ppdNextOption(old)) {
        g_autofree char *word = g_strdup_printf("%s=%s", option->keyword, option->defchoice);

        if (ppdFindOption(new, option->keyword) && strcmp(option->keyword, "PageRegion") != 0)
            g_strv_builder_add_many(words, "-o", word, NULL);
    }
}

bool old_ppd_carry_over(const char *queue, const char *new_path, GStrvBuilder *words)
{
    const char *copy = cupsGetPPD(queue);
    ppd_file_t *old = copy ? ppdOpenFile(copy) : NULL;
    ppd_file_t *new = ppdOpenFile(new_path);
    bool is_old = old && new && strcmp(version_of(old), version_of(new)) != 0;

    if (is_old)
        add_defaults(old, new, words);
    if (copy)
        unlink(copy);
    ppdClose(old);
    ppdClose(new);
    return is_old;
}
