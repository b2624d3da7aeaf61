#include "filter/raw/wording.h"

enum { FONT_A_COLUMNS = 48, FONT_B_COLUMNS = 64, RULE_LENGTH = 3, LAST_ASCII = 0x7f };

static gunichar at(const gunichar *line, unsigned count, unsigned index)
{
    return index < count ? line[index] : ' ';
}

static bool clashes(gunichar before, gunichar after)
{
    return g_unichar_isalpha(before) && g_unichar_isalpha(after) &&
           (g_unichar_get_script(before) != g_unichar_get_script(after) ||
            (g_unichar_islower(before) && g_unichar_isupper(after)));
}

static bool is_drawing(gunichar character)
{
    return character >= U'─' && character <= U'■';
}

/* In a word, that is a sign, a capital after a small letter, or a letter of another script. The
 * side of a box may touch a word. */
static bool is_nonsense(const gunichar *line, unsigned count, unsigned index)
{
    gunichar before = at(line, count, index - 1), here = line[index];
    gunichar after = at(line, count, index + 1);
    unsigned letters = g_unichar_isalpha(before) + g_unichar_isalpha(after);

    if (g_unichar_isalpha(here))
        return clashes(before, here) || clashes(here, after);
    if (is_drawing(here) && here != U'│' && here != U'║')
        return letters > 0;
    return here == NO_CHARACTER || (letters == 2 && !g_unichar_ispunct(here)) ||
           (letters == 2 && g_unichar_type(here) >= G_UNICODE_CURRENCY_SYMBOL);
}

static bool is_currency(gunichar character)
{
    return g_unichar_type(character) == G_UNICODE_CURRENCY_SYMBOL;
}

static bool makes_sense(const gunichar *line, unsigned count, unsigned index)
{
    return g_unichar_isalpha(line[index]) && !is_nonsense(line, count, index);
}

/* True if only the first reading makes a word or a currency sign of the character. */
static bool speaks_for(const gunichar *one, const gunichar *other, unsigned count, unsigned index)
{
    if (is_beside_amount(one, count, index))
        return is_currency(one[index]) && !is_currency(other[index]) && other[index] != U'│';
    return makes_sense(one, count, index) && is_nonsense(other, count, index);
}

static bool has_rule_or_padding(const struct wording *wording)
{
    for (unsigned i = 0, run = 0; i < wording->count; i++) {
        run = i > 0 && wording->as_epson[i] == wording->as_epson[i - 1] ? run + 1 : 1;
        if (run == RULE_LENGTH)
            return true;
    }
    return false;
}

static void end_line(struct wording *wording)
{
    const unsigned *columns = wording->settings->head->columns;
    gunichar *epson = wording->as_epson, *native = wording->as_native;
    unsigned full = wording->font_b ? FONT_B_COLUMNS : FONT_A_COLUMNS;

    wording->has_wide_line |=
        wording->columns == full && full > columns[wording->font_b] && has_rule_or_padding(wording);
    for (unsigned i = 0; i < wording->count; i++)
        if (wording->may_be_euro[i] && is_beside_amount(epson, wording->count, i))
            epson[i] = EURO_SIGN;
    for (unsigned i = 0; i < wording->count; i++)
        if (epson[i] != native[i]) {
            wording->for_epson += speaks_for(epson, native, wording->count, i);
            wording->for_native += speaks_for(native, epson, wording->count, i);
        }
    wording->count = wording->columns = 0;
}

static void add_text(struct wording *wording, const struct epson_command *command)
{
    struct decoded decoded[CHARSET_MAX_DECODED];
    size_t count = charset_decode(wording->charset, &wording->modes, command, decoded);

    wording->columns += count * (1 + wording->extra_width);
    for (size_t i = 0; i < count && wording->count < WORDING_LINE_SIZE; i++) {
        gunichar native =
            charset_native_character(wording->charset, wording->native_page, decoded[i].code);

        wording->needs_default_page |= !wording->modes.has_page && decoded[i].code > LAST_ASCII &&
                                       native != decoded[i].character;
        wording->may_be_euro[wording->count] = decoded[i].may_be_euro && !wording->modes.has_page;
        wording->as_epson[wording->count] = decoded[i].character;
        wording->as_native[wording->count++] = native;
    }
}

static void reset(struct wording *wording)
{
    end_line(wording);
    wording->modes = (struct charset_modes){0};
    wording->native_page = wording->extra_width = wording->font_b = 0;
}

void wording_add(struct wording *wording, const struct epson_command *command)
{
    enum { MODE_FONT_B = 1 << 0, MODE_WIDE = 1 << 5 };
    unsigned operand = command->operand_count ? command->operands[0] : 0;

    switch (command->id) {
    case EPSON_TEXT:
        add_text(wording, command);
        break;
    case EPSON_CODE_PAGE:
        wording->modes.has_page = true;
        wording->modes.page = wording->native_page = operand;
        break;
    case EPSON_NATIONAL_SET: /* which the named models take for a code page */
        wording->modes.has_page = true;
        wording->native_page = operand;
        break;
    case EPSON_PRINT_MODE:
        wording->font_b = operand & MODE_FONT_B;
        wording->extra_width = operand & MODE_WIDE ? 1 : 0;
        break;
    case EPSON_SIZE:
        wording->extra_width = operand >> 4;
        break;
    case EPSON_RESET:
        reset(wording);
        break;
    case EPSON_LINE_FEED:
    case EPSON_CARRIAGE_RETURN:
    case EPSON_FEED:
    case EPSON_FEED_LINES:
        end_line(wording);
        break;
    default:
        break;
    }
}

const char *wording_finish(struct wording *wording)
{
    end_line(wording);
    if (wording->needs_default_page)
        return "it sets no code page, and its text is in UTF-8 or in RawCodePage";
    if (wording->for_epson > 0 && wording->for_native == 0)
        return "its letters make sense only in Epson's code page";
    if (wording->has_wide_line && wording->for_native == 0)
        return "it is laid out for an Epson's 48 or 64 columns";
    return NULL;
}
