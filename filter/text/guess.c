#include "filter/text/guess.h"

#include <errno.h>
#include <iconv.h>
#include <math.h>
#include <stdint.h>
#include <string.h>
#include <uchardet.h>
#include <wchar.h>

#include "filter/text/currency.h"
#include "filter/text/language.h"

enum {
    SAMPLE_SIZE = 2048,
    MAX_WORD_SIZE = 64,
    UCHARDET_SIZE = 16384,
    MAX_CHARACTER_SIZE = 4,
    SHORT_TEXT = 7, /* characters outside ASCII */
    TABLE_RUN = 5,
    MAX_BOX_COLUMNS = 160,
    DOS_SIDE = 0xb3,
    DOS_DOUBLE_SIDE = 0xba,
};

/* What each piece of evidence is worth, in the bits of spelling.h. */
enum {
    COMMON_BITS = 16, /* the lead of Windows-1252 over the common encodings */
    RARE_BITS = 20,
    FLAW_BITS = 6, /* of that lead, lost if its reading is flawed */
    UCHARDET_BITS = 8,
    LOCALE_BITS = 12,
    BOX_SIDE_BITS = 12,
    MAX_BOX_SIDES = 4,
    SURE_BITS = 8, /* the least lead over a different reading */
    OUT_OF_REACH_BITS = UCHARDET_BITS + LOCALE_BITS + MAX_BOX_SIDES * BOX_SIDE_BITS + SURE_BITS,
};

/* Windows-1252 comes first. Of two that read a text alike, the earlier is named. */
static const struct candidate {
    const char *encoding;
    enum language_group group;
    unsigned handicap;
    const char *uchardet_name; /* NULL if uchardet does not know it, or knows it by that name */
    uint16_t everyday[2];      /* the first and last code of the common two-byte characters */
} candidates[] = {
/* clang-format off */
#define ONE_BYTE(encoding, group, handicap, name) {encoding, group, handicap, name, {0, 0}}
    ONE_BYTE("Windows-1252", GROUP_WESTERN, 0, "ISO-8859-1"),
    ONE_BYTE("CP437", GROUP_WESTERN, COMMON_BITS, NULL),
    ONE_BYTE("CP858", GROUP_WESTERN, COMMON_BITS, NULL),
    ONE_BYTE("CP860", GROUP_WESTERN, RARE_BITS, NULL),
    ONE_BYTE("CP865", GROUP_WESTERN, RARE_BITS, "IBM865"),
    ONE_BYTE("Windows-1250", GROUP_CENTRAL_EUROPEAN, COMMON_BITS, NULL),
    ONE_BYTE("ISO-8859-2", GROUP_CENTRAL_EUROPEAN, COMMON_BITS, NULL),
    ONE_BYTE("CP852", GROUP_CENTRAL_EUROPEAN, COMMON_BITS, "IBM852"),
    ONE_BYTE("Windows-1254", GROUP_TURKISH, COMMON_BITS, "ISO-8859-9"),
    ONE_BYTE("CP857", GROUP_TURKISH, COMMON_BITS, NULL),
    ONE_BYTE("Windows-1257", GROUP_BALTIC, COMMON_BITS, "ISO-8859-13"),
    ONE_BYTE("Windows-1251", GROUP_CYRILLIC, COMMON_BITS, NULL),
    ONE_BYTE("CP866", GROUP_CYRILLIC, COMMON_BITS, "IBM866"),
    ONE_BYTE("KOI8-R", GROUP_CYRILLIC, COMMON_BITS, NULL),
    ONE_BYTE("KOI8-U", GROUP_CYRILLIC, RARE_BITS, "KOI8-R"),
    ONE_BYTE("ISO-8859-5", GROUP_CYRILLIC, RARE_BITS, NULL),
    ONE_BYTE("Windows-1253", GROUP_GREEK, COMMON_BITS, "ISO-8859-7"),
    ONE_BYTE("ISO-8859-7", GROUP_GREEK, COMMON_BITS, "WINDOWS-1253"),
    ONE_BYTE("CP737", GROUP_GREEK, COMMON_BITS, NULL),
    ONE_BYTE("Windows-1255", GROUP_HEBREW, COMMON_BITS, "ISO-8859-8"),
    ONE_BYTE("CP862", GROUP_HEBREW, COMMON_BITS, NULL),
    ONE_BYTE("Windows-1256", GROUP_ARABIC, COMMON_BITS, NULL),
    ONE_BYTE("ISO-8859-6", GROUP_ARABIC, RARE_BITS, NULL),
    ONE_BYTE("CP874", GROUP_THAI, RARE_BITS, "TIS-620"),
    {"GBK", GROUP_SIMPLIFIED_CHINESE, COMMON_BITS, "GB18030", {0xb0a1, 0xd7f9}},
    {"Big5", GROUP_TRADITIONAL_CHINESE, COMMON_BITS, NULL, {0xa440, 0xc67e}},
    {"CP932", GROUP_JAPANESE, COMMON_BITS, "SHIFT_JIS", {0x889f, 0x9872}},
    {"EUC-JP", GROUP_JAPANESE, RARE_BITS, NULL, {0xb0a1, 0xcfd3}},
    {"CP949", GROUP_KOREAN, COMMON_BITS, "UHC", {0xb0a1, 0xc8fe}},
    /* clang-format on */
};

