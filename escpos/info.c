#include "escpos/info.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "escpos/bytes.h"

enum {
    ASK_MODEL_ID = 1,
    ASK_OPTIONS = 2,
    ASK_DIAGNOSTIC = 0x40,
    NAME_START = '_',
    NOT_IN_ORDER = 0x90, /* a reply with either bit is to another kind of query */
    MAX_COUNT_DIGITS = 9,
};

enum reply_form {
    FORM_NONE,
    FORM_MODEL_ID, /* one byte */
    FORM_OPTION,   /* one byte, of which `code` is the option's bit */
    FORM_TEXT,     /* `code`, text, CR */
    FORM_COUNT,    /* `code`, digits, CR */
    FORM_NAME,     /* NAME_START, text, NUL */
};

struct query {
    enum reply_form form;
    uint8_t code;
};

static const struct query queries[][ESCPOS_INFO_COUNT] = {
    [ESCPOS_DIALECT_TPG] =
        {
            [ESCPOS_INFO_PRODUCT] = {FORM_MODEL_ID, 0},
            [ESCPOS_INFO_MODEL_NUMBER] = {FORM_TEXT, 0x27},
            [ESCPOS_INFO_SERIAL_NUMBER] = {FORM_TEXT, 0x23},
            [ESCPOS_INFO_FIRMWARE] = {FORM_TEXT, 0xa3},
            [ESCPOS_INFO_FIRMWARE_PART] = {FORM_TEXT, 0x33},
            [ESCPOS_INFO_BOOT_FIRMWARE] = {FORM_TEXT, 0x97},
            [ESCPOS_INFO_BOOT_FIRMWARE_PART] = {FORM_TEXT, 0x2b},
            [ESCPOS_INFO_KNIFE] = {FORM_OPTION, 0x02},
            [ESCPOS_INFO_CHEQUE_READER] = {FORM_OPTION, 0x08},
            [ESCPOS_INFO_IMAGER] = {FORM_OPTION, 0x20},
            [ESCPOS_INFO_TWO_BYTE_FONTS] = {FORM_OPTION, 0x01},
            [ESCPOS_INFO_RECEIPT_LINES] = {FORM_COUNT, 0x83},
            [ESCPOS_INFO_CUTS] = {FORM_COUNT, 0x87},
            [ESCPOS_INFO_SLIP_CHARACTERS] = {FORM_COUNT, 0x8b},
            [ESCPOS_INFO_CHEQUE_READS] = {FORM_COUNT, 0x8f},
            [ESCPOS_INFO_HOURS] = {FORM_COUNT, 0x93},
            [ESCPOS_INFO_KNIFE_JAMS] = {FORM_COUNT, 0xab},
            [ESCPOS_INFO_COVER_OPENINGS] = {FORM_COUNT, 0xaf},
            [ESCPOS_INFO_FLASH_CYCLES] = {FORM_COUNT, 0xa7},
        },
    [ESCPOS_DIALECT_EPSON] =
        {
            [ESCPOS_INFO_MANUFACTURER] = {FORM_NAME, 66},
            [ESCPOS_INFO_PRODUCT] = {FORM_NAME, 67},
            [ESCPOS_INFO_SERIAL_NUMBER] = {FORM_NAME, 68},
            [ESCPOS_INFO_FIRMWARE] = {FORM_NAME, 65},
            [ESCPOS_INFO_KNIFE] = {FORM_OPTION, 0x02},
            [ESCPOS_INFO_TWO_BYTE_FONTS] = {FORM_OPTION, 0x01},
        },
};

bool escpos_ask_info(struct escpos_buffer *out, const struct escpos_model *model,
                     enum escpos_info_item item)
{
    struct query query = queries[model->dialect][item];

    switch (query.form) {
    case FORM_NONE:
        return false;
    case FORM_MODEL_ID:
    case FORM_OPTION:
        ESCPOS_PUT(out, GS, 'I', query.form == FORM_OPTION ? ASK_OPTIONS : ASK_MODEL_ID);
        break;
    case FORM_TEXT:
    case FORM_COUNT:
        ESCPOS_PUT(out, GS, 'I', ASK_DIAGNOSTIC, query.code);
        break;
    case FORM_NAME:
        ESCPOS_PUT(out, GS, 'I', query.code);
        break;
    }
    return true;
}

static struct escpos_info decode_model_id(uint8_t id)
{
    struct escpos_info info = {0};
    const struct escpos_model *model;

    for (size_t i = 0; id && (model = escpos_model_at(i)); i++)
        if (model->dialect == ESCPOS_DIALECT_TPG && model->printer_id == id) {
            info.kind = ESCPOS_VALUE_TEXT;
            snprintf(info.text, sizeof info.text, "%s", model->product);
        }
    return info;
}

/* The text between the first and the last byte, without the spaces that pad it. */
static struct escpos_info decode_text(const uint8_t *reply, size_t size, uint8_t first,
                                      uint8_t last)
{
    struct escpos_info info = {0};

    if (size < 2 || size > sizeof info.text || reply[0] != first || reply[size - 1] != last)
        return info;

    const uint8_t *start = reply + 1, *end = reply + size - 1;

    while (start < end && *start == ' ')
        start++;
    while (start < end && end[-1] == ' ')
        end--;
    for (const uint8_t *next = start; next < end; next++)
        if (*next < ' ' || *next > '~')
            return info;
    memcpy(info.text, start, end - start);
    info.kind = start < end ? ESCPOS_VALUE_TEXT : ESCPOS_VALUE_UNKNOWN;
    return info;
}

static struct escpos_info as_count(struct escpos_info text)
{
    size_t digits = strspn(text.text, "0123456789");

    if (digits == 0 || digits > MAX_COUNT_DIGITS || text.text[digits])
        return (struct escpos_info){0};
    return (struct escpos_info){ESCPOS_VALUE_COUNT, .number = strtoul(text.text, NULL, 10)};
}

struct escpos_info escpos_decode_info(const struct escpos_model *model, enum escpos_info_item item,
                                      const uint8_t *reply, size_t size)
{
    struct query query = queries[model->dialect][item];

    if (query.form == FORM_TEXT)
        return decode_text(reply, size, query.code, '\r');
    if (query.form == FORM_COUNT)
        return as_count(decode_text(reply, size, query.code, '\r'));
    if (query.form == FORM_NAME)
        return decode_text(reply, size, NAME_START, '\0');
    if (query.form == FORM_NONE || size != 1 || (reply[0] & NOT_IN_ORDER))
        return (struct escpos_info){0};
    if (query.form == FORM_MODEL_ID)
        return decode_model_id(reply[0]);
    return (struct escpos_info){ESCPOS_VALUE_FLAG, .number = (reply[0] & query.code) != 0};
}
