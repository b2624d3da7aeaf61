/* What a printer can tell of itself: identity, fitted options and counters. Only reads are spelt
 * here. The codes next to them overwrite the serial number and clear the counters. */
#ifndef ESCPOS_INFO_H
#define ESCPOS_INFO_H

#include "escpos/buffer.h"
#include "escpos/model.h"
#include "escpos/reply.h"

enum escpos_info_item {
    ESCPOS_INFO_MANUFACTURER,
    ESCPOS_INFO_PRODUCT,
    ESCPOS_INFO_MODEL_NUMBER,
    ESCPOS_INFO_SERIAL_NUMBER,
    ESCPOS_INFO_FIRMWARE,
    ESCPOS_INFO_FIRMWARE_PART,
    ESCPOS_INFO_BOOT_FIRMWARE,
    ESCPOS_INFO_BOOT_FIRMWARE_PART,
    ESCPOS_INFO_KNIFE,
    ESCPOS_INFO_CHEQUE_READER,
    ESCPOS_INFO_IMAGER,
    ESCPOS_INFO_TWO_BYTE_FONTS,
    ESCPOS_INFO_RECEIPT_LINES,
    ESCPOS_INFO_CUTS,
    ESCPOS_INFO_SLIP_CHARACTERS,
    ESCPOS_INFO_CHEQUE_READS,
    ESCPOS_INFO_HOURS,
    ESCPOS_INFO_KNIFE_JAMS,
    ESCPOS_INFO_COVER_OPENINGS,
    ESCPOS_INFO_FLASH_CYCLES,
    ESCPOS_INFO_COUNT,
};

struct escpos_info {
    enum { ESCPOS_VALUE_UNKNOWN, ESCPOS_VALUE_TEXT, ESCPOS_VALUE_FLAG, ESCPOS_VALUE_COUNT } kind;
    char text[ESCPOS_MAX_REPLY]; /* printable ASCII */
    unsigned long number;        /* a count; or 1 if the option is fitted */
};

/* Appends a query that is answered in order; or is false, if the model has none for the item. */
bool escpos_ask_info(struct escpos_buffer *out, const struct escpos_model *model,
                     enum escpos_info_item item);

/* A reply that is empty, or not in the guide's form, is unknown. */
struct escpos_info escpos_decode_info(const struct escpos_model *model, enum escpos_info_item item,
                                      const uint8_t *reply, size_t size);

#endif
