#include "tools/shop/slip_job.h"

#include <cups/cups.h>
#include <errno.h>
#include <glib.h>
#include <unistd.h>

#include "cupsjob/command_names.h"
#include "cupsjob/job.h"
#include "tools/cli.h"
#include "tools/preview/chain.h"
#include "tools/preview/queue_defaults.h"

enum { MAX_JOB = COMMAND_MAX_SIDE_MIB << 20 };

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

static char *run_filters(const struct chain_job *job)
{
    int output = job_temp_file();

    if (output < 0)
        return NULL;

    char *base64 = chain_run(job, output) ? read_as_base64(output, job->path) : NULL;

    close(output);
    return base64;
}

/* The queue's own page size is a roll's, so only the user's outranks `usual`. */
static const char *chosen_size(int count, cups_option_t *options, const char *usual)
{
    const char *size = cupsGetOption("PageSize", count, options);

    if (!size)
        size = cupsGetOption("media", count, options);
    return size ? size : usual;
}

char *slip_job_make(const char *queue, const struct document_argument *document,
                    const char *const *shared, const char *page_size)
{
    struct queue_defaults defaults;

    if (!queue_defaults_fetch(&defaults, queue))
        return NULL;

    g_autofree char *first = g_strjoinv(" ", (char **)shared);
    g_autofree char *then = g_strjoinv(" ", (char **)document->options);
    cups_option_t *options = NULL;
    int count = cupsParseOptions(first, 0, &options);

    count = cupsParseOptions(then, count, &options);
    g_string_append_printf(defaults.options, "%s %s InputSlot=Slip ColorModel=Gray PageSize=%s",
                           first, then, chosen_size(count, options, page_size));

    char *base64 = run_filters(&(struct chain_job){
        .path = document->path,
        .type = cupsGetOption("document-format", count, options),
        .ppd = defaults.ppd,
        .copies = "1",
        .options = defaults.options->str,
    });

    cupsFreeOptions(count, options);
    queue_defaults_free(&defaults);
    return base64;
}
