/* Splits what till software sends to an Epson into commands, by Epson's rules for lengths and for
 * errors. A few commands of Epson's imitators are known too, since tills send them. */
#ifndef ESCPOS_EPSON_PARSE_H
#define ESCPOS_EPSON_PARSE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "escpos/epson_id.h"

enum {
    EPSON_MAX_TEXT_RUN = 256,
    EPSON_MAX_COMMAND = 8 << 20,
};

/* The bits of ESC !. */
enum epson_mode {
    EPSON_MODE_FONT_B = 0x01,
    EPSON_MODE_BOLD = 0x08,
    EPSON_MODE_TALL = 0x10,
    EPSON_MODE_WIDE = 0x20,
    EPSON_MODE_UNDERLINE = 0x80,
};

/* A command is its code, then operands, then data, then perhaps a NUL. The pointers lead into the
 * bytes that were parsed. Text is all data. In GS ( L, GS 8 L, GS ( k and their like, the count and
 * the function's number belong to the code. */
struct epson_command {
    enum epson_id id;
    const char *name; /* as in Epson's manual, such as "GS v 0"; NULL until the code is known */
    bool epson_only;  /* the CognitiveTPG command set has nothing that begins like it */
    const uint8_t *bytes;
    uint64_t length;
    const uint8_t *operands;
    size_t operand_count;
    const uint8_t *data;
    size_t data_size;
};

enum epson_parse_result {
    EPSON_PARSED,    /* `length` is at least 1, and at most `size` */
    EPSON_NEED_MORE, /* the bytes stop inside a command; `length` is the least it can have */
    EPSON_TOO_LONG,  /* over EPSON_MAX_COMMAND: step over `length` bytes, which may not be in yet */
};

/* Reads the command that starts at `bytes`. It keeps no state: after EPSON_NEED_MORE, call again
 * from the same place with more bytes. A run of text never waits for more. */
enum epson_parse_result epson_parse(const uint8_t *bytes, size_t size,
                                    struct epson_command *command);

/* Two bytes as one number, low byte first. */
static inline unsigned epson_word(const uint8_t *bytes)
{
    return bytes[0] | (unsigned)bytes[1] << 8;
}

/* Most selectors may be sent as a digit: 48 means 0. */
static inline unsigned epson_selector(uint8_t operand)
{
    return operand >= '0' ? operand - (unsigned)'0' : operand;
}

#endif
