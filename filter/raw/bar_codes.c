#include "filter/raw/bar_codes.h"

#include <string.h>
#include <zint.h>

#include "filter/raw/code128.h"
#include "filter/raw/matrix.h"
#include "filter/raw/native_code.h"
#include "filter/raw/print.h"
#include "filter/typeset/symbol.h"

/* GS k's kinds, less 65 where the data is counted. The first nine are enum escpos_symbology. */
enum { GS1_128 = 9, DATABAR, DATABAR_TRUNCATED, DATABAR_LIMITED, DATABAR_EXPANDED, CODE_128_AUTO };

enum { COUNTED = 65, MIN_MODULE = 2, MAX_MODULE = 6, MAX_NATIVE_MODULE = 5, UPC_E_DIGITS = 8 };

struct bars {
    GByteArray *runs; /* the width of each bar and space in modules, from a bar on */
    bool two_widths;  /* any run over 1 is simply wide */
    GString *caption;
    enum escpos_symbology symbology;
    GString *data;   /* for the printer's own encoder; empty if that cannot make the same code */
    unsigned widest; /* the most modules that it could take */
};

void run_bar_style(struct epson *epson, const struct epson_command *command)
{
    struct bar_modes *modes = &epson->modes.bars;
    unsigned value = command->operands[0], choice = epson_selector(value);

    if (command->id == EPSON_BAR_HEIGHT && value > 0) {
        modes->height = value;
    } else if (command->id == EPSON_BAR_MODULE && value >= MIN_MODULE && value <= MAX_MODULE) {
        modes->module = value;
    } else if (command->id == EPSON_BAR_TEXT && choice <= 3) {
        modes->text_above = choice & 1;
        modes->text_below = choice & 2;
    } else if (command->id == EPSON_BAR_TEXT_FONT && choice <= 2) {
        modes->font_b = choice;
    } else {
        warn_out_of_range(epson, command);
    }
}

static void add_run(struct bars *bars, unsigned modules)
{
    g_byte_array_append(bars->runs, (const uint8_t[]){modules}, 1);
}

