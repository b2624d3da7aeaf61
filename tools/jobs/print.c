/* escposctl print */
#include <errno.h>

#include "tools/arguments.h"
#include "tools/cli.h"
#include "tools/commands.h"
#include "tools/queues.h"
#include "tools/waiting.h"

enum { MAX_FILE_MIB = 256 };

static const struct syntax syntax = {
    "Usage: escposctl print [OPTION]... FILE\n"
    "Prints any file that the queue takes, and waits until the printer has confirmed it.\n"
    "FILE may be - for standard input.\n"
    "\n" QUEUE_HELP "  -o, --option NAME=VALUE a job option, as for lp; copies=2 and raw=true too\n"
    "  -t, --timeout SECONDS   how long to wait before cancelling (default 60)\n"
    "\nThe exit status is 0 if the printer has confirmed the job, 3 if it was sent\n"
    "to a printer that cannot confirm, and 1 if it failed or was cancelled.\n"
    "\nExamples:\n"
    "  escposctl print receipt.pdf\n"
    "  date | escposctl print -d till -o CashDrawer=Drawer1After -\n",
    .flags = "dot",
    .takes_operand = true,
};

static bool read_all(FILE *file, const char *name, GByteArray *bytes)
{
    guint8 block[BUFSIZ];

    while (!feof(file) && !ferror(file)) {
        size_t size = fread(block, 1, sizeof block, file);

        if (bytes->len + size > MAX_FILE_MIB << 20)
            return !cli_error("%s is larger than %d MiB; print it with lp", name, MAX_FILE_MIB);
        g_byte_array_append(bytes, block, size);
    }
    if (ferror(file))
        return !cli_error("cannot read %s: %s", name, strerror(errno));
    return bytes->len || !cli_error("%s is empty", name);
}

static bool read_file(const char *path, GByteArray *bytes)
{
    if (strcmp(path, "-") == 0)
        return read_all(stdin, "standard input", bytes);

    FILE *file = fopen(path, "rb");

    if (!file)
        return !cli_error("cannot open %s: %s", path, strerror(errno));

    bool whole = read_all(file, path, bytes);

    fclose(file);
    return whole;
}

static int report(const struct queued_job *job)
{
    if (*job->message)
        cli_error("warning: %s", job->message);
    if (queued_job_outcome(job) == JOB_UNCONFIRMED) {
        cli_error("job %s-%d was sent, but the printer has not confirmed it", job->queue, job->id);
        return CLI_PRINTER_TROUBLE;
    }
    printf("Printed job %s-%d.\n", job->queue, job->id);
    return CLI_OK;
}

static int print_file(const struct arguments *arguments)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    struct shop_queue queue;
    struct queued_job job;

    if (!arguments->operand)
        return cli_usage_error("print", "say which file to print");
    if (!read_file(arguments->operand, bytes) || !queue_choose(arguments->queue, &queue))
        return CLI_FAILED;

    g_autofree char *name = g_path_get_basename(arguments->operand);
    struct job_document document = {strcmp(name, "-") == 0 ? "(stdin)" : name, CUPS_FORMAT_AUTO,
                                    bytes->data, .size = bytes->len};

    job_document_expire(&document, arguments->timeout);
    job_document_add_options(&document, arguments->options);
    job_document_choose_format(&document);

    bool completed =
        waiting_run_job(&queue, &document, &(struct waiting){.timeout = arguments->timeout}, &job);

    cupsFreeOptions(document.option_count, document.options);
    return completed ? report(&job) : CLI_FAILED;
}

int print_main(int argc, char **argv)
{
    return run_with_arguments(argc, argv, &syntax, (struct arguments){.timeout = 60}, print_file);
}
