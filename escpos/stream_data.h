/* How much follows a command's fixed operands. For stream.c alone. */
#ifndef ESCPOS_STREAM_DATA_H
#define ESCPOS_STREAM_DATA_H

#include "escpos/stream_command.h"
#include "escpos/stream_table.h"

struct escpos_extent {
    uint64_t size;   /* of the data; the least it can be, while bytes are missing */
    bool terminated; /* one more byte ends it */
};

/* How many operands a command has beyond the fixed ones, given the first. */
size_t escpos_extra_operands(const struct escpos_model *model, enum escpos_data_rule rule,
                             uint8_t first);

/* The command has all its operands, and `available` bytes from `data` on. */
struct escpos_extent escpos_data_extent(const struct escpos_model *model,
                                        const struct escpos_head *head, enum escpos_data_rule rule,
                                        const struct escpos_command *command, size_t available);

#endif
