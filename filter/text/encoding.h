/* Which encoding a file is in. */
#ifndef FILTER_TEXT_ENCODING_H
#define FILTER_TEXT_ENCODING_H

#include <stddef.h>

#include "filter/typeset/report.h"

/* The iconv name for an encoding as people spell it, such as latin-1 or win1251; NULL if there is
 * none. The result is never freed. */
const char *encoding_named(const char *spelling);

/* The bytes in the encoding's smallest character. */
size_t encoding_unit(const char *encoding);

/* True if the file begins with a byte-order mark. */
bool encoding_is_marked(const char *data, size_t size);

/* What a byte-order mark shows; else `requested`, if not NULL; else UTF-16, by the look of the
 * bytes; else NULL. */
const char *encoding_declared(const char *data, size_t size, const char *requested);

/* For text in an ASCII-based encoding. Valid UTF-8 outranks `declared`, which may be a queue's
 * default, or NULL. Without either it guesses, and warns if it is unsure. */
const char *encoding_choose(const char *text, size_t size, const char *declared,
                            struct report *report);

#endif
