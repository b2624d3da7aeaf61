#include "virtual/bars.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <sys/param.h>
#include <zint.h>

enum {
    VALUE_MODULES = 11,
    STOP_MODULES = 13,
    FNC3 = 96,
    FNC2 = 97,
    SHIFT = 98,
    CODE_C = 99,
    CODE_B = 100,
    CODE_A = 101,
    FNC1 = 102,
    CHECK_MODULUS = 103,
    START_A = 103,
    START_B = 104,
    START_C = 105,
    STOP = 106,
    FIRST_CONTROL_VALUE = 64, /* in set A */
};

bool bars_refuse(struct bars *bars, const char *problem)
{
    snprintf(bars->problem, sizeof bars->problem, "%s", problem);
    return false;
}

void bars_set_text(struct bars *bars, const uint8_t *data, size_t size)
{
    size = MIN(size, sizeof bars->text - 1);
    for (size_t i = 0; i < size; i++)
        bars->text[i] = data[i] >= ' ' && data[i] <= '~' ? (char)data[i] : '.';
    bars->text[size] = '\0';
}

bool bars_encode(struct bars *bars, struct zint_request request, const uint8_t *data, size_t size)
{
    struct zint_symbol *symbol = size ? ZBarcode_Create() : NULL;

    if (!symbol)
        return bars_refuse(bars, "there is none");
    symbol->symbology = request.symbology;
    symbol->option_1 = request.level - 1;
    symbol->option_2 = request.columns;
    symbol->option_3 = request.rows;
    if (request.symbology == BARCODE_DBAR_EXP)
        symbol->input_mode = GS1_MODE | GS1PARENS_MODE | GS1NOCHECK_MODE;

    bool encoded = ZBarcode_Encode(symbol, data, (int)size) < ZINT_ERROR;

    if (encoded) {
        bars->modules.width = symbol->width;
        bars->modules.rows = symbol->rows;
        for (int y = 0; y < symbol->rows; y++)
            for (int x = 0; x < symbol->width; x++)
                bitmap_mark(&bars->modules, x, y, symbol->encoded_data[y][x / 8] >> x % 8 & 1);
        bars_set_text(bars, symbol->text, strlen((const char *)symbol->text));
    } else {
        bars_refuse(bars, symbol->errtxt);
    }
    ZBarcode_Delete(symbol);
    return encoded;
}

/* libzint takes no symbol values, so each pattern is lifted from a code known to contain it: the
 * start codes from codes in each set, and any other value as the check of two characters. */
static void copy_pattern(struct bitmap *modules, size_t position, unsigned value)
{
    static const char *const starts[] = {"\t\t", "aa", "0000"};
    struct bars donor = {0};
    unsigned from = 0;

    if (value >= START_A && value != STOP) {
        const char *sample = starts[value - START_A];

        bars_encode(&donor, (struct zint_request){.symbology = BARCODE_CODE128},
                    (const uint8_t *)sample, strlen(sample));
    } else {
        unsigned sum = (value + 2 * CHECK_MODULUS - START_B) % CHECK_MODULUS;
        const uint8_t sample[] = {' ' + sum % 2, ' ' + sum / 2};

        bars_encode(&donor, (struct zint_request){.symbology = BARCODE_CODE128B}, sample,
                    sizeof sample);
        from = (value == STOP ? 4 : 3) * VALUE_MODULES;
    }
    for (unsigned x = 0; x < (value == STOP ? STOP_MODULES : VALUE_MODULES); x++)
        bitmap_mark(modules, position * VALUE_MODULES + x, 0,
                    bitmap_ink(&donor.modules, from + x, 0));
    bitmap_clear(&donor.modules);
}

static void spell_values(struct bars *bars, const uint8_t *values, size_t count)
{
    uint8_t text[MAX_BAR_TEXT];
    size_t size = 0;
    unsigned set = values[0];

    for (size_t i = 1; i < count && size + 2 <= sizeof text; i++) {
        unsigned value = values[i];
        bool shifted = set != START_C && values[i - 1] == SHIFT && i > 1;

        if (set == START_C && value < CODE_B) {
            text[size++] = '0' + value / 10;
            text[size++] = '0' + value % 10;
        } else if (value < FNC3) {
            bool control = (set == START_A) != shifted && value >= FIRST_CONTROL_VALUE;

            text[size++] = control ? value - FIRST_CONTROL_VALUE : value + ' ';
        } else if (value >= CODE_C && value <= CODE_A) {
            set = START_A + CODE_A - value;
        }
    }
    bars_set_text(bars, text, size);
}

