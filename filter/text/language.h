/* The languages that legacy encodings were made for, and how likely some text is in each. */
#ifndef FILTER_TEXT_LANGUAGE_H
#define FILTER_TEXT_LANGUAGE_H

#include <glib.h>
#include <stdbool.h>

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
    const char *locales; /* parted by spaces; NULL ends the list */
    const char *letters; /* those outside ASCII, in lower case, the most frequent first */
};

extern const struct language languages[];

/* A character as one encoding reads it. */
struct reading_character {
    gunichar value; /* 0 for bytes that the encoding lacks */
    bool everyday;  /* in the part of a two-byte encoding that holds the common characters */
};

struct surprise {
    double bits;       /* minus the logarithm of the text's probability */
    unsigned oddities; /* characters that the language lacks, or would not put where they are */
    unsigned symbols;  /* characters outside ASCII that are no letters */
};

struct surprise language_surprise(const struct language *language,
                                  const struct reading_character *text, size_t count);

/* True if a locale's name, such as ru_RU.UTF-8, is one of the language's. */
bool language_has_locale(const struct language *language, const char *locale);

#endif
