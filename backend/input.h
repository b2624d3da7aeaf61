/* The job's bytes, read ahead and handed out a whole command at a time. */
#ifndef BACKEND_INPUT_H
#define BACKEND_INPUT_H

#include "escpos/buffer.h"
#include "escpos/stream.h"

struct input {
    int fd;
    unsigned copies; /* still to read, this one included */
    struct escpos_model model;
    const struct escpos_head *head;
    struct escpos_buffer bytes;
    size_t taken, scanned; /* offsets in `bytes`; whole commands lie between them */
    size_t size;           /* of one copy, as far as is known */
    size_t offset;         /* in this copy */
    bool ended;
    int error;     /* the errno value that ended it, or 0 */
    bool opaque;   /* its commands cannot be told apart, so nothing may go between them */
    bool acts;     /* it has held something other than real-time queries */
    bool has_form; /* it has been seen to select one */
    bool deselected, scan_deselected; /* the printer is, at `taken` and at `scanned` */
    bool completed; /* it stopped inside a command, which was filled up with zeros */
};

/* More than one copy needs a descriptor that can seek. A regular file is read through first, so
 * that it is known to be opaque from its first byte. */
void input_open(struct input *input, int fd, unsigned copies, const struct escpos_model *model,
                const struct escpos_head *head);

void input_close(struct input *input);

/* True if input_read() should be called when `fd` is readable. */
bool input_hungry(const struct input *input);

/* Reads once. Invalidates the pointers in what input_peek() gave. */
void input_read(struct input *input);

/* The next command, or false if none is whole yet. Opaque input, and what is meant for another
 * device, comes as escpos_parse_loosely() splits it. */
bool input_peek(const struct input *input, struct escpos_command *command);

/* Passes over the command just peeked at, and appends it to `out` unless that is NULL. */
void input_take(struct input *input, const struct escpos_command *command,
                struct escpos_buffer *out);

/* Passes over all that has been read, and over further copies. Then reads once, if something comes
 * in time. */
void input_skip(struct input *input, int timeout_ms);

static inline bool input_is_realtime_query(const struct escpos_command *command)
{
    return (command->classes & ESCPOS_CLASS_REALTIME) && (command->classes & ESCPOS_CLASS_QUERY);
}

#endif