/* The sample as one candidate reads it. */
struct reading {
    struct character text[SAMPLE_SIZE];
    size_t count;
    unsigned outside_ascii;
    unsigned latin_letters; /* of those */
    unsigned signs;         /* likewise */
    unsigned hash;
};

struct score {
    double bits;
    bool odd;
    bool has_locale;
    bool is_few_latin_letters;
    unsigned hash; /* of the reading */
};

/* The second byte of a two-byte character is at least '@'. */
static bool is_word_byte(char byte)
{
    return (uint8_t)byte >= '@';
}

/* Consecutive bytes, as on a test page, are an alphabet in any encoding. */
static bool is_table(const char *word, size_t size)
{
    for (size_t i = 1, run = 1; i < size; i++) {
        run = (signed char)word[i] < 0 && word[i] == word[i - 1] + 1 ? run + 1 : 1;
        if (run == TABLE_RUN)
            return true;
    }
    return false;
}

/* Each word that has a byte outside ASCII, with a 0 at a side that touches a digit. Words count
 * once, or a sign on every line would outweigh all other evidence; so do long rules. */
static GString *sample_of(const char *text, size_t size)
{
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    GString *sample = g_string_new(NULL);

    for (size_t start = 0, end; start < size; start = end + 1) {
        bool is_ascii = true;

        for (end = start; end < size && is_word_byte(text[end]); end++)
            is_ascii &= (signed char)text[end] > 0;
        if (is_ascii || is_table(text + start, end - start))
            continue;

        char *word =
            g_strdup_printf("%s%.*s%s ", start && g_ascii_isdigit(text[start - 1]) ? "0" : "",
                            (int)MIN(end - start, MAX_WORD_SIZE), text + start,
                            end < size && g_ascii_isdigit(text[end]) ? "0" : "");

        if (!g_hash_table_add(seen, word))
            continue;
        if (sample->len + strlen(word) > SAMPLE_SIZE)
            break;
        g_string_append(sample, word);
    }
    return sample;
}

/* Returns the bytes taken. */
static size_t read_character(iconv_t converter, const char *bytes, size_t size, gunichar *character)
{
    *character = (uint8_t)*bytes < 0x80 ? *bytes : 0;
    for (size_t length = 1; !*character && length <= MIN(size, MAX_CHARACTER_SIZE); length++) {
        wchar_t decoded[2] = {0};
        char *from = (char *)bytes;
        char *to = (char *)decoded;
        size_t from_size = length;
        size_t to_size = sizeof decoded;

        if (iconv(converter, &from, &from_size, &to, &to_size) != (size_t)-1) {
            /* Some converters hold a letter back, in case an accent follows. */
            iconv(converter, NULL, NULL, &to, &to_size);
            *character = decoded[0];
            return length;
        }
        if (errno != EINVAL)
            break;
    }
    return 1;
}

