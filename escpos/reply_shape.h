/* How long the reply to a query is, and how long it may be in coming. */
#ifndef ESCPOS_REPLY_SHAPE_H
#define ESCPOS_REPLY_SHAPE_H

#include "escpos/stream.h"

/* With neither `length` nor `terminated`, only a pause shows that the reply has ended. */
struct escpos_reply_shape {
    size_t length;
    bool terminated;
    uint8_t last_byte; /* which does not count as the first */
    unsigned seconds;  /* 0 if the printer may be waiting for a cheque */
    bool moves_cheque; /* so there may be a jam first, and status may be asked until it begins */
};

struct escpos_reply_shape escpos_reply_shape(const struct escpos_model *model,
                                             const struct escpos_command *query);

#endif
