#include "filter/typeset/report.h"

#include <glib.h>

/* The scheduler passes messages on as IPP text, which must be UTF-8 even where a quotation from
 * the document was cut short. */
static void send(const struct report *report, const char *prefix, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);

    if (report->line)
        message(prefix, "Line %u: %s", report->line, valid);
    else
        message(prefix, "%s", valid);
}

static bool is_new(struct report *report, const char *text)
{
    unsigned hash = g_str_hash(text);

    for (unsigned i = 0; i < report->warning_count; i++)
        if (report->warning_hashes[i] == hash)
            return false;
    report->warning_hashes[report->warning_count++] = hash;
    return true;
}

void report_warning(struct report *report, const char *format, ...)
{
    va_list arguments;

    if (report->warning_count == REPORT_MAX_WARNINGS)
        return;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (is_new(report, text))
        send(report, "WARNING", text);
}

void report_error(const struct report *report, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    send(report, "ERROR", text);
}
