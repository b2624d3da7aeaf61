#include "filter/command/selftest_page.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "escpos/command.h"

enum { HEADING_GAP_ROWS = 12 };

void selftest_span(struct selftest_page *test, struct escpos_style style, const char *text)
{
    escpos_text_style(&test->text, &style);
    escpos_text_put(&test->text, text, strlen(text));
}

void selftest_line(struct selftest_page *test, const char *format, ...)
{
    char line[ESCPOS_MAX_COLUMNS + 1];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    selftest_styled_line(test, ESCPOS_PLAIN, line);
}

void selftest_styled_line(struct selftest_page *test, struct escpos_style style, const char *text)
{
    selftest_span(test, style, text);
    escpos_text_line_feed(&test->text);
    escpos_text_style(&test->text, &ESCPOS_PLAIN);
}

void selftest_heading(struct selftest_page *test, const char *title)
{
    char line[ESCPOS_MAX_COLUMNS + 1];

    snprintf(line, sizeof line, "%u %s", ++test->sections, title);
    escpos_feed(&test->out, test->settings->model, HEADING_GAP_ROWS);
    selftest_styled_line(test, SELFTEST_STYLE(.bold = true), line);
}
