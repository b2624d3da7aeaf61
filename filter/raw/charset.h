/* The bytes of an Epson job's text as Unicode characters. */
#ifndef FILTER_RAW_CHARSET_H
#define FILTER_RAW_CHARSET_H

#include <glib.h>

#include "cupsjob/job.h"
#include "escpos/epson_parse.h"

enum {
    NO_CHARACTER = 0xfffd,
    EURO_SIGN = 0x20ac,
    CHARSET_MAX_DECODED = EPSON_MAX_TEXT_RUN + 4,
};

/* What the job has chosen. All zero after a reset. */
struct charset_modes {
    bool has_page;
    uint8_t page;
    uint8_t national_set;
    bool utf8;
    bool kanji;
    bool shift_jis;
};

struct decoded {
    gunichar character; /* or NO_CHARACTER */
    unsigned code;      /* its bytes, the first highest */
    bool kanji;         /* of two bytes or more, in an Asian encoding */
    bool unicode;       /* sent as UTF-8, so in the order of reading and not yet shaped */
    bool may_be_euro;   /* it is one if it stands beside an amount */
};

struct charset;

/* Reads RawCodePage. NULL after a reported error. */
struct charset *charset_new(const struct job *job);

/* Takes NULL too. */
void charset_free(struct charset *charset);

/* True if ESC t may take that number: it is Epson's, or else the model's own. */
bool charset_knows_page(const struct charset *charset, unsigned number);

/* Decodes one run of text into `decoded`, and returns how many characters it has. */
size_t charset_decode(struct charset *charset, const struct charset_modes *modes,
                      const struct epson_command *text, struct decoded *decoded);

/* What the printer itself would print for a byte in its own page `number`, or NO_CHARACTER. */
gunichar charset_native_character(struct charset *charset, unsigned number, uint8_t byte);

/* True if the character at `index` stands alone before or after an amount such as 9,00. */
bool is_beside_amount(const gunichar *line, size_t count, size_t index);

#endif
