#include "filter/raw/input.h"

#include <errno.h>
#include <glib.h>
#include <string.h>
#include <unistd.h>

#include "cupsjob/message.h"

enum { READ_SIZE = 64 << 10 };

void input_open(struct input *input, struct job *job, bool repeatable)
{
    off_t start = lseek(job->input, 0, SEEK_CUR);

    *input = (struct input){.job = job, .start = start, .keeps = repeatable && start < 0};
    input->capacity = 2 * READ_SIZE;
    input->bytes = input->buffer = g_malloc(input->capacity);
}

static ssize_t read_more(struct input *input, uint8_t *bytes)
{
    uint64_t position = input->offset + input->size;

    if (position < input->spooled) {
        size_t count = MIN(input->spooled - position, READ_SIZE);
        bool done = spool_seek(&input->spool, position) && spool_read(&input->spool, bytes, count);

        return done && !job_cancelled() ? (ssize_t)count : -1;
    }

    ssize_t count = job_read(input->job, bytes, READ_SIZE);

    if (count <= 0 || !input->keeps)
        return count;
    input->spooled += count;
    return spool_seek(&input->spool, position) && spool_write(&input->spool, bytes, count) ? count
                                                                                           : -1;
}

bool input_fill(struct input *input)
{
    if (input->bytes != input->buffer)
        memmove(input->buffer, input->bytes, input->size);
    if (input->size + READ_SIZE > input->capacity) {
        input->capacity *= 2;
        input->buffer = g_realloc(input->buffer, input->capacity);
    }
    input->bytes = input->buffer;

    ssize_t count = read_more(input, input->buffer + input->size);

    input->size += MAX(count, 0);
    input->ended = count == 0;
    return count >= 0;
}

bool input_take(struct input *input, uint64_t count)
{
    for (;;) {
        size_t taken = MIN(count, input->size);

        input->bytes += taken;
        input->size -= taken;
        input->offset += taken;
        count -= taken;
        if (count == 0 || input->ended)
            return true;
        if (!input_fill(input))
            return false;
    }
}

bool input_rewind(struct input *input)
{
    input->size = input->offset = 0;
    input->ended = false;
    return input->start < 0 || lseek(input->job->input, input->start, SEEK_SET) >= 0 ||
           FAIL("Cannot read the document again: %s", strerror(errno));
}

void input_close(struct input *input)
{
    g_free(input->buffer);
    spool_close(&input->spool);
}