/* Where the common range has second bytes above ASCII, the others are later additions. */
static bool is_everyday(const struct candidate *candidate, const uint8_t *pair)
{
    unsigned code = pair[0] << 8 | pair[1];

    return code >= candidate->everyday[0] && code <= candidate->everyday[1] &&
           (pair[1] >= 0xa1 || (uint8_t)candidate->everyday[0] != 0xa1);
}

/* Or one of the two signs that stand among them on any receipt. */
static bool is_latin_letter(gunichar character)
{
    return (character >= L'À' && character <= L'ÿ' && g_unichar_isalpha(character)) ||
           character == L'€' || character == L'£';
}

/* False if iconv lacks the encoding. */
static bool read_sample(struct reading *reading, const struct candidate *candidate,
                        const GString *sample)
{
    iconv_t converter = iconv_open("WCHAR_T", candidate->encoding);

    if ((intptr_t)converter == -1)
        return false;
    reading->count = reading->outside_ascii = reading->latin_letters = reading->signs =
        reading->hash = 0;
    for (size_t at = 0, length; at < sample->len; at += length) {
        struct character *character = &reading->text[reading->count++];

        length = read_character(converter, sample->str + at, sample->len - at, &character->value);
        character->kind = character_kind_of(character->value);
        reading->signs += character->kind >= KIND_SYMBOL;
        character->everyday = length == 2 && is_everyday(candidate, (uint8_t *)sample->str + at);
        reading->outside_ascii += (uint8_t)sample->str[at] >= 0x80;
        reading->latin_letters += is_latin_letter(character->value);
        reading->hash = reading->hash * 31 + character->value;
    }
    iconv_close(converter);
    return true;
}

/* Bytes that DOS draws as a box's side, each after a space and below another. */
static unsigned count_box_sides(const char *text, size_t size)
{
    size_t last_line[MAX_BOX_COLUMNS] = {0};
    unsigned sides = 0;

    for (size_t i = 0, line = 2, column = 0; i < size && sides < MAX_BOX_SIDES; i++, column++) {
        uint8_t byte = text[i];

        if (byte == '\n') {
            line++;
            column = SIZE_MAX;
        } else if ((byte == DOS_SIDE || byte == DOS_DOUBLE_SIDE) && column < MAX_BOX_COLUMNS &&
                   (column == 0 || text[i - 1] == ' ') &&
                   (i + 1 == size || g_ascii_isspace(text[i + 1]))) {
            sides += last_line[column] == line - 1;
            last_line[column] = line;
        }
    }
    return sides;
}

static bool has_box_side(const struct reading *reading)
{
    for (size_t i = 0; i < reading->count; i++)
        if (reading->text[i].value == L'│' || reading->text[i].value == L'║')
            return true;
    return false;
}

/* The caller frees it. */
static char *ask_uchardet(const char *text, size_t size)
{
    uchardet_t detector = uchardet_new();

    uchardet_handle_data(detector, text, MIN(size, UCHARDET_SIZE));
    uchardet_data_end(detector);

    char *name = g_strdup(uchardet_get_charset(detector));

    uchardet_delete(detector);
    return name;
}

static bool is_named(const struct candidate *candidate, const char *name)
{
    return g_ascii_strcasecmp(name, candidate->encoding) == 0 ||
           g_strcmp0(name, candidate->uchardet_name) == 0;
}

/* A Western locale says nothing, since it is what an unconfigured program has. A reading
 * that costs more than `limit` is not scored. */
