/* The languages that legacy encodings were made for, and how likely each letter is in them. */
#ifndef FILTER_TEXT_LANGUAGE_H
#define FILTER_TEXT_LANGUAGE_H

#include <wchar.h>

#include "filter/text/spelling.h"

/* Languages that share their encodings. */
enum language_group {
    GROUP_WESTERN,
    GROUP_CENTRAL_EUROPEAN,
    GROUP_TURKISH,
    GROUP_BALTIC,
    GROUP_CYRILLIC, /* from here on, words do not mix with ASCII letters */
    GROUP_GREEK,
    GROUP_HEBREW,
    GROUP_ARABIC,
    GROUP_THAI,
    GROUP_SIMPLIFIED_CHINESE, /* from here on, there are too many characters to list */
    GROUP_TRADITIONAL_CHINESE,
    GROUP_JAPANESE,
    GROUP_KOREAN,
};

struct language {
    enum language_group group;
    const char *locales;    /* parted by spaces; NULL ends the list */
    const wchar_t *letters; /* those outside ASCII, in lower case, the most frequent first */
};

extern const struct language languages[];

/* Adds what the letters outside ASCII cost in the language. */
void language_add_cost(struct cost *cost, const struct language *language,
                       const struct character *text, size_t count);

/* True if a locale's name, such as ru_RU.UTF-8, is one of the language's. */
bool language_has_locale(const struct language *language, const char *locale);

#endif
