#include "filter/raw/translate.h"

#include <string.h>

#include "filter/raw/commands.h"
#include "filter/raw/logos.h"
#include "filter/raw/page_mode.h"
#include "filter/raw/pictures.h"
#include "filter/raw/print.h"

enum { MAX_MACRO_BYTES = 1 << 20 }; /* that one copy may run */

struct macro {
    uint8_t bytes[MAX_MACRO];
    size_t size;
    bool recording;
    size_t bytes_run;
};

static void run_macro(struct epson *epson, struct macro *macro, unsigned times)
{
    struct epson_command command;

    macro->bytes_run += times * macro->size;
    if (macro->bytes_run > MAX_MACRO_BYTES) {
        warn(epson, "a macro is skipped, since a job may run only %d KiB of them",
             MAX_MACRO_BYTES >> 10);
        return;
    }
    for (; times > 0 && !epson->writer.failed && !job_cancelled(); times--)
        for (size_t at = 0;
             epson_parse(macro->bytes + at, macro->size - at, &command) == EPSON_PARSED;
             at += command.length)
            run_command(epson, &command);
}

/* An Epson carries out a macro's commands while it records them. */
static void record_and_run(struct epson *epson, struct macro *macro,
                           const struct epson_command *command)
{
    if (epson->deselected) {
        run_command(epson, command);
    } else if (command->id == EPSON_DEFINE_MACRO) {
        macro->recording = !macro->recording;
        macro->size = macro->recording ? 0 : macro->size;
    } else if (command->id == EPSON_RUN_MACRO) {
        macro->size = macro->recording ? 0 : macro->size;
        macro->recording = false;
        run_macro(epson, macro, command->operands[0]);
    } else {
        if (macro->recording && macro->size + command->length <= MAX_MACRO) {
            memcpy(macro->bytes + macro->size, command->bytes, command->length);
            macro->size += command->length;
        }
        run_command(epson, command);
    }
}

static void run_unfinished(struct epson *epson, struct epson_command *command, size_t size)
{
    warn(epson, "the job is cut short inside %s; what came before is printed",
         command->name ? command->name : "a command");
    if (command->id == EPSON_RASTER_IMAGE && command->operand_count) {
        command->data = command->operands + command->operand_count;
        command->data_size = size - (command->data - command->bytes);
        run_command(epson, command);
    }
}

/* A run of text is read whole, so that the result does not depend on how the bytes arrive. */
static bool needs_more(const struct input *input, enum epson_parse_result result,
                       const struct epson_command *command)
{
    return !input->ended && (result == EPSON_NEED_MORE ||
                             (command->id == EPSON_TEXT && command->length == input->size));
}

static bool run_commands(struct epson *epson, struct input *input)
{
    struct macro macro = {0};
    struct epson_command command;

    while ((input->size > 0 || !input->ended) && !epson->writer.failed && !job_cancelled()) {
        enum epson_parse_result result = epson_parse(input->bytes, input->size, &command);

        epson->offset = input->offset;
        if (needs_more(input, result, &command)) {
            if (!writer_send(&epson->writer) || !input_fill(input))
                return false;
            continue;
        }
        if (result == EPSON_PARSED)
            record_and_run(epson, &macro, &command);
        else if (result == EPSON_NEED_MORE)
            run_unfinished(epson, &command, input->size);
        else
            warn(epson, "%s is skipped, since it is over the limit of %d MiB for a command",
                 command.name, EPSON_MAX_COMMAND >> 20);
        if (!input_take(input, command.length))
            return false;
    }
    return !epson->writer.failed && !job_cancelled();
}

/* An Epson would hold the last line, page or picture until the next job printed it. */
static bool print_copy(struct epson *epson, struct input *input)
{
    restore_modes(epson);
    epson->deselected = epson->feeds_in_dots = epson->has_reset = false;
    epson->fitter.font_b_dots = 0;
    if (!run_commands(epson, input))
        return false;
    run_print_buffer(epson, NULL);
    if (epson->page.inked_rows || text_line_has_ink(&epson->line))
        end_page(epson);
    end_line(epson);
    writer_select(&epson->writer, ESCPOS_RECEIPT);
    if (epson->is_first_copy)
        save_logos(epson);
    return !epson->writer.failed;
}

bool translate(struct input *input, struct charset *charset)
{
    const struct job *job = input->job;
    struct report report = {0};
    struct epson *epson = g_new0(struct epson, 1);
    bool done = true;

    epson->settings = &job->settings;
    epson->report = &report;
    epson->charset = charset;
    epson->painter = painter_new(&report);
    writer_open(&epson->writer, &job->settings);
    fitter_init(&epson->fitter, &epson->writer.lines.text.format);
    for (unsigned copy = 1; done && copy <= job->copies; copy++) {
        epson->is_first_copy = copy == 1;
        done = (copy == 1 || input_rewind(input)) && print_copy(epson, input);
        if (done)
            message("PAGE", "%u 1", copy);
    }
    done = writer_close(&epson->writer) && done;
    restore_modes(epson);
    store_free(&epson->store);
    painter_free(epson->painter);
    g_free(epson);
    return done;
}
