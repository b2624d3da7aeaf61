/* ISO 8859-15 has its euro where Windows-1252 has the general currency sign. Programs with no
 * locale do write that sign, but before the amount. */
#ifndef FILTER_TEXT_CURRENCY_H
#define FILTER_TEXT_CURRENCY_H

#include <stddef.h>

enum currency_place { CURRENCY_NOWHERE, CURRENCY_BEFORE_AMOUNT, CURRENCY_AFTER_AMOUNT };

/* Where that byte stands. Nowhere, if the text has bytes that ISO 8859-15 lacks. */
enum currency_place currency_find(const char *text, size_t size);

#endif
