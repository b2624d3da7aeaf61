#include "filter/text/currency.h"

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

enum { NO_BREAK_SPACE = 0xa0, CURRENCY_SIGN = 0xa4 };

static bool is_digit_beyond(const char *text, size_t size, size_t at, int step)
{
    at += step;
    if (at < size && (text[at] == ' ' || (uint8_t)text[at] == NO_BREAK_SPACE))
        at += step;
    return at < size && g_ascii_isdigit(text[at]);
}

enum currency_place currency_find(const char *text, size_t size)
{
    enum currency_place place = CURRENCY_NOWHERE;

    for (size_t i = 0; i < size; i++) {
        uint8_t byte = text[i];

        if (byte >= 0x80 && byte < NO_BREAK_SPACE)
            return CURRENCY_NOWHERE;
        if (byte != CURRENCY_SIGN)
            continue;
        if (is_digit_beyond(text, size, i, 1))
            place = MAX(place, CURRENCY_BEFORE_AMOUNT);
        else if (is_digit_beyond(text, size, i, -1))
            place = CURRENCY_AFTER_AMOUNT;
    }
    return place;
}
