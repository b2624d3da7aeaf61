/* The self-test page while it is put together. */
#ifndef FILTER_COMMAND_SELFTEST_PAGE_H
#define FILTER_COMMAND_SELFTEST_PAGE_H

#include "cupsjob/settings.h"
#include "escpos/text.h"

/* Once `out.failed` is set, it must not be sent. */
struct selftest_page {
    const struct settings *settings;
    struct escpos_buffer out;
    struct escpos_text text;
    unsigned sections;
};

/* Black and of single size, with the fields given. */
#define SELFTEST_STYLE(...)                                                                        \
    ((struct escpos_style){.width = 1, .height = 1, .color = ESCPOS_BLACK, __VA_ARGS__})

/* Adds text to the line. */
void selftest_span(struct selftest_page *test, struct escpos_style style, const char *text);

/* The same, then ends the line and goes back to the plain style. */
void selftest_styled_line(struct selftest_page *test, struct escpos_style style, const char *text);

/* The same in the plain style. Lines are worded to fit the narrowest paper: 32 columns. */
void selftest_line(struct selftest_page *test, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Begins the next numbered section, on the receipt. */
void selftest_heading(struct selftest_page *test, const char *title);

/* Each adds its sections. */
void selftest_text_width(struct selftest_page *test);
void selftest_text_samples(struct selftest_page *test);
void selftest_picture_samples(struct selftest_page *test);
void selftest_form_sample(struct selftest_page *test);

#endif
