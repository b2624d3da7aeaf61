/* The bytes of a reply, as a filter collects them. */
#ifndef ESCPOS_REPLY_H
#define ESCPOS_REPLY_H

#include "escpos/reply_shape.h"

enum { ESCPOS_MAX_REPLY = 128 };

static inline bool escpos_reply_is_whole(struct escpos_reply_shape shape, const uint8_t *reply,
                                         size_t size)
{
    if (shape.terminated)
        return size > 1 && reply[size - 1] == shape.last_byte;
    return shape.length > 0 && size >= shape.length;
}

#endif
