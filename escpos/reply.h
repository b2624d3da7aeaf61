/* How to tell where the reply to a query ends. */
#ifndef ESCPOS_REPLY_H
#define ESCPOS_REPLY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { ESCPOS_MAX_REPLY = 128 };

struct escpos_reply_end {
    size_t size; /* 0 if the reply runs up to `last_byte` */
    uint8_t last_byte;
};

#define ESCPOS_ONE_BYTE_REPLY ((struct escpos_reply_end){.size = 1})
#define ESCPOS_LINE_REPLY ((struct escpos_reply_end){.last_byte = '\r'})

static inline bool escpos_reply_is_whole(struct escpos_reply_end end, const uint8_t *reply,
                                         size_t size)
{
    return end.size ? size >= end.size : size > 0 && reply[size - 1] == end.last_byte;
}

#endif
