#include "server/epos/elements.h"

#include "server/epos/codes.h"
#include "server/epos/pictures.h"

static void put_if_given(struct epos_printout *printout, enum epos_command command, int value)
{
    if (value != ABSENT)
        epos_put(&printout->out, command, value);
}

/* width outranks dw, and height dh. */
static int size_of(struct epos_element *element, const char *number, const char *doubled)
{
    int is_double = element_boolean(element, doubled, ABSENT);

    return element_number(element, number, 1, 8, is_double == ABSENT ? ABSENT : 1 + is_double);
}

static void set_size(struct epos_printout *printout, struct epos_element *element)
{
    int width = size_of(element, "width", "dw"), height = size_of(element, "height", "dh");

    if (width != ABSENT)
        printout->text_width = width;
    if (height != ABSENT)
        printout->text_height = height;
    if (width != ABSENT || height != ABSENT)
        epos_put(&printout->out, EPOS_SIZE,
                 (printout->text_width - 1) << 4 | (printout->text_height - 1));
}

static void set_style(struct epos_printout *printout, struct epos_element *element)
{
    int color = element_color(element, ABSENT);

    set_size(printout, element);
    printout_align(printout, element);
    put_if_given(printout, EPOS_FONT, element_font(element, ABSENT));
    put_if_given(printout, EPOS_BOLD, element_boolean(element, "em", ABSENT));
    put_if_given(printout, EPOS_UNDERLINE, element_boolean(element, "ul", ABSENT));
    put_if_given(printout, EPOS_REVERSE, element_boolean(element, "reverse", ABSENT));
    put_if_given(printout, EPOS_SMOOTHING, element_boolean(element, "smooth", ABSENT));
    put_if_given(printout, EPOS_UPSIDE_DOWN, element_boolean(element, "rotate", ABSENT));
    put_if_given(printout, EPOS_LINE_SPACING, element_number(element, "linespc", 0, 255, ABSENT));
    if (color != ABSENT) {
        printout->invisible = color == 0;
        epos_put(&printout->out, EPOS_SECOND_COLOR, color == 2);
    }
}

/* XML has no control characters but tab, CR and LF, so text cannot hold a command. */
static void put_characters(struct epos_printout *printout, const char *text)
{
    for (const char *next; *text; text = next) {
        next = g_utf8_next_char(text);
        if (*text == '\r')
            continue;
        if (printout->invisible && !g_ascii_iscntrl(*text))
            escpos_append(&printout->out, "  ", 1 + g_unichar_iswide(g_utf8_get_char(text)));
        else
            escpos_append(&printout->out, text, next - text);
        printout->in_line = *text != '\n';
        printout->prints = true;
    }
}

static void print_text(struct epos_printout *printout, struct epos_element *element)
{
    int x = element_number(element, "x", 0, UINT16_MAX, ABSENT);
    int y = element_number(element, "y", 0, UINT16_MAX, ABSENT);

    set_style(printout, element);
    if (x != ABSENT)
        epos_move_across(&printout->out, x);
    if (y != ABSENT && printout->in_page)
        epos_move_down(&printout->out, y);
    put_characters(printout, element->content->str);
}

/* The positions are those of labels, which a roll does not have. */
static void print_feed(struct epos_printout *printout, struct epos_element *element)
{
    int dots = element_number(element, "unit", 0, 255, ABSENT);
    int position = element_choice(element, "pos", "peeling cutting current_tof next_tof", ABSENT);
    int lines = element_number(element, "line", 0, 255, dots == ABSENT ? 1 : ABSENT);

    put_if_given(printout, EPOS_LINE_SPACING, element_number(element, "linespc", 0, 255, ABSENT));
    if (position != ABSENT) {
        printout_begin_block(printout);
        return;
    }
    put_if_given(printout, EPOS_FEED_DOTS, dots);
    put_if_given(printout, EPOS_FEED_LINES, lines);
    printout->in_line = false;
    printout->prints = true;
}

static void print_cut(struct epos_printout *printout, struct epos_element *element)
{
    enum { NO_FEED = 1, KINDS = 3 };
    int type = element_choice(
        element, "type", "feed no_feed reserve feed_fullcut no_feed_fullcut reserve_fullcut", 0);

    printout_begin_block(printout);
    epos_cut(&printout->out, type % KINDS != NO_FEED, type >= KINDS);
}

static void print_pulse(struct epos_printout *printout, struct epos_element *element)
{
    int drawer = element_choice(element, "drawer", "drawer_1 drawer_2", 0);
    int time =
        element_choice(element, "time", "pulse_100 pulse_200 pulse_300 pulse_400 pulse_500", 0);

    epos_pulse(&printout->out, drawer, 100 * (time + 1));
    printout->prints = printout->may_open_drawer = true;
}

/* A repeat of 0 asks for a sound without end, which nothing here could stop. */
static void print_sound(struct epos_printout *printout, struct epos_element *element)
{
    int pattern = element_choice(element, "pattern",
                                 "none pattern_0 pattern_a pattern_b pattern_c pattern_d pattern_e "
                                 "pattern_1 pattern_2 pattern_3 pattern_4 pattern_5 pattern_6 "
                                 "pattern_7 pattern_8 pattern_9 pattern_10 error paper_end",
                                 2);
    int repeat = element_number(element, "repeat", 0, 255, 1);

    element_number(element, "cycle", 0, UINT16_MAX, 0);
    if (pattern < 2)
        return;
    epos_beep(&printout->out, MAX(repeat, 1));
    printout->prints = true;
}

