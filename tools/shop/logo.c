#include <errno.h>

#include "cupsjob/command_names.h"
#include "tools/arguments.h"
#include "tools/cli.h"
#include "tools/command_job.h"
#include "tools/commands.h"

static const struct syntax syntax = {
    "Usage: escposctl logo [OPTION]... PICTURE\n"
    "       escposctl logo [OPTION]... --erase\n"
    "Stores a PNG, JPEG, GIF, TIFF, BMP or PNM picture in the printer's flash memory,\n"
    "for the Logo option to print. A pixel becomes a dot, unless the picture must\n"
    "shrink to fit the paper and a height of 50 mm.\n\n" QUEUE_HELP
    "  -n, --number N          the logo's number, from 0 (the default) to 255\n"
    "  -w, --width MM          its width in millimetres\n"
    "  -c, --color             store it in two colours\n"
    "  -o, --option NAME=VALUE Halftone or Darkness, as for lp\n"
    "  -e, --erase             erase all logos and user-defined characters; a logo\n"
    "                          that was replaced takes up room until then\n"
    "  -t, --timeout SECONDS   how long to wait before cancelling (default 120)\n"
    "\nExamples:\n"
    "  escposctl logo shop.png && lp -o Logo=0 receipt.pdf\n"
    "  escposctl logo -d till --number 1 --width 40 --color sale.png\n"
    "  escposctl logo --erase\n",
    .flags = "cdenotw",
    .takes_operand = true,
};

enum { MAX_PICTURE = COMMAND_MAX_PICTURE_MIB << 20 };

/* The file in base64; or NULL after an error. */
static char *read_picture(const char *path)
{
    FILE *file = fopen(path, "rb");
    guchar *data = g_malloc(MAX_PICTURE + 1);
    size_t size = file ? fread(data, 1, MAX_PICTURE + 1, file) : 0;
    char *base64 = NULL;

    if (!file || ferror(file))
        cli_error("cannot read %s: %s", path, strerror(errno));
    else if (size == 0)
        cli_error("%s is empty", path);
    else if (size > MAX_PICTURE)
        cli_error("%s is larger than the limit of %d MiB", path, COMMAND_MAX_PICTURE_MIB);
    else
        base64 = g_base64_encode(data, size);
    if (file)
        fclose(file);
    g_free(data);
    return base64;
}

static int store(const struct arguments *arguments, struct shop_queue *queue)
{
    g_autofree char *picture = read_picture(arguments->operand);

    if (!picture)
        return CLI_FAILED;

    const char *options[MAX_JOB_OPTIONS + 4] = {
        "InputSlot=Receipt", "PageSize=80x297mm", /* a queue for forms knows no colour */
        arguments->color ? "ColorModel=RGB" : "ColorModel=Gray"};
    g_autofree char *width = g_strdup_printf("%u", arguments->width);
    g_autofree char *command = g_strdup_printf(COMMAND_LOGO " %u %s %s", arguments->number,
                                               arguments->width ? width : "auto", picture);
    struct command_job command_job = {"Store a logo", command, options,
                                      .timeout = arguments->timeout};

    memcpy(options + 3, arguments->options, sizeof arguments->options);
    if (!command_job_run(queue, &command_job))
        return CLI_FAILED;
    if (*command_job.message)
        puts(command_job.message);
    printf("%s Print it with: lp -d %s -o Logo=%u FILE\n",
           *command_job.message ? "The logo is sent." : "The logo is stored.", queue->name,
           arguments->number);
    return CLI_OK;
}

static int erase(const struct arguments *arguments, struct shop_queue *queue)
{
    struct command_job command_job = {"Erase all logos", COMMAND_ERASE,
                                      .timeout = arguments->timeout};

    if (!command_job_run(queue, &command_job))
        return CLI_FAILED;
    puts("All logos are erased.");
    return CLI_OK;
}

static int run(const struct arguments *arguments)
{
    struct shop_queue queue;

    if (arguments->erase == (arguments->operand != NULL))
        return cli_usage_error("logo", "give either a picture or --erase");
    if (arguments->erase && arguments->numbered)
        return cli_usage_error("logo", "the printer can only erase all logos, not one by --number");
    if (!queue_choose_able(arguments->queue, ESCPOS_HAS_LOGOS, "cannot store a logo", &queue))
        return CLI_FAILED;
    return arguments->erase ? erase(arguments, &queue) : store(arguments, &queue);
}

int logo_main(int argc, char **argv)
{
    return run_with_arguments(argc, argv, &syntax, (struct arguments){.timeout = 120}, run);
}
