#include "filter/text/spelling.h"

#include <stdint.h>
#include <wchar.h>

enum {
    CLUSTER_BITS = 3,
    USUAL_BITS = 4, /* for an ASCII character, a common sign or a piece of a box */
    LONE_LETTER_BITS = 6,
    INVALID_BITS = 40,
};

/* The cost of a kind of character (column) after another (row). */
/* clang-format off */
static const uint8_t latin_steps[KIND_COUNT][KIND_COUNT] = {
    [KIND_SPACE]        = {1, 1,  2,  5,  6,  7},
    [KIND_DIGIT]        = {1, 1,  4, 10,  5,  8},
    [KIND_ASCII_LETTER] = {2, 6,  0,  3,  7,  9},
    [KIND_LETTER]       = {2, 9,  0,  4, 10, 10},
    [KIND_SYMBOL]       = {1, 2,  4,  9,  7, 10},
    [KIND_BOX]          = {1, 3,  4,  8,  9,  1},
}, other_steps[KIND_COUNT][KIND_COUNT] = {
    [KIND_SPACE]        = {1, 1,  2,  3,  6,  7},
    [KIND_DIGIT]        = {1, 1,  4,  7,  5,  8},
    [KIND_ASCII_LETTER] = {2, 6,  0, 11,  7,  9},
    [KIND_LETTER]       = {2, 7, 11,  0,  7,  9},
    [KIND_SYMBOL]       = {1, 2,  4,  4,  7, 10},
    [KIND_BOX]          = {1, 3,  4,  4,  9,  1},
};
/* clang-format on */

static const wchar_t usual_symbols[] = L"\u00a0£€¥¢°×÷±¯¦·•–—‘’“”„«»…½¼¾²³ºªµ§©®™¿¡№₪฿،؛؟ـ׳״"
                                       L"\u3000、。，：！（）「」・～￥￦※○●■□★☆△▲①②③";
static const wchar_t joining_symbols[] = L"\u00a0’´·–—…×°\u3000、。，：！（）「」・～،ـ׳״";
static const wchar_t rule_symbols[] = L"·•¯–—…";
static const wchar_t left_arms[] = L"─━═┐┘┤┬┴┼╗╝╣╦╩╬╢╤╧╪╫╡╖╕╜╛╥╨┓┛┫┳┻╋";
static const wchar_t right_arms[] = L"─━═┌└├┬┴┼╔╚╠╦╩╬╟╤╧╪╫╞╘╒╓╙╥╨┏┗┣┳┻╋";
static const wchar_t final_letters[] = L"ςךםןףץةى";

static const wchar_t vowels[] = L"aeiouyàáâãäåæèéêëìíîïòóôõöøùúûüýÿāăąēėęěīįıőœūůűų";

static bool is_among(const struct character *character, const wchar_t *characters)
{
    return character->value >= 0x80 && wcschr(characters, character->value);
}

enum character_kind character_kind_of(gunichar value)
{
    if (value > 0 && value < 0x80)
        return g_ascii_isalpha(value)   ? KIND_ASCII_LETTER
               : g_ascii_isdigit(value) ? KIND_DIGIT
                                        : KIND_SPACE;
    if (value >= L'─' && value <= L'▟')
        return KIND_BOX;
    if ((g_unichar_isalpha(value) || g_unichar_ismark(value)) && !wcschr(L"ºªµƒˆˇـ", value))
        return KIND_LETTER;
    return KIND_SYMBOL;
}

static bool is_letter(const struct character *character)
{
    return character->kind == KIND_LETTER || character->kind == KIND_ASCII_LETTER;
}

static bool is_vowel(const struct character *character)
{
    return is_letter(character) && wcschr(vowels, g_unichar_tolower(character->value));
}

static unsigned character_bits(const struct character *character)
{
    if (character->kind != KIND_SYMBOL)
        return character->kind == KIND_LETTER ? 0 : USUAL_BITS;
    if (g_unichar_iscntrl(character->value))
        return INVALID_BITS;
    return is_among(character, usual_symbols) ? USUAL_BITS : FOREIGN_BITS;
}

/* Three characters in a row. */
struct triple {
    const struct character *first;
    const struct character *middle;
    const struct character *last;
};

static bool has_odd_case(struct triple at)
{
    if (at.middle->value == L'ß' || at.last->value == L'ß')
        return false;
    if (g_unichar_isupper(at.last->value))
        return g_unichar_islower(at.middle->value);
    return g_unichar_islower(at.last->value) && g_unichar_isupper(at.middle->value) &&
           g_unichar_isupper(at.first->value);
}

static bool is_out_of_place(struct triple at)
{
    if (is_letter(at.middle) && is_letter(at.last) &&
        (has_odd_case(at) || is_among(at.middle, final_letters) ||
         (at.last->value == at.middle->value && at.last->value == at.first->value)))
        return true;
    if (at.middle->kind == KIND_SYMBOL && is_letter(at.first) && is_letter(at.last))
        return !is_among(at.middle, joining_symbols);
    /* Polish has ń there. */
    if ((at.middle->value == L'ñ' || at.middle->value == L'Ñ') && is_letter(at.first))
        return !is_vowel(at.last);
    /* A line of a box meets another, or a space before a heading. */
    return (at.middle->kind == KIND_BOX || at.last->kind == KIND_BOX) &&
           at.middle->kind != KIND_SPACE && at.last->kind != KIND_SPACE &&
           is_among(at.middle, right_arms) != is_among(at.last, left_arms);
}

/* Code pages put one language's vowels, such as è and ø, where another has consonants, č and ř.
 * A vowel is less likely beside another, and a consonant is less likely beside none. In other
 * alphabets a lone letter costs more, or every currency sign would pass for a word. */
static unsigned neighbour_bits(struct triple at, bool is_latin)
{
    if (at.middle->kind != KIND_LETTER)
        return 0;
    if (is_latin)
        return is_vowel(at.middle) == (is_vowel(at.first) || is_vowel(at.last)) ? CLUSTER_BITS : 0;
    return is_letter(at.first) || is_letter(at.last) || g_unichar_iswide(at.middle->value)
               ? 0
               : LONE_LETTER_BITS;
}

static void add(struct cost *cost, unsigned bits)
{
    cost->bits += bits;
    cost->oddities += bits >= ODD_BITS;
}

struct cost spelling_cost(const struct character *text, size_t count, bool is_latin, double limit)
{
    static const struct character space = {' ', KIND_SPACE, false};
    const uint8_t(*steps)[KIND_COUNT] = is_latin ? latin_steps : other_steps;
    struct triple at = {&space, &space, text};
    struct cost cost = {0};

    for (; at.last < text + count && cost.bits <= limit; at.last++) {
        if (at.last->value == at.middle->value && is_among(at.last, rule_symbols))
            continue;
        add(&cost, steps[at.middle->kind][at.last->kind]);
        add(&cost, character_bits(at.last));
        if ((at.first->value | at.middle->value | at.last->value) >= 0x80) {
            add(&cost, is_out_of_place(at) ? ODD_BITS : 0);
            add(&cost, neighbour_bits(at, is_latin));
        }
        at.first = at.middle;
        at.middle = at.last;
    }
    return cost;
}
