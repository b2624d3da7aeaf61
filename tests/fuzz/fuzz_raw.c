/* Any bytes as a raw job. What comes out is the job itself, or else only whole commands that the
 * model has, with no query and no real-time sequence among them. */
#include <glib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "cupsjob/queue.h"
#include "cupsjob/read_settings.h"
#include "escpos/stream.h"
#include "filter/raw/raw_job.h"

static const char *const queues[][2] = {
    {"a776", "RawDialect=Epson NativeQR=True ImageCommand=Compact"},
    {"a776", "RawDialect=Auto"},
    {"th320", "RawDialect=Epson PaperWidth=82.5mm RawCodePage=GB18030"},
    {"a760", "RawDialect=Epson ImageCommand=Column ColorModel=RGB"},
    {"th420", "RawDialect=Auto RawCodePage=CP1255"},
    {"b780", "RawDialect=Epson"},
    {"generic58", "RawTranslate=True"},
};

static void check_translation(const struct settings *settings, const uint8_t *bytes, size_t size)
{
    struct escpos_command command;

    for (size_t at = 0; at < size; at += command.length)
        if (escpos_parse(settings->model, settings->head, bytes + at, size - at, &command) !=
                ESCPOS_PARSED ||
            (command.classes & (ESCPOS_CLASS_QUERY | ESCPOS_CLASS_REALTIME)) ||
            escpos_find_realtime(settings->model, command.bytes, command.length) < command.length)
            abort();
}

static void print(struct job *job, const uint8_t *data, size_t size)
{
    int output = memfd_create("output", 0);

    job->input = memfd_create("input", 0);
    if (pwrite(job->input, data, size, 0) != (ssize_t)size)
        abort();
    dup2(output, STDOUT_FILENO);
    raw_job_print(job);

    size_t written = lseek(output, 0, SEEK_END);
    g_autofree uint8_t *bytes = g_malloc(written + 1);

    if (pread(output, bytes, written, 0) != (ssize_t)written)
        abort();
    if (written != size || memcmp(bytes, data, size) != 0)
        check_translation(&job->settings, bytes, written);
    close(job->input);
    close(output);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *const *choice = queues[size % G_N_ELEMENTS(queues)];
    struct queue queue;
    struct job job = {.copies = 1};

    queue_open(&queue, choice[1]);
    queue.model_name = choice[0];
    job.option_count = queue.option_count;
    job.options = queue.options;
    if (!settings_read(&job.settings, &queue))
        abort();
    print(&job, data, size);
    queue_close(&queue);
    return 0;
}
