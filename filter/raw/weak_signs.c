#include "filter/raw/weak_signs.h"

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
    if (other[index] == U'¤' && is_currency(one[index])) /* nobody prices in ¤ */
        return true;
    if (is_beside_amount(one, count, index))
        return is_currency(one[index]) && !is_currency(other[index]) && other[index] != U'│';
    return makes_sense(one, count, index) && is_nonsense(other, count, index);
}

static bool has_rule_or_padding(const struct weak_signs *signs)
{
    for (unsigned i = 0, run = 0; i < signs->count; i++) {
        run = i > 0 && signs->as_epson[i] == signs->as_epson[i - 1] ? run + 1 : 1;
        if (run == RULE_LENGTH)
            return true;
    }
    return false;
}

static void end_line(struct weak_signs *signs)
{
    const unsigned *columns = signs->settings->head->columns;
    gunichar *epson = signs->as_epson, *native = signs->as_native;
    unsigned full = signs->font_b ? FONT_B_COLUMNS : FONT_A_COLUMNS;
    bool is_heading = signs->columns >= 2 * signs->count;

    signs->has_wide_line |= !signs->on_form && signs->columns == full &&
                            full > columns[signs->font_b] &&
                            (is_heading || has_rule_or_padding(signs));
    for (unsigned i = 0; i < signs->count; i++)
        if (signs->may_be_euro[i] && is_beside_amount(epson, signs->count, i))
            epson[i] = EURO_SIGN;
    for (unsigned i = 0; i < signs->count; i++)
        if (epson[i] != native[i]) {
            signs->for_epson += speaks_for(epson, native, signs->count, i);
            signs->for_native += speaks_for(native, epson, signs->count, i);
        }
    signs->count = signs->columns = 0;
}

static void add_text(struct weak_signs *signs, const struct epson_command *command)
{
    struct decoded decoded[CHARSET_MAX_DECODED];
    size_t count = charset_decode(signs->charset, &signs->modes, command, decoded);

    signs->after_text = true;
    signs->has_red_text |= signs->red;
    signs->has_black_text |= !signs->red;
    signs->line_feeds = 0;
    signs->columns += count * (1 + signs->extra_width);
    for (size_t i = 0; i < count && signs->count < WEAK_SIGNS_LINE_SIZE; i++) {
        gunichar native =
            charset_native_character(signs->charset, signs->native_page, decoded[i].code);

        signs->needs_default_page |= !signs->modes.has_page && decoded[i].code > LAST_ASCII &&
                                     native != decoded[i].character;
        signs->may_be_euro[signs->count] = decoded[i].may_be_euro && !signs->modes.has_page;
        signs->as_epson[signs->count] = decoded[i].character;
        signs->as_native[signs->count++] = native;
    }
}

static void reset(struct weak_signs *signs)
{
    end_line(signs);
    signs->modes = (struct charset_modes){0};
    signs->native_page = signs->extra_width = signs->font_b = signs->red = 0;
}

/* The named models print the space blank, whatever glyph it is given. */
static bool draws_space(const struct epson_command *glyphs)
{
    size_t size = glyphs->operands[1] == ' ' ? (size_t)glyphs->data[0] * glyphs->operands[0] : 0;

    for (size_t i = 1; i <= size; i++)
        if (glyphs->data[i])
            return true;
    return false;
}

/* The last line and four blank ones clear an Epson's knife, and the named models need six. */
static void follow_paper(struct weak_signs *signs, const struct epson_command *command,
                         unsigned operand)
{
    enum { EPSON_LINE_FEEDS = 5, NATIVE_LINE_FEEDS = 7, LAST_ROLL = 3 };

    if (command->id == EPSON_LINE_FEED || command->id == EPSON_FEED_LINES)
        signs->line_feeds += command->id == EPSON_LINE_FEED ? 1 : operand;
    else if (command->id == EPSON_CUT)
        signs->cuts_too_soon |= command->operand_count < 2 && signs->after_text &&
                                !signs->sets_spacing && signs->line_feeds >= EPSON_LINE_FEEDS &&
                                signs->line_feeds < NATIVE_LINE_FEEDS;
    else if (command->id == EPSON_LINE_SPACING || command->id == EPSON_DEFAULT_SPACING)
        signs->sets_spacing = true;
    else if (command->id == EPSON_SELECT_STATION)
        signs->on_form = operand > LAST_ROLL;
    if (command->id == EPSON_CUT || command->id == EPSON_FEED ||
        command->id == EPSON_COLUMN_IMAGE || command->id == EPSON_BAR_CODE)
        signs->after_text = false;
}

void weak_signs_add(struct weak_signs *signs, const struct epson_command *command)
{
    unsigned operand = command->operand_count ? command->operands[0] : 0;

    follow_paper(signs, command, operand);
    switch (command->id) {
    case EPSON_TEXT:
        add_text(signs, command);
        break;
    case EPSON_CODE_PAGE:
        signs->modes.has_page = true;
        signs->modes.page = signs->native_page = operand;
        break;
    case EPSON_NATIONAL_SET: /* which the named models take for a code page */
        signs->modes.has_page = true;
        signs->native_page = operand;
        break;
    case EPSON_PRINT_MODE:
        signs->font_b = operand & EPSON_MODE_FONT_B;
        signs->extra_width = operand & EPSON_MODE_WIDE ? 1 : 0;
        break;
    case EPSON_SIZE:
        signs->extra_width = operand >> 4;
        break;
    case EPSON_COLOR: /* Epson's red is a second number for black on the named models */
        signs->red = epson_selector(operand) == 1;
        signs->returns_to_black |= signs->has_red_text && epson_selector(operand) == 0;
        break;
    case EPSON_DEFINE_GLYPHS:
        signs->draws_space |= draws_space(command);
        break;
    case EPSON_RESET:
        reset(signs);
        break;
    case EPSON_LINE_FEED:
    case EPSON_CARRIAGE_RETURN:
    case EPSON_FEED:
    case EPSON_FEED_LINES:
        end_line(signs);
        break;
    default:
        break;
    }
}

const char *weak_signs_finish(struct weak_signs *signs)
{
    end_line(signs);
    if (signs->needs_default_page)
        return "it sets no code page, and its text is in UTF-8 or in RawCodePage";
    if (signs->for_native > 0)
        return NULL;
    if (signs->for_epson > 0)
        return "its letters make sense only in Epson's code page";
    if (signs->has_wide_line)
        return "it is laid out for an Epson's 48 or 64 columns";
    if (signs->returns_to_black && signs->has_black_text)
        return "it changes between two colours that differ only on an Epson";
    if (signs->draws_space)
        return "it gives the space a glyph, which only an Epson prints";
    return signs->cuts_too_soon ? "it feeds enough before a cut only for an Epson's knife" : NULL;
}
