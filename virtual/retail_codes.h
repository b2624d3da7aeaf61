/* UPC and EAN. They are drawn here because libzint refuses a wrong check digit, and an Epson prints
 * it. */
#ifndef VIRTUAL_RETAIL_CODES_H
#define VIRTUAL_RETAIL_CODES_H

#include "virtual/bars.h"

enum retail_code { RETAIL_UPC_A, RETAIL_UPC_E, RETAIL_EAN_13, RETAIL_EAN_8 };

/* `digits` is the number with or without its check digit; for UPC-E, the UPC-A number. With a
 * wrong check digit it returns true, but sets `problem`. */
bool bars_from_number(struct bars *bars, enum retail_code code, const uint8_t *digits, size_t size);

/* Turns UPC-E's own 6, 7 or 8 digits into the UPC-A number. Returns its length, 11 or 12. */
size_t lengthen_upc(const uint8_t *digits, size_t size, uint8_t number[12]);

#endif
