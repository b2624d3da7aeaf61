/* escposctl preview: a document through a queue's filters and onto the virtual printer. */
#include <errno.h>
#include <fcntl.h>
#include <getopt.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cupsjob/job.h"
#include "cupsjob/queue.h"
#include "cupsjob/read_settings.h"
#include "tools/cli.h"
#include "tools/commands.h"
#include "tools/preview/chain.h"
#include "tools/preview/queue_defaults.h"

enum { MAX_OPTIONS_SIZE = 8192, MAX_RENDER_ARGUMENTS = 16 };

static const char help[] =
    "Usage: escposctl preview [OPTION]... FILE OUT.png\n"
    "Draws any printable file (or - for standard input) as it would print, by running the\n"
    "filters that a queue would run. Needs no queue and no printer.\n\n"
    "  -m, --model MODEL    a776, b780, a760, th320, th420, generic58 or generic80 (default)\n"
    "  -d, --queue NAME     take the model and the defaults from this queue\n"
    "  -o, --option NAME=VALUE\n"
    "                       a job option, as for lp; may be given more than once\n"
    "  -n, --copies COUNT   the number of copies\n"
    "  -q, --quiet          do not list cuts, drawer pulses and the like\n"
    "  -v, --verbose        show all that the filters say\n\n"
    "Examples:\n"
    "  escposctl preview -m a776 -o ColorModel=RGB receipt.pdf paper.png\n"
    "  escposctl preview -d till -o raw job.bin paper.png\n"
    "  escposctl preview -m a776 -o PageSize=2.75x6Rotated cheque.pdf form.png\n";

struct preview {
    const char *model;
    const char *queue;
    char options[MAX_OPTIONS_SIZE];
    struct chain_job job;
    const char *picture_path;
    bool quiet;
    bool help;
};

static bool add_option(struct preview *preview, const char *text)
{
    size_t used = strlen(preview->options);
    size_t room = sizeof preview->options - used;

    return (size_t)snprintf(preview->options + used, room, "%s%s", used ? " " : "", text) < room;
}

static int take_option(struct preview *preview, int option, char **argv)
{
    if (option == 'm')
        preview->model = optarg;
    else if (option == 'd')
        preview->queue = optarg;
    else if (option == 'n')
        preview->job.copies = optarg;
    else if (option == 'o' && !add_option(preview, optarg))
        return cli_usage_error(argv[0], "the options are longer than %d bytes", MAX_OPTIONS_SIZE);
    else if (option == ':')
        return cli_usage_error(argv[0], "%s needs a value", argv[optind - 1]);
    else if (option == '?')
        return cli_usage_error(argv[0], "there is no option %s", argv[optind - 1]);
    preview->quiet |= option == 'q';
    preview->job.verbose |= option == 'v';
    preview->help |= option == 'h';
    return CLI_OK;
}

static int parse_arguments(struct preview *preview, int argc, char **argv)
{
    static const struct option options[] = {
        {"model", required_argument, NULL, 'm'},  {"queue", required_argument, NULL, 'd'},
        {"option", required_argument, NULL, 'o'}, {"copies", required_argument, NULL, 'n'},
        {"quiet", no_argument, NULL, 'q'},        {"verbose", no_argument, NULL, 'v'},
        {"help", no_argument, NULL, 'h'},         {0},
    };
    int option;

    while ((option = getopt_long(argc, argv, ":m:d:o:n:qvh", options, NULL)) != -1)
        if (take_option(preview, option, argv) != CLI_OK)
            return CLI_USAGE;
    if (preview->help)
        return CLI_OK;
    if (preview->model && preview->queue)
        return cli_usage_error(argv[0], "name a model or a queue, not both");
    if (argc - optind != 2)
        return cli_usage_error(argv[0], "name a file, and the picture to write");
    preview->job.path = argv[optind];
    preview->picture_path = argv[optind + 1];
    return CLI_OK;
}

