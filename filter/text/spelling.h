/* How unlikely a text is, by the way its letters, signs and boxes follow each other. Costs are in
 * bits, and are estimates: a cost of n says "about once in 2^n times". */
#ifndef FILTER_TEXT_SPELLING_H
#define FILTER_TEXT_SPELLING_H

#include <glib.h>
#include <stdbool.h>

enum {
    ODD_BITS = 10, /* for a character that is out of place */
    FOREIGN_BITS = 13,
};

enum character_kind {
    KIND_SPACE, /* with punctuation */
    KIND_DIGIT,
    KIND_ASCII_LETTER,
    KIND_LETTER,
    KIND_SYMBOL,
    KIND_BOX,
    KIND_COUNT,
};

/* As one encoding reads it. */
struct character {
    gunichar value; /* 0 for bytes that the encoding lacks */
    enum character_kind kind;
    bool everyday; /* in the part of a two-byte encoding that holds the common characters */
};

struct cost {
    double bits;
    unsigned oddities; /* characters that are foreign or out of place */
};

enum character_kind character_kind_of(gunichar value);

/* All but which letters outside ASCII the text has, which depends on its language. It stops
 * counting once it is past `limit` bits. */
struct cost spelling_cost(const struct character *text, size_t count, bool is_latin, double limit);

#endif
