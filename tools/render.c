/* escposctl render and dump: a whole job through the virtual printer. */
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "escpos/buffer.h"
#include "tools/cli.h"
#include "tools/commands.h"
#include "tools/event_json.h"
#include "tools/listing.h"
#include "tools/printer_options.h"
#include "virtual/drawing.h"

enum {
    MAX_JOB_MIB = 128,
    MAX_VIOLATIONS_SHOWN = 10,
    MAX_FORM_MM = 1000,
};

static const char render_help[] =
    "Usage: escposctl render [OPTION]... JOB OUT.png\n"
    "Draws printer bytes (a file, or - for standard input) as paper, and lists cuts, drawer\n"
    "pulses and the like. Fails if the model's guide does not allow the job.\n\n" //
    PRINTER_OPTIONS_HELP "      --form WxH       the size of slips and cheques, in millimetres\n"
    "  -q, --quiet          list nothing\n"
    "      --json           list everything, as lines of JSON\n"
    "      --dots FILE      also write the exact dots; OUT.png may then be left out\n\n"
    "Without --paper, a job that uses the second colour gets red paper.\n\n"
    "Example:\n"
    "  escposctl render -m a776 job.bin paper.png\n";

static const char dump_help[] =
    "Usage: escposctl dump [OPTION]... JOB\n"
    "Lists printer bytes (a file, or - for standard input) as named commands. Fails if the\n"
    "model's guide does not allow the job.\n\n" //
    PRINTER_OPTIONS_HELP "      --json           list as lines of JSON\n\n"
    "Example:\n"
    "  escposctl dump -m th320 job.bin\n";

struct run {
    bool dumping;
    bool help;
    bool quiet;
    bool json;
    const char *dots_path;
    const char *picture_path;
    struct printer_options options;
    struct printer_setup setup;
    struct drawing drawing;
    struct escpos_buffer job;
    FILE *dots;
    struct bitmap *pieces;
    size_t piece_count;
    uint64_t picture_rows;
    uint64_t violations;
};

static void on_violation(void *context, const struct event *event)
{
    struct run *run = context;

    if (run->json)
        event_write_json(stdout, event);
    if (++run->violations <= MAX_VIOLATIONS_SHOWN) {
        fflush(stdout);
        cli_error("offset %" PRIu64 ": %s", event->offset, event->message);
    }
}

static void on_event(void *context, const struct event *event)
{
    const struct run *run = context;

    if (run->quiet || (run->dumping && strcmp(event->kind, "warning") != 0))
        return;
    if (run->json)
        event_write_json(stdout, event);
    else
        event_write_words(stdout, event);
}

static void on_piece(void *context, struct bitmap *bitmap)
{
    struct run *run = context;

    if (run->dots)
        piece_write_dots(run->dots, bitmap);
    if (run->json && !run->dumping)
        piece_write_json(stdout, bitmap);
    run->picture_rows += drawing_rows(&run->drawing, bitmap);
    if (!run->picture_path || run->picture_rows > VIRTUAL_MAX_ROWS) {
        bitmap_clear(bitmap);
        return;
    }
    run->pieces = must_realloc(run->pieces, (run->piece_count + 1) * sizeof *bitmap);
    run->pieces[run->piece_count++] = *bitmap;
}

static bool read_all(struct escpos_buffer *job, FILE *file, const char *path)
{
    uint8_t chunk[1 << 16];

    while (!feof(file) && !ferror(file)) {
        size_t size = fread(chunk, 1, sizeof chunk, file);

        if (job->size + size > (size_t)MAX_JOB_MIB << 20)
            return !cli_error("%s is larger than the limit of %d MiB", path, MAX_JOB_MIB);
        if (size > 0)
            escpos_append(job, chunk, size);
    }
    if (ferror(file) || job->failed)
        return !cli_error("cannot read %s: %s", path, strerror(errno));
    return true;
}

static bool read_job(struct escpos_buffer *job, const char *path)
{
    if (strcmp(path, "-") == 0)
        return read_all(job, stdin, path);

    FILE *file = fopen(path, "rbe");

    if (!file)
        return !cli_error("cannot read %s: %s", path, strerror(errno));

    bool whole = read_all(job, file, path);

    fclose(file);
    return whole;
}

static enum escpos_parse_result parse_at(const struct run *run, size_t offset,
                                         struct escpos_command *command)
{
    return escpos_parse(&run->setup.model, &run->setup.head, run->job.data + offset,
                        run->job.size - offset, command);
}

static bool job_uses_color(const struct run *run)
{
    struct escpos_command command;

    for (size_t offset = 0; offset < run->job.size; offset += command.length)
        if (parse_at(run, offset, &command) == ESCPOS_PARSED &&
            command_uses_color(&run->setup, &command))
            return true;
    return false;
}