static struct score score_of(const struct reading *reading, const struct candidate *candidate,
                             const char *locale, double limit)
{
    struct cost spelling =
        spelling_cost(reading->text, reading->count, candidate->group < GROUP_CYRILLIC, limit);
    struct score score = {INFINITY, .hash = reading->hash};

    if (spelling.bits > limit)
        return score;
    for (const struct language *language = languages; language->locales; language++) {
        if (language->group != candidate->group)
            continue;

        struct cost cost = spelling;

        language_add_cost(&cost, language, reading->text, reading->count);
        if (language->group != GROUP_WESTERN && language_has_locale(language, locale)) {
            cost.bits -= LOCALE_BITS;
            score.has_locale = true;
        }
        if (candidate == candidates && cost.oddities > 0)
            cost.bits += FLAW_BITS;
        if (cost.bits < score.bits) {
            score.bits = cost.bits;
            score.odd = cost.oddities > 1 && cost.oddities * 2 > reading->outside_ascii;
        }
    }
    score.bits += candidate->handicap;
    score.is_few_latin_letters =
        reading->outside_ascii <= SHORT_TEXT && reading->latin_letters == reading->outside_ascii;
    return score;
}

static struct guess best_of(const struct score *scores)
{
    size_t best = 0;

    for (size_t i = 1; i < G_N_ELEMENTS(candidates); i++)
        if (scores[i].bits < scores[best].bits)
            best = i;

    /* A word such as "àéîõü" stays Windows-1252, however well it reads in another alphabet. */
    if (scores[0].is_few_latin_letters && candidates[best].group >= GROUP_CYRILLIC &&
        !scores[best].has_locale)
        return (struct guess){candidates[0].encoding, false};

    struct guess guess = {candidates[best].encoding, !scores[best].odd};
    unsigned least_lead = best == 0 ? SURE_BITS + SURE_BITS / 2 : SURE_BITS;

    for (size_t i = G_N_ELEMENTS(candidates); i-- > 0;)
        if (scores[i].hash == scores[best].hash)
            guess.encoding = candidates[i].encoding;
        else if (scores[i].bits < scores[best].bits + least_lead)
            guess.sure = false;
    return guess;
}

struct guess guess_encoding(const char *text, size_t size, const char *locale)
{
    g_autoptr(GString) sample = sample_of(text, size);
    g_autofree char *verdict = ask_uchardet(text, size);
    struct reading reading;
    unsigned box_sides = count_box_sides(text, size);
    struct score scores[G_N_ELEMENTS(candidates)];
    double least = INFINITY;

    for (size_t i = 0; i < G_N_ELEMENTS(candidates); i++) {
        scores[i] = (struct score){.bits = INFINITY};
        if (!read_sample(&reading, &candidates[i], sample))
            continue;
        scores[i] = score_of(&reading, &candidates[i], locale, least + OUT_OF_REACH_BITS);
        scores[i].bits -= is_named(&candidates[i], verdict) ? UCHARDET_BITS : 0;
        scores[i].bits -= has_box_side(&reading) ? box_sides * BOX_SIDE_BITS : 0;
        least = fmin(least, scores[i].bits);
    }

    struct guess guess = best_of(scores);
    enum currency_place place =
        guess.encoding == candidates[0].encoding ? currency_find(text, size) : CURRENCY_NOWHERE;

    if (place == CURRENCY_AFTER_AMOUNT)
        guess.encoding = "ISO-8859-15";
    guess.sure &= place == CURRENCY_NOWHERE;
    return guess;
}

bool guess_is_words(const char *text, size_t size, const char *encoding)
{
    g_autoptr(GString) sample = sample_of(text, size);
    struct reading reading;

    if (!read_sample(&reading, &(struct candidate){.encoding = encoding}, sample) || reading.signs)
        return false;

    struct cost spelling = spelling_cost(reading.text, reading.count, false, INFINITY);

    for (const struct language *language = languages; language->locales; language++) {
        struct cost cost = spelling;

        if (language->group < GROUP_CYRILLIC)
            continue;
        language_add_cost(&cost, language, reading.text, reading.count);
        if (cost.oddities == 0)
            return true;
    }
    return false;
}

void guess_keep_converters(void)
{
    static iconv_t converters[G_N_ELEMENTS(candidates)];

    for (size_t i = 0; i < G_N_ELEMENTS(candidates); i++)
        if (!converters[i])
            converters[i] = iconv_open("WCHAR_T", candidates[i].encoding);
}
