#include "virtual/retail_codes.h"

#include <glib.h>
#include <string.h>

enum { UPC_DIGITS = 11, SHORT_DIGITS = 6, DIGIT_MODULES = 7, MAX_DIGITS = 13, MAX_PATTERN = 96 };

/* For each of UPC-A's eleven digits: 0 if it must be zero, or its place in the short form. */
static const struct {
    char places[UPC_DIGITS + 1];
    char last; /* the highest last digit of the short form that says so */
} short_forms[] = {
    {"12370000456", '2'}, {"12340000056", '3'}, {"12345000006", '4'}, {"12345600007", '9'}};

enum { SHORT_FORM_COUNT = sizeof short_forms / sizeof *short_forms };

size_t lengthen_upc(const uint8_t *digits, size_t size, uint8_t number[12])
{
    uint8_t short_form[8] = {'0'};
    size_t form = 0;

    memcpy(short_form + (size == SHORT_DIGITS), digits, size);
    while (form + 1 < SHORT_FORM_COUNT && short_form[SHORT_DIGITS] > short_forms[form].last)
        form++;
    for (size_t i = 0; i < UPC_DIGITS; i++) {
        char place = short_forms[form].places[i];

        number[i] = place == '0' ? '0' : short_form[place - '1'];
    }
    number[UPC_DIGITS] = short_form[7];
    return UPC_DIGITS + (size == sizeof short_form);
}

/* Replaces twelve digits by the short form's eight. False if they have none. */
static bool shorten_upc(uint8_t *number)
{
    for (size_t form = 0; form < SHORT_FORM_COUNT && number[0] <= '1'; form++) {
        uint8_t short_form[8] = {[SHORT_DIGITS] = short_forms[form].last, number[UPC_DIGITS]};
        uint8_t again[UPC_DIGITS + 1];

        for (size_t i = 0; i < UPC_DIGITS; i++)
            if (short_forms[form].places[i] != '0')
                short_form[short_forms[form].places[i] - '1'] = number[i];
        lengthen_upc(short_form, sizeof short_form, again);
        if (memcmp(again, number, sizeof again) == 0) {
            memcpy(number, short_form, sizeof short_form);
            return true;
        }
    }
    return false;
}

static uint8_t check_digit(const uint8_t *digits, size_t count)
{
    unsigned sum = 0;

    for (size_t i = 0; i < count; i++)
        sum += (digits[i] - '0') * ((count - i) % 2 ? 3 : 1);
    return '0' + (10 - sum % 10) % 10;
}

/* `sets` has a letter for each digit: L, its inverse R, or G, which is R backwards. */
static void spell_digits(char *pattern, const uint8_t *digits, const char *sets)
{
    static const char *const left[] = {"0001101", "0011001", "0010011", "0111101", "0100011",
                                       "0110001", "0101111", "0111011", "0110111", "0001011"};

    for (pattern += strlen(pattern); *sets; sets++, digits++)
        for (size_t i = 0; i < DIGIT_MODULES; i++)
            *pattern++ = (char)(left[*digits - '0'][*sets == 'G' ? DIGIT_MODULES - 1 - i : i] ^
                                (*sets != 'L'));
}

static void spell_short(char *pattern, const uint8_t *number)
{
    static const char *const by_check_digit[] = {"GGGLLL", "GGLGLL", "GGLLGL", "GGLLLG", "GLGGLL",
                                                 "GLLGGL", "GLLLGG", "GLGLGL", "GLGLLG", "GLLGLG"};
    char sets[SHORT_DIGITS + 1] = "";

    for (size_t i = 0; i < SHORT_DIGITS; i++)
        sets[i] = (by_check_digit[number[7] - '0'][i] == 'G') == (number[0] == '0') ? 'G' : 'L';
    spell_digits(pattern, number + 1, sets);
    g_strlcat(pattern, "010101", MAX_PATTERN);
}

static void spell_halves(char *pattern, const uint8_t *number, size_t size)
{
    static const char *const by_first_digit[] = {"LLLLLL", "LLGLGG", "LLGGLG", "LLGGGL", "LGLLGG",
                                                 "LGGLLG", "LGGGLL", "LGLGLG", "LGLGGL", "LGGLGL"};
    size_t half = size / 2;
    const char *sets = by_first_digit[size % 2 ? *number++ - '0' : 0];

    spell_digits(pattern, number, &sets[SHORT_DIGITS - half]);
    g_strlcat(pattern, "01010", MAX_PATTERN);
    spell_digits(pattern, number + half, &"RRRRRR"[SHORT_DIGITS - half]);
    g_strlcat(pattern, "101", MAX_PATTERN);
}

bool bars_from_number(struct bars *bars, enum retail_code code, const uint8_t *digits, size_t size)
{
    size_t count = code == RETAIL_EAN_13 ? 12 : code == RETAIL_EAN_8 ? 7 : UPC_DIGITS;
    uint8_t number[MAX_DIGITS] = {0};
    char pattern[MAX_PATTERN] = "101";

    if (size != count && size != count + 1)
        return bars_refuse(bars, "it has the wrong number of digits");
    number[count] = check_digit(digits, count);
    if (size > count && digits[count] != number[count])
        bars_refuse(bars, "its check digit is wrong");
    memcpy(number, digits, size);
    if (code != RETAIL_UPC_E)
        spell_halves(pattern, number, count + 1);
    else if (shorten_upc(number))
        spell_short(pattern, number);
    else
        return bars_refuse(bars, "that number has no short form");
    bars_set_text(bars, number, code == RETAIL_UPC_E ? SHORT_DIGITS + 2 : count + 1);
    bars->modules = (struct bitmap){.width = strlen(pattern), .rows = 1};
    for (unsigned x = 0; pattern[x]; x++)
        bitmap_mark(&bars->modules, x, 0, pattern[x] - '0');
    return true;
}
