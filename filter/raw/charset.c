#include "filter/raw/charset.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>

#include "cupsjob/message.h"
#include "escpos/codepage.h"
#include "escpos/epson_pages.h"

enum { MAX_SEQUENCE = 4, DELETE = 0x7f, FIRST_AFTER_CONTROLS = 0xa0, TURKISH_PAGE = 13 };

static const uint8_t cp858_euro = 0xd5;

struct charset {
    const struct escpos_model *model;
    const char *default_encoding; /* NULL for Auto */
    bool default_is_multibyte;
    GHashTable *converters;      /* by name; NULL for one that iconv lacks */
    uint8_t carry[MAX_SEQUENCE]; /* the start of a character that a long run ended in */
    size_t carried;
    bool not_jis; /* Kanji mode has had bytes of the upper half, which JIS lacks */
};

static void close_converter(void *converter)
{
    if (converter)
        iconv_close(converter);
}

static iconv_t converter_for(struct charset *charset, const char *encoding)
{
    void *converter;

    if (!g_hash_table_lookup_extended(charset->converters, encoding, NULL, &converter)) {
        converter = iconv_open("WCHAR_T", encoding);
        converter = (intptr_t)converter == -1 ? NULL : converter;
        g_hash_table_insert(charset->converters, g_strdup(encoding), converter);
    }
    return converter;
}

/* The length of the character that `bytes` begin with; 0 if they stop inside it. */
static size_t convert(struct charset *charset, const char *encoding, const uint8_t *bytes,
                      size_t size, gunichar *character)
{
    iconv_t converter = encoding ? converter_for(charset, encoding) : NULL;

    *character = NO_CHARACTER;
    for (size_t length = 1; converter && length <= MAX_SEQUENCE; length++) {
        wchar_t wide[MAX_SEQUENCE] = {NO_CHARACTER};
        char *from = (char *)bytes, *to = (char *)wide;
        size_t from_size = length, to_size = sizeof wide;

        if (length > size)
            return 0;

        int error = iconv(converter, &from, &from_size, &to, &to_size) == (size_t)-1 ? errno : 0;

        /* Some pages hold a letter back, in case an accent follows. */
        iconv(converter, NULL, NULL, &to, &to_size);
        if (error == 0 && wide[0] >= ' ' && (wide[0] < DELETE || wide[0] >= FIRST_AFTER_CONTROLS))
            *character = wide[0];
        if (error != EINVAL)
            return error ? 1 : length;
    }
    return 1;
}

static bool is_multibyte(struct charset *charset, const char *encoding)
{
    gunichar character;

    return convert(charset, encoding, (const uint8_t[]){0xe3}, 1, &character) == 0;
}

struct charset *charset_new(const struct job *job)
{
    struct charset *charset = g_new0(struct charset, 1);
    const char *name = job_option(job, "RawCodePage");
    gunichar letter;

    charset->model = job->settings.model;
    charset->converters = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, close_converter);
    if (!name || !*name || g_ascii_strcasecmp(name, "Auto") == 0)
        return charset;
    charset->default_encoding = name;
    charset->default_is_multibyte = is_multibyte(charset, name);
    if (convert(charset, name, (const uint8_t *)"A", 1, &letter) == 1 && letter == 'A')
        return charset;
    message_error("Unknown value RawCodePage=%.40s; iconv -l lists the names", name);
    charset_free(charset);
    return NULL;
}

void charset_free(struct charset *charset)
{
    if (charset)
        g_hash_table_unref(charset->converters);
    g_free(charset);
}

static const char *native_encoding(const struct charset *charset, unsigned number)
{
    for (const struct escpos_code_page *page = charset->model->code_pages; page->encoding; page++)
        if (page->number == number)
            return page->encoding;
    return NULL;
}

bool charset_knows_page(const struct charset *charset, unsigned number)
{
    return epson_page_numbered(number) || native_encoding(charset, number);
}

gunichar charset_native_character(struct charset *charset, unsigned number, uint8_t byte)
{
    gunichar character = byte;

    if (byte >= ESCPOS_UPPER_HALF)
        convert(charset, native_encoding(charset, number), &byte, 1, &character);
    return character;
}

