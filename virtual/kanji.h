/* Epson's two-byte characters. */
#ifndef VIRTUAL_KANJI_H
#define VIRTUAL_KANJI_H

#include "virtual/stamp.h"

/* The iconv name by which the pairs in a run of text are read; NULL if there can be none. */
const char *kanji_encoding(struct printer *printer, const uint8_t *bytes, size_t size);
bool kanji_begins_with(const char *encoding, uint8_t byte);
struct character kanji_character(const struct printer *printer, const char *encoding,
                                 const uint8_t pair[2]);
command_handler run_kanji_setting, run_define_kanji;

#endif
