#include "filter/markup/syntax.h"

#include <string.h>

static bool is_blank(char character)
{
    return character == ' ' || character == '\t';
}

char *syntax_trim(char *text)
{
    while (is_blank(*text))
        text++;
    for (size_t size = strlen(text); size > 0 && is_blank(text[size - 1]);)
        text[--size] = '\0';
    return text;
}

char *syntax_find(const char *text, const char *characters)
{
    for (; *text && !strchr(characters, *text); text++)
        if (text[0] == '\\' && text[1])
            text++;
    return (char *)text;
}

/* Text is drawn to the bar that it touches. A side with no bar acts as the other's opposite. */
static enum escpos_alignment alignment_of(const char *text, bool bar_before, bool bar_after)
{
    bool space_before = is_blank(*text);
    bool space_after = *text && is_blank(text[strlen(text) - 1]);

    if (bar_after && !bar_before)
        space_before = !space_after;
    if (bar_before && !bar_after)
        space_after = !space_before;
    if (space_before == space_after)
        return ESCPOS_CENTER;
    return space_before ? ESCPOS_RIGHT : ESCPOS_LEFT;
}

void syntax_split_columns(char *line, struct columns *columns)
{
    char *text = syntax_trim(line);
    bool bar_before = *text == '|';

    text += bar_before;
    columns->count = 0;
    do {
        char *end = syntax_find(text, "|");
        bool bar_after = *end == '|';

        *end = '\0';

        struct column *column = &columns->at[columns->count++];

        column->alignment = alignment_of(text, bar_before, bar_after);
        column->text = syntax_trim(text);
        text = end + bar_after;
        bar_before = true;
    } while (*text && columns->count < G_N_ELEMENTS(columns->at));
}

static int read_hexadecimal(const char **text)
{
    int value = 0;

    for (int i = 0; i < 2; i++) {
        int digit = g_ascii_xdigit_value(**text);

        value = digit < 0 || value < 0 ? -1 : value * 16 + digit;
        if (**text)
            *text = g_utf8_next_char(*text);
    }
    return value;
}

int syntax_read_escape(const char **text, const char *literals)
{
    char letter = *++*text;

    if (!letter)
        return -1;
    *text = g_utf8_next_char(*text);
    if (letter == 'x')
        return read_hexadecimal(text);
    if (letter == 'n')
        return '\n';
    return strchr(literals, letter) ? letter : -1;
}

GString *syntax_unescape_value(const char *text)
{
    GString *value = g_string_new(NULL);

    while (*text) {
        if (*text != '\\') {
            g_string_append_c(value, *text++);
            continue;
        }

        int character = syntax_read_escape(&text, "\\|{};");

        if (character >= 0)
            g_string_append_unichar(value, character);
    }
    return value;
}

GString *syntax_value_as_text(const char *text)
{
    g_autoptr(GString) value = syntax_unescape_value(text);
    GString *escaped = g_string_new(NULL);

    for (const char *next = value->str; next < value->str + value->len; next++)
        if (g_ascii_iscntrl(*next) || g_ascii_ispunct(*next))
            g_string_append_printf(escaped, "\\x%02x", *next);
        else
            g_string_append_c(escaped, *next);
    return escaped;
}
