#include "filter/raw/code128.h"

enum code_set { SET_A, SET_B, SET_C };

enum {
    FNC3 = 96,
    FNC2 = 97,
    SHIFT = 98,
    TO_SET_A = 101, /* B and C are one and two less; in its own set, each is FNC4 */
    FNC1 = 102,
    START_A = 103,
    STOP = 106,
    CHECK_MODULUS = 103,
    BRACE = '{',
};

static const char patterns[][8] = {
    "212222", "222122", "222221", "121223", "121322", "131222", "122213", "122312",  "132212",
    "221213", "221312", "231212", "112232", "122132", "122231", "113222", "123122",  "123221",
    "223211", "221132", "221231", "213212", "223112", "312131", "311222", "321122",  "321221",
    "312212", "322112", "322211", "212123", "212321", "232121", "111323", "131123",  "131321",
    "112313", "132113", "132311", "211313", "231113", "231311", "112133", "112331",  "132131",
    "113123", "113321", "133121", "313121", "211331", "231131", "213113", "213311",  "213131",
    "311123", "311321", "331121", "312113", "312311", "332111", "314111", "221411",  "431111",
    "111224", "111422", "121124", "121421", "141122", "141221", "112214", "112412",  "122114",
    "122411", "142112", "142211", "241211", "221114", "413111", "241112", "134111",  "111242",
    "121142", "121241", "114212", "124112", "124211", "411212", "421112", "421211",  "212141",
    "214121", "412121", "111143", "111341", "131141", "114113", "114311", "411113",  "411311",
    "113141", "114131", "311141", "411131", "211412", "211214", "211232", "2331112",
};

struct reader {
    struct code128 *code;
    enum code_set set;
    bool shifted;
};

static void add_value(struct reader *reader, uint8_t value)
{
    g_byte_array_append(reader->code->values, &value, 1);
}

static void change_set(struct reader *reader, enum code_set set)
{
    if (reader->code->values->len == 0)
        add_value(reader, START_A + set);
    else if (set != reader->set)
        add_value(reader, TO_SET_A - set);
    reader->set = set;
}

static bool add_byte(struct reader *reader, uint8_t byte)
{
    enum code_set set = reader->shifted ? SET_B - reader->set : reader->set;

    reader->shifted = false;
    if (set == SET_C ? byte > 99 : set == SET_A ? byte >= '`' : byte < ' ' || byte > 0x7f)
        return false;
    if (set == SET_C)
        g_string_append_printf(reader->code->text, "%02u", byte);
    else
        g_string_append_c(reader->code->text, byte);
    add_value(reader, set == SET_C ? byte : byte < ' ' ? byte + 64 : byte - ' ');
    return true;
}

static bool add_function(struct reader *reader, uint8_t digit)
{
    const uint8_t values[] = {FNC1, FNC2, FNC3, TO_SET_A - reader->set};

    if (digit < '1' || digit > (reader->set == SET_C ? '1' : '4'))
        return false;
    add_value(reader, values[digit - '1']);
    reader->code->has_functions = true;
    return true;
}

static bool add_escape(struct reader *reader, uint8_t letter)
{
    if (letter >= 'A' && letter <= 'C') {
        change_set(reader, letter - 'A');
        return !reader->shifted;
    }
    if (letter == 'S' && reader->set != SET_C) {
        add_value(reader, SHIFT);
        reader->shifted = true;
        return true;
    }
    return letter == BRACE ? add_byte(reader, BRACE) : add_function(reader, letter);
}

static bool read_escaped(struct reader *reader, const uint8_t *data, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        bool escaped = data[i] == BRACE;

        i += escaped;
        if (i == size || !(escaped ? add_escape(reader, data[i]) : add_byte(reader, data[i])))
            return false;
    }
    return true;
}

/* Set C pays for itself from four digits on. */
static enum code_set best_set(const struct reader *reader, const uint8_t *data, size_t size)
{
    size_t digits = 0;

    while (digits < size && g_ascii_isdigit(data[digits]))
        digits++;
    if (reader->set == SET_C ? digits >= 2 : digits >= 4 && digits % 2 == 0)
        return SET_C;
    return *data < ' ' ? SET_A : SET_B;
}

static bool read_plain(struct reader *reader, const uint8_t *data, size_t size, bool is_gs1)
{
    for (size_t i = 0; i < size; i++) {
        change_set(reader, best_set(reader, data + i, size - i));
        if (is_gs1 && i == 0)
            add_function(reader, '1');
        if (is_gs1 && data[i] == BRACE && i + 1 < size) {
            if (!add_escape(reader, data[++i]))
                return false;
        } else if (reader->set == SET_C) {
            add_byte(reader, 10 * (data[i] - '0') + data[i + 1] - '0');
            i++;
        } else if (!add_byte(reader, data[i])) {
            return false;
        }
    }
    return true;
}

static bool read_gs1(struct reader *reader, const uint8_t *data, size_t size)
{
    g_autoptr(GByteArray) bare = g_byte_array_new();

    for (size_t i = 0; i < size; i++)
        if (data[i] != '(' && data[i] != ')' && data[i] != ' ')
            g_byte_array_append(bare, data + i, 1);
    return read_plain(reader, bare->data, bare->len, true);
}

bool code128_read(struct code128 *code, const uint8_t *data, size_t size, bool is_gs1)
{
    struct reader reader = {.code = code};
    bool names_set = size >= 2 && data[0] == BRACE && data[1] >= 'A' && data[1] <= 'C';
    bool valid;

    *code = (struct code128){.text = g_string_new(NULL), .values = g_byte_array_new()};
    if (names_set) {
        add_escape(&reader, data[1]);
        if (is_gs1 && !(size >= 4 && data[2] == BRACE && data[3] == '1'))
            add_function(&reader, '1');
        valid = read_escaped(&reader, data + 2, size - 2);
    } else {
        valid = is_gs1 ? read_gs1(&reader, data, size) : read_plain(&reader, data, size, false);
    }
    return valid && code->text->len > 0;
}

static void add_pattern(GByteArray *runs, unsigned value)
{
    for (const char *digit = patterns[value]; *digit; digit++)
        g_byte_array_append(runs, (const uint8_t[]){*digit - '0'}, 1);
}

void code128_runs(const struct code128 *code, GByteArray *runs)
{
    unsigned sum = 0;

    for (unsigned i = 0; i < code->values->len; i++) {
        add_pattern(runs, code->values->data[i]);
        sum += code->values->data[i] * MAX(i, 1);
    }
    add_pattern(runs, sum % CHECK_MODULUS);
    add_pattern(runs, STOP);
}

void code128_free(struct code128 *code)
{
    g_string_free(code->text, true);
    g_byte_array_unref(code->values);
}
