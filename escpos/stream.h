/* Splits printer bytes into commands, as one model would. It finds lengths only: whether an
 * operand's value makes sense is for the virtual printer to say. */
#ifndef ESCPOS_STREAM_H
#define ESCPOS_STREAM_H

#include "escpos/model.h"
#include "escpos/stream_command.h"

enum {
    ESCPOS_MAX_TEXT_RUN = 256,
    ESCPOS_MAX_COMMAND = 8 << 20, /* a command that claims to be longer counts as unknown */
};

enum escpos_parse_result {
    ESCPOS_PARSED,
    /* The bytes stop inside a command. `length` is the least it can have, and for most exact
     * once the operands are in. `name`, `id` and `classes` are set once its code is in; else name
     * is NULL. */
    ESCPOS_NEED_MORE,
    /* The model lacks this command, so nobody knows where the next begins. `length` covers the
     * code alone; `name` is what other models call it, or NULL. */
    ESCPOS_UNKNOWN,
};

/* Reads the command that starts at `bytes`. It keeps no state: after ESCPOS_NEED_MORE, call again
 * from the same place with more bytes. `head` fixes the length of raster rows. To allow GS v 0 on
 * a model that lacks it, pass a copy of the model with that feature. */
enum escpos_parse_result escpos_parse(const struct escpos_model *model,
                                      const struct escpos_head *head, const uint8_t *bytes,
                                      size_t size, struct escpos_command *command);

/* The index of the first two bytes that the model would obey even inside an image, or `size`. */
size_t escpos_find_realtime(const struct escpos_model *model, const uint8_t *bytes, size_t size);

#endif
