/* The self-test's samples of the printer's own fonts. Each says what it should look like. */
#include <glib.h>
#include <stdio.h>

#include "escpos/codepage.h"
#include "filter/command/selftest_page.h"

/* No other page in any model's table has the same characters at the same bytes. */
static const struct page_sample {
    const char *encoding;
    const char *characters;
    const char *words;
} page_samples[] = {
    {"CP437", "¥é", "yen, e with acute"}, {"CP737", "Δ", "Greek delta"},
    {"CP850", "ı", "i with no dot"},      {"CP852", "Ł", "L with stroke"},
    {"CP857", "Ğ", "G with breve"},       {"CP858", "€", "euro"},
    {"CP860", "ã", "a with tilde"},       {"CP862", "ש", "Hebrew shin"},
    {"CP863", "§", "section sign"},       {"CP865", "¤", "currency sign"},
    {"CP866", "Я", "Cyrillic ya"},        {"CP1251", "Є", "Ukrainian ye"},
    {"CP1252", "Æ", "joined AE"},         {"CP1255", "ש", "Hebrew shin"},
    {"RK1048", "Ә", "Kazakh schwa"},
};

void selftest_text_width(struct selftest_page *test)
{
    for (int pitch = 0; pitch < ESCPOS_PITCH_COUNT; pitch++) {
        struct escpos_style style = SELFTEST_STYLE(.pitch = pitch);
        unsigned columns = escpos_text_cell(&test->text.format, &style).columns;
        char line[ESCPOS_MAX_COLUMNS + 1];
        size_t length = snprintf(line, sizeof line, "[ %u columns fill one line ", columns);

        memset(line + length, '.', columns - length);
        snprintf(line + columns - 1, sizeof "]", "]");
        selftest_styled_line(test, style, line);
    }
}

static void show_styles(struct selftest_page *test)
{
    struct escpos_style wide = ESCPOS_PLAIN, large = ESCPOS_PLAIN;

    wide.width = 2;
    large.width = large.height = 2;
    large.smoothing = escpos_has(test->settings->model, ESCPOS_HAS_SMOOTHING);
    selftest_span(test, SELFTEST_STYLE(.bold = true), "bold ");
    selftest_span(test, SELFTEST_STYLE(.underline = true), "underlined");
    selftest_span(test, ESCPOS_PLAIN, " ");
    selftest_styled_line(test, SELFTEST_STYLE(.reverse = true), "white on black");
    selftest_span(test, wide, "wide ");
    selftest_styled_line(test, large, "large");
    selftest_styled_line(test, SELFTEST_STYLE(.upside_down = true), "upside down");
    selftest_styled_line(test, SELFTEST_STYLE(.rotation = ESCPOS_CLOCKWISE), "clockwise");
    if (escpos_has(test->settings->model, ESCPOS_HAS_COUNTERCLOCKWISE))
        selftest_styled_line(test, SELFTEST_STYLE(.rotation = ESCPOS_COUNTERCLOCKWISE),
                             "anticlockwise");
    selftest_line(test, "plain and upright again");
}

static void show_colors(struct selftest_page *test)
{
    struct escpos_style colored = ESCPOS_PLAIN,
                        on_color = SELFTEST_STYLE(.background = ESCPOS_COLOR);

    colored.color = ESCPOS_COLOR;
    on_color.color = ESCPOS_WHITE;
    selftest_span(test, ESCPOS_PLAIN, "black ");
    selftest_span(test, colored, "colour ");
    selftest_styled_line(test, on_color, "white on colour");
    selftest_line(test, "(all black on plain paper)");
}

static void show_page(struct selftest_page *test, struct escpos_pages *pages,
                      const struct escpos_code_page *page, const struct page_sample *sample)
{
    char bytes[ESCPOS_MAX_COLUMNS] = "";
    size_t count = 0;

    for (const char *next = sample->characters; *next; next = g_utf8_next_char(next))
        bytes[count++] = escpos_page_byte(pages, page, g_utf8_get_char(next));
    escpos_text_page(&test->text, page);
    selftest_line(test, "%-7s%-3s%s", page->encoding, bytes, sample->words);
}

static void show_pages(struct selftest_page *test)
{
    const struct escpos_model *model = test->settings->model;
    struct escpos_pages pages = {.model = model};

    for (size_t i = 0; i < G_N_ELEMENTS(page_samples); i++)
        for (const struct escpos_code_page *page = model->code_pages; page->encoding; page++)
            if (strcmp(page->encoding, page_samples[i].encoding) == 0)
                show_page(test, &pages, page, &page_samples[i]);
    escpos_text_end(&test->text);
}

void selftest_text_samples(struct selftest_page *test)
{
    selftest_heading(test, "Text width");
    selftest_text_width(test);
    selftest_heading(test, "Text styles");
    show_styles(test);
    if (escpos_has(test->settings->model, ESCPOS_HAS_TWO_COLORS))
        show_colors(test);
    selftest_heading(test, "Code pages");
    show_pages(test);
}
