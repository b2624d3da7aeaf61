#include "tools/simulate/records.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tools/cli.h"
#include "tools/event_json.h"
#include "virtual/drawing.h"

static const char *const file_names[RECORD_COUNT] = {"log.jsonl", "dots.bin", "received.bin",
                                                     "executed.bin"};

static void on_event(void *context, const struct event *event)
{
    const struct records *records = context;

    if (records->detailed)
        event_write_json(records->files[RECORD_LOG], event);
    if (!records->quiet)
        event_write_words(stdout, event);
}

/* The picture gets its name only when it is whole, and never an earlier picture's. */
static void write_picture(struct records *records, const struct bitmap *bitmap)
{
    const struct device *device = records->device;
    const struct drawing drawing = {.setup = &device->setup,
                                    .paper = printer_status(device->printer)->paper};
    char draft[PATH_MAX];
    char path[PATH_MAX];

    do
        snprintf(path, sizeof path, "%s/paper-%04u.png", records->folder, ++records->last_picture);
    while (access(path, F_OK) == 0);
    snprintf(draft, sizeof draft, "%s/.paper-%d", records->folder, (int)getpid());
    if (!drawing_write(&drawing, bitmap, 1, draft))
        records->failed = true;
    else if (rename(draft, path) != 0)
        records->failed = cli_error("cannot write %s: %s", path, strerror(errno));
    else if (!records->quiet)
        printf("%s\n", path);
}

static void on_piece(void *context, struct bitmap *bitmap)
{
    struct records *records = context;

    if (!records->no_pictures)
        write_picture(records, bitmap);
    if (records->detailed) {
        piece_write_dots(records->files[RECORD_DOTS], bitmap);
        piece_write_json(records->files[RECORD_LOG], bitmap);
    }
    bitmap_clear(bitmap);
}

static void on_command(void *context, const struct escpos_command *command)
{
    const struct records *records = context;

    if (records->detailed)
        fwrite(command->bytes, 1, command->length, records->files[RECORD_EXECUTED]);
}

bool records_open(struct records *records, struct device *device)
{
    char path[PATH_MAX];

    records->device = device;
    device->observer = (struct printer_observer){records, on_event, on_event, on_piece};
    device->carried_out = on_command;
    if (mkdir(records->folder, ACCESSPERMS) != 0 && errno != EEXIST) {
        cli_error("cannot make %s: %s", records->folder, strerror(errno));
        return false;
    }
    for (size_t i = 0; records->detailed && i < RECORD_COUNT; i++) {
        snprintf(path, sizeof path, "%s/%s", records->folder, file_names[i]);
        records->files[i] = fopen(path, "wbe");
        if (!records->files[i]) {
            cli_error("cannot write %s: %s", path, strerror(errno));
            return false;
        }
    }
    return true;
}

void records_received(struct records *records, const uint8_t *bytes, size_t size)
{
    if (records->detailed)
        fwrite(bytes, 1, size, records->files[RECORD_RECEIVED]);
}

bool records_flush(struct records *records)
{
    fflush(stdout);
    for (size_t i = 0; records->detailed && !records->failed && i < RECORD_COUNT; i++)
        if (fflush(records->files[i]) != 0 || ferror(records->files[i]))
            records->failed = cli_error("cannot write %s/%s: %s", records->folder, file_names[i],
                                        strerror(errno));
    return !records->failed;
}

void records_close(struct records *records)
{
    for (size_t i = 0; i < RECORD_COUNT; i++)
        if (records->files[i])
            fclose(records->files[i]);
}