static void print_job(struct run *run)
{
    const struct printer_observer observer = {run, on_violation, on_event, on_piece};
    struct escpos_command command;

    if (!run->options.paper && job_uses_color(run))
        run->setup.paper = PAPER_RED;

    struct printer *printer = printer_new(&run->setup, &observer);

    for (size_t offset = 0; offset < run->job.size && run->picture_rows <= VIRTUAL_MAX_ROWS;
         offset += command.length) {
        enum escpos_parse_result result = parse_at(run, offset, &command);

        if (run->dumping && result != ESCPOS_NEED_MORE)
            (run->json ? list_command_as_json : list_command)(stdout, &command, offset);
        printer_run(printer, result, &command, offset);
    }
    printer_finish(printer, run->job.size);
    run->drawing.paper = printer_status(printer)->paper;
    printer_free(printer);
}

static int judge(struct run *run)
{
    if (run->violations > MAX_VIOLATIONS_SHOWN)
        cli_error("and %" PRIu64 " more", run->violations - MAX_VIOLATIONS_SHOWN);
    if (run->violations && !run->options.model)
        cli_error("this was judged as a %s; name another model with -m", run->setup.model.name);
    if (run->picture_rows > VIRTUAL_MAX_ROWS)
        return cli_error("the job takes more paper than the limit of %d rows", VIRTUAL_MAX_ROWS);
    if (run->picture_path &&
        !drawing_write(&run->drawing, run->pieces, run->piece_count, run->picture_path))
        return CLI_FAILED;
    if (run->dots && ferror(run->dots))
        return cli_error("cannot write %s", run->dots_path);
    return run->violations ? CLI_FAILED : CLI_OK;
}

static int run_job(struct run *run, const char *path)
{
    int status = CLI_FAILED;

    run->drawing.setup = &run->setup;
    run->setup.form_rows = (unsigned)(run->drawing.form_height_mm * ESCPOS_SLIP_Y_DPI / 25.4 + 0.5);
    if (run->dots_path && !(run->dots = fopen(run->dots_path, "wbe")))
        return cli_error("cannot write %s: %s", run->dots_path, strerror(errno));
    if (read_job(&run->job, path)) {
        print_job(run);
        status = judge(run);
    }
    if (run->dots)
        fclose(run->dots);
    for (size_t i = 0; i < run->piece_count; i++)
        bitmap_clear(&run->pieces[i]);
    free(run->pieces);
    escpos_buffer_free(&run->job);
    return status;
}

static bool parse_form(struct drawing *drawing, const char *text, const char *command)
{
    char *end;
    double width = strtod(text, &end);
    double height = *end == 'x' ? strtod(end + 1, &end) : 0;

    if ((*end && strcmp(end, "mm") != 0) ||
        !(width >= 1 && width <= MAX_FORM_MM && height >= 1 && height <= MAX_FORM_MM)) {
        cli_usage_error(command, "a form's size is like 152x70, up to %d mm; not \"%s\"",
                        MAX_FORM_MM, text);
        return false;
    }
    drawing->form_width_mm = width;
    drawing->form_height_mm = height;
    return true;
}

static bool parse_options(struct run *run, int argc, char **argv)
{
    static const struct option options[] = {
        PRINTER_LONG_OPTIONS,
        {"form", required_argument, NULL, 'F'},
        {"quiet", no_argument, NULL, 'q'},
        {"json", no_argument, NULL, 'J'},
        {"dots", required_argument, NULL, 'D'},
        {0},
    };
    int option;

    optind = 0; /* another command may have used getopt already */
    while ((option = getopt_long(argc, argv, PRINTER_SHORT_OPTIONS "q", options, NULL)) != -1) {
        if (option == 'h')
            run->help = true;
        else if (option == 'q')
            run->quiet = true;
        else if (option == 'J')
            run->json = true;
        else if (option == 'D')
            run->dots_path = optarg;
        else if (option == 'F' ? !parse_form(&run->drawing, optarg, argv[0])
                               : !printer_option(&run->options, option, argv))
            return false;
    }
    return run->help || printer_options_resolve(&run->options, argv[0], &run->setup);
}

static int run_command(struct run *run, int argc, char **argv)
{
    if (!parse_options(run, argc, argv))
        return CLI_USAGE;
    if (run->help) {
        fputs(run->dumping ? dump_help : render_help, stdout);
        return CLI_OK;
    }

    int files = argc - optind;

    if (run->dumping && files != 1)
        return cli_usage_error(argv[0], "name one job");
    if (!run->dumping && files != 2 && !(files == 1 && run->dots_path))
        return cli_usage_error(argv[0], "name a job, and the picture to write");
    run->picture_path = files == 2 ? argv[optind + 1] : NULL;
    return run_job(run, argv[optind]);
}

int render_main(int argc, char **argv)
{
    return run_command(&(struct run){.dumping = false}, argc, argv);
}

int dump_main(int argc, char **argv)
{
    return run_command(&(struct run){.dumping = true}, argc, argv);
}