bool bars_from_values(struct bars *bars, const uint8_t *values, size_t count)
{
    if (count < 2 || values[0] < START_A || values[0] > START_C)
        return bars_refuse(bars, "it must be a start code, 103 to 105, and at least one value");

    unsigned sum = values[0];

    for (size_t i = 1; i < count; i++) {
        if (values[i] > FNC1)
            return bars_refuse(bars, "a symbol value is over 102");
        sum += i * values[i];
    }
    bars->modules.width = (count + 1) * VALUE_MODULES + STOP_MODULES;
    bars->modules.rows = 1;
    for (size_t i = 0; i < count; i++)
        copy_pattern(&bars->modules, i, values[i]);
    copy_pattern(&bars->modules, count, sum % CHECK_MODULUS);
    copy_pattern(&bars->modules, count + 1, STOP);
    spell_values(bars, values, count);
    return true;
}

/* STOP, which no data may hold, stands for what the code set lacks. */
static uint8_t escape_value(uint8_t letter, uint8_t set)
{
    static const char letters[] = "ABC1S234{";
    enum { IN_EVERY_SET = 4 };
    const uint8_t values[] = {
        CODE_A, CODE_B, CODE_C, FNC1, SHIFT, FNC2, FNC3, set == 'A' ? CODE_A : CODE_B, '{' - ' ',
    };
    const char *found = memchr(letters, letter, set == 'C' ? IN_EVERY_SET : sizeof values);

    return found ? values[found - letters] : STOP;
}

static uint8_t character_value(uint8_t byte, uint8_t set)
{
    if (set == 'C')
        return byte < CODE_B ? byte : STOP;
    if (byte < ' ')
        return set == 'A' ? byte + FIRST_CONTROL_VALUE : STOP;
    return byte < (set == 'A' ? '`' : 0x80) ? byte - ' ' : STOP;
}

static bool is_set_letter(uint8_t byte)
{
    return byte >= 'A' && byte <= 'C';
}

bool bars_from_braces(struct bars *bars, const uint8_t *data, size_t size)
{
    uint8_t values[UINT8_MAX];
    size_t count = 0;

    if (size < 2 || size > sizeof values || data[0] != '{' || !is_set_letter(data[1]))
        return bars_refuse(bars, "it must start with {A, {B or {C");

    uint8_t set = data[1];

    values[count++] = START_A + set - 'A';
    for (size_t i = 2; i < size; i++) {
        bool shifted = set != 'C' && values[count - 1] == SHIFT;

        bars->accepted = i;
        if (data[i] != '{' || i + 1 == size) {
            values[count++] = character_value(data[i], shifted ? 'A' + 'B' - set : set);
        } else if (data[++i] != set) {
            values[count++] = escape_value(data[i], set);
            set = is_set_letter(data[i]) ? data[i] : set;
        }
        if (values[count - 1] == STOP)
            return bars_refuse(bars, "it holds a character that its code set lacks");
    }
    bars->accepted = size;
    return bars_from_values(bars, values, count);
}

bool bars_from_gs1(struct bars *bars, const uint8_t *data, size_t size)
{
    uint8_t values[2 * UINT8_MAX + 2] = {START_C, FNC1};
    size_t count = 2;
    bool in_pairs = true;

    for (size_t i = 0; i < MIN(size, UINT8_MAX); i++) {
        bool more = i + 1 < size;

        if (more && data[i] == '{' && data[i + 1] == '1') {
            values[count++] = FNC1;
            i++;
        } else if (in_pairs && more && isdigit(data[i]) && isdigit(data[i + 1])) {
            values[count++] = (data[i] - '0') * 10 + data[i + 1] - '0';
            i++;
        } else {
            if (in_pairs)
                values[count++] = CODE_B;
            in_pairs = false;
            values[count++] = character_value(data[i], 'B');
        }
    }
    return bars_from_values(bars, values, count);
}
