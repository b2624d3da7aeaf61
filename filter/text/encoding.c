#include "filter/text/encoding.h"

#include <glib.h>
#include <iconv.h>
#include <stdint.h>
#include <string.h>

#include "filter/text/guess.h"

/* Beginnings of names that iconv spells otherwise, without punctuation. The first that gives a
 * known name counts, so the last makes a code page of a bare number. */
static const char *const spellings[][2] = {
    {"UTF8SIG", "UTF-8"},      {"UTF8BOM", "UTF-8"}, {"ANSI", "CP1252"}, {"ANSI", "CP"},
    {"MACROMAN", "MACINTOSH"}, {"SHIFTJIS", "SJIS"}, {"WINDOWS", "CP"},  {"WIN", "CP"},
    {"LATIN", "LATIN-"},       {"DOS", "CP"},        {"OEM", "CP"},      {"PC", "CP"},
    {"8859", "ISO8859"},       {"", "CP"},
};

/* NULL if iconv lacks it. */
static const char *if_known(const char *name)
{
    iconv_t converter = iconv_open("WCHAR_T", name);

    if ((intptr_t)converter == -1)
        return NULL;
    iconv_close(converter);
    return g_intern_string(name);
}

const char *encoding_named(const char *spelling)
{
    g_autoptr(GString) bare = g_string_new(NULL);

    for (const char *next = spelling; *next; next++)
        if (g_ascii_isalnum(*next))
            g_string_append_c(bare, g_ascii_toupper(*next));
    if (bare->len == 0)
        return NULL;

    const char *name = if_known(spelling);

    if (!name)
        name = if_known(bare->str);
    for (size_t i = 0; !name && i < G_N_ELEMENTS(spellings); i++) {
        if (!g_str_has_prefix(bare->str, spellings[i][0]))
            continue;

        g_autofree char *respelt =
            g_strconcat(spellings[i][1], bare->str + strlen(spellings[i][0]), NULL);

        name = if_known(respelt);
    }
    return name;
}

size_t encoding_unit(const char *encoding)
{
    if (g_ascii_strncasecmp(encoding, "UTF", 3) != 0 &&
        g_ascii_strncasecmp(encoding, "UCS", 3) != 0)
        return g_ascii_strncasecmp(encoding, "UNICODE", strlen("UNICODE")) == 0 ? 2 : 1;

    const char *width = encoding + 3 + (encoding[3] == '-');

    return *width == '1' || *width == '2' ? 2 : *width == '3' || *width == '4' ? 4 : 1;
}

/* UTF-32LE comes before UTF-16LE, whose mark begins its own. */
static const struct mark {
    const char *encoding;
    const char *bytes;
    size_t size;
} marks[] = {
    {"UTF-8", "\xef\xbb\xbf", 3}, {"UTF-32LE", "\xff\xfe\0\0", 4}, {"UTF-32BE", "\0\0\xfe\xff", 4},
    {"UTF-16LE", "\xff\xfe", 2},  {"UTF-16BE", "\xfe\xff", 2},
};

static const char *marked_encoding(const char *data, size_t size)
{
    for (size_t i = 0; i < G_N_ELEMENTS(marks); i++)
        if (size >= marks[i].size && memcmp(data, marks[i].bytes, marks[i].size) == 0)
            return marks[i].encoding;
    return NULL;
}

/* Latin text has a zero in most high bytes. Other scripts have one in spaces, digits and line
 * ends at least. `high` is the high byte's place in a pair. */
static bool looks_like_utf16(const char *data, size_t size, size_t high)
{
    size_t pairs = size / 2;
    size_t high_zeros = 0;
    size_t low_zeros = 0;
    size_t line_feeds[2] = {0, 0}; /* as any byte, and as a whole pair */

    for (const char *pair = data; pair < data + 2 * pairs; pair += 2) {
        high_zeros += pair[high] == 0;
        low_zeros += pair[!high] == 0;
        line_feeds[0] += (pair[0] == '\n') + (pair[1] == '\n');
        line_feeds[1] += pair[high] == 0 && pair[!high] == '\n';
    }
    if (size % 2 || pairs < 2 || low_zeros * 4 > high_zeros)
        return false;
    return high_zeros * 2 > pairs || (high_zeros * 16 > pairs && line_feeds[1] * 2 > line_feeds[0]);
}

bool encoding_is_marked(const char *data, size_t size)
{
    return marked_encoding(data, size);
}

const char *encoding_declared(const char *data, size_t size, const char *requested)
{
    const char *marked = marked_encoding(data, size);

    if (marked || requested)
        return marked ? marked : requested;
    if (looks_like_utf16(data, size, 1))
        return "UTF-16LE";
    return looks_like_utf16(data, size, 0) ? "UTF-16BE" : NULL;
}

/* The characters outside ASCII that are valid UTF-8, and the bytes that are not. */
struct utf8_count {
    size_t sequences;
    size_t strays;
};

static struct utf8_count count_utf8(const char *text, size_t size)
{
    struct utf8_count count = {0};

    for (size_t i = 0; i < size; i++) {
        if ((signed char)text[i] >= 0)
            continue;

        gunichar character = g_utf8_get_char_validated(text + i, size - i);

        if (g_unichar_validate(character)) {
            count.sequences++;
            i += g_unichar_to_utf8(character, NULL) - 1;
        } else {
            count.strays++;
        }
    }
    return count;
}

const char *encoding_choose(const char *text, size_t size, const char *declared,
                            struct report *report)
{
    struct utf8_count utf8 = count_utf8(text, size);

    if (declared && (utf8.strays || !utf8.sequences || guess_is_words(text, size, declared)))
        return declared;
    if (utf8.strays == 0)
        return "UTF-8";

    /* CUPS gives a filter the job's language as its locale. */
    const char *locale = g_getenv("LANG");
    struct guess guess = guess_encoding(text, size, locale ? locale : "");

    /* A few damaged bytes do not make a UTF-8 file something else. */
    if (utf8.sequences > utf8.strays && !(guess.sure && guess_is_words(text, size, guess.encoding)))
        return "UTF-8";
    if (guess.sure)
        message("INFO", "The text is not UTF-8, and is read as %s", guess.encoding);
    else
        report_warning(report,
                       "The text's encoding is unclear, and is taken to be %s; "
                       "-o TextEncoding=NAME names another",
                       guess.encoding);
    return guess.encoding;
}
