#include "escpos/reply_shape.h"

enum { PROMPT = 2, SLOW = 30, FIRST_NAMING_ID = 65, JOURNAL_SIZE_BYTES = 6 };

#define BYTES(count, wait) ((struct escpos_reply_shape){.length = (count), .seconds = (wait)})
#define UP_TO(byte)                                                                                \
    ((struct escpos_reply_shape){.terminated = true, .last_byte = (byte), .seconds = PROMPT})

struct escpos_reply_shape escpos_reply_shape(const struct escpos_model *model,
                                             const struct escpos_command *query)
{
    switch (query->id) {
    case ESCPOS_CMD_READ_MICR:
    case ESCPOS_CMD_READ_MICR_AND_HOLD:
        return (struct escpos_reply_shape){
            .terminated = true, .last_byte = '\r', .moves_cheque = true};
    case ESCPOS_CMD_FLIP_AND_REPORT:
        return (struct escpos_reply_shape){.length = 1, .seconds = SLOW, .moves_cheque = true};
    case ESCPOS_CMD_REPEAT_MICR:
    case ESCPOS_CMD_READ_DIAGNOSTIC:
        return UP_TO('\r');
    case ESCPOS_CMD_REQUEST_RESPONSE:
    case ESCPOS_CMD_READ_COUNTER:
        return UP_TO('\0');
    case ESCPOS_CMD_PRINTER_ID:
        return model->dialect == ESCPOS_DIALECT_EPSON && query->operands[0] >= FIRST_NAMING_ID
                   ? UP_TO('\0')
                   : BYTES(1, PROMPT);
    case ESCPOS_CMD_REALTIME_STATUS:
    case ESCPOS_CMD_REALTIME_SUMMARY:
    case ESCPOS_CMD_STATUS:
    case ESCPOS_CMD_PAPER_STATUS:
    case ESCPOS_CMD_DRAWER_STATUS:
    case ESCPOS_CMD_JOURNAL_STATUS:
        return BYTES(1, PROMPT);
    case ESCPOS_CMD_JOURNAL_SIZE:
        return BYTES(JOURNAL_SIZE_BYTES, PROMPT);
    case ESCPOS_CMD_ERASE_JOURNAL:
        return BYTES(1, SLOW);
    default:
        return BYTES(0, query->classes & ESCPOS_CLASS_NONVOLATILE ? SLOW : PROMPT);
    }
}
