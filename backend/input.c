#include "backend/input.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "escpos/recovery.h"
#include "escpos/status.h"

enum { READ_AHEAD = 64 * 1024 };

/* What follows a deselect is for another device, in that device's language. */
static enum escpos_parse_result parse_at(const struct input *input, size_t offset, bool deselected,
                                         struct escpos_command *command)
{
    const uint8_t *bytes = input->bytes.data + offset;
    size_t size = input->bytes.size - offset;

    if (!input->opaque && !deselected)
        return escpos_parse(&input->model, input->head, bytes, size, command);
    if (!escpos_parse_loosely(bytes, size, command))
        return ESCPOS_NEED_MORE;
    if (deselected)
        command->classes &= ESCPOS_CLASS_DRAWER;
    return ESCPOS_PARSED;
}

/* In opaque input, what looks like a choice of device may be part of an image. */
static void follow_selection(const struct input *input, const struct escpos_command *command,
                             bool *deselected)
{
    if (input->opaque)
        *deselected = false;
    else if (command->id == ESCPOS_CMD_SELECT_DEVICE)
        *deselected = escpos_deselects(&input->model, command);
}

/* Returns how many bytes the last command lacks, at least. */
static size_t scan(struct input *input)
{
    struct escpos_command command;

    while (!input->opaque && input->scanned < input->bytes.size) {
        enum escpos_parse_result result =
            parse_at(input, input->scanned, input->scan_deselected, &command);

        if (result == ESCPOS_NEED_MORE)
            return input->scanned + command.length - input->bytes.size;
        /* A macro would record the backend's queries along with the job's commands. */
        input->opaque = result == ESCPOS_UNKNOWN || command.id == ESCPOS_CMD_DEFINE_MACRO;
        input->acts |= input->opaque || !input_is_realtime_query(&command);
        input->has_form |= escpos_selects_form(&command);
        follow_selection(input, &command, &input->scan_deselected);
        input->scanned += command.length;
    }
    input->scanned = input->bytes.size;
    return 0;
}

static void end_copy(struct input *input)
{
    for (size_t lacking; !input->bytes.failed && (lacking = scan(input));) {
        escpos_fill(&input->bytes, lacking);
        input->completed = true;
    }
    input->offset = 0;
    input->ended = --input->copies == 0;
    if (!input->ended && lseek(input->fd, 0, SEEK_SET) != 0)
        input->error = errno;
}

static void drop_taken(struct input *input)
{
    if (input->taken == 0)
        return;
    input->bytes.size -= input->taken;
    memmove(input->bytes.data, input->bytes.data + input->taken, input->bytes.size);
    input->scanned -= input->taken;
    input->taken = 0;
}

void input_read(struct input *input)
{
    uint8_t data[READ_AHEAD];
    ssize_t count = read(input->fd, data, sizeof data);

    drop_taken(input);
    if (count > 0) {
        escpos_append(&input->bytes, data, (size_t)count);
        input->offset += (size_t)count;
        if (input->size < input->offset)
            input->size = input->offset;
        scan(input);
    } else if (count == 0) {
        end_copy(input);
    } else if (errno != EINTR && errno != EAGAIN) {
        input->error = errno;
    }
    if (input->bytes.failed)
        input->error = ENOMEM;
    input->ended |= input->error != 0;
}

static void look_through_file(struct input *input, const struct stat *file)
{
    struct input trial = *input;
    off_t start = lseek(input->fd, 0, SEEK_CUR);

    trial.copies = 1;
    while (!trial.ended && !trial.opaque) {
        trial.taken = trial.scanned;
        input_read(&trial);
    }
    input->opaque = input->acts = trial.opaque;
    input->has_form = trial.has_form;
    input->size = (size_t)file->st_size;
    input_close(&trial);
    lseek(input->fd, start, SEEK_SET);
}

void input_open(struct input *input, int fd, unsigned copies, const struct escpos_model *model,
                const struct escpos_head *head)
{
    struct stat file;

    *input = (struct input){.fd = fd, .copies = copies, .model = *model, .head = head};
    input->model.features |= ESCPOS_HAS_GSV0; /* every PPD offers it */
    if (fstat(fd, &file) == 0 && S_ISREG(file.st_mode))
        look_through_file(input, &file);
}

void input_close(struct input *input)
{
    escpos_buffer_free(&input->bytes);
}

bool input_hungry(const struct input *input)
{
    return !input->ended && input->scanned - input->taken < READ_AHEAD;
}

bool input_peek(const struct input *input, struct escpos_command *command)
{
    size_t available = input->scanned - input->taken;

    if (available == 0)
        return false;
    if (parse_at(input, input->taken, input->deselected, command) == ESCPOS_PARSED)
        return true;
    /* Only opaque input can end in what merely looks like the start of a command. */
    *command = (struct escpos_command){.bytes = command->bytes, .length = available};
    return input->ended;
}

void input_take(struct input *input, const struct escpos_command *command,
                struct escpos_buffer *out)
{
    if (out)
        escpos_append(out, command->bytes, command->length);
    follow_selection(input, command, &input->deselected);
    input->taken += command->length;
}

void input_skip(struct input *input, int timeout_ms)
{
    struct pollfd readable = {.fd = input->fd, .events = POLLIN};

    input->copies = 1;
    input->taken = input->scanned;
    if (!input->ended && poll(&readable, 1, timeout_ms) == 1)
        input_read(input);
}