/* Which language a two-byte printer speaks is fixed at the factory, so the job does not say. */
static const char *encoding_of(const struct charset *charset, const struct charset_modes *modes)
{
    const struct epson_page *page = epson_page_numbered(modes->page);

    if (modes->utf8)
        return "UTF-8";
    if (modes->shift_jis)
        return "CP932";
    if (modes->kanji && charset->default_is_multibyte)
        return charset->default_encoding;
    if (modes->kanji)
        return modes->national_set == EPSON_SET_KOREA   ? "CP949"
               : modes->national_set == EPSON_SET_JAPAN ? "CP932"
                                                        : "GB18030";
    if (!modes->has_page && charset->default_encoding)
        return charset->default_encoding;
    return page ? page->encoding : native_encoding(charset, modes->page);
}

/* Tills that set no page mostly mean CP858, which differs little from CP437 in the letters that
 * they use. Others mean the model's own page, or CP874, by its number. */
static bool may_be_euro(struct charset *charset, const struct charset_modes *modes, uint8_t byte)
{
    enum { TPG_THAI_PAGE = 11, WINDOWS_EURO = 0x80 };

    if (!modes->has_page)
        return !charset->default_encoding && byte == cp858_euro;
    return (modes->page == TPG_THAI_PAGE && byte == WINDOWS_EURO) ||
           charset_native_character(charset, modes->page, byte) == EURO_SIGN;
}

/* Returns the character's length; 0 if the bytes stop inside it. */
static size_t decode_upper(struct charset *charset, const struct charset_modes *modes,
                           const uint8_t *bytes, size_t size, struct decoded *decoded)
{
    const struct epson_page *page = epson_page_numbered(modes->page);
    const char *encoding = encoding_of(charset, modes);
    size_t length = convert(charset, encoding, bytes, size, &decoded->character);

    if (!encoding && page && page->table)
        decoded->character = page->table[bytes[0] - ESCPOS_UPPER_HALF];
    /* IBM added the euro to this page, and iconv has the older form. */
    if (length == 1 && modes->page == TURKISH_PAGE && bytes[0] == cp858_euro)
        decoded->character = EURO_SIGN;
    for (size_t i = 1; i < length; i++)
        decoded->code = decoded->code << 8 | bytes[i];
    decoded->unicode = length > 1 && g_ascii_strncasecmp(encoding, "UTF", 3) == 0;
    decoded->kanji = length > 1 && !decoded->unicode;
    decoded->may_be_euro = length == 1 && may_be_euro(charset, modes, bytes[0]);
    charset->not_jis |= modes->kanji && !modes->shift_jis;
    return length;
}

static bool reads_as_ascii(const struct epson_command *text)
{
    g_autofree char *run = g_strndup((const char *)text->data, text->data_size);

    return g_regex_match_simple("^(?:[A-Za-z][a-z]+[.:!]?|[A-Z]{2,}[.:!]?|[-+$#x(]?[-0-9.,:/%)]+|"
                                "(.)\\1+)$",
                                run, G_REGEX_RAW, 0);
}

/* JIS spells Kanji with pairs of ASCII bytes, which Chinese and Korean printers print as they are.
 * So a plain word or number is JIS only in a job that has said it is Japanese. */
static bool may_be_jis(const struct charset *charset, const struct charset_modes *modes,
                       const struct epson_command *text)
{
    return modes->kanji && !modes->shift_jis && !modes->utf8 && !charset->not_jis &&
           !charset->default_is_multibyte && modes->national_set != EPSON_SET_KOREA &&
           (modes->national_set == EPSON_SET_JAPAN || !reads_as_ascii(text));
}

