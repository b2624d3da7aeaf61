#include "tools/shop/slip_job.h"

#include <cups/ppd.h>
#include <errno.h>
#include <glib.h>
#include <unistd.h>

#include "cupsjob/command_names.h"
#include "cupsjob/job.h"
#include "tools/cli.h"
#include "tools/preview/chain.h"

/* libcups marks its PPD functions deprecated, though a PPD driver has no others. */
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"

enum { MAX_JOB = COMMAND_MAX_SIDE_MIB << 20 };

struct option_list {
    int count;
    cups_option_t *options;
};

static void add_options(struct option_list *list, const char *const *options)
{
    for (; *options; options++)
        list->count = cupsParseOptions(*options, list->count, &list->options);
}

/* What lpadmin and lpoptions have stored outside the PPD, such as the slip's offsets. The driver's
 * own options are those that begin with a capital. */
static void add_queue_defaults(struct option_list *list, const char *queue)
{
    cups_dest_t *dest = cupsGetNamedDest(CUPS_HTTP_DEFAULT, queue, NULL);

    for (int i = 0; dest && i < dest->num_options; i++) {
        const cups_option_t *option = &dest->options[i];

        if (g_ascii_isupper(*option->name) && strcmp(option->name, "PageSize") != 0)
            list->count = cupsAddOption(option->name, option->value, list->count, &list->options);
    }
    cupsFreeDests(dest != NULL, dest);
}

/* As a filter takes them. */
static char *join_options(const struct option_list *list)
{
    GString *text = g_string_new(NULL);

    for (int i = 0; i < list->count; i++) {
        g_string_append_printf(text, "%s%s=", i ? " " : "", list->options[i].name);
        for (const char *next = list->options[i].value; *next; next++)
            g_string_append_printf(text, "%s%c", strchr(" \t\n\\'\"", *next) ? "\\" : "", *next);
    }
    return g_string_free(text, false);
}

static struct option_list gather_options(const char *queue,
                                         const struct document_argument *document,
                                         const char *const *shared, const char *page_size)
{
    static const char *const for_a_cheque[] = {"InputSlot=Slip ColorModel=Gray", NULL};
    struct option_list list = {0};

    add_queue_defaults(&list, queue);
    add_options(&list, shared);
    add_options(&list, document->options);
    add_options(&list, for_a_cheque);
    if (!cupsGetOption("PageSize", list.count, list.options) &&
        !cupsGetOption("media", list.count, list.options))
        list.count = cupsAddOption("PageSize", page_size, list.count, &list.options);
    return list;
}

static char *read_as_base64(int file, const char *path)
{
    g_autofree guchar *bytes = g_malloc(MAX_JOB + 1);
    ssize_t size = pread(file, bytes, MAX_JOB + 1, 0);

    if (size < 0)
        cli_error("cannot read back the job for %s: %s", path, strerror(errno));
    else if (size == 0)
        cli_error("%s has nothing to print", path);
    else if (size > MAX_JOB)
        cli_error("%s is far more than fits one side of a cheque", path);
    else
        return g_base64_encode(bytes, size);
    return NULL;
}

static char *run_filters(const char *path, const char *ppd, const struct option_list *list)
{
    g_autofree char *options = join_options(list);
    const struct chain_job job = {
        .path = path,
        .type = cupsGetOption("document-format", list->count, list->options),
        .ppd = ppd,
        .copies = "1",
        .options = options,
    };
    int output = job_temp_file();

    if (output < 0)
        return NULL;

    char *base64 = chain_run(&job, output) ? read_as_base64(output, path) : NULL;

    close(output);
    return base64;
}

char *slip_job_make(const char *queue, const struct document_argument *document,
                    const char *const *shared, const char *page_size)
{
    g_autofree char *ppd = g_strdup(cupsGetPPD2(CUPS_HTTP_DEFAULT, queue));

    if (!ppd) {
        cli_error("cannot get the PPD of %s: %s", queue, cupsLastErrorString());
        return NULL;
    }

    struct option_list list = gather_options(queue, document, shared, page_size);
    char *base64 = run_filters(document->path, ppd, &list);

    cupsFreeOptions(list.count, list.options);
    unlink(ppd);
    return base64;
}
