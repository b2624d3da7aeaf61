#include "image/pnm.h"

#include <ctype.h>

enum { MAX_NUMBER = 99999999, MAX_SAMPLE = 65535 };

/* A comment counts as the line end that closes it. */
static int next_character(FILE *file)
{
    int character = getc_unlocked(file);

    if (character == '#')
        while (character != '\n' && character != '\r' && character != EOF)
            character = getc_unlocked(file);
    return character;
}

static int next_visible(FILE *file)
{
    int character = next_character(file);

    while (isspace(character))
        character = next_character(file);
    return character;
}

/* Also takes the one white space character that ends the number. */
static bool read_number(FILE *file, unsigned *number)
{
    int character = next_visible(file);

    if (!isdigit(character))
        return false;
    for (*number = 0; isdigit(character) && *number <= MAX_NUMBER; character = next_character(file))
        *number = 10 * *number + (unsigned)(character - '0');
    return isspace(character) || character == EOF;
}

bool pnm_read_header(FILE *file, struct pnm_header *header)
{
    const int kind = getc(file) == 'P' ? getc(file) - '0' : 0;

    *header = (struct pnm_header){.plain = kind <= 3,
                                  .bitmap = kind % 3 == 1,
                                  .channels = kind % 3 == 0 ? 3 : 1,
                                  .maximum = 1};
    return kind >= 1 && kind <= 6 && isspace(next_character(file)) &&
           read_number(file, &header->width) && read_number(file, &header->height) &&
           (header->bitmap || read_number(file, &header->maximum)) && header->width > 0 &&
           header->height > 0 && header->maximum > 0 && header->maximum <= MAX_SAMPLE;
}

bool pnm_read_plain_sample(FILE *file, const struct pnm_header *header, unsigned *sample)
{
    /* A bitmap needs no space between its samples. */
    if (header->bitmap)
        *sample = (unsigned)(next_visible(file) - '0');
    else if (!read_number(file, sample))
        return false;
    return *sample <= header->maximum;
}

uint64_t pnm_raw_row_size(const struct pnm_header *header)
{
    if (header->bitmap)
        return (header->width + 7) / 8;
    return (uint64_t)header->width * header->channels * (header->maximum > UINT8_MAX ? 2 : 1);
}

bool pnm_is_at_end(FILE *file)
{
    return ungetc(next_visible(file), file) == EOF;
}
