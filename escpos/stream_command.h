/* One command, as escpos_parse() finds it. */
#ifndef ESCPOS_STREAM_COMMAND_H
#define ESCPOS_STREAM_COMMAND_H

#include <stddef.h>
#include <stdint.h>

#include "escpos/stream_id.h"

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

/* Two bytes as one number, low byte first. */
static inline unsigned escpos_word(const uint8_t *bytes)
{
    return bytes[0] | (unsigned)bytes[1] << 8;
}

static inline unsigned escpos_operand_word(const struct escpos_command *command, size_t index)
{
    return escpos_word(command->operands + index);
}

#endif
