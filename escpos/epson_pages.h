/* Epson's code pages and national character sets, by Epson's numbers. */
#ifndef ESCPOS_EPSON_PAGES_H
#define ESCPOS_EPSON_PAGES_H

#include <stdint.h>
#include <uchar.h>

enum {
    EPSON_SET_JAPAN = 8,
    EPSON_SET_KOREA = 13,
    EPSON_LAST_SET = 15,
};

/* A page with neither an encoding nor a table is one whose characters are not known here. */
struct epson_page {
    uint8_t number;
    const char *encoding;  /* the iconv name */
    const char32_t *table; /* of the 128 bytes from 80, where iconv has no such page */
};

/* NULL if no Epson has that page. */
const struct epson_page *epson_page_numbered(unsigned number);

/* What a byte below 80 prints as in a national set, 0 to EPSON_LAST_SET. */
uint32_t epson_national_character(unsigned set, uint8_t byte);

#endif