/* The filters have given these warnings already, unless the job is raw and they do not apply. */
static bool read_settings_silently(struct settings *settings, const struct queue *queue)
{
    int errors = dup(STDERR_FILENO);
    int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
    bool silenced = errors >= 0 && nowhere >= 0 && dup2(nowhere, STDERR_FILENO) >= 0;
    bool done = settings_read(settings, queue);

    if (silenced)
        dup2(errors, STDERR_FILENO);
    close(errors);
    close(nowhere);
    return done;
}

/* As the form lies in the printer. */
static void describe_form(char *text, size_t size, const struct form_size *form)
{
    const double mm_per_point = 25.4 / 72;

    snprintf(text, size, "--form=%.2fx%.2f",
             mm_per_point * (form->lengthwise ? form->height : form->width),
             mm_per_point * (form->lengthwise ? form->width : form->height));
}

/* On a virtual printer that is set up as the job says the real one is. */
static int draw(const struct preview *preview, const struct settings *settings, int bytes)
{
    const char *argv[MAX_RENDER_ARGUMENTS] = {"preview", "-m", settings->model->name, "-w",
                                              settings->head->name};
    int argc = 0;
    char form[64];
    char job[32];

    while (argv[argc])
        argc++;
    if (settings->color || settings->paper_color != PAPER_AUTO)
        argv[argc++] = settings->paper_color == PAPER_BLUE ? "--paper=blue" : "--paper=red";
    if (settings->image_command == ESCPOS_IMAGE_GSV0)
        argv[argc++] = "--gsv0";
    if (preview->quiet)
        argv[argc++] = "--quiet";
    describe_form(form, sizeof form, &settings->form);
    if (settings->form.width > 0)
        argv[argc++] = form;
    snprintf(job, sizeof job, "/dev/fd/%d", bytes);
    argv[argc++] = "--";
    argv[argc++] = job;
    argv[argc++] = preview->picture_path;
    return render_main(argc, (char **)argv);
}

static int print_and_draw(const struct preview *preview, struct chain_job job,
                          const struct queue *queue, int bytes)
{
    struct settings settings;

    job.type = queue_job_value(queue, "raw") ? "application/vnd.cups-raw"
                                             : queue_job_value(queue, "document-format");
    if (!chain_run(&job, bytes))
        return CLI_FAILED;
    if (!read_settings_silently(&settings, queue))
        return cli_error("the options do not suit this model");
    if (lseek(bytes, 0, SEEK_END) == 0)
        cli_error("warning: nothing would be printed");
    return draw(preview, &settings, bytes);
}

static int run(const struct preview *preview, const char *ppd, const char *options)
{
    struct chain_job job = preview->job;
    struct queue queue;
    int bytes = job_temp_file();

    if (bytes < 0)
        return CLI_FAILED;
    job.ppd = ppd;
    job.options = options;
    setenv("PPD", ppd, true);
    queue_open(&queue, options);

    int status = print_and_draw(preview, job, &queue, bytes);

    queue_close(&queue);
    close(bytes);
    return status;
}

static int run_for_model(const struct preview *preview)
{
    const struct escpos_model *model =
        preview->model ? cli_model(preview->model) : escpos_default_model();
    char ppd[PATH_MAX];

    if (!model)
        return CLI_USAGE;
    return cli_find_ppd(ppd, model) ? run(preview, ppd, preview->options) : CLI_FAILED;
}

static int run_for_queue(const struct preview *preview)
{
    struct queue_defaults defaults;

    if (!queue_defaults_fetch(&defaults, preview->queue))
        return CLI_FAILED;

    int status =
        run(preview, defaults.ppd, g_string_append(defaults.options, preview->options)->str);

    queue_defaults_free(&defaults);
    return status;
}

int preview_main(int argc, char **argv)
{
    struct preview preview = {.job.copies = "1"};

    if (parse_arguments(&preview, argc, argv) != CLI_OK)
        return CLI_USAGE;
    if (preview.help) {
        fputs(help, stdout);
        return CLI_OK;
    }
    return preview.queue ? run_for_queue(&preview) : run_for_model(&preview);
}