/* 0 unless the whole run is valid JIS. */
static size_t decode_jis(struct charset *charset, const struct epson_command *text,
                         struct decoded *decoded)
{
    if (text->data_size % 2)
        return 0;
    for (size_t i = 0; i < text->data_size / 2; i++) {
        const uint8_t *pair = text->data + 2 * i;
        const uint8_t euc[] = {pair[0] ^ ESCPOS_UPPER_HALF, pair[1] ^ ESCPOS_UPPER_HALF};
        bool is_users = pair[0] == 'w' && pair[1] < DELETE; /* the row that FS 2 defines */

        decoded[i] = (struct decoded){.code = pair[0] << 8 | pair[1], .kanji = true};
        if (convert(charset, "EUC-JP", euc, 2, &decoded[i].character) != 2 && !is_users)
            return 0;
    }
    return text->data_size / 2;
}

static size_t decode_bytes(struct charset *charset, const struct charset_modes *modes,
                           const uint8_t *bytes, size_t size, bool continues,
                           struct decoded *decoded)
{
    size_t count = 0;

    for (size_t i = 0, length; i < size; i += MAX(length, 1), count++) {
        decoded[count] = (struct decoded){.character = ' ', .code = bytes[i]};
        length = 1;
        if (bytes[i] < DELETE)
            decoded[count].character = epson_national_character(modes->national_set, bytes[i]);
        else if (bytes[i] > DELETE)
            length = decode_upper(charset, modes, bytes + i, size - i, &decoded[count]);
        if (length == 0 && continues) {
            charset->carried = size - i;
            memcpy(charset->carry, bytes + i, charset->carried);
            break;
        }
    }
    return count;
}

/* Text in a code page is hardly ever valid UTF-8, but two pieces of a box can be. */
static bool is_unmarked_utf8(const struct charset *charset, const struct charset_modes *modes,
                             const uint8_t *bytes, size_t size)
{
    enum { FIRST_BOX = 0xb0, LAST_BOX = 0xdf };
    const char *end;
    bool has_upper = false, is_box = true;

    if (modes->has_page || modes->kanji || modes->shift_jis || charset->default_encoding)
        return false;
    for (size_t i = 0; i < size; i++) {
        has_upper |= bytes[i] >= ESCPOS_UPPER_HALF;
        is_box &= bytes[i] == ' ' || (bytes[i] >= FIRST_BOX && bytes[i] <= LAST_BOX);
    }
    /* A run of the greatest length may end inside a character. */
    return has_upper && !is_box &&
           (g_utf8_validate((const char *)bytes, size, &end) ||
            (size >= EPSON_MAX_TEXT_RUN && (const uint8_t *)end + MAX_SEQUENCE > bytes + size));
}

size_t charset_decode(struct charset *charset, const struct charset_modes *modes,
                      const struct epson_command *text, struct decoded *decoded)
{
    size_t count = may_be_jis(charset, modes, text) ? decode_jis(charset, text, decoded) : 0;
    size_t size = charset->carried + text->data_size;
    uint8_t bytes[CHARSET_MAX_DECODED];

    memcpy(bytes, charset->carry, charset->carried);
    memcpy(bytes + charset->carried, text->data, text->data_size);
    charset->carried = 0;
    if (count > 0)
        return count;

    struct charset_modes meant = *modes;

    meant.utf8 |= is_unmarked_utf8(charset, modes, bytes, size);
    return decode_bytes(charset, &meant, bytes, size, text->data_size == EPSON_MAX_TEXT_RUN,
                        decoded);
}

static gunichar at(const gunichar *line, size_t count, size_t index)
{
    return index < count ? line[index] : ' ';
}

/* True if the digits that run from `index` by `step` lead to a decimal sign and more digits. */
static bool has_amount(const gunichar *line, size_t count, size_t index, int step)
{
    index += at(line, count, index) == ' ' ? step : 0;
    if (!g_unichar_isdigit(at(line, count, index)))
        return false;
    while (g_unichar_isdigit(at(line, count, index)))
        index += step;
    return (at(line, count, index) == ',' || at(line, count, index) == '.') &&
           g_unichar_isdigit(at(line, count, index + step));
}

bool is_beside_amount(const gunichar *line, size_t count, size_t index)
{
    return !g_unichar_isalpha(at(line, count, index - 1)) &&
           !g_unichar_isalpha(at(line, count, index + 1)) &&
           (has_amount(line, count, index - 1, -1) || has_amount(line, count, index + 1, 1));
}
