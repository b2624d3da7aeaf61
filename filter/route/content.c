#include "filter/route/content.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>
#include <strings.h>

#include "escpos/epson_parse.h"
#include "escpos/stream.h"
#include "image/picture_signature.h"

enum { OPENING_SIZE = 1024 };

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* A damaged file of these types is better refused by its own filter than printed as text. */
static const struct {
    const char *type;
    enum content content;
} sure_types[] = {
    {"application/pdf", CONTENT_DOCUMENT},
    {"application/vnd.adobe-reader-postscript", CONTENT_DOCUMENT},
    {"application/vnd.cups-pdf-banner", CONTENT_BANNER},
    {"image/gif", CONTENT_PICTURE},
    {"image/jpeg", CONTENT_PICTURE},
    {"image/png", CONTENT_PICTURE},
    {"image/tiff", CONTENT_PICTURE},
};

static bool begins(const char *text, const char *start)
{
    return strncasecmp(text, start, strlen(start)) == 0;
}

/* The first ASCII characters but for leading space: the same in UTF-8, UTF-16 and UTF-32. */
static void read_opening(char opening[OPENING_SIZE], const uint8_t *data, size_t size)
{
    size_t length = 0;

    for (size_t i = 0; i < size && i < OPENING_SIZE - 1; i++)
        if (data[i] && isascii(data[i]) && (length || !isspace(data[i])))
            opening[length++] = (char)data[i];
    opening[length] = '\0';
}

/* CUPS takes all that begins with "%!" for PostScript. */
static bool is_postscript(const char *type, const char *opening, const uint8_t *data, size_t size)
{
    if (strcmp(type, "application/postscript") != 0)
        return begins(opening, "%!PS");
    return !begins(opening, "%!") || begins(opening, "%!PS") || !opening[2] ||
           strchr("\r\n", opening[2]) || memmem(data, size, "showpage", strlen("showpage"));
}

/* CUPS takes all that begins with "<!DOCTYPE" for HTML, and only the end of a name marks a
 * fragment. */
static bool is_html(const char *type, const char *opening)
{
    if (*opening != '<')
        return false;
    if (strcasestr(opening, "<html") || strcasestr(opening, "<!doctype html"))
        return true;
    return strcmp(type, "text/html") == 0 && !begins(opening, "<!doctype") &&
           !begins(opening, "<?xml");
}

static bool is_epson_command(const uint8_t *data, size_t size)
{
    struct epson_command command;

    epson_parse(data, size, &command);
    return command.name && command.id != EPSON_UNKNOWN && command.length > 1 &&
           command.id != EPSON_TEXT;
}

static bool is_native_command(const uint8_t *data, size_t size)
{
    const struct escpos_model *model;
    struct escpos_command command;

    for (size_t i = 0; (model = escpos_model_at(i)); i++)
        if (escpos_parse(model, &model->heads[0], data, size, &command) != ESCPOS_UNKNOWN &&
            command.name && command.code_length > 1)
            return true;
    return false;
}

/* Line ends and other single controls say nothing either way, so they are stepped over. */
static bool begins_with_command(const uint8_t *data, size_t size)
{
    for (size_t i = 0; i < size && i < OPENING_SIZE && data[i] < ' '; i++)
        if (is_epson_command(data + i, size - i) || is_native_command(data + i, size - i))
            return true;
    return false;
}

enum content content_of(const char *type, const uint8_t *data, size_t size)
{
    char opening[OPENING_SIZE];

    for (size_t i = 0; i < COUNT(sure_types); i++)
        if (strcmp(type, sure_types[i].type) == 0)
            return sure_types[i].content;
    read_opening(opening, data, size);
    if (begins(opening, "%PDF-") || is_postscript(type, opening, data, size))
        return CONTENT_DOCUMENT;
    if (picture_has_signature(data, size))
        return CONTENT_PICTURE;
    if (begins_with_command(data, size))
        return CONTENT_RAW;
    if (begins(opening, "#CUPS-COMMAND"))
        return CONTENT_COMMAND_FILE;
    return is_html(type, opening) ? CONTENT_HTML : CONTENT_TEXT;
}