static void print_command(struct epos_printout *printout, struct epos_element *element)
{
    for (const char *next = element->content->str; *next; next++) {
        if (g_ascii_isspace(*next))
            continue;
        if (!g_ascii_isxdigit(next[0]) || !g_ascii_isxdigit(next[1])) {
            element_fail(element, "the content is not pairs of hex digits");
            return;
        }

        uint8_t byte = g_ascii_xdigit_value(next[0]) << 4 | g_ascii_xdigit_value(next[1]);

        escpos_append(&printout->out, &byte, 1);
        printout->prints = printout->may_open_drawer = true;
        next++;
    }
}

static void print_area(struct epos_printout *printout, struct epos_element *element)
{
    unsigned x = element_required(element, "x", UINT16_MAX);
    unsigned y = element_required(element, "y", UINT16_MAX);
    unsigned width = element_required(element, "width", UINT16_MAX);

    epos_page_area(&printout->out, x, y, width, element_required(element, "height", UINT16_MAX));
}

static void print_direction(struct epos_printout *printout, struct epos_element *element)
{
    epos_put(&printout->out, EPOS_PAGE_DIRECTION,
             element_choice(element, "dir",
                            "left_to_right bottom_to_top right_to_left top_to_bottom", 0));
}

static void print_position(struct epos_printout *printout, struct epos_element *element)
{
    epos_move_across(&printout->out, element_required(element, "x", UINT16_MAX));
    epos_move_down(&printout->out, element_required(element, "y", UINT16_MAX));
}

static void print_reset(struct epos_printout *printout, struct epos_element *element)
{
    (void)element;
    elements_finish(printout);
    printout_reset(printout);
}

enum place { ON_ROLL = 1, IN_PAGE = 2, ANYWHERE = ON_ROLL | IN_PAGE };

static const struct kind {
    const char *name;
    void (*print)(struct epos_printout *printout, struct epos_element *element); /* or NULL */
    enum place place;
    bool has_content;
} kinds[] = {
    {"text", print_text, ANYWHERE, true},
    {"feed", print_feed, ANYWHERE, false},
    {"image", pictures_print_image, ANYWHERE, true},
    {"logo", pictures_print_logo, ANYWHERE, false},
    {"barcode", codes_print_bar_code, ANYWHERE, true},
    {"symbol", codes_print_symbol, ANYWHERE, true},
    {"command", print_command, ANYWHERE, true},
    {"hline", pictures_print_horizontal_line, ON_ROLL, false},
    {"vline-begin", pictures_print_vertical_line, ON_ROLL, false},
    {"vline-end", pictures_print_vertical_line, ON_ROLL, false},
    {"cut", print_cut, ON_ROLL, false},
    {"pulse", print_pulse, ON_ROLL, false},
    {"sound", print_sound, ON_ROLL, false},
    {"reset", print_reset, ON_ROLL, false},
    {"recovery", NULL, ON_ROLL, false},
    {"layout", NULL, ON_ROLL, false},
    {"rotate-begin", NULL, ON_ROLL, false},
    {"rotate-end", NULL, ON_ROLL, false},
    {"area", print_area, IN_PAGE, false},
    {"direction", print_direction, IN_PAGE, false},
    {"position", print_position, IN_PAGE, false},
    {"line", pictures_print_page_line, IN_PAGE, false},
    {"rectangle", pictures_print_page_line, IN_PAGE, false},
};

/* The bytes of <command> are written for an Epson as it starts, and may reset it. */
static void switch_encoding(struct epos_printout *printout, bool for_command)
{
    if (printout->after_command != for_command)
        epos_use_utf8_and_dots(&printout->out, for_command ? 0 : printout->head->dpi);
    printout->after_command = for_command;
}

void elements_print(struct epos_printout *printout, struct epos_element *element)
{
    const struct kind *kind = kinds;
    const GString *content = element->content;

    while (kind < kinds + G_N_ELEMENTS(kinds) && strcmp(kind->name, element->name) != 0)
        kind++;
    if (kind == kinds + G_N_ELEMENTS(kinds)) {
        element_fail(element, "there is no such element");
    } else if (!(kind->place & (printout->in_page ? IN_PAGE : ON_ROLL))) {
        element_fail(element, "it cannot be %s a page", printout->in_page ? "in" : "outside");
    } else if (!kind->has_content && strspn(content->str, " \t\r\n") < content->len) {
        element_fail(element, "it cannot hold text");
    } else if (kind->print) {
        switch_encoding(printout, kind->print == print_command);
        kind->print(printout, element);
    }
}

void elements_begin_page(struct epos_printout *printout)
{
    switch_encoding(printout, false);
    printout_begin_block(printout);
    epos_begin_page(&printout->out);
    printout->in_page = true;
}

void elements_end_page(struct epos_printout *printout)
{
    epos_print_page(&printout->out);
    printout->in_page = printout->in_line = false;
}

void elements_finish(struct epos_printout *printout)
{
    if (printout->in_line && !printout->after_command)
        printout_begin_block(printout);
}
