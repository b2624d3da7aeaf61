/* Which legacy encoding some text is in. Each candidate reads the text's distinct words, and the
 * reading that is likeliest in one of its languages wins. uchardet's verdict, the sides of boxes
 * and the job's language count too, and Windows-1252 has a lead. */
#ifndef FILTER_TEXT_GUESS_H
#define FILTER_TEXT_GUESS_H

#include <stdbool.h>
#include <stddef.h>

struct guess {
    const char *encoding; /* an iconv name */
    bool sure;
};

/* `locale` is a name such as ru_RU.UTF-8, or "". */
struct guess guess_encoding(const char *text, size_t size, const char *locale);

/* True if `encoding` reads the text as flawless words in an alphabet other than Latin. Such words
 * can be valid UTF-8 by chance. */
bool guess_is_words(const char *text, size_t size, const char *encoding);

/* For a program that guesses many times: keeps iconv from unloading the candidates' modules. */
void guess_keep_converters(void);

#endif
