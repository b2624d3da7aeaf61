/* Splits printer bytes into commands, as one model would. It finds lengths only: whether an
 * operand's value makes sense is for the virtual printer to say. */
#ifndef ESCPOS_STREAM_H
#define ESCPOS_STREAM_H

#include "escpos/model.h"
#include "escpos/stream_id.h"

enum {
    ESCPOS_MAX_TEXT_RUN = 256,
    ESCPOS_MAX_COMMAND = 8 << 20, /* a command that claims to be longer counts as unknown */
};

/* A command is its code, then operands, then data, then perhaps a terminator. The pointers lead
 * into the bytes that were parsed. */
struct escpos_command {
    enum escpos_command_id id;
    const char *name;
    unsigned classes;
    const uint8_t *bytes;
    size_t length;
    size_t code_length;
    const uint8_t *operands;
    size_t operand_count;
    const uint8_t *data;
    size_t data_size;
};

enum escpos_parse_result {
    ESCPOS_PARSED,
    /* The bytes stop inside a command. `length` is the least it can have, and exact once its
     * operands are in. `name`, `id` and `classes` are set once its code is in; else name is NULL.
     */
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

/* The two operands from `index` as one number, low byte first. */
static inline unsigned escpos_operand_word(const struct escpos_command *command, size_t index)
{
    return command->operands[index] | (unsigned)command->operands[index + 1] << 8;
}

#endif
