/* Which character a byte stands for: code pages and Epson's national sets. */
#ifndef VIRTUAL_CHARSET_H
#define VIRTUAL_CHARSET_H

#include "escpos/model.h"

enum {
    UNKNOWN_CHARACTER = 0xfffd,
    JAPANESE_SET = 8,
    KOREAN_SET = 13,
    LAST_NATIONAL_SET = 17,
};

bool code_page_exists(const struct escpos_model *model, uint8_t page);

/* The Unicode character that a byte prints, or UNKNOWN_CHARACTER. */
uint32_t code_page_character(const struct escpos_model *model, uint8_t page, uint8_t national_set,
                             uint8_t byte);

/* The one character that the bytes are in an encoding of iconv's, or UNKNOWN_CHARACTER. */
uint32_t decode_character(const char *encoding, const uint8_t *bytes, size_t size);

#endif
