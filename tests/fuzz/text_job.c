#include "tests/fuzz/text_job.h"

#include <glib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "cupsjob/queue.h"
#include "cupsjob/read_settings.h"
#include "escpos/stream.h"
#include "filter/text/guess.h"

enum {
    FORBIDDEN = ESCPOS_CLASS_DRAWER | ESCPOS_CLASS_BEEP | ESCPOS_CLASS_QUERY |
                ESCPOS_CLASS_REALTIME | ESCPOS_CLASS_NONVOLATILE,
};

static const char *const queues[][2] = {
    {"a776", "NativeQR=True ColorModel=RGB"},
    {"a776", "UpsideDown=True TextRotation=Counterclockwise TextHeight=3"},
    {"th320", "PaperWidth=82.5mm TextPitch=Compressed TextEncoding=CP1255 lpi=8"},
    {"a760", "InputSlot=Slip TextHeight=2 SlipOffsetX=20mm"},
    {"b780", "InputSlot=Validation UpsideDown=True SlipOffsetX=-70mm"},
    {"generic58", "TextWidth=4 TextReverse=True CutMedia=EndOfPage"},
    {"generic58", "page-set=odd outputorder=reverse"},
    {"a776", "InputSlot=Slip TextRotation=Clockwise"},
    {"a776", "InputSlot=Slip lengthwise lpi=9 SlipOffsetY=30mm"},
    {"th320", "InputSlot=Slip lengthwise UpsideDown=True SlipOffsetX=-5mm"},
    {"generic80", "TextEncoding=SHIFT_JIS Trim=None NativeQR=True"},
};

static void check_output(const struct settings *settings, int file)
{
    size_t size = lseek(file, 0, SEEK_END);
    g_autofree uint8_t *bytes = g_malloc(size);
    struct escpos_command command;

    if (pread(file, bytes, size, 0) != (ssize_t)size)
        abort();
    for (size_t at = 0; at < size; at += command.length)
        if (escpos_parse(settings->model, settings->head, bytes + at, size - at, &command) !=
                ESCPOS_PARSED ||
            (command.classes & FORBIDDEN))
            abort();
}

static void print(const struct job *job, enum document_type type, const uint8_t *data, size_t size)
{
    int file = memfd_create("output", 0);

    dup2(file, STDOUT_FILENO);

    struct printout *printout = printout_new(job);

    printout_finish(printout, document_print(job, printout, type, data, size));
    check_output(&job->settings, file);
    close(file);
}

void fuzz_text_job(enum document_type type, const uint8_t *data, size_t size)
{
    const char *const *choice = queues[size % G_N_ELEMENTS(queues)];
    struct queue queue;
    struct job job = {.copies = 1};

    queue_open(&queue, choice[1]);
    /* Guessing an encoding takes longer than all the parsing, and has its own target. */
    if (!queue_job_value(&queue, "TextEncoding"))
        queue.option_count =
            cupsAddOption("TextEncoding", "UTF-8", queue.option_count, &queue.options);
    queue.model_name = choice[0];
    job.option_count = queue.option_count;
    job.options = queue.options;
    if (!settings_read(&job.settings, &queue))
        abort();
    /* Without a PPD there are no named sizes. */
    if (job_option(&job, "lengthwise"))
        job.settings.form = (struct form_size){8.5 * 72, 3.5 * 72, true};
    guess_keep_converters();
    print(&job, type, data, size);
    queue_close(&queue);
}