/* Epson takes the six digits alone, or the UPC-A number that they stand for. */
static bool shorten_upc_e(GString *data)
{
    static const char *const rules[][2] = {
        {"^(0..)([0-2])0000(...)(.?)$", "\\1\\3\\2\\4"},
        {"^(0...)00000(..)(.?)$", "\\1\\g<2>3\\3"},
        {"^(0....)00000(.)(.?)$", "\\1\\g<2>4\\3"},
        {"^(0.....)0000([5-9])(.?)$", "\\1\\2\\3"},
        {"^(......)$", "0\\1"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(rules); i++) {
        g_autoptr(GRegex) rule = g_regex_new(rules[i][0], G_REGEX_RAW, 0, NULL);
        g_autofree char *shorter = g_regex_replace(rule, data->str, -1, 0, rules[i][1], 0, NULL);

        if (shorter)
            g_string_assign(data, shorter);
    }
    return data->len <= UPC_E_DIGITS;
}

/* An Epson prints the check digit that it is given. The last digit's four runs come before the
 * three of the end guard. */
static void use_check_digit(struct epson *epson, struct bars *bars, char digit)
{
    static const char patterns[][5] = {"3211", "2221", "2122", "1411", "1132",
                                       "1231", "1114", "1312", "1213", "3112"};
    char *right_digit = &bars->caption->str[bars->caption->len - 1];

    if (digit == *right_digit)
        return;
    warn(epson, "the check digit of %s%c should be %c", bars->data->str, digit, *right_digit);
    if (bars->symbology == ESCPOS_UPC_E)
        return;
    for (unsigned i = 0; i < 4; i++)
        bars->runs->data[bars->runs->len - 7 + i] = patterns[digit - '0'][i] - '0';
    *right_digit = digit;
    g_string_truncate(bars->data, 0);
}

/* Removes and returns it; 0 if there is none. */
static char take_check_digit(struct bars *bars)
{
    static const uint8_t digits[] = {
        [ESCPOS_UPC_A] = 12, [ESCPOS_UPC_E] = 8, [ESCPOS_EAN_13] = 13, [ESCPOS_EAN_8] = 8};
    GString *data = bars->data;

    if (bars->symbology >= sizeof digits || data->len != digits[bars->symbology] ||
        !g_ascii_isdigit(data->str[data->len - 1]))
        return 0;

    char digit = data->str[data->len - 1];

    g_string_truncate(data, data->len - 1);
    return digit;
}

static bool make_classic(struct epson *epson, struct bars *bars)
{
    struct symbol symbol;

    if (bars->symbology == ESCPOS_UPC_E && !shorten_upc_e(bars->data)) {
        warn(epson, "\"%.40s\" is not printed, since it has no UPC-E form", bars->data->str);
        return false;
    }

    char check_digit = take_check_digit(bars);

    if (!symbol_make(&symbol, &(struct escpos_code){.symbology = bars->symbology}, bars->data,
                     epson->report))
        return false;
    for (unsigned x = 0; x < symbol.width; x += symbol_run(&symbol, x, 0))
        add_run(bars, symbol_run(&symbol, x, 0));
    g_string_assign(bars->caption, symbol_caption(&symbol));
    bars->symbology = symbol.symbology;
    bars->two_widths = symbol.two_widths;
    bars->widest = symbol_widest(&symbol, bars->data->len);
    symbol_free(&symbol);
    if (check_digit)
        use_check_digit(epson, bars, check_digit);
    return true;
}

static bool make_code_128(struct epson *epson, struct bars *bars, bool is_gs1)
{
    enum { CHARACTER_MODULES = 11, FRAME_MODULES = 35 };
    struct code128 code;
    bool valid = code128_read(&code, (const uint8_t *)bars->data->str, bars->data->len, is_gs1);

    if (valid) {
        bool is_bracketed = is_gs1 && bars->data->str[0] == '(' && !strchr(bars->data->str, '{');

        code128_runs(&code, bars->runs);
        g_string_append_len(bars->caption, is_bracketed ? bars->data->str : code.text->str,
                            is_bracketed ? bars->data->len : code.text->len);
        g_string_truncate(bars->data, 0);
        g_string_append_len(bars->data, code.text->str, code.has_functions ? 0 : code.text->len);
        bars->symbology = ESCPOS_CODE_128;
        bars->widest = CHARACTER_MODULES * code.text->len + FRAME_MODULES;
    } else {
        warn(epson, "\"%.40s\" is not valid Code 128 data", bars->data->str);
    }
    code128_free(&code);
    return valid;
}

static bool make_databar(struct epson *epson, struct bars *bars, unsigned kind)
{
    struct matrix_request request = {.name = "GS1 DataBar", .is_gs1 = kind == DATABAR_EXPANDED};
    struct bitmap matrix;

    request.symbology = kind == DATABAR_EXPANDED  ? BARCODE_DBAR_EXP
                        : kind == DATABAR_LIMITED ? BARCODE_DBAR_LTD
                                                  : BARCODE_DBAR_OMN;
    if (!matrix_make(epson, &request, (const uint8_t *)bars->data->str, bars->data->len, &matrix))
        return false;
    /* It begins with a space, so the first bar has no width. */
    for (unsigned x = 0, start = 0; x <= matrix.width; x++)
        if (x == matrix.width || matrix.inks[x] == bars->runs->len % 2) {
            add_run(bars, x - start);
            start = x;
        }
    g_string_printf(bars->caption, "%s%s", request.is_gs1 ? "" : "(01)", bars->data->str);
    g_string_truncate(bars->data, 0);
    bitmap_free(&matrix);
    return true;
}

static unsigned run_dots(const struct bars *bars, unsigned index, unsigned module)
{
    static const uint8_t wide_dots[MAX_MODULE + 1] = {0, 3, 5, 8, 10, 13, 16};
    unsigned modules = bars->runs->data[index];

    return bars->two_widths && modules > 1 ? wide_dots[module] : modules * module;
}

static unsigned bars_width(const struct bars *bars, unsigned module)
{
    unsigned width = 0;

    for (unsigned i = 0; i < bars->runs->len; i++)
        width += run_dots(bars, i, module);
    return width;
}

/* The line is empty, so it can serve. */
static struct bitmap draw_caption(struct epson *epson, const GString *caption)
{
    bool font_b = epson->modes.bars.font_b;
    struct character character = {.cell_width = font_b ? FONT_B_WIDTH : FONT_A_WIDTH,
                                  .cell_height = font_b ? FONT_B_HEIGHT : FONT_A_HEIGHT,
                                  .style = {.width = 1, .height = 1}};
    unsigned x = epson->line.x;

    text_line_clear(&epson->line);
    for (size_t i = 0; i < MIN(caption->len, print_area(epson).width / character.cell_width); i++) {
        character.text[0] = g_ascii_isprint(caption->str[i]) ? caption->str[i] : ' ';
        text_line_add(&epson->line, &character);
    }

    struct bitmap bitmap = painter_draw(epson->painter, &epson->line, FONT_A_WIDTH);

    text_line_clear(&epson->line);
    epson->line.x = x;
    return bitmap;
}

static void draw_bars(struct epson *epson, const struct bars *bars, unsigned module)
{
    const struct bar_modes *modes = &epson->modes.bars;
    struct bitmap caption = modes->text_above || modes->text_below
                                ? draw_caption(epson, bars->caption)
                                : bitmap_new(0, 0);
    unsigned width = bars_width(bars, module), top = modes->text_above * caption.height;
    struct bitmap code = bitmap_new(MAX(width, caption.width),
                                    top + modes->height + modes->text_below * caption.height);

    for (unsigned i = 0, x = (code.width - width) / 2; i < bars->runs->len;
         x += run_dots(bars, i++, module))
        if (i % 2 == 0)
            bitmap_fill(&code, x, top, run_dots(bars, i, module), modes->height, ESCPOS_BLACK);
    if (modes->text_above)
        bitmap_paste(&code, &caption, (code.width - caption.width) / 2, 0);
    if (modes->text_below)
        bitmap_paste(&code, &caption, (code.width - caption.width) / 2, top + modes->height);
    if (print_area(epson).upside_down)
        bitmap_turn_upside_down(&code);
    print_bitmap(epson, &code, ANCHOR_FOOT);
    bitmap_free(&code);
    bitmap_free(&caption);
}

static unsigned bars_height(const struct bar_modes *modes)
{
    return modes->height + FONT_A_HEIGHT * (modes->text_above + modes->text_below);
}

static bool print_natively(struct epson *epson, const struct bars *bars, unsigned module)
{
    const struct escpos_model *model = epson->settings->model;
    const struct bar_modes *modes = &epson->modes.bars;
    struct escpos_code code = {.symbology = bars->symbology,
                               .module = module,
                               .height = escpos_bar_height(model, modes->height),
                               .caption = modes->text_below,
                               .caption_above = modes->text_above};

    if (!escpos_has(model, ESCPOS_HAS_BAR_CODES) || module < MIN_MODULE ||
        module > MAX_NATIVE_MODULE ||
        !escpos_code_is_sendable(bars->symbology, bars->data->str, bars->data->len) ||
        !place_native_code(epson, bars_width(bars, module), bars->widest * module, &code))
        return false;
    escpos_print_code(writer_print(&epson->writer, bars_height(modes)), &code, bars->data->str,
                      bars->data->len);
    return true;
}

/* An Epson leaves out a code that is too wide. Narrower bars lose less. */
static bool print_bars(struct epson *epson, const struct bars *bars)
{
    unsigned module = epson->modes.bars.module, room = print_area(epson).width;

    while (module > 0 && bars_width(bars, module) > room)
        module--;
    if (module < epson->modes.bars.module)
        warn(epson, "the bar code \"%.40s\" is too wide, and is %s", bars->caption->str,
             module ? "made narrower" : "not printed");
    if (module > 0 && !print_natively(epson, bars, module))
        draw_bars(epson, bars, module);
    return module > 0;
}

void run_bar_code(struct epson *epson, const struct epson_command *command)
{
    unsigned kind = command->operands[0] % COUNTED;
    g_autoptr(GByteArray) runs = g_byte_array_new();
    g_autoptr(GString) caption = g_string_new(NULL);
    g_autoptr(GString) data = g_string_new_len((const char *)command->data, command->data_size);
    struct bars bars = {.runs = runs, .caption = caption, .data = data};
    bool made;

    end_line(epson);
    if (kind < ESCPOS_CODE_128) {
        bars.symbology = kind;
        made = make_classic(epson, &bars);
    } else if (kind >= DATABAR && kind <= DATABAR_EXPANDED) {
        made = make_databar(epson, &bars, kind);
    } else {
        made = make_code_128(epson, &bars, kind == GS1_128);
    }
    if (!(made && print_bars(epson, &bars)) && !epson->page.open)
        print_line(epson, 2 * bars_height(&epson->modes.bars));
}
